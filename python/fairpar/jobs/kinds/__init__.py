"""One file for each job, with its flags, its method, its sections and its own wording."""
