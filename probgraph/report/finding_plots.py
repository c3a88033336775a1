"""The plots of a run's fatal sets and gains."""

from functools import partial

from probgraph.report.canvas import Panel, bars, height_for, label
from probgraph.results.fatal_sets import FatalSets
from probgraph.results.protection import Protection

_MOST_BARS = 8
_LONGEST = 30


def _left_out(shown: int, count: int, what: str) -> str:
    return f" The chart leaves out {count - shown:,} {what}." if shown < count else ""


def fatal_panel(found: FatalSets) -> Panel:
    sets = found["sets"][:_MOST_BARS]
    names = [label(one["brief"], _LONGEST) for one in sets]
    chances = [one["probability"] for one in sets]
    caption = f"The smallest fatal losses, of up to {found['order']} items. {found['guarantee']}"
    caption += _left_out(len(sets), found["set_count"], "that are no more probable")
    caption += " The search stopped early." if found["stopped"] else ""
    draw = partial(bars, names=names, shares=chances, meaning="chance of losing them all")
    return Panel("Fatal sets", draw, caption, height_for(len(sets)))


def gains_panel(found: Protection) -> Panel:
    items = found["items"][:_MOST_BARS]
    draw = partial(
        bars,
        names=[label(one["brief"], _LONGEST) for one in items],
        shares=[one["gain"] for one in items],
        meaning="fall in the risk",
        ends=[(one["low"], one["high"]) for one in items],
    )
    caption = "How far the risk falls if that one item is never lost"
    caption += "." if found["exact"] else ", with 95% intervals."
    caption += _left_out(len(items), found["item_count"], "that gain no more")
    return Panel("What to protect", draw, caption, height_for(len(items)))
