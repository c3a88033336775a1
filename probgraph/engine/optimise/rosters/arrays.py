"""A roster as its kernels see it. A *cell* is a person on a day, and values are shifts."""

from typing import NamedTuple

from probgraph.engine.runtime.kernels import Array

ONE_FAULT = 4
"""What breaking a rule once counts. Hours can then be wrong by a part of a shift."""
FAULTS, PENALTY, CHANGE = range(3)
"""The places in `RosterState.totals`. A counter's `costs` have the first two."""


class RosterRules(NamedTuple):
    """Patterns are in each row's automaton. All else is a *counter*, with a cost for each load."""

    first_step: Array
    """By cell: where its layer starts in `steps`."""
    steps: Array
    first_entry: Array
    """By cell and value, flattened: where its entries start."""
    entries: Array
    """Each is a counter, and what the value adds to it. One more, the last, adds nothing."""
    first_cost: Array
    costs: Array
    pattern_counter: Array
    """By person: the counter that the automaton adds to."""
    penalties: Array
    """By cell and value, such as those of requests."""


class Choices(NamedTuple):
    """What one search may choose, and what that changes."""

    is_left: Array
    changes: Array
    """Both are by cell and value."""
    planned: Array
    """By cell: a value that is left, and is the plan's where it can be."""


class RosterState(NamedTuple):
    rows: Array
    states: Array
    """The automaton's, at the start of each day."""
    loads: Array
    totals: Array
    drafts: Array
    """Two rows, of which a move fills in the days that it changes."""
    best_rows: Array
