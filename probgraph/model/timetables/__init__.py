"""What a timetable has beside its slots: lengths, rooms and preferences."""
