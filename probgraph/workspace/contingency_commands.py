"""The workspace's method for a run's contingencies."""

from probgraph.model.arguments import PathLike, whole_number
from probgraph.model.situation.outlook import Outlook
from probgraph.questions.methods import SIMULATION
from probgraph.questions.settings import Settings
from probgraph.report.item_names import names_of
from probgraph.results.kept_plans import Circumstances
from probgraph.results.notice import Contingencies
from probgraph.results.plans import Repair
from probgraph.results.run import Run
from probgraph.store import contingencies as stored
from probgraph.workspace import preparing, publishing, situations
from probgraph.workspace.in_use import in_use
from probgraph.workspace.parameters import public
from probgraph.workspace.plan_commands import PlanCommands


class ContingencyCommands(PlanCommands):
    """Make a repair ready for each loss."""

    @public(output="Write the list here, as .csv, or as .xlsx with the changes of each repair.")
    def contingencies(
        self,
        run: int | str,
        *,
        top: int | None = None,
        time_limit: float | None = None,
        jobs: int | None = None,
        scheduler: str | None = None,
        output: PathLike | None = None,
    ) -> Contingencies:
        """Repair a run's plan for each item alone, store each repair, and rank the items.

        The answer is stored, and read again unless it was cut short and now has more time.
        """
        top, path, made = (
            whole_number("top", top, 0),
            publishing.output_path(output),
            self.show(run),
        )
        preparing.check_output(path)
        settings = Settings(
            SIMULATION,
            jobs=jobs,
            scheduler=scheduler,
            solve=True,
            time_limit=time_limit,
            max_penalty=made.max_penalty,
            notice=made.notice.days if made.notice else None,
        )
        with self._database.read() as connection:
            found = stored.load(connection, made.run)
        is_unfinished = found and (found["open_count"] or found["unproved_count"])
        repairs: list[Repair | None] = []
        if found is None or (is_unfinished and settings.seconds > found["time_limit"]):
            found, repairs = self._prepare(made, settings)
        if path:
            numbers = [] if repairs else [row["repair"] for row in found["items"]]
            repairs += [None if number is None else self.show_repair(number) for number in numbers]
            preparing.write(path, found, repairs, self.network(made.network))
        return preparing.worded(found, top)

    def _prepare(self, made: Run, settings: Settings) -> tuple[Contingencies, list[Repair | None]]:
        with self._database.read() as connection:
            network = in_use(connection, made.network).network
        situation = situations.situation_of_run(network, made)
        if not situation.plan.values:
            situations.plan_for(network, None)  # It says why there is none.
        names = names_of(made)
        found, repairs = preparing.prepared(network, Outlook(network, situation), names, settings)
        found["run"] = made.run
        for repair in filter(None, repairs):
            repair["network"] = made.network
        circumstances = {
            row["item"]: Circumstances(
                [*situation.losses, *names.as_certain(row["item"])],
                row["morning"],
                sorted(situation.pinned),
                held=sorted(situation.held),
            )
            for row in found["items"]
        }
        self._save(stored.save, made.run, found, repairs, circumstances)
        return found, repairs
