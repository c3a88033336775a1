"""A plan that is about to be written, beside the one that people know."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from probgraph.model.domain import Assignment
from probgraph.model.network import Network
from probgraph.model.reading import Contacts
from probgraph.model.schedule.rooms import Seating
from probgraph.model.situation.situation import Plan
from probgraph.results.changes import Change
from probgraph.results.handouts import Handout, handout_of
from probgraph.results.news import News, news_between, with_cancellations


@dataclass(frozen=True)
class Publication:
    network: Network
    """With its people."""
    plan: Assignment
    seating: Seating
    changes: Sequence[Change] | None = None
    """Those from the plan that it was made from, if there is one."""
    reasons: Mapping[str, str] | None = None
    """Why each of those was made. Only a repair says."""
    left_out: Sequence[str] = ()
    known: Handout | None = None
    """What people were last told. With none, that is the plan that it was made from."""
    why: Mapping[str, str] = field(default_factory=dict)
    """The reasons of earlier repairs, of which people have not been told."""
    once_held: Assignment = field(default_factory=dict)
    """Where other plans had events. Their calendars may be in use, so this one cancels those."""
    contacts: Contacts = field(default_factory=dict)
    as_stored: Handout | None = None
    """Of an edition that has gone out, and so must be written just as it was."""
    absent: Assignment = field(default_factory=dict)
    """The absent duties of a roster, each with what had been planned for it."""

    @property
    def is_compared(self) -> bool:
        return self.known is not None or self.changes is not None

    def reason_for(self, name: str) -> str | None:
        if name not in self.network.domains:
            return "withdrawn"
        return (self.reasons or {}).get(name) or self.why.get(name)

    @cached_property
    def _before(self) -> Handout:
        if self.known is not None:
            return self.known
        if self.changes is None:
            return Handout()
        return handout_of(self.network, self._without(self.changes, Plan(self.plan, self.seating)))

    def _without(self, changes: Sequence[Change], plan: Plan) -> Plan:
        values, seating = dict(plan.values), dict(plan.seating)
        for change in changes:
            name, seats = change["variable"], dict.fromkeys(change["from_rooms"], 0)
            seating[name] = change.get("from_seats", seats)
            if change["from"] is None:
                values.pop(name, None)
            else:
                values[name] = change["from"]
        return Plan(values, seating)

    @cached_property
    def _after(self) -> Handout:
        plan = Plan(self.plan, self.seating)
        return self.as_stored or handout_of(self.network, plan, self._before)

    @cached_property
    def news(self) -> News:
        if self.known is not None or self.changes is None or self.as_stored:
            return news_between(self._before, self._after)
        # Nothing else can differ, and a whole handout of a large plan takes seconds.
        names = {change["variable"] for change in self.changes}
        changed = Plan(
            {name: value for name, value in self.plan.items() if name in names},
            {name: seats for name, seats in self.seating.items() if name in names},
        )
        before = handout_of(self.network, self._without(self.changes, changed))
        return news_between(before, handout_of(self.network, changed, before))

    @cached_property
    def handout(self) -> Handout:
        if self.as_stored:
            return self.as_stored
        handout = with_cancellations(self._before, self._after, self.news)
        once_held = {**(self.network.plan or {}), **self.once_held}
        cancelled = dict(handout.cancelled.get(None, {}))
        for event, sitting in handout_of(self.network, Plan(once_held)).sittings.items():
            is_still_held = event in handout.sittings and handout.sittings[event].is_held
            if sitting.is_held and not is_still_held:
                cancelled.setdefault(event, sitting)
        return replace(handout, cancelled={**handout.cancelled, None: cancelled})
