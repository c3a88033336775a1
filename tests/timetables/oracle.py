"""Small random timetabling problems, and all their timetables by brute force."""

import copy
import json
import random
from collections import defaultdict
from functools import cached_property
from itertools import combinations, product
from pathlib import Path

import probgraph

SLOTS = [1, 2, 3, 4, 5]
DAYS = {"Mon": [1, 2, 3], "Tue": [4, 5]}
DAY_OF = {slot: day for day, slots in DAYS.items() for slot in slots}


class Model:
    """Four events and two rooms. A timetable gives each event a start and a set of rooms."""

    def __init__(self, seed, use, has_penalties=False):
        chance = self.chance = random.Random(f"{seed} {use}")
        self.use, self.names = use, ["A", "B", "C", "D"]
        self.domains = {name: sorted(chance.sample(SLOTS, 4)) for name in self.names}
        if not set(SLOTS) <= set().union(*self.domains.values()):
            self.domains["D"] = SLOTS  # A day may only name slots that some event can take.
        self.lengths = dict.fromkeys(self.names, 1)
        for name in self.names if use != "shared" else ():
            if chance.random() < 0.3:
                self.lengths[name] = 2
                self.lengths[name] = 2 if self.starts(name) else 1
        self.seats = {"Hall": chance.choice([50, 60]), "Lab": chance.choice([20, 30])}
        self.sizes = {name: chance.choice([10, 20, 30, 50]) for name in self.names}
        self.closed = {"Lab": chance.sample(SLOTS, chance.randrange(2))}
        self.allowed = {"A": ["Hall"]} if chance.random() < 0.4 else {}
        self.alone = ["B"] if use == "whole" and chance.random() < 0.5 else []
        self.people = {f"p{number}": chance.sample(self.names, 2) for number in range(3)}
        self.limit = chance.choice(SLOTS), chance.choice([1, 2, 4])
        self.prices = defaultdict(int)
        if has_penalties:
            kinds = "row", "day", "apart", "slot", "order", "lab"
            self.prices |= {kind: chance.choice([0, 0.5, 1, 3]) for kind in kinds}

    def cover(self, name, start):
        return range(start, start + self.lengths[name])

    def starts(self, name):
        return [
            start
            for start in self.domains[name]
            if all(
                slot in self.domains[name] and DAY_OF[slot] == DAY_OF[start]
                for slot in self.cover(name, start)
            )
        ]

    @cached_property
    def network(self):
        prices = self.prices
        constraints = [{"no_overlap": events} for events in self.people.values()]
        constraints.append(
            {"count": self.names, "values": [self.limit[0]], "at_most": self.limit[1]}
        )
        wishes = {
            "row": {"for_each": "Student", "rule": "not in a row"},
            "day": {"for_each": "Student", "rule": "not on one day"},
            "apart": {"for_each": "Student", "rule": "apart", "gap": 3},
            "slot": {"count": self.names, "values": [2, 3], "at_least": 1, "at_most": 1},
            "order": {"expression": "lt(C,D)"},
        }
        constraints += [
            wish | {"penalty": prices[name], "name": name}
            for name, wish in wishes.items()
            if prices[name]
        ]
        document = {
            "variables": self.domains,
            "value_attributes": {"Day": DAYS},
            "lengths": self.lengths,
            "people": {"Student": self.people},
            "constraints": constraints,
        }
        if self.use:
            rooms = {
                key: getattr(self, key)
                for key in ("use", "seats", "sizes", "closed", "allowed", "alone")
            }
            document["rooms"] = rooms | {"penalties": {"Lab": prices["lab"]}}
        Path("model.json").write_text(json.dumps(document))
        return probgraph.read("model.json")

    @cached_property
    def timetables(self):
        found = []
        choices = [[(), ("Hall",), ("Lab",), ("Hall", "Lab")][1 : 4 if self.use == "shared" else 3]]
        for starts in product(*map(self.starts, self.names)):
            plan = dict(zip(self.names, starts, strict=True))
            if self._keeps_the_rules(plan):
                for rooms in product(*(choices if self.use else [[()]]) * len(self.names)):
                    seating = dict(zip(self.names, rooms, strict=True))
                    if not self.use or self._is_seated(plan, seating):
                        found.append((plan, seating))
        return found

    def _keeps_the_rules(self, plan):
        covers = {name: set(self.cover(name, start)) for name, start in plan.items()}
        pairs = [events for events in self.people.values() if covers.keys() >= set(events)]
        if any(covers[first] & covers[second] for first, second in pairs):
            return False
        return sum(self.limit[0] in cover for cover in covers.values()) <= self.limit[1]

    def _is_seated(self, plan, seating):
        if any(
            not set(seating.get(name, ())) <= set(rooms) for name, rooms in self.allowed.items()
        ):
            return False
        for slot in SLOTS:
            here = [name for name in self.names if slot in self.cover(name, plan[name])]
            for room, seats in self.seats.items():
                inside = [name for name in here if room in seating[name]]
                if inside and slot in self.closed.get(room, ()):
                    return False
                if inside[1:] and (self.use == "own" or set(inside) & set(self.alone)):
                    return False
                # An event that is split takes at least one seat in each of its rooms.
                if sum(self.sizes[x] if seating[x] == (room,) else 1 for x in inside) > seats:
                    return False
            used = {room for name in here for room in seating[name]}
            if sum(self.sizes[name] for name in here) > sum(self.seats[room] for room in used):
                return False
        return True

    def penalty(self, plan, seating):
        prices, total = self.prices, 0
        for events in self.people.values():
            for first, second in combinations(sorted(events, key=plan.get), 2):
                distance = plan[second] - self.cover(first, plan[first])[-1]
                is_one_day = DAY_OF[plan[first]] == DAY_OF[plan[second]]
                total += prices["row"] * (is_one_day and distance == 1)
                total += prices["day"] * is_one_day + prices["apart"] * (distance < 3)
        busy = sum(bool({2, 3} & set(self.cover(name, plan[name]))) for name in self.names)
        total += prices["slot"] * abs(busy - 1) + prices["order"] * (plan["C"] >= plan["D"])
        return total + prices["lab"] * sum("Lab" in rooms for rooms in seating.values())

    def left(self, slots=(), closed=()):
        """Return the timetables that use none of some slots, and none of some rooms in slots."""
        return [
            (plan, seating)
            for plan, seating in self.timetables
            if not any(
                slot in slots or any((room, slot) in closed for room in seating[name])
                for name in self.names
                for slot in self.cover(name, plan[name])
            )
        ]

    def only(self, names):
        """Return the model of some of the events, for its timetables alone."""
        part = copy.copy(self)
        part.names = list(names)
        vars(part).pop("timetables", None)
        return part

    def changes(self, before, after):
        """Return the moves and the room changes."""
        moved = [name for name in self.names if before[0][name] != after[0][name]]
        reseated = [name for name in self.names if set(before[1][name]) != set(after[1][name])]
        return len(moved), len(set(reseated) - set(moved))
