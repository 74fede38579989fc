"""Reading instances and constraints, and saving and loading allocations."""
