"""A draft is one way to read a table: what it holds, the field of each column, and a score.

The score adds up the evidence. Entries that have a field's form, or that match another table,
count most. A header counts less, and a column's place in its table hardly at all.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from probgraph.doubts import Doubt, doubt_of
from probgraph.errors import InputError
from probgraph.feedback import listed
from probgraph.formats.tables.cells.table import Table
from probgraph.formats.tables.mapping.data import Step, Taken
from probgraph.formats.tables.mapping.fields import HOLDINGS, field_for
from probgraph.formats.tables.proposing.columns import MOMENTS, Column
from probgraph.formats.tables.proposing.layouts import Grid, Layout
from probgraph.formats.tables.proposing.when import When
from probgraph.hints import Option
from probgraph.model.reading import CHOICE, ENTRIES, HEADER, SHAPE, Caution

BY_CHOICE, BY_ENTRIES, BY_HEADER, BY_SHAPE = 4.0, 3.5, 3.0, 0.5
_POINTS = {CHOICE: BY_CHOICE, ENTRIES: BY_ENTRIES, HEADER: BY_HEADER, SHAPE: BY_SHAPE}
SURE = 20.0
"""The score of a table that has a fixed set of headers or words."""
_MOST_CHOICES = 30


@dataclass(eq=False)
class Draft:
    holds: str
    layout: Layout
    score: float = 0
    fields: dict[str, list[tuple[Column, ...]]] = field(default_factory=dict)
    """The columns of one entry are read together."""
    evidence: dict[Column, str] = field(default_factory=dict)
    said: dict[Column, Taken] = field(default_factory=dict)
    """What the mapping says of a column beside its name."""
    grids: list[Grid] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)
    """Those that come before any grid is unpivoted."""
    beside: list["Draft"] = field(default_factory=list)
    """More relations that the same table holds."""
    doubts: list[Doubt] = field(default_factory=list)
    warnings: list[Caution] = field(default_factory=list)
    """The doubts about what looks like a rule."""
    refusal: InputError | None = None
    """A question that must be answered if this draft is the best."""

    @property
    def table(self) -> Table:
        return self.layout.table

    def columns(self, *names: str) -> list[Column]:
        return [column for name in names for entry in self.fields.get(name, ()) for column in entry]

    def column(self, *names: str) -> Column | None:
        return next(iter(self.columns(*names)), None)

    def has(self, *names: str) -> bool:
        return any(name in self.fields for name in names)

    @property
    def open_columns(self) -> list[Column]:
        """The columns with no field yet, also those that are empty or were given a role."""
        taken = {*self.evidence, *(column for grid in self.grids for column in grid.across)}
        return [column for column in self.layout.columns if column not in taken]

    @property
    def free(self) -> list[Column]:
        return [column for column in self.open_columns if column.cells and column.role is None]

    def chosen(self, *roles: str) -> list[Column]:
        return [column for column in self.open_columns if column.role in roles]

    def take(
        self, name: str, columns: Iterable[Column | None], evidence: str = HEADER, weight: float = 0
    ) -> None:
        """Give a field some columns. The score gains the evidence, times the field's weight."""
        found = [column for column in columns if column is not None]
        for column in found:
            self.fields.setdefault(name, []).append((column,))
            self.evidence[column] = CHOICE if column.role else evidence
        if found:
            self.score += weight * _POINTS[self.evidence[found[0]]]

    def take_first(self, name: str, role: str, likely: Iterable[Column], weight: float = 0) -> None:
        """Give a field the column that has its role, or else the first likely one."""
        self.take(name, [*self.chosen(role), *likely][:1], HEADER, weight)

    def take_only(self, name: str, role: str, likely: Sequence[Column], weight: float = 0) -> None:
        """Like `take_first`, but ask if several are likely."""
        named = [column for column in self.open_columns if column.is_called(role)]
        columns = self.chosen(role) or named or likely
        if columns[1:]:
            self.ask_which(f"the {role}", role, columns)
        self.take(name, columns[:1], HEADER, weight)

    def take_when(self, when: When, weight: float = 0) -> None:
        """Take the columns of a planned time."""
        for name, column in (("day", when.day), ("start", when.start), ("slot", when.period)):
            if column is not None and (name != "slot" or when.start is None):
                self.take(name, [column], ENTRIES if column.form in MOMENTS else HEADER, weight)

    def ask_which(self, what: str, role: str, columns: Sequence[Column], *others: Option) -> None:
        titles = listed((column.title for column in columns), word="or")
        options = [self.layout.choice((role, column)) for column in columns]
        self.refuse(f"{what} could be in {titles}.", *options, *others)

    def refuse(self, cause: str, *options: Option) -> None:
        self.refusal = self.refusal or self.table.refusal(cause, *options[:_MOST_CHOICES])

    def doubt(self, text: str, *options: Option) -> None:
        self.doubts.append(doubt_of(text, options[:_MOST_CHOICES]))

    def warn(self, text: str, *options: Option) -> None:
        self.doubt(text, *options)
        self.warnings.append({"text": text, "options": [option[:2] for option in options]})

    def by_shape(self, *names: str) -> bool:
        return any(self.evidence.get(column) == SHAPE for column in self.columns(*names))

    def take_the_rest_of_the_roles(self) -> None:
        """Give each column with a role its field. One that fits none counts against the draft."""
        fields = HOLDINGS[self.holds].fields
        elsewhere = {column for other in self.beside for column in other.evidence}
        for column in self.layout.every:
            if column.role is None or column in self.evidence:
                continue
            if column in elsewhere or any(column in grid.across for grid in self.grids):
                continue
            name = field_for(self.holds, column.role)
            if name is not None and (fields[name].takes_several or not self.has(name)):
                self.take(name, [column])
            else:
                self.score -= BY_CHOICE
        is_told = any(column.role not in (None, "ignore", "attribute") for column in self.evidence)
        self.score += 1 if is_told else 0
