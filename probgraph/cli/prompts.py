"""Asking a question at the terminal."""

import os
import sys
from collections.abc import Callable

from probgraph.doubts import Doubt, options_of
from probgraph.hints import Option


def is_someone_there() -> bool:
    """Tell whether a person sees all that is printed, and can type. A script is never asked."""
    streams = sys.stdin, sys.stdout, sys.stderr
    if not all(stream and stream.isatty() for stream in streams):
        return False
    try:
        return os.name != "posix" or os.tcgetpgrp(sys.stdin.fileno()) == os.getpgrp()
    except OSError:
        return False


def answer_to(doubt: Doubt, tell: Callable[[str], None]) -> list[Option]:
    """Show a doubt with its numbered choices, and return the options of the one that is typed."""
    choices = doubt["choices"]
    tell("")
    tell(doubt["text"])
    tell(doubt["question"] or "")
    if len(choices) == 1:
        typed = options_of(choices[0])
        if typed[0].value is None:
            return _typed_value(typed[0], choices[0]["text"])
    for number, choice in enumerate(choices, 1):
        tell(f"  {number}. {choice['text']}")
    while reply := _line("Type a number, or Enter to leave it open: "):
        if reply.isdecimal() and 1 <= int(reply[:9]) <= len(choices):
            choice = choices[int(reply) - 1]
            options = options_of(choice)
            return _typed_value(options[0], choice["text"]) if options[0].value is None else options
    return []


def _typed_value(option: Option, prompt: str) -> list[Option]:
    reply = _line(f"{prompt}: ")
    return [Option(option.name, reply)] if reply else []


def _line(prompt: str) -> str:
    """Read a line. The end of the input counts as an empty one."""
    print(prompt, end="", file=sys.stderr, flush=True)
    return sys.stdin.readline().strip()
