"""From one version of a planner's files to the next."""
