"""An exam officer's weeks, from the first edition to the second, on the command line."""

import csv
from collections import defaultdict

from tests.helpers import shared, slow
from tests.life.session import after_importing


def rows_in(path):
    with path.open(encoding="utf-8-sig") as file:
        return list(csv.reader(file))[1:]


def timetables(enrolments, status):
    """Return each student's exams with their slots and rooms, where no exam is split."""
    found = defaultdict(set)
    for student, exam in rows_in(enrolments):
        found[student].add((exam, status["solution"][exam], *status["rooms"][exam]))
    return found


@slow
def test_publish_lose_a_hall_update_move_lose_a_day_and_publish_again(cli):
    weeks = shared("weeks")

    def run(*arguments):
        return cli(*arguments, "--format", "json").json

    def repair(*arguments):
        return run("repair", "winter", *arguments, "--use", "--time-limit", 4)

    files = *sorted((weeks / "first").iterdir()), weeks / "timetable.csv"
    cli("import", *files, "--name", "winter", "--rooms", "shared")
    assert len(run("publish", "winter", "-o", "one")["people"]) == 2000
    first = run("status", "winter")

    repair("--close", "Drill Hall=2027-01-18..2027-01-22")
    (update,) = run("import", *(weeks / "second").iterdir(), "--update", "winter")
    assert [update[key] for key in ("added", "removed", "changed")] == [
        ["ENGL399"],
        ["MATH105"],
        ["BIOL104"],
    ]
    assert [breach["variables"] for breach in update["broken"]] == [["BIOL104", "PSYC201"]]
    assert repair()["move_count"] == 1

    places = run("places", "winter", "MATH102", "--time-limit", 4)["places"]
    place = min(
        (x for x in places if x["value"].startswith("22/01")), key=lambda x: x["move_count"]
    )
    by_hand = repair("--move", f"MATH102={place['value']}")
    assert (by_hand["move_count"], place["is_best"]) == (place["move_count"], True)

    before = run("status", "winter")
    repair("--event", "*=2027-01-13", "--now", "2027-01-13")
    last = run("status", "winter")
    assert (last["broken"], last["pinned"], len(last["losses"])) == ([], ["MATH102"], 2)
    assert last["solution"]["MATH102"] == place["value"]
    for exam, slot in last["solution"].items():
        is_over = before["solution"][exam][:2] < "13"
        assert slot == before["solution"][exam] if is_over else slot[:2] > "13"
        assert not (slot[:2] >= "18" and "Drill Hall" in last["rooms"][exam])

    edition = run("publish", "winter", "-o", "two")
    was = timetables(weeks / "first/enrolments.csv", first)
    is_now = timetables(weeks / "second/enrolments.csv", last)
    differs = {student for student in {*was, *is_now} if was[student] != is_now[student]}
    split = {
        exam for status in (first, last) for exam, rooms in status["rooms"].items() if rooms[1:]
    }
    unsure = {x for x in differs | set(was) if any(own[0] in split for own in was[x] | is_now[x])}
    assert set(edition["people"]) - unsure == differs - unsure
    assert len(unsure) < 1000
    held = after_importing("one/people/20000000.ics", "two/people/20000000.ics")
    assert {title.partition(":")[0] for title, _, _ in held} == {x[0] for x in is_now["20000000"]}
    assert len(after_importing("one/plan.ics", "two/plan.ics")) == 150
