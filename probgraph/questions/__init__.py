"""What a user can ask of a constraint graph. No I/O."""
