"""From a file to tables of text. Nothing here knows what a table is for."""
