"""HTML that needs nothing but itself. The web service extends these templates."""

import base64
import hashlib
from collections.abc import Iterator
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from probgraph.feedback import figure, percent
from probgraph.report import cells
from probgraph.report.canvas import Panel, render
from probgraph.report.tables import Table
from probgraph.version import __version__

_TEMPLATES = Path(__file__).with_name("templates")
_SCRIPT = (_TEMPLATES / "sort.js").read_text(encoding="utf-8")


def content_policy(*scripts: str) -> str:
    """Let a page run these scripts, and load nothing."""
    hashes = (
        base64.b64encode(hashlib.sha256(script.encode()).digest()) for script in (_SCRIPT, *scripts)
    )
    allowed = " ".join(f"'sha256-{digest.decode()}'" for digest in hashes)
    return (
        "default-src 'none'; img-src data:; style-src 'unsafe-inline'; form-action 'self'; "
        f"base-uri 'none'; script-src {allowed}"
    )


def _picture(panel: Panel) -> str:
    return "data:image/svg+xml;base64," + base64.b64encode(render([panel], "svg")).decode()


def _rows(table: Table) -> Iterator[tuple[tuple[object, str], ...]]:
    """Yield each row's cells, each with its text."""
    columns = []
    for key in table.headings:
        values = [record.get(key) for record in table.records]
        texts = cells.column(values, key in table.percents)
        if not any(isinstance(value, str) for value in values):
            texts = cells.on_the_point(texts, "\N{FIGURE SPACE}")
        columns.append(zip(values, texts, strict=True))
    return zip(*columns, strict=True)


def environment(*more_templates: Path) -> Environment:
    pages = Environment(
        loader=FileSystemLoader([*more_templates, _TEMPLATES]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    pages.filters |= {"figure": figure, "picture": _picture, "percent": percent, "rows": _rows}
    pages.globals |= {"script": Markup(_SCRIPT), "policy": content_policy(), "version": __version__}
    return pages
