"""From her files to a published plan, and on to the next week, in a browser."""

import csv
from datetime import datetime
from pathlib import Path

import icalendar
import openpyxl

import probgraph
from tests.formats.workbooks import save_workbook
from tests.helpers import WORKBOOKS, slow
from tests.web.browsing import check_page, download, press, tick, unfold, upload, visit

# Art and Maths each fill the gym, and Ann sits Art and Law.
SESSION = {
    "slots": [["Slot"], *([f"2027-06-0{day} 09:00"] for day in (7, 8, 9))],
    "rooms": [["Room", "Seats"], ["Gym", 2], ["Lab", 1]],
    "enrolments": [
        ["Student", "Exam"],
        *(["Ann", "Art"], ["Bo", "Art"], ["Ann", "Law"], ["Cy", "Maths"], ["Di", "Maths"]),
    ],
    "timetable": [
        ["Exam", "Slot", "Room"],
        ["Art", "2027-06-07 09:00", "Gym"],
        ["Law", "2027-06-08 09:00", "Lab"],
        ["Maths", "2027-06-08 09:00", "Gym"],
    ],
}


def rows_of(path, sheet):
    return list(openpyxl.load_workbook(path)[sheet].values)[1:]


def calendar(path):
    events = icalendar.Calendar.from_ical(Path(path).read_bytes()).walk("VEVENT")
    return {str(event["summary"]): event for event in events}


def exams_with_rooms(page):
    for name, rows in SESSION.items():
        with Path(f"{name}.csv").open("w", newline="") as file:
            csv.writer(file).writerows(rows)
    check_page(page)
    upload(page, [f"{name}.csv" for name in SESSION], "How are the rooms used?")
    check_page(page)
    press(page, "Each has one room", "3 exams and 4 students")
    assert "It keeps every rule." in page.inner_text(".sound")
    assert page.inner_text(".slot >> nth=0").split() == [
        "09:00",
        "Gym,",
        "2",
        "of",
        "2",
        "seats",
        "Art",
    ]
    check_page(page)
    before = calendar(download(page, "Download the calendar", "before.ics"))

    # Monday or Tuesday alone can be repaired. With Monday lost, Art goes to Wednesday, and then any
    # other loss is fatal. With Monday held, Tuesday and Wednesday together are.
    press(page, "What may go wrong?", "the plan from your files, which is in use")
    page.get_by_label("Chance, in percent").fill("10")
    check_page(page)
    press(page, "See the risk", "3 can be repaired and 0 cannot")
    assert page.inner_text(".risk strong") == f"{0.1 * (1 - 0.9**2) + 0.9 * 0.1**2:.1%}"
    check_page(page)

    press(page, "Something has happened", "What cannot change")
    tick(page, "Rooms that close: Room", "Gym")
    unfold(page, "Or only at some times")
    tick(page, "On which days: Day", "Mon 7 Jun")
    unfold(page, "What must stay")
    tick(page, "What must stay: exams", "Law")
    check_page(page)
    press(page, "Repair the plan", "The repair moves 1 exam.")
    check_page(page)
    press(page, "Use this plan", "Still lost: Gym on Mon 7 Jun.")
    moved = "Art", "Mon 7 Jun 09:00, Gym", "Wed 9 Jun 09:00, Gym"
    told = rows_of(download(page, "Download the workbook", "new.xlsx"), "People to tell")
    assert told == [("Ann", "Student", *moved), ("Bo", "Student", *moved)]
    after = calendar(download(page, "Download the calendar", "after.ics"))
    assert (after["Art"].start, after["Art"]["uid"]) == (
        datetime(2027, 6, 9, 9),
        before["Art"]["uid"],
    )

    # Next week. The gym is still closed on Monday, so Art and Maths have one slot between them.
    press(page, "Something has happened", "Still lost: Gym on Mon 7 Jun.")
    tick(page, "What is lost: Day", "Wed 9 Jun")
    page.get_by_label("Already over").select_option("Wed 9 Jun")
    press(page, "Repair the plan", "No repair is possible")
    press(page, "See what must be dropped", "It leaves out 1 exam: Art.")
    check_page(page)
    assert (
        calendar(download(page, "Download the calendar", "last.ics"))["Cancelled: Art"]["status"]
        == "CANCELLED"
    )


def test_exams_with_rooms(serve, page):
    address = visit(page, serve())
    exams_with_rooms(page)
    assert [error for error in page.errors if "status of 422" not in error] == []
    assert all(url.startswith((address, "data:")) for url in page.requests)


@slow
def test_exams_on_postgres_with_a_token(serve, page, postgres, monkeypatch):
    monkeypatch.setenv("PROBGRAPH_TOKEN", "s3cret")
    client = serve("--db", postgres)
    assert client.get("/").status_code == 401
    credentials = {"username": "any", "password": "s3cret"}
    signed_in = page.context.browser.new_page(http_credentials=credentials)
    visit(signed_in, client, 1280)
    exams_with_rooms(signed_in)


def test_a_roster(serve, page):
    days = [f"2027-03-0{day}" for day in (1, 2, 3)]
    ward = {
        "Roster": [
            ["Nurse", *days],
            ["Ada", "E", "E", "off"],
            ["Ben", "off", "off", "E"],
            ["Cleo", "off", "off", "off"],
        ],
        "Cover": [["Shift", *days], ["E", 1, 1, 1]],
    }
    visit(page, serve())
    upload(page, save_workbook("ward.xlsx", ward), "A roster of 3 people over 3 days")
    assert page.inner_text(".roster tbody tr >> nth=0").split()[:4] == ["Ada", "E", "E", "off"]
    check_page(page)
    press(page, "What may go wrong?", "one person's day")
    page.get_by_label("Chance, in percent").fill("50")
    press(page, "See the risk", "9 can be repaired and 0 cannot")
    assert page.inner_text(".risk strong") == f"{1 - (1 - 0.5**3) ** 3:.0%}"

    press(page, "Something has happened", "Who is away")
    over = page.get_by_label("Already over").locator("option").all_inner_texts()
    assert over == ["nothing is over", "the first loss", "Mon 1 Mar", "Tue 2 Mar", "Wed 3 Mar"]
    tick(page, "Only for some: Nurse", "Ada")
    tick(page, "On which days: Day", "Tue 2 Mar")
    page.get_by_label("Already over").select_option("Tue 2 Mar")
    unfold(page, "Whose shifts must stay")
    tick(page, "What must stay: Nurse", "Ben")
    check_page(page)
    press(page, "Repair the plan", "The repair moves 2 duties.")
    assert "variable" not in page.inner_text("main")
    check_page(page)
    press(page, "Use this plan", "Still lost: Ada absent on 2027-03-02.")
    assert rows_of(download(page, "Download the workbook", "new.xlsx"), "People to tell") == [
        ("Ada", "2027-03-02: off instead of E"),
        ("Cleo", "2027-03-02: E instead of off"),
    ]

    press(page, "Something has happened", "Who is away")
    tick(page, "Only for some: Nurse", "Ben", "Cleo")
    tick(page, "On which days: Day", "Tue 2 Mar")
    press(page, "Repair the plan", "No repair is possible")
    press(page, "See what must be dropped", "The cover falls short by 1")


def test_a_conference_and_its_trade_off(serve, page):
    """Only the Aula holds the keynote. It can push Rust to the dear last slot, or Rust and Zig."""
    starts = [f"2027-09-16 {hour}:00" for hour in (10, 11, 12, 13)]
    first, second, third, last = starts
    conference = {
        "Talks": [
            ["Talk", "Speaker", "Audience", "Minutes", "Slots", "Planned slot", "Planned room"],
            ["Keynote", "Ada", 150, 45, f"{first}; {second}", first, "Aula"],
            ["Rust", "Ben", 120, 60, f"{second}; {third}; {last}", second, "Aula"],
            ["Zig", "Ben", 30, 30, f"{first}; {third}", third, "Studio"],
        ],
        "Slots": [["Slot", "Minutes", "Penalty"], *([s, 60, 9 * (s == last)] for s in starts)],
        "Rooms": [["Room", "Seats"], ["Aula", 200], ["Studio", 40]],
    }
    visit(page, serve(), 1280)
    upload(page, save_workbook("talks.xlsx", conference), "3 talks")
    press(page, "What may go wrong?", "You learn of a loss")
    page.get_by_label("Chance, in percent").fill("")
    page.get_by_label("Chance that a room closes").fill("2")
    press(page, "See the risk", "No repair exists if Aula on Thu 16 Sep is lost.")
    assert page.inner_text(".risk strong") == "2%"

    press(page, "Something has happened", "What cannot change")
    unfold(page, "Single slots")
    tick(page, "What is lost: slots", first)
    unfold(page, "Only for some people")
    tick(page, "Only for some: Speaker", "Ada")
    press(page, "Repair the plan", "Up to 3 changes: a penalty of 0")
    assert "The repair moves 2 talks." in page.inner_text(".answer")
    check_page(page)
    press(page, "See the repair with up to 3 changes", "Its penalty is 0.")
    press(page, "Use this plan", f"Still lost: {first}, for Ada.")
    events = calendar(download(page, "Download the calendar", "talks.ics"))
    assert {name: f"{event.start:%H:%M}-{event.end:%H:%M}" for name, event in events.items()} == {
        "Keynote": "11:00-11:45",
        "Rust": "12:00-13:00",
        "Zig": "10:00-10:30",
    }
    assert page.errors == []


@slow
def test_a_foreseen_risk_with_its_causes(serve, page):
    visit(page, serve())
    upload(page, WORKBOOKS / "session.xlsx", "What was understood")
    press(page, "What may go wrong?", "You learn of a loss")
    page.get_by_label("You learn of a loss").select_option("")
    press(page, "See the risk", "What protecting each gains")
    check_page(page)
    assert page.inner_text(".risk strong") == "1.4%"
    cause = page.locator(".cause").bounding_box()
    assert cause["y"] + cause["height"] < 720
    press(page, "4 moves", "Lost: Wed 13 Jan")
    assert (page.locator(".slot mark").count(), page.locator(".lost").count()) == (4, 2)
    download(page, "Download the workbook", "new.xlsx")
    assert (
        probgraph.repair(probgraph.read(WORKBOOKS / "session.xlsx"), plan="new.xlsx")["changes"]
        == []
    )
