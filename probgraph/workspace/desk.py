"""What the pages need beside a workspace's methods: stored plans, editions and jobs."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from typing import Any, BinaryIO

from probgraph.errors import ConflictError, DatabaseError, NotFoundError, ProbgraphError
from probgraph.formats.input.sources import Source
from probgraph.formats.publication import Publication
from probgraph.formats.tables.mapping.data import Trial
from probgraph.model.losses.loss import Loss
from probgraph.model.network import Network
from probgraph.model.reading import TableFile
from probgraph.questions.methods import SIMULATION
from probgraph.questions.settings import Settings
from probgraph.report.edition_files import EditionFiles
from probgraph.results.kept_plans import (
    FROM_THE_FILES,
    GIVEN,
    REPAIR,
    STURDIEST,
    UPLOADED,
    Circumstances,
    JobRecord,
    KeptPlan,
)
from probgraph.results.life import Update
from probgraph.results.notice import Contingencies
from probgraph.results.records import NetworkInfo
from probgraph.results.reserves import ReserveRisks
from probgraph.results.run import Run
from probgraph.results.stand_ins import StandIns
from probgraph.store import (
    contingencies,
    findings,
    jobs,
    kept_plans,
    lookalikes,
    networks,
    runs,
    table_files,
    versions,
    wards,
)
from probgraph.store import editions as stored_editions
from probgraph.store.database import NoDatabaseError
from probgraph.workspace import analyzing, editions, publishing, situations, stepping, updating
from probgraph.workspace.changed_files import read_with_a_reserve, with_open_guesses
from probgraph.workspace.in_use import InUse, Start, in_use, plan_of, stored_plan
from probgraph.workspace.last_loaded import LastLoaded
from probgraph.workspace.workspace import Workspace


class Desk:
    """It shares the workspace's database, and is no part of the public API."""

    def __init__(self, workspace: Workspace) -> None:
        self.workspace, self._database = workspace, workspace._database
        self.last_loaded = LastLoaded()

    def network(self, name: str) -> Network:
        """Load a network with its people."""
        with self._database.read() as connection:
            return self.last_loaded.network(connection, networks.find(connection, name))

    def load_the_newest(self) -> None:
        """Have the likeliest network ready for its first page, which also tells of any fault."""
        with suppress(ProbgraphError):
            if stored := self.workspace.networks():
                self.network(stored[-1]["network"])

    def check_writable(self) -> None:
        self._database.check_writable()

    def all_files(self, name: str) -> list[bytes]:
        """Return the files of all versions of a name, as far as their copies are whole."""
        contents = []
        with self._database.read() as connection:
            for version in versions.of(connection, networks.find(connection, name).id):
                with suppress(DatabaseError):
                    contents += [file.content for file in table_files.load(connection, version.id)]
        return contents

    def table_files(self, name: str) -> tuple[list[TableFile], dict[str, Any]]:
        """Return the files of a network's tables, and the options that they were read with."""
        with self._database.read() as connection:
            owner = networks.find(connection, name)
            return table_files.load(connection, owner.id), networks.load_reading(
                connection, owner
            ).options

    def in_use(self, name: str) -> InUse:
        with self._database.read() as connection:
            return in_use(connection, name, self.last_loaded.network)

    def margin_run(self, base: KeptPlan, loss: Loss, seconds: float) -> Run:
        """Store the risk of one amount, in the situation of a plan, without its moves."""
        about = analyzing.subject(self._database, base.network, None)
        losses, before = [*base.losses, loss], Start(base).before
        situation = situations.situation_for(about.network, losses, before=before)
        settings = Settings(SIMULATION, solve=True, time_limit=seconds)
        return analyzing.run(
            self._database, about, losses, settings, None, situation, based_on=base.number
        )

    def plan(self, name: str, network: Network, number: int | None = None) -> KeptPlan:
        """Return one of a network's plans. Default: the one in use."""
        with self._database.read() as connection:
            return plan_of(connection, networks.find(connection, name), network, number)

    def stored_plan(self, number: int) -> KeptPlan:
        with self._database.read() as connection:
            return stored_plan(connection, number)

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

    def keep(
        self, kind: str, record: Mapping[str, Any], circumstances: Circumstances, base: KeptPlan
    ) -> KeptPlan:
        """Store a plan that is not in use yet."""
        with self._database.write() as connection:
            owner = networks.find(connection, base.network)
            number = stepping.keep(connection, owner, kind, record, circumstances, base)
            return kept_plans.load(connection, number)

    def keep_a_file(self, network: Network, base: KeptPlan, file: BinaryIO) -> KeptPlan:
        """Store an uploaded plan. What has happened to `base` still holds."""
        return self.keep(UPLOADED, *stepping.given_plan(network, base, file), base)

    def publication(
        self, network: Network, plan: KeptPlan, for_a_calendar: bool = False
    ) -> tuple[Publication, str | None]:
        """Return a stored plan beside what people know, and that in words."""
        record: Any = {**plan.record, "solution": plan.values, "seats": plan.seating}
        with self._database.read() as connection:
            owner = networks.find(connection, plan.network)
            return publishing.publication_of(
                connection, record, owner, network, plan.based_on, for_a_calendar
            )

    def next_edition(self, current: InUse) -> tuple[int, Publication]:
        with self._database.read() as connection:
            return editions.next_edition(connection, current)

    def editions(self, name: str) -> list[dict[str, Any]]:
        with self._database.read() as connection:
            return stored_editions.listing(connection, networks.find(connection, name).id)

    def edition_files(self, name: str, number: int) -> EditionFiles:
        with self._database.read() as connection:
            edition, published = editions.stored_edition(connection, name, number)
        return EditionFiles(name, number, edition.sequence, published)

    def store(self, network: Network, name: str | None, source: Source) -> NetworkInfo:
        return self.workspace._store(network, name, source.label, source.name)

    def is_stored(self, network: Network, name: str) -> bool:
        with suppress(NoDatabaseError), self._database.read() as connection:
            return networks.stored_as(connection, network, name) is not None
        return False

    def store_a_new_reading(self, name: str, version: int, new: Network) -> Update:
        """Store the files of a version as the next, read in another way."""
        last, info = updating.last_version(self._database, name), self.workspace.info(name)
        if info["version"] != version:
            raise ConflictError(
                f"this corrects version {version}, and version {info['version']} has been stored "
                "since. Check the reading of that one."
            )
        new = with_open_guesses(last.network, new, {})
        return updating.update(self._database, last, new, info["source"], updating.Said(force=True))

    def read_with(self, name: str, trial: Trial) -> Network:
        """Read a network's files again, with one more reserve."""
        return read_with_a_reserve(updating.last_version(self._database, name).network, trial)

    def reserves_of(self, run: int) -> ReserveRisks | None:
        with self._database.read() as connection:
            return findings.load_bundles(connection, run)

    def lookalike(self, events: Collection[str], files: Collection[str]) -> str | None:
        """Return the name of which some uploaded files are likeliest to be the next version."""
        with suppress(NoDatabaseError), self._database.read() as connection:
            return lookalikes.likeliest(connection, events, files)
        return None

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

    def annotate_run(self, run: int, notes: Sequence[str]) -> None:
        with self._database.write() as connection:
            kept_plans.annotate_run(connection, run, notes)

    def annotate_plan(self, number: int, notes: Sequence[str]) -> None:
        with self._database.write() as connection:
            kept_plans.annotate_plan(connection, number, notes)

    def sturdiest_of(self, run: int) -> int | None:
        with self._database.read() as connection:
            return kept_plans.of_run(connection, run, STURDIEST)

    def contingencies_of(self, run: int) -> Contingencies | None:
        with self._database.read() as connection:
            return contingencies.load(connection, run)

    def stand_ins(self, ranking: int) -> tuple[StandIns, int | None]:
        """Also return the number of the plan that it was asked of."""
        with self._database.read() as connection:
            return wards.load_stand_ins(connection, ranking)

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

    def job_that_led_to(self, address: str) -> JobRecord | None:
        with self._database.read() as connection:
            return jobs.with_outcome(connection, address)
