"""What a planner calls the variables, the values and a solution, and how they list the values."""

import re
from collections.abc import Mapping
from typing import NamedTuple, Protocol

from probgraph.feedback import plural
from probgraph.model.attributes import Attributes
from probgraph.model.domain import Domain
from probgraph.model.schedule.extras import Extras

# Only known words are taken from a header: another, such as "MHz", would make a poor plural.
_TIMETABLED = (
    *("exam", "course", "class", "lecture", "lesson", "module", "talk", "meeting", "match"),
    "subject",
)
DUTY = "duty"
"""One person's day in a roster."""
VARIABLE_NOUNS = (*_TIMETABLED, "link", "radio", "transmitter", "station", "cell", "task", "job")
VALUE_NOUNS = ("slot", "channel", "frequency", "period", "room", "colour", "color", "shift", "day")


class Nouns(NamedTuple):
    variable: str = "variable"
    value: str = "value"
    order: Domain = ()
    """The values as a grid or a list gave them. The domains alone may leave their order open."""

    @property
    def solution(self) -> str:
        if self.variable == DUTY:
            return "roster"
        return "timetable" if self.variable in _TIMETABLED else "solution"

    @classmethod
    def from_headers(cls, variables: str, values: str) -> "Nouns":
        """Return the nouns in two headers.

        >>> Nouns.from_headers("Exam code", "Allowed slots")[:2]
        ('exam', 'slot')
        """
        variable = _find(variables, VARIABLE_NOUNS) or "variable"
        usual = "slot" if variable in _TIMETABLED else "value"
        return cls(variable, _find(values, VALUE_NOUNS) or usual)


class Named(Protocol):
    """What a loss is read against: a network, or a run of one."""

    @property
    def domains(self) -> Mapping[str, Domain]: ...

    @property
    def nouns(self) -> Nouns: ...

    @property
    def attributes(self) -> Attributes: ...

    @property
    def extras(self) -> Extras: ...


def _find(header: str, known: tuple[str, ...]) -> str | None:
    words = re.findall("[a-z]+", header.lower())
    return next((noun for noun in known if noun in words or plural(noun) in words), None)
