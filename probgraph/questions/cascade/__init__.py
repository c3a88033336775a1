"""The whole cascade by simulation, and how an estimate of it is checked and explained."""
