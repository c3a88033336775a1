"""From a risk to a chosen reserve, and to a repair that uses it."""

import probgraph
from tests.helpers import close_to
from tests.reserves.test_holding import TABLES, session, tables
from tests.web.browsing import check_page, press, tick, unfold, visit


def test_a_day_is_added_chosen_and_used(serve, page, workspace):
    slots = "Date,Start\n2027-06-07,09:00\n2027-06-08,09:00\n"
    first, *others = tables(slots=slots, rooms=TABLES["rooms"].replace("270", "900"))
    workspace.import_file(first, tables=others, rooms="own", name="june")
    address = visit(page, serve())
    page.goto(f"{address}/networks/june")
    press(page, "What may go wrong?", "What may be lost")
    unfold(page, "Losses that last for days")
    page.get_by_label("A scenario, such as").fill("snow")
    press(page, "See the risk", "For a scenario, fill in all of")
    page.get_by_label("Chance of the scenario").fill("10")
    page.get_by_label("Chance of each loss during it").fill("20")
    page.get_by_label("It lasts, in days").fill("1")
    press(page, "See the risk", "During snow it is")
    press(page, "What is a reserve worth?", "The best for each cost")

    form = page.get_by_role("group", name="One more day")
    form.get_by_label("Its date or weekday").fill("Saturday")
    form.get_by_label("Cost").fill("550")
    press(page, "Add the day", "with Annex and Saturday, for 1,450")
    assert "in reserve" in page.request.get(f"{address}/networks/june").text()
    page.get_by_label("Highest risk that is acceptable").fill("5")
    press(page, "Find the cheapest way", "To keep the risk at or below 5%, hold Saturday, for 550")
    check_page(page)

    press(page, "Repair the plan with Saturday", "Reserves that may be used")
    assert page.get_by_role("checkbox", name="Saturday").is_checked()
    page.get_by_role("checkbox", name="Saturday").uncheck()
    tick(page, "What is lost: Day", "Tue 8 Jun")
    press(page, "Repair the plan", "With Saturday from the reserves, for 550, it could be repaired")
    press(page, "Repair it with Saturday", "Reserves held: Saturday")
    check_page(page)
    press(page, "Use this plan", "Held: Saturday")
    assert workspace.status("june")["solution"]["Law"] == "2027-06-12 09:00"
    assert [error for error in page.errors if "422" not in error] == []


def test_the_api(serve, workspace):
    workspace.add(session(), "june")
    client, lost = serve(), {"variables": "*", "mode": "shared", "by": "Day", "chance": 0.1}
    asked = {"network": "june", "losses": [lost], "solve": True, "with_reserves": ["Annex"]}
    assert client.post("/api/runs", json=asked).json()["unsolvable_probability"] == close_to(0.01)
    found = client.post("/api/runs/1/reserves", json={"target": "0.5%"}).json()
    assert (found["held"], found["cheapest"]["reserves"]) == (["Annex"], ["Saturday"])
    workspace.import_file(probgraph.example("exams"))
    workspace.analyze("exams", lost)
    assert "has no reserves" in client.post("/api/runs/2/reserves").json()["detail"]
