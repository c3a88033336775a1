"""Correcting how a sheet is read, by pointing at it."""

import tomllib

from tests.formats.workbooks import save_workbook
from tests.web.browsing import arrive, check_page, point, press, upload, visit

# In a language that the proposer does not know, with nothing that it could take for a time.
CHART = [
    ["Tenttikausi"],
    ["", "ma", "ma", "ti", "ti"],
    ["", "aamu", "ilta", "aamu", "ilta"],
    ["Sali", "Kemia", "", "Taide", "Laki"],
    ["Aula", "Musiikki", "Fysiikka", "", "<b>Latina</b>"],
]


def test_a_wall_chart_is_read_by_pointing_and_corrected_after_a_restart(serve, page, workspace):
    server = serve()
    visit(page, server, 1280)
    upload(page, save_workbook("chart.xlsx", {"Chart": CHART}), "Check and correct")
    press(page, "Check and correct", "Your sheet")
    page.get_by_label("This table holds").select_option("events")
    press(page, "Change", "Your sheet")
    point(page, "Cell B4", "Name")
    point(page, "Row 2", "Day")
    point(page, "Row 3", "Slot")
    check_page(page)
    assert "6 rows in all" in page.inner_text("main")
    press(page, "Read it this way", "6 events")
    name = workspace.networks()[-1]["network"]
    plan = workspace.network(name).plan
    assert (plan["Kemia"], plan["<b>Latina</b>"]) == ("ma aamu", "ti ilta")

    server.process.kill()
    server.process.wait()
    address = visit(page, serve())
    page.goto(f"{address}/reading?network={name}")
    arrive(page, "Your sheet")
    point(page, "Column A", "Room")
    check_page(page)
    press(page, "Read it this way", "2 rooms")
    latest = workspace.networks()[-1]["network"]
    assert list(workspace.network(latest).plan_rooms["Fysiikka"]) == ["Aula"]


def test_the_api_takes_a_mapping_and_gives_it_back(serve):
    mapping = b'[[table]]\nholds = "events"\nfields = { name = "B", allowed = "Wann" }\n'
    rows = b"Wann,Was\n1;2,Kites\n2;3,Moths\n"
    client = serve()
    files = {"file": ("talks.csv", rows), "mapping": ("talks.toml", mapping)}
    assert client.post("/api/networks", files=files).is_success
    saved = tomllib.loads(client.get("/mapping.toml?network=talks").text)
    assert saved["table"][0]["fields"] == {"name": "B", "allowed": "Wann"}
    assert client.get("/api/networks/talks").json()["value_count"] == 4
