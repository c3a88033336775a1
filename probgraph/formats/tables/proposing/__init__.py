"""Drafting a mapping. Each table gets the reading with the highest score, or else a question."""
