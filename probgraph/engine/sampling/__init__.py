"""Drawing outcomes, 512 at a time, as masks of bits."""
