"""The work that each button of a page starts. Each ends with the address of its answer."""

import textwrap
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import BinaryIO

from probgraph.errors import InputError, NotFoundError, UsageError, quote
from probgraph.feedback import listed, note, recorded
from probgraph.model.losses.loss import Loss
from probgraph.model.losses.wording import hypothesis_in_words
from probgraph.model.situation.first_loss import from_the_first_loss
from probgraph.questions.methods import METHODS
from probgraph.questions.settings import seconds_of
from probgraph.report.plan_names import plan_name
from probgraph.report.repairs import one_loss_in_words
from probgraph.results.kept_plans import SOLVED, Circumstances, KeptPlan
from probgraph.results.records import AnyRecord
from probgraph.results.run import Run, held_in
from probgraph.web import models
from probgraph.web.form_losses import LossReader
from probgraph.web.forms import Fields, Form
from probgraph.web.jobs import CancelledJobError, Work
from probgraph.web.reserve_pages import trial_of
from probgraph.web.service import Service
from probgraph.workspace import questions
from probgraph.workspace.in_use import Start
from probgraph.workspace.margins import runs_around_the_margin
from probgraph.workspace.reporting import add_findings
from probgraph.workspace.situations import OWN, with_those_before

SOLVE = "solve"
FIRST_LOSS = "the first loss"
# What follows a risk by itself is kept short. Its page has a button for more time.
_SECONDS_FOR_CONTINGENCIES = 10
_SECONDS_FOR_AN_AMOUNT = 10
_SECONDS_FOR_A_MOVE = 5
_SECONDS_BEFORE_THE_RESERVES = 10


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
            self._base = self._desk.keep_a_file(self._network, self._base, plan_file)
        self._losses = LossReader(self._form, self._network, self._base)
        self.fields = {**fields, "network": self._name, "based_on": str(self._base.number)}

    def work(self) -> Work:
        tasks: dict[str, Callable[[], Work]] = {
            "": self._risk,
            "again": self._risk_of_a_run,
            "findings": self._findings,
            "contingencies": self._contingencies,
            "sturdiest": self._sturdiest,
            "reserves": self._reserves,
            "add a reserve": self._add_a_reserve,
            "curve": self._margin,
            "sweep": self._sweep,
            "repair": self._repair,
            "repair again": self._repair_again,
            "stand-ins": self._stand_ins,
            "move": self._move,
            "solve": self._solve,
        }
        task = self._form.text("task")
        if task not in tasks:
            raise UsageError(f"{quote(task)} is no task.")
        try:
            return tasks[task]()
        except NotFoundError as error:  # The model is there, so this is a slip in its form.
            raise InputError(error.cause, error.hint) from None

    def _title(self, doing: str, what: str = "") -> str:
        """Say in a list of searches what was asked, and of which plan."""
        about = f", from {plan_name(self._base)}" if self._base.values else ""
        return textwrap.shorten(f"{doing}{about}{': ' if what else ''}{what}", 240)

    def _in_words(self, losses: Sequence[Loss]) -> str:
        new = (loss for loss in losses if loss not in self._base.losses)
        return "; ".join(one_loss_in_words(loss, self._network) for loss in new)

    def _check_that_there_is_a_plan(self) -> None:
        if not self._base.values:
            fault = self._network.reading.plan_fault
            raise InputError(fault or "there is no plan yet. Upload one, or find one first.")

    def _start(self, now: str | None) -> KeptPlan:
        """Return the plan that the page showed. A form may say that less of it is over."""
        asked = self._base.circumstances or Circumstances()
        return replace(self._base, circumstances=asked._replace(now=now))

    def _now(self, losses: Sequence[Loss] = ()) -> str | None:
        """Return what the form says is over, or else what was over for its plan."""
        if "now" not in self._form.fields:
            return self._base.now
        if self._form.text("now") == FIRST_LOSS:
            return from_the_first_loss(self._network, losses, self._base.now)
        return self._form.text("now") or None

    def _risk(self) -> Work:
        form, method = self._form, self._form.fields.get("method", SOLVE)
        wanted = models.Analysis(network=self._name, label=form.text("label") or None)
        wanted.with_reserves, with_moves = self._losses.reserves(), False
        if method == SOLVE:
            Start(self._base).check_that_it_is_whole()
            wanted.solve, wanted.time_limit = True, form.number("time_limit")
            wanted.notice, wanted.max_penalty = (
                form.whole_number("notice"),
                form.number("max_penalty"),
            )
            with_moves = bool(form.text("moves"))
            if with_moves or wanted.notice is not None:
                self._check_that_there_is_a_plan()
        else:
            wanted.method, wanted.check = method, True
        if method not in METHODS or METHODS[method].simulates:
            wanted.samples, wanted.seed = form.whole_number("samples"), form.whole_number("seed")
        return self._analysis(wanted, self._losses.by_chance(), with_moves)

    def _risk_of_a_run(self) -> Work:
        run = self._workspace.show(self._form.text("run"))
        wanted = models.Analysis(network=run.network, solve=True, with_reserves=held_in(run))
        return self._analysis(wanted, [*run.losses])

    def _analysis(
        self, wanted: models.Analysis, losses: list[Loss], with_moves: bool = False
    ) -> Work:
        plan: object = None
        if wanted.solve:
            wanted.now = self._now()
            plan = OWN if with_moves and not self._base.number else self._start(wanted.now)
        work = self._service.work(questions.ANALYZE, wanted, losses=losses, plan=plan)

        def do() -> AnyRecord:
            with recorded() as notes:
                self._warn()
                found = work.do()
            self._desk.annotate_run(found["run"], notes)
            with suppress(CancelledJobError):  # The run is stored, so its page is the answer.
                self._add_causes(self._workspace.show(found["run"]))
            return {**found, "address": f"/runs/{found['run']}"}

        return Work(self._title("Finding the risk", hypothesis_in_words(losses, self._network)), do)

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

        return Work(f"Finding the causes for answer {run}", do)

    def _contingencies(self) -> Work:
        run = self._workspace.show(self._form.text("run")).run
        wanted = models.Search(time_limit=self._form.number("time_limit"))
        work = self._service.work(questions.CONTINGENCIES, wanted, run=run)
        return Work(
            f"Preparing a repair for each loss of answer {run}",
            lambda: {**work.do(), "address": f"/runs/{run}"},
        )

    def _reserves(self) -> Work:
        run = self._workspace.show(self._form.text("run")).run
        wanted = models.Weighing(time_limit=self._form.number("time_limit"))
        work = self._service.work(questions.RESERVES, wanted, run=run)
        return Work(
            f"Weighing the reserves of answer {run}",
            lambda: {**work.do(), "address": f"/runs/{run}/reserves"},
        )

    def _add_a_reserve(self) -> Work:
        """Store the files with one more reserve as the next version, and ask the run again."""
        run, trial = self._workspace.show(self._form.text("run")), trial_of(self._form)
        new = self._desk.read_with(self._name, trial)
        wanted = models.Analysis(
            network=self._name,
            solve=True,
            now=run.situation.now if run.situation else None,
            with_reserves=held_in(run),
            notice=run.notice.days if run.notice else None,
            max_penalty=run.max_penalty,
            time_limit=_SECONDS_BEFORE_THE_RESERVES,
        )
        losses = [loss for loss in run.losses if loss not in self._base.losses]
        work = self._service.work(questions.ANALYZE, wanted, losses=losses)

        def do() -> AnyRecord:
            self._desk.store_a_new_reading(self._name, run.network_version, new)
            again = work.do()["run"]
            return {**self._workspace.reserves(again), "address": f"/runs/{again}/reserves"}

        return Work(textwrap.shorten(f"Weighing the reserves, with {trial.name}", 240), do)

    def _sturdiest(self) -> Work:
        run = self._workspace.show(self._form.text("run")).run

        def do() -> AnyRecord:
            found = self._workspace.sturdiest(run)
            return {**found, "address": f"/plans/{self._desk.sturdiest_of(run)}"}

        return Work(f"Looking for a sturdier plan than that of answer {run}", do)

    def _margin(self) -> Work:
        seconds = self._form.number("time_limit") or _SECONDS_FOR_AN_AMOUNT
        self._service.options(models.Timed(time_limit=seconds))
        shape = self._losses.of_amount(1)

        def analyze(amount: int) -> Run:
            loss = replace(shape, remove=amount, typed="")
            with recorded() as notes:
                self._warn()
                run = self._desk.margin_run(self._base, loss, seconds)
            self._desk.annotate_run(run.run, notes)
            return run

        def do() -> AnyRecord:
            runs = runs_around_the_margin(analyze)
            return {"address": f"/margin?{'&'.join(f'run={run}' for run in runs)}"}

        return Work(self._title("Finding how many can go"), do)

    def _sweep(self) -> Work:
        work = self._service.work(questions.SWEEP, models.Sweeping(network=self._name, solve=True))

        def do() -> AnyRecord:
            found = work.do()
            return {**found, "address": f"/sweeps/{found['sweep']}"}

        return Work(f"Trying each {self._network.nouns.variable} alone", do)

    def _repair(self) -> Work:
        form, losses = self._form, self._losses.certain()
        asked = Circumstances(
            losses,
            self._now(losses),
            self._losses.ticked_variables("stay"),
            form.text("weight") or None,
            bool(form.text("only_later")),
            bool(form.text("make_up")),
            held=self._losses.reserves(),
        )
        return self._repairing(asked)

    def _stand_ins(self) -> Work:
        losses = self._losses.certain()
        now = self._now(losses)
        self._check_that_there_is_a_plan()
        wanted = models.StandingIn(
            network=self._name,
            now=now,
            keep=self._losses.ticked_variables("stay"),
            with_reserves=self._losses.reserves(),
            time_limit=self._form.number("time_limit"),
        )
        work = self._service.work(questions.STAND_INS, wanted, losses=losses, plan=self._start(now))

        def do() -> AnyRecord:
            found = work.do()
            if found["ranking"] is None:
                raise InputError("the repairs could not be stored: the database is read-only.")
            return {**found, "address": f"/stand-ins/{found['ranking']}"}

        return Work(self._title("Finding stand-ins", self._in_words(losses)), do)

    def _move(self) -> Work:
        moved = {self._form.text("event"): [self._form.text("value")]}
        return self._repairing(Circumstances(now=self._base.now, moved=moved), _SECONDS_FOR_A_MOVE)

    def _repair_again(self) -> Work:
        """Ask a stored repair's question again, with more changes or with leaving out."""
        earlier = self._desk.plan(self._name, self._network, self._form.whole_number("repair"))
        if earlier.circumstances is None:
            raise InputError("an earlier release stored this repair, without its question.")
        make_up = earlier.circumstances.make_up or bool(self._form.text("make_up"))
        held = [*earlier.held, *self._losses.reserves()]
        return self._repairing(earlier.circumstances._replace(make_up=make_up, held=held))

    def _repairing(self, asked: Circumstances, seconds: float | None = None) -> Work:
        wanted = models.Repairing(
            network=self._name,
            now=asked.now,
            keep=list(asked.keep),
            with_reserves=list(asked.held),
            weight=asked.weight,
            only_later=asked.only_later,
            make_up=asked.make_up and asked.now is not None,
            time_limit=self._form.number("time_limit") or seconds,
            max_changes=self._form.whole_number("max_changes"),
            partial=bool(self._form.text("partial")),
        )
        self._check_that_there_is_a_plan()
        about = {"losses": asked.losses, "plan": self._start(asked.now), "move": asked.moved}
        work = self._service.work(questions.REPAIR, wanted, **about)

        def do() -> AnyRecord:
            found = work.do()
            if found["repair"] is None:
                raise InputError("the repair could not be stored: the database is read-only.")
            self._desk.annotate_plan(found["repair"], self._form.unused())
            return {**found, "address": f"/repairs/{found['repair']}"}

        moves = [f"{name} to {listed(slots, word='or')}" for name, slots in asked.moved.items()]
        lost = self._in_words(asked.losses)
        what = "; ".join(filter(None, [lost and f"lost: {lost}", *moves]))
        return Work(self._title("Repairing", what), do, seconds_of(wanted.time_limit))

    def _solve(self) -> Work:
        base, losses = self._base, self._losses.certain()
        wanted = models.Solving(network=self._name, time_limit=self._form.number("time_limit"))
        wanted.with_reserves = self._losses.reserves()
        wanted.best = self._network.extras.has_penalties
        work = self._service.work(questions.SOLVE, wanted, losses=losses, plan=base)

        def do() -> AnyRecord:
            with recorded() as notes:
                self._warn()
            found = work.do()
            asked = Circumstances(with_those_before(base.situation, losses), base.now, base.pinned)
            asked = asked._replace(held=sorted({*base.held, *wanted.with_reserves}))
            kept = self._desk.keep(SOLVED, found, asked, base)
            self._desk.annotate_plan(kept.number, notes)
            return {**found, "address": f"/plans/{kept.number}"}

        without = self._in_words(losses)
        title = f"Finding a {self._network.nouns.solution}{without and f', without {without}'}"
        return Work(textwrap.shorten(title, 240), do, seconds_of(wanted.time_limit))
