"""What is published, and who is told."""

import html
import re
from pathlib import Path

import openpyxl
import pytest

from probgraph import ConflictError, InputError, Loss
from tests.formats.test_publishing import one_late_enrolment
from tests.formats.workbooks import save_workbook
from tests.life.session import (
    FIRST,
    MON,
    THU,
    TUE,
    WED,
    after_importing,
    contents_of,
    events_in,
    lost,
    save,
    without,
)


def words_of(path):
    body = Path(path).read_text(encoding="utf-8").partition("<main>")[2]
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", body)).split())


def rows_of(path, sheet):
    return list(openpyxl.load_workbook(path)[sheet].values)[1:]


def test_each_person_has_a_page_and_a_calendar_and_each_room_a_list(june):
    contacts = {
        "students": [["Student", "Email"], *([x, f"{x}@uni.example"] for x in ("Ann", "Bo", "Cy"))]
    }
    june.update("june", save(contacts, "later"))
    assert june.publish("june", "out")["people"] == ["Ann", "Bo", "Cy", "Di"]
    ann = words_of("out/people/Ann.html")
    assert "Ann@uni.example" in ann
    assert "Mon 7 Jun 2027, 09:00 to 11:00 Art: Still life Gym (North)" in ann
    assert ("Law: Torts" in ann, "Maths" in ann, "Bo" in ann) == (True, False, False)
    assert after_importing("out/people/Bo.ics") == {("Art: Still life", MON, "Gym")}
    gym = words_of("out/rooms/Gym.html")
    assert re.search("Art: Still life .* Ann Bo .*Maths: Proofs .* Cy Di", gym)
    assert "@" not in gym


def test_everyone_since_the_last_edition_is_told_whatever_happened_between(june):
    june.publish("june", "one")
    june.repair("june", move={"Art": WED}, use=True)
    june.repair("june", move={"Maths": THU}, use=True, output="second.xlsx")
    june.repair("june", move={"Law": MON}, use=True)
    june.undo("june")
    found = june.publish("june", "two")
    assert [(x["variable"], x["from"], x["to"]) for x in found["changes"]] == [
        ("Art", MON, WED),
        ("Maths", TUE, THU),
    ]
    for workbook in ("second.xlsx", "two/plan.xlsx"):
        assert [row[0] for row in rows_of(workbook, "People to tell")] == ["Ann", "Bo", "Cy", "Di"]
    assert [row[3] for row in rows_of("two/plan.xlsx", "Changes")] == ["moved by hand"] * 2
    assert june.publish("june")["people"] == []


@pytest.mark.parametrize("is_published", [True, False])
def test_an_exam_that_is_moved_in_a_file_is_among_the_changes(june, is_published):
    if is_published:
        june.publish("june")
    moved = [["Art", TUE, "Gym"] if row[0] == "Art" else row for row in FIRST["timetable"]]
    (file,) = save({"edited": moved})
    june.repair("june", plan=file, keep="Art", use=True, output="new.xlsx")
    assert {row[0] for row in rows_of("new.xlsx", "Changes")} >= {"Art", "Law"}


@pytest.mark.parametrize("is_published", [True, False])
def test_a_withdrawn_exam_is_cancelled_and_its_people_are_told(june, is_published):
    if is_published:
        june.publish("june", "one")
    else:
        june.repair("june", output="one.ics")
    june.update("june", save(without("Maths", "exams", "enrolments"), "later"))
    assert {"Cy", "Di"} <= set(june.publish("june", "two")["people"])
    (cancelled,) = events_in("two/people/Cy.ics").values()
    assert (cancelled["summary"], cancelled["status"]) == ("Cancelled: Maths: Proofs", "CANCELLED")
    assert str(cancelled["uid"]) in events_in("one/plan.ics" if is_published else "one.ics")
    assert "cancelled" in words_of("two/people/Cy.html")
    june.publish("june", "three")
    assert events_in("three/people/Cy.ics").keys() == {str(cancelled["uid"])}


def test_a_slot_that_keeps_its_name_and_changes_its_end_is_told(june):
    june.publish("june")
    slots = [[MON, 180] if row[0] == MON else row for row in FIRST["slots"]]
    june.update("june", save({"slots": slots}, "later"))
    assert june.publish("june", "two")["people"] == ["Ann", "Bo"]
    assert "(09:00 to 11:00) Mon 7 Jun 09:00, Gym (09:00 to 12:00)" in words_of(
        "two/people/Bo.html"
    )


def ward(workspace):
    days = "2027-03-01", "2027-03-02", "2027-03-03"
    rows = [["Ada", "E", "off", "E"], ["Ben", "off", "E", "off"], ["Cleo", "off", "off", "off"]]
    tables = {"Roster": [["Nurse", *days], *rows], "Cover": [["Shift", *days], ["E", 1, 1, 1]]}
    workspace.import_file(save_workbook("ward.xlsx", tables))
    return Loss("Ada on 2027-03-01", values="E", mode="together")


def test_the_first_stand_in_loses_the_shift_that_a_second_repair_gives_another(workspace):
    ill = ward(workspace)
    numbers = [workspace.repair("ward", ill, keep="Ben on *", output="a.ics")["repair"]]
    numbers.append(workspace.repair("ward", ill, keep="Cleo on *", output="b.ics")["repair"])
    statuses = {str(x["summary"]): x["status"] for x in events_in("b.ics").values()}
    assert statuses["Cancelled: Cleo: E"] == "CANCELLED"
    for number, folder in zip(numbers, "ab", strict=True):
        workspace.use("ward", repair=number, force=True)
        told = workspace.publish("ward", folder)["people"]
    assert told == ["Ben", "Cleo"]
    assert after_importing("a/people/Cleo.ics", "b/people/Cleo.ics") == set()
    assert len(after_importing("a/people/Ben.ics", "b/people/Ben.ics")) == 2


def test_a_split_says_who_sits_where_and_keeps_that(workspace):
    workspace.repair(one_late_enrolment({"Hall": 96, "Lab": 50}), rooms="shared", use=True)
    workspace.publish("late", "one")
    rooms = {x: after_importing(f"one/people/S{x:03}.ics").pop()[2] for x in range(1, 97)}
    assert set(rooms.values()) == {"Hall", "Lab"}
    assert len(re.findall(r"S\d\d\d", words_of("one/rooms/Hall.html"))) == 88
    # Someone whose name comes first joins. Nobody else has to change rooms for that.
    book = openpyxl.load_workbook("late.xlsx")
    book["Enrolments"].append(["A001", "Art"])
    book.save("late.xlsx")
    workspace.update("late", "late.xlsx")
    assert workspace.publish("late", "two")["people"] == ["A001"]


def test_a_plan_that_needs_a_repair_is_published_only_by_force(june, notes):
    june.update("june", save({"enrolments": [*FIRST["enrolments"], ["Cy", "Law"]]}, "later"))
    with pytest.raises(InputError, match=r"needs a repair.*share the student Cy"):
        june.publish("june", "out")
    assert (Path("out").exists(), june.status("june")["edition"]) == (False, None)
    assert june.publish("june", force=True)["edition"] == 1
    assert any("needs a repair" in note for note in notes)


def test_a_repair_in_part_is_published_with_what_it_leaves_out_cancelled(june):
    june.publish("june")
    june.repair("june", lost(MON, WED, THU), partial=True, use=True)
    found = june.publish("june")
    assert [change["to"] for change in found["changes"]] == [None]


@pytest.mark.parametrize("other", ["notes.txt", "people/Ann.html", "plan.xlsx"])
def test_a_folder_that_holds_other_files_is_not_overwritten(june, other):
    june.publish("june", "out")
    Path("out", other).write_text("mine")
    with pytest.raises(ConflictError, match=re.escape(other)):
        june.publish("june", "out")
    assert (Path("out", other).read_text(), june.status("june")["edition"]) == ("mine", 1)
    assert not list(Path().glob(".probgraph*"))


def test_an_edition_takes_the_place_of_the_last_and_can_be_written_again(cli, june):
    june.publish("june", "out")
    june.repair("june", lost(MON), use=True)
    second = cli("publish", "june", "-o", "out", "--format", "json").json
    june.update("june", save(without("Maths", "exams", "enrolments"), "later"))
    again = cli("publish", "june", "-o", "copy", "--edition", 2, "--format", "json").json
    assert again | {"folder": "out"} == second
    first, copy = (contents_of(folder)["files"] for folder in ("out", "copy"))
    assert {path for path in first if first[path] != copy[path]} <= {"plan.xlsx"}
    assert june.status("june")["edition"] == contents_of("out")["edition"] == 2


def test_odd_names_stay_text_and_get_files_of_their_own(workspace):
    names = ["../up", "CON", "a b", "A-B", "<b>Ünï</b>", "=1+1"]
    sits = [["Student", "Exam"], *([name, exam] for name in names for exam in ("Art", "Law"))]
    workspace.import_files(save({"slots": FIRST["slots"], "enrolments": sits}), name="odd")
    workspace.solve("odd", use=True)
    assert workspace.publish("odd", "out")["people"] == names
    pages = list(Path("out/people").glob("*.html"))
    assert len({page.name.casefold() for page in pages}) == len(names)
    assert not any(
        "<b>" in page.read_text(encoding="utf-8") for page in Path("out").rglob("*.html")
    )
    assert "con.html" not in {page.name.casefold() for page in pages}


def test_a_calendar_follows_the_rules_of_its_format(workspace):
    title = "Ünï; a title, with \\ signs, " * 4
    exams = [["Exam", "Title"], ["Art", title], ["Law", "Torts"], ["Maths", "Proofs"]]
    files = save(FIRST | {"exams": exams})
    workspace.import_files(files, name="june", rooms="whole", zone="Europe/Vienna")
    workspace.publish("june", "out")
    lines = Path("out/people/Ann.ics").read_bytes().split(b"\r\n")
    assert (lines[0], lines[-2:]) == (b"BEGIN:VCALENDAR", [b"END:VCALENDAR", b""])
    assert max(map(len, lines)) <= 75
    assert {b"VERSION:2.0", b"DTSTART:20270607T070000Z", b"DTEND:20270607T090000Z"} <= set(lines)
    for event in events_in("out/people/Ann.ics").values():
        assert {"UID", "DTSTAMP", "DTSTART", "DTEND", "SEQUENCE"} <= event.keys()
    assert f"Art: {title.strip()}" in {x[0] for x in after_importing("out/people/Ann.ics")}
