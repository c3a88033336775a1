"""What a user can tell a reader."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, TypedDict

from probgraph.formats.input.sources import Readable
from probgraph.formats.registry import READABLE
from probgraph.hints import Option
from probgraph.model.arguments import as_name, check_choice, instance_of, one_or_many, whole_number
from probgraph.model.schedule.rooms import USES
from probgraph.model.schedule.zones import zone_named

Values = str | Iterable[object] | None
Choices = str | Iterable[str] | Mapping[str, str | Iterable[str]]
"""Texts of the form `NAME=CHOICE`, or a dictionary."""
Tables = Readable | Iterable[Readable]
_CHOICES = ("columns", "sheets", "marks")
_FILES = ("rules", "groups", "limits", "tables")


class ReadKeywords(TypedDict, total=False):
    """`ReadOptions`, as the keyword arguments of every function that may read a file."""

    format: str | None
    colors: int | None
    skip_non_binary: bool
    encoding: str | None
    values: Values
    rules: Tables
    groups: Tables
    limits: Tables
    columns: Choices
    sheets: Choices
    marks: Choices
    rooms: str | None
    group_gap: float | str | None
    no_header: bool | None
    tables: Tables
    zone: str | None
    mapping: Readable | Mapping[str, Any] | None


@dataclass(frozen=True)
class ReadOptions:
    format: str | None = None
    """Overrides what the content suggests."""
    colors: int | None = None
    skip_non_binary: bool = False
    encoding: str | None = None
    values: Values = None
    rules: Any = ()
    groups: Any = ()
    limits: Any = ()
    """All three are lists of files or data frames, once made."""
    columns: Any = ()
    sheets: Any = ()
    marks: Any = ()
    """All three are lists of texts, once made."""
    rooms: str | None = None
    group_gap: float | str | None = None
    no_header: bool | None = None
    """False says that the first row is a header, and None leaves it to be told."""
    tables: Any = ()
    """More files, of any kind of table."""
    zone: str | None = None
    mapping: Any = None
    """A file, or a dictionary."""

    @property
    def asks_for_tables(self) -> bool:
        files = self.rules, self.groups, self.limits, self.tables
        settings = self.values, self.rooms, self.group_gap, self.no_header, self.mapping
        if any(files) or any((self.columns, self.sheets, self.marks)):
            return True
        return any(setting is not None for setting in settings)

    def adding(self, answers: Iterable[Option]) -> "ReadOptions":
        """Return these options with some more. Those that are lists grow."""
        changed: dict[str, Any] = {}
        for name, value, _ in answers:
            before = changed.get(name, getattr(self, name))
            if name in (*_CHOICES, *_FILES):
                changed[name] = [*before, *one_or_many(value)]
            else:
                changed[name] = value
        return replace(self, **changed)

    def __post_init__(self) -> None:
        if self.format is not None:
            check_choice("a format", self.format, READABLE)
        object.__setattr__(self, "colors", whole_number("colors", self.colors, 1))
        if self.zone is not None:
            zone_named(instance_of("zone", self.zone, str, "a name such as 'Europe/Vienna'"))
        if self.rooms is not None:
            check_choice("rooms", self.rooms, USES)
        for name in _CHOICES:
            given = getattr(self, name) or ()
            if isinstance(given, Mapping):
                given = [f"{key}={one}" for key, own in given.items() for one in one_or_many(own)]
            object.__setattr__(self, name, list(map(as_name, one_or_many(given))))
        for name in _FILES:
            given = getattr(self, name)
            is_one = hasattr(given, "columns") or hasattr(given, "read")
            files = [] if given is None else [given] if is_one else one_or_many(given)
            object.__setattr__(self, name, files)
