"""Proofs that no solution is left, without any search: matchings, cliques and counting."""
