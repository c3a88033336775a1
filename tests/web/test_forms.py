"""What the pages' forms do with what is posted, with no browser."""

import operator
import re
import sqlite3
from itertools import combinations
from pathlib import Path

import pytest

import probgraph
from tests.formats.workbooks import save_workbook
from tests.helpers import ROOT, WORKBOOKS
from tests.web.site import Site

EXAMS = ROOT / "examples/exams.xlsx"
TUESDAY = {"task": "repair", "pick:Day:2": "Tue 8 Jun"}


@pytest.fixture
def exams(site):
    site.upload(EXAMS)
    return site


@pytest.mark.parametrize("name", ["", "june"])
def test_a_correction_never_deletes_or_changes_a_stored_model(site, workspace, name):
    site.upload(EXAMS, name=name)
    name = name or "exams"
    shown, stored = site.get(f"/reading?network={name}").text, workspace.network(name)
    draft = re.search(r"/drafts/\w+", shown)[0]
    changed = site.post(f"{draft}/tables/0", {"at": "B", "field": "name"})
    assert site.read_as_shown(changed).status_code == 422
    assert [network["network"] for network in workspace.networks()] == [name]
    # Back, and another change. The refused one is no part of it.
    programmes = re.search(r'href="([^"]+)">Programmes<', shown)[1]
    assert site.read_as_shown(site.post(programmes, {"holds": "nothing"})).status_code == 200
    assert workspace.network(f"{name}@1") == stored != workspace.network(name)


def test_a_deleted_model_is_gone_from_the_server_and_from_the_file(site, workspace, monkeypatch):
    connect = sqlite3.connect

    def as_in_other_builds(*arguments, **options):
        connection = connect(*arguments, **options)
        connection.execute("PRAGMA secure_delete = OFF")
        return connection

    monkeypatch.setattr(sqlite3, "connect", as_in_other_builds)
    rows = b"Student,Exam,Marker\nQuillon,a,M\nQuillon,b,N\nVesper,b,N\nVesper,c,M\n"
    uploaded = "/drafts/" + site.upload(("sits.csv", rows), values="1..3").url.params["draft"]
    reopened = re.search(r"/drafts/\w+", site.get("/reading?network=sits").text)[0]

    def on_disk():
        return b"".join(path.read_bytes() for path in Path().glob("probgraph.db*"))

    assert b"Quillon" in on_disk()
    site.post("/delete?network=sits")
    for draft in (uploaded, reopened):
        assert site.client.post(draft).status_code == 404
    assert (workspace.networks(), b"Quillon" in on_disk()) == ([], False)


def test_a_move_by_hand_is_kept_when_its_repair_is_asked_again(site):
    site.upload(("week.csv", b"Talk,Speaker,Day,Start\nKites,Ana,Mon,09:00\nMoths,Ana,Tue,09:00\n"))
    found = site.client.post("/api/repairs", json={"network": "week", "move": ["Kites=Tue"]}).json()
    assert found["solution"] == {"Kites": "Tue 09:00", "Moths": "Mon 09:00"}
    again = site.ask("week", task="repair again", repair=found["repair"], max_changes=9)
    assert "moved by hand" in again.words


def test_a_second_group_is_added_to_the_first(site, workspace):
    rows = b"Student,Exam,Marker\n1,a,M\n1,b,N\n2,c,N\n2,d,O\n3,a,M\n"
    site.upload(("sits.csv", rows), values="1..3")
    draft = re.search(r"/drafts/\w+", site.get("/reading?network=sits").text)[0]
    site.read_as_shown(site.post(f"{draft}/tables/0", {"at": "C", "field": "people"}))
    latest = workspace.network(workspace.networks()[-1]["network"])
    assert list(latest.constraints) == [("a", "b"), ("b", "c"), ("c", "d")]
    Path("sits.csv").write_bytes(rows)
    assert probgraph.read("sits.csv", values="1..3", columns="group=Marker") == latest


@pytest.mark.parametrize("order", [1, -1])
def test_files_go_into_one_field_in_any_order(site, workspace, order):
    files = ("sits.csv", b"Student,Exam\n1,a\n1,b\n2,b\n2,c\n"), ("slots.csv", b"Slot\nMon\nTue\n")
    assert "3 exams and 2 students" in site.upload(*files[::order]).words
    assert workspace.network("sits").domains["a"] == ("Mon", "Tue")


def test_a_whole_network_takes_one_file_as_its_plan(site, workspace):
    probgraph.write(probgraph.build({"x": [1, 2], "y": [1, 2]}), "n.json")
    network = "n.json", Path("n.json").read_bytes()
    site.upload(("a.csv", b"variable,value\nx,2\ny,1\n"), network)
    assert workspace.network("n").plan == {"x": 2, "y": 1}
    assert "one at a time" in site.upload(network, ("m.json", network[1])).words


def test_a_published_programme_is_uploaded_and_repaired(site):
    shown = site.upload(ROOT / "tests/faults/programmes/frab.xml")
    assert "6 talks, 4 speakers and 2 rooms" in shown.words
    shown = site.ask("frab", task="repair", **{"pick:slots:4": "2027-05-15 11:00"})
    assert "The repair moves 1 talk" in shown.words


def test_what_is_no_table_is_refused_with_what_to_upload(site, workspace, tmp_path):
    picture = site.upload(("plan.png", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"))
    assert (picture.status_code, "this is a picture" in picture.words) == (422, True)
    empty = site.upload(tmp_path / save_workbook("empty.xlsx", {"Sheet1": []}))
    for refused in (picture, empty):
        said = re.search(r'role="alert">([^<]*)', refused.text)[1]
        assert "Upload your tables as a workbook" in said
        assert not re.search("NUL|field|--", said)
    small = Site(workspace, upload_bytes=2**10).client
    large = small.post("/networks", files={"file": ("big.csv", b" " * 2000)})
    assert (large.status_code, "<p" in large.text, "compress" in large.text) == (413, True, True)


@pytest.mark.parametrize(("typed", "chance"), [("0,5", 0.005), ("5 %", 0.05), (".5", 0.005)])
def test_a_chance_is_in_percent(exams, workspace, typed, chance):
    exams.ask("exams", unit="by Day", percent=typed)
    assert workspace.show(1).losses[0].chance == chance


@pytest.mark.parametrize("typed", ["1/20", "200", "-1", "nan", "1,000", "five"])
def test_advice_about_a_chance_is_in_percent_too(exams, workspace, typed):
    refused = exams.ask("exams", unit="by Day", percent=typed)
    assert re.search("For 1 in 20, type 5.|from 0 to 100", refused.words)
    assert (refused.status_code, "0.05" in refused.words, workspace.runs()) == (422, False, [])


@pytest.mark.parametrize(
    ("fields", "unused"),
    [
        ({"task": "solve", "now": "Tue 8 Jun"}, "Already over"),
        ({"task": "curve", "unit": "by Day", "more": "Law=1"}, "More losses"),
        (TUESDAY | {"percent": "5"}, "Chance, in percent"),
    ],
)
def test_a_field_that_is_not_used_is_named_with_the_stored_answer(exams, workspace, fields, unused):
    address = exams.ask("exams", **fields).url
    assert re.search(
        f"\u201c{unused}[^\u201d]*\u201d was not used", Site(workspace).get(address).words
    )


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ({"who:exams:1": "Law"}, "Tick what Law can no longer have."),
        ({"when:Day:2": "Tue 8 Jun"}, "Tick the rooms that close on Tue 8 Jun."),
        ({"pick:Day:2": "Sat 12 Jun"}, "There is no slot 'Sat 12 Jun'"),
    ],
)
def test_half_a_loss_is_refused_in_her_words(exams, fields, said):
    words = exams.ask("exams", task="repair", **fields).words
    assert said in words
    assert "--" not in words


def test_warnings_are_there_when_a_run_or_a_model_is_reopened(site, workspace):
    tables = {
        "Exams": [["Exam", "Slots"], ["a", "1; 2"], ["b", "1; 2"]],
        "Sits": [["Student", "Exam"], [1, "a"], [1, "b"]],
    }
    for name, slot in (("clash", 1), ("slip", 7)):
        plan = [["Exam", "Slot"], ["a", 1], ["b", slot]]
        workspace.import_file(save_workbook(f"{name}.xlsx", tables | {"Plan": plan}))
    workspace.analyze("clash", {"*": "10%"}, plan="own")
    words = site.get("/runs/1").words
    assert "rounded down" in words
    assert "The plan breaks 1 rule" in words
    assert "It breaks 1 rule. a (1) and b (1)" in site.get("/networks/clash").words
    assert "This row is no part of the plan" in site.get("/networks/slip").words


def test_a_band_has_a_unit_and_goes_as_one(site, workspace):
    workspace.add(probgraph.build({"x": [100, 110], "y": [110, 120, 130]}), "radios")
    assert "own numbers (100 to 130)" in site.get("/ask/risk?network=radios").words
    wide = site.ask("radios", unit="band", width="500", percent="50")
    assert "A band 500 wide takes all values" in wide.words
    site.ask("radios", unit="", percent="5", **{"from": "100", "to": "110"})
    assert workspace.show(2).summary()["unsolvable_probability"] == pytest.approx(0.05)


def test_a_day_and_a_slot_of_one_name_are_told_apart(site, workspace):
    tables = {
        "Slots": [["Slot", "Day"], [1, 1], [2, 1], [3, 2], [4, 2]],
        "Sits": [["Student", "Exam"], [1, "a"], [1, "b"]],
        "Plan": [["Exam", "Slot"], ["a", 2], ["b", 3]],
    }
    workspace.import_file(save_workbook("week.xlsx", tables))
    shown = site.ask("week", task="repair", **{"pick:Day:2": "2"})
    assert "The repair moves" in shown.words
    assert workspace.show_repair(int(shown.url.path.rpartition("/")[2]))["solution"] == {
        "a": 2,
        "b": 1,
    }


def test_how_many_can_go_is_a_number_however_large(site, workspace):
    """Three that all differ need three of the twelve values."""
    rules = dict.fromkeys(combinations("abc", 2), operator.ne)
    workspace.add(probgraph.build(dict.fromkeys("abc", range(12)), rules), "three")
    words = site.ask("three", task="curve", kind="remove-shared", unit="").words
    assert "Any 9 values can go" in words
    assert "With 10 values lost: 66 of 66 outcomes leave no solution" in words


def test_a_list_has_the_question_in_words_and_the_runs_own_figure(exams):
    exams.ask("exams", unit="by Day", percent="5")
    words = exams.get("/runs").words
    assert re.search(
        r"Each day goes with chance 5%.*known before the start.* 20\d\d.* 0.973%", words
    )
    assert not re.search("--|@", words)


def test_a_loss_stays_lost_until_it_is_taken_back(exams, workspace):
    """The example survives Wednesday, and Thursday, and not both."""
    in_use = exams.adopt(exams.ask("exams", task="repair", **{"pick:Day:3": "Wed 9 Jun"}))
    thursday = {"task": "repair", "pick:Day:4": "Thu 10 Jun"}
    both = [probgraph.Loss(values=["Wednesday", "Thursday"], mode="together")]
    assert not workspace.solve("exams", both)["solvable"]
    assert "No repair is possible" in exams.ask("exams", **thursday).words
    exams.ask("exams", unit="by Day", percent="5", **{"pick:Day:4": "Thu 10 Jun"})
    assert workspace.show(1).summary()["unsolvable_probability"] == pytest.approx(0.05)
    address = re.search(r'action="(/plans/\d+/restore)', in_use.text)[1]
    for _ in range(2):
        assert "Still lost" not in exams.post(address, {"loss": "0"}).words
    assert "The repair moves" in exams.ask("exams", **thursday).words


def test_a_contingency_or_a_sturdier_plan_in_use_outlives_its_run(site, workspace, notes):
    site.upload(EXAMS)
    shown = site.ask("exams", unit="by Day", percent="5", notice="0")
    assert "No repair exists if Wed 9 Jun or Fri 11 Jun is lost." in shown.words
    sturdier = site.ask("exams", task="sturdiest", run="1")
    assert re.search(r"Changes Exam Was Is now \w+", sturdier.words)
    assert "sturdier one from answer 1" in Site(workspace).get("/networks/exams").words
    tuesday = re.search(r'Tue 8 Jun</td><td>\s*<a href="([^"]+)', shown.text)[1]
    site.adopt(site.get(tuesday))
    workspace.delete_run(1)
    words = site.get("/networks/exams").words
    assert "All before Tue 8 Jun is over. Still lost: Tue 8 Jun." in words
    assert workspace.repair("exams")["asked"] == "Lost: Tue 8 Jun."
    assert "which is in use" in notes[-1]
    assert workspace.check() == []


def test_the_forms_and_downloads_of_earlier_releases_still_work(site, workspace):
    workspace.import_file(WORKBOOKS / "session.xlsx")
    workspace.solve("session", output="other.csv")
    fields = {"task": "repair", "kind": "chance-shared", "method": "solve", "values": "Tuesday"}
    with Path("other.csv").open("rb") as plan:
        shown = site.post("/jobs?network=session", fields, files={"plan": plan})
    assert "It starts from plan 2 (from other.csv)" in shown.words
    assert site.get(f"{shown.url.path}/plan.csv").text.count("\n") == 7
    job = site.client.post("/jobs?network=session", data={"task": "solve"}, follow_redirects=False)
    site.service.jobs.named(job.headers["Location"].removeprefix("/jobs/")).ended.wait()
    assert Site(workspace).get(f"{job.headers['Location']}/plan.csv").text.count("\n") == 7


def test_a_name_that_is_misspelt_comes_back_in_its_form(site, workspace):
    workspace.import_file(ROOT / "examples/valley.xml")
    shown = site.ask("valley", method="propagate", more="harbor_tx=5")
    assert "Did you mean 'harbour_tx'" in shown.words
    assert "harbor_tx=5</textarea>" in shown.text
