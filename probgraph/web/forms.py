"""From the fields of a page's form to the work that it asks for."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from typing import TypeVar

from probgraph.errors import UsageError, quote
from probgraph.model.losses.loss import EACH, FORMS, SHARED, TOGETHER, Loss, parse_loss
from probgraph.questions.methods import METHODS
from probgraph.results.records import AnyRecord
from probgraph.web import models
from probgraph.web.jobs import CancelledJobError
from probgraph.web.service import Service
from probgraph.workspace.reporting import add_findings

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


def work_for(service: Service, form: Fields) -> Callable[[], AnyRecord]:
    task, network = form.get("task"), form.get("network", "")
    if task == "solve":
        return partial(service.solve, models.Solving(network=network))
    if task == "sweep":
        return partial(service.sweep, models.Sweeping(network=network, solve=True))
    if task == "curve":
        return partial(service.curve, models.Curving(network=network, shared=True, solve=True))
    if task == "findings":
        return partial(_findings, service, form.get("run", ""))
    if task == "again":
        run = service.workspace.show(form.get("run", ""))
        return partial(
            _analyze, service, models.Analysis(network=run.network, solve=True), [*run.losses]
        )
    method = form.get("method", SOLVE)
    wanted = models.Analysis(network=network, label=form.get("label", "").strip() or None)
    if method == SOLVE:
        wanted.solve, wanted.time_limit = True, _number(form, "time_limit", float)
    else:
        wanted.method, wanted.check = method, True
    if method not in METHODS or METHODS[method].simulates:
        wanted.samples, wanted.seed = _number(form, "samples", int), _number(form, "seed", int)
    return partial(_analyze, service, wanted, _losses(form))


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


def _analyze(service: Service, wanted: models.Analysis, losses: list[Loss]) -> AnyRecord:
    found = service.analyze(wanted, losses)
    with suppress(CancelledJobError):  # The run is stored by now, so its page is the answer.
        add_findings(service.workspace, service.workspace.show(found["run"]))
    return found


def _findings(service: Service, run: str) -> AnyRecord:
    service.workspace.fatal(run)
    return service.workspace.protect(run)
