"""Time goes by the clock: over midnight, across zones, and with a person's extra time."""

from pathlib import Path

import pytest

import probgraph
from tests.helpers import ROOT, counts

CLOCK = ROOT / "tests/faults/clock"


@pytest.mark.parametrize(
    ("file", "clashing", "reason"),
    [
        ("clash-over-midnight.csv", ["Kites", "Rain gauges"], "share the speaker Ines Varo"),
        ("mixed-zones.csv", ["Rain gauges", "Tide tables"], "share the speaker Ines Varo"),
        (
            "night-overlaps-morning.csv",
            ["Ines on 2027-05-14", "Ines on 2027-05-15"],
            "one shift ends before the next starts",
        ),
    ],
)
def test_what_overlaps_by_the_clock_clashes(file, clashing, reason):
    found = probgraph.repair(probgraph.read(CLOCK / file))
    assert [sorted(breach["variables"]) for breach in found["broken"]] == [clashing]
    assert reason in found["broken"][0]["text"]


def test_equal_instants_are_one_slot():
    assert set(probgraph.read(CLOCK / "mixed-zones.csv").domains.values()) == {
        ("2027-05-14 13:30", "2027-05-14 14:00")
    }


@pytest.mark.parametrize("file", ["mixed-zones.csv", "clash-over-midnight.csv"])
def test_an_end_that_stands_before_the_start_is_no_start(read, file):
    rows = [line.split(",") for line in (CLOCK / file).read_text().splitlines()]
    start = rows[0].index("Start")
    for row in rows:
        row[start], row[start + 1] = row[start + 1], row[start]
    swapped = read("\n".join(map(",".join, rows)), file)
    assert swapped.plan == probgraph.read(CLOCK / file).plan


def test_slots_that_join_at_midnight_hold_one_long_talk():
    folder = CLOCK / "slots-over-midnight"
    network = probgraph.read(folder / "talks.csv", tables=folder / "slots.csv")
    assert counts(network) == (2, 3, 0)
    assert probgraph.solve(network)["solution"]["Tide tables"] == "2027-05-14 23:30"


def test_a_calendar_follows_the_tables_zone_when_the_clocks_change(cli):
    cli("repair", CLOCK / "zone-column.csv", "-o", "out.ics")
    events = Path("out.ics").read_text().split("BEGIN:VEVENT")
    for talk, start in (("Tide tables", "20270327T090000Z"), ("Rain gauges", "20270328T080000Z")):
        (event,) = (event for event in events if f"SUMMARY:{talk}" in event)
        assert f"DTSTART:{start}" in event


@pytest.mark.parametrize(("extra", "clash_count"), [("25%", 1), ("10%", 0)])
def test_extra_time_lengthens_that_persons_sitting(extra, clash_count):
    """Two hours from 09:00 end at 11:30 or at 11:12, and the next exam starts at 11:15."""
    folder = CLOCK / "extra-time"
    enrolments = (folder / "enrolments.csv").read_text().replace("25%", extra)
    Path("enrolments.csv").write_text(enrolments)
    found = probgraph.repair(probgraph.read(folder / "exams.csv", tables="enrolments.csv"))
    assert ["S1" in breach["text"] for breach in found["broken"]] == [True] * clash_count
