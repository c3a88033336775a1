"""The smallest losses that leave no solution."""
