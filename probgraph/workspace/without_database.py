"""Reading, analyzing and writing networks with no database."""

import time
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Unpack

import networkx as nx

from probgraph.errors import ProbgraphError
from probgraph.feedback import note
from probgraph.formats.cpmpy_model import from_cpmpy, is_cpmpy
from probgraph.formats.examples.writing import write_example
from probgraph.formats.input.sources import Readable
from probgraph.formats.options import ReadKeywords, ReadOptions
from probgraph.formats.reading import read_source, source_of
from probgraph.formats.writing import write_network
from probgraph.model.arguments import PathLike, as_path, instance_of, whole_number
from probgraph.model.construct import from_networkx
from probgraph.model.domain import Value
from probgraph.model.graphs import Graph, constraint_graph, extras_of
from probgraph.model.losses.draws import Draws
from probgraph.model.losses.items import Items
from probgraph.model.losses.loss import Loss, Losses, as_losses
from probgraph.model.losses.resolving import check_certain, resolve
from probgraph.model.network import Network
from probgraph.model.schedule.roster import DUTY
from probgraph.model.schedule.small_parts import without_small_parts
from probgraph.model.situation.absence import excusing
from probgraph.model.situation.by_hand import Moves, Swaps
from probgraph.model.situation.graph_ahead import graph_ahead
from probgraph.model.situation.outlook import Outlook
from probgraph.model.situation.situation import Situation
from probgraph.model.situation.withholding import check_reserves
from probgraph.questions.cascade.check import check
from probgraph.questions.compute import compute
from probgraph.questions.methods import METHODS, SIMULATION
from probgraph.questions.settings import Settings, jobs_of, seconds_of
from probgraph.report import cautions, verdicts
from probgraph.report.item_names import ItemNames
from probgraph.results.fatal_sets import FatalSets
from probgraph.results.notice import Contingencies
from probgraph.results.plans import Repair, Sturdiest
from probgraph.results.protection import Protection
from probgraph.results.reserves import ReserveRisks
from probgraph.results.result import Result
from probgraph.results.roster_figures import staff_figures
from probgraph.results.stand_ins import StandIns
from probgraph.results.verdict import Solved, Verdict
from probgraph.workspace import finding, planning, preparing, situations
from probgraph.workspace.parameters import public
from probgraph.workspace.repairing import Options, repaired
from probgraph.workspace.reserving import Reserving, for_a_target, target_of
from probgraph.workspace.standing_in import StandingIn

_GIVEN = "A Network, a networkx graph or a CPMpy model."


def as_network(given: object) -> Network:
    if isinstance(given, nx.Graph):
        return from_networkx(given)
    if is_cpmpy(given):
        return from_cpmpy(given)
    return instance_of("the network", given, Network, "a Network, a graph or a CPMpy model")


def losses_of(given: object) -> list[Loss]:
    if hasattr(given, "columns"):
        from probgraph.formats.hypothesis_file import read_hypothesis

        given = read_hypothesis(given)
    return as_losses(given)


@public()
def read(
    path: Readable | None = None,
    **reading: Unpack[ReadKeywords],
) -> Network:
    """Read a network from a file in any supported format, recognised by its content.

    A planner's model may come in several tables: the domains at `path` or else the `values` that
    all variables share, with `rules` and `groups`. Each table may be a data frame.
    """
    options = ReadOptions(**reading)
    return read_source(source_of(path, options), options)


@public(network=_GIVEN, path="Where to write.", result="For GraphML: figures for its nodes.")
def write(
    network: Network, path: PathLike, *, result: Result | None = None, microstructure: bool = False
) -> None:
    """Write a network in the format that the path's extension names."""
    write_network(as_network(network), Path(as_path("path", path)), result, microstructure)


@public(
    name="exams, conference or roster.", output="Where to write. Default: a new file of that name."
)
def example(name: str, output: PathLike | None = None) -> Path:
    """Write a small workbook to copy, and return its path."""
    return write_example(name, None if output is None else Path(as_path("output", output)))


@public(network=_GIVEN)
def analyze(
    network: Network | Graph,
    remove: Losses = (),
    *,
    losses: Losses = (),
    method: str | None = None,
    check: bool = False,
    solve: bool = False,
    plan: situations.PlanArgument = None,
    now: Value | None = None,
    keep: str | Iterable[str] = (),
    with_reserves: str | Iterable[str] = (),
    max_penalty: float | None = None,
    notice: int | None = None,
    time_limit: float | None = None,
    samples: int | None = None,
    seed: int | None = None,
    precision: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Result:
    """Compute how likely each value is to become arc-inconsistent. Nothing is stored.

    >>> from probgraph import build
    >>> twins = build({"x": range(10), "y": range(10)}, {("x", "y"): lambda x, y: x == y})
    >>> analyze(twins, {"x": 3}, method="direct").probability("y", 7)
    0.3
    """
    given = losses_of(losses) + losses_of(remove)
    counts = {"samples": samples, "seed": seed, "precision": precision, "jobs": jobs}
    settings = Settings.for_run(
        given,
        method,
        solve or plan is not None or now is not None or bool(keep),
        time_limit=time_limit,
        scheduler=scheduler,
        max_penalty=max_penalty,
        notice=notice,
        **counts,
    )
    network = as_network(network)
    outlook, draws = _drawn(network, given, plan, now, keep, with_reserves)
    graph = constraint_graph(network)
    cautions.about_losses(draws)
    cautions.about_closed_shifts(given, network)
    cautions.about_run(graph, None, [settings.method], settings.solve)
    if notice is not None:
        planning.check_notice(network, outlook.plan)
    result = planning.computed(network, graph, outlook, draws, settings, plan is not None)
    if check:
        check_estimate(network, graph, result)
    return result


def _drawn(
    network: Network,
    given: Sequence[Loss],
    plan: situations.PlanArgument = None,
    now: Value | None = None,
    keep: str | Iterable[str] = (),
    with_reserves: str | Iterable[str] = (),
) -> tuple[Outlook, Draws]:
    losses = situations.on_people(network, given)
    situation = situations.situation_for(
        network, losses, plan, now, keep, with_reserves=with_reserves
    )
    outlook = Outlook(network, situation)
    return outlook, outlook.draws(situations.with_those_before(situation, losses))


def check_estimate(network: Network, graph: Graph, result: Result) -> Result | None:
    if not METHODS[result.method].estimates or not result.hypothesis:
        return None
    if network.extras.reserves:
        note("The estimate was not checked, since this network has reserves.")
        return None
    try:
        cascade, contradicts = check(graph, resolve(network, result.losses), result)
    except ProbgraphError as error:
        note(f"The estimate was not checked: {error.cause}")
        return None
    if contradicts:
        cautions.about_estimate(result, cascade)
    return cascade


@public(network=_GIVEN)
def solve(
    network: Network | Graph,
    losses: Losses = (),
    *,
    best: bool = False,
    plan: situations.PlanArgument = None,
    now: Value | None = None,
    keep: str | Iterable[str] = (),
    with_reserves: str | Iterable[str] = (),
    time_limit: float | None = None,
    jobs: int | None = None,
) -> Verdict:
    """Return one solution, or the variables that conflict, after losses that are certain.

    >>> from probgraph import Loss, build
    >>> pair = build({"a": [1, 2], "b": [1, 2]}, {("a", "b"): lambda a, b: a < b})
    >>> solve(pair)["solution"], solve(pair, Loss("b", values=2, mode="together"))["conflict"]
    ({'a': 1, 'b': 2}, ['a', 'b'])
    """
    network, given = as_network(network), losses_of(losses)
    check_certain(given, "solve")
    situation = situations.situation_for(
        network, situations.on_people(network, given), plan, now, keep, with_reserves=with_reserves
    )
    return solved(network, situation, best, seconds_of(time_limit), jobs)


def solved(
    network: Network,
    situation: Situation,
    best: bool,
    seconds: float,
    jobs: int | None,
) -> Verdict:
    from probgraph.questions.solve import solve

    outlook = Outlook(network, situation)
    graph, lost = graph_ahead(constraint_graph(network), outlook), outlook.draws(situation.losses)
    found = solve(graph, lost, seconds, jobs_of(jobs), best, outlook.plan)
    if isinstance(found, Solved):
        extras = extras_of(graph)
        open_rooms = extras.with_rooms(extras.rooms and extras.rooms.closing(outlook.closed))
        ahead = found.solution.keys() - outlook.past.variables
        seating = without_small_parts(open_rooms, found.solution, found.seating, sorted(ahead))
        found = found._replace(seating=outlook.with_real_rooms(seating) or {})
    cautions.about_the_missed(outlook)
    has_a_loss, excused = (
        bool(lost.draws) or not outlook.is_whole,
        excusing(network, outlook.absent_values),
    )
    verdict = verdicts.worded(found, excused, has_a_loss, seconds, best)
    if verdict["solution"] and outlook.absent:
        verdict["absent"] = outlook.absent
        verdict["solution"] = outlook.as_declared(verdict["solution"])
    ward = network.schedule.ward if network.nouns.variable == DUTY else None
    if verdict["solution"] and ward and ward.contracts:
        verdict["staff"] = staff_figures(network, verdict["solution"], outlook.absent)
    return verdict


@public(network=_GIVEN)
def fatal(
    network: Network | Graph,
    losses: Losses,
    *,
    order: int | None = None,
    top: int | None = None,
    with_reserves: str | Iterable[str] = (),
    max_penalty: float | None = None,
    time_limit: float | None = None,
) -> FatalSets:
    """Return the minimal fatal sets of a hypothesis, most probable first. Nothing is stored."""
    given = as_network(network)
    outlook, draws = _drawn(given, losses_of(losses), with_reserves=with_reserves)
    names = ItemNames(Items(draws), given)
    most = Settings(SIMULATION, max_penalty=max_penalty).max_penalty
    graph = situations.graph_to_ask(constraint_graph(given), outlook, draws.losses, most)
    question = finding.FatalQuestion(names, lambda: graph, order, top, time_limit)
    found, _ = question.answer()
    return question.worded(found, bool(given.left_out))


@public(network=_GIVEN)
def protect(
    network: Network | Graph,
    losses: Losses,
    *,
    top: int | None = None,
    with_reserves: str | Iterable[str] = (),
    max_penalty: float | None = None,
    time_limit: float | None = None,
    samples: int | None = None,
    seed: int | None = None,
) -> Protection:
    """Return what protecting each item gains, largest first. Nothing is stored."""
    network, top = as_network(network), whole_number("top", top, 0)
    outlook, draws = _drawn(network, losses_of(losses), with_reserves=with_reserves)
    names, seconds = ItemNames(Items(draws), network), seconds_of(time_limit)
    settings = Settings(
        SIMULATION, samples, seed, solve=True, time_limit=seconds / 2, max_penalty=max_penalty
    ).seeded()
    graph = situations.graph_to_ask(
        constraint_graph(network), outlook, draws.losses, settings.max_penalty
    )
    made = compute(graph, names.items.drawn, settings)
    return finding.worded_gains(finding.gains(graph, names, made, seconds / 2), names, top)


@public(network=_GIVEN)
def repair(
    network: Network | Graph,
    losses: Losses = (),
    *,
    plan: situations.PlanArgument = None,
    now: Value | None = None,
    keep: str | Iterable[str] = (),
    with_reserves: str | Iterable[str] = (),
    weight: str | None = None,
    only_later: bool = False,
    max_changes: int | None = None,
    partial: bool = False,
    make_up: bool = False,
    move: Moves = (),
    swap: Swaps = (),
    time_limit: float | None = None,
    jobs: int | None = None,
) -> Repair:
    """Return the solution with the fewest moves, after losses that are certain.

    >>> from probgraph import Loss, build
    >>> pair = build({"a": [1, 2], "b": [2, 3]}, {("a", "b"): lambda a, b: a != b})
    >>> repair(pair, Loss("a", values=1, mode="together"), plan={"a": 1, "b": 2})["solution"]
    {'a': 2, 'b': 3}
    """
    deadline = time.monotonic() + seconds_of(time_limit)
    network = as_network(network)
    given = situations.on_people(network, losses_of(losses))
    situation = situations.situation_to_repair(
        network, given, plan, now, keep, make_up, move, swap, with_reserves=with_reserves
    )
    options = Options(weight, only_later, max_changes, partial)
    return repaired(network, situation, options, deadline, jobs_of(jobs))[0]


@public(network=_GIVEN, losses="The absences, and whatever else is lost for certain.")
def stand_ins(
    network: Network,
    losses: Losses = (),
    *,
    plan: situations.PlanArgument = None,
    now: Value | None = None,
    keep: str | Iterable[str] = (),
    with_reserves: str | Iterable[str] = (),
    time_limit: float | None = None,
    jobs: int | None = None,
) -> StandIns:
    """Rank who could take the first shift that an absence takes. Nothing is stored."""
    deadline, network = time.monotonic() + seconds_of(time_limit), as_network(network)
    situation = situations.situation_to_repair(
        network, losses_of(losses), plan, now, keep, with_reserves=with_reserves
    )
    question = StandingIn(network, situation)
    found, _ = question.ranked(network.reading.contacts, deadline, jobs_of(jobs))
    return found


@public(network=_GIVEN)
def sturdiest(
    network: Network | Graph,
    losses: Losses,
    *,
    plan: situations.PlanArgument = None,
    now: Value | None = None,
    keep: str | Iterable[str] = (),
    with_reserves: str | Iterable[str] = (),
    notice: int | None = None,
    time_limit: float | None = None,
    samples: int | None = None,
    seed: int | None = None,
) -> Sturdiest:
    """Return the plan that will need the fewest moves, beside any given one. Nothing is stored."""
    network, given, seconds = as_network(network), losses_of(losses), seconds_of(time_limit)
    outlook, draws = _drawn(network, given, plan, now, keep, with_reserves)
    settings = Settings(SIMULATION, samples, seed)
    if notice is not None:
        planning.check_notice(network, outlook.plan)
        seconds /= 2
        settings = replace(settings, solve=True, notice=notice, time_limit=seconds)
    cautions.about_losses(draws)
    made = planning.computed(network, constraint_graph(network), outlook, draws, settings, False)
    return planning.sturdiest_of(network, made, seconds)


@public(network=_GIVEN)
def contingencies(
    network: Network | Graph,
    losses: Losses,
    *,
    plan: situations.PlanArgument = None,
    now: Value | None = None,
    keep: str | Iterable[str] = (),
    with_reserves: str | Iterable[str] = (),
    notice: int | None = None,
    top: int | None = None,
    time_limit: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Contingencies:
    """Repair a plan for each item alone, and rank the items by that. Nothing is stored."""
    network, top = as_network(network), whole_number("top", top, 0)
    settings = Settings(
        SIMULATION, None, None, None, jobs, scheduler, True, time_limit, notice=notice
    )
    given, about = losses_of(losses), situations.OWN if plan is None else plan
    outlook, draws = _drawn(network, given, about, now, keep, with_reserves)
    names = ItemNames(Items(draws), network)
    found, _ = preparing.prepared(network, outlook, names, settings)
    return preparing.worded(found, top)


@public(network=_GIVEN)
def reserves(
    network: Network,
    losses: Losses,
    *,
    target: float | str | None = None,
    plan: situations.PlanArgument = None,
    now: Value | None = None,
    keep: str | Iterable[str] = (),
    with_reserves: str | Iterable[str] = (),
    notice: int | None = None,
    time_limit: float | None = None,
    samples: int | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> ReserveRisks:
    """Return the risk with each reserve, and the best bundle for each cost. Nothing is stored."""
    network, most_risk = as_network(network), target_of(target)
    settings = Settings(
        SIMULATION, samples, seed, None, jobs, scheduler, True, time_limit, notice=notice
    )
    outlook, draws = _drawn(network, losses_of(losses), plan, now, keep, with_reserves)
    if notice is not None:
        planning.check_notice(network, outlook.plan)
        check_reserves(network, outlook.situation)
    found = Reserving(network, outlook.situation).risks(draws.losses, settings.seeded())
    return for_a_target(found, most_risk, network)
