"""The second week: a new assignment near an earlier one, and who could step in."""
