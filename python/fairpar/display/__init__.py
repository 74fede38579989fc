"""Results for people: explanations, tables for a terminal, and pictures."""
