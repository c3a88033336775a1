"""Small weeks with reserves, and their risks by listing every timetable and every outcome."""

import json
import math
import random
from collections import defaultdict
from itertools import combinations, product
from pathlib import Path

import probgraph

DAYS = {"Mon": [1, 2], "Tue": [3], "Wed": [4, 5], "Sat": [6]}
DAY_OF = {slot: day for day, slots in DAYS.items() for slot in slots}
SEATS = {"Hall": 100, "Annex": 50, "Tent": 50}


def week(seed):
    chance = random.Random(seed)
    exams = {name: sorted(chance.sample(range(1, 7), 4)) for name in "ABCD"}
    exams["A"] = list(range(1, 7))
    reserves = {"Saturday": {"values": [6]}, "Evening": {"values": [5]}}
    reserves |= {room: {"rooms": [room]} for room in ("Annex", "Tent")}
    return {
        "variables": exams,
        "value_attributes": {"Day": DAYS},
        "constraints": [
            {"no_overlap": list(pair)} for pair in chance.sample([*combinations(exams, 2)], 2)
        ],
        "rooms": {
            "use": "own",
            "seats": SEATS,
            "sizes": {name: chance.choice([40, 40, 90]) for name in exams},
        },
        "reserves": {x: own | {"cost": chance.randint(1, 9)} for x, own in reserves.items()},
    }


def network_of(data):
    Path("week.json").write_text(json.dumps(data))
    return probgraph.read("week.json")


def hypothesis(seed):
    chance = random.Random(seed)
    days = {"variables": "*", "mode": "shared", "by": "Day", "chance": 0.2}
    snow = {"during": "snow", "during_chance": 0.25}
    annex = {"rooms": ["Annex"], "mode": "shared", "by": "Day", "chance": 0.3}
    spells = chance.choice([{"2": 1}, {"1": 0.7, "3": 0.3}, {"1": 0.5, "2": 0.5}])
    return [
        [days | {"lasts": spells}],
        [days, days | snow | {"chance": 0.6}],
        [days | {"lasts": {"2": 1}, "values": ["Mon", "Wed"]}, annex | snow],
        [days | {"variables": ["A"], "mode": "each"}, days | snow | {"lasts": {"2": 1}}],
        [days | snow, annex | {"lasts": {"2": 1}, "during": "flood", "during_chance": 0.5}],
        [days, days | snow | {"chance": 1, "values": ["Tue", "Wed"]}],
    ][seed % 6]


def timetables(data, held):
    """Yield each as the set of its exams, slots and rooms."""
    out = [own for name, own in data["reserves"].items() if name not in held]
    slots = {slot for own in out for slot in own.get("values", ())}
    rooms = {room for own in out for room in own.get("rooms", ())}
    places = [
        [
            (name, slot, room)
            for slot, room in product(domain, SEATS)
            if slot not in slots and room not in rooms
            if SEATS[room] >= data["rooms"]["sizes"][name]
        ]
        for name, domain in data["variables"].items()
    ]
    for plan in product(*places):
        at = {name: slot for name, slot, _ in plan}
        is_apart = all(
            len({at[x] for x in rule["no_overlap"]}) == 2 for rule in data["constraints"]
        )
        if is_apart and len({place[1:] for place in plan}) == len(plan):
            yield plan


def outcomes(losses):
    """Return the chance of each set of lost days. Each is of an exam, of a room, or of all."""
    scenarios = {x["during"]: x["during_chance"] for x in losses if "during" in x}
    total = defaultdict(float)
    for comes in product((False, True), repeat=len(scenarios)):
        coming = {name for name, flag in zip(scenarios, comes, strict=True) if flag}
        weight = math.prod(p if name in coming else 1 - p for name, p in scenarios.items())
        found = {frozenset(): weight}
        for loss in losses:
            if loss.get("during") in {None, *coming}:
                for lost, chance in items(loss):
                    grown = defaultdict(float)
                    for before, share in found.items():
                        grown[before] += share * (1 - chance)
                        grown[before | lost] += share * chance
                    found = grown
        for lost, share in found.items():
            total[lost] += share
    return total


def items(loss):
    (owner,), days = loss.get("rooms") or loss["variables"], list(DAYS)
    for first in loss.get("values", days):
        for length, share in loss.get("lasts", {"1": 1}).items():
            covered = days[days.index(first) :][: int(length)]
            yield frozenset((owner, day) for day in covered), loss["chance"] * share


def risk(data, losses, held=()):
    needs = {
        frozenset((who, DAY_OF[slot]) for name, slot, room in plan for who in ("*", name, room))
        for plan in timetables(data, held)
    }
    fatal = (p for lost, p in outcomes(losses).items() if all(lost & own for own in needs))
    return math.fsum(fatal)


def bundles(data):
    names = sorted(data["reserves"])
    return [own for size in range(len(names) + 1) for own in combinations(names, size)]


def cost(data, bundle):
    return sum(data["reserves"][name]["cost"] for name in bundle)
