"""Searching for timetables: slots with their rooms, at the least change or the least penalty."""
