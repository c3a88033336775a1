"""The workspace's methods for a run's fatal sets and gains."""

from probgraph.errors import InputError
from probgraph.hints import Command, Hint
from probgraph.model.arguments import whole_number
from probgraph.questions.settings import seconds_of
from probgraph.report import fatal_sets, protection
from probgraph.report.item_names import names_of
from probgraph.results.diff import Diff
from probgraph.results.fatal_sets import FatalSets
from probgraph.results.protection import Protection
from probgraph.results.run import Run
from probgraph.store import findings as stored
from probgraph.store import runs
from probgraph.workspace import finding
from probgraph.workspace.parameters import public
from probgraph.workspace.run_commands import RunCommands
from probgraph.workspace.situations import graph_of_run


class FindingCommands(RunCommands):
    """Find and store what is fatal and what to protect, and compare runs by it."""

    @public()
    def fatal(
        self,
        run: int | str,
        *,
        order: int | None = None,
        top: int | None = None,
        time_limit: float | None = None,
    ) -> FatalSets:
        """Return a run's minimal fatal sets, most probable first.

        The answer is stored, and read again unless more is asked for.
        """
        made = self._foreseen(run, "fatal sets")
        question = finding.FatalQuestion(
            names_of(made),
            lambda: graph_of_run(self.network(made.network), made),
            order,
            top,
            time_limit,
            made.solvability,
        )
        known, _ = self._load_findings(made.run)
        found, has_grown = question.answer(known)
        if has_grown:
            found["run"] = made.run
            self._save(stored.save_fatal, made.run, found)
        return question.worded(found, made.is_partial)

    @public()
    def protect(
        self, run: int | str, *, top: int | None = None, time_limit: float | None = None
    ) -> Protection:
        """Return what protecting each item gains, largest first, and a greedy plan.

        The answer is stored, and read again unless it was cut short and now has more time.
        """
        seconds = seconds_of(time_limit)
        top = whole_number("top", top, 0)
        made = self._foreseen(run, "gains")
        names = names_of(made)
        _, found = self._load_findings(made.run)
        if found is None or (found["cut_short"] and seconds > found["time_limit"]):
            graph = graph_of_run(self.network(made.network), made)
            found = finding.gains(graph, names, made, seconds, made.run)
            found["run"] = made.run
            self._save(stored.save_protection, made.run, found)
        return finding.worded_gains(found, names, top)

    @public()
    def findings(self, run: int | str) -> tuple[FatalSets | None, Protection | None]:
        """Return what `fatal` and `protect` have stored for a run. This computes nothing."""
        sets, gains = self._load_findings(run)
        if not (sets or gains):
            return None, None
        made = self.show(run)
        names = names_of(made)
        return (
            sets and fatal_sets.worded(sets, names, made.is_partial),
            gains and protection.worded(gains, names),
        )

    @public(first="A run's number or label.", second="Another.", others="Any more.")
    def diff(self, first: int | str, second: int | str, *others: int | str) -> Diff:
        """Put two or more runs side by side."""
        found = [self.show(run) for run in (first, second, *others)]
        return Diff(found, fatal=[self.findings(run.run)[0] for run in found])

    def _foreseen(self, run: int | str, wanted: str) -> Run:
        made = self.show(run)
        if made.notice:
            raise InputError(
                f"a run at short notice has no {wanted}, since one more loss can help by bringing "
                "earlier news.",
                Hint("For what would hurt most, use {}.", Command("contingencies", (made.run,))),
            )
        return made

    def _load_findings(self, run: int | str) -> tuple[FatalSets | None, Protection | None]:
        with self._database.read() as connection:
            number = runs.find(connection, run)
            return stored.load_fatal(connection, number), stored.load_protection(connection, number)
