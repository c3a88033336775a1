"""A planner's problem in her own nouns: its calendar, events, people, rooms and rules."""
