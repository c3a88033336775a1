"""The life of a plan in the pages' forms and in the API, with no browser."""

import io
import json
import re
import time
import zipfile
from pathlib import Path

import pytest

from tests.formats.workbooks import save_workbook
from tests.helpers import ROOT, shared, slow
from tests.life.session import FIRST, MON, THU, TUE, WED, lost, save, without
from tests.web.site import Site


def uploads(tables, folder="later"):
    return [("file", (Path(file).name, Path(file).read_bytes())) for file in save(tables, folder)]


@pytest.fixture
def site(workspace):
    workspace.import_files(save(FIRST), name="june", rooms="whole")
    return Site(workspace)


def test_files_like_a_stored_model_are_offered_as_its_update_or_stored_apart(site, workspace):
    more = FIRST | {"enrolments": [*FIRST["enrolments"], ["Ed", "Law"]]}
    offer = site.post("/networks", {"rooms": "whole"}, files=uploads(more))
    assert ("Are these the changed files of june?" in offer.words, len(workspace.networks())) == (
        True,
        1,
    )
    site.post(offer.url.path, {"apart": "on"})
    assert [row["version"] for row in workspace.networks()] == [1, 1]
    assert "Changed: Law (people" in site.post(offer.url.path, {"update": "june"}).words
    assert workspace.info("june")["version"] == 2


def test_an_unrelated_update_asks_first(site, workspace):
    other = [("file", ("conference.xlsx", (ROOT / "tests/workbooks/conference.xlsx").read_bytes()))]
    asked = site.post("/update?network=june", files=other)
    assert (asked.status_code, "share none of the 3" in asked.words) == (409, True)
    site.post(asked.url.path, {"update": "june", "force": "on"})
    assert workspace.info("june")["variable_count"] == 60


def test_a_renaming_is_asked_about_on_the_models_page(site, workspace):
    tables = {
        table: [["Algebra" if cell == "Maths" else cell for cell in row] for row in FIRST[table]]
        for table in ("exams", "enrolments")
    }
    assert (
        "Yes, Maths is now Algebra"
        in site.post("/update?network=june", files=uploads(tables)).words
    )
    assert "Warning" not in site.post("/update?network=june", {"renaming": "Maths=Algebra"}).words
    assert workspace.status("june")["solution"]["Algebra"] == TUE


def test_a_correction_of_files_that_have_since_changed_is_refused(site, workspace):
    draft = re.search(r"/drafts/\w+", site.get("/reading?network=june").text)[0]
    workspace.update("june", save(without("Maths", "exams", "enrolments"), "later"))
    assert "version 2 has been stored since" in site.post(draft, {"zone": "UTC"}).words
    assert workspace.info("june")["version"] == 2


def test_a_page_of_an_earlier_version_says_so_and_changes_nothing(site, workspace):
    number = workspace.repair("june", lost(MON))["repair"]
    workspace.update("june", save(without("Maths", "exams", "enrolments"), "later"))
    shown = site.get(f"/repairs/{number}")
    assert ("The files have changed since" in shown.words, "Use this plan" in shown.words) == (
        True,
        False,
    )
    assert site.client.post(f"/plans/{number}/adopt").status_code == 409
    assert "This is version 1" in site.get("/networks/june@1").words


def test_a_page_that_is_out_of_date_publishes_nothing_and_a_second_click_does_no_harm(
    site, workspace
):
    workspace.repair("june", lost(MON), use=True)
    refused = site.client.post("/editions?network=june&after=0")
    assert (refused.status_code, "was put in use. Lost:" in refused.text) == (409, True)
    for _ in range(2):
        assert "Edition 1 was published" in site.post("/editions?network=june&after=1").words
    assert workspace.status("june")["edition"] == 1


def test_what_is_over_starts_at_the_first_loss_unless_she_says_otherwise(site, workspace):
    form = site.get("/ask/repair?network=june").text
    assert re.search('<option value="the first loss" selected>', form)
    shown = site.ask("june", task="repair", now="the first loss", **{"pick:Day:2": "Tue 8 Jun"})
    assert "before Tue 8 Jun, with 1 exam as planned" in shown.words
    days = "2027-03-01", "2027-03-02", "2027-03-03"
    rows = [["Ada", "off", "E", "off"], ["Ben", "E", "off", "E"]]
    ward = {"Roster": [["Nurse", *days], *rows], "Cover": [["Shift", *days], ["E", 1, 1, 1]]}
    workspace.import_file(save_workbook("ward.xlsx", ward))
    ill = {"who:Nurse:1": "Ada", "when:Day:2": days[1]}
    assert (
        f"the day {days[0]}, before"
        in site.ask("ward", task="repair", now="the first loss", **ill).words
    )


def test_a_room_closes_from_and_to_and_asking_again_keeps_her_entries(site, workspace):
    asked = {
        "room:Room:1": "Gym",
        "room:Room:2": "Lab",
        "closed_from": TUE,
        "closed_to": "Thu 10 Jun",
    }
    shown = site.ask("june", task="repair", **asked)
    assert "No repair is possible" in shown.words
    number = int(shown.url.path.rpartition("/")[2])
    assert site.service.desk.stored_plan(number).losses[0].listed == (TUE, WED, THU)
    again = site.get(re.search(r'href="([^"]+)">Ask again', shown.text)[1].replace("&amp;", "&"))
    assert 'value="Gym" checked' in again.text
    assert f'<option value="{TUE}" selected>' in again.text
    assert (
        "comes after"
        in site.ask("june", task="repair", **asked | {"closed_from": THU, "closed_to": MON}).words
    )


def test_the_lists_say_what_was_asked_of_which_plan(site):
    site.adopt(site.ask("june", task="repair", **{"pick:Day:1": "Mon 7 Jun"}))
    site.ask("june", unit="by Day", percent="5")
    searches = site.get("/jobs").words
    assert "Repairing, from the plan from your files: lost: Mon 7 Jun" in searches
    assert "Finding the risk, from repair 2" in searches
    assert "with plan 2" in site.get("/runs").words


@slow
def test_a_search_that_is_stopped_keeps_its_best_plan(site, workspace):
    workspace.import_file(shared("corpus/itc2007/set1.exam.xz"), name="set1")
    site.client.post("/jobs?network=set1", data={"task": "solve", "time_limit": "90"})
    (job,) = site.service.jobs.running()
    while "penalty below" not in job.doing()[0]:
        time.sleep(0.1)
    assert "s so far, of at most 90 s" in site.get(f"/jobs/{job.name}").words
    shown = site.post(f"/jobs/{job.name}/stop")
    assert ("before you stopped it" in shown.words, "Use this plan" in shown.words) == (True, True)


def test_each_row_of_a_trade_off_is_a_stored_repair_told_in_people(workspace):
    """Ann's Art can go beside her Law, which costs 5, or Law can make way too."""
    problem = {
        "variables": {"Art": [1, 3], "Law": [2, 4, 5]},
        "people": {"Student": {"Ann": ["Art", "Law"]}},
        "constraints": [{"for_each": "Student", "rule": "apart", "gap": 2, "penalty": 5}],
    }
    Path("two.json").write_text(json.dumps(problem))
    found = workspace.repair("two.json", lost(1), plan={"Art": 1, "Law": 4})
    assert [(row["changes"], row["penalty"]) for row in found["trade_off"]] == [(1, 5), (2, 0)]
    for row in found["trade_off"]:
        stored = workspace.show_repair(row["repair"])
        assert stored["penalty"] == row["penalty"]
        assert stored["move_count"] + stored["room_changes"] <= row["changes"]
        assert re.match(rf"{stored['move_count']} moves?.*, for \d+ ", row["told"])


def test_the_api_has_the_same_steps_and_the_same_state(site, workspace):
    def post(path, status=200, **fields):
        answer = site.client.post(f"/api/{path}", json={"network": "june", **fields})
        assert answer.status_code == status, answer.text
        return answer.json()

    assert post("editions", 201)["edition"] == 1
    snow = [{"variables": "*", "values": [MON], "mode": "together"}]
    assert post("repairs", 201, losses=snow, use=True)["step"] == 2
    assert post("places", event="Law")["places"][0]["move_count"] is None
    assert "Step 2: Repair" in post("undo", 409, after=1)["detail"]
    files = uploads(without("Maths", "exams", "enrolments"))
    updated = site.client.post("/api/networks", data={"update": "june"}, files=files).json()
    assert (updated["version"], updated["removed"]) == (2, ["Maths"])
    assert post("lift", number=1, after=3)["losses"] == []
    assert post("use", plan={"Art": [THU, "Gym"], "Law": [WED, "Lab"]})["solution"]["Art"] == THU
    assert site.client.get("/api/status?network=june").json() == workspace.status("june")
    assert post("editions", 201)["people"] == ["Ann", "Bo", "Cy", "Di"]
    assert len(site.client.get("/api/history?network=june").json()["items"]) == 6
    archive = site.client.get("/api/editions/2/files?network=june").content
    assert "edition-2/people/Cy.ics" in zipfile.ZipFile(io.BytesIO(archive)).namelist()


@pytest.mark.parametrize("number", [-(2**70), -(2**40), 0, 2**40])
def test_an_edition_with_an_impossible_number_is_not_found(store, number):
    store.import_files(save(FIRST), name="june", rooms="whole")
    store.publish("june", "first")
    client = Site(store).client
    assert client.get("/api/editions/1/files?network=june").status_code == 200
    assert client.get(f"/api/editions/{number}/files?network=june").status_code == 404
