"""What a user can tell a reader."""

from dataclasses import dataclass

from probgraph.formats.registry import READABLE
from probgraph.hints import Hint, Option
from probgraph.model.arguments import check_choice, whole_number


@dataclass(frozen=True)
class ReadOptions:
    format: str | None = None
    """Overrides what the content suggests."""
    colors: int | None = None
    skip_non_binary: bool = False
    encoding: str | None = None

    def __post_init__(self) -> None:
        if self.format is not None:
            check_choice("a format", self.format, READABLE)
        object.__setattr__(self, "colors", whole_number("colors", self.colors, 1))


SKIP_HINT = Hint("To import the rest of the network, use {}.", Option("skip_non_binary", True))
