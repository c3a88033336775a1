import re
from concurrent.futures import ThreadPoolExecutor
from importlib.resources import files
from pathlib import Path

import openpyxl
import pytest

import probgraph
from tests.formats.workbooks import save_workbook
from tests.helpers import EXAMPLE, ROOT, SHEETS, WORKBOOKS, sized, slow, wait_until
from tests.strategies import pigeons

WORKBOOK = ROOT / "tests/sheets/college.xlsx"
HARD = {"network": "hard", "remove": {"*": 1}, "solve": True, "time_limit": 300}


def check_page(page):
    """Nothing sticks out sideways, and axe-core finds no serious fault."""
    page.wait_for_load_state()
    assert page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]
    page.evaluate((files("axe_playwright_python") / "axe.min.js").read_text("utf-8"))
    faults = page.evaluate("axe.run({resultTypes: ['violations']})")["violations"]
    assert [fault["id"] for fault in faults if fault["impact"] in ("serious", "critical")] == []


def press(page, name, then, is_running=False):
    """Wait for a text on the next page. Unless asked for, a page of progress does not count."""
    with page.expect_navigation(timeout=180_000):
        page.get_by_role("button", name=name).click()
    body = page.locator("body" if is_running else "body:not(:has(progress))")
    body.get_by_text(then).first.wait_for(timeout=180_000)
    page.wait_for_load_state()


def analyze(page, removals, method, label, then="Hypothesis:"):
    page.get_by_label("loses some of its own").check()
    page.get_by_text("More losses, other").click()
    page.get_by_label("one a line").fill(removals)
    page.get_by_label(f"{method}:").check()
    page.get_by_label("Label").fill(label)
    press(page, "See the risk", then)


def upload(serve, page, file, then, width=390):
    page.set_viewport_size({"width": width, "height": 720})
    page.goto(address := str(serve().base_url))
    check_page(page)
    page.get_by_label("File", exact=True).set_input_files(file)
    press(page, "Upload", then)
    check_page(page)
    return address


@pytest.mark.parametrize("width", sized([390], [390, 1280]))
def test_from_the_workbook_to_the_new_timetable(serve, page, width):
    address = upload(serve, page, WORKBOOKS / "session.xlsx", "Check the reading", width)
    assert page.get_by_label("The role of Seats in Slots").input_value() == "seats"
    assert page.get_by_label("One loss is").input_value() == "by Day"
    page.get_by_label("Chance, in percent").fill("5")
    press(page, "See the risk", "What protecting each gains")
    check_page(page)
    assert page.inner_text(".risk strong") == "1.4%"
    cause = page.locator(".cause").bounding_box()
    assert cause["y"] + cause["height"] < 720
    assert not page.get_by_text("Wipe-outs", exact=True).is_visible()
    page.get_by_label("Wednesday").check()
    press(page, "Repair the plan", "The repair moves 4 exams. No repair moves fewer.")
    check_page(page)
    assert (page.locator("mark").count(), page.locator(".lost").count()) == (4, 2)
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the workbook").click()
    download.value.save_as("new.xlsx")
    _, *rows = openpyxl.load_workbook("new.xlsx").active.values
    plan, network = {row[0]: row[1] for row in rows}, probgraph.read(WORKBOOKS / "session.xlsx")
    assert [x for x in plan if plan[x] != network.plan[x]] == [row[0] for row in rows if row[2]]
    assert not any(slot.startswith("2027-01-13") for slot in plan.values())
    assert probgraph.repair(network, plan="new.xlsx")["move_count"] == 0
    assert page.errors == []
    assert all(url.startswith((address, "data:")) for url in page.requests)


def test_a_doubtful_reading_is_corrected_on_the_page(serve, page, workspace):
    exams = [
        ["Exam", "Slots", "Teacher"],
        *([x, "1; 2", t] for x, t in zip("abc", "TUT", strict=True)),
    ]
    sits = [["<b>Student</b>", "Tutor", "Exam"], [1, "p", "a"], [1, "q", "b"], [2, "q", "c"]]
    upload(serve, page, save_workbook("doubt.xlsx", {"Exams": exams, "Sits": sits}), "could be in")
    page.get_by_label("The role of <b>Student</b> in Sits").select_option("group")
    press(page, "Read it this way", "'Teacher' looks like a rule")
    assert list(workspace.network("doubt").constraints) == [("a", "b")]
    page.goto(page.url.partition("/drafts")[0] + "/networks/doubt")
    press(page, "cannot be in two places at once", "Choose a loss")
    assert list(workspace.network("doubt-2").constraints) == [("a", "b"), ("a", "c")]
    assert list(workspace.network("doubt").constraints) == [("a", "b")]
    assert "looks like a rule" not in page.inner_text("body")


@pytest.mark.parametrize("name", ["", "june"])
def test_a_correction_never_deletes_or_changes_a_stored_model(serve, workspace, name):
    client, example = serve(), ROOT / "examples/exams.xlsx"
    files = {"file": (example.name, example.read_bytes())}
    shown = client.post("/networks", files=files, data={"name": name}, follow_redirects=True).text
    address, name = re.search(r"/drafts/\w+", shown)[0], name or "exams"
    stored = workspace.network(name)
    field = re.search(r'name="(role:[^"]+)" aria-label="The role of Candidates', shown)[1]
    assert client.post(address, data={field: "variable"}, follow_redirects=True).status_code == 422
    assert [network["network"] for network in workspace.networks()] == [name]
    # Back, and another change. The refused one is no part of it.
    table = re.search(r'name="(kind:\d+)" aria-label="[^"]*Programmes', shown)[1]
    assert client.post(address, data={table: "skip"}, follow_redirects=True).status_code == 200
    assert workspace.network(name) == stored != workspace.network(f"{name}-2")


@pytest.mark.parametrize("width", [390, 1280])
@slow
def test_every_button_uses_the_loss_beside_it(serve, page, workspace, width):
    address = upload(serve, page, WORKBOOK, "Check the reading", width)
    page.get_by_label("One loss is").select_option("")
    page.get_by_label("Chance, in percent").fill("10")
    press(page, "See the risk", "Fatal pairs")
    check_page(page)
    assert page.inner_text(".risk strong") == "13.9%"
    page.goto(f"{address}/networks/college")
    page.get_by_text("Single slots").click()
    page.get_by_label("Thu pm", exact=True).check()
    press(page, "Find one timetable", "A timetable is left.")
    assert page.locator("tr", has_text="Thu").locator("td").last.inner_text() == "Lost"
    check_page(page)
    page.goto(f"{address}/networks/college")
    press(page, "How many can go?", "differ in the amount")
    assert workspace.show(2).losses[0].by == "Day"
    check_page(page)
    page.goto(f"{address}/networks/college")
    page.get_by_text("The exams").click()
    press(page, "Which exam is most fragile", "Most fragile variables")
    check_page(page)
    for path in ("/", "/runs", "/runs/1/explain?target=Law", "/diff?run=1&run=2"):
        page.goto(address + path)
        check_page(page)

    workspace.add(pigeons(14, 13), "hard")
    stored = len(workspace.runs())
    page.goto(f"{address}/networks/hard")
    page.get_by_label("Some number of them").check()
    page.get_by_label("How many").fill("1")
    press(page, "See the risk", "Solving with no loss", is_running=True)
    check_page(page)
    press(page, "Cancel", "Cancelled. No run was stored.")
    assert (len(workspace.runs()), page.get_by_label("How many").input_value()) == (stored, "1")
    assert page.errors == []
    assert all(url.startswith((address, "data:")) for url in page.requests)
    page.goto(f"{address}/runs/99")
    check_page(page)


@slow
def test_upload_run_two_hypotheses_and_compare_them(serve, page):
    page.goto(str(serve().base_url))
    page.get_by_label("File", exact=True).set_input_files(EXAMPLE)
    page.get_by_role("button", name="Upload").click()
    analyze(page, "harbour_tx=5", "propagate", "<b>jam</b>")
    assert page.inner_text("h1") == "Run 1 (<b>jam</b>): propagate on valley"
    page.get_by_label("Ask why").fill("harbour_rx=9")
    press(page, "Explain", "5/8 = 62.5%")
    page.go_back()
    page.get_by_role("link", name="Try another loss").click()
    analyze(page, "harbour*=50%\n--chance rescue@2%", "simulate", "")
    assert page.inner_text("h1") == "Run 2: simulate on valley"
    press(page, "Find out whether a solution is left", "simulate and solve")
    page.get_by_role("link", name="Runs").click()
    for run in (1, 2):
        page.get_by_label(f"Compare run {run}").check()
    press(page, "Compare the ticked runs", "Runs <b>jam</b> and 2 compared")
    assert "harbour_tx loses 5 of 8" in page.inner_text("main")
    assert page.errors == []


def test_a_mistake_is_explained_in_the_form_which_keeps_what_was_typed(serve, valley, page):
    page.goto(str(serve().base_url.join("/networks/valley")))
    assert str(EXAMPLE.parent) not in page.content()
    analyze(page, "harbor_tx=5", "propagate", "mine", then="no variable matches")
    assert "Did you mean 'harbour_tx'" in page.get_by_role("alert").inner_text()
    kept = [page.get_by_label(name).input_value() for name in ("one a line", "Label")]
    assert (kept, page.get_by_label("propagate:").is_checked()) == (["harbor_tx=5", "mine"], True)


@slow
def test_separate_tables_and_an_encoding(serve, page):
    Path("sits.csv").write_bytes("Student,Exam\n1,Право\n1,Логика\n".encode("cp1251"))
    page.goto(str(serve().base_url))
    page.get_by_text("More tables").click()
    page.get_by_label("Values").fill("1..3")
    page.get_by_label("Groups").set_input_files("sits.csv")
    press(page, "Upload", "its code page cannot be told")
    page.get_by_label("Groups").set_input_files("sits.csv")
    page.get_by_label("Encoding").fill("cp1251")
    press(page, "Upload", "Check the reading")
    assert "Логика" in page.inner_text("main")
    assert page.inner_text("h1") == "sits"


@pytest.mark.parametrize("name", ["two\nlines", "..", "a/b?c"])
@slow
def test_an_odd_name_has_a_live_link(serve, workspace, page, name):
    workspace.add(probgraph.build({"x": [1]}), name)
    page.goto(str(serve().base_url))
    page.locator("td a").click()
    press(page, "Find one solution", "A solution exists.")


def test_the_planners_questions_in_the_api(serve, workspace):
    workspace.import_file(SHEETS / "exams.xlsx")
    client, loss = serve(), {"variables": "*", "mode": "shared", "remove": 2}
    started = client.post(
        "/api/runs?job=true", json={"network": "exams", "losses": [loss], "solve": True}
    )
    assert started.status_code == 202
    run = wait_until(lambda: client.get(started.headers["Location"]).json()["result"])
    assert run["unsolvable_probability"] == pytest.approx(28 / 66)
    assert len(client.post("/api/runs/1/fatal").json()["sets"]) == 28
    assert len(client.post("/api/runs/1/protect", json={"top": 2}).json()["items"]) == 2
    assert client.post("/api/solve", json={"network": "exams"}).json()["solvable"]
    series = {"network": "exams", "remove": [2], "solve": True}
    (point,) = client.post("/api/curves", json=series | {"shared": True}).json()["points"]
    assert point["risk"] == pytest.approx(28 / 66)
    assert client.post("/api/sweeps", json=series).json()["point_count"] == 20
    workspace.import_file(WORKBOOKS / "session.xlsx")
    tuesday = {"variables": "*", "values": "Tuesday", "mode": "together"}
    repair = client.post("/api/repairs", json={"network": "session", "losses": [tuesday]}).json()
    assert client.get(f"/api/repairs/{repair['repair']}").json()["move_count"] == 1
    run = client.post(
        "/api/runs", json={"network": "session", "losses": [loss], "plan": "own"}
    ).json()
    best = client.post(f"/api/runs/{run['run']}/sturdiest").json()
    assert (
        best["expected_moves"]
        <= best["given_expected_moves"]
        == pytest.approx(run["expected_moves"])
    )
    too_long = client.post("/api/solve", json={"network": "exams", "time_limit": 301})
    assert (too_long.status_code, "at most 300 s" in too_long.text) == (422, True)


@slow
def test_pages_are_served_while_jobs_run_up_to_their_limit(serve, valley):
    valley.add(pigeons(14, 13), "hard")
    valley.analyze("valley", {"dam": 1})
    client = serve()

    def start():
        return client.post("/api/runs?job=true", json=HARD)

    def browse(number):
        made = client.post("/api/runs", json={"network": "valley"}) if number == 0 else None
        paths = [
            "/",
            "/runs",
            "/networks/valley",
            "/api/runs",
            *["/runs/1"] * (number < 20),
        ]
        return {client.get(path).status_code for path in paths} | {
            made.status_code if made else 200
        }

    jobs = [start(), start()]
    with ThreadPoolExecutor(20) as clients:
        assert set().union(*clients.map(browse, range(20))) == {200, 201}
    jobs += [start(), start()]
    refused = start()
    assert (refused.status_code, "limit of 4 analyses" in refused.text) == (429, True)
    address = jobs[0].headers["Location"]
    client.delete(address)
    wait_until(lambda: client.get(address).json()["state"] == "cancelled")

    client.process.kill()
    client.process.wait()
    again = serve()
    assert [run["network"] for run in again.get("/api/runs").json()["items"]] == ["valley"] * 2
    assert (again.get(jobs[1].headers["Location"]).status_code, valley.check()) == (404, [])
