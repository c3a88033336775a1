"""Searching and proving on the part of a network that lies around a loss."""
