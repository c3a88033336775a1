"""CP-SAT as an improver, which also proves bounds."""
