"""The chance that no solution is left."""
