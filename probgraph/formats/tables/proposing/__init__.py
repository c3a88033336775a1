"""Proposing a reading. What the user has chosen wins, and a doubt is refused with options."""
