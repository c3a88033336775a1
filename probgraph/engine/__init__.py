"""The machinery that the questions share. No I/O, and it knows no question."""
