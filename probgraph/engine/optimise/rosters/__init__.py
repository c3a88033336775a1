"""The searches of a roster, which is rows that are tied by cover."""
