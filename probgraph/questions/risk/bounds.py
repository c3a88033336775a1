"""What all proved bounds on a risk have in common."""

from collections.abc import Iterable
from typing import NamedTuple, Protocol

from probgraph.engine.deciding.decider import Decider
from probgraph.engine.runtime.budget import Budget
from probgraph.results.solvability import Known


class Ends(NamedTuple):
    """The risk is proved to lie between these."""

    low: float = 0.0
    high: float = 1.0


class Bounds(Protocol):
    """A way to bound a risk that gains from asking about outcomes of its own choosing.

    A bound that needs no questions, such as that of a plan, is just its `Ends`.
    """

    def tighten(self, decider: Decider, budget: Budget) -> None:
        """Work until the ends meet, nothing is left to ask, or the budget is spent."""

    @property
    def ends(self) -> Ends: ...

    @property
    def known(self) -> Known:
        """What a later question can start from."""


def tightest(bounds: Iterable[Ends]) -> Ends:
    """Combine bounds on one risk. Where rounding makes them cross, the lower end wins."""
    low, high = Ends()
    for ends in bounds:
        low, high = max(low, ends.low), min(high, ends.high)
    return Ends(low, max(high, low))
