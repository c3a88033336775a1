"""The workspace's methods for plans."""

import time
from collections.abc import Iterable
from pathlib import Path
from typing import Unpack

from probgraph.formats.options import ReadKeywords, ReadOptions
from probgraph.model.arguments import PathLike, as_name, whole_number
from probgraph.model.domain import Value
from probgraph.model.losses.loss import Losses
from probgraph.model.situation.by_hand import Moves, Swaps
from probgraph.questions.settings import jobs_of, seconds_of
from probgraph.results.kept_plans import Circumstances
from probgraph.results.places import Places
from probgraph.results.plans import Repair, Sturdiest
from probgraph.results.stand_ins import StandIns
from probgraph.store import contacts, kept_plans, wards
from probgraph.store import plans as stored
from probgraph.workspace import analyzing, planning, publishing, situations, stepping
from probgraph.workspace.analyzing import TARGET
from probgraph.workspace.in_use import in_use
from probgraph.workspace.parameters import public
from probgraph.workspace.placing import Placing
from probgraph.workspace.repairing import Options, repaired
from probgraph.workspace.run_commands import RunCommands
from probgraph.workspace.standing_in import StandingIn
from probgraph.workspace.without_database import losses_of

SECONDS_FOR_PLACES = 10.0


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
        with_reserves: str | Iterable[str] = (),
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
        use: bool = False,
        stored_only: bool = False,
        **reading: Unpack[ReadKeywords],
    ) -> Repair:
        """Return and store the solution with the fewest moves, after losses that are certain."""
        deadline, jobs = time.monotonic() + seconds_of(time_limit), jobs_of(jobs)
        given, options = losses_of(losses), ReadOptions(**reading)
        path = publishing.output_path(output)
        about = analyzing.subject(self._database, network, None if stored_only else options)
        publishing.output_path(output, about.network)
        start = about.start(self._database, plan)
        situation = situations.situation_to_repair(
            about.network,
            about.losses(given),
            start.plan,
            now,
            keep,
            make_up,
            move,
            swap,
            options.encoding,
            start.before,
            with_reserves,
        )
        # What was dropped or short still is, so a whole repair would be refuted by that alone.
        wishes = Options(weight, only_later, max_changes, partial or bool(start.unplaced))
        network = about.with_people()
        found, others, shorter = repaired(network, situation, wishes, deadline, jobs)
        found["network"] = about.store().name
        asked = Circumstances.of(situation)._replace(
            now=found["now"],
            weight=weight,
            only_later=only_later,
            make_up=make_up,
            moved=situation.moved,
        )
        typed = " ".join(loss.typed for loss in situation.losses)
        found["repair"] = self._save(
            stored.save_with_others,
            about.store().id,
            found,
            others,
            shorter,
            typed,
            asked,
            start.based_on,
        )
        if use and stepping.can_be_used(found):
            found["step"] = stepping.use_a_repair(self._database, about, start, found["repair"])
        publishing.write(self._database, path, found, about.store(), network, start.based_on)
        return found

    @public(network=TARGET, event="The variable to move.", time_limit="Seconds. Default: 10.")
    def places(
        self,
        network: analyzing.Target,
        event: str,
        losses: Losses = (),
        *,
        plan: situations.PlanArgument = None,
        now: Value | None = None,
        keep: str | Iterable[str] = (),
        with_reserves: str | Iterable[str] = (),
        time_limit: float | None = None,
        jobs: int | None = None,
        stored_only: bool = False,
        **reading: Unpack[ReadKeywords],
    ) -> Places:
        """Return for each slot the fewest moves that put an event there. No repair is stored."""
        seconds = SECONDS_FOR_PLACES if time_limit is None else seconds_of(time_limit)
        deadline, jobs = time.monotonic() + seconds, jobs_of(jobs)
        given, options = losses_of(losses), ReadOptions(**reading)
        about = analyzing.subject(self._database, network, None if stored_only else options)
        start = about.start(self._database, plan)
        situation = situations.situation_to_repair(
            about.network,
            about.losses(given),
            start.plan,
            now,
            keep,
            encoding=options.encoding,
            before=start.before,
            with_reserves=with_reserves,
        )
        found = Placing(about.network, situation, as_name(event)).searched(deadline, jobs)
        return {**found, "network": about.store().name}

    @public(network=TARGET, losses="The absences, and whatever else is lost for certain.")
    def stand_ins(
        self,
        network: analyzing.Target,
        losses: Losses = (),
        *,
        plan: situations.PlanArgument = None,
        now: Value | None = None,
        keep: str | Iterable[str] = (),
        with_reserves: str | Iterable[str] = (),
        time_limit: float | None = None,
        jobs: int | None = None,
        stored_only: bool = False,
        **reading: Unpack[ReadKeywords],
    ) -> StandIns:
        """Rank who could take the first shift that an absence takes, and store each repair."""
        deadline, jobs = time.monotonic() + seconds_of(time_limit), jobs_of(jobs)
        given, options = losses_of(losses), ReadOptions(**reading)
        about = analyzing.subject(self._database, network, None if stored_only else options)
        start = about.start(self._database, plan)
        situation = situations.situation_to_repair(
            about.network,
            given,
            start.plan,
            now,
            keep,
            encoding=options.encoding,
            before=start.before,
            with_reserves=with_reserves,
        )
        question, owner = StandingIn(about.network, situation), about.store()
        with self._database.read() as connection:
            known = contacts.load(connection, owner.id)
        found, repairs = question.ranked(known, deadline, jobs)
        found["network"] = owner.name
        asked = Circumstances.of(situation)
        found["ranking"] = self._save(
            wards.save_stand_ins, owner.id, found, repairs, asked, start.based_on
        )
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
        asked = Circumstances.of(situations.situation_of_run(network, made))
        self._save(stored.save_sturdiest, made.run, found, asked)
        self._write(path, found, made.network, made.plan_number)
        return found

    @public(repair="A repair's number.")
    def show_repair(self, repair: int, *, output: PathLike | None = None) -> Repair:
        """Load a stored repair."""
        path = publishing.output_path(output)
        with self._database.read() as connection:
            found = stored.load_repair(connection, whole_number("repair", repair, 0) or 0)
            based_on = kept_plans.load(connection, repair).based_on if path else None
        self._write(path, found, found["network"] or "", based_on)
        return found

    def _write(
        self, path: Path | None, found: Repair | Sturdiest, name: str, based_on: int | None
    ) -> None:
        if path is not None:
            with self._database.read() as connection:
                owner, network, _, _ = in_use(connection, name)
            publishing.write(self._database, path, found, owner, network, based_on)
