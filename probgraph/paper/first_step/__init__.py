"""What the removals alone do: Propositions 1 to 4, and Corollaries 1 to 3."""
