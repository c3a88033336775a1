"""The work that each button of a page starts. Each ends with the address of its answer."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import BinaryIO

from probgraph.errors import InputError, UsageError, quote
from probgraph.feedback import listed, note, recorded
from probgraph.model.losses.loss import Loss
from probgraph.questions.methods import METHODS
from probgraph.results.kept_plans import FROM_THE_FILES, SOLVED, Circumstances
from probgraph.results.records import AnyRecord
from probgraph.results.run import Run
from probgraph.web import models
from probgraph.web.form_losses import LossReader
from probgraph.web.forms import Fields, Form
from probgraph.web.jobs import CancelledJobError, Work
from probgraph.web.service import Service
from probgraph.web.uploads import keep_uploaded_plan
from probgraph.workspace import questions
from probgraph.workspace.margins import runs_around_the_margin
from probgraph.workspace.reporting import add_findings

SOLVE = "solve"
# What follows a risk by itself is kept short. Its page has a button for more time.
_SECONDS_FOR_CONTINGENCIES = 10
_SECONDS_FOR_AN_AMOUNT = 10


class Tasks:
    """One form's question. It is checked when it is made, so a slip is refused at once."""

    def __init__(self, service: Service, fields: Fields, plan_file: BinaryIO | None) -> None:
        self._service, self._workspace, self._desk = service, service.workspace, service.desk
        self._form = Form(fields)
        self._name = fields.get("network", "")
        if "run" in fields:
            self._name = self._workspace.show(fields["run"]).network
        self._network = self._desk.network(self._name)
        self._base = self._desk.plan(self._name, self._network, self._form.whole_number("based_on"))
        if plan_file is not None:
            self._base = keep_uploaded_plan(self._desk, self._network, self._base, plan_file)
        self._losses = LossReader(self._form, self._network, self._base)
        self.fields = {**fields, "network": self._name, "based_on": str(self._base.number)}

    def work(self) -> Work:
        tasks: dict[str, Callable[[], Work]] = {
            "": self._risk,
            "again": self._risk_of_a_run,
            "findings": self._findings,
            "contingencies": self._contingencies,
            "sturdiest": self._sturdiest,
            "curve": self._margin,
            "sweep": self._sweep,
            "repair": self._repair,
            "repair again": self._repair_again,
            "solve": self._solve,
        }
        task = self._form.text("task")
        if task not in tasks:
            raise UsageError(f"{quote(task)} is no task.")
        return tasks[task]()

    def _plan(self) -> Mapping[str, object] | str:
        """Return the plan as a question takes it."""
        base = self._base
        if not base.values:
            fault = self._network.reading.plan_fault
            raise InputError(fault or "there is no plan yet. Upload one, or find one first.")
        if base.number == FROM_THE_FILES:
            return "own"
        return {name: (value, base.seating.get(name)) for name, value in base.values.items()}

    def _now(self) -> str | None:
        """Return what the form says is over, or else what was over for its plan."""
        if "now" in self._form.fields:
            return self._form.text("now") or None
        return self._base.now

    def _risk(self) -> Work:
        form, method = self._form, self._form.fields.get("method", SOLVE)
        wanted = models.Analysis(network=self._name, label=form.text("label") or None)
        plan = None
        if method == SOLVE and self._base.record.get("unplaced"):
            raise InputError(
                f"this plan does without {listed(dict.fromkeys(self._base.record['unplaced']))}, "
                "so it would count as lost whatever happened. To ask for the risk of the rest, "
                "take that out of your files, and upload them with this plan."
            )
        if method == SOLVE:
            wanted.solve, wanted.time_limit = True, form.number("time_limit")
            wanted.notice, wanted.max_penalty = (
                form.whole_number("notice"),
                form.number("max_penalty"),
            )
            # A run that is given no plan takes the one from the files, also for its contingencies.
            is_another = self._base.number != FROM_THE_FILES and self._base.values
            if form.text("moves") or is_another or wanted.notice is not None:
                plan = self._plan()
        else:
            wanted.method, wanted.check = method, True
        if method not in METHODS or METHODS[method].simulates:
            wanted.samples, wanted.seed = form.whole_number("samples"), form.whole_number("seed")
        return self._analysis(wanted, [*self._base.losses, *self._losses.by_chance()], plan)

    def _risk_of_a_run(self) -> Work:
        run = self._workspace.show(self._form.text("run"))
        plan = self._plan() if self._base.number != FROM_THE_FILES and self._base.values else None
        return self._analysis(models.Analysis(network=run.network, solve=True), [*run.losses], plan)

    def _analysis(self, wanted: models.Analysis, losses: list[Loss], plan: object) -> Work:
        if wanted.solve:
            wanted.now = self._now()
        work = self._service.work(questions.ANALYZE, wanted, losses=losses, plan=plan)

        def do() -> AnyRecord:
            with recorded() as notes:
                self._warn()
                found = work.do()
            self._desk.annotate_run(found["run"], self._base, notes)
            with suppress(CancelledJobError):  # The run is stored, so its page is the answer.
                self._add_causes(self._workspace.show(found["run"]))
            return {**found, "address": f"/runs/{found['run']}"}

        return Work("Finding the risk", do)

    def _warn(self) -> None:
        for warning in self._form.unused():
            note(warning)

    def _add_causes(self, run: Run) -> None:
        add_findings(self._workspace, run)
        if run.solvability and run.solvability.solvable_before and self._base.values:
            with suppress(InputError):  # Its button then says why there are none.
                self._workspace.contingencies(run.run, time_limit=_SECONDS_FOR_CONTINGENCIES)

    def _findings(self) -> Work:
        run = self._workspace.show(self._form.text("run")).run

        def do() -> AnyRecord:
            self._workspace.fatal(run)
            return {**self._workspace.protect(run), "address": f"/runs/{run}"}

        return Work("Finding the causes", do)

    def _contingencies(self) -> Work:
        run = self._workspace.show(self._form.text("run")).run
        wanted = models.Search(time_limit=self._form.number("time_limit"))
        work = self._service.work(questions.CONTINGENCIES, wanted, run=run)
        return Work(
            "Preparing a repair for each loss", lambda: {**work.do(), "address": f"/runs/{run}"}
        )

    def _sturdiest(self) -> Work:
        run = self._workspace.show(self._form.text("run")).run

        def do() -> AnyRecord:
            found = self._workspace.sturdiest(run)
            return {**found, "address": f"/plans/{self._desk.sturdiest_of(run)}"}

        return Work("Looking for a sturdier plan", do)

    def _margin(self) -> Work:
        seconds = self._form.number("time_limit") or _SECONDS_FOR_AN_AMOUNT
        self._service.options(models.Timed(time_limit=seconds))
        shape = self._losses.of_amount(1)

        def analyze(amount: int) -> Run:
            loss = replace(shape, remove=amount, typed="")
            with recorded() as notes:
                self._warn()
                run = self._desk.margin_run(self._base, loss, seconds)
            self._desk.annotate_run(run.run, self._base, notes)
            return run

        def do() -> AnyRecord:
            runs = runs_around_the_margin(analyze)
            return {"address": f"/margin?{'&'.join(f'run={run}' for run in runs)}"}

        return Work("Finding how many can go", do)

    def _sweep(self) -> Work:
        work = self._service.work(questions.SWEEP, models.Sweeping(network=self._name, solve=True))

        def do() -> AnyRecord:
            found = work.do()
            return {**found, "address": f"/sweeps/{found['sweep']}"}

        return Work(f"Trying each {self._network.nouns.variable} alone", do)

    def _repair(self) -> Work:
        form = self._form
        asked = Circumstances(
            [*self._base.losses, *self._losses.certain()],
            self._now(),
            self._losses.ticked_variables("stay"),
            form.text("weight") or None,
            bool(form.text("only_later")),
            bool(form.text("make_up")),
        )
        return self._repairing(asked)

    def _repair_again(self) -> Work:
        """Ask a stored repair's question again, with more changes or with leaving out."""
        earlier = self._desk.plan(self._name, self._network, self._form.whole_number("repair"))
        if earlier.circumstances is None:
            raise InputError("an earlier release stored this repair, without its question.")
        make_up = earlier.circumstances.make_up or bool(self._form.text("make_up"))
        return self._repairing(earlier.circumstances._replace(make_up=make_up))

    def _repairing(self, asked: Circumstances) -> Work:
        wanted = models.Repairing(
            network=self._name,
            now=asked.now,
            keep=list(asked.keep),
            weight=asked.weight,
            only_later=asked.only_later,
            make_up=asked.make_up and asked.now is not None,
            time_limit=self._form.number("time_limit"),
            max_changes=self._form.whole_number("max_changes"),
            partial=bool(self._form.text("partial")),
        )
        # What was dropped or short still is, so a whole repair would be refuted by that alone.
        if self._base.record.get("unplaced"):
            wanted.partial = True
        about = {"losses": asked.losses, "plan": self._plan(), "move": asked.moved}
        work = self._service.work(questions.REPAIR, wanted, **about)

        def do() -> AnyRecord:
            found = work.do()
            if found["repair"] is None:
                raise InputError("the repair could not be stored: the database is read-only.")
            self._desk.annotate_plan(found["repair"], self._base, self._form.unused())
            return {**found, "address": f"/repairs/{found['repair']}"}

        return Work("Repairing the plan", do)

    def _solve(self) -> Work:
        losses = [*self._base.losses, *self._losses.certain()]
        wanted = models.Solving(network=self._name, time_limit=self._form.number("time_limit"))
        wanted.best = self._network.extras.has_penalties
        wanted.now = self._base.now
        plan = None if wanted.now is None else self._plan()
        work = self._service.work(questions.SOLVE, wanted, losses=losses, plan=plan)

        def do() -> AnyRecord:
            with recorded() as notes:
                self._warn()
            found = work.do()
            kept = self._desk.keep(SOLVED, found, Circumstances(losses, self._base.now), self._base)
            self._desk.annotate_plan(kept.number, self._base, notes)
            return {**found, "address": f"/plans/{kept.number}"}

        return Work(f"Finding a {self._network.nouns.solution}", do)
