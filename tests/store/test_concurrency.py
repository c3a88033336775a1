"""Many processes and threads on one database of each kind."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor, wait

import pytest

import probgraph
from probgraph.store.database import Database
from probgraph.workspace import planning
from tests.helpers import EXAMPLE, sized

JOB = """
import sys
import probgraph.store.migrate, probgraph.formats.reading, probgraph.workspace.workspace
from probgraph.cli.app import run

print("ready", flush=True)
sys.stdin.read()
file, db = sys.argv[1:]
commands = [["import", file], *(["analyze", file, f"--remove=ferry={k}"] for k in range(1, 6))]
sys.exit(max(run([*command, "--db", db]) for command in commands))
"""


def test_many_processes_start_at_once_on_a_new_database(store, db):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    command = [sys.executable, "-c", JOB, EXAMPLE, db]
    jobs = [subprocess.Popen(command, text=True, **pipes) for _ in range(sized(4, 16))]
    assert {job.stdout.readline() for job in jobs} == {"ready\n"}
    for job in jobs:
        job.stdin.close()
    said = {line for job in jobs for line in job.stderr}
    assert said == {"Note: valley is already stored, with the same content.\n"}
    assert {job.wait() for job in jobs} == {0}
    assert [network["network"] for network in store.networks()] == ["valley"]
    assert [run["run"] for run in store.runs()] == list(range(1, 5 * len(jobs) + 1))
    assert store.check() == []


def test_readers_go_on_and_writers_wait_their_turn(store, db):
    store.analyze(EXAMPLE, {"dam": 1}, label="before")
    holder = Database(db)
    with ThreadPoolExecutor() as threads:
        with holder.write() as connection:
            connection.exec_driver_sql("UPDATE stored_runs SET label = 'after'")
            writer = threads.submit(store.analyze, "valley", {"dam": 2})
            assert threads.submit(store.show, 1).result(timeout=60).label == "before"
            assert not wait([writer], timeout=1.2).done
        assert writer.result().run == 2
    holder.close()


def test_no_lock_is_held_while_computing(store, monkeypatch):
    compute = planning.compute

    def delete_meanwhile(*arguments):
        ThreadPoolExecutor().submit(store.delete_network, "valley").result(timeout=60)
        return compute(*arguments)

    monkeypatch.setattr(planning, "compute", delete_meanwhile)
    with pytest.raises(probgraph.ConflictError, match="was deleted in the meantime"):
        store.analyze(EXAMPLE, {"dam": 1})


FIRST_WRITERS = """
import multiprocessing, sys
import probgraph, probgraph.store.migrate

network, Workspace = probgraph.build({"x": [1]}), probgraph.Workspace
Workspace("warm.db").add(network, "x")
writers, rounds = map(int, sys.argv[1:])
forking = multiprocessing.get_context("fork")

def write(db, name, start):
    start.wait()
    Workspace(db).add(network, name)

for turn in range(rounds):
    start, db = forking.Barrier(writers), f"{turn}.db"
    jobs = [forking.Process(target=write, args=(db, f"n{n}", start)) for n in range(writers)]
    for step in ("start", "join"):
        for job in jobs:
            getattr(job, step)()
    assert len(Workspace(db).networks()) == writers
"""


def test_first_writers_on_a_new_file_meet_no_error():
    sizes = sized(("16", "2"), ("64", "30"))
    ended = subprocess.run([sys.executable, "-c", FIRST_WRITERS, *sizes], capture_output=True)
    assert (ended.returncode, ended.stderr) == (0, b"")
