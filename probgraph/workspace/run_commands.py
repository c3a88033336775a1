"""The workspace's methods for runs."""

from collections.abc import Iterable
from typing import Unpack

from probgraph.errors import UsageError
from probgraph.formats.options import ReadKeywords, ReadOptions
from probgraph.hints import Hint, Option
from probgraph.model.domain import Value
from probgraph.model.graphs import constraint_graph
from probgraph.model.losses.loss import Losses
from probgraph.questions.cascade import explain as tracing
from probgraph.questions.settings import Settings
from probgraph.report import cautions, explanation
from probgraph.results.explanation import Explanation
from probgraph.results.records import RunRow
from probgraph.results.result import Result
from probgraph.results.run import Run, withheld_in
from probgraph.store import runs as stored_runs
from probgraph.workspace import analyzing, situations, without_database
from probgraph.workspace.analyzing import TARGET
from probgraph.workspace.network_commands import NetworkCommands
from probgraph.workspace.parameters import public
from probgraph.workspace.without_database import losses_of


class RunCommands(NetworkCommands):
    """Make, list, explain and delete runs."""

    @public(network=TARGET)
    def analyze(
        self,
        network: analyzing.Target,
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
        label: str | None = None,
        samples: int | None = None,
        seed: int | None = None,
        precision: float | None = None,
        jobs: int | None = None,
        scheduler: str | None = None,
        stored_only: bool = False,
        **reading: Unpack[ReadKeywords],
    ) -> Run:
        """Analyze a stored network, or else a file or a `Network`, and store the run with it.

        `remove` and `losses` both take any form of a hypothesis, and `remove` comes later.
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
        options = ReadOptions(**reading)
        self._database.check_writable()
        about = analyzing.subject(self._database, network, None if stored_only else options)
        start, based_on = analyzing.start_of_a_risk(self._database, about, plan, settings.solve)
        given = about.losses(given)
        situation = situations.situation_for(
            about.network,
            given,
            start.plan,
            now,
            keep,
            options.encoding,
            start.before,
            with_reserves,
        )
        run = analyzing.run(
            self._database,
            about,
            situations.with_those_before(situation, given),
            settings,
            label,
            situation,
            with_moves=start.plan is not None or bool(based_on),
            based_on=based_on,
        )
        if check:
            without_database.check_estimate(about.network, about.graph, run)
        return run

    @public()
    def check_estimate(self, run: int | str) -> Result | None:
        """Compare an estimate with 512 samples, and return those. Nothing is stored."""
        found = self.show(run)
        network = self.network(found.network)
        return without_database.check_estimate(network, constraint_graph(network), found)

    @public(newest_first="Start with the latest.")
    def runs(
        self,
        network: str | None = None,
        *,
        limit: int | None = None,
        offset: int = 0,
        newest_first: bool = False,
    ) -> list[RunRow]:
        """List the runs of all networks, or of one."""
        return self._listed(stored_runs.listing, network, limit, offset, newest_first)

    @public()
    def show(self, run: int | str) -> Run:
        """Load a run, by its number or its label."""
        with self._database.read() as connection:
            found = stored_runs.load(connection, stored_runs.find(connection, run))
        cautions.about_network(found.reading, found.is_partial)
        return found

    @public(
        variable="A name, or VARIABLE=VALUE.",
        value="One of its values. Default: the one most at risk.",
    )
    def explain(self, run: int | str, variable: str, value: Value | None = None) -> Explanation:
        """Say where a value's probability, or a variable's expected loss, comes from."""
        found = self.show(run)
        if found.situation and (found.situation.now is not None or found.situation.pinned):
            raise UsageError(
                "a run with something over or pinned cannot be explained value by value."
            )
        if withheld_in(found):
            raise UsageError(
                "a run that leaves reserves out cannot be explained value by value.",
                Hint("Analyze again, adding {}.", Option("with_reserves", "*")),
            )
        graph = constraint_graph(self.network(found.network))
        return explanation.worded(tracing.explain(graph, found, variable, value), found)

    @public()
    def delete_run(self, run: int | str) -> None:
        """Delete a run. Its number is never used again."""
        with self._database.write() as connection:
            stored_runs.remove(connection, stored_runs.find(connection, run))
