"""A mapping says how tables are laid out. Applying one gives tidy relations, with no guess."""
