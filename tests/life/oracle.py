"""A small session in its situation, with answers by brute force. No probgraph here."""

from dataclasses import dataclass, field
from itertools import combinations, product

SLOTS = [f"2027-06-{day:02} {hour}:00" for day in (7, 8, 9) for hour in (10, 14)]
STUDENTS = ["Ann", "Bo", "Cy", "Di", "Ed"]


@dataclass
class State:
    use: str
    sitters: dict
    slots: list
    seats: dict
    plan: dict = field(default_factory=dict)
    """Each exam's slot and room."""
    losses: list = field(default_factory=list)
    """Pairs of a room, or None for all, and a slot."""
    pinned: set = field(default_factory=set)
    now: str = ""

    def tables(self):
        rows = [[student, exam] for exam, own in self.sitters.items() for student in sorted(own)]
        return {
            "exams": [["Exam", "Length"], *([exam, "60 min"] for exam in self.sitters)],
            "slots": [["Slot", "Minutes"], *([slot, 120] for slot in self.slots)],
            "rooms": [["Room", "Seats"], *self.seats.items()],
            "enrolments": [["Student", "Exam"], *rows],
        }

    @property
    def over(self):
        return {
            exam for exam, (slot, _) in self.plan.items() if slot in self.slots and slot < self.now
        }

    def is_lost(self, slot, room):
        return (None, slot) in self.losses or (room, slot) in self.losses

    def is_valid(self, placing):
        """Check the exams that are not over."""
        ahead = {exam: place for exam, place in placing.items() if exam not in self.over}
        for first, second in combinations(ahead, 2):
            if ahead[first][0] == ahead[second][0] and self.sitters[first] & self.sitters[second]:
                return False
        for slot, room in set(ahead.values()):
            inside = [exam for exam in ahead if ahead[exam] == (slot, room)]
            if slot not in self.slots or slot < self.now or self.is_lost(slot, room):
                return False
            if sum(len(self.sitters[exam]) for exam in inside) > self.seats.get(room, 0):
                return False
            if self.use == "own" and inside[1:]:
                return False
        return placing.keys() == self.sitters.keys()

    def repairs(self, free=None):
        """Yield all that the situation allows, without the pin of the exam that is `free`."""
        choices = []
        for exam in self.sitters:
            slots = [self.plan[exam][0]] if exam in self.pinned - {free} else self.slots
            places = product(slots, self.seats)
            choices.append([self.plan[exam]] if exam in self.over else list(places))
        for places in product(*choices):
            if self.is_valid(placing := dict(zip(self.sitters, places, strict=True))):
                yield placing

    def changes(self, placing):
        """Return the moves, and the room changes."""
        moves = sum(placing[exam][0] != slot for exam, (slot, _) in self.plan.items())
        return moves, sum(placing[exam] != place for exam, place in self.plan.items()) - moves

    def timetable_of(self, student):
        return {(exam, *self.plan[exam]) for exam in self.plan if student in self.sitters[exam]}
