"""Pictures in the planner's own shape: a calendar, a strip of values, or a matrix."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import NamedTuple

from probgraph.feedback import counted, percent, plural
from probgraph.model.domain import Value
from probgraph.model.event_times import When
from probgraph.model.losses.loss import Loss
from probgraph.model.network import Network
from probgraph.model.schedule.calendar import Slot
from probgraph.model.spelling import number_of
from probgraph.report.item_names import ItemNames
from probgraph.results.fatal_sets import FatalSets
from probgraph.results.protection import Protection

_MOST_ROWS, _MOST_CELLS, _MOST_IN_A_MATRIX = 40, 400, 12
_INDEXED = re.compile(r"(.*)\[(\d+)(?:,|\]\[)(\d+)\]")


class Cell(NamedTuple):
    title: str = ""
    lines: Sequence[str] = ()
    """The first may be all that a small picture has room for."""
    shade: float = 0.0
    moved: Sequence[str] = ()


class Grid(NamedTuple):
    title: str
    caption: str
    columns: Sequence[str]
    """With none, the one row is a strip, which wraps."""
    rows: Mapping[str, Sequence[Cell | None]]


def days_of(network: Network) -> Mapping[str, Sequence[Value]]:
    """Return the values of each day, if every value has one."""
    calendar = network.schedule.calendar
    fits = 1 < len(calendar.slots_by_day) <= _MOST_ROWS and len(calendar.slots) <= _MOST_CELLS
    return calendar.slots_by_day if fits else {}


def _start_of(slot: Slot) -> str:
    """Return the time that heads a slot's column, if its name says no more than that and a day."""
    return When(None, slot.start, None).hours if slot.is_named_by_its_time else ""


def _of_values(network: Network, title: str, caption: str, cell: Callable[[Value], Cell]) -> Grid:
    values, days = network.schedule.calendar.values, days_of(network)
    if not days or len({value for own in days.values() for value in own}) < len(values):
        caption += f" Only the first {_MOST_CELLS} are shown." * (len(values) > _MOST_CELLS)
        return Grid(
            title, caption, (), {"": [cell(v)._replace(title=str(v)) for v in values[:_MOST_CELLS]]}
        )
    slots = network.schedule.calendar.by_value
    times = {value: _start_of(slots[value]) for value in values}
    columns = sorted(set(times.values()))
    widest = max(map(len, days.values()))
    is_timed = all(times.values()) and len(columns) <= 2 * widest
    if is_timed and all(len({times[v] for v in own}) == len(own) for own in days.values()):
        timed = {day: {times[value]: cell(value) for value in own} for day, own in days.items()}
        return Grid(
            title, caption, columns, {day: [*map(own.get, columns)] for day, own in timed.items()}
        )
    rows = {
        day: [*(cell(v)._replace(title=str(v)) for v in own), *[None] * (widest - len(own))]
        for day, own in days.items()
    }
    return Grid(title, caption, [str(n) for n in range(1, widest + 1)], rows)


def _of_pairs(title: str, caption: str, cells: Mapping[tuple[str, str], Cell]) -> Grid:
    rows, columns = ([*dict.fromkeys(pair[side] for pair in cells)] for side in (0, 1))
    if all(number_of(name) is not None for name in columns):
        columns.sort(key=float)
    shade = dict.fromkeys(rows, 0.0)
    for (row, _), cell in cells.items():
        shade[row] = max(shade[row], cell.shade)
    shown = set(sorted(rows, key=lambda row: -shade[row])[:_MOST_ROWS])
    caption += f" It leaves out {len(rows) - len(shown):,} rows." * (len(shown) < len(rows))
    caption += f" It leaves out {len(columns[_MOST_ROWS:]):,} columns." * bool(columns[_MOST_ROWS:])
    columns = columns[:_MOST_ROWS]
    return Grid(
        title,
        caption,
        columns,
        {row: [cells.get((row, c)) for c in columns] for row in rows if row in shown},
    )


def _place_of(variable: str) -> tuple[str, str] | None:
    found = _INDEXED.fullmatch(variable)
    return found and (f"{found[1]}[{found[2]}]", found[3])


def gains_grid(network: Network, found: Protection, names: ItemNames) -> Grid | None:
    gains = {one["item"]: one["gain"] for one in found["items"] if one["gain"]}
    if not gains:
        return None
    every = [(name, value) for name, domain in network.domains.items() for value in domain]
    top, title = max(gains.values()), "What protecting each gains"

    def cell(gain: float) -> Cell:
        return Cell(lines=[percent(gain)] if gain else (), shade=gain / top)

    by_value: dict[Value, float] = defaultdict(float)
    by_place: dict[tuple[str, str], Cell] = {}
    for item, label in enumerate(names.labels):
        taken, gain = names.items.draws.taken_by(item), gains.get(label, 0.0)
        origin = names.items.origin_of(item)
        if _loss_of(names, item).closed or not len(taken):
            if origin and origin.per:
                by_place[origin.per, "all" if origin.first is None else str(origin.first)] = cell(
                    gain
                )
            continue
        name, value = every[taken[0]]
        if origin and origin.per:
            by_place[str(value if origin.first is None else origin.first), origin.per] = cell(gain)
        elif (
            name == every[taken[-1]][0]
            and len(network.domains) > 1
            and _loss_of(names, item).mode != "shared"
        ):
            by_place[
                (taken[1:].size and _place_of(name))
                or (name, "all" if taken[1:].size else str(value))
            ] = cell(gain)
        elif (
            _loss_of(names, item).width
            and not _loss_of(names, item).by
            and origin
            and origin.first is not None
        ):
            by_value[origin.first] = max(by_value[origin.first], gain)
        else:
            for own in {every[at][1] for at in taken.tolist()} if gain else ():
                by_value[own] = max(by_value[own], gain)
    caption = "How far the risk falls if that one loss cannot happen. Darker is further."
    caption += " These come from samples, so the smallest are noise." * (
        found.get("basis") == "samples"
    )
    if not by_value:
        return _of_pairs(title, caption, by_place) if by_place else None
    losses, values = names.items.drawn.losses, plural(network.nouns.value)
    if any(one.width and not one.by for one in losses):
        caption += " A band's gain stands where it starts."
    if any(one.by or one.mode == "together" for one in losses):
        caption += f" Where {values} go together, each shows the gain of them all."
    return _of_values(network, title, caption, lambda value: cell(by_value[value]))


def _loss_of(names: ItemNames, item: int) -> Loss:
    return names.items.drawn.losses[names.items.loss_of(item)]


def pairs_grid(found: FatalSets, names: ItemNames) -> Grid | None:
    pairs = {frozenset(one["items"]) for one in found["sets"] if one["size"] == 2}
    used = frozenset().union(*pairs)
    items = [label for label in names.labels if label in used]
    if not 2 < len(items) <= _MOST_IN_A_MATRIX or 2 * len(pairs) == len(items) * (len(items) - 1):
        return None
    texts = {item: names.in_words([item], brief=True) for item in items}
    rows: dict[str, list[Cell | None]] = {
        texts[row]: [
            Cell(lines=["\u00d7"], shade=1.0) if frozenset((row, c)) in pairs else Cell()
            for c in items[:-1]
        ]
        for at, row in enumerate(items)
        if at
    }
    for at, cells in enumerate(rows.values(), 1):
        cells[at:] = [None] * len(cells[at:])
    caption = f"\u00d7 marks two losses that together leave no {names.nouns.solution}."
    return Grid("Fatal pairs", caption, [texts[item] for item in items[:-1]], rows)


def matrix_grid(
    network: Network, plan: Mapping[str, Value], changed: Collection[str]
) -> Grid | None:
    """Lay out a plan whose variables are named as the cells of a matrix, such as `x[2][3]`."""
    places = {name: place for name in plan if (place := _place_of(name))}
    if 2 * len(places) <= len(plan) or days_of(network):
        return None
    cells = {
        place: Cell(moved=[str(plan[name])]) if name in changed else Cell(lines=[str(plan[name])])
        for name, place in places.items()
    }
    caption = "A star marks what has moved." if changed else ""
    if len(cells) < len(plan):
        caption += f" {counted(len(plan) - len(cells), 'other variable')}: see the download."
    return _of_pairs(f"The {network.nouns.solution}", caption, cells)
