"""The list of examples, and writing one."""

from pathlib import Path

from probgraph.errors import ConflictError, UsageError, quote, suggest
from probgraph.feedback import listed
from probgraph.files import atomic_path
from probgraph.formats.examples import conference, exams, roster
from probgraph.formats.examples.workbook import save
from probgraph.hints import Hint, Option

EXAMPLES = {"exams": exams.sheets, "conference": conference.sheets, "roster": roster.sheets}


def write_example(name: str, output: Path | None) -> Path:
    """Write to `output`, or else to a new file of the example's name: an old one may be edited."""
    if name not in EXAMPLES:
        choices = suggest(name, EXAMPLES) or f" They are {listed(EXAMPLES)}."
        raise UsageError(f"{quote(name)} is no example.{choices}")
    path = output or Path(f"{name}.xlsx")
    if path.suffix.lower() != ".xlsx":
        raise UsageError(f"{path} must end in .xlsx.")
    if output is None and path.exists():
        hint = Hint("Name another file with {}.", Option("output"))
        raise ConflictError(f"{path} is there already.", hint)
    with atomic_path(path) as draft:
        save(EXAMPLES[name](), draft)
    return path
