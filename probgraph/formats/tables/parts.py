"""A reading, as the parts of a model: a table each, with the roles of its columns."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import ClassVar, Protocol

from probgraph.doubts import Doubt, doubt_of
from probgraph.feedback import listed
from probgraph.formats.tables import words
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.table import FoundTable, folded
from probgraph.formats.tables.faults import Faults
from probgraph.hints import Option
from probgraph.model import reading
from probgraph.model.reading import Caution

PLAN_LIST = r"[;,|\n]"
"""What stands between the variables that a plan has in one cell."""


class Part(Protocol):
    kind: ClassVar[str]

    @property
    def table(self) -> FoundTable: ...

    @property
    def roles(self) -> dict[int, str]: ...

    def summary(self) -> str: ...


def _roles(**columns: int | Sequence[int] | None) -> dict[int, str]:
    return {
        at: role.replace("_", " ")
        for role, own in columns.items()
        for at in ([own] if isinstance(own, int) else own or ())
    }


def _titles(table: FoundTable, columns: Sequence[int]) -> str:
    return listed(map(table.title, columns))


@dataclass(frozen=True)
class DomainTable:
    kind: ClassVar[str] = reading.DOMAINS
    table: FoundTable
    variable: int
    values: Sequence[int] = ()
    """Several are joined, as a date and a time are."""
    grid: Sequence[int] = ()
    """With neither these columns nor `values`, the table only lists the variables."""
    size: int | None = None
    attributes: Sequence[int] = ()
    unavailable: Sequence[int] = ()
    """Columns of the values that are ruled out."""
    times: int | None = None
    """How many times each row is held. The table has a row for each time already."""
    named_by: Sequence[int] = ()
    """The columns from which the names in `variable` were made, if the user's table has none."""
    length: int | None = None
    needs: Sequence[int] = ()
    """Columns that name the rooms or the features that each event needs, or mark one feature."""
    alone: int | None = None

    @property
    def families(self) -> dict[str, list[Line]]:
        """The rows that each folded subject stands for, where the names were made."""
        found: dict[str, list[Line]] = {}
        if self.named_by and self.named_by[0] not in self.table.headed(words.SIDES):
            for row in self.table.rows:
                found.setdefault(folded(row.cell(self.named_by[0])), []).append(row)
        return found

    @property
    def roles(self) -> dict[int, str]:
        return _roles(
            attribute=self.attributes,
            variable=self.variable,
            values=self.values,
            grid=self.grid,
            size=self.size,
            unavailable=self.unavailable,
            times=self.times,
            length=self.length,
            needs=self.needs,
            alone=self.alone,
        )

    def summary(self) -> str:
        title, header = self.table.title, self.table.header
        if self.grid:
            span = f"{header.text(self.grid[0])} to {header.text(self.grid[-1])}"
            return f"domains: a grid of {title(self.variable)} against the values {span}"
        values = f", with their values in {_titles(self.table, self.values)}" * bool(self.values)
        size = "" if self.size is None else f", and their sizes in {title(self.size)}"
        text = f"{'domains: ' if values else ''}variables in {title(self.variable)}"
        if self.named_by:
            text = f"events, one in each row, named by {_titles(self.table, self.named_by)}"
        if self.times is not None:
            text += f", held as often as {title(self.times)} says"
        if self.unavailable:
            values += f", with what is ruled out in {_titles(self.table, self.unavailable)}"
        if self.length is not None:
            size += f", their lengths in {title(self.length)}"
        if self.needs:
            size += f", the rooms that they need in {_titles(self.table, self.needs)}"
        return f"{text}{values}{size}"


@dataclass(frozen=True)
class PeopleTable:
    """When people are free, or when they are not. That passes to their events."""

    kind: ClassVar[str] = reading.PEOPLE
    table: FoundTable
    person: int
    free: Sequence[Sequence[int]] = ()
    unavailable: Sequence[Sequence[int]] = ()
    """In both, the columns of one entry are joined, as a day, a start and an end are."""
    grid: Sequence[int] = ()
    """Columns that are headed by a day or a slot."""
    marks_mean_free: bool = True

    @property
    def roles(self) -> dict[int, str]:
        return _roles(
            person=self.person,
            values=[at for columns in self.free for at in columns],
            unavailable=[at for columns in self.unavailable for at in columns],
            grid=self.grid,
        )

    def summary(self) -> str:
        is_free = self.free or (self.grid and self.marks_mean_free)
        state = "free" if is_free else "not free"
        return f"the times when each {self.table.title(self.person)} is {state}"


@dataclass(frozen=True)
class RuleTable:
    kind: ClassVar[str] = reading.RULES
    table: FoundTable
    firsts: Sequence[int]
    seconds: Sequence[int]
    rule: int | None
    gap: int | None
    penalty: int | None = None

    @property
    def roles(self) -> dict[int, str]:
        return _roles(
            variable=self.firsts,
            other_variable=self.seconds,
            rule=self.rule,
            gap=self.gap,
            penalty=self.penalty,
        )

    def summary(self) -> str:
        how = _titles(self.table, [at for at in (self.rule, self.gap) if at is not None])
        first, second = (_titles(self.table, own) for own in (self.firsts, self.seconds))
        ending = f"by {how}" if how else "all 'different'"
        if self.penalty is not None:
            ending += f", which are preferences where {self.table.title(self.penalty)} is filled"
        return f"rules between {first} and {second}, {ending}"


@dataclass(frozen=True)
class SquareTable:
    kind: ClassVar[str] = reading.RULES
    table: FoundTable
    side: int
    across: Sequence[int]

    @property
    def roles(self) -> dict[int, str]:
        return _roles(variable=self.side, grid=self.across)

    def summary(self) -> str:
        return "a square table of rules, where anything but blank or 0 is 'different'"


@dataclass(frozen=True)
class GroupTable:
    kind: ClassVar[str] = reading.GROUPS
    table: FoundTable
    groups: Sequence[int]
    members: Sequence[int]
    grid: Sequence[int] = ()
    """Columns of marks. Their headers are the groups or the members, whichever has no column."""

    @property
    def has_a_group_in_each_row(self) -> bool:
        return not self.groups and not self.grid

    @property
    def roles(self) -> dict[int, str]:
        roles = _roles(group=self.groups, variable=self.members, grid=self.grid)
        return roles if self.extra_time is None else roles | {self.extra_time: "extra time"}

    @property
    def extra_time(self) -> int | None:
        """The column that says how much longer each person sits."""
        used = {*self.groups, *self.members, *self.table.chosen}
        if len(self.groups) != 1 or self.grid:
            return None
        headed = (at for at in self.table.headed(frozenset(["extra"])) if at not in used)
        return next((at for at in headed if "time" in self.table.heading(at).casefold()), None)

    def summary(self) -> str:
        if self.grid:
            line = "row" if self.groups else "column"
            return f"groups: the variables that are marked in one {line} are all different"
        if self.has_a_group_in_each_row:
            return "groups: the variables in one row are all different"
        group = listed(map(self.table.title, self.groups), word="or")
        members = _titles(self.table, self.members)
        return f"groups: the variables in {members} of one {group} are all different"


@dataclass(frozen=True)
class PairTable:
    kind: ClassVar[str] = reading.RULES
    table: FoundTable
    used: Sequence[int]

    @property
    def roles(self) -> dict[int, str]:
        return _roles(variable=self.used[0], other_variable=self.used[2], values=self.used[1::2])

    def summary(self) -> str:
        return "allowed pairs of values"


@dataclass(frozen=True)
class ValueTable:
    """A row for each value, or with `room`, for each room in each value."""

    kind: ClassVar[str] = reading.VALUES
    table: FoundTable
    values: Sequence[int]
    seats: int | None
    room: int | None
    attributes: Sequence[int]
    penalty: int | None = None
    is_of_a_timetable: bool = False
    """Its rows are then events, one for each slot that the timetable uses."""

    @property
    def bounds(self) -> dict[int, str]:
        """The columns that say how many variables take each value."""
        chosen = self.table.chosen.items()
        return {at: role for at, role in chosen if role in ("at least", "at most")}

    @property
    def roles(self) -> dict[int, str]:
        roles = _roles(
            attribute=self.attributes,
            values=self.values,
            seats=self.seats,
            room=self.room,
            penalty=self.penalty,
        )
        return roles | self.bounds

    def summary(self) -> str:
        seats = (
            "" if self.seats is None else f", with their seats in {self.table.title(self.seats)}"
        )
        bounds = (
            f", each taken {role} {self.table.title(at)} times" for at, role in self.bounds.items()
        )
        return f"values, named by {_titles(self.table, self.values)}{seats}{''.join(bounds)}"


@dataclass(frozen=True)
class RoomTable:
    kind: ClassVar[str] = reading.ROOMS
    table: FoundTable
    room: int | None
    seats: int | None
    closed: Sequence[int] = ()
    open: Sequence[int] = ()
    """Both hold times, or yes and no."""
    penalty: int | None = None
    features: Sequence[int] = ()

    @property
    def roles(self) -> dict[int, str]:
        return _roles(
            attribute=self.features,
            room=self.room,
            seats=self.seats,
            unavailable=self.closed,
            values=self.open,
            penalty=self.penalty,
        )

    def summary(self) -> str:
        text = "rooms"
        if self.seats is not None:
            text += f", with their seats in {self.table.title(self.seats)}"
        if self.closed or self.open:
            text += f", open as {_titles(self.table, [*self.open, *self.closed])} says"
        return text


@dataclass(frozen=True)
class SpreadTable:
    """Rules for each two events of one person, such as "not in a row"."""

    kind: ClassVar[str] = reading.RULES
    table: FoundTable
    rule: int
    people: int | None
    gap: int | None
    penalty: int | None

    @property
    def roles(self) -> dict[int, str]:
        return _roles(for_each=self.people, rule=self.rule, gap=self.gap, penalty=self.penalty)

    def summary(self) -> str:
        return f"rules for each two events of one person, in {self.table.title(self.rule)}"


@dataclass(frozen=True)
class LimitTable:
    kind: ClassVar[str] = reading.LIMITS
    table: FoundTable
    roles: dict[int, str]

    def summary(self) -> str:
        return "limits"


@dataclass(frozen=True)
class PlanTable:
    kind: ClassVar[str] = reading.PLAN
    table: FoundTable
    variable: int
    values: Sequence[int] = ()
    grid: Sequence[int] = ()
    is_a_column: bool = False
    """Whether it stands in a table of domains."""
    calendar: Sequence[int] = ()
    """Columns with the variables in their cells. A header may be the rest of the value's name."""
    room: int | None = None
    seats: int | None = None
    """What a split event takes in each of its rooms."""

    @property
    def roles(self) -> dict[int, str]:
        if self.calendar:
            return _roles(values=self.values, variable=self.calendar, room=self.room)
        rooms = _roles(room=self.room, seats=self.seats)
        if self.is_a_column:
            return _roles(plan=self.values) | rooms
        return _roles(variable=self.variable, values=self.values, grid=self.grid) | rooms

    def summary(self) -> str:
        where = f" in {_titles(self.table, self.values)}" * self.is_a_column
        if self.room is not None:
            where += f", with its rooms in {self.table.title(self.room)}"
        return f"a plan{where}, which is no rule"


PairRules = RuleTable | SquareTable | GroupTable | PairTable


@dataclass
class Parts:
    domains: list[DomainTable] = field(default_factory=list)
    pair_rules: list[PairRules] = field(default_factory=list)
    values: ValueTable | None = None
    rooms: list[RoomTable] = field(default_factory=list)
    limits: list[LimitTable] = field(default_factory=list)
    spreads: list[SpreadTable] = field(default_factory=list)
    plans: list[PlanTable] = field(default_factory=list)
    people: list[PeopleTable] = field(default_factory=list)
    roster: list[Part] = field(default_factory=list)
    """The tables of a roster. Its `domains` are then made from them, and are no user's table."""
    mentioned: set[str] = field(default_factory=set)
    """The folded cells of all tables but those of domains."""
    warnings: list[Caution] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    faults: Faults = field(default_factory=Faults)

    @property
    def every(self) -> list[Part]:
        values = [self.values] if self.values else []
        first = self.roster or self.domains
        rules = [*self.pair_rules, *self.people, *self.limits, *self.spreads]
        return [*first, *values, *self.rooms, *rules, *self.plans]

    def doubt(self, text: str, *options: Option) -> None:
        """Record what is uncertain, with the options of which any one settles it."""
        self.doubts.append(doubt_of(text, options))

    def warn(self, text: str, *options: Option) -> None:
        """Record a doubt about what looks like a rule or a slip."""
        self.doubt(text, *options)
        self.warnings.append({"text": text, "options": [option[:2] for option in options]})
