"""Algorithm 1, the paper's estimate of the cascade."""
