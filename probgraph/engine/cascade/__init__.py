"""Arc consistency, on 512 outcomes at a time."""
