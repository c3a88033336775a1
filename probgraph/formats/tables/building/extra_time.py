"""A person's extra time, which lengthens that person's sitting and nobody else's."""

import re
from itertools import combinations

from probgraph.errors import InputError, quote
from probgraph.formats.tables.building.domains import Domains
from probgraph.formats.tables.building.groups import Groups, group_key
from probgraph.formats.tables.building.lengths import Lengths
from probgraph.formats.tables.parts import GroupTable, Parts
from probgraph.model.builder import Builder
from probgraph.model.schedule.lengths import NoOverlap
from probgraph.model.schedule.schedule import Source

_PERCENTAGE = re.compile(r"\+?(\d{1,3}(?:[.,]\d{1,6})?) ?%")
_NONE = ("", "-", "0", "no", "none")


def post_extra_time(
    parts: Parts, domains: Domains, groups: Groups, lengths: Lengths, builder: Builder
) -> None:
    """Keep each two events of such a person apart for as long as that person sits them."""
    for part in parts.pair_rules:
        if not isinstance(part, GroupTable) or part.extra_time is None:
            continue
        table, column = part.table, part.extra_time
        members = groups.members.get(table.caption(part.groups[0]), {})
        events_of = {group_key(person): events for person, events in members.items()}
        for person, (stretch, source) in _stretches(parts, part, column).items():
            events = sorted(events_of.get(group_key(person), ()), key=list(domains.of).index)
            if not all(map(lengths.is_timed, events)):
                parts.doubt(
                    f"{table.place(None, column)}: the extra time is not checked, since nothing "
                    "says how long these last. Give the events a length, or the slots an end."
                )
                break
            for first, second in combinations(events, 2):
                rule = NoOverlap(lengths.busy(first, stretch), lengths.busy(second, stretch))
                builder.constrain(first, second, rule, source.place)
                builder.sources.add(first, second, source)


def _stretches(parts: Parts, part: GroupTable, column: int) -> dict[str, tuple[float, Source]]:
    """Return by how much each person's sittings are longer. The most in any row counts for all."""
    table, found, person = part.table, dict[str, tuple[float, Source]](), ""
    for row in table.filled_rows:
        person, cell = row.text(part.groups[0]) or person, row.text(column)
        if cell.casefold() in _NONE:
            continue
        with parts.faults.at(table.place(row, column)):
            percentage = _PERCENTAGE.fullmatch(cell)
            if percentage:
                share = float(percentage[1].replace(",", ".")) / 100
            elif re.fullmatch(r"0?\.\d{1,17}", cell):  # So a workbook holds a percentage.
                share = float(cell)
            else:
                raise InputError(f"{quote(cell)} is no extra time. Write a share, such as 25%.")
            if person not in found or 1 + share > found[person][0]:
                reason = f"{person} has {100 * share:.4g}% extra time"
                found[person] = 1 + share, Source(table.sheet.source(row), reason)
    return found
