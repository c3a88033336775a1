"""The workspace's methods for runs."""

from probgraph.formats.options import ReadOptions, Tables, Values
from probgraph.model.domain import Value
from probgraph.model.graphs import constraint_graph
from probgraph.model.losses.loss import Losses, as_losses
from probgraph.questions.settings import Settings, method_for
from probgraph.report import cautions, explanation
from probgraph.results.diff import Diff
from probgraph.results.records import Explanation, FatalSets, Protection, RunRow
from probgraph.results.result import Result
from probgraph.results.run import Run
from probgraph.store import findings, runs
from probgraph.workspace import analyzing
from probgraph.workspace.network_commands import NetworkCommands


class RunCommands(NetworkCommands):
    def analyze(
        self,
        network: analyzing.Target,
        remove: Losses = (),
        *,
        losses: Losses = (),
        method: str | None = None,
        check: bool = False,
        solve: bool = False,
        time_limit: float | None = None,
        label: str | None = None,
        samples: int | None = None,
        seed: int | None = None,
        precision: float | None = None,
        jobs: int | None = None,
        scheduler: str | None = None,
        format: str | None = None,
        colors: int | None = None,
        skip_non_binary: bool = False,
        encoding: str | None = None,
        values: Values = None,
        rules: Tables = (),
        groups: Tables = (),
        stored_only: bool = False,
    ) -> Run:
        """Analyze a stored network, or else a file or a `Network`, and store the run with it.

        `remove` and `losses` both take any form of a hypothesis, and `remove` comes later. With
        `check`, a note says if an estimate is far off. With `stored_only`, a name is never taken
        for a path.
        """
        given = as_losses(losses) + as_losses(remove)
        settings = Settings(
            method_for(method, given, solve),
            samples,
            seed,
            precision,
            jobs,
            scheduler,
            solve,
            time_limit,
        )
        settings.check_for_one_run()
        reading = ReadOptions(format, colors, skip_non_binary, encoding, values, rules, groups)
        self._database.check_writable()
        about = analyzing.subject(self._database, network, None if stored_only else reading)
        run = analyzing.run(self._database, about, given, settings, label)
        if check:
            cautions.check_estimate(about.graph, run)
        return run

    def check_estimate(self, run: int | str) -> Result | None:
        """Hold an estimate against a few hundred samples, and return those. Nothing is stored."""
        found = self.show(run)
        return cautions.check_estimate(constraint_graph(self.network(found.network)), found)

    def runs(
        self,
        network: str | None = None,
        *,
        limit: int | None = None,
        offset: int = 0,
        newest_first: bool = False,
    ) -> list[RunRow]:
        """List the runs of all networks, or of one."""
        return self._listed(runs.listing, network, limit, offset, newest_first)

    def show(self, run: int | str) -> Run:
        """Load a run, by its number or its label."""
        with self._database.read() as connection:
            return runs.load(connection, runs.find(connection, run))

    def diff(self, first: int | str, second: int | str, *others: int | str) -> Diff:
        """Put two or more runs side by side."""
        found = [self.show(run) for run in (first, second, *others)]
        return Diff(found, fatal=[self.findings(run.run)[0] for run in found])

    def findings(self, run: int | str) -> tuple[FatalSets | None, Protection | None]:
        """Return what `fatal` and `protect` have stored for a run. This computes nothing."""
        with self._database.read() as connection:
            number = runs.find(connection, run)
            return findings.load_fatal(connection, number), findings.load_protection(
                connection, number
            )

    def explain(self, run: int | str, variable: str, value: Value | None = None) -> Explanation:
        """Say where a value's probability, or a variable's expected loss, comes from."""
        found = self.show(run)
        return explanation.explain(self.network(found.network), found, variable, value)

    def delete_run(self, run: int | str) -> None:
        """Delete a run. Its number is never used again."""
        with self._database.write() as connection:
            runs.remove(connection, runs.find(connection, run))
