"""One record for each question. The command line, the jobs and the pages dispatch on it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

from probgraph.report import (
    curves,
    editions,
    fatal_sets,
    notices,
    places,
    plans,
    protection,
    repairs,
    reserves,
    situations,
    stand_ins,
    verdicts,
)
from probgraph.report.answers import Answer
from probgraph.results.curve import RiskCurve
from probgraph.results.fatal_sets import FatalSets
from probgraph.results.life import Edition, Status
from probgraph.results.notice import Contingencies
from probgraph.results.places import Places
from probgraph.results.plans import Repair, Sturdiest
from probgraph.results.protection import Protection
from probgraph.results.records import RunSummary, SweepRow
from probgraph.results.reserves import ReserveRisks
from probgraph.results.stand_ins import StandIns
from probgraph.results.verdict import Verdict
from probgraph.workspace.workspace import Workspace


class Kept(NamedTuple):
    """Where an answer is stored."""

    kind: Literal["run", "sweep", "repair"]
    numbers: list[int]


@dataclass(frozen=True)
class Question:
    ask: Callable[..., Any]
    """Takes a workspace and the options of its method, and returns the record."""
    result: type
    kept: Callable[[Any], Kept] | None = None
    show: Callable[[Workspace, Any], Answer] | None = None
    """A run and a sweep have none: each has a whole report."""


def _with_its_run(found: Any) -> Kept:
    return Kept("run", [found["run"]])


ANALYZE = Question(
    lambda workspace, **given: workspace.analyze(**given).summary(), RunSummary, _with_its_run
)
SOLVE = Question(Workspace.solve, Verdict, show=lambda _, found: verdicts.answer(found))
FATAL = Question(
    Workspace.fatal,
    FatalSets,
    _with_its_run,
    lambda workspace, found: fatal_sets.answer(found, workspace.show(found["run"])),
)
PROTECT = Question(
    Workspace.protect,
    Protection,
    _with_its_run,
    lambda workspace, found: protection.answer(found, workspace.show(found["run"])),
)
CURVE = Question(
    Workspace.curve,
    RiskCurve,
    lambda found: Kept("run", [point["run"] for point in found["points"]]),
    lambda _, found: curves.answer(found),
)
SWEEP = Question(
    lambda workspace, **given: workspace.sweep(**given).summary(),
    SweepRow,
    lambda found: Kept("sweep", [found["sweep"]]),
)

REPAIR = Question(
    Workspace.repair,
    Repair,
    lambda found: Kept("repair", [found["repair"]]),
    lambda workspace, found: repairs.repair_answer(found, workspace.nouns(found["network"])),
)
STURDIEST = Question(
    Workspace.sturdiest,
    Sturdiest,
    _with_its_run,
    lambda workspace, found: plans.sturdiest_answer(found, workspace.show(found["run"]).nouns),
)

CONTINGENCIES = Question(
    Workspace.contingencies,
    Contingencies,
    _with_its_run,
    lambda _, found: notices.contingencies_answer(found),
)

RESERVES = Question(
    Workspace.reserves,
    ReserveRisks,
    _with_its_run,
    lambda _, found: reserves.reserves_answer(found),
)

STORED_REPAIR = replace(REPAIR, ask=Workspace.show_repair, kept=None)

PLACES = Question(
    Workspace.places,
    Places,
    show=lambda workspace, found: places.places_answer(found, workspace.nouns(found["network"])),
)
STAND_INS = Question(
    Workspace.stand_ins, StandIns, show=lambda _, found: stand_ins.stand_ins_answer(found)
)
STATUS = Question(
    Workspace.status,
    Status,
    show=lambda workspace, found: situations.status_answer(
        found, workspace.nouns(found["network"])
    ),
)
USE, LIFT, UNDO = (
    replace(STATUS, ask=ask) for ask in (Workspace.use, Workspace.lift, Workspace.undo)
)
HISTORY = Question(Workspace.history, list, show=lambda _, found: situations.history_answer(found))
PUBLISH = Question(
    Workspace.publish,
    Edition,
    show=lambda workspace, found: editions.edition_answer(found, workspace.nouns(found["network"])),
)
