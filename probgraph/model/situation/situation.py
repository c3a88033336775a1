"""The plan and the situation, which every question about a plan takes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from probgraph.model.domain import Assignment, Domain
from probgraph.model.losses.loss import Loss
from probgraph.model.schedule.rooms import Seating


@dataclass(frozen=True)
class Plan:
    """It may lack some variables, and may break rules."""

    values: Assignment = field(default_factory=dict)
    seating: Seating = field(default_factory=dict)
    not_checked: Sequence[str] = ()
    """The headers of its columns that no rule looks at, such as rooms that the network lacks."""
    withdrawn: Assignment = field(default_factory=dict)
    """The events that it lists and the network lacks, with their slots."""
    absent: Assignment = field(default_factory=dict)
    """The duties that it shows as absences, each with what had been planned for it."""


@dataclass(frozen=True)
class Situation:
    plan: Plan = field(default_factory=Plan)
    now: str | None = None
    """A slot, a day or a time. What starts before it is over."""
    losses: Sequence[Loss] = ()
    """What is lost for certain, and so is known now."""
    pinned: frozenset[str] = frozenset()
    make_up: bool = False
    """What was lost in the past is to be placed again."""
    moved: Mapping[str, Domain] = field(default_factory=dict)
    """The values that were chosen by hand for some events. Each must take one of its own."""
    may_be_absent: Sequence[Loss] = ()
    """The absences that a question leaves to chance, if any rule tells them from days off."""
    held: frozenset[str] = frozenset()
    """The reserves that may be used."""
