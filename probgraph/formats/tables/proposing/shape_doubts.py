"""The doubts about a draft that rests on its table's shape alone, or that may be another thing."""

from probgraph.formats.tables import words
from probgraph.formats.tables.cells.table import folded
from probgraph.formats.tables.mapping.fields import ATTENDANCE, EVENTS, PLAN, RULES, SLOTS
from probgraph.formats.tables.proposing.allowed_slots import has_one_value_each
from probgraph.formats.tables.proposing.columns import Column
from probgraph.formats.tables.proposing.drafts import Draft
from probgraph.formats.tables.proposing.known import Known
from probgraph.hints import Option
from probgraph.model.reading import DOMAINS, GROUPS, SHAPE, SKIP
from probgraph.model.schedule.moments import moments_of

_MOST_CHOICES = 12


def doubt_its_shape(draft: Draft, known: Known) -> None:
    if draft.holds == EVENTS:
        _doubt_events(draft, known)
    elif draft.holds == ATTENDANCE:
        _doubt_attendance(draft, known)
    elif draft.holds == RULES:
        _doubt_rules(draft)
    elif draft.holds == PLAN:
        _doubt_plan(draft, known)


def other_texts(draft: Draft) -> list[Column]:
    """Return the columns of text that have no field, and so could have had one."""
    remarks = words.REMARK - words.CODE | words.SIZE | words.COSTS
    return [c for c in draft.free if not c.says(remarks) and not c.has_numbers][:_MOST_CHOICES]


def _doubt_events(draft: Draft, known: Known) -> None:
    layout, table = draft.layout, draft.table
    name, allowed = draft.columns("name", "title")[0], draft.column("allowed")
    as_groups = Option("groups", table.sheet.path) if table.sheet.path else table.taken_as(GROUPS)
    is_told = layout.kind is not None and len(layout.columns) < 3
    if allowed is not None and draft.grids and not layout.kind:
        _check_grid(draft, known, as_groups)
    elif allowed is not None and draft.by_shape("allowed") and not draft.grids and not is_told:
        draft.doubt(
            f"{allowed.place}: only its place says that {allowed.title} has the values that each "
            f"{name.title} may take.",
            layout.choice(("values", allowed), ("variable", name)),
            as_groups,
            layout.choice(("attribute", allowed)),
        )
    elif (
        draft.evidence.get(name) == SHAPE
        and not is_told
        and (
            others := [
                column for column in other_texts(draft) if column.is_unique == name.is_unique
            ]
        )
    ):
        draft.doubt(
            f"{name.place}: only its place says that {name.title} is what is scheduled.",
            *(layout.choice(("variable", column)) for column in [name, *others]),
        )
    if has_one_value_each(draft) and not layout.kind and not layout.called("values"):
        _doubt_single_values(draft, known)


def _check_grid(draft: Draft, known: Known, as_groups: Option) -> None:
    """Marks under headers that are not the listed slots may be enrolments, or yes and no."""
    layout, table, grid = draft.layout, draft.table, draft.grids[0]
    name = draft.columns("name", "title")[0]
    if name.is_made:
        return
    is_of_students = name.says(words.SITTER)
    may_be_slots = any(map(str.isdigit, "".join(grid.header.cells))) and not is_of_students
    is_listed = any(map(known.listed_slots.has, grid.header.cells))
    is_headed = any(column.says(words.ALLOWED) for column in layout.columns)
    if known.of(SLOTS) and not (may_be_slots or is_listed or is_headed or grid.across[0].role):
        options = (
            [] if is_of_students else [layout.choice(*(("attribute", c) for c in grid.across))]
        )
        options += [table.taken_as(GROUPS)] if grid.across[1:] else []
        cause = f"these marks are not headed by the values at {known.of(SLOTS)[0].table.place()}."
        draft.refuse(cause, *options, table.taken_as(DOMAINS))
    elif draft.by_shape("name") and not any(
        moments_of(c) or known.slots.has(c) for c in grid.header.cells
    ):
        draft.doubt(
            f"{table.place()}: only its shape says that this grid marks the values that each "
            f"{name.title} may take.",
            table.taken_as(DOMAINS),
            as_groups,
        )


def _doubt_single_values(draft: Draft, known: Known) -> None:
    layout, table, allowed = draft.layout, draft.table, draft.columns("allowed")
    if any(not other.has("allowed") or not has_one_value_each(other) for other in known.of(EVENTS)):
        return
    if not allowed[0].is_filled or (len(table.rows) > len(layout.rows) and known.lists_slots):
        return
    cause = f"{allowed[0].place}: each variable has one value, so nothing can move."
    as_a = {
        role: layout.choice(*((role, c) for c in allowed))
        for role in ("plan", "values", "attribute")
    }
    if known.of(SLOTS):
        if allowed[1:] or allowed[0].names <= known.exact_slots:
            draft.warn(f"{cause} This may be a plan.", as_a["plan"], as_a["values"])
    elif layout.is_named(words.PLAN):
        draft.warn(
            f"{cause} If this is a plan, add a table of values.",
            table.taken_as(DOMAINS),
            as_a["plan"],
        )
    elif len(layout.rows) > 1:
        fixed = table.taken_as(DOMAINS)._replace(label="That is right: each is fixed")
        draft.doubt(cause, fixed, as_a["attribute"], as_a["plan"])


def _doubt_attendance(draft: Draft, known: Known) -> None:
    layout, table = draft.layout, draft.table
    is_said = layout.kind or table.sheet.file_kind
    who, events = draft.columns("students", "people"), draft.columns("event")
    if not who:
        if draft.by_shape("event") and not is_said:
            draft.doubt(
                f"{table.place()}: only the table's shape says that each "
                "row lists what must all be "
                "at different times, such as one student's exams.",
                table.taken_as(GROUPS),
                table.taken_as(DOMAINS),
            )
        return
    for column in (*who, *events):
        if (
            column.says({"qualified", "eligible", "can", "possible", "preferred"})
            and not column.role
            and not layout.kind
        ):
            draft.warn(
                f"{column.place}: {column.title} is taken to say who is there, and not only who "
                "could be. Choosing among people is not supported.",
                layout.choice(("group" if column in who else "variable", column))._replace(
                    label="That is right"
                ),
                layout.choice(("ignore", column)) if column in who else table.taken_as(SKIP),
            )
    is_group_guessed = draft.by_shape("students", "people") and known.share_elsewhere(who[0]) < 0.5
    is_event_guessed = draft.by_shape("event")
    if not (is_group_guessed or is_event_guessed) or (layout.kind and len(layout.columns) < 3):
        return
    groups, members = [("group", c) for c in who], [("variable", c) for c in events]
    options = [layout.choice(*members, *groups)]
    if is_group_guessed and is_event_guessed and not events[1:]:
        options.append(layout.choice(("variable", who[0]), ("group", events[0])))
    for column in other_texts(draft):
        if is_event_guessed:
            options.append(layout.choice(("variable", column), *groups))
        if is_group_guessed:
            options.append(layout.choice(*members, ("group", column)))
    if is_group_guessed and not is_said:
        options.append(table.taken_as(SKIP))
    if options[1:]:
        draft.doubt(
            f"{table.place()}: only the table's shape says that {events[0].title} is what is "
            f"scheduled, and that one {who[0].title} cannot be in two places at once.",
            *options[:_MOST_CHOICES],
        )


def _doubt_rules(draft: Draft) -> None:
    layout, table = draft.layout, draft.table
    (first, *_), (second, *_) = draft.columns("first"), draft.columns("second")
    if draft.grids:
        is_named = layout.is_named(words.GAP) or first.says(words.GAP)
        cells = (
            row.cell(c.at)
            for row in layout.rows
            for c in draft.grids[0].across
            if folded(row.cell(first.at)) != folded(c.header)
        )
        if (
            is_named
            and not layout.kind
            and any(cell.isdecimal() and int(cell) > 1 for cell in cells)
        ):
            draft.warn(
                f"{table.place()}: these numbers look like gaps, and count only as 'different'. "
                "For gaps, write a row for each pair, with a column 'gap'.",
                table.taken_as(RULES),
            )
    elif draft.by_shape("first", "second") and not (
        layout.kind or table.sheet.file_kind or draft.has("rule")
    ):
        draft.doubt(
            f"{table.place()}: only the table's shape says that each "
            f"{first.title} must differ from "
            f"its {second.title}.",
            table.taken_as(RULES),
            table.taken_as(GROUPS),
        )


def _doubt_plan(draft: Draft, known: Known) -> None:
    layout, event = draft.layout, draft.columns("event")[0]
    listed = set().union(
        *(column.names for events in known.of(EVENTS) for column in events.columns("name"))
    )
    is_whole = event.all_names | event.entries >= (listed or known.tied) or bool(draft.grids)
    is_likely = layout.is_named(words.PLAN) or is_whole
    if not layout.kind and (layout.is_named(words.FIXED) or not is_likely):
        draft.warn(
            f"{draft.table.place()}: this table is taken for a plan, so its values are not fixed. "
            "To fix one, make it the variable's whole domain.",
            draft.table.taken_as(PLAN),
        )
