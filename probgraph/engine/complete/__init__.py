"""The complete solvers, SAT and CP-SAT, which can also refute."""
