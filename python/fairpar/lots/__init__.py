"""Lotteries: exact chances for each pair, and draws that can be replayed."""
