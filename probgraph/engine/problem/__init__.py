"""A network as the arrays that the searches share, and what a prover is."""
