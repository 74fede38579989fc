"""What the jobs with times need: from the columns of their sheets to an instance."""
