"""One search for every goal: a scheduler, and the improvers that it gives turns to."""
