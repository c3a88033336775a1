import json
import random
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import httpx
import pytest

from tests.helpers import CASES, EXAMPLE, PLACES, close_to, slow, wait_until
from tests.strategies import long_chain

UPLOAD = {"file": ("valley.xml", EXAMPLE.read_bytes())}


def test_from_an_upload_to_an_explanation(serve, store, db):
    client = serve("--db", db)
    file = {"file": ("tenths.xml", (CASES / "tenths.xml").read_bytes())}
    assert client.post("/api/networks", files=file, data={"name": "a/b ?"}).status_code == 201
    assert client.get("/api/networks/a%2Fb%20%3F").json()["support_edge_count"] == 20
    for k in (1, 2, 3):
        run = client.post("/api/runs", json={"network": "a/b ?", "remove": {"x": k}}).json()
        assert run["expected_inconsistent"] == close_to(3 * k)
    first = client.get("/api/runs?limit=2").json()
    rest = client.get(f"/api/runs?limit=2&offset={first['next_offset']}").json()
    assert [run["run"] for run in first["items"] + rest["items"]] == [1, 2, 3]
    assert rest["next_offset"] is None
    assert len(client.get("/api/runs/1/results?by=value&offset=25").json()["items"]) == 5
    assert client.get("/api/diff?run=1&run=3").json()["change"] == close_to(6)
    told = client.get("/api/runs/3/explain?variable=z&value=4").json()
    assert [step["variable"] for step in told["chain"]] == ["y", "x"]
    store.sweep("a/b ?")
    assert client.get("/api/sweeps").json()["items"][0]["point_count"] == 27
    assert client.get("/api/sweeps/1").json()["ranking"][0]["damage"] == close_to(3)
    assert len(client.get("/api/sweeps/1/points?limit=5").json()["items"]) == 5
    assert client.get("/api/runs/4").status_code == 404


@slow
def test_twenty_clients_lose_no_run(serve, valley):
    valley.analyze("valley", {"dam": 1}, method="simulate")
    valley.sweep("valley")
    server, turns = serve(), 100

    def visit(seed):
        chance, answers = random.Random(seed), []
        with httpx.Client(base_url=server.base_url, timeout=120, trust_env=False) as client:
            for turn in range(turns):
                analysis = {"network": "valley", "remove": {"ferry": chance.randrange(12)}}
                analysis |= {
                    "label": f"{seed}-{turn}",
                    "method": chance.choice(["bound", "simulate"]),
                }
                method, path, options = chance.choice(
                    [
                        *[("POST", "/api/runs", {"json": analysis})] * 3,
                        ("POST", "/api/networks", {"files": UPLOAD}),
                        ("POST", "/api/sql", {"json": {"query": "SELECT count(*) FROM runs"}}),
                        ("GET", "/api/runs", {}),
                        ("GET", "/api/diff?run=1&run=1", {}),
                        ("GET", "/api/runs/1/explain?variable=school", {}),
                        ("GET", "/api/sweeps/1", {}),
                        ("GET", "/networks/valley", {}),
                    ]
                )
                answers.append(client.request(method, path, **options))
        return answers

    with ThreadPoolExecutor(20) as threads:
        answers = [answer for visited in threads.map(visit, range(20)) for answer in visited]
    assert len(answers) == 20 * turns
    assert {answer.status_code for answer in answers} <= {200, 201, 429}
    created = [a.json() for a in answers if a.status_code == 201 and a.url.path == "/api/runs"]
    server.process.kill()
    assert len(created) > turns
    assert {r["run"]: r["label"] for r in valley.runs()[1:]} == {
        r["run"]: r["label"] for r in created
    }
    assert valley.check() == []


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_stop_is_quiet_and_keeps_the_reported_runs(serve, valley, stop):
    client = serve()
    client.post("/api/runs", json={"network": "valley", "remove": {"dam": 1}, "label": "kept"})
    client.process.send_signal(stop)
    assert client.process.stderr.read() == ""
    assert valley.show("kept").hypothesis == {"dam": 1}


@slow
def test_requests_from_the_schema_give_no_server_error(serve, store, db):
    store.analyze(EXAMPLE, {"harbour_tx": 5})
    store.sweep("valley")
    schema = serve("--db", db).base_url.join("/openapi.json")
    # Half the requests name what exists, so that they get past the look-up.
    Path("schemathesis.toml").write_text(
        '[dictionaries.one]\nvalues = ["1"]\n[parameters]\n'
        '"path.run" = { dictionary = "one", probability = 0.5 }\n'
    )
    command = [Path(sys.executable).with_name("schemathesis"), "run", str(schema), "--seed=1"]
    command += ["--checks=not_a_server_error,response_schema_conformance"]
    command += ["--max-examples=25"]
    command += ["--phases=examples,fuzzing,coverage", "--request-timeout=120"]
    ended = subprocess.run(command, capture_output=True, text=True)
    assert ended.returncode == 0, ended.stdout + ended.stderr


def test_work_stops_when_its_client_has_left(serve, valley):
    client = serve()
    endless = {"network": "chain", "remove": {"*": 12}, "method": "simulate", "samples": 10**7}
    valley.add(long_chain(), "chain")
    for _ in range(4):
        with pytest.raises(httpx.ReadTimeout):
            client.post("/api/runs", json=endless, timeout=0.3)
    quick = {"network": "valley", "remove": {"dam": 1}}
    wait_until(lambda: client.post("/api/runs", json=quick).status_code == 201)
    client.process.terminate()
    client.process.wait()
    assert [run["network"] for run in valley.runs()] == ["valley"]


def test_rooms_and_penalties(serve, workspace):
    workspace.import_file(PLACES / "everything.json")
    client, asked = serve(), {"network": "everything"}
    expected = json.loads((PLACES / "expected.json").read_text())["everything.json"]
    best = client.post("/api/solve", json=asked | {"best": True}).json()
    assert best["penalty"] == best["least_penalty"] == expected["least_penalty"]
    repair = expected["repairs"][0]
    asked |= {"plan": expected["plan"], "losses": [repair["loss"]], "max_changes": 4}
    found = client.post("/api/repairs", json=asked).json()
    assert found["penalty"] == repair["best"]["penalty_by_changes"]["4"]
    assert "What it costs" in client.get(f"/repairs/{found['repair']}").text
