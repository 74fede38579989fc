"""A result as people read it: its facts, the `Document` that tells them, and its media."""
