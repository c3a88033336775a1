"""A stored plan, with what has happened up to it. The pages go on from one to the next."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from probgraph.model.domain import Value
from probgraph.model.losses.loss import Loss
from probgraph.model.schedule.rooms import Seating
from probgraph.model.situation.situation import Plan, Situation

OWN, GIVEN, REPAIR, STURDIEST = "own", "given", "repair", "sturdiest"
UPLOADED, SOLVED, RESTORED = "uploaded", "solved", "restored"
"""The last is an earlier plan, with one of its losses back."""
FROM_THE_FILES = 0
"""The number that stands for the plan that came with a network, or for its lack of one."""


class Circumstances(NamedTuple):
    """What a plan was made for. The first two still hold for every later question."""

    losses: Sequence[Loss] = ()
    now: str | None = None
    keep: Sequence[str] = ()
    weight: str | None = None
    only_later: bool = False
    make_up: bool = False
    moved: Mapping[str, Sequence[Value]] = {}


@dataclass(frozen=True)
class KeptPlan:
    number: int
    kind: str
    network: str
    created_at: str
    values: Mapping[str, Value]
    """It is empty for a search that found none."""
    seating: Seating
    record: Mapping[str, Any] = field(default_factory=dict)
    """The answer that it is part of."""
    circumstances: Circumstances | None = None
    """None where a release before 0.4 stored it."""
    based_on: int | None = None
    """The plan that it was made from, if that is stored."""
    notes: Sequence[str] = ()

    @property
    def losses(self) -> Sequence[Loss]:
        return self.circumstances.losses if self.circumstances else ()

    @property
    def situation(self) -> Situation:
        return Situation(Plan(self.values, self.seating), self.now, self.losses)

    @property
    def now(self) -> str | None:
        return self.circumstances.now if self.circumstances else None


class JobRecord(NamedTuple):
    """Work that a page started."""

    name: str
    network: str
    title: str
    form: Mapping[str, str]
    created_at: str
    state: str
    outcome: str
    """The address of its answer, or why there is none."""
