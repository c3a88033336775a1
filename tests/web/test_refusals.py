import re
import threading
import uuid
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import psycopg
import pytest
from fastapi.testclient import TestClient
from sqlalchemy import make_url

import probgraph
from probgraph.web.server import create_app
from probgraph.web.service import Limits, Service
from probgraph.workspace import planning
from tests.helpers import EXAMPLE, ROOT

ANALYSIS = {"network": "valley", "remove": {"dam": 1}}
COUNTING = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT {} FROM n"


def client_of(token=None, hosts=(), **limits):
    app = create_app(
        Service(probgraph.Workspace(), Limits(**limits), offers_sql=True), token, hosts
    )
    return TestClient(app, base_url="http://localhost:8000")


def refusal(answer):
    return answer.status_code, answer.json()["detail"]


def test_another_address_needs_a_token(cli, tmp_path):
    assert "needs a token" in cli("serve", "--host", "0.0.0.0", status=2).err
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("path", ["/", "/runs", "/api/runs", "/openapi.json"])
def test_the_token_guards_pages_and_api_alike(valley, path):
    client = client_of(token="s3cret")
    assert client.get(path).status_code == 401
    assert client.get(path, headers={"Authorization": "Bearer s3cre"}).status_code == 401
    assert client.get(path, headers={"Authorization": "Bearer s3cret"}).status_code == 200
    assert client.get(path, auth=("anyone", "s3cret")).status_code == 200


def test_a_foreign_host_is_refused(valley):
    client = client_of(hosts=["plans.example"])
    hosts = (
        "other.example",
        "localhost.other.example",
        "a@localhost",
        "plans.example:80",
        "[::1]:80",
    )
    statuses = [client.get("/", headers={"Host": host}).status_code for host in hosts]
    assert statuses == [400, 400, 400, 200, 200]


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "http://other.example"},
        {"Origin": "http://localhost:8001"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
    ],
)
def test_a_cross_site_write_is_refused(valley, headers):
    client = client_of()
    assert client.post("/api/runs", json=ANALYSIS, headers=headers).status_code == 403
    assert client.post("/runs", data={"network": "valley"}, headers=headers).status_code == 403
    assert valley.runs() == []


def test_a_path_or_an_address_from_a_client_is_never_opened(valley, tmp_path):
    client = client_of()
    assert client.post("/api/runs", json={"network": str(EXAMPLE)}).status_code == 404
    assert client.post("/api/runs", json=ANALYSIS | {"scheduler": "unused"}).status_code == 422
    Path("folder").mkdir()
    upload = {"file": ("folder/other.xml", EXAMPLE.read_bytes())}
    assert client.post("/api/networks", files=upload).json()["network"] == "other"
    assert client.post("/api/sql", json={"query": "ATTACH 'folder/x' AS x"}).status_code == 422
    assert not list(Path("folder").iterdir())


def test_the_limit_on_an_upload(valley):
    client = client_of(upload_bytes=1000)
    told = (413, "A request can hold at most 1,000 bytes. Compress the file.")
    assert refusal(client.post("/api/networks", files={"file": ("x", b" " * 1001)})) == told
    undeclared = iter([b'{"query": "', b" " * 1001, b'"}'])
    headers = {"Content-Type": "application/json"}
    assert refusal(client.post("/api/sql", content=undeclared, headers=headers)) == told


@pytest.mark.parametrize("greedy", [{"samples": 20_001}, {"precision": 0.001}])
def test_the_limit_on_samples(valley, greedy):
    answer = client_of(samples=20_000).post(
        "/api/runs", json=ANALYSIS | {"method": "simulate"} | greedy
    )
    assert refusal(answer) == (422, "this server draws at most 20,000 samples a run.")


def test_an_analysis_blocks_only_the_analyses_past_the_limit(valley, monkeypatch):
    started, release, compute = threading.Event(), threading.Event(), planning.compute

    def slowly(*arguments):
        started.set()
        assert release.wait(60)
        return compute(*arguments)

    monkeypatch.setattr(planning, "compute", slowly)
    with client_of(analyses_in_progress=1) as client, ThreadPoolExecutor() as threads:
        first = threads.submit(client.post, "/api/runs", json=ANALYSIS)
        assert started.wait(60)
        assert client.get("/api/networks").status_code == 200
        assert client.post("/api/runs", json=ANALYSIS).status_code == 429
        release.set()
        assert first.result().status_code == 201
        assert client.post("/api/runs", json=ANALYSIS).status_code == 201


def test_the_limits_on_sql(valley):
    client = client_of(query_rows=3, query_seconds=0.3)
    cut = client.post("/api/sql", json={"query": COUNTING.format("i")}).json()
    assert (cut["rows"], cut["truncated"]) == ([{"i": 1}, {"i": 2}, {"i": 3}], True)
    endless = client.post("/api/sql", json={"query": COUNTING.format("count(*)")})
    assert refusal(endless) == (422, "the query was stopped at the limit of 0.3 s.")


@pytest.fixture
def reader(postgres):
    """The URL of a role that is made the way docs/team.md says."""
    with probgraph.Workspace(postgres) as workspace:
        workspace.import_file(EXAMPLE)
    name = f"reader_{uuid.uuid4().hex}"
    recipe = re.search(r"CREATE ROLE.*?(?=```)", (ROOT / "docs/team.md").read_text(), re.S)[0]
    with closing(psycopg.connect(postgres, autocommit=True)) as owner:
        owner.execute(recipe.replace("probgraph_reader", name))
        url = make_url(postgres).set(username=name, password="SECRET")
        yield url.render_as_string(hide_password=False)
        owner.execute(f"DROP OWNED BY {name}; DROP ROLE {name}")


def test_sql_on_postgres_goes_through_a_role_that_reads_only_the_views(
    serve, cli, postgres, reader
):
    def ask(client, query):
        return client.post("/api/sql", json={"query": query})

    assert ask(serve("--db", postgres), "SELECT 1").status_code == 403
    too_strong = cli("serve", "--port=0", "--db", postgres, "--sql-db", postgres, status=1)
    assert "read the views and nothing else" in too_strong.err
    client = serve("--db", postgres, "--sql-db", reader)
    assert make_url(postgres).password not in client.greeting + client.get("/").text
    assert ask(client, "SELECT count(*) AS n FROM support_edges").json()["rows"] == [{"n": 2 * 315}]
    assert "permission denied" in ask(client, "SELECT * FROM stored_runs").text
    assert "stopped at the limit of 5 s" in ask(client, "SELECT pg_sleep(600)").text
