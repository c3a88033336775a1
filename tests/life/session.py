"""A small exam session in five files, and ways to look at what is published of it."""

import csv
import json
from pathlib import Path

import icalendar

from probgraph import Loss

MON, TUE, WED, THU = SLOTS = [f"2027-06-{day:02} 09:00" for day in (7, 8, 9, 10)]
FIRST = {
    "exams": [["Exam", "Title"], ["Art", "Still life"], ["Law", "Torts"], ["Maths", "Proofs"]],
    "slots": [["Slot", "Minutes"], *([slot, 120] for slot in SLOTS)],
    "rooms": [["Room", "Seats", "Building"], ["Gym", 3, "North"], ["Lab", 2, "South"]],
    "enrolments": [
        ["Student", "Exam"],
        *(["Ann", "Art"], ["Ann", "Law"], ["Bo", "Art"], ["Cy", "Maths"], ["Di", "Maths"]),
    ],
    "timetable": [
        ["Exam", "Slot", "Room"],
        *(["Art", MON, "Gym"], ["Law", TUE, "Lab"], ["Maths", TUE, "Gym"]),
    ],
}


def save(tables, folder="."):
    Path(folder).mkdir(exist_ok=True)
    for name, rows in tables.items():
        with Path(folder, f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)
    return [str(Path(folder, f"{name}.csv")) for name in tables]


def without(name, *tables):
    """Return some of the first tables, less the rows that have a name."""
    return {table: [row for row in FIRST[table] if name not in row] for table in tables}


def lost(*slots):
    return Loss(values=slots, mode="together")


def closed(room, *slots):
    return Loss(rooms=room, values=slots or None, mode="together")


def events_in(path):
    """Return a calendar's events by their ids."""
    events = icalendar.Calendar.from_ical(Path(path).read_bytes()).walk("VEVENT")
    by_id = {str(event["uid"]): event for event in events}
    assert len(by_id) == len(events)
    return by_id


def after_importing(*paths):
    """Return what a calendar program holds if it keeps the later copy of each id."""
    held = {}
    for path in filter(Path.exists, map(Path, paths)):
        for known_as, event in events_in(path).items():
            assert known_as not in held or event["sequence"] > held[known_as]["sequence"]
            held[known_as] = event
    return {
        (str(event["summary"]), f"{event.start:%Y-%m-%d %H:%M}", str(event.get("location", "")))
        for event in held.values()
        if event["status"] != "CANCELLED"
    }


def contents_of(folder):
    return json.loads(Path(folder, "edition.json").read_text())
