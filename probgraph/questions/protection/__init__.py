"""What protecting each item gains."""
