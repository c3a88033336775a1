"""From the fields of a page's form to the work that it asks for."""

from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from typing import Any, BinaryIO, TypeVar

from fastapi import Request

from probgraph.errors import InputError, UsageError, quote
from probgraph.model.losses.loss import EACH, FORMS, SHARED, TOGETHER, Loss, parse_loss
from probgraph.questions.methods import METHODS
from probgraph.results.records import AnyRecord
from probgraph.web import models
from probgraph.web.jobs import CancelledJobError, Work
from probgraph.web.service import Service
from probgraph.workspace import questions
from probgraph.workspace.reporting import add_findings

SOLVE = "solve"
KINDS = {
    "chance-shared": "Each one may go, for everyone at once",
    "remove-shared": "Some number of them go, for everyone at once",
    "event": "The ticked ones go together",
    "chance": "Each {variable} may lose each one, on its own",
    "remove": "Each {variable} loses some of its own",
}
BAND = "band"
_MOST_POINTS = 6
Fields = Mapping[str, str]
Number = TypeVar("Number", int, float)


async def fields_of(request: Request) -> dict[str, str]:
    # The network's name comes in the query, where a browser leaves its line breaks alone.
    given = {**await request.form(), **request.query_params}
    return {name: text for name, text in given.items() if isinstance(text, str)}


def work_for(service: Service, form: Fields, plan: BinaryIO | None = None) -> Work:
    task, network = form.get("task"), form.get("network", "")
    limit = _number(form, "time_limit", float)
    if task == "solve":
        wanted = models.Solving(network=network, time_limit=limit)
        return service.work(questions.SOLVE, wanted, losses=definite_losses(form))
    if task == "repair":
        now, weight = (form.get(name) or None for name in ("now", "weight"))
        asked = models.Repairing(network=network, time_limit=limit, now=now, weight=weight)
        return service.work(questions.REPAIR, asked, losses=definite_losses(form), plan=plan)
    if task == "sturdiest":
        return service.work(questions.STURDIEST, models.Timed(), run=form.get("run", ""))
    if task == "sweep":
        return service.work(questions.SWEEP, models.Sweeping(network=network, solve=True))
    if task == "curve":
        return _curve(service, form, network, limit)
    if task == "findings":
        return Work(questions.PROTECT, partial(_findings, service, form.get("run", "")))
    if task == "again":
        run = service.workspace.show(form.get("run", ""))
        return _analysis(service, models.Analysis(network=run.network, solve=True), [*run.losses])
    method = form.get("method", SOLVE)
    analysis = models.Analysis(network=network, label=form.get("label", "").strip() or None)
    if method == SOLVE:
        analysis.solve, analysis.time_limit = True, limit
    else:
        analysis.method, analysis.check = method, True
    if method not in METHODS or METHODS[method].simulates:
        analysis.samples, analysis.seed = _number(form, "samples", int), _number(form, "seed", int)
    counted = plan or ("own" if form.get("moves") else None)
    return _analysis(service, analysis, _losses(form), counted if method == SOLVE else None)


def _curve(service: Service, form: Fields, network: str, limit: float | None) -> Work:
    shape: dict[str, Any] = _shape(form) | {
        "mode": EACH if form.get("kind") in ("chance", "remove") else SHARED
    }
    if not any(shape[key] for key in ("values", "by", "width", "per")):
        only, is_shared = shape["variables"], shape["mode"] == SHARED
        wanted = models.Curving(
            network=network, only=only, shared=is_shared, solve=True, time_limit=limit
        )
        return service.work(questions.CURVE, wanted)
    options = service.options(models.Analysis(network=network, solve=True, time_limit=limit))

    def each_amount() -> AnyRecord:
        points: list[AnyRecord] = []
        for amount in range(1, _MOST_POINTS + 1):
            with suppress(*[InputError] * bool(points)):  # There may not be that many to lose.
                asked: dict[str, Any] = options | {
                    "losses": Loss(**shape, remove=amount),
                    "stored_only": True,
                }
                points.append(service.workspace.analyze(**asked).summary())
            if len(points) < amount or (points[1:] and points[-1]["unsolvable_probability"] == 1):
                break
        return {"points": points}

    return Work(questions.CURVE, each_amount)


def _ticked(form: Fields, group: str) -> list[str]:
    return [text for name, text in form.items() if name.startswith(f"{group}:")]


def _shape(form: Fields) -> dict[str, Any]:
    """Return all of the form's loss but its mode and amount."""
    typed = {name: form.get(name, "").strip() for name in ("variables", "values", "unit", "per")}
    values = [*_ticked(form, "pick"), *filter(None, [typed["values"]])]
    if form.get("from") or form.get("to"):
        values.append(f"{form.get('from') or form['to']}..{form.get('to') or form['from']}")
    width = _number(form, "width", float) if typed["unit"] == BAND else None
    if (
        typed["unit"] == BAND
        and not width
        and form.get("task") in (None, "curve")
        and form.get("kind") != "event"
    ):
        raise UsageError("say how wide a band is.")
    return {
        "variables": [*_ticked(form, "who"), *filter(None, [typed["variables"]])] or ["*"],
        "values": values or None,
        "by": typed["unit"].removeprefix("by ") if typed["unit"].startswith("by ") else None,
        "width": width,
        "per": typed["per"] or None,
    }


def definite_losses(form: Fields) -> list[Loss]:
    """What is ticked counts as lost."""
    shape = _shape(form)
    first = (
        [Loss(shape["variables"], values=shape["values"], mode=TOGETHER)] if shape["values"] else []
    )
    return [*first, *_more(form)]


def _more(form: Fields) -> list[Loss]:
    return [
        _loss_in_a_line(line.strip()) for line in form.get("more", "").splitlines() if line.strip()
    ]


def _number(form: Fields, field: str, kind: type[Number]) -> Number | None:
    text = form.get(field, "").strip()
    try:
        return kind(text) if text else None
    except ValueError:
        raise UsageError(f"{quote(text)} is not a number, as the {field} must be.") from None


def _losses(form: Fields) -> list[Loss]:
    kind, shape, more = form.get("kind", ""), _shape(form), _more(form)
    if kind not in KINDS:
        raise UsageError("choose what may be lost.")
    share = form.get("percent", "").strip().removesuffix("%")
    chance = form.get("chance", "").strip() or (f"{share}%" if share else None)
    amount = form.get("amount", "").strip() if kind.startswith("remove") else chance
    if kind == "event" and shape["values"]:
        whole: dict[str, Any] = shape | {"by": None, "width": None}
        return [Loss(**whole, mode=TOGETHER, chance=chance), *more]
    if not amount or (kind == "event" and shape["variables"] == ["*"]):
        if not more:
            raise UsageError(
                "tick what is lost."
                if kind == "event"
                else "say how much is lost, or with what chance."
            )
        return more
    mode = TOGETHER if kind == "event" else SHARED if kind.endswith("shared") else EACH
    shape |= {"remove" if kind.startswith("remove") else "chance": amount}
    if kind == "event":
        shape["by"] = shape["width"] = None
    return [Loss(**shape, mode=mode), *more]


def _loss_in_a_line(line: str) -> Loss:
    option, _, rest = line.removeprefix("--").partition(" ")
    if line.startswith("--") and option in FORMS:
        return parse_loss(option, rest.strip().strip("'\""))
    return parse_loss("remove", line)


def _analysis(
    service: Service, wanted: models.Analysis, losses: list[Loss], plan: object = None
) -> Work:
    work = service.work(questions.ANALYZE, wanted, losses=losses, plan=plan)

    def with_findings() -> AnyRecord:
        found = work.do()
        with suppress(CancelledJobError):  # The run is stored by now, so its page is the answer.
            add_findings(service.workspace, service.workspace.show(found["run"]))
        return found

    return work._replace(do=with_findings)


def _findings(service: Service, run: str) -> AnyRecord:
    service.workspace.fatal(run)
    return service.workspace.protect(run)
