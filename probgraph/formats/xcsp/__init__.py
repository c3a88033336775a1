"""XCSP 2 and 3, and the expressions that JSON networks use too."""
