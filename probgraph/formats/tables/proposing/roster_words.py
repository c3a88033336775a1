"""What the tables beside a roster are matched against: its people, its shifts, and some words."""

from collections.abc import Set

from probgraph.formats.tables import words
from probgraph.formats.tables.building.roster_rules import RUN_JOINT
from probgraph.formats.tables.cells import lists
from probgraph.formats.tables.cells.table import folded
from probgraph.formats.tables.mapping.fields import COVER, DUTIES, SLOTS, STAFF
from probgraph.formats.tables.proposing.columns import Column
from probgraph.formats.tables.proposing.known import Known
from probgraph.formats.tables.proposing.layouts import Layout

NEEDED = frozenset(
    ("needed", "required", "requirement", "demand", "cover", "coverage", "min", "minimum", "least")
)
SHIFT = frozenset(("shift", "shifts"))
MOST = frozenset(("max", "maximum", "most", "limit"))
LEAST = frozenset(("min", "minimum", "least"))
IN_A_ROW = frozenset(("row", "consecutive", "consec", "straight", "running"))
WEEKLY = frozenset(("week", "weekly", "wk"))
WORK = frozenset(("shift", "shifts", "day", "days", "duty", "duties", "work", "working"))
FILLERS = frozenset(("in", "a", "at", "per", "each", "of", "number", "total", "no", "assignments"))


def on_the_roster(known: Known, name: str) -> set[str]:
    return set().union(
        *(c.entries | c.all_names for roster in known.of(DUTIES) for c in roster.columns(name))
    )


def shifts_in(known: Known) -> set[str]:
    """Return the shifts that any table names. The grid itself may still be blank."""
    columns = [column for draft in known.of(SLOTS) for column in draft.columns("name")]
    columns += [column for draft in known.of(COVER) for column in draft.columns("shift")]
    shifts = on_the_roster(known, "shift").union(*(column.all_names for column in columns))
    shifts.update(*(c.entries for draft in known.of(STAFF) for c in draft.columns("allowed")))
    return shifts | set(map(folded, known.values or ()))


def shift_named(said: Set[str], shifts: Set[str]) -> str | None:
    """Return the shift that some words of a header stand for, as "nights" does for N."""
    named = sorted(shift for shift in shifts if said and said <= {shift, f"{shift}s"})
    if said and said <= {"night", "nights"} and not named and "n" in shifts:
        return "n"
    return named[0] if named else None


def person_column(layout: Layout, known: Known) -> Column | None:
    people = on_the_roster(known, "person")
    named = [
        column
        for column in layout.columns
        if column.share(people) >= 0.5 and (column.says(words.STAFF) or not column.has_numbers)
    ]
    return next(iter(layout.called("group", "person") or named), None)


def holds_shifts(column: Column, shifts: Set[str]) -> bool:
    names = {
        folded(name) for cell in column.cells for name in lists.pieces(cell, f"{RUN_JOINT}|[/|]")
    }
    return bool(names) and 2 * len(names & shifts) >= len(names)
