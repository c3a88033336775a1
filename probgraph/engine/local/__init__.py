"""Local searches. They find solutions, and their failure proves nothing."""
