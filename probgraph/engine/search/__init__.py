"""Deciding whether an outcome leaves a solution. Start at `decider.py`."""
