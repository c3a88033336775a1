"""The errors that probgraph raises on purpose. Each message is ready to show to a user."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from probgraph.doubts import Doubt, doubt_of
from probgraph.hints import Hint, Terms, with_hint


class ProbgraphError(Exception):
    """The base of every error below. `cause` says what is wrong, and any `hint` what to do."""

    def __init__(self, cause: object = "", hint: Hint | None = None) -> None:
        super().__init__(cause)
        self.cause, self.hint = str(cause), hint

    def __str__(self) -> str:
        return with_hint(self.cause, self.hint, Terms())


class InputError(ProbgraphError, ValueError):
    """A file, network, hypothesis or query is malformed, or is past a limit."""

    @property
    def doubts(self) -> list[Doubt]:
        """The question whose answer would let the tables be read, if there is one."""
        doubt = doubt_of(self.cause, self.hint.choices if self.hint else ())
        return [doubt] if doubt["choices"] else []


class UsageError(InputError):
    """An argument is wrong whatever the data."""


class NotFoundError(ProbgraphError, LookupError):
    """No network, run, sweep, variable or value has the given name."""


class ConflictError(ProbgraphError):
    """The request clashes with what is stored."""


class DatabaseError(ProbgraphError):
    """The database cannot be opened, read or written."""


def suggest(name: str, known: Iterable[str]) -> str:
    """Return a sentence with the known names nearest to a mistyped one, or nothing."""
    by_folded = {candidate.casefold(): candidate for candidate in known}
    typed = name.casefold()[:200]
    nearest = difflib.get_close_matches(typed, by_folded, n=3, cutoff=0.5)
    nearest = nearest or [folded for folded in by_folded if typed and typed in folded][:3]
    if not nearest:
        return ""
    return f" Did you mean {' or '.join(quote(by_folded[folded]) for folded in nearest)}?"


def nearest_of(name: str, known: Iterable[str]) -> str:
    """Like `suggest`, but name the nearest even if it is not near."""
    listed = list(known)
    if hint := suggest(name, listed):
        return hint
    nearest = difflib.get_close_matches(name[:200], listed, n=1, cutoff=0)
    return f" The nearest is {quote(nearest[0])}." if nearest else ""


def quote(text: object) -> str:
    """Quote a piece of input for a message, cut to a readable length."""
    shown = str(text)
    return repr(shown if len(shown) <= 60 else shown[:57] + "...")


def placed(place: str, error: InputError) -> InputError:
    """Return the error with a place, such as a file's name or a line, in front of its cause."""
    return type(error)(f"{place}: {error.cause}" if place else error.cause, error.hint)


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put a place in front of any input error inside."""
    try:
        yield
    except InputError as error:
        raise placed(place, error) from None


@contextmanager
def needs_extra(extra: str, purpose: str) -> Iterator[None]:
    """Turn a failed import of an optional dependency into the command that installs it."""
    try:
        yield
    except ImportError as error:
        raise ProbgraphError(
            f"{purpose} needs the '{extra}' extra ({error}). "
            f"In probgraph's source folder, run: pip install '.[{extra}]'"
        ) from None
