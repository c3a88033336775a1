"""Notes and progress, sent from any layer to whoever listens in the current context."""

import logging
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from decimal import Decimal

from probgraph.doubts import Doubt
from probgraph.hints import Hint, Option, Terms, with_hint

Advance = Callable[[int], None]
_RARE = 1e-4


class Listener:
    """Logs notes to the `probgraph` logger and shows no progress."""

    terms = Terms()
    can_ask = False

    def ask(self, doubt: Doubt) -> list[Option]:
        """Put a question, and return the options of the answer. With none, the doubt stays."""
        return []

    def note(self, text: str) -> None:
        logging.getLogger("probgraph").warning("%s", text)

    @contextmanager
    def progress(self, label: str, total: int | None) -> Iterator[Advance]:
        yield lambda steps: None

    def checkpoint(self) -> None:
        """Long work calls this often. A listener raises here to cancel it."""


class Collector(Listener):
    """Keeps the notes."""

    def __init__(self, terms: Terms = Listener.terms) -> None:
        self.terms = terms
        self.notes: list[str] = []

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)


_DEFAULT = Listener()
_listener: ContextVar[Listener] = ContextVar("listener", default=_DEFAULT)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


_records: ContextVar[tuple[list[str], ...]] = ContextVar("records", default=())


@contextmanager
def recorded() -> Iterator[list[str]]:
    """Also keep the notes of a block, to be stored. Their hints suit one front end, and go."""
    texts: list[str] = []
    token = _records.set((*_records.get(), texts))
    try:
        yield texts
    finally:
        _records.reset(token)


def current_listener() -> Listener:
    return _listener.get()


def note(text: str, hint: Hint | None = None) -> None:
    for texts in _records.get():
        if text not in texts:
            texts.append(text)
    listener = _listener.get()
    listener.note(with_hint(text, hint, listener.terms))


def passing_note(text: str) -> None:
    """Say what goes on just now. It is no warning, and is not stored with the answer."""
    _listener.get().note(text)


def checkpoint() -> None:
    _listener.get().checkpoint()


def progress(label: str, total: int | None = None) -> AbstractContextManager[Advance]:
    """Announce long work. The block gets a function to call with the steps that it completes."""
    return _listener.get().progress(label, total)


def counted(number: int, noun: str) -> str:
    """Return `1 value` or `2,000 values`."""
    return f"{number:,} {noun if number == 1 else plural(noun)}"


def plural(noun: str) -> str:
    if noun.endswith("y") and noun[-2:-1] not in "aeiou":
        return f"{noun[:-1]}ies"
    return f"{noun}es" if noun.endswith(("s", "x", "ch", "sh")) else f"{noun}s"


def listed(things: Iterable[object], most: int = 5, word: str = "and") -> str:
    """Return `a, b and c`, or `a, b and 7 more`."""
    texts = list(map(str, things))
    if len(texts) > most:
        texts[most - 1 :] = [f"{len(texts) - most + 1:,} more"]
    return f"{', '.join(texts[:-1])} {word} {texts[-1]}" if len(texts) > 1 else "".join(texts)


def figure(number: float) -> str:
    """Show a probability or an expectation to four significant digits, or all its whole ones."""
    return f"{number:,.0f}" if abs(number) >= 999.95 else f"{number:.4g}"


def percent(probability: float) -> str:
    """Show a probability. Only an impossible thing is 0%, and only a certain one 100%.

    >>> [percent(p) for p in (0, 1.2e-5, 0.00125, 28 / 66, 0.99996, 1 - 1e-16, 1)]
    ['0%', '1.2e-5', '0.125%', '42.4%', '99.996%', 'over 99.9999999999%', '100%']
    """
    if 0 < probability < _RARE:
        return _scientific(probability)
    if probability >= 1:
        return "100%"
    for digits in range(3, 14):
        text = f"{100 * probability:.{digits}g}"
        if text != "100":
            return f"{text}%"
    return "over 99.9999999999%"


def _scientific(probability: float) -> str:
    return f"{probability:.1e}".replace("e-0", "e-")


def span(low: float, high: float, *, word: str = "to") -> str:
    """Show a range of probabilities, with both ends in one unit.

    >>> span(4.5e-5, 0.00144), span(0, 3e-6), span(1e-12, 0.5), span(0.25, 0.25)
    ('0.0045% to 0.144%', '0 to 3.0e-6', '1.0e-12 to 5.0e-1', '25%')
    """
    ends = percent(low), percent(high)
    if ends[0] == ends[1]:
        return ends[0]
    if low == 0 and high < _RARE:
        ends = "0", ends[1]
    elif 0 < low < _RARE <= high and low >= _RARE**2:
        ends = f"{Decimal(f'{100 * low:.2g}'):f}%", ends[1]
    elif 0 < low < _RARE <= high:
        ends = ends[0], _scientific(high)
    return f"{ends[0]} {word} {ends[1]}"


def between(low: float, high: float) -> str:
    """Show a range of probabilities in a sentence."""
    if percent(low) == percent(high):
        return percent(low)
    return f"between {span(low, high, word='and')}"


def chance(probability: float) -> str:
    """Show a probability in a sentence.

    >>> chance(0.25), chance(1.19e-5), chance(3.1e-9)
    ('25%', '1 in 84,000', '1 in 320 million')
    """
    if not 1e-15 < probability < _RARE:
        return percent(probability)
    times = float(f"{1 / probability:.2g}")
    units = (1e12, " trillion"), (1e9, " billion"), (1e6, " million"), (1, "")
    unit, word = next(one for one in units if times >= one[0])
    return f"1 in {times / unit:,g}{word}"
