"""Drafting the tables of rules: between two events, for each person, as pairs, or as limits."""

import re
from collections.abc import Sequence
from itertools import combinations

from probgraph.formats.tables import words
from probgraph.formats.tables.cells.csv_text import column_name
from probgraph.formats.tables.cells.table import folded
from probgraph.formats.tables.edge_table import COLUMNS
from probgraph.formats.tables.mapping.fields import EVENTS, HOLDINGS, LIMITS, PAIRS, RULES, SPACING
from probgraph.formats.tables.proposing.columns import MOMENTS, Column, Form
from probgraph.formats.tables.proposing.drafts import SURE, Draft
from probgraph.formats.tables.proposing.known import Known
from probgraph.formats.tables.proposing.layouts import Grid, Layout, marked_columns
from probgraph.formats.tables.proposing.people import is_a_count
from probgraph.formats.tables.proposing.when import when_among
from probgraph.formats.tables.spread_rules import spread_rule
from probgraph.model.reading import DOMAINS, ENTRIES, HEADER, SHAPE

_MOST_COMPARED = 50
_LIMIT_HEADERS = {
    "at_least": r"at least|min|minimum|lower( bound| limit)?|no fewer than|least",
    "at_most": r"at most|max|maximum|upper( bound| limit)?|no more than|most",
    "each": r"(for )?(each|every)|foreach|per|by",
    "weight": r"weights?|weighted by|weigh|sum of",
    "events": r"variables?",
    "slots": r"values?",
    "name": r"limits?|name|rule|description|constraint|label|limit name",
    "units": r"units",
    "penalty": r"penalty|penalties",
}


def draft_rules(layout: Layout, known: Known) -> Draft | None:
    return _as_a_square(layout, known) or _between_two_columns(layout, known)


def _as_a_square(layout: Layout, known: Known) -> Draft | None:
    if len(layout.columns) < 3 or layout.called("other variable"):
        return None
    side, *others = layout.columns
    across = [column for column in others if column.header and not words.is_total(column.header)]
    matched = [column for column in across if folded(column.header) in side.all_names]
    # With no header, a list of pairs also has a name in its first row that comes again below.
    holds_names = any(c.share(side.all_names) > 0.5 and not c.are_digits for c in across)
    if 2 * len(matched) <= len(across) or len(matched) < 2 or holds_names:
        return None
    grid = Grid(
        layout,
        [
            c
            for c in across
            if c in matched or not c.says(words.REMARK | words.GROUP | words.DESCRIPTIONS)
        ],
    )
    if side.are_digits and grid.cells.form is Form.TEXT:
        return None  # Its rows are only numbered, as its days are.
    draft = Draft(RULES, layout, SURE, grids=[grid])
    draft.take("first", [side], ENTRIES)
    draft.take("second", [grid.header], ENTRIES)
    draft.take("mark", [grid.cells], ENTRIES)
    grid.keeps_blanks = not known.listed

    corner, is_said = side.header.casefold(), RULES in (layout.kind, layout.table.sheet.file_kind)
    if (
        side.are_digits
        and marked_columns(layout, layout.columns)
        and not is_said
        and corner != "rules"
    ):
        if corner == "variable" or any(o.table.sheet.file_kind == RULES for o in known.others):
            return None
        options = map(layout.table.taken_as, (DOMAINS, RULES))
        draft.refuse("this could be a grid of domains or a square table of rules.", *options)
    return draft


def _between_two_columns(layout: Layout, known: Known) -> Draft | None:
    draft = Draft(RULES, layout)
    is_said = RULES in (layout.kind, layout.table.sheet.file_kind) or bool(
        layout.called("other variable")
    )
    firsts, seconds = layout.called("variable"), layout.called("other variable")
    if not seconds and len(firsts) == 2 and is_said:
        firsts, seconds = firsts[:1], firsts[1:]
    free = [column for column in draft.free if column not in firsts + seconds]
    by_entries = [column for column in free if column.form is Form.RULES]
    headed = [
        c
        for c in draft.open_columns
        if c.says(words.RULE) and not c.says(words.REMARK | words.GAP) and not c.role
    ]
    draft.take_only("rule", "rule", by_entries or headed)
    if by_entries:
        draft.evidence |= {
            c: ENTRIES for c in draft.columns("rule") if not c.says(words.RULE) and not c.role
        }
    draft.take_only(
        "gap", "gap", [c for c in draft.open_columns if c.says(words.GAP) and not c.role]
    )
    draft.take_first("penalty", "penalty", (c for c in draft.free if c.says(words.PENALTY)))

    evidence = HEADER
    if not (firsts and seconds):
        ends, evidence = _ends(draft, known, firsts + seconds, is_said)
        if len(ends) != 2:
            return draft if is_said else None
        ends.sort(key=lambda column: (column in seconds) - (column in firsts) or _side(column))
        firsts, seconds = ends[:1], ends[1:]
    draft.take("first", firsts, evidence, 1)
    draft.take("second", seconds, evidence, 1)
    draft.score += 6 if draft.has("rule") or evidence == HEADER else 0
    if evidence == SHAPE and not is_said:
        draft.score += 1
    if not is_said and not _is_likely(draft, known):
        return None

    if not draft.has("rule") and (firsts[0].words | seconds[0].words) & {"before", "after"}:
        draft.refuse("these headers suggest an order. Add a column 'rule' that says which.")
    if not draft.has("rule") and any(gap.says(words.UPPER_BOUND) for gap in draft.columns("gap")):
        draft.refuse("a gap with no rule means 'apart'. Add a column 'rule' to say otherwise.")
    return draft


def _side(column: Column) -> float:
    """Order two columns by their headers, as "From" before "To". Others stay as they stand."""
    if column.says({"second", "to", "other", "right", "target", "b", "2"}):
        return 0.5
    return -0.5 if column.says({"first", "from", "left", "source", "a", "1"}) else 0


def _ends(
    draft: Draft, known: Known, given: list[Column], is_said: bool
) -> tuple[list[Column], str]:
    """Return the two columns of events, and what says so."""
    layout = draft.layout
    rest = [column for column in draft.open_columns if column in given or not column.role]
    paired = paired_columns(rest)
    if paired and set(given) <= set(paired):
        return paired, HEADER
    holding = known.holding_events(rest)
    if len(holding) == 2 and set(given) <= set(holding):
        return holding, ENTRIES
    ends = list(dict.fromkeys([*given, *holding]))
    rest = [column for column in rest if column in ends or not column.says(words.REMARK)]
    texts = [column for column in rest if column in ends or not column.are_digits]
    ends = rest if len(rest) == 2 else texts
    if len(ends) != 2 and (is_said or holding[2:] or draft.has("rule")):
        pairs = [pair for pair in combinations(ends or rest, 2) if set(given) <= set(pair)]
        pairs.sort(key=lambda pair: -pair[1].share(pair[0].names))
        options = (layout.choice(("variable", a), ("other variable", b)) for a, b in pairs[:4])
        draft.refuse("cannot tell the two columns of variables.", *options)
        ends = list(pairs[0]) if pairs and (holding[1:] or is_said) else ends
        return ends, ENTRIES if holding[1:] else SHAPE
    return ends, ENTRIES if holding and draft.has("rule") else SHAPE


def paired_columns(columns: Sequence[Column]) -> list[Column]:
    """Return the two columns whose headers are a pair, such as From and To."""
    others = words.VALUE - words.PAIR | words.GAP | words.RULE | words.SIDES
    headed = [
        c
        for c in columns[:_MOST_COMPARED]
        if c.says(words.PAIR | words.VARIABLE) and not c.says(others)
    ]
    headed = [
        column
        for column in headed
        if column.form not in (*MOMENTS, Form.MARKS) and not column.header[:1].isdigit()
        if column.says(words.PAIR) or not column.says(words.PRESENT | words.PERSON)
    ]
    found = {
        column
        for first, second in combinations(headed, 2)
        if first.words - words.PAIR == second.words - words.PAIR
        if first.words != second.words or first.names & second.names
        for column in (first, second)
    }
    if len(found) == 4:  # Each of the two may have its code and its name.
        found = {column for column in found if not column.says({"name"})}
    return sorted(found, key=lambda column: column.at) if len(found) == 2 else []


def _is_likely(draft: Draft, known: Known) -> bool:
    """Tell rules from each student's exams, from fixtures, and from a list of something else."""
    (first,), (second,) = draft.columns("first"), draft.columns("second")
    rest = draft.free
    if any(c.is_about(words.GROUP) and c.is_unique and not is_a_count(c) for c in rest):
        return draft.has("rule", "gap")
    if (
        any(column.form in MOMENTS and not column.says(words.PAIR) for column in (first, second))
        and not known.holding_events([first, second])[1:]
    ):
        return False
    if not draft.has("rule") and when_among(rest).has_day_and_time:
        return False
    is_valued = any(c.says(words.VALUE) and c.has_lists for c in (*rest, first, second))
    if is_valued or any(
        c.says(words.ALLOWED) or c.is_called("values") for c in (*rest, first, second)
    ):
        return False
    if (
        draft.evidence[first] == ENTRIES
        and not draft.has("rule")
        and (first.are_digits or second.are_digits)
    ):
        return first.says(words.VARIABLE) == second.says(words.VARIABLE)  # Numbers match by chance.
    if not draft.has("rule") and any(
        c.form is Form.TEXT and c.share(known.listed) > 0 for c in rest
    ):
        return False  # A third column has events too.
    if first.says(words.SIDES) and second.says(words.SIDES):
        return False
    if not draft.by_shape("first"):
        return True
    if known.listed:
        return all(
            not column.names.isdisjoint(known.listed) for column in (first, second)
        ) and bool(known.holding_events([first, second]))
    if draft.has("rule"):
        return True
    return (
        second.share(first.names) > 0
        and not (second.are_digits and second.says(words.VALUE | words.SIZE))
        and not known.of(EVENTS)
    )


def draft_pairs(layout: Layout, known: Known) -> Draft | None:
    by_name = {column_name(column.header): column for column in layout.columns}
    if not set(COLUMNS) <= by_name.keys():
        return None
    draft = Draft(PAIRS, layout, SURE + 1)
    for name, header in zip(("first", "first_slot", "second", "second_slot"), COLUMNS, strict=True):
        draft.take(name, [by_name[header]])
    return draft


def draft_spacing(layout: Layout, known: Known) -> Draft | None:
    """Recognise a table whose rules hold for each person, and so name no two events."""
    draft = Draft(SPACING, layout, SURE + 2)
    who = (c for c in draft.free if c.says({"each", "every", "who", "group", "people"}))
    draft.take_first("each", "for each", who)
    if any(words.is_bound(column.header) for column in layout.columns):
        return None
    for column in draft.open_columns:
        rules = [found[0] for found in map(spread_rule, column.sample) if found]
        if 2 * len(rules) > len(column.sample) and (draft.has("each") or set(rules) - {"apart"}):
            draft.take("rule", [column], HEADER if column.says(words.RULE) else ENTRIES)
            draft.take_first("gap", "gap", (c for c in draft.free if c.says(words.GAP)))
            draft.take_first("penalty", "penalty", (c for c in draft.free if c.says(words.PENALTY)))
            return draft
    return None


def draft_limits(layout: Layout, known: Known) -> Draft | None:
    draft, fields = Draft(LIMITS, layout, SURE), HOLDINGS[LIMITS].fields
    for name, form in _LIMIT_HEADERS.items():
        free = [column for column in draft.open_columns if not column.role]
        headed = (
            c
            for c in free
            if re.fullmatch(form, re.sub(r"[\W_]+", " ", c.header.casefold()).strip())
        )
        draft.take_first(name, fields[name].role, headed)
    is_told = LIMITS in (layout.kind, layout.table.sheet.file_kind)
    is_said = is_told or layout.is_named({"limits"})
    is_plain = draft.has("each", "weight") or any(
        map(layout.called, ("at least", "at most", "limit"))
    )
    is_of_slots = any(c.says(words.SLOT | words.WHEN) for c in draft.free)
    if (
        is_of_slots
        and layout.said.roles
        and not is_said
        and not draft.has("each", "weight", "events", "slots")
    ):
        return None  # A table of slots with a bound for each.
    if not draft.has("at_least", "at_most"):
        if not is_told and not (draft.has("each") and len(draft.fields) > 2):
            return None
        free = [column for column in draft.free if column.has_numbers] or draft.free
        options = (layout.choice((role, c)) for c in free for role in ("at most", "at least"))
        draft.refuse("a table of limits needs a column 'at least' or 'at most'.", *options)
    elif not is_said and not is_plain:
        return None
    for column in draft.free:
        if not column.says(words.REMARK - words.AMOUNT):  # It may narrow the limit.
            missing = [
                fields[name].role for name in _LIMIT_HEADERS if name not in (*draft.fields, "units")
            ]
            options = (layout.choice((role, column)) for role in (*missing, "ignore"))
            draft.refuse(f"cannot tell what {column.title} says of a limit.", *options)
    return draft
