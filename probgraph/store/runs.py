"""Storing, finding and loading runs."""

import json
from collections.abc import Sequence
from dataclasses import fields, replace
from typing import Any

import numpy as np
from sqlalchemy import Connection, delete, func, select

from probgraph.errors import ConflictError, NotFoundError, quote, suggest
from probgraph.hints import Command, Hint
from probgraph.model.consistency import arc_consistent_values
from probgraph.model.domain import Domain, Floats, is_storable
from probgraph.model.graphs import constraint_graph
from probgraph.model.losses.loss import ABSENT, Loss
from probgraph.model.situation.situation import Plan, Situation
from probgraph.results.kept_plans import GIVEN
from probgraph.results.notice import Notice
from probgraph.results.plans import PlanFigures
from probgraph.results.records import LossRecord, Row, RunRow
from probgraph.results.result import Result, Simulation, loss_record, risk_bounds
from probgraph.results.run import Run
from probgraph.results.solvability import Solvability
from probgraph.store import network_details, network_extras, networks, plans, schedules, schema
from probgraph.store.database import Database
from probgraph.store.rows import as_number, from_view, insert_many, insert_one, now, parts, records
from probgraph.store.schema import runs
from probgraph.version import __version__

_SIMULATED = (
    "exact",
    "samples",
    "seed",
    "standard_error",
    "wipeout_probability",
    "expected_without_wipeout",
)
_SOLVED = ("unsolvable_probability", "undecided_probability")
_LISTING = from_view(
    "runs",
    *("run", "label", "network", "method", "removals", "created_at", "expected_inconsistent"),
    *_SIMULATED,
    *("removed_share", "unsolvable_probability", "undecided_probability"),
    *("unsolvable_at_least", "unsolvable_at_most", "intact_probability", "expected_moves"),
    *("notice", "network_version", "plan"),
)


def save(
    database: Database,
    stored: networks.Stored,
    result: Result,
    *,
    label: str | None,
    parameters: Row,
    duration: float,
    notes: Sequence[str] = (),
    based_on: int | None = None,
) -> Run:
    numbers = {name: number for number, name in enumerate(result.domains)}
    simulation = result.simulation
    simulated = {name: getattr(simulation, name) for name in _SIMULATED} if simulation else {}
    errors = simulation.variable_errors if simulation else {}
    wipeouts = simulation.variable_wipeouts if simulation else {}
    expectations = [
        (number, result.expected(name), errors.get(name, 0.0), wipeouts.get(name, 0.0))
        for name, number in numbers.items()
        if name in result.affected or name in wipeouts
    ]
    made: dict[str, Any] = {
        "label": label,
        "created_at": now(),
        "duration": duration,
        "version": __version__,
    }
    typed = " ".join(loss.typed for loss in result.losses)
    with database.write() as connection:
        networks.check_present(connection, stored)
        about = _about_network(_network_row(connection, stored.id))
        run = insert_one(
            connection,
            runs,
            network=stored.id,
            method=result.method,
            removals=typed,
            removed_share=result.removed_share,
            max_penalty=result.max_penalty,
            **_of_the_notice(result.notice),
            details=json.dumps(_details(result, numbers)),
            notes=json.dumps(notes),
            based_on=based_on,
            parameters=json.dumps(parameters),
            expected_inconsistent=result.expected_inconsistent,
            **made,
            **_bounds_and_moves(result),
            **{name: getattr(result.solvability, name, None) for name in _SOLVED},
            **simulated | ({"exact": int(simulation.exact)} if simulation else {}),
        )
        if planned := result.planned:
            plans.save(
                connection,
                stored.id,
                GIVEN,
                planned.plan,
                planned.seating,
                run=run,
                expected_moves=planned.expected_moves,
            )
        given = enumerate(map(loss_record, result.losses))
        insert_many(connection, schema.losses, ((run, n, *_loss_row(loss)) for n, loss in given))
        removed = ((run, numbers[name], k) for name, k in result.hypothesis.items())
        insert_many(connection, schema.removals, removed)
        insert_many(connection, schema.expectations, ((run, *row) for row in expectations))
        values = (
            (run, numbers[name], position, probability)
            for name, probabilities in result.affected.items()
            for position, probability in enumerate(probabilities.tolist())
            if probability
        )
        insert_many(connection, schema.probabilities, values)
    found = {field.name: getattr(result, field.name) for field in fields(Result)}
    return Run(**found, run=run, typed=typed, plan_number=based_on, **about, **made)


def _bounds_and_moves(result: Result) -> dict[str, Any]:
    least, most = risk_bounds(result) if result.solvability else (None, None)
    moves = {
        name: getattr(result.planned, name, None)
        for name in ("intact_probability", "expected_moves", "expected_penalty")
    }
    return {"unsolvable_at_least": least, "unsolvable_at_most": most, **moves}


def _of_the_notice(notice: Notice | None) -> dict[str, Any]:
    if notice is None:
        return {}
    return {
        "notice": notice.days,
        "least_risk": notice.least_risk,
        "foreseen_probability": notice.foreseen_probability,
    }


def _loss_row(loss: LossRecord) -> tuple[object, ...]:
    values, remove, rooms = loss["values"], loss["remove"], loss.get("rooms")
    return (
        loss["name"],
        ",".join(loss["variables"]),
        None if values is None else ",".join(values),
        loss["mode"],
        None if remove is None else str(remove),
        loss["chance"],
        json.dumps([loss["variables"], values, *([rooms] if rooms else [])]),
        *(loss["by"], loss["width"], loss["per"]),
        ",".join(rooms) if rooms else None,
        *(loss.get("lasts"), loss.get("during"), loss.get("during_chance")),
    )


def _loss(row: Any) -> Loss:
    patterns, values, *rooms = json.loads(row.lists)
    amounts = {"remove": row.remove, "chance": row.chance, "width": row.width}
    return Loss(
        patterns,
        values=values,
        mode=row.mode,
        name=row.name,
        by=row.by_attribute,
        per=row.per_attribute,
        rooms=rooms[0] if rooms else None,
        lasts=row.lasts,
        during=row.scenario,
        during_chance=row.scenario_chance,
        **amounts,
    )


def _details(result: Result, numbers: dict[str, int]) -> dict[str, object]:
    if not (simulation := result.simulation):
        return {}
    never = result.domains.keys() - (simulation.may_empty or ())
    return {
        "enumerated": simulation.enumerated,
        "may_empty": sorted(map(numbers.__getitem__, simulation.may_empty or ()))
        if never
        else None,
        "first_empty": [(numbers[name], share) for name, share in simulation.first_empty.items()],
        "solvability": result.solvability and vars(result.solvability),
        "planned": result.planned and vars(result.planned),
        "notice": result.notice and vars(result.notice),
        "scenarios": result.scenarios,
        "unrepairable_days": result.unrepairable_days,
        "situation": result.situation and _spelled_situation(result.situation),
    }


def _spelled_situation(situation: Situation) -> dict[str, object]:
    """Its certain losses are stored among the run's."""
    return {
        "plan": situation.plan.values,
        "seating": situation.plan.seating,
        "now": situation.now,
        "pinned": sorted(situation.pinned),
        "absent": situation.plan.absent,
        "held": sorted(situation.held),
        "credits_absences": bool(situation.may_be_absent),
    }


def _situation(stored: dict[str, Any] | None, losses: Sequence[Loss]) -> Situation | None:
    if stored is None:
        return None
    plan = Plan(stored["plan"], stored["seating"], absent=stored.get("absent", {}))
    certain = [loss for loss in losses if loss.is_certain]
    absences = [loss for loss in losses if loss.mode == ABSENT and not loss.is_certain]
    at_risk = absences if stored.get("credits_absences") else []
    pinned, held = frozenset(stored["pinned"]), frozenset(stored.get("held", ()))
    return Situation(plan, stored["now"], certain, pinned, may_be_absent=at_risk, held=held)


def _network_row(connection: Connection, number: int) -> Any:
    return connection.execute(select(schema.networks).where(schema.networks.c.id == number)).one()


def _about_network(row: Any) -> dict[str, Any]:
    nouns = network_details.nouns_of(row.nouns)
    return {
        "network": row.name,
        "network_version": row.version,
        "nouns": nouns,
        "attributes": network_details.attributes_of(row.details),
        "reading": network_details.reading_of(row.details),
        "extras": network_extras.without_people(row.extras),
        "declared_schedule": schedules.loaded(row.schedule),
        "is_partial": row.left_out != "[]",
    }


def find(connection: Connection, reference: int | str) -> int:
    """Return the number of the run that a number or a label names."""
    number, label = as_number(reference), str(reference)
    wanted = runs.c.label == label if number is None else runs.c.id == number
    query = select(runs.c.id).where(wanted).order_by(runs.c.id.desc()).limit(6)
    found = connection.scalars(query).all() if is_storable(label) else []
    if len(found) == 1:
        return int(found[0])
    if found:
        shown = ", ".join(map(str, found if len(found) <= 5 else [*found[:5], "..."]))
        raise ConflictError(f"the label {quote(label)} is on runs {shown}. Name one by its number.")
    if number is None:
        hint = suggest(label, connection.scalars(select(runs.c.label).where(runs.c.label != "")))
    else:
        last = connection.scalar(select(func.max(runs.c.id)))
        hint = f" The latest is run {last}." if last else ""
    advice = None if hint else Hint("List them with {}.", Command("runs"))
    raise NotFoundError(f"there is no run {quote(label)}.{hint}", advice)


def load(connection: Connection, run: int) -> Run:
    row = connection.execute(select(runs).where(runs.c.id == run)).mappings().one()
    network = _network_row(connection, row["network"])
    domains = network_details.load_domains(connection, network.id)
    names = list(domains)
    affected: dict[str, Floats] = {}
    for variable, position, probability in parts(connection, schema.probabilities, run):
        if names[variable] not in affected:
            affected[names[variable]] = np.zeros(len(domains[names[variable]]))
        affected[names[variable]][position] = probability
    consistent = {}
    if network.ac_value_count < network.value_count:
        whole = networks.load(connection, networks.Stored(network.id, network.name))
        consistent = arc_consistent_values(constraint_graph(whole))
    found = _outline(connection, row, network, domains, _about_network(network))
    return replace(found, affected=affected, consistent=consistent)


def parameters_of(connection: Connection, run: int) -> dict[str, Any]:
    """Return the options that a run was given."""
    stored = connection.scalar(select(runs.c.parameters).where(runs.c.id == run))
    return dict(json.loads(stored or "{}"))


def outlines(connection: Connection, numbers: Sequence[int]) -> list[Run]:
    """Load runs for a list: with their questions and risks, and no results for each value."""
    shared: dict[int, tuple[Any, dict[str, Domain], dict[str, Any]]] = {}
    found = []
    for run in numbers:
        for row in connection.execute(select(runs).where(runs.c.id == run)).mappings().all():
            if row["network"] not in shared:
                network = _network_row(connection, row["network"])
                domains = network_details.load_domains(connection, network.id)
                shared[network.id] = network, domains, _about_network(network)
            found.append(_outline(connection, row, *shared[row["network"]]))
    return found


def _outline(
    connection: Connection,
    row: Any,
    network: Any,
    domains: dict[str, Domain],
    about_network: dict[str, Any],
) -> Run:
    run, names, details = row["id"], list(domains), json.loads(row["details"] or "{}")
    simulation = None
    if row["samples"] is not None:
        expectations = list(parts(connection, schema.expectations, run))
        exposed = details.get("may_empty")
        simulation = Simulation(
            **{name: row[name] for name in _SIMULATED} | {"exact": bool(row["exact"])},
            variable_errors={names[v]: error for v, _, error, _ in expectations if error},
            variable_wipeouts={names[v]: wiped for v, _, _, wiped in expectations if wiped},
            enumerated=details.get("enumerated", bool(row["exact"])),
            may_empty=frozenset(names if exposed is None else map(names.__getitem__, exposed)),
            first_empty={names[v]: share for v, share in details.get("first_empty", ())},
        )
    hypothesis = {names[variable]: k for variable, k in parts(connection, schema.removals, run)}
    made = {name: row[name] for name in ("label", "created_at", "duration", "version")}
    losses = tuple(map(_loss, parts(connection, schema.losses, run)))
    return Run(
        row["method"],
        hypothesis,
        domains,
        {},
        simulation,
        run,
        losses=losses,
        situation=_situation(details.get("situation"), losses),
        removed_share=row["removed_share"],
        consistent={},
        solvability=Solvability(**details["solvability"]) if details.get("solvability") else None,
        non_binary_count=network.non_binary_count,
        planned=PlanFigures(**details["planned"]) if details.get("planned") else None,
        unrepairable_days=tuple(details.get("unrepairable_days", ())),
        scenarios=tuple(details.get("scenarios", ())),
        max_penalty=row["max_penalty"],
        notice=Notice(**details["notice"]) if details.get("notice") else None,
        typed=row["removals"],
        plan_number=row["based_on"],
        **about_network,
        **made,
    )


def listing(
    connection: Connection,
    network: str | None,
    limit: int | None,
    offset: int,
    newest_first: bool = False,
) -> list[RunRow]:
    columns = _LISTING.selected_columns
    query = _LISTING.order_by(columns.run.desc() if newest_first else columns.run)
    if network is not None:
        meant = networks.ids_meant(connection, networks.find(connection, network))
        query = query.where(columns.run.in_(select(runs.c.id).where(runs.c.network.in_(meant))))
    found = records(connection, query, limit, offset)
    for record in found:
        record["exact"] = None if record["exact"] is None else bool(record["exact"])
    return found


def remove(connection: Connection, run: int) -> None:
    connection.execute(delete(runs).where(runs.c.id == run))
