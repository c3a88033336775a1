"""The columns of the domains that are left once the main roles are given: sizes and attributes."""

import re
from collections.abc import Sequence
from dataclasses import replace

from probgraph.feedback import listed
from probgraph.formats.tables import words
from probgraph.formats.tables.cells.finding import folded
from probgraph.formats.tables.cells.lists import has_lists, pieces, split, without_date_commas
from probgraph.formats.tables.guessing.domain_tables import CHOSEN, strength
from probgraph.formats.tables.parts import (
    DomainTable,
    Parts,
    PlanTable,
)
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
    header = table.header.cell(one.values[0] if one.values else one.variable)
    if words.words(f"{header} {table.name}") & words.FORBIDDEN:
        raise table.doubt("this seems to list what is ruled out. List what is allowed.")
    headers = " ".join(table.header.cells).casefold()
    has_ends = any(
        re.search(rf"\b{low}", headers) and re.search(rf"\b{high}", headers)
        for low, high in (("min", "max"), ("low", "high"), ("lower", "upper"))
    )
    is_single = one.values and table.is_unique(one.variable) and not has_lists(table, one.values[0])
    if has_ends and strength(one) < 3 and is_single:
        raise table.doubt(
            "this seems to list bands, and gives each row only one value. If those are the "
            "domains, say so.",
            table.taken_as(DOMAINS),
        )


def complete(parts: Parts) -> None:
    has_seats = bool(parts.rooms or (parts.values and parts.values.seats is not None))
    for one in parts.plans[:1] if has_seats and not parts.domains else ():
        if any(map(one.table.has_numbers, one.table.headed(words.SIZE))):
            parts.domains = [DomainTable(one.table, one.variable)]
    for own in parts.domains:
        if columns := _plan_columns(own, bool(parts.plans)):
            # Each reader of a table keeps its own list of the rows that it passes over.
            table = replace(own.table, skipped=[])
            parts.plans.append(PlanTable(table, own.variable, columns, is_a_column=True))
    parts.domains = [_with_attributes(one, has_seats, parts.plans) for one in parts.domains]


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
    attributes = sorted(at for at in (*rest, *chosen) if table.header.cell(at))
    numbers = [at for at in rest if table.has_numbers(at) and at not in table.chosen]
    headed = [at for at in table.headed(words.SIZE | words.SEATS) if at in numbers]
    sizes = table.pinned("size") or headed
    if has_seats and len(sizes) > 1:
        raise table.doubt(
            f"the size that needs seats could be in {listed(map(table.title, sizes), word='or')}.",
            *(table.choice(("size", at)) for at in sizes),
        )
    return replace(one, attributes=attributes, size=sizes[0] if has_seats and sizes else None)
