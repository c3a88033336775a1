"""Advice on what to do next, which each front end words in its own terms."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

_MOST_OPTIONS_WORDED = 7


class Option(NamedTuple):
    """A keyword argument of the Python API, with the value to give it, if there is one."""

    name: str
    value: object = None
    label: str = ""
    """How a question offers it, where its name and value do not say enough."""


class Command(NamedTuple):
    """A method of the workspace, with its arguments."""

    name: str
    arguments: tuple[object, ...] = ()
    options: Mapping[str, object] = {}


class Terms:
    """Words options and commands for a Python caller. Other front ends override this."""

    def offers(self, part: Option | Command) -> bool:
        """Tell whether a user of this front end could follow advice to use it."""
        return True

    def option(self, option: Option) -> str:
        return f"{option.name}={'...' if option.value is None else repr(option.value)}"

    def command(self, command: Command) -> str:
        options = (self.option(Option(*entry)) for entry in command.options.items())
        return f"Workspace.{command.name}({', '.join([*map(repr, command.arguments), *options])})"


class Hint:
    """A sentence with a `{}` for each option, command or piece of text.

    >>> Hint("Name it with {}.", Option("encoding", "cp1251")).worded(Terms())
    "Name it with encoding='cp1251'."
    """

    def __init__(self, sentence: str, *parts: Option | Command | str) -> None:
        self.sentence, self.parts = sentence, parts
        self.choices = [part for part in parts if isinstance(part, Option)]
        """What a question offers. That may be more than a sentence has room for."""

    def __str__(self) -> str:
        return self.worded(Terms())

    def worded(self, terms: Terms) -> str:
        def word(part: Option | Command | str) -> str:
            if isinstance(part, Option):
                return terms.option(part)
            return terms.command(part) if isinstance(part, Command) else part

        return self.sentence.format(*map(word, self.parts))


def with_hint(text: str, hint: Hint | None, terms: Terms) -> str:
    if hint is None or not all(isinstance(part, str) or terms.offers(part) for part in hint.parts):
        return text
    return f"{text} {hint.worded(terms)}"


def either(opening: str, options: Sequence[Option]) -> Hint | None:
    """Offer options, any one of which will do. A question has room for more than the sentence."""
    if not options:
        return None
    worded = options[:_MOST_OPTIONS_WORDED]
    hint = Hint(f"{opening} {', or '.join(['{}'] * len(worded))}.", *worded)
    hint.choices = list(options)
    return hint
