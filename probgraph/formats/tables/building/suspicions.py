"""Cells that a spreadsheet may have changed, that may be slips, or that are not what is seen."""

import difflib
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import product

from probgraph.errors import InputError, quote
from probgraph.feedback import listed, note
from probgraph.formats.tables import words
from probgraph.formats.tables.building.event_rows import Entry
from probgraph.formats.tables.building.groups import Groups
from probgraph.formats.tables.building.relations import Relations
from probgraph.formats.tables.cells.sheets import Line, letters
from probgraph.formats.tables.cells.table import folded
from probgraph.formats.tables.mapping.fields import ATTENDANCE, EVENTS, ROOMS, SLOTS
from probgraph.formats.tables.mapping.relation import Relation
from probgraph.model.schedule.moments import moments_of
from probgraph.model.spelling import spelled_out

# How alike two names must be for one to be taken for a slip, and how short a word may then be.
_NEAR, _SHORTEST_WORD = 0.8, 4
_MOST_COMPARED = 2000


def check_domains(entries: Sequence[tuple[Relation, Entry]], relations: Relations) -> None:
    typed = [(events, entry) for events, entry in entries if not events.has("mark")]
    cells = [(events, *cell) for events, entry in typed for cell in entry.values]
    whole = {text for *_, text in cells if text.isdigit()}
    odd = [cell for cell in cells if not cell[2].isdigit()]
    is_changed = [
        events.cell(row, "allowed") == text and (_is_date(text) or set(text.split(".")) <= whole)
        for events, row, text in odd
    ]
    has_lists = any(entry.values[1:] for _, entry in typed)
    if odd and whole and has_lists and all(is_changed):
        events, row, text = odd[0]
        cause = (
            f"{events.place(row, 'allowed')}: {quote(text)} stands among whole numbers. It may be"
        )
        if _is_date(text):
            raise InputError(f"{cause} a range such as 1-2. Write 1..2, or 1; 2.")
        relations.warn(f"{cause} a list. If so, write {text.replace('.', '; ')}.")

    rows: Counter[tuple[Relation, str]] = Counter()
    for events, entry in entries:
        key = events, folded(entry.name)
        if events.has("mark") and events.table.from_cells:
            rows[key] += 1
        if rows[key] == 2:
            relations.warn(
                f"{events.place(entry.row, 'name')}: {quote(entry.name)} has a second row, and "
                "the two count as one. If they are two, give them different names."
            )
    for events in relations.of(EVENTS):
        if not events.has("mark"):
            continue
        for row in events.table.skipped:
            if words.is_bound(row.first) and any(map(str.isdigit, row.cells)):
                relations.warn(
                    f"{events.table.place(row)}: the row {quote(row.first)} looks like a rule, and "
                    "is not used as one. Write it in a table of limits."
                )


def _is_date(text: str) -> bool:
    return bool(re.search("[-/]", text)) and any(moment.month for moment in moments_of(text))


def doubt_slips(relations: Relations, groups: Groups) -> None:
    """Where only enrolments name the events, one that is mistyped once becomes a new event."""
    kinds = {id(members): members for members in groups.members.values()}.values()
    uses = Counter(name for members in kinds for events in members.values() for name in events)
    by_digits: dict[str, list[str]] = defaultdict(list)
    for name in uses:
        by_digits["".join(filter(str.isdigit, name))].append(name)
    for name in [name for name, count in uses.items() if count == 1][:_MOST_COMPARED]:
        others = by_digits["".join(filter(str.isdigit, name))][:_MOST_COMPARED]
        for other in others:
            is_first_of_two = uses[other] == 1 and other >= name
            if not is_first_of_two and _may_be_a_slip(name, other):
                relations.warn(
                    f"{_place_of(relations, name)}only one row has {quote(name)}, and it counts as "
                    f"an event of its own. If {quote(other)} is meant, spell them alike."
                )
                return


def _may_be_a_slip(name: str, other: str) -> bool:
    """Tell whether they differ in one word, and a little. "Maths A" and "Maths B" are two."""
    if abs(len(name) - len(other)) > 1 or name[0] != other[0]:
        return False
    ours, theirs = spelled_out(name).split(), spelled_out(other).split()
    differing = [pair for pair in zip(ours, theirs, strict=False) if pair[0] != pair[1]]
    if len(ours) != len(theirs) or len(differing) != 1:
        return False
    first, second = differing[0]
    is_near = difflib.SequenceMatcher(None, first, second).ratio() >= _NEAR
    return min(len(first), len(second)) >= _SHORTEST_WORD and is_near


def _place_of(relations: Relations, name: str) -> str:
    for relation in relations.of(ATTENDANCE):
        for row, at in product(relation.table.rows, relation.columns("event")):
            if name in row.text(at):
                return f"{relation.table.place(row, at)}: "
    return ""


def check_looks(relation: Relation, relations: Relations, label: str) -> None:
    """Refuse or name what is struck out, and name what is hidden."""
    table, looks = relation.table, relation.table.sheet.looks
    if not (looks.struck or looks.hidden_rows or looks.hidden_columns or looks.is_hidden):
        return
    fields = relation.uses.keys() - {"details", "ignore"}
    seen: dict[tuple[int, int], tuple[Line, int]] = {}
    for row, at in product([table.header, *table.rows], relation.columns(*fields)):
        _, number, column = table.spot(row, at)
        if column is not None and (row.cell(at) or table.is_of_a_grid(at)):
            seen[number, column] = row, at
    struck = [seen[spot] for spot in sorted(looks.struck) if spot in seen]
    for row, at in [(row, at) for row, at in struck if row.cell(at)][:1]:
        cause = f"{table.place(row, at)}: text is struck out here, and"
        if relation.holds in (EVENTS, SLOTS, ROOMS):
            raise InputError(f"{cause} would still count. Delete it, or take the line off.")
        relations.warn(f"{cause} still counts. Delete it if it should not.")
    columns, numbers = {at for _, at in seen}, {row.number for row in table.rows}
    hidden = ["the whole sheet"] if looks.is_hidden else []
    hidden += [f"column {letters(at)}" for at in sorted(columns & looks.hidden_columns)]
    hidden += [f"row {number}" for number in sorted(looks.hidden_rows & numbers)]
    if hidden:
        note(f"{label} is read with what is hidden in it: {listed(hidden)}.")
