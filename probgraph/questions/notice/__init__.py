"""Losses that are learned of only shortly before they strike."""
