"""All that a network has beside its constraints, and that an answer must heed."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from probgraph.model.domain import Domain, Value
from probgraph.model.exact_numbers import Number
from probgraph.model.schedule.event_pairs import EventPairs, event_pairs
from probgraph.model.schedule.lengths import Cover, Span, cover_of
from probgraph.model.schedule.preferences import AnyPreference, GroupPreference, People
from probgraph.model.schedule.reserves import Reserves
from probgraph.model.schedule.rooms import SHARED, WHOLE, Rooms
from probgraph.model.schedule.roster import Roster


@dataclass(frozen=True)
class Extras:
    spans: Mapping[str, Span] = field(default_factory=dict)
    rooms: Rooms | None = None
    preferences: tuple[AnyPreference, ...] = ()
    days: tuple[Domain, ...] = ()
    """Where a preference speaks of the slots' order: each day's slots, earliest first."""
    people: People = field(default_factory=dict, compare=False)
    most_penalty: Number | None = None
    """Set by a question: only a solution that costs no more counts."""
    has_closures: bool = False
    """Set by a question: its hypothesis may close rooms."""
    roster: Roster | None = None
    """Set in a graph whose variables are a roster's duties."""
    may_be_absent: Mapping[str, Value | None] = field(default_factory=dict)
    """Set by a question: the duties that have the values of absences, each with its plan."""
    reserves: Reserves = field(default_factory=dict)

    def cover(self, name: str, start: Value) -> Cover:
        return cover_of(self.spans, name, start)

    def reach(self, domains: Mapping[str, Domain]) -> Mapping[str, Domain]:
        """Return the slots in which each event may be, which are what a loss names."""
        if not self.spans:
            return domains
        return {**domains, **{name: span.free for name, span in self.spans.items()}}

    @cached_property
    def pairs_of_events(self) -> dict[str, EventPairs]:
        """For each kind of people that a preference speaks of."""
        kinds = {own.people for own in self.preferences if isinstance(own, GroupPreference)}
        return {kind: event_pairs(self.people[kind].values()) for kind in kinds}

    @property
    def has_penalties(self) -> bool:
        rooms = self.rooms
        has_priced_rooms = rooms and (any(rooms.penalties.values()) or rooms.mixing_penalty)
        return bool(self.preferences or has_priced_rooms)

    @property
    def preference_count(self) -> int:
        rooms = self.rooms
        of_rooms = [any(rooms.penalties.values()), rooms.mixing_penalty] if rooms else []
        return len({preference.name for preference in self.preferences}) + sum(map(bool, of_rooms))

    @cached_property
    def are_rooms_countable(self) -> bool:
        """Counts of seats or of rooms tell exactly whether some events fit."""
        rooms = self.rooms
        if rooms is None:
            return True
        if self.spans or rooms.allowed or (rooms.alone and rooms.use in (WHOLE, SHARED)):
            return False
        return rooms.use != WHOLE or rooms.has_one_hall

    @property
    def do_counts_say_all(self) -> bool:
        """Every solution of the searched graph is then a timetable."""
        return self.are_rooms_countable and self.most_penalty is None

    @property
    def adds_rules(self) -> bool:
        """Tell whether some solutions of the constraints alone are no timetables."""
        has_room_rules = self.rooms is not None and not self.rooms.is_counted
        return bool(self.spans) or has_room_rules or self.most_penalty is not None

    @property
    def is_plain(self) -> bool:
        """A plan is then its values alone, and costs nothing."""
        return not (self.spans or self.rooms or self.preferences)

    def with_rooms(self, rooms: Rooms | None) -> "Extras":
        return self if rooms is self.rooms else replace(self, rooms=rooms)


NO_EXTRAS = Extras()
