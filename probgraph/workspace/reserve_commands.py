"""The workspace's method for what reserves are worth."""

from probgraph.questions.methods import SIMULATION
from probgraph.questions.settings import DEFAULT_SAMPLES, Settings
from probgraph.results.reserves import ReserveRisks
from probgraph.store import findings, runs
from probgraph.workspace.parameters import public
from probgraph.workspace.reserving import Reserving, for_a_target, target_of
from probgraph.workspace.run_commands import RunCommands
from probgraph.workspace.situations import situation_of_run


class ReserveCommands(RunCommands):
    """Weigh the reserves against their costs."""

    @public()
    def reserves(
        self,
        run: int | str,
        *,
        target: float | str | None = None,
        time_limit: float | None = None,
        jobs: int | None = None,
        scheduler: str | None = None,
    ) -> ReserveRisks:
        """Return a run's risk with each reserve, and the bundles that no cheaper one matches.

        The answer is stored, and read again unless it was cut short and now has more time.
        """
        most_risk, made = target_of(target), self.show(run)
        with self._database.read() as connection:
            found = findings.load_bundles(connection, made.run)
            samples = runs.parameters_of(connection, made.run).get("samples", DEFAULT_SAMPLES)
        settings = Settings(
            SIMULATION,
            samples,
            made.simulation.seed if made.simulation else made.run,
            jobs=jobs,
            scheduler=scheduler,
            solve=True,
            time_limit=time_limit,
            max_penalty=made.max_penalty,
            notice=made.notice.days if made.notice else None,
        )
        if found is None or (found["cut_short"] and settings.seconds > found["time_limit"]):
            network = self.network(made.network)
            question = Reserving(network, situation_of_run(network, made))
            found = {**question.risks(made.losses, settings), "run": made.run}
            self._save(findings.save_bundles, made.run, found)
        return for_a_target(found, most_risk, made)
