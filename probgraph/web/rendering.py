"""Filling a page's template."""

import json
from datetime import datetime
from pathlib import Path
from typing import Annotated
from urllib.parse import quote

from fastapi import Query
from fastapi.responses import HTMLResponse, RedirectResponse
from markupsafe import Markup

from probgraph.doubts import choice_in_words, is_about_a_renaming
from probgraph.feedback import counted, listed, plural
from probgraph.hints import Option
from probgraph.questions.methods import METHODS
from probgraph.report import pages, placings, sentences
from probgraph.report.plan_names import plan_in_brief, plan_name
from probgraph.report.timetables import day_in_words
from probgraph.results.kept_plans import FROM_THE_FILES, REPAIR, KeptPlan
from probgraph.web.form_losses import KINDS
from probgraph.web.labels import LABELS

Offset = Annotated[int, Query(ge=0, le=10**9)]
PAGE_SIZE = 30

_FOLDER = Path(__file__).with_name("templates")
_SCRIPT = (_FOLDER / "site.js").read_text(encoding="utf-8")


def quoted(text: str) -> str:
    return quote(text, safe="")


def link(network: str) -> str:
    # A browser would take a name of dots for a step in the path.
    if not network.strip("."):
        return f"/networks/_?named={network}"
    return f"/networks/{quoted(network)}"


def plan_link(plan: KeptPlan) -> str:
    if plan.number == FROM_THE_FILES:
        return f"/plans/{FROM_THE_FILES}?network={quoted(plan.network)}"
    return f"/{'repairs' if plan.kind == REPAIR else 'plans'}/{plan.number}"


def _moment(stored: str) -> Markup:
    """The page's script turns it into the reader's own time."""
    text = f"{datetime.fromisoformat(stored):%d %b %Y, %H:%M} UTC".removeprefix("0")
    return Markup('<time datetime="{}">{}</time>').format(stored, text)


_templates = pages.environment(_FOLDER)
_templates.filters |= {
    "amount": placings.amount,
    "counted": counted,
    "day": day_in_words,
    "json": json.dumps,
    "link": link,
    "listed": listed,
    "moment": _moment,
    "plan_in_brief": plan_in_brief,
    "plan_link": plan_link,
    "plan_name": plan_name,
    "plural": plural,
    "question": sentences.question_in_words,
    "quoted": quoted,
    "risk": sentences.risk_in_brief,
    "sentence": lambda text: text[:1].upper() + text[1:],
}
_templates.tests["renaming"] = is_about_a_renaming
_templates.globals |= {
    "layout": "site.html",
    "page_size": PAGE_SIZE,
    "labels": LABELS,
    "methods": METHODS,
    "kinds": KINDS,
    "choice_in_words": lambda name, value: choice_in_words(Option(name, value)),
    "site_script": Markup(_SCRIPT),
    "policy": f"{pages.content_policy(_SCRIPT)}; connect-src 'self'",
}


def page(template: str, status: int = 200, **context: object) -> HTMLResponse:
    text = _templates.get_template(template).render(context).encode(errors="backslashreplace")
    # Back must not show a plan as in use that no longer is.
    return HTMLResponse(text, status, {"Cache-Control": "no-store"})


def go_to(address: str) -> RedirectResponse:
    """Answer a post, so that a reload or a bookmark repeats nothing."""
    return RedirectResponse(address, 303)
