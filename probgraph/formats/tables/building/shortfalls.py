"""Cover that the published roster does not meet. Many wards are short before anyone falls ill."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from probgraph.feedback import counted, listed
from probgraph.formats.tables.building.relations import Relations
from probgraph.formats.tables.mapping.relation import Relation
from probgraph.model.constraints.count import Count
from probgraph.model.domain import Value
from probgraph.model.reading import COVER, TARGET


def with_shortfalls(
    relations: Relations, asked: Relation, cover: Sequence[Count], plan: Mapping[str, Value]
) -> list[Count]:
    """Return the cover that a new roster must meet: all of it, unless it is only a target.

    A target that the plan misses is lowered to what the plan has, and each answer says so.
    """
    lowered, short = [], []
    for count in cover:
        on_duty = sum(plan[name] in count.counted for name in count.scope)
        if count.at_least is None or on_duty >= count.at_least:
            lowered.append(count)
        else:
            short.append(f"{count.name} ({on_duty} of {count.at_least})")
            lowered.append(replace(count, at_least=on_duty, units=("on duty", "planned")))
    table = asked.table
    where = f"{table.place()}: the roster is short in {counted(len(short), 'place')}"
    if short and asked.mapping.target:
        relations.doubt(f"{where}, and a new one may stay as short: {listed(short, 4)}.")
        return lowered
    if short and asked.mapping.target is None:
        relations.doubt(
            f"{where}: {listed(short, 4)}. A new roster must make that up, which may not be "
            "possible.",
            table.taken_as(TARGET)._replace(label="A target: a new roster must be no shorter"),
            table.taken_as(COVER)._replace(label="Cover that a new roster must meet in full"),
        )
    return list(cover)
