"""Notes, errors and progress, on standard error."""

import re
import shutil
import sys
import textwrap
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, TextIO

from probgraph.cli.prompts import answer_to, is_someone_there
from probgraph.doubts import Doubt
from probgraph.errors import ProbgraphError
from probgraph.feedback import Advance, Listener
from probgraph.hints import Command, Hint, Option, with_hint
from probgraph.report.terms import ShellTerms

if TYPE_CHECKING:
    from rich.progress import Progress

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def printable(text: str, keep: str = "") -> str:
    """Spell out the characters in users' text that a terminal would obey."""
    return _CONTROLS.sub(lambda one: one[0] if one[0] in keep else ascii(one[0])[1:-1], text)


def wrapped(text: str, stream: TextIO) -> str:
    """Break a sentence between words for a terminal. A pipe gets it on one line."""
    if not stream.isatty():
        return printable(text)
    bullet = re.match(r"- |  \d+\. ", text)
    return textwrap.fill(
        printable(text),
        min(shutil.get_terminal_size().columns, 100),
        subsequent_indent=" " * len(bullet[0]) if bullet else "",
        break_long_words=False,
        break_on_hyphens=False,
    )


def tell(text: str) -> None:
    print(wrapped(text, sys.stderr), file=sys.stderr, flush=True)


def complain(error: object) -> None:
    if isinstance(error, ProbgraphError):
        error = with_hint(error.cause, error.hint, Terminal.terms)
    tell(f"Error: {error}")


class Terminal(Listener):
    terms = ShellTerms()

    def __init__(self) -> None:
        self._bars: Progress | None = None
        self._said: set[str] = set()
        self.can_ask = is_someone_there()

    def ask(self, doubt: Doubt) -> list[Option]:
        return answer_to(doubt, tell)

    def note(self, text: str) -> None:
        if text in self._said:
            return
        self._said.add(text)
        if self._bars and self._bars.tasks:
            self._bars.console.out(wrapped(f"Note: {text}", sys.stderr), highlight=False)
        else:
            tell(f"Note: {text}")

    @contextmanager
    def progress(self, label: str, total: int | None) -> Iterator[Advance]:
        if not sys.stderr.isatty():
            yield lambda steps: None
            return
        from probgraph.cli.progress import Bars

        bars = self._bars = self._bars or Bars()
        task = bars.add_task(printable(label), total=total)
        try:
            bars.start()
            yield lambda steps: bars.advance(task, steps)
        finally:
            bars.remove_task(task)
            if not bars.tasks:
                bars.stop()


def advise(sentence: str, command: str, network: str, **options: object) -> None:
    """Say which command is likely to come next."""
    tell(Hint(sentence, Command(command, (network,), options)).worded(Terminal.terms))
