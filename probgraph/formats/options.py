"""What a user can tell a reader."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, TypedDict

from probgraph.formats.input.sources import Readable
from probgraph.formats.registry import READABLE
from probgraph.model.arguments import check_choice, one_or_many, whole_number

Values = str | Iterable[object] | None
Tables = Readable | Iterable[Readable]


class ReadKeywords(TypedDict, total=False):
    """`ReadOptions`, as the keyword arguments of every function that may read a file."""

    format: str | None
    colors: int | None
    skip_non_binary: bool
    encoding: str | None
    values: Values
    rules: Tables
    groups: Tables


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
    """Both are lists of files or data frames, once made."""

    @property
    def asks_for_tables(self) -> bool:
        return self.values is not None or bool(self.rules or self.groups)

    def __post_init__(self) -> None:
        if self.format is not None:
            check_choice("a format", self.format, READABLE)
        object.__setattr__(self, "colors", whole_number("colors", self.colors, 1))
        for name in ("rules", "groups"):
            given = getattr(self, name)
            is_one = hasattr(given, "columns") or hasattr(given, "read")
            files = [] if given is None else [given] if is_one else one_or_many(given)
            object.__setattr__(self, name, files)
