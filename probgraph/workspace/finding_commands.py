"""The workspace's methods for a run's fatal sets and gains."""

from collections.abc import Callable
from functools import cache
from typing import TYPE_CHECKING, Any

from probgraph.errors import DatabaseError, InputError
from probgraph.feedback import checkpoint, note
from probgraph.model.arguments import whole_number
from probgraph.model.graphs import constraint_graph
from probgraph.questions.settings import seconds_of
from probgraph.report import fatal_sets, protection
from probgraph.report.item_names import names_of
from probgraph.results.fatal_sets import FatalSet, FatalSets, up_to
from probgraph.results.protection import Protection
from probgraph.results.run import Run
from probgraph.store import findings as stored
from probgraph.store import runs
from probgraph.workspace.parameters import public

if TYPE_CHECKING:
    from probgraph.questions.fatal_sets.listing import FatalSearch
    from probgraph.workspace.workspace import Workspace

_DEFAULT_ORDER = 3
_USUALLY_EXPLAINED = 10
_ALL_EXPLAINED_UP_TO = 50
_SECONDS_FOR_A_REPORT = 10


@public()
def fatal(
    self: "Workspace",
    run: int | str,
    *,
    order: int | None = None,
    top: int | None = None,
    time_limit: float | None = None,
) -> FatalSets:
    """Return a run's minimal fatal sets, most probable first.

    The answer is stored, and read again unless more is asked for.
    """
    size, seconds = order_of(order), seconds_of(time_limit)
    top, made = whole_number("top", top, 0), self.show(run)
    names = names_of(made)

    @cache
    def search() -> "FatalSearch":
        from probgraph.questions.fatal_sets.listing import FatalSearch

        graph = constraint_graph(self.network(made.network))
        return FatalSearch(graph, names.items, names.labels, seconds, made.solvability)

    found, _ = _load(self, made.run)
    is_new = found is None or not _is_enough(found, size, seconds)
    if found is None or is_new:
        found = {**search().search(size), "run": made.run}
    wanted = up_to(found, size)
    if unexplained := to_explain(wanted["sets"], top):
        search().explain(unexplained)
    if is_new or unexplained:
        keep(self, stored.save_fatal, made.run, found)
    return {**fatal_sets.worded(wanted, names, made.is_partial), "sets": wanted["sets"][:top]}


@public()
def protect(
    self: "Workspace", run: int | str, *, top: int | None = None, time_limit: float | None = None
) -> Protection:
    """Return what protecting each item gains, largest first, and a greedy plan.

    The answer is stored, and read again unless it was cut short and now has more time.
    """
    seconds, top, made = seconds_of(time_limit), whole_number("top", top, 0), self.show(run)
    names, (_, found) = names_of(made), _load(self, made.run)
    if found is None or (found["cut_short"] and seconds > found["time_limit"]):
        from probgraph.questions.protection import ranking
        from probgraph.questions.protection.gains import experiment_of

        graph = constraint_graph(self.network(made.network))
        outcomes = experiment_of(names.items, made.simulation, made.run)
        found = ranking.protection(
            graph, names.items, names.labels, outcomes, seconds, made.solvability
        )
        found["run"] = made.run
        keep(self, stored.save_protection, made.run, found)
    return protection.worded({**found, "items": found["items"][:top]}, names)


@public()
def findings(self: "Workspace", run: int | str) -> tuple[FatalSets | None, Protection | None]:
    """Return what `fatal` and `protect` have stored for a run. This computes nothing."""
    sets, gains = _load(self, run)
    if not (sets or gains):
        return None, None
    names = names_of(made := self.show(run))
    return (
        sets and fatal_sets.worded(sets, names, made.is_partial),
        gains and protection.worded(gains, names),
    )


def add_findings(workspace: "Workspace", run: Run) -> None:
    """Give a run that found a risk its fatal sets and gains, if a short search can."""
    if run.solvability and run.solvability.unsolvable_probability:
        searches: list[Callable[..., object]] = [workspace.fatal, workspace.protect]
        for search, found in zip(searches, _load(workspace, run.run), strict=True):
            try:
                if found is None:
                    search(run.run, time_limit=_SECONDS_FOR_A_REPORT)
            except InputError as error:
                note(f"The report leaves {search.__name__} out: {error.cause}")


def order_of(order: object) -> int:
    size = whole_number("order", order, 0, 1000)
    return _DEFAULT_ORDER if size is None else size


def to_explain(sets: list[FatalSet], top: int | None) -> list[FatalSet]:
    usual = len(sets) if len(sets) <= _ALL_EXPLAINED_UP_TO else _USUALLY_EXPLAINED
    return [one for one in sets[: usual if top is None else top] if one["conflict"] is None]


def _is_enough(found: FatalSets, order: int, seconds: float) -> bool:
    """A search that stopped would stop again, unless it had more time."""
    is_stuck = found["stopped"] and seconds <= found["time_limit"]
    return found["complete_up_to"] >= order or bool(is_stuck)


def _load(workspace: "Workspace", run: int | str) -> tuple[FatalSets | None, Protection | None]:
    with workspace._database.read() as connection:
        number = runs.find(connection, run)
        return stored.load_fatal(connection, number), stored.load_protection(connection, number)


def keep(workspace: "Workspace", save: Callable[..., Any], *answer: object) -> Any:
    """Store an answer, or say why it could not be. A read-only database can still be asked."""
    checkpoint()
    try:
        workspace._database.check_writable()
    except DatabaseError as error:
        note(f"The answer is not stored: {error.cause}")
        return None
    with workspace._database.write() as connection:
        return save(connection, *answer)
