"""A small random model in a random situation, and its answers by brute force. No probgraph here."""

import random
from functools import cached_property
from itertools import combinations, product

from tests.timetables.oracle import DAY_OF, DAYS, SLOTS, Model

USES = ["own", "whole", "shared", None]


class Case:
    """An event is placed as a pair of its start and its rooms, or is None if it is left out."""

    def __init__(self, seed):
        chance = self.chance = random.Random(seed)
        model = self.model = Model(seed, chance.choice(USES), chance.random() < 0.5)
        self.names, use = model.names, model.use
        self.room_choices = [("Hall",), ("Lab",), ("Hall", "Lab")][: 3 if use == "shared" else 2]
        self.room_choices = self.room_choices if use else [()]
        self.now, self.lost, self.closed, self.pinned, self.make_up = 1, [], [], [], False
        self.plan = {
            name: (chance.choice(model.starts(name)), chance.choice(self.room_choices[:2]))
            for name in self.names
        }
        if chance.random() < 0.7:
            valid = (placing for placing in self._placings(chance) if self.holds(placing))
            self.plan = next(valid, self.plan)
        self.now = chance.choice([1, 1, 2, 3, 4])
        self.lost = chance.sample(SLOTS, chance.choice([0, 1, 1, 2]))
        self.closed = [(chance.choice(["Hall", "Lab"]), chance.choice(SLOTS))] if use else []
        self.closed = self.closed if chance.random() < 0.5 else []
        self.pinned = chance.sample(self.names, chance.choice([0, 0, 1]))
        self.make_up = self.now > 1 and chance.random() < 0.4
        self.weights = {name: chance.choice([1, 2, 5]) for name in self.names}
        self.is_weighted = chance.random() < 0.4
        self.only_later, self.partial = chance.random() < 0.2, chance.random() < 0.5
        self.max_changes = chance.choice([None, None, 1, 2])
        self.notice = chance.choice([None, 0, 0, 1])
        self.max_penalty = chance.choice([None, None, 4]) if any(model.prices.values()) else None
        vars(self).pop("over", None)

    def _placings(self, chance):
        for _ in range(300):
            yield {
                name: (chance.choice(self.model.starts(name)), chance.choice(self.room_choices))
                for name in self.names
            }

    def is_hit(self, name, place, lost, closed, before=99):
        start, rooms = place
        slots = [slot for slot in self.model.cover(name, start) if slot < before]
        return any(slot in lost or any((room, slot) in closed for room in rooms) for slot in slots)

    @property
    def missed(self):
        """A room that the files have as closed cannot be lost. To be in it is a broken rule."""
        plan, shut = self.plan.items(), self.model.closed
        closed = [(room, slot) for room, slot in self.closed if slot not in shut.get(room, ())]
        return [x for x, place in plan if self.is_hit(x, place, self.lost, closed, self.now)]

    @cached_property
    def over(self):
        begun = {name for name, (start, _) in self.plan.items() if start < self.now}
        return begun - set(self.missed) if self.make_up else begun

    def holds(self, placing):
        """What concerns only events that are over is no matter."""
        starts = {name: place[0] for name, place in placing.items() if place}
        return self._keeps_the_rules(starts) and self._fits_the_rooms(placing)

    def _keeps_the_rules(self, starts):
        model, over = self.model, self.over
        covers = {name: set(model.cover(name, start)) for name, start in starts.items()}
        for pair in model.people.values():
            if (
                set(pair) <= covers.keys()
                and set(pair) - over
                and covers[pair[0]] & covers[pair[1]]
            ):
                return False
        inside = {name for name in covers if model.limit[0] in covers[name]}
        return len(inside) <= model.limit[1] or inside <= over

    def _fits_the_rooms(self, placing):
        model, placed = self.model, {name: place for name, place in placing.items() if place}
        for slot in SLOTS if model.use else ():
            here = {
                x: rooms for x, (start, rooms) in placed.items() if slot in model.cover(x, start)
            }
            for room, seats in model.seats.items():
                inside = {name for name in here if room in here[name]}
                if inside <= self.over:
                    continue
                allowed = all(room in model.allowed.get(x, [room]) for x in inside - self.over)
                is_crowded = len(inside) > 1 and (model.use == "own" or inside & set(model.alone))
                taken = sum(model.sizes[x] if len(here[x]) == 1 else 1 for x in inside)
                if not allowed or is_crowded or taken > seats or slot in model.closed.get(room, ()):
                    return False
            if model.use == "shared" and here.keys() - self.over:
                used = {room for rooms in here.values() for room in rooms}
                if sum(map(model.sizes.get, here)) > sum(map(model.seats.get, used)):
                    return False
        return True

    def repairs(self, may_leave_out=False, only_later=False):
        """Yield every placing that the situation allows."""
        choices = []
        for name, (planned, _) in self.plan.items():
            starts = [
                s for s in self.model.starts(name) if s >= max(self.now, planned * only_later)
            ]
            if name in self.over:
                starts = [planned]
            elif name in self.pinned:
                starts = [start for start in starts if start == planned]
            elif may_leave_out:
                starts.append(None)
            choices.append(starts)
        for starts in product(*choices):
            chosen = dict(zip(self.names, starts, strict=True))
            if self._keeps_the_rules({x: start for x, start in chosen.items() if start}):
                for places in product(*(self._places(*entry) for entry in chosen.items())):
                    placing = dict(zip(self.names, places, strict=True))
                    if self._fits_the_rooms(placing):
                        yield placing

    def _places(self, name, start):
        if name in self.over or start is None:
            return [start and self.plan[name]]
        places = [(start, rooms) for rooms in self.room_choices]
        return [place for place in places if not self.is_hit(name, place, self.lost, self.closed)]

    def penalty(self, placing):
        model, prices, total = self.model, self.model.prices, 0
        starts = {name: place[0] for name, place in placing.items() if place}
        for events in model.people.values():
            present = sorted((x for x in events if x in starts), key=starts.get)
            for first, second in combinations(present, 2):
                distance = starts[second] - model.cover(first, starts[first])[-1]
                is_one_day = DAY_OF[starts[first]] == DAY_OF[starts[second]]
                if distance > 0:
                    total += prices["row"] * (is_one_day and distance == 1)
                    total += prices["day"] * is_one_day + prices["apart"] * (distance < 3)
        busy = sum(bool({2, 3} & set(model.cover(name, start))) for name, start in starts.items())
        total += prices["slot"] * abs(busy - 1)
        total += prices["order"] * ({"C", "D"} <= starts.keys() and starts["C"] >= starts["D"])
        return total + prices["lab"] * sum("Lab" in place[1] for place in placing.values() if place)

    def figures(self, placing):
        """Return what is left out, the moves, the room changes and the penalty, in their order."""
        weight = self.weights.get if self.is_weighted else lambda _: 1
        left_out = [name for name in self.names if placing[name] is None]
        placed = [name for name in self.names if placing[name]]
        moved = [name for name in placed if placing[name][0] != self.plan[name][0]]
        reseated = [x for x in placed if x not in moved and placing[x] != self.plan[x]]
        changes = sum(map(weight, moved)), len(moved), len(reseated)
        return (sum(map(weight, left_out)), len(left_out)), changes, self.penalty(placing)

    # Risks. An item is some slots and some rooms in slots, of which only the future can be lost.

    @cached_property
    def items(self):
        items = [([3], []), (DAYS["Tue"], [])]
        if self.model.use:
            open_slots = [s for s in DAYS["Tue"] if s not in self.model.closed["Lab"]]
            items.append(([], [("Lab", slot) for slot in open_slots]))
        return items

    def outcomes(self, chance):
        for flags in product([False, True], repeat=len(self.items)):
            drawn = [item for item, flag in zip(self.items, flags, strict=True) if flag]
            yield drawn, chance ** len(drawn) * (1 - chance) ** (len(flags) - len(drawn))

    @cached_property
    def timetables(self):
        most = self.max_penalty
        return [p for p in self.repairs() if most is None or self.penalty(p) <= most]

    def spares(self, placing, items, held):
        """Events that were held before the news lose nothing."""
        return not any(
            self.is_hit(name, place, *item)
            for name, place in placing.items()
            for item in items
            if name not in held
        )

    def risk(self, chance):
        return sum(
            weight
            for drawn, weight in self.outcomes(chance)
            if not any(self.spares(placing, drawn, self.over) for placing in self.timetables)
        )

    def morning_of(self, item):
        first = min([*item[0], *(slot for _, slot in item[1])])
        return max(self.now, 4 if first >= 4 and not self.notice else 1)

    def after_the_news(self, plan, morning, known):
        """Return the repairs that a morning allows, if all before it was held as `plan` says."""
        held = {name for name, (start, _) in plan.items() if start < morning}
        return [
            placing
            for placing in self.timetables
            if all(placing[x] == plan[x] if x in held else placing[x][0] >= morning for x in plan)
            and self.spares(placing, known, held)
        ]

    def fates(self, plan, mornings, drawn):
        """Return whether the replay fails, for every choice among the repairs that move fewest."""
        if not mornings:
            return {False}
        known = [item for item in drawn if self.morning_of(item) <= mornings[0]]
        repairs = self.after_the_news(plan, mornings[0], known)
        if not repairs:
            return {True}
        moves = [sum(new[x][0] != plan[x][0] for x in plan) for new in repairs]
        fewest = [new for new, count in zip(repairs, moves, strict=True) if count == min(moves)]
        fewest = [plan] if plan in fewest else fewest
        return set().union(*(self.fates(new, mornings[1:], drawn) for new in fewest))

    def replayed_risk(self, chance):
        """Return the least and the most that it can be. What is certain is known now."""
        least = most = 0
        for drawn, weight in self.outcomes(chance):
            mornings = sorted({self.now, *map(self.morning_of, drawn)})
            fates = self.fates(self.plan, mornings, drawn)
            least, most = least + weight * min(fates), most + weight * max(fates)
        return least, most
