"""One workbook in, and one out: `template` writes it, and `run` reads it with no guess."""
