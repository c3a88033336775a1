"""Odd paths, read-only files and a disk that fills up."""

import json
import os
import resource
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path, PureWindowsPath

import numpy as np
import pytest

import probgraph
from probgraph.store.sqlite import SQLite, file_uri
from tests.helpers import EXAMPLE, FAULTS, process, unprivileged


@pytest.mark.parametrize("name", ["a b.db", "100%25.db", "what?mode=ro#.db", "é東.db", "file:x"])
def test_an_odd_path_is_only_a_path(cli, tmp_path, name):
    cli("analyze", EXAMPLE, "--remove", "dam=1", "--db", name)
    assert len(cli("sql", "SELECT * FROM runs", "--db", name, "--format=json").json) == 1
    assert [path.name for path in tmp_path.iterdir()] == [name]


def test_a_missing_folder(cli):
    assert "its folder does not exist" in cli("import", EXAMPLE, "--db", "no/x.db", status=1).err


@pytest.mark.parametrize("locked", ["folder", "folder/runs.db"])
def test_a_read_only_database_is_read_and_not_written(locked):
    Path("folder").mkdir()
    probgraph.Workspace("folder/runs.db").analyze(EXAMPLE, {"dam": 1}, label="kept")
    Path(locked).chmod(0o555)
    options = {"prefix": unprivileged(), "env": os.environ | {"PROBGRAPH_DB": "folder/runs.db"}}
    assert "kept" in process("sql", "SELECT label FROM runs", **options).stdout
    assert process("db", "check", **options).returncode == 0
    refused = process("analyze", "valley", "--remove", "dam=2", **options)
    assert (refused.returncode, "read-only" in refused.stderr) == (1, True)
    assert [path.name for path in Path("folder").iterdir()] == ["runs.db"]


@pytest.mark.parametrize(
    "command",
    [("import", "big.json", "--name", "again"), ("export", "big", "out.csv"), ("db", "backup")],
)
def test_a_full_disk_gives_a_clear_error_and_loses_nothing(workspace, tmp_path, command):
    chance, names = np.random.default_rng(1), [f"x{n}" for n in range(60)]
    tables = {(names[0], other): chance.random((200, 200)) < 0.01 for other in names[1:]}
    probgraph.write(probgraph.build(dict.fromkeys(names, range(200)), tables), "big.json")
    workspace.analyze("big.json", {"x0": 199})

    def fill_the_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

    failed = process(*command, preexec_fn=fill_the_disk)
    assert (failed.returncode, failed.stderr[:6]) == (1, "Error:")
    assert (len(workspace.networks()), len(workspace.runs()), workspace.check()) == (1, 1, [])
    assert {path.name.split("-")[0] for path in tmp_path.iterdir()} == {"big.json", "probgraph.db"}


def test_a_read_only_folder_with_a_log_but_no_index_shows_its_last_runs(workspace):
    workspace.analyze(EXAMPLE, {"dam": 1})
    Path("folder").mkdir()
    with closing(sqlite3.connect("probgraph.db")) as reader:  # It keeps the log from being folded.
        reader.execute("SELECT * FROM runs").fetchall()
        workspace.analyze("valley", {"dam": 2}, label="in the log")
        for name in ("probgraph.db", "probgraph.db-wal"):
            shutil.copy(name, "folder")
    Path("folder").chmod(0o555)
    listed = process("runs", "--db", "folder/probgraph.db", prefix=unprivileged())
    assert "in the log" in listed.stdout
    assert len(list(Path("folder").iterdir())) == 2


def test_a_file_that_appears_while_its_access_is_checked_is_not_read_only(monkeypatch):
    def access(path, mode, real=os.access):
        answer = real(path, mode)
        Path("new.db").touch()
        return answer

    monkeypatch.setattr(os, "access", access)
    SQLite("new.db").check_writable()


@pytest.mark.parametrize("repeats", [1, 150])
def test_the_time_limit_holds_inside_one_step_of_a_query(valley, repeats):
    """With 150, one row alone takes most of a minute, and then there is a result."""
    slow = "(printf('%.*c', 99000, 'a') || random() LIKE '%' || printf('%.*c', 2000, 'a') || 'b')"
    endless = json.loads((FAULTS / "slow-query.json").read_text())["query"]
    query = endless if repeats == 1 else f"SELECT {'+'.join([slow] * repeats)}"
    with (
        pytest.raises(probgraph.InputError, match=r"stopped at the limit of 0\.3 s"),
        valley.stream_sql(query, time_limit=0.3) as (_, rows),
    ):
        list(rows)


def test_a_windows_share_has_no_host_in_its_uri():
    assert file_uri(PureWindowsPath(r"\\server\plans\a b.db")) == "file:////server/plans/a%20b.db"
    assert file_uri(PureWindowsPath(r"C:\plans\a.db")) == "file:///C:/plans/a.db"


def test_wildcards_are_expanded_in_files_and_never_in_losses(cli):
    for name in ("a[1].xml", "b.xml", "dam=1"):
        shutil.copy(EXAMPLE, name)
    assert len(cli("import", "*.xml", "a[1]*", "--format=json").json) == 3
    assert len(cli("analyze", "b", "--remove", "*=1", "--format=json").json["hypothesis"]) == 10
