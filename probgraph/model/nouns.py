"""What a planner calls the variables, the values and a solution."""

import re
from typing import NamedTuple

from probgraph.feedback import plural

# Only known words are taken from a header: another, such as "MHz", would make a poor plural.
_TIMETABLED = ("exam", "course", "class", "lecture", "lesson", "module", "talk", "meeting")
_VARIABLES = (*_TIMETABLED, "link", "radio", "transmitter", "station", "cell", "task", "job")
_VALUES = ("slot", "channel", "frequency", "period", "room", "colour", "color", "shift", "day")


class Nouns(NamedTuple):
    variable: str = "variable"
    value: str = "value"

    @property
    def solution(self) -> str:
        return "timetable" if self.variable in _TIMETABLED else "solution"

    @classmethod
    def from_headers(cls, variables: str, values: str) -> "Nouns":
        """Return the nouns in two headers.

        >>> Nouns.from_headers("Exam code", "Allowed slots")
        Nouns(variable='exam', value='slot')
        """
        return cls(_find(variables, _VARIABLES) or "variable", _find(values, _VALUES) or "value")


def _find(header: str, known: tuple[str, ...]) -> str | None:
    words = re.findall("[a-z]+", header.lower())
    return next((noun for noun in known if noun in words or plural(noun) in words), None)
