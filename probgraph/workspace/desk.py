"""What the pages keep beside a workspace's answers: the plan in use, its history, and jobs."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from probgraph.errors import DatabaseError, NotFoundError
from probgraph.model.losses.loss import Loss
from probgraph.model.network import Network
from probgraph.model.plans import with_the_only_halls
from probgraph.model.reading import TableFile
from probgraph.questions.methods import SIMULATION
from probgraph.questions.settings import Settings
from probgraph.results.changes import changes_between
from probgraph.results.kept_plans import (
    FROM_THE_FILES,
    GIVEN,
    OWN,
    REPAIR,
    STURDIEST,
    Circumstances,
    JobRecord,
    KeptPlan,
)
from probgraph.results.notice import Contingencies
from probgraph.results.run import Run
from probgraph.store import contingencies, jobs, kept_plans, networks, runs, table_files
from probgraph.workspace import analyzing, situations
from probgraph.workspace.workspace import Workspace


class Desk:
    """It shares the workspace's database, and is no part of the public API."""

    def __init__(self, workspace: Workspace) -> None:
        self.workspace, self._database = workspace, workspace._database

    def network(self, name: str) -> Network:
        """Load a network with its people."""
        with self._database.read() as connection:
            owner = networks.find(connection, name)
            return networks.with_people(connection, owner, networks.load(connection, owner))

    def table_files(self, name: str) -> tuple[list[TableFile], dict[str, Any]]:
        """Return the files of a network's tables, and the options that they were read with."""
        with self._database.read() as connection:
            owner = networks.find(connection, name)
            return table_files.load(connection, owner.id), networks.load_reading(
                connection, owner
            ).options

    def margin_run(self, base: KeptPlan, loss: Loss, seconds: float) -> Run:
        """Store the risk of one amount, in the situation of a plan, without its moves."""
        about = analyzing.subject(self._database, base.network, None)
        losses, situation = [*base.losses, loss], base.situation
        if base.number == FROM_THE_FILES:
            situation = situations.situation_for(about.network, losses)
        settings = Settings(SIMULATION, solve=True, time_limit=seconds)
        return analyzing.run(self._database, about, losses, settings, None, situation)

    def history(self, name: str) -> list[tuple[int, str]]:
        with self._database.read() as connection:
            return kept_plans.history(connection, networks.find(connection, name).id)

    def number_in_use(self, name: str) -> int:
        with self._database.read() as connection:
            return kept_plans.number_in_use(connection, networks.find(connection, name).id)

    def plan(self, name: str, network: Network, number: int | None = None) -> KeptPlan:
        """Return one of a network's plans. Default: the one in use."""
        if number is None:
            number = self.number_in_use(name)
        if number == FROM_THE_FILES:
            values = network.plan or {}
            found = KeptPlan(number, OWN, name, "", values, network.plan_rooms, {}, Circumstances())
        else:
            found = self.stored_plan(number)
        if found.network != name:
            raise NotFoundError(f"plan {number} belongs to other files.")
        return replace(found, seating=with_the_only_halls(network, found.values, found.seating))

    def stored_plan(self, number: int) -> KeptPlan:
        """Release 0.4 stored a sturdier plan with no situation. It takes that of its start."""
        with self._database.read() as connection:
            found = kept_plans.load(connection, number)
            if found.kind == STURDIEST and found.based_on and not found.circumstances:
                with suppress(NotFoundError):
                    base = kept_plans.load(connection, found.based_on)
                    return replace(found, circumstances=Circumstances(base.losses, base.now))
        return found

    def base_of(self, plan: KeptPlan, network: Network) -> KeptPlan | None:
        """Return the plan that another was made from, or None if that is not stored."""
        if plan.based_on is not None:
            with suppress(NotFoundError):
                return self.plan(plan.network, network, plan.based_on)
        elif plan.kind in (REPAIR, STURDIEST) and plan.values and "changes" in plan.record:
            former = {change["variable"]: change["from"] for change in plan.record["changes"]}
            before = {x: v for x, v in {**plan.values, **former}.items() if v is not None}
            if before == network.plan:
                return self.plan(plan.network, network, FROM_THE_FILES)
        return None

    def plans(self, name: str, limit: int, offset: int) -> list[KeptPlan]:
        with self._database.read() as connection:
            owner = networks.find(connection, name)
            return kept_plans.listing(connection, owner.id, limit, offset)

    def adopt(self, plan: KeptPlan, in_place_of: int | None) -> None:
        with self._database.write() as connection:
            owner = networks.find(connection, plan.network)
            kept_plans.adopt(connection, owner.id, plan, in_place_of)

    def keep(
        self, kind: str, record: Mapping[str, Any], circumstances: Circumstances, base: KeptPlan
    ) -> KeptPlan:
        """Store a plan, with how it differs from the one that people know."""
        if base.values and record["solution"]:
            new = record["solution"], record.get("seats")
            record = {**record, "changes": changes_between(base.values, base.seating, *new)}
        with self._database.write() as connection:
            owner = networks.find(connection, base.network).id
            number = kept_plans.keep(connection, owner, kind, record, circumstances, base.number)
            return kept_plans.load(connection, number)

    def about_run(self, run: Run, network: Network) -> tuple[KeptPlan, list[str]]:
        """Return the plan that a run is about, and what it warned of."""
        with self._database.read() as connection:
            number, notes = kept_plans.about_run(connection, run.run)
            if number is None and run.planned and run.planned.plan != network.plan:
                number = kept_plans.of_run(connection, run.run, GIVEN)
        with suppress(NotFoundError):
            return self.plan(run.network, network, number or FROM_THE_FILES), notes
        with self._database.read() as connection:  # The run that it was given with is deleted.
            number = kept_plans.of_run(connection, run.run, GIVEN)
        return self.plan(run.network, network, number or FROM_THE_FILES), notes

    def annotate_run(self, run: int, base: KeptPlan, notes: Sequence[str]) -> None:
        with self._database.write() as connection:
            kept_plans.annotate_run(connection, run, base.number, notes)

    def annotate_plan(self, number: int, base: KeptPlan, notes: Sequence[str]) -> None:
        with self._database.write() as connection:
            kept_plans.annotate_plan(connection, number, base.number, notes)

    def sturdiest_of(self, run: int) -> int | None:
        with self._database.read() as connection:
            return kept_plans.of_run(connection, run, STURDIEST)

    def contingencies_of(self, run: int) -> Contingencies | None:
        with self._database.read() as connection:
            return contingencies.load(connection, run)

    def latest_runs(self, name: str | None, limit: int, offset: int) -> list[Run]:
        """Return runs for a list, with no results for each value."""
        rows = self.workspace.runs(name, limit=limit, offset=offset, newest_first=True)
        with self._database.read() as connection:
            return runs.outlines(connection, [row["run"] for row in rows])

    def save_job(self, job: JobRecord) -> None:
        """A database that cannot be written to is still served, and its jobs are forgotten."""
        with suppress(DatabaseError), self._database.write() as connection:
            jobs.save(connection, job)

    def job(self, name: str) -> JobRecord | None:
        with self._database.read() as connection:
            return jobs.find(connection, name)

    def jobs(self, limit: int, offset: int) -> list[JobRecord]:
        with self._database.read() as connection:
            return jobs.latest(connection, limit, offset)
