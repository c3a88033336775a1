"""The planner's questions as routes, and the server under load."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.helpers import SHEETS, WORKBOOKS, slow, wait_until
from tests.strategies import pigeons

HARD = {"network": "hard", "remove": {"*": 1}, "solve": True, "time_limit": 300}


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
