"""Why there is no solution: a few variables and limits that conflict."""
