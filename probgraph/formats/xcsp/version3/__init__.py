"""XCSP3-core."""
