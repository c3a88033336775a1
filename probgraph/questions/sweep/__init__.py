"""Trying each variable alone, at several amounts."""
