"""Small rosters by brute force: every row of each person, and every way to put rows together."""

import random
from dataclasses import dataclass
from functools import cache, reduce
from itertools import groupby, pairwise, product
from pathlib import Path

import numpy as np

import probgraph

DAYS, OFF, AWAY = 7, "off", "away"
MINUTES = {"E": 480, "L": 600}


@dataclass(frozen=True)
class Person:
    name: str
    most_lates: int
    most_minutes: int
    least_minutes: int
    longest_run: int
    shortest_run: int
    shortest_break: int
    most_weekends: int
    day_off: int


@dataclass(frozen=True)
class Ward:
    """Nobody works E after L."""

    people: tuple[Person, ...]
    requests: tuple[tuple[str, int, str, bool, int], ...]
    cover: tuple[tuple[int, str, int, int, int], ...]

    def text(self):
        staff = [
            f"{p.name},E={DAYS}|L={p.most_lates},{p.most_minutes},{p.least_minutes},"
            f"{p.longest_run},{p.shortest_run},{p.shortest_break},{p.most_weekends}"
            for p in self.people
        ]
        asked = {
            is_wanted: [f"{x},{d},{s},{n}" for x, d, s, own, n in self.requests if own == is_wanted]
            for is_wanted in (True, False)
        }
        sections = {
            "HORIZON": [DAYS],
            "SHIFTS": ["E,480,", "L,600,E"],
            "STAFF": staff,
            "DAYS_OFF": [f"{p.name},{p.day_off}" for p in self.people],
            "SHIFT_ON_REQUESTS": asked[True],
            "SHIFT_OFF_REQUESTS": asked[False],
            "COVER": [",".join(map(str, row)) for row in self.cover],
        }
        lines = (line for name, own in sections.items() for line in (f"SECTION_{name}", *own))
        return "".join(f"{line}\n" for line in lines)

    def network(self):
        Path("ward.txt").write_text(self.text())
        return probgraph.read("ward.txt")


def random_ward(seed):
    """Return a ward in which everybody has some row."""
    draw, people = random.Random(seed), []
    while len(people) < 3:
        most = draw.choice([1920, 2160, 2520])
        runs = draw.randint(3, 4), draw.randint(1, 2), draw.randint(1, 2)
        person = Person(
            "PQR"[len(people)],
            draw.choice([0, 1, 2]),
            most,
            most - draw.choice([600, 1200]),
            *runs,
            draw.choice([0, 1, 1]),
            draw.randrange(DAYS),
        )
        people += [person] if 3 < len(rows_of(person)) < 70 else []
    requests = tuple(
        (draw.choice("PQR"), draw.randrange(DAYS), draw.choice("EL"), draw.random() < 0.5, n)
        for n in (1, 2, 3, 2)
    )
    cover = tuple(
        (day, shift, draw.choice([0, 1, 1] if shift == "E" else [0, 0, 1]), 100, 1)
        for day, shift in product(range(DAYS), MINUTES)
    )
    return Ward(tuple(people), requests, cover)


@cache
def rows_of(person, away=frozenset(), credit=0):
    choices = [
        [AWAY] if day in away else [OFF] if day == person.day_off else [*MINUTES, OFF]
        for day in range(DAYS)
    ]
    return [row for row in product(*choices) if keeps_the_contract(person, row, credit)]


def keeps_the_contract(person, row, credit):
    kinds = ["work" if cell in MINUTES else cell for cell in row]
    runs = [(kind, len(list(days))) for kind, days in groupby(kinds)]
    shortest = {"work": person.shortest_run, OFF: person.shortest_break, AWAY: 0}
    for before, (kind, length), after in zip(runs, runs[1:], runs[2:], strict=False):
        if length < shortest[kind] and AWAY not in (before[0], after[0]):
            return False
    minutes = credit + sum(MINUTES.get(cell, 0) for cell in row)
    return (
        person.least_minutes <= minutes <= person.most_minutes
        and all(length <= person.longest_run for kind, length in runs if kind == "work")
        and row.count("L") <= person.most_lates
        and ("L", "E") not in pairwise(row)
        and ("work" in kinds[5:]) <= person.most_weekends
    )


class Rosters:
    """Every roster after some absences, each a person and a day. Each axis is a person's row."""

    def __init__(self, ward, plan=None, absent=()):
        self.ward, self.plan, self.rows = ward, plan, []
        for person in ward.people:
            away = frozenset(day for name, day in absent if name == person.name)
            credit = sum(MINUTES.get(plan[person.name][day], 0) for day in away)
            self.rows.append(rows_of(person, away, credit))

    def total(self, of_a_row):
        each = (
            np.array([of_a_row(person.name, row) for row in rows], float)
            for person, rows in zip(self.ward.people, self.rows, strict=True)
        )
        return reduce(np.add.outer, each)

    def on_duty(self, day, shift):
        return self.total(lambda _, row: row[day] == shift)

    def penalties(self):
        def refused(name, row):
            return sum(
                penalty
                for who, day, shift, is_wanted, penalty in self.ward.requests
                if who == name and row[day] != AWAY and (row[day] == shift) != is_wanted
            )

        found = self.total(refused)
        for day, shift, needed, under, over in self.ward.cover:
            spare = self.on_duty(day, shift) - needed
            found += np.where(spare < 0, -under * spare, over * spare)
        return found

    def shortfalls(self, now=0):
        """By how many each roster is shorter than the plan was."""
        short = self.total(lambda *_: 0)
        for day, shift, needed, _, _ in self.ward.cover:
            floor = min(needed, sum(row[day] == shift for row in self.plan.values()))
            short += np.maximum(floor - self.on_duty(day, shift), 0) * (day >= now)
        return short

    def moves(self, now=0, stand_in=None, most_short=0):
        """Infinite for a roster that changes the past, is too short or lacks its stand-in."""

        def of_a_row(name, row):
            cells = zip(
                (OFF if cell == AWAY else cell for cell in row), self.plan[name], strict=True
            )
            changed = [day for day, (cell, planned) in enumerate(cells) if cell != planned]
            refuses = stand_in and stand_in[0] == name and row[stand_in[1]] != stand_in[2]
            return np.inf if refuses or min(changed, default=now) < now else len(changed)

        return np.where(self.shortfalls(now) <= most_short, self.total(of_a_row), np.inf)

    def fewest_moves(self, *arguments, **options):
        fewest = self.moves(*arguments, **options).min(initial=np.inf)
        return None if fewest == np.inf else int(fewest)

    def cheapest(self):
        places = np.unravel_index(self.penalties().argmin(), tuple(map(len, self.rows)))
        return {
            p.name: rows[at]
            for p, rows, at in zip(self.ward.people, self.rows, places, strict=True)
        }


def as_duties(plan):
    return {f"{name} on {day}": cell for name, row in plan.items() for day, cell in enumerate(row)}
