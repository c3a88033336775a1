"""What is known, and who is asked next. Start at `session.py`."""
