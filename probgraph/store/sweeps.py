"""Storing sweeps a part at a time, and loading them."""

import json
from collections import Counter
from collections.abc import Sequence
from itertools import groupby, repeat
from operator import itemgetter

from sqlalchemy import Connection, delete, select, update

from probgraph.errors import ConflictError, NotFoundError, quote
from probgraph.hints import Command, Hint
from probgraph.results.records import SweepRow
from probgraph.results.sweep import EXPOSURE_UNIT, Curve, Least, Solved, Sweep, Swept
from probgraph.store import networks, schema
from probgraph.store.rows import as_number, from_view, insert_many, insert_one, now, parts, records
from probgraph.store.schema import exposures, sweeps
from probgraph.version import __version__

_LISTING = from_view(
    "sweeps",
    *("sweep", "network", "method", "created_at", "point_count", "planned_points"),
    *("samples", "seed"),
)


def unfinished(
    connection: Connection, stored: networks.Stored, plan: str, seed: int | None
) -> tuple[int, int | None] | None:
    """Return the number and the seed of an interrupted sweep with this plan, if there is one."""
    query = select(sweeps.c.id, sweeps.c.seed).where(
        sweeps.c.network == stored.id,
        sweeps.c.plan == plan,
        sweeps.c.point_count < sweeps.c.planned_points,
        *([] if seed is None else [sweeps.c.seed == seed]),
    )
    row = connection.execute(query.order_by(sweeps.c.id.desc())).first()
    return (row.id, row.seed) if row else None


def begin(connection: Connection, stored: networks.Stored, **columns: object) -> int:
    networks.check_present(connection, stored)
    made = {"created_at": now(), "version": __version__}
    return insert_one(connection, sweeps, network=stored.id, point_count=0, **made, **columns)


def finished_variables(connection: Connection, sweep: int) -> set[int]:
    return {variable for variable, *_ in parts(connection, schema.curves, sweep)}


def add(
    connection: Connection, sweep: int, numbers: dict[str, int], swept: Sequence[Swept]
) -> None:
    """Store the curves that are not there yet: another process may be running the same sweep."""
    done = finished_variables(connection, sweep)
    new = sorted((numbers[s.curve.variable], s) for s in swept)
    new = [(variable, one) for variable, one in new if variable not in done]
    grown = sweeps.c.point_count + sum(len(one.curve.removed) for _, one in new)
    counted = connection.execute(
        update(sweeps).where(sweeps.c.id == sweep).values(point_count=grown)
    )
    if not counted.rowcount:
        raise ConflictError(f"sweep {sweep} was deleted in the meantime.")
    curves = (
        (sweep, variable, curve.tipping_point, solved and json.dumps(solved.least))
        for variable, (curve, _, solved) in new
    )
    insert_many(connection, schema.curves, curves)
    points = (
        point
        for variable, (curve, _, solved) in new
        for point in zip(
            repeat(sweep),
            repeat(variable),
            curve.removed,
            curve.expected_inconsistent,
            curve.wipeout_probability,
            solved.unsolvable_probability if solved else repeat(None),
            solved.undecided_probability if solved else repeat(None),
        )
    )
    insert_many(connection, schema.points, points)
    units = Counter(dict(map(tuple, parts(connection, exposures, sweep))))
    for _, one in new:
        units.update({numbers[name]: share for name, share in one.exposure.items()})
    connection.execute(delete(exposures).where(exposures.c.sweep == sweep))
    insert_many(connection, exposures, ((sweep, *entry) for entry in sorted(units.items())))


def find(connection: Connection, reference: int | str) -> int:
    number = connection.scalar(
        select(sweeps.c.id).where(sweeps.c.id == (as_number(reference) or 0))
    )
    if number is None:
        raise NotFoundError(
            f"there is no sweep {quote(reference)}.", Hint("List them with {}.", Command("sweeps"))
        )
    return int(number)


def load(connection: Connection, sweep: int) -> Sweep:
    (record,) = records(connection, _LISTING.where(_LISTING.selected_columns.sweep == sweep))
    stored = networks.find(connection, record["network"])
    sizes = {name: size for _, name, _, size in parts(connection, schema.variables, stored.id)}
    names = list(sizes)
    stored_curves = {variable: rest for variable, *rest in parts(connection, schema.curves, sweep)}
    curves, solved = [], {}
    for variable, points in groupby(parts(connection, schema.points, sweep), itemgetter(0)):
        _, removed, expected, wipeouts, unsolvable, undecided = zip(*points, strict=True)
        tipping, least = stored_curves[variable]
        curves.append(Curve(names[variable], removed, expected, wipeouts, tipping))
        if least:
            solved[names[variable]] = Solved(unsolvable, undecided, Least(*json.loads(least)))
    shares = {names[v]: units / EXPOSURE_UNIT for v, units in parts(connection, exposures, sweep)}
    return Sweep(**record, domain_sizes=sizes, curves=curves, summed_exposure=shares, solved=solved)


def listing(
    connection: Connection, network: str | None, limit: int | None, offset: int
) -> list[SweepRow]:
    query = _LISTING.order_by(_LISTING.selected_columns.sweep)
    if network is not None:
        name = networks.find(connection, network).name
        query = query.where(_LISTING.selected_columns.network == name)
    return records(connection, query, limit, offset)


def remove(connection: Connection, sweep: int) -> None:
    connection.execute(delete(sweeps).where(sweeps.c.id == sweep))
