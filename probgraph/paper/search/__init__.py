"""ProbAC at each node of a search: narrow, enforce arc consistency, estimate."""
