"""The steps that make a table tidy: what each is called, what it takes, and which runs it."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from probgraph.errors import located
from probgraph.formats.tables.cells.table import Table
from probgraph.formats.tables.mapping import editing, reshaping
from probgraph.formats.tables.mapping.data import Passage, Step

TEXT, TEXTS, FLAG, NUMBER, PAIRS_OF_TEXTS = (
    "a text in quotes",
    "a text, or a list of texts",
    "true or false",
    "a whole number",
    'a table of texts, such as { Lunes = "Monday" }',
)


class StepKind(NamedTuple):
    run: Callable[[Table, Step], Table]
    takes: str
    """What stands after its own name."""
    options: Mapping[str, str] = {}
    needs: tuple[str, ...] = ()


STEPS = {
    "transpose": StepKind(reshaping.transpose, FLAG),
    "stack": StepKind(reshaping.stack, TEXTS),
    "unpivot": StepKind(reshaping.unpivot, TEXTS, {"headers": TEXTS, "cell": TEXT, "blanks": FLAG}),
    "headings": StepKind(editing.headings, TEXT),
    "fill_down": StepKind(editing.fill_down, TEXTS),
    "split": StepKind(editing.split, TEXT, {"at": TEXTS, "into": TEXTS, "like": TEXT}),
    "join": StepKind(editing.join, TEXTS, {"into": TEXT, "with": TEXT}, ("into",)),
    "add": StepKind(editing.add, TEXT, {"text": TEXT}, ("text",)),
    "replace": StepKind(editing.replace_texts, TEXTS, {"with": PAIRS_OF_TEXTS}, ("with",)),
    "divide": StepKind(editing.divide, TEXTS, {"every": NUMBER}, ("every",)),
    "keep": StepKind(editing.keep, TEXT, {"is": TEXTS}),
    "drop": StepKind(editing.drop, TEXT, {"is": TEXTS}),
    "skip": StepKind(editing.skip, TEXTS),
}


def name_of(step: Step) -> str:
    return next(key for key in step if key in STEPS)


def after_steps(table: Table, steps: Sequence[Step], passage: Passage | None = None) -> Table:
    """Run some steps. A mistake in one is named by its line, if it was written in a `passage`."""
    clues = ["steps"]
    for step in steps:
        name = name_of(step)
        clues.append(name)
        with located(passage.place(*clues) if passage else ""):
            if step[name] is not False:
                table = STEPS[name].run(table, step)
    return table


def has_type(value: object, kind: str) -> bool:
    if kind == TEXTS and isinstance(value, list | tuple):
        return bool(value) and all(isinstance(text, str) for text in value)
    if kind == PAIRS_OF_TEXTS:
        return isinstance(value, dict) and all(isinstance(text, str) for text in value.values())
    return type(value) is {TEXT: str, TEXTS: str, FLAG: bool, NUMBER: int}[kind]
