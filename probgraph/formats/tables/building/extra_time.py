"""A person's extra time, which lengthens that person's sitting and nobody else's."""

import re
from collections import defaultdict
from itertools import combinations

from probgraph.errors import InputError, quote
from probgraph.formats.tables.building.domains import Domains
from probgraph.formats.tables.building.groups import Groups, group_key
from probgraph.formats.tables.building.lengths import Lengths
from probgraph.formats.tables.building.relations import Relations
from probgraph.formats.tables.mapping.fields import ATTENDANCE, PEOPLE
from probgraph.formats.tables.mapping.relation import Relation
from probgraph.model.builder import Builder
from probgraph.model.schedule.lengths import NoOverlap
from probgraph.model.schedule.schedule import Source

_PERCENTAGE = re.compile(r"\+?(\d{1,3}(?:[.,]\d{1,6})?) ?%")
_NONE = ("", "-", "0", "no", "none")


def post_extra_time(
    relations: Relations, domains: Domains, groups: Groups, lengths: Lengths, builder: Builder
) -> None:
    """Keep each two events of such a person apart for as long as that person sits them."""
    tables = [table for table in relations.of(ATTENDANCE, PEOPLE) if table.has("extra_time")]
    places = {name: place for place, name in enumerate(domains.of)}
    for relation in tables:
        stretches = _stretches(relations, relation)
        events_of: dict[str, set[str]] = defaultdict(set)
        for members in groups.members.values():
            for person, events in members.items():
                events_of[group_key(person)].update(events)
        for person, (stretch, source) in stretches.items():
            own = sorted(events_of[group_key(person)], key=places.__getitem__)
            if not all(map(lengths.is_timed, own)):
                relations.doubt(
                    f"{relation.table.place(None, relation.column('extra_time'))}: the extra time "
                    "is not checked, since nothing says how long these last. Give the events a "
                    "length, or the slots an end."
                )
                break
            for first, second in combinations(own, 2):
                rule = NoOverlap(lengths.busy(first, stretch), lengths.busy(second, stretch))
                builder.constrain(first, second, rule, source.place)
                builder.sources.add(first, second, source)


def _stretches(relations: Relations, relation: Relation) -> dict[str, tuple[float, Source]]:
    """Return by how much each person's sittings are longer. The most in any row counts for all."""
    found: dict[str, tuple[float, Source]] = {}
    who = relation.columns("person", "students", "people")
    if not who:
        return found
    for row in relation.table.rows:
        person, cell = row.text(who[0]), relation.text(row, "extra_time")
        if cell.casefold() in _NONE:
            continue
        with relations.faults.at(relation.place(row, "extra_time")):
            share = share_in(cell)
            if share is None:
                raise InputError(f"{quote(cell)} is no extra time. Write a share, such as 25%.")
            if person not in found or 1 + share > found[person][0]:
                reason = f"{person} has {100 * share:.4g}% extra time"
                found[person] = 1 + share, Source(relation.table.source(row), reason)
    return found


def share_in(cell: str) -> float | None:
    """Read "25%", or 0.25 as a workbook holds it."""
    if cell.casefold() in _NONE:
        return 0
    if percentage := _PERCENTAGE.fullmatch(cell):
        return float(percentage[1].replace(",", ".")) / 100
    return float(cell) if re.fullmatch(r"0?\.\d{1,17}", cell) else None
