"""Moving and swapping events by hand."""

import operator
import random
from itertools import combinations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import probgraph
from probgraph import Loss
from tests.formats.workbooks import save_workbook
from tests.helpers import sized

SLOTS = [[f"2027-06-0{day}", start] for day in (7, 8) for start in ("09:00", "14:00")]
SESSION = {
    "Exams": [["Exam", "Candidates"], ["Art", 50], ["Law, Part 1", 90], ["Logic", 20]],
    "Sits": [["Student", "Exam"], ["p", "Art"], ["p", "Law, Part 1"], ["q", "Logic"], ["q", "Art"]],
    "Slots": [["Date", "Start"], *SLOTS],
    "Rooms": [["Room", "Seats"], ["Hall", 100], ["Loft", 30]],
    "Plan": [
        ["Exam", "Date", "Start", "Room"],
        ["Art", *SLOTS[0], "Hall"],
        ["Law, Part 1", *SLOTS[2], "Hall"],
        ["Logic", *SLOTS[1], "Loft"],
    ],
}


@pytest.fixture
def session(cli):
    cli("import", save_workbook("june.xlsx", SESSION), "--rooms=own")
    return lambda *options, **more: cli("repair", "june", *options, **more)


def moves(answer):
    return {move["variable"]: move["why"] for move in answer.json["moves"]}


def test_a_move_to_a_day_takes_its_free_slot(session):
    answer = session("--move=Art=Tuesday", "--format=json")
    assert moves(answer) == {"Art": "moved by hand"}
    assert answer.json["solution"]["Art"] == "2027-06-08 14:00"


def test_a_move_displaces_another_and_is_stored(session, cli):
    answer = session("--move=Art=2027-06-08 09:00", "--format=json")
    assert moves(answer) == {"Art": "moved by hand", "Law, Part 1": "displaced by Art"}
    assert moves(cli("show", "--repair", answer.json["repair"], "--format=json")) == moves(answer)


def test_a_swap_of_names_with_a_comma(session):
    solution = session("--swap=Law, Part 1,Art", "--format=json").json["solution"]
    assert (solution["Art"], solution["Law, Part 1"]) == ("2027-06-08 09:00", "2027-06-07 09:00")


def test_a_move_that_no_repair_allows_says_who_is_in_the_way(session):
    said = session("--move=Art=2027-06-07 14:00", "--keep=Logic", status=None).out
    assert "Moved by hand: Art to 2027-06-07 14:00. In the way: Logic" in " ".join(said.split())


def test_what_was_moved_by_hand_is_never_left_out(session):
    options = "--move=Art=2027-06-08 09:00", "--event=Law*=Monday", "--event=Law*=2027-06-08 14:00"
    found = session(*options, "--partial", "--format=json").json
    assert (found["unplaced"], found["solution"]["Art"]) == (["Law, Part 1"], "2027-06-08 09:00")


def test_nothing_is_moved_into_the_past(session):
    found = session("--move=Law*=Monday", "--now=Tuesday", "--format=json", status=None).json
    assert (found["solvable"], found["conflict"]) == (False, ["Law, Part 1"])


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--move=Art"], "not of the form EVENT=VALUES"),
        (["--move=Art=Friday"], "'Friday' is none of the slots"),
        (["--move=Atr=Monday"], "'Atr'"),
        (["--move=L*=Monday"], "Move one at a time"),
        (["--move=Art=Tuesday", "--swap=Art,Logic"], "Art is moved twice"),
        (["--move=Art=Tuesday", "--keep=Art"], "Art is pinned"),
        (["--move=Art=Tuesday", "--now=Tuesday"], "Art is over"),
        (["--swap=Art"], "does not name two events"),
    ],
)
def test_a_decision_that_cannot_be_meant_is_refused(session, options, cause):
    answer = session(*options, status=None)
    assert (answer.out, cause in " ".join(answer.err.split())) == ("", True)


def test_a_value_that_the_event_may_not_take_is_refused():
    network = probgraph.build({"a": [1, 2], "b": [2, 3]}, {("a", "b"): operator.ne})
    with pytest.raises(probgraph.InputError, match=r"a may not take 3\. It may take 1 or 2"):
        probgraph.repair(network, plan={"a": 1, "b": 3}, swap=[("a", "b")])


@settings(max_examples=sized(40, 200))
@given(st.integers(0, 10**6))
def test_the_moves_are_those_of_brute_force(seed):
    chance, names, slots = random.Random(seed), list("abcde"), [1, 2, 3]
    clashes = [pair for pair in combinations(names, 2) if chance.random() < 0.4]
    network = probgraph.build(dict.fromkeys(names, slots), dict.fromkeys(clashes, operator.ne))
    plan = {name: chance.choice(slots) for name in names}
    moved, pinned, loser = chance.sample(names, 3)
    wanted, lost = chance.sample(slots, chance.randint(1, 2)), chance.choice(slots)

    counts = []
    for values in product(slots, repeat=len(names)):
        new = dict(zip(names, values, strict=True))
        is_as_asked = new[moved] in wanted and new[pinned] == plan[pinned] and new[loser] != lost
        if is_as_asked and all(new[first] != new[second] for first, second in clashes):
            counts.append(sum(new[name] != plan[name] for name in names))

    loss = Loss(loser, values=lost, mode="together")
    found = probgraph.repair(network, loss, plan=plan, keep=pinned, move={moved: wanted}, jobs=1)
    assert (found["solvable"], found["move_count"]) == (bool(counts), min(counts, default=None))
    assert not counts or found["solution"][moved] in wanted
