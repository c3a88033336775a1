"""A search that maintains arc consistency, and lets ProbAC order the values. Copy and change it.

python examples/search.py examples/valley.xml
"""

import sys

import probgraph
from probgraph import ProbAC


def choose_variable(node: ProbAC) -> str | None:
    """Return the open variable with the fewest values, or None if all have one value."""
    sizes = {name: len(domain) for name, domain in node.domains.items() if len(domain) > 1}
    return min(sizes, key=sizes.__getitem__, default=None)


def choose_value(node: ProbAC, variable: str) -> int | str:
    """Return the value that is least likely to lose its support if every domain is halved."""
    risks = node.estimate({"*": "50%"}).probabilities(variable)
    return node.domain(variable)[int(risks.argmin())]


def solve(root: ProbAC) -> dict[str, int | str] | None:
    """Return a solution of the binary constraints, or None if there is none."""
    # Each entry is a state with a decision to try on it. States never change, so nothing is undone.
    stack: list[tuple[ProbAC, dict[str, list[int | str]]]] = [(root, {})]
    while stack:
        parent, decision = stack.pop()
        node = parent.narrowed(decision)
        if node is None:
            continue
        variable = choose_variable(node)
        if variable is None:
            return {name: domain[0] for name, domain in node.domains.items()}
        value = choose_value(node, variable)
        others = [other for other in node.domain(variable) if other != value]
        stack.append((node, {variable: others}))
        stack.append((node, {variable: [value]}))
    return None


if __name__ == "__main__":
    print(solve(ProbAC(probgraph.read(sys.argv[1]))) or "There is no solution.")
