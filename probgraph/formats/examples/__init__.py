"""Small workbooks for a planner to copy."""
