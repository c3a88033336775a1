import gc
import json
import os
import shutil
import signal
import uuid
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings
from sqlalchemy import make_url

import probgraph
from probgraph.cli.app import run
from probgraph.feedback import Collector, listening
from tests.helpers import EXAMPLE, program, require

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=HealthCheck
)
settings.load_profile("seeded")
# A shell starts a background job with Ctrl-C ignored, which the tests' processes would inherit.
signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_collection_finish():
    """Keep the collector from walking all the libraries and tests again and again."""
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture(autouse=True)
def _isolated(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("PROBGRAPH_DB", "PROBGRAPH_TOKEN", "PROBGRAPH_SQL_DB", "COLUMNS"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture(autouse=True)
def _unhurried(monkeypatch):
    """On a slow machine, the clock would cut a rare risk short before its counted work is done."""
    monkeypatch.setattr("probgraph.questions.risk.analysis._SECONDS_IF_RARE", 600)


@pytest.fixture
def postgres():
    """The URL of a new, empty database on the server that PROBGRAPH_TEST_POSTGRES names."""
    server = require(os.environ.get("PROBGRAPH_TEST_POSTGRES"), "PROBGRAPH_TEST_POSTGRES")
    import psycopg

    name = f"test_{uuid.uuid4().hex}"
    with psycopg.connect(server, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        yield make_url(server).set(database=name).render_as_string(hide_password=False)
        connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture(params=["sqlite", "postgres"])
def db(request, tmp_path):
    """An empty location of each kind."""
    if request.param == "postgres":
        return request.getfixturevalue("postgres")
    return str(tmp_path / "probgraph.db")


@pytest.fixture
def store(db):
    """A workspace on each kind of database."""
    with probgraph.Workspace(db) as opened:
        yield opened


@pytest.fixture
def workspace():
    """The default workspace of the test's folder, which `cli` uses too."""
    with probgraph.Workspace() as opened:
        yield opened


@pytest.fixture
def valley(workspace):
    """The default workspace, holding the example."""
    workspace.import_file(EXAMPLE)
    return workspace


@pytest.fixture
def notes():
    with listening(heard := Collector()):
        yield heard.notes


@pytest.fixture
def read():
    """Read a network from text or bytes."""

    def reading(content, name="network", **options):
        Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
        return probgraph.read(name, **options)

    return reading


class Answer(NamedTuple):
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys):
    """Run a command in this process, and check its exit status."""

    def running(*arguments, status=0):
        ended = run(list(map(str, arguments)))
        answer = Answer(*capsys.readouterr())
        assert status in (ended, None), answer
        return answer

    return running


@pytest.fixture
def page():
    """A page in headless Chromium, with its console's `errors` and its `requests`."""
    from playwright.sync_api import sync_playwright

    path = shutil.which("chromium-browser") or program("chromium")
    flags = ["--disable-background-networking", "--disable-component-update"]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=flags)
        opened = browser.new_page()
        opened.errors, opened.requests = [], []
        opened.on("console", lambda said: said.type == "error" and opened.errors.append(said.text))
        opened.on("pageerror", lambda error: opened.errors.append(str(error)))
        opened.on("request", lambda request: opened.requests.append(request.url))
        yield opened
        browser.close()
