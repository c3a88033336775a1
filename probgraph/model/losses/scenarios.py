"""Scenarios, such as snow or flu. Each comes with its own chance, and brings its losses."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import compress, product

from probgraph.errors import UsageError, quote
from probgraph.feedback import listed, percent
from probgraph.model.losses.loss import Loss

# Each doubles the work.
_MOST_SCENARIOS = 4


def scenarios_of(losses: Sequence[Loss]) -> list[str | None]:
    """Return each loss's scenario. Capitals make no difference, and the first spelling is kept."""
    first: dict[str, str] = {}
    return [x.during and first.setdefault(x.during.casefold(), x.during) for x in losses]


def scenario_chances(losses: Sequence[Loss]) -> dict[str, float]:
    """It is enough if one of a scenario's losses gives its chance."""
    given: dict[str, list[float]] = {}
    for loss, name in zip(losses, scenarios_of(losses), strict=True):
        if name is not None:
            chances = given.setdefault(name, [])
            if loss.during_chance is not None and loss.during_chance not in chances:
                chances.append(float(loss.during_chance))
    for name, chances in given.items():
        if not chances:
            raise UsageError(
                f"the scenario {quote(name)} has no chance. Give it a 'during_chance', "
                f"or write: during {name}@10%"
            )
        if len(chances) > 1:
            raise UsageError(
                f"the scenario {quote(name)} has the chances {listed(map(percent, chances))}. "
                "Give all its losses the same one, or give the scenarios different names."
            )
    if len(given) > _MOST_SCENARIOS:
        raise UsageError(
            f"a hypothesis can have {_MOST_SCENARIOS} scenarios, and this has {len(given)}. "
            "Join some, or leave the least likely out."
        )
    return {name: chances[0] for name, chances in given.items()}


def combinations_of(chances: Mapping[str, float]) -> Iterator[tuple[frozenset[str], float]]:
    """Yield each set of scenarios that may come together, with the chance of just that."""
    for comes in product((False, True), repeat=len(chances)):
        factors = (p if flag else 1 - p for p, flag in zip(chances.values(), comes, strict=True))
        yield frozenset(compress(chances, comes)), math.prod(factors)
