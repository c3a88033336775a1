"""Changed files become the next version of a name, and keep its situation."""

import json
from pathlib import Path

import pytest

import probgraph
from probgraph import ConflictError, InputError, Loss, UsageError
from tests.helpers import ROOT, shared
from tests.life.session import FIRST, MON, THU, TUE, WED, closed, events_in, lost, save, without

MORE = {
    "exams": [*FIRST["exams"], ["Zoology", "Newts"]],
    "enrolments": [*FIRST["enrolments"], ["Ann", "Zoology"]],
}


def test_one_more_exam_keeps_the_plan_and_is_placed_for_free_and_not_on_a_lost_day(june):
    june.repair("june", lost(WED), keep="Law", now=TUE, use=True)
    found = june.update("june", save(MORE, "later"))
    assert (found["version"], found["added"], found["removed"]) == (2, ["Zoology"], [])
    assert found["changed"] == []
    status = june.status("june")
    assert (status["now"], status["pinned"], status["unplanned"]) == (TUE, ["Law"], ["Zoology"])
    repair = june.repair("june")
    assert (repair["move_count"], repair["solution"]["Zoology"]) == (0, THU)
    assert len(june.network("june@1").domains) == 3
    assert june.network("june@2") == june.network("june")
    assert [row["network"] for row in june.networks()] == ["june"]


def test_a_late_enrolment_is_named_with_what_it_breaks(cli, june):
    files = save({"enrolments": [*FIRST["enrolments"], ["Cy", "Law"]]}, "later")
    (found,) = cli("import", *files, "--update", "june", "--format", "json").json
    assert (found["version"], found["changed"], found["needs_repair"]) == (2, ["Law"], True)
    assert [set(breach["variables"]) for breach in found["broken"]] == [{"Law", "Maths"}]
    assert "share the student Cy" in found["text"]


def test_a_withdrawn_exam_may_stay_in_the_published_timetable(june):
    found = june.update("june", save(without("Maths", "exams", "enrolments"), "later"))
    assert (found["removed"], found["doubts"], found["needs_repair"]) == (["Maths"], [], False)
    assert june.status("june")["solution"] == {"Art": MON, "Law": TUE}


def test_a_given_plan_may_list_a_withdrawn_exam_but_not_a_slip(workspace, notes):
    folder = shared("faults/plans/spare-day")
    workspace.import_files([folder / "groups.csv", folder / "slots.csv"], name="three")
    found = workspace.repair("three", plan=folder / "plan-withdrawn.csv", output="new.ics")
    assert [(x["variable"], x["to"]) for x in found["changes"]] == [("Gone", None)]
    statuses = {str(x["summary"]): x["status"] for x in events_in("new.ics").values()}
    assert statuses["Cancelled: Gone"] == "CANCELLED"
    assert any("withdrawn" in note for note in notes)
    Path("slip.csv").write_text((folder / "plan.csv").read_text().replace("Logic", "Logik"))
    with pytest.raises(InputError, match="Did you mean 'Logic'"):
        workspace.repair("three", plan="slip.csv")


def test_a_replaced_student_changes_no_stored_version_and_no_old_repair(june):
    number = june.repair("june", lost(MON), output="before.csv")["repair"]
    replaced = [["Bea", "Art"] if row[0] == "Bo" else row for row in FIRST["enrolments"]]
    files = save(FIRST | {"enrolments": replaced}, "later")
    with pytest.raises(ConflictError, match="update"):
        raise june.import_files(files, name="june", rooms="whole")[0]
    assert june.update("june", files)["changed"] == ["Art"]
    people = june.sql("SELECT network, person FROM people WHERE person LIKE 'B%' ORDER BY 1")
    assert [tuple(row.values()) for row in people] == [("june", "Bea"), ("june@1", "Bo")]
    assert june.show_repair(number)["network"] == "june@1"
    with pytest.raises(probgraph.ProbgraphError, match="june@1"):
        june.use("june", repair=number)


@pytest.mark.parametrize(
    ("table", "gone", "said", "changes"),
    [("slots", MON, "Art is at", (1, 0)), ("rooms", "Lab", "Law is in Lab", (0, 1))],
)
def test_what_has_lost_its_slot_or_its_room_must_move(june, table, gone, said, changes):
    june.repair("june", keep="Maths", use=True)
    found = june.update("june", save(without(gone, table), "later"))
    if found["doubts"]:  # The timetable among the files still has what is gone.
        assert "timetable.csv" in found["doubts"][0]["text"]
    assert found["needs_repair"]
    assert said in found["text"]
    repair = june.repair("june", use=True)
    assert (repair["move_count"], repair["room_changes"]) == changes
    assert not june.status("june")["needs_repair"]


def test_the_slot_of_what_is_over_cannot_be_taken_out(june):
    june.repair("june", now=TUE, use=True)
    with pytest.raises(InputError, match="lack the slots of what is over: Art"):
        june.update("june", save(without(MON, "slots"), "later"))
    assert june.info("june")["version"] == 1


def test_slots_that_are_renumbered_keep_their_events_and_their_losses(workspace):
    def files(days, folder):
        slots = [[f"S{number}", f"2027-06-{day:02}", "09:00"] for number, day in enumerate(days, 1)]
        tables = {"slots": [["Slot", "Date", "Start"], *slots], "enrolments": FIRST["enrolments"]}
        return save(tables, folder)

    fields = {"name": "Slot", "day": "Date", "start": "Start"}
    mapping = {"table": [{"file": "slots.csv", "holds": "slots", "fields": fields}]}
    workspace.import_files(files([8, 9, 10], "a"), name="n", mapping=mapping)
    workspace.use("n", plan={"Art": "S1", "Law": "S2", "Maths": "S2"})
    workspace.repair("n", lost("S3"), now="S2", use=True)
    workspace.update("n", files([7, 8, 9, 10], "b"))
    status = workspace.status("n")
    assert status["solution"] == {"Art": "S2", "Law": "S3", "Maths": "S3"}
    assert [loss["values"] for loss in status["losses"]] == [["S4"]]
    assert workspace.repair("n")["over"] == ["Art"]


def test_a_loss_keeps_what_is_left_of_it(june):
    for_two = Loss(["Art", "Maths"], values=WED, mode="together")
    june.repair("june", [for_two, closed("Lab", THU)], use=True)
    tables = without("Maths", "exams", "enrolments") | without(THU, "slots")
    found = june.update("june", save(tables, "later"))
    assert "No longer counted as lost" in found["text"]
    assert [loss["variables"] for loss in june.status("june")["losses"]] == [["Art"]]


def test_a_move_in_the_files_is_taken_and_a_repair_of_the_rest_stays(june):
    june.repair("june", move={"Art": WED}, use=True)
    moved = [["Maths", THU, "Lab"] if row[0] == "Maths" else row for row in FIRST["timetable"]]
    june.update("june", save({"timetable": moved}, "later"))
    assert june.status("june")["solution"] == {"Art": WED, "Law": TUE, "Maths": THU}


def test_a_likely_renaming_is_a_doubt_that_can_be_settled_later(june):
    june.repair("june", move={"Maths": WED}, use=True)
    june.publish("june", "one")
    tables = {
        table: [["Algebra" if cell == "Maths" else cell for cell in row] for row in FIRST[table]]
        for table in ("exams", "enrolments")
    }
    found = june.update("june", save(tables, "later"))
    assert (found["added"], found["removed"]) == (["Algebra"], ["Maths"])
    assert [doubt["question"] for doubt in found["doubts"]] == ["Was it renamed?"]
    assert june.update("june", renamed="Maths=Algebra")["doubts"] == []
    assert june.status("june")["solution"]["Algebra"] == WED
    assert june.publish("june", "two")["people"] == ["Cy", "Di"]
    assert events_in("one/plan.ics").keys() == events_in("two/plan.ics").keys()


def test_a_renaming_that_is_said_at_once_keeps_the_pin(june):
    june.repair("june", keep="Maths", use=True)
    tables = {
        table: [["Algebra" if cell == "Maths" else cell for cell in row] for row in FIRST[table]]
        for table in ("exams", "enrolments")
    }
    found = june.update("june", save(tables, "later"), renamed={"Maths": "Algebra"})
    assert (found["added"], found["renamed"]) == ([], {"Maths": "Algebra"})
    assert june.status("june")["pinned"] == ["Algebra"]


@pytest.mark.parametrize("folder", ["first-day-moved", "repeat-renames"])
def test_an_event_keeps_its_calendar_id_when_its_table_changes(cli, folder):
    files = shared("faults/files") / folder
    cli("import", files / "before.csv", "--name", "talks")
    cli("repair", "talks", "-o", "before.ics")
    (found,) = cli("import", files / "after.csv", "--update", "talks", "--format", "json").json
    cli("repair", "talks", "-o", "after.ics")
    before, after = events_in("before.ics"), events_in("after.ics")
    expected = json.loads((files.parent / "expected.json").read_text())[folder]["events"]
    assert (found["variable_count"], len(after), found["removed"]) == (expected, expected, [])
    for known_as, event in before.items():
        assert after[known_as]["summary"].removesuffix(" (1)") == event["summary"]
        is_moved = folder == "first-day-moved" and event["summary"] == "Tide tables"
        assert (after[known_as].start != event.start) == is_moved
    assert {event["status"] for event in after.values()} == {"CONFIRMED"}


def test_files_that_share_almost_nothing_ask_first(cli, june):
    other = ROOT / "tests/workbooks/conference.xlsx"
    assert "--force" in cli("import", other, "--update", "june", status=1).err
    assert june.info("june")["version"] == 1
    cli("import", other, "--update", "june", "--force")
    assert (june.info("june")["version"], june.info("june")["variable_count"]) == (2, 60)


def test_a_short_list_with_the_same_headers_is_added_and_replaces_nothing(june):
    found = june.update("june", save({"late": [["Student", "Exam"], ["Cy", "Law"]]}, "later"))
    assert found["changed"] == ["Law"]
    assert len(june.sql("SELECT * FROM people WHERE network = 'june'")) == 6


def test_a_file_under_another_name_takes_the_place_of_its_earlier_self(june):
    files = save({"enrolments (2)": without("Bo", "enrolments")["enrolments"]}, "later")
    assert june.update("june", files)["changed"] == ["Art"]
    assert len(june.sql("SELECT * FROM people WHERE network = 'june'")) == 4


def test_other_headers_are_read_afresh_with_a_doubt(june):
    rows = [["Candidate", "Paper"], *FIRST["enrolments"][1:]]
    found = june.update("june", save({"enrolments": rows}, "later"))
    assert found["constraint_count"] == 1
    assert "read afresh" in found["doubts"][0]["text"]


def test_answering_a_doubt_makes_a_version_and_keeps_the_situation(cli, workspace):
    exams = [["Exam", "Lecturer"], ["Art", "Dr Oak"], ["Law", "Dr Elm"], ["Maths", "Dr Elm"]]
    mapping = {"table": [{"file": "exams.csv", "holds": "events", "fields": {"name": "Exam"}}]}
    files = save(FIRST | {"exams": exams})
    workspace.import_files(files, name="june", rooms="whole", mapping=mapping)
    workspace.repair("june", lost(WED), use=True)
    assert workspace.update("june", save(without("Bo", "enrolments"), "later"))["doubts"]
    cli("import", "--update", "june", "--column", "group=exams.csv!Lecturer")
    status = workspace.status("june")
    assert (status["version"], len(status["losses"]), len(status["broken"])) == (3, 1, 1)
    assert workspace.info("june")["doubts"] == []


def test_a_guess_stays_a_doubt_until_it_is_confirmed(workspace):
    rows = [["Art", "Mon"], ["Art", "Tue"], ["Law", "Mon"], ["Law", "Tue"], ["Maths", "Mon"]]
    first = workspace.import_file(save({"a": rows})[0], no_header=None)
    assert first["doubts"]
    later = workspace.update("a", save({"a": [*rows, ["Maths", "Tue"]]}, "later"))
    assert {d["text"] for d in first["doubts"]} <= {d["text"] for d in later["doubts"]}


def test_the_same_files_make_no_version(june):
    found = june.update("june", save(FIRST, "again"))
    assert (found["version"], found["is_new"], june.history("june")) == (1, False, [])


def test_runs_say_their_version_and_plan_and_are_compared_across_versions(cli, june):
    snow = Loss("*", mode="shared", chance=0.5)
    first = june.analyze("june", snow, solve=True)
    number = june.repair("june", lost(THU), use=True)["repair"]
    june.analyze("june", snow, solve=True)
    june.update("june", save(MORE, "later"))
    third = june.analyze("june", snow, solve=True)
    # Ann needs a slot for each of her exams: two of four, two of three, and three of three.
    risks = [run["unsolvable_probability"] for run in june.runs("june")]
    assert risks == pytest.approx([5 / 16, 4 / 8, 7 / 8])
    rows = june.sql("SELECT network, network_version, plan FROM runs ORDER BY run")
    expected = [("june@1", 1, 0), ("june@1", 1, number), ("june", 2, third.plan_number)]
    assert [tuple(row.values()) for row in rows] == expected
    said = cli("diff", first.run, third.run).out
    assert "june@1" in said
    assert "version 2" in said


def test_deleting_a_name_deletes_all_its_versions_and_editions(store):
    store.import_files(save(FIRST), name="june", rooms="whole")
    store.publish("june")
    store.update("june", save(MORE, "later"))
    assert [
        (row["name"], row["version"]) for row in store.sql("SELECT * FROM versions ORDER BY 2")
    ] == [
        ("june", 1),
        ("june", 2),
    ]
    with pytest.raises(UsageError, match="is a version of"):
        store.delete_network("june@1")
    store.delete_network("june")
    for view in ("networks", "versions", "steps", "editions", "people_to_tell", "people"):
        assert store.sql(f"SELECT * FROM {view}") == []
    assert all(b"Still life" not in path.read_bytes() for path in Path().glob("probgraph.db*"))
