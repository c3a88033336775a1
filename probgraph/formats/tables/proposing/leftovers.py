"""The columns of the domains that are left once the main roles are given: sizes and attributes."""

import re
from collections.abc import Sequence
from dataclasses import replace

from probgraph.errors import InputError
from probgraph.feedback import listed
from probgraph.formats.tables import words
from probgraph.formats.tables.cells.lists import has_lists, pieces, split, without_date_commas
from probgraph.formats.tables.cells.table import folded
from probgraph.formats.tables.parts import (
    DomainTable,
    Parts,
    PlanTable,
)
from probgraph.formats.tables.proposing.domain_tables import CHOSEN, strength
from probgraph.formats.tables.proposing.mentions import Mentions
from probgraph.hints import Hint, Option
from probgraph.model.reading import DOMAINS


def values_in(domains: Sequence[DomainTable]) -> set[str]:
    """Return roughly the values that the domains name, folded."""
    cells = [one.table.header.cell(at) for one in domains for at in one.grid]
    cells += [cell for one in domains for at in one.values for cell in one.table.cells[at]]
    found = {
        folded(p) for cell in cells for p in pieces(without_date_commas(cell), r"[;,|\n]|\.\.")
    }
    return found - words.EVERYTHING - words.NOTHING


def refuse_exclusions(one: DomainTable) -> None:
    table = one.table
    if strength(one) == CHOSEN:
        return
    headers = " ".join(table.header.cells).casefold()
    has_ends = any(
        re.search(rf"\b{low}", headers) and re.search(rf"\b{high}", headers)
        for low, high in (("min", "max"), ("low", "high"), ("lower", "upper"))
    )
    is_named_so = words.words(f"{table.header.cell(one.variable)} {table.name}") & words.FORBIDDEN
    if is_named_so and (one.grid or has_ends):
        raise table.doubt("this seems to list what is ruled out. List what is allowed.")
    is_single = one.values and table.is_unique(one.variable) and not has_lists(table, one.values[0])
    if has_ends and strength(one) < 3 and is_single:
        raise table.doubt(
            "this seems to list bands, and gives each row only one value. If those are the "
            "domains, say so.",
            table.taken_as(DOMAINS),
        )


def complete(parts: Parts, listed_values: Sequence[str] | None) -> None:
    parts.domains = [_with_exclusions(one, parts, listed_values) for one in parts.domains]
    has_seats = bool(parts.rooms or (parts.values and parts.values.seats is not None))
    for one in parts.plans[:1] if has_seats and not parts.domains else ():
        if any(map(one.table.has_numbers, one.table.headed(words.SIZE))):
            parts.domains = [DomainTable(one.table, one.variable)]
    for own in parts.domains:
        if any(plan.table.name == own.table.name for plan in parts.plans):
            continue
        if columns := _plan_columns(own, bool(parts.plans)):
            # Each reader of a table keeps its own list of the rows that it passes over.
            table = replace(own.table, skipped=[])
            parts.plans.append(PlanTable(table, own.variable, columns, is_a_column=True))
    parts.domains = [_with_attributes(one, has_seats, parts.plans) for one in parts.domains]


def _with_exclusions(
    one: DomainTable, parts: Parts, listed_values: Sequence[str] | None
) -> DomainTable:
    """Turn a list around where its header, or its table's name, says that it is ruled out."""
    table = one.table
    is_named_so = words.words(f"{table.header.cell(one.variable)} {table.name}") & words.FORBIDDEN
    if is_named_so and one.values and strength(one) < 3:
        one = replace(one, values=(), unavailable=one.values)
    names = values_in(parts.domains) | set(map(folded, listed_values or ()))
    values = Mentions(names, [parts.values.table] if parts.values else [])
    columns = table.pinned("unavailable")
    for at in table.headed(words.FORBIDDEN):
        if at in one.roles or at in table.chosen or at in columns or not table.cells[at]:
            continue
        if words.is_bound(table.header.cell(at)) and table.has_numbers(at):
            continue  # "Min days off" counts the days, and names none.
        header = words.words(table.header.cell(at))
        are_numbered = table.has_numbers(at) and any(map(str.isdigit, names))
        is_of_values = header & words.VALUE and (are_numbered or not table.has_numbers(at))
        if is_of_values or values.fill(table, at):
            columns.append(at)
    one = replace(one, unavailable=[*one.unavailable, *columns])
    has_values = one.values or one.grid or parts.values or listed_values or parts.domains[1:]
    if one.unavailable and not has_values:
        raise InputError(
            f"{table.place()}: this lists what is ruled out, and nothing lists what there is.",
            Hint("Add a table of slots, or list the values with {}.", Option("values")),
        )
    return one


def _plan_columns(one: DomainTable, has_plan: bool) -> list[int]:
    """A column such as "Current slot" is the plan, if another holds the domains."""
    table = one.table
    if chosen := [at for at, role in table.chosen.items() if role == "plan"]:
        return chosen
    if has_plan or not (one.values or one.grid) or not table.is_unique(one.variable):
        return []
    headed = [at for at in table.headed(words.PLAN) if at not in one.roles | table.chosen]
    if not headed:
        return []
    values = values_in([one])
    for at in one.values:
        for cell in table.cells[at]:
            values.update(map(folded, split(cell, ",;|")))
    return [at for at in headed if table.share(at, values) > 0.5 and not has_lists(table, at)][:1]


def _with_attributes(one: DomainTable, has_seats: bool, plans: Sequence[PlanTable]) -> DomainTable:
    table = one.table
    planned = [at for plan in plans if plan.table.name == table.name for at in plan.roles]
    chosen = [at for at, role in table.chosen.items() if role == "attribute"]
    rest = [at for at in table.columns if at not in (*one.roles, *planned) and table.cells[at]]
    attributes = sorted(at for at in (*rest, *chosen, *table.details) if table.header.cell(at))
    numbers = [at for at in rest if table.has_numbers(at) and at not in table.chosen]
    headed = [at for at in table.headed(words.SIZE | words.SEATS) if at in numbers]
    headed = [at for at in headed if at not in table.headed(words.COSTS)]
    sizes = table.pinned("size") or headed
    if has_seats and len(sizes) > 1:
        raise table.doubt(
            f"the size that needs seats could be in {listed(map(table.title, sizes), word='or')}.",
            *(table.choice(("size", at)) for at in sizes),
        )
    return replace(one, attributes=attributes, size=sizes[0] if has_seats and sizes else None)
