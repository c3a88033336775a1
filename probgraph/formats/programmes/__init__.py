"""Published programmes: calendars, and what conference systems export."""
