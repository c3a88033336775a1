"""The workspace's methods for sweeps."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from probgraph.feedback import note
from probgraph.model.arguments import one_or_many
from probgraph.model.graphs import Graph
from probgraph.questions.settings import Settings, method_for
from probgraph.report import cautions
from probgraph.results.records import SweepRow
from probgraph.results.sweep import Sweep
from probgraph.store import sweeps as stored_sweeps
from probgraph.workspace import analyzing, sweeping
from probgraph.workspace.base import WorkspaceBase
from probgraph.workspace.parameters import public


class SweepCommands(WorkspaceBase):
    """Make, list and delete sweeps."""

    @public(remove="The amounts to try. Default: from 1 to all but one.")
    def sweep(
        self,
        network: str,
        *,
        only: str | Iterable[str] = (),
        remove: int | str | Iterable[int | str] = (),
        method: str | None = None,
        solve: bool = False,
        samples: int | None = None,
        seed: int | None = None,
        jobs: int | None = None,
        scheduler: str | None = None,
    ) -> Sweep:
        """Try each variable alone, at every amount or at those in `remove`, and store the points.

        If the same sweep was interrupted, this resumes it.
        """
        settings = Settings(
            method_for(method, (), solve), samples, seed, None, jobs, scheduler, solve
        )
        about = analyzing.subject(self._database, network, None)
        trials = sweeping.plan(about.network, one_or_many(only), one_or_many(remove))
        stored = about.store()
        cautions.about_binary_part(about.graph, settings.method, solve)
        cautions.about_consistency(about.graph, stored.name, settings.method)
        if about.network.extras.reserves:
            note("A sweep counts every reserve as held. With fewer, smaller losses may be fatal.")
        number = sweeping.run(self._database, stored, about.graph, trials, settings)
        return self._load_sweep(number, about.graph)

    @public()
    def sweeps(
        self, network: str | None = None, *, limit: int | None = None, offset: int = 0
    ) -> list[SweepRow]:
        """List the sweeps of all networks, or of one."""
        return self._listed(stored_sweeps.listing, network, limit, offset)

    @public()
    def show_sweep(self, sweep: int | str) -> Sweep:
        """Load a sweep, by its number."""
        return self._load_sweep(sweep, None)

    def _load_sweep(self, sweep: int | str, graph: Graph | None) -> Sweep:
        with self._database.read() as connection:
            found = stored_sweeps.load(connection, stored_sweeps.find(connection, sweep))
        if graph is None:
            graph = analyzing.subject(self._database, found.network, None).graph
        return replace(found, find_least=partial(sweeping.find_least, graph))

    @public()
    def delete_sweep(self, sweep: int | str) -> None:
        """Delete a sweep. Its number is never used again."""
        with self._database.write() as connection:
            stored_sweeps.remove(connection, stored_sweeps.find(connection, sweep))
