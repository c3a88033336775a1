"""Small plans on which two options meet. Each right value is from a hand count."""

import itertools
import random
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

import probgraph
from probgraph import Count, Loss
from tests.helpers import ROOT, pairs_of

PLANS = ROOT / "tests/faults/plans"


@pytest.fixture
def ask(cli):
    """Run a line as typed, among the files of a folder, and return its words or its JSON."""

    def asking(folder, line, as_json=False):
        if folder:
            shutil.copytree(PLANS / folder, ".", dirs_exist_ok=True)
        arguments = shlex.split(line) + (["--format", "json"] if as_json else [])
        answer = cli(*arguments, status=None)
        return answer.json if as_json else " ".join(f"{answer.out} {answer.err}".split())

    return asking


def test_a_contingency_goes_on_from_the_repair_of_a_certain_loss(ask):
    """Monday is lost, so two exams have two days. Without Wednesday they have one."""
    risk = "analyze week.json --plan plan.json --event '*=Mon' --event '*=Wed@50%' --notice 0"
    assert "cannot be repaired is 50%, exactly" in ask("certain", risk)
    (wednesday,) = ask("", "contingencies 1", as_json=True)["items"]
    assert wednesday["solvable"] is False


def test_a_spare_day_that_is_lost_for_certain_changes_no_risk(ask):
    risk = "analyze groups.csv --plan plan.csv --chance-shared '*@10% by Date' --notice 0"
    plain = ask("spare-day", f"{risk} --tables slots.csv")
    spare = ask("", f"{risk} --tables slots-spare.csv --event '*=2027-01-16'")
    for words in (plain, spare):
        assert "cannot be repaired is 10.9%, exactly" in words


@pytest.mark.parametrize("slots", ["slots.csv", "rooms.csv --rooms own"])
@pytest.mark.parametrize("when", ["--now 2027-06-09", "--only-later"])
def test_a_later_row_is_no_later_slot(ask, when, slots):
    line = f"repair exams.csv --tables {slots} --plan plan.csv --event '*=2027-06-09'"
    assert "No repair is possible" in ask("row-order", f"{line} {when}")


def test_the_order_of_dated_slots_changes_no_answer(ask):
    header, *rows = (PLANS / "row-order/slots.csv").read_text().splitlines()
    shutil.copytree(PLANS / "row-order", ".", dirs_exist_ok=True)
    orders = random.Random(1).sample(list(itertools.permutations(rows)), 6)
    answers = []
    for order in [rows, *orders]:
        Path("slots.csv").write_text("\n".join([header, *order]))
        network = probgraph.read("exams.csv", tables="slots.csv")
        monday = Loss(values="2027-06-07 09:00", mode="together")
        repair = probgraph.repair(network, monday, plan="plan.csv", only_later=True)
        days = Loss(chance=0.1, by="Date", mode="shared")
        prepared = probgraph.contingencies(network, days, plan="plan.csv", notice=0)
        answers.append((network, repair["solution"], prepared["items"]))
    assert answers[0][1]["Law"] > "2027-06-07 09:00"
    assert all(answer == answers[0] for answer in answers)


def test_a_talk_that_runs_over_midnight_clashes_with_the_next_day(ask):
    words = ask("midnight", "repair talks.csv --tables slots.csv --plan plan.csv")
    assert "breaks 1 rule" in words
    assert "share the speaker Ana" in words


def test_an_exam_that_is_over_keeps_its_room_and_its_penalty(ask):
    """Art has paid 5 for the Gym. If the Hall closes, Law must pay 5 more."""
    line = "analyze halls.json --plan plan.json --close 'Hall=Tue@50%' --notice 0 --max-penalty 5"
    assert "cannot be repaired is 50%, exactly" in ask("past-rooms", line)


def test_a_clash_that_is_over_is_told_and_stops_no_repair(ask):
    line = "repair week.json --plan plan.json --event '*=2' --now 2"
    found = ask("past-clash", line, as_json=True)
    assert found["solution"] == {"Art": 1, "Law": 1, "Logic": 3}
    assert [(one["variables"], one["is_over"]) for one in found["broken"]] == [
        (["Art", "Law"], True)
    ]
    assert "In what is over, the plan broke 1 rule" in ask("", line)


@pytest.mark.parametrize("seconds", [0.004, 0.008, 0.016, 0.03, 0.06, 0.12, 10])
def test_a_partial_repair_claims_only_the_least_cost(seconds):
    """Art goes to 3, and S1 and S2 to 4. To move Big instead would cost 101."""
    folder = PLANS / "partial-weight"
    found = probgraph.repair(
        probgraph.read(folder / "week.json"),
        Loss("Art", values=1, mode="together"),
        plan=folder / "plan.json",
        weight="W",
        partial=True,
        time_limit=seconds,
    )
    if found["is_best"] or "No repair costs less" in found["text"] or seconds == 10:
        assert (found["cost"], found["unplaced"]) == (3, [])


def test_a_plan_that_lacks_a_room_has_its_contingencies(ask):
    ask("no-room", "analyze halls.json --plan plan.json --close 'Hall=2@10%'")
    (hall,) = ask("", "contingencies 1", as_json=True)["items"]
    assert (hall["move_count"], hall["room_changes"]) == (0, 0)
    with probgraph.Workspace() as workspace:
        assert workspace.show_repair(hall["repair"])["rooms"] == {"Art": ["Hall"], "Oral": ["Gym"]}


def test_candidates_who_change_room_within_an_exam_are_told(ask):
    ask("seats", "repair halls.json --plan plan.json --close Gym -o new.xlsx")
    workbook = openpyxl.load_workbook("new.xlsx")
    changed = [row[0] for row in workbook["Changes"].iter_rows(values_only=True)]
    assert {"Art", "Law"} <= set(changed)
    cells = [cell for sheet in workbook for row in sheet.values for cell in row]
    assert "Ana" in cells


def test_a_long_talk_ends_when_the_slot_after_it_begins(ask):
    ask("no-end", "repair talks.csv --tables slots.csv --plan plan.csv -o new.ics")
    events = Path("new.ics").read_text().split("BEGIN:VEVENT")
    (workshop,) = (event for event in events if "SUMMARY:Workshop" in event)
    assert "DTEND:20270607T110000" in workshop


def test_a_coincidence_of_exams_that_share_a_student_is_ignored():
    assert probgraph.solve(probgraph.read(PLANS / "coincide.exam"))["solvable"]


def test_a_whole_number_too_long_for_a_spreadsheet_reads_back(cli):
    cli("solve", PLANS / "big-integer.json", "-o", "plan.xlsx")
    found = cli("repair", PLANS / "big-integer.json", "--plan", "plan.xlsx", "--format", "json")
    assert (found.json["solution"]["a"], found.json["move_count"]) == (2**53 + 1, 0)


# With the examples.


def test_the_same_workbook_is_one_network_in_every_process(workspace, monkeypatch):
    probgraph.example("conference")
    for seed in "123":
        monkeypatch.setenv("PYTHONHASHSEED", seed)
        command = [sys.executable, "-m", "probgraph", "import", "conference.xlsx"]
        subprocess.run(command, check=True, capture_output=True)
    assert [network["network"] for network in workspace.networks()] == ["conference"]


def test_a_talk_that_has_begun_stays_in_a_room_that_closes(ask):
    probgraph.example("conference")
    words = ask("", "repair conference.xlsx --close Library=11:30..12:00 --now 11:30")
    assert "Nothing moves" in words


def test_a_shift_is_no_time(ask):
    shutil.copy(ROOT / "tests/workbooks/rota.xlsx", "roster.xlsx")
    found = ask("", "repair roster.xlsx --event 'Ada on 2 March=work' --only-later", True)
    assert found["move_count"] == 2


def test_what_was_missed_is_told_and_can_be_made_up(ask):
    probgraph.example("exams")
    plan = probgraph.read("exams.xlsx").plan
    missed = {exam for exam, slot in plan.items() if slot.startswith("2027-06-08")}
    line = "repair exams.xlsx --event '*=Tuesday' --now Wednesday"
    words = ask("", line)
    assert all(exam in words for exam in missed)
    assert "--make-up" in words
    made_up = ask("", f"{line} --make-up", as_json=True)["solution"]
    assert len(missed) == 2
    for exam, slot in plan.items():
        assert made_up[exam] == slot if slot < "2027-06-08" else made_up[exam] > "2027-06-09"


def test_a_risk_with_days_over_says_that_its_losses_are_known_now(ask):
    probgraph.example("exams")
    ask("", "analyze exams.xlsx --chance-shared '*@5% by Day' --now Tuesday --solve")
    for line in ("show 1", "protect 1"):
        words = ask("", line)
        assert "every loss is known now" in words
        assert "before the first" not in words


def test_a_curve_ends_at_the_slots_that_are_left(ask):
    """Wednesday and Thursday have two slots each, and so has Friday."""
    probgraph.example("exams")
    found = ask("", "curve exams.xlsx --shared --now Wednesday", as_json=True)
    assert found["points"][-1]["remove"] == 6


# What is short.


def test_no_repair_says_how_many_seats_are_short():
    """There are 200 seats for 180 candidates, but two exams must share a slot."""
    exams = ["Art", "Law", "Logic"]
    units = "candidates", "seats"
    seats = [Count(exams, day, weights=[60] * 3, at_most=100, units=units) for day in "MTW"]
    network = probgraph.build({exam: list("MTW") for exam in exams}, seats)
    plan = dict(zip(exams, "MTW", strict=True))
    found = probgraph.repair(network, Loss(values="W", mode="together"), plan=plan)
    assert "at least 20 more must be found in one of 2 values (M and T)" in found["text"]


def least_lack_of_seats(network, slots):
    """Try every timetable, and return the least that its fullest slot is over its seats."""
    seats = {count.counted[0]: count for count in network.non_binary if count.counted[0] in slots}
    allowed, exams = pairs_of(network), list(network.domains)

    def keeps_the_rules(plan):
        placed = (pair for pair in allowed if set(pair) <= plan.keys())
        return all(
            (plan[first], plan[second]) in allowed[first, second] for first, second in placed
        )

    def lack(plan):
        loads = (count.load([plan.get(x) for x in count.scope]) for count in seats.values())
        return max(load - count.at_most for load, count in zip(loads, seats.values(), strict=True))

    def least(plan, best):
        if lack(plan) >= best or len(plan) == len(exams):
            return min(best, lack(plan))
        exam = exams[len(plan)]
        for slot in set(network.domains[exam]) & set(slots):
            if keeps_the_rules(plan | {exam: slot}):
                best = least(plan | {exam: slot}, best)
        return best

    return least({}, 1000)


def test_the_example_without_two_days_lacks_the_seats_that_brute_force_finds(ask):
    probgraph.example("exams")
    network = probgraph.read("exams.xlsx")
    slots = {slot for domain in network.domains.values() for slot in domain}
    lack = least_lack_of_seats(network, [s for s in slots if "2027-06-08" < s < "2027-06-11"])
    words = ask("", "repair exams.xlsx --event '*=Monday' --event '*=Friday'")
    assert f"seats are short. However 12 exams are placed, at least {lack} more" in words
