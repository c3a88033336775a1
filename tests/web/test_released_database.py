"""A database that the pages of release 0.4.0 wrote, with a repair of each example in use.

The calendars beside it are those that the release gave for these repairs.
"""

import re

import pytest

import probgraph
from tests.helpers import ROOT
from tests.store.test_migrations import script
from tests.web.site import Site

WORKBOOKS = ROOT / "tests/workbooks"
RELEASED = ROOT / "tests/dumps/in-use"
PLANS_IN_USE = {"exams": 4, "conference": 5, "roster": 6}


@pytest.fixture
def site(workspace):
    script("probgraph.db", (RELEASED / "0009.sql").read_text())
    workspace.upgrade()
    return Site(workspace)


def events(calendar):
    """The release left out the word for what is cancelled, and an end that the files lack."""
    found = []
    for event in calendar.replace("SUMMARY:Cancelled: ", "SUMMARY:").split("BEGIN:VEVENT")[1:]:
        lasting = "UID", "SUMMARY", "DTSTART", "LOCATION", "STATUS"
        if "DESCRIPTION" not in event:
            lasting += ("DTEND",)
        found.append([line for line in event.splitlines() if line.startswith(lasting)])
    return sorted(found)


@pytest.mark.parametrize(("name", "plan"), PLANS_IN_USE.items())
def test_the_plan_in_use_keeps_its_calendar_and_its_ids(site, workspace, name, plan):
    assert workspace.check() == []
    assert f"/plans/{plan}" in site.get(f"/networks/{name}").text
    published = events((RELEASED / f"{name}.ics").read_text())
    assert events(site.get(f"/plans/{plan}/plan.ics").text) == published
    assert published


@pytest.mark.parametrize("name", PLANS_IN_USE)
def test_an_older_network_gets_the_calendar_that_its_files_give(site, workspace, name):
    path = WORKBOOKS / "rota.xlsx" if name == "roster" else probgraph.example(name)
    calendar = probgraph.read(path).schedule.calendar
    assert workspace.network(name).schedule.calendar == calendar


def test_what_was_over_and_what_was_lost_still_hold(site, workspace):
    words = site.get("/networks/exams").words
    assert "All before Tue 8 Jun is over. Still lost: Wed 9 Jun." in words
    shown = site.ask("exams", task="repair", now="Tue 8 Jun", **{"pick:Day:4": "Thu 10 Jun"})
    assert re.search("It starts from repair 4.*No repair is possible", shown.words)
