"""XCSP3: the part of XCSP3-core that comes to unary and binary constraints."""
