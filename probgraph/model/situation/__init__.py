"""A plan in use: what is over, what is lost for certain, and what is pinned."""
