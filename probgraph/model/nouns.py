"""What a planner calls the variables, the values and a solution, and how they list the values."""

import re
from collections.abc import Mapping
from typing import NamedTuple, Protocol

from probgraph.feedback import plural
from probgraph.model.attributes import Attributes
from probgraph.model.domain import Domain
from probgraph.model.schedule.extras import Extras
from probgraph.model.schedule.from_labels import Stated, schedule_from_labels
from probgraph.model.schedule.roster import DUTY
from probgraph.model.schedule.schedule import Schedule

# Only known words are taken from a header: another, such as "MHz", would make a poor plural.
_TIMETABLED = (
    *("exam", "course", "class", "lecture", "lesson", "module", "talk", "meeting", "match"),
    "subject",
)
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
        return "timetable" if self.variable in (*_TIMETABLED, "event") else "solution"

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

    @property
    def schedule(self) -> Schedule: ...


def labelled_schedule(network: Named, stated: Stated = Stated()) -> Schedule:  # noqa: B008
    """Read the schedule of a network that has only its labels to tell it."""
    reach, nouns = network.extras.reach(network.domains), network.nouns
    return schedule_from_labels(reach, network.attributes, nouns.order, nouns.variable, stated)


def _find(header: str, known: tuple[str, ...]) -> str | None:
    words = re.findall("[a-z]+", header.lower())
    return next((noun for noun in known if noun in words or plural(noun) in words), None)
