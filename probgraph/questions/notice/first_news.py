"""A proved bound on the risk at short notice, from the items that are fatal alone.

Such an item is not fatal in every outcome: a repair after earlier news may have emptied its day.
It is fatal wherever no other news comes before it.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence

from probgraph.model.losses.items import Items


def chance_that_one_comes_first(
    items: Items, fatal: Collection[int], mornings: Sequence[int]
) -> float:
    """Return the chance that the first uncertain news has one of these items."""
    drawn = items.drawn
    by_morning: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for item, draw in zip(items.number_of.tolist(), drawn.item_draws.tolist(), strict=True):
        if item not in items.certain:
            by_morning[mornings[item]].append((item, draw))

    earlier, chances = Counter[int](), []
    for _, news in sorted(by_morning.items()):
        if of_the_fatal := Counter(draw for item, draw in news if item in fatal):
            chances.append(
                drawn.chance_of_any(earlier + of_the_fatal) - drawn.chance_of_any(earlier)
            )
        earlier.update(draw for _, draw in news)
    return math.fsum(chances)
