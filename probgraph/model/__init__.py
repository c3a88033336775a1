"""What is asked: networks, relations, losses, and their networkx graphs. No I/O."""
