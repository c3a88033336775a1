"""The workspace's methods for plans."""

import time
from collections.abc import Iterable
from pathlib import Path
from typing import Unpack

from probgraph.feedback import note
from probgraph.formats.options import ReadKeywords, ReadOptions
from probgraph.hints import Hint, Option
from probgraph.model.arguments import PathLike, as_name, one_or_many, whole_number
from probgraph.model.domain import Value
from probgraph.model.losses.loss import Losses
from probgraph.model.network import Network
from probgraph.model.situation.by_hand import Moves, Swaps
from probgraph.model.situation.situation import Situation
from probgraph.questions.settings import jobs_of, seconds_of
from probgraph.results.kept_plans import FROM_THE_FILES, Circumstances
from probgraph.results.plans import Repair, Sturdiest
from probgraph.store import kept_plans
from probgraph.store import networks as stored_networks
from probgraph.store import plans as stored
from probgraph.workspace import analyzing, planning, publishing, situations
from probgraph.workspace.analyzing import TARGET
from probgraph.workspace.parameters import public
from probgraph.workspace.repairing import Options, repaired
from probgraph.workspace.run_commands import RunCommands
from probgraph.workspace.without_database import losses_of


class PlanCommands(RunCommands):
    """Repair a plan, or look for a sturdier one."""

    @public(network=TARGET)
    def repair(
        self,
        network: analyzing.Target,
        losses: Losses = (),
        *,
        plan: situations.PlanArgument = None,
        now: Value | None = None,
        keep: str | Iterable[str] = (),
        weight: str | None = None,
        only_later: bool = False,
        max_changes: int | None = None,
        partial: bool = False,
        make_up: bool = False,
        move: Moves = (),
        swap: Swaps = (),
        time_limit: float | None = None,
        jobs: int | None = None,
        output: PathLike | None = None,
        stored_only: bool = False,
        **reading: Unpack[ReadKeywords],
    ) -> Repair:
        """Return and store the solution with the fewest moves, after losses that are certain."""
        deadline, jobs = time.monotonic() + seconds_of(time_limit), jobs_of(jobs)
        given, options = losses_of(losses), ReadOptions(**reading)
        path = publishing.output_path(output)
        about = analyzing.subject(self._database, network, None if stored_only else options)
        publishing.output_path(output, about.network)
        pinned = list(map(as_name, one_or_many(keep)))
        situation = situations.situation_to_repair(
            about.network, given, plan, now, pinned, make_up, move, swap, options.encoding
        )
        wishes = Options(weight, only_later, max_changes, partial)
        found = repaired(about.with_people(), situation, wishes, deadline, jobs)
        found["network"], typed = about.store().name, " ".join(loss.typed for loss in given)
        asked = Circumstances(
            given, found["now"], pinned, weight, only_later, make_up, situation.moved
        )
        found["repair"] = self._save(stored.save_repair, about.store().id, found, typed, asked)
        if plan is None:
            self._mention_the_plan_in_use(about.store().id)
        self._publish(path, found, about.store().name, about.network)
        return found

    @public()
    def sturdiest(
        self,
        run: int | str,
        *,
        time_limit: float | None = None,
        output: PathLike | None = None,
    ) -> Sturdiest:
        """Return and store the plan that will need the fewest moves under a run's hypothesis."""
        seconds, path, made = seconds_of(time_limit), publishing.output_path(output), self.show(run)
        network = self.network(made.network)
        publishing.output_path(output, network)
        found = planning.sturdiest_of(network, made, seconds)
        found["run"] = made.run
        situation = made.situation or Situation()
        asked = Circumstances(situation.losses, situation.now, sorted(situation.pinned))
        self._save(stored.save_sturdiest, made.run, found, asked)
        self._publish(path, found, made.network, network)
        return found

    @public(repair="A repair's number.")
    def show_repair(self, repair: int, *, output: PathLike | None = None) -> Repair:
        """Load a stored repair."""
        path = publishing.output_path(output)
        with self._database.read() as connection:
            found = stored.load_repair(connection, whole_number("repair", repair, 0) or 0)
        self._publish(path, found, found["network"] or "")
        return found

    def _with_people(self, name: str, known: Network | None = None) -> Network:
        """The people are many, so a network is loaded without them unless an answer names them."""
        with self._database.read() as connection:
            owner = stored_networks.find(connection, name)
            network = known or stored_networks.load(connection, owner)
            return stored_networks.with_people(connection, owner, network)

    def _mention_the_plan_in_use(self, network: int) -> None:
        with self._database.read() as connection:
            in_use = kept_plans.number_in_use(connection, network)
        if in_use != FROM_THE_FILES:
            note(
                f"This is about the plan from the files, and the pages use plan {in_use}.",
                Hint("To go on from that one, download it, and give it with {}.", Option("plan")),
            )

    def _publish(
        self, path: Path | None, found: Repair | Sturdiest, name: str, known: Network | None = None
    ) -> None:
        if path is not None:
            publishing.write(path, found, self._with_people(name, known))
