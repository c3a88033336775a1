"""The tidy relations of one model, and what turns out to be doubtful or wrong in them."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from probgraph.doubts import Doubt, doubt_of
from probgraph.errors import InputError, located, quote
from probgraph.feedback import counted
from probgraph.formats.tables import words
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.value_cells import check_cell
from probgraph.formats.tables.faults import Faults
from probgraph.formats.tables.mapping.data import ModelMapping
from probgraph.formats.tables.mapping.fields import EVENTS, PLAN
from probgraph.formats.tables.mapping.relation import Relation
from probgraph.hints import Hint, Option
from probgraph.model.reading import SKIP, Caution

WHEN = ("day", "start", "slot")
"""The fields that together say for when an event is planned."""
_MOST_ODD_ROWS = 3


@dataclass
class Relations:
    every: list[Relation]
    settings: ModelMapping = field(default_factory=ModelMapping)
    warnings: list[Caution] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    faults: Faults = field(default_factory=Faults)
    copied_slots: dict[str, str] = field(default_factory=dict)
    """The slots of the days that the mapping adds, each with the one that it is a copy of."""

    def of(self, *holds: str) -> list[Relation]:
        return [relation for relation in self.every if relation.holds in holds]

    def only(self, holds: str) -> Relation | None:
        """Return the relation of a kind that a model has at most once."""
        found = self.of(holds)
        if found[1:]:
            tables = [relation.table for relation in found[:2]]
            raise tables[1].refusal(
                f"this table and the one at {tables[0].place()} both list the {holds}.",
                *(table.taken_as(SKIP) for table in tables),
            )
        return found[0] if found else None

    def swap(self, old: Relation, new: Relation) -> None:
        self.every[self.every.index(old)] = new

    @property
    def plans(self) -> list[Relation]:
        """A table of the plan, or else the events that say when they are."""
        return self.of(PLAN) or [events for events in self.of(EVENTS) if is_planned(events)]

    def is_marked(self, relation: Relation, row: Line, column: int) -> bool:
        """Tell whether a cell says yes. One that says neither yes nor no is refused."""
        mark = (cell := row.cell(column)).casefold()
        if mark in self.settings.marks:
            return self.settings.marks[mark]
        if mark not in words.YES and mark not in words.NO:
            with located(place := relation.table.place(row, column)):
                check_cell(cell)
            options = (Option("marks", f"{cell}={answer}") for answer in ("yes", "no"))
            hint = Hint("Say how it counts: {}, or {}.", *options)
            raise InputError(f"{place}: {quote(cell)} is no mark.", hint)
        return mark in words.YES

    def counts(self, relation: Relation, row: Line) -> bool:
        """Tell whether all the marks of a row say yes."""
        return all(self.is_marked(relation, row, at) for at in relation.columns("mark"))

    def doubt(self, text: str, *options: Option) -> None:
        """Record what is uncertain, with the options of which any one settles it."""
        if (doubt := doubt_of(text, options)) not in self.doubts:
            self.doubts.append(doubt)

    def warn(self, text: str, *options: Option) -> None:
        """Record a doubt about what looks like a rule or a slip."""
        self.doubt(text, *options)
        self.warnings.append({"text": text, "options": [option[:2] for option in options]})

    def doubt_each(self, texts: Sequence[str]) -> None:
        """Record odd rows. Many tend to have one cause, so only the first are named."""
        for text in texts[:_MOST_ODD_ROWS]:
            self.doubt(text)
        if texts[_MOST_ODD_ROWS:]:
            self.doubt(f"That also goes for {counted(len(texts) - _MOST_ODD_ROWS, 'more row')}.")


def is_planned(relation: Relation) -> bool:
    return relation.has(*WHEN)
