"""The jobs that people have: an estate, a rent, chores, reviewers, courses and projects."""
