"""Plans: what they break, their repairs, and the sturdiest."""
