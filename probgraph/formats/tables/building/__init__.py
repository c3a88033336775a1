"""From a reading to a network. Nothing here chooses a table or a column."""
