"""The model of Balafrej, Lorca and Truchet: their propositions, and their algorithm ProbAC.

"A Probabilistic-Based Model for Binary CSP", arXiv:1606.03894.
"""
