"""Verification: which properties an allocation has, and a witness for each that it lacks."""
