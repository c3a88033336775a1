"""The workspace's methods for the planner's questions."""

from probgraph.analysis.settings import seconds_of
from probgraph.formats.options import ReadOptions, Tables, Values
from probgraph.model.losses import Losses, as_losses
from probgraph.results.records import Verdict
from probgraph.workspace import analyzing, solving
from probgraph.workspace.run_commands import RunCommands


class RiskCommands(RunCommands):
    def solve(
        self,
        network: analyzing.Target,
        losses: Losses = (),
        *,
        time_limit: float | None = None,
        format: str | None = None,
        colors: int | None = None,
        skip_non_binary: bool = False,
        encoding: str | None = None,
        values: Values = None,
        rules: Tables = (),
        groups: Tables = (),
        stored_only: bool = False,
    ) -> Verdict:
        """Return one solution, or the variables that conflict, after losses that are certain."""
        given, seconds = as_losses(losses), seconds_of(time_limit)
        reading = ReadOptions(format, colors, skip_non_binary, encoding, values, rules, groups)
        about = analyzing.subject(self._database, network, None if stored_only else reading)
        draws = solving.certain_draws(about.network, given)
        found = solving.verdict(about.network, about.graph, draws, seconds)
        return {**found, "network": about.store().name}
