"""From the fields of a page's form to the work that it asks for."""

from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from typing import TypeVar

from probgraph.errors import UsageError, quote
from probgraph.model.losses.loss import EACH, FORMS, SHARED, TOGETHER, Loss, parse_loss
from probgraph.questions.methods import METHODS
from probgraph.results.records import AnyRecord
from probgraph.web import models
from probgraph.web.jobs import CancelledJobError, Work
from probgraph.web.service import Service
from probgraph.workspace import questions
from probgraph.workspace.finding_commands import add_findings

SOLVE = "solve"
KINDS = {
    "remove-shared": "Some {values} go, for everyone at once",
    "chance-shared": "Each {value} may go, for everyone at once",
    "remove": "Each {variable} loses some of its own {values}",
    "chance": "Each {value} of each {variable} may go, on its own",
    "event": "Certain {values} go together",
}
Fields = Mapping[str, str]
Number = TypeVar("Number", int, float)


def work_for(service: Service, form: Fields) -> Work:
    task, network = form.get("task"), form.get("network", "")
    if task == "solve":
        return service.work(questions.SOLVE, models.Solving(network=network))
    if task == "sweep":
        return service.work(questions.SWEEP, models.Sweeping(network=network, solve=True))
    if task == "curve":
        return service.work(
            questions.CURVE, models.Curving(network=network, shared=True, solve=True)
        )
    if task == "findings":
        return Work(questions.PROTECT, partial(_findings, service, form.get("run", "")))
    if task == "again":
        run = service.workspace.show(form.get("run", ""))
        return _analysis(service, models.Analysis(network=run.network, solve=True), [*run.losses])
    method = form.get("method", SOLVE)
    wanted = models.Analysis(network=network, label=form.get("label", "").strip() or None)
    if method == SOLVE:
        wanted.solve, wanted.time_limit = True, _number(form, "time_limit", float)
    else:
        wanted.method, wanted.check = method, True
    if method not in METHODS or METHODS[method].simulates:
        wanted.samples, wanted.seed = _number(form, "samples", int), _number(form, "seed", int)
    return _analysis(service, wanted, _losses(form))


def _number(form: Fields, field: str, kind: type[Number]) -> Number | None:
    text = form.get(field, "").strip()
    try:
        return kind(text) if text else None
    except ValueError:
        raise UsageError(f"{quote(text)} is not a number, as the {field} must be.") from None


def _losses(form: Fields) -> list[Loss]:
    kind, fields = form.get("kind", ""), {name: text.strip() or None for name, text in form.items()}
    if kind not in KINDS:
        raise UsageError("choose what may be lost.")
    more = [line.strip() for line in form.get("more", "").splitlines() if line.strip()]
    amount = fields.get("amount" if kind.startswith("remove") else "chance")
    if not amount and not (kind == "event" and fields.get("values")):
        if not more:
            raise UsageError("say how much is lost, or with what chance.")
        return list(map(_loss_in_a_line, more))
    first = Loss(
        fields.get("variables") or "*",
        values=None if kind.startswith("remove") else fields.get("values"),
        mode=TOGETHER if kind == "event" else SHARED if kind.endswith("shared") else EACH,
        remove=amount if kind.startswith("remove") else None,
        chance=None if kind.startswith("remove") else amount,
    )
    return [first, *map(_loss_in_a_line, more)]


def _loss_in_a_line(line: str) -> Loss:
    option, _, rest = line.removeprefix("--").partition(" ")
    if line.startswith("--") and option in FORMS:
        return parse_loss(option, rest.strip().strip("'\""))
    return parse_loss("remove", line)


def _analysis(service: Service, wanted: models.Analysis, losses: list[Loss]) -> Work:
    work = service.work(questions.ANALYZE, wanted, losses=losses)

    def with_findings() -> AnyRecord:
        found = work.do()
        with suppress(CancelledJobError):  # The run is stored by now, so its page is the answer.
            add_findings(service.workspace, service.workspace.show(found["run"]))
        return found

    return work._replace(do=with_findings)


def _findings(service: Service, run: str) -> AnyRecord:
    service.workspace.fatal(run)
    return service.workspace.protect(run)
