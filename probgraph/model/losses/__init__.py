"""What may be lost: losses as stated, their independent draws, and their items."""
