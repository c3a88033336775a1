"""XCSP3: the part of XCSP3-core that splits into constraints on one or two variables."""
