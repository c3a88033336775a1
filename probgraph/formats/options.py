"""What a user can tell a reader."""

from dataclasses import dataclass

from probgraph.hints import Hint, Option


@dataclass(frozen=True)
class ReadOptions:
    format: str | None = None
    """Overrides what the content suggests."""
    colors: int | None = None
    skip_non_binary: bool = False
    encoding: str | None = None


SKIP_HINT = Hint("To import the rest of the network, use {}.", Option("skip_non_binary", True))
