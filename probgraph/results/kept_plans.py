"""A stored plan, with what has happened up to it. Each step goes on from one to the next."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from probgraph.model.domain import Value
from probgraph.model.losses.loss import Loss
from probgraph.model.schedule.rooms import Seating
from probgraph.model.situation.situation import Plan, Situation

OWN, GIVEN, REPAIR, STURDIEST = "own", "given", "repair", "sturdiest"
UPLOADED, SOLVED, RESTORED, CARRIED = "uploaded", "solved", "restored", "carried"
"""The last two are an earlier plan: with a loss or a pin taken back, and in a later version."""
USE, LIFT, UNDO, UPDATE, PUBLISH = "use", "lift", "undo", "update", "publish"
FROM_THE_FILES = 0
"""The number that stands for the plan that came with a network, or for its lack of one."""


class Circumstances(NamedTuple):
    """What a plan was made for. What is lost, over, kept or moved holds for later questions."""

    losses: Sequence[Loss] = ()
    now: str | None = None
    keep: Sequence[str] = ()
    weight: str | None = None
    only_later: bool = False
    make_up: bool = False
    moved: Mapping[str, Sequence[Value]] = {}
    held: Sequence[str] = ()
    """The reserves that it may use."""

    @classmethod
    def of(cls, situation: Situation) -> "Circumstances":
        pinned, held = sorted(situation.pinned), sorted(situation.held)
        return cls(situation.losses, situation.now, pinned, held=held)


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
    newest: str | None = None
    """If its files have a later version, the name of the newest."""

    @property
    def losses(self) -> Sequence[Loss]:
        return self.circumstances.losses if self.circumstances else ()

    @property
    def pinned(self) -> list[str]:
        """What was told to stay, or was moved by hand."""
        asked = self.circumstances or Circumstances()
        names = {*asked.keep, *asked.moved}
        return [name for name in self.values if name in names]

    @property
    def held(self) -> list[str]:
        return list(self.circumstances.held) if self.circumstances else []

    @property
    def unplaced(self) -> list[str]:
        """What it was allowed to do without."""
        return list(self.record.get("unplaced", ()))

    @property
    def situation(self) -> Situation:
        plan = Plan(self.values, self.seating, absent=self.record.get("absent", {}))
        return Situation(
            plan, self.now, self.losses, frozenset(self.pinned), held=frozenset(self.held)
        )

    @property
    def now(self) -> str | None:
        return self.circumstances.now if self.circumstances else None


class Step(NamedTuple):
    step: int
    action: str
    version: int
    plan: int
    """The plan that was in use after it."""
    created_at: str
    text: str


def standing_steps(history: Sequence[Step]) -> list[Step]:
    """Return the steps that can still be taken back. An edition that has gone out cannot."""
    standing: list[Step] = []
    for step in history:
        if step.action == UNDO:
            standing.pop()
        elif step.action != PUBLISH:
            standing.append(step)
    return standing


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
