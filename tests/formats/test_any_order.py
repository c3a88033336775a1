"""The order of columns, rows and files changes nothing, and a saved mapping reads the same."""

import random
from itertools import combinations
from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st

import probgraph
from tests.formats.workbooks import save_csv
from tests.helpers import sized

SLOTS = [(f"2027-06-0{day}", f"{hour}:00", f"{hour + 1}:00") for day in (7, 8) for hour in (10, 11)]
TITLES = ["Kites", "Moths", "Knots", "Sundials", "Tide tables", "Rain gauges"]


def conference(chance):
    """Return its tables, and the pairs of talks that share someone."""
    talks = TITLES[: chance.randint(3, 6)]
    speakers = {talk: chance.choice(["Ana", "Bo", "Cy", "Di"]) for talk in talks}
    sizes = {talk: chance.choice([20, 90, 150]) for talk in talks}
    plan = {talk: chance.choice(SLOTS) for talk in talks}
    rooms = {talk: chance.choice(["Aula", "Loft"]) for talk in talks}
    tables = {
        "talks": [
            ["Talk", "Speaker", "Minutes", "Audience"],
            *([talk, speakers[talk], chance.choice([30, 60]), sizes[talk]] for talk in talks),
        ],
        "slots": [["Date", "Start", "End"], *SLOTS],
        "rooms": [["Room", "Seats"], ["Aula", 200], ["Loft", 30]],
        "programme": [
            ["Talk", "Date", "Start", "Room"],
            *([talk, *plan[talk][:2], rooms[talk]] for talk in talks),
        ],
    }
    pairs = {frozenset(two) for two in combinations(talks, 2) if len({*map(speakers.get, two)}) < 2}
    return tables, (pairs, {talk: " ".join(plan[talk][:2]) for talk in talks}, sizes)


def exams(chance):
    names = TITLES[: chance.randint(3, 6)]
    sits = {f"S{number}": chance.sample(names, 2) for number in range(chance.randint(2, 6))}
    sizes = {name: chance.choice([20, 90, 150]) for name in names}
    tables = {
        "exams": [["Exam", "Candidates"], *sizes.items()],
        "enrolments": [["Student", "Exam"], *([s, exam] for s in sits for exam in sits[s])],
        "slots": [["Date", "Start", "End"], *SLOTS],
        "rooms": [["Room", "Seats"], ["Aula", 200], ["Loft", 30]],
    }
    return tables, (set(map(frozenset, sits.values())), {}, sizes)


def shuffled(tables, chance):
    files = []
    for name, (header, *rows) in tables.items():
        order = chance.sample(range(len(header)), len(header))
        chance.shuffle(rows)
        files.append(
            save_csv(f"{name}.csv", [[row[at] for at in order] for row in [header, *rows]])
        )
    chance.shuffle(files)
    return files


@settings(max_examples=sized(60, 300))
@given(st.sampled_from([conference, exams]), st.integers(0, 10**6))
def test_any_order_gives_the_same_problem_and_so_does_its_mapping(make, seed):
    chance = random.Random(seed)
    tables, (pairs, plan, sizes) = make(chance)
    first, *others = shuffled(tables, chance)
    network = probgraph.read(first, tables=others, rooms="own")
    assert set(map(frozenset, network.constraints)) == pairs
    assert (network.plan or {}, network.extras.rooms.sizes) == (plan, sizes)
    assert set(network.domains.values()) == {tuple(f"{day} {start}" for day, start, _ in SLOTS)}

    Path("saved.toml").write_text(network.reading.mapping, encoding="utf-8")
    again = probgraph.read(first, tables=others, mapping="saved.toml")
    assert (again, again.plan, again.plan_rooms) == (network, network.plan, network.plan_rooms)
