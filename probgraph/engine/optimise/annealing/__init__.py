"""Simulated annealing on slots, rooms and penalties."""
