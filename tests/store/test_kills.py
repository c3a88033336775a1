"""SIGKILL at any moment. Set PROBGRAPH_TEST_KILLS=100 for the long version."""

import os
import random
import signal
import subprocess
import sys
import time
from itertools import cycle
from pathlib import Path

import pytest

from probgraph import Loss, example
from tests.helpers import ROOT, WORKBOOKS, close_to, sized, slow
from tests.life.session import FIRST, MON, contents_of, lost, save, without
from tests.store.test_migrations import dump, restore
from tests.strategies import long_chain

KILLS = int(os.environ.get("PROBGRAPH_TEST_KILLS", sized(4, 10)))
DIE_IN_THE_SECOND_SAVE = """
import os, signal, sys
from probgraph.cli.app import run
from probgraph.store import sweeps
from probgraph.workspace import sweeping

def add_and_die(connection, number, *rest, add=sweeps.add):
    saved_before = sweeps.finished_variables(connection, number)
    add(connection, number, *rest)
    if saved_before:
        os.kill(os.getpid(), signal.SIGKILL)

sweeps.add, sweeping._SAVE_SECONDS = add_and_die, 0
run(sys.argv[1:])
"""


def test_kills_lose_no_reported_run_and_leave_none_partial(store, db):
    chance, reported = random.Random(1), set()
    for seed, kind in zip(range(KILLS), cycle(["any", "import", "run", "sweep", "any"])):
        command = [sys.executable, Path(__file__).with_name("victim.py"), db, str(seed), kind]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as victim:
            assert victim.stdout.readline() == "ready\n"
            if kind == "any":
                time.sleep(chance.uniform(0, 2))
                victim.kill()
            reported |= {int(line) for line in victim.stdout if line.endswith("\n")}
        assert victim.returncode == -signal.SIGKILL
    assert store.check() == []
    assert reported
    assert reported <= {run["run"] for run in store.runs()}
    totals = store.sql("""
        SELECT removed, (SELECT sum(probability) FROM value_results v WHERE v.run = r.run) AS total
        FROM runs r LEFT JOIN hypotheses h ON h.run = r.run""")
    assert [row["total"] for row in totals] == close_to([150 * row["removed"] for row in totals])


def test_a_sweep_killed_halfway_resumes_with_the_same_points(cli, store, db):
    store.add(long_chain(), "chain")
    command = ["sweep", "chain", "--method=simulate", "--remove=20", "--remove=27", "--db", db]
    victim = subprocess.run([sys.executable, "-c", DIE_IN_THE_SECOND_SAVE, *command])
    assert victim.returncode == -signal.SIGKILL
    (killed,) = store.sweeps()
    assert 0 < killed["point_count"] < killed["planned_points"] == 120
    assert f"Resuming sweep 1: {killed['point_count'] // 2} of 60" in cli(*command).err
    cli(*command, "--seed", killed["seed"])
    resumed, whole = store.show_sweep(1), store.show_sweep(2)
    assert (resumed.records(), resumed.exposure()) == (whole.records(), whole.exposure())
    assert store.check() == []


DIE_AFTER_A_STATEMENT = """
import os, signal, sys
from sqlalchemy import Engine, event
from probgraph.cli.app import run

@event.listens_for(Engine, "after_cursor_execute")
def die(connection, cursor, statement, *_):
    if statement.lstrip().startswith(sys.argv[1]):
        os.kill(os.getpid(), signal.SIGKILL)

run(sys.argv[2:])
"""


def kill_after(statement, *command):
    victim = subprocess.run([sys.executable, "-c", DIE_AFTER_A_STATEMENT, statement, *command])
    assert victim.returncode == -signal.SIGKILL


@slow
def test_a_kill_while_solving_or_storing_findings_leaves_nothing_partial(store, db):
    store.analyze(
        ROOT / "tests/sheets/college.xlsx", Loss("*", mode="shared", chance=0.1), solve=True
    )
    before = store.fatal(1, order=2)
    kill_after(
        "INSERT INTO stored_expectations",
        "analyze",
        "college",
        "--chance=*@20%",
        "--solve",
        "--db",
        db,
    )
    kill_after("INSERT INTO stored_fatal_sets", "fatal", "1", "--order=4", "--db", db)
    kill_after("INSERT INTO stored_protections", "protect", "1", "--db", db)
    assert (len(store.runs()), store.findings(1), store.check()) == (1, (before, None), [])


@pytest.mark.parametrize("statement", ["INSERT INTO stored_losses", "CREATE VIEW fatal_sets"])
def test_a_kill_during_the_upgrade_from_the_first_release_changes_nothing(workspace, statement):
    restore("0002")
    before = dump("probgraph.db")
    kill_after(statement, "db", "upgrade")
    assert dump("probgraph.db") == before
    assert (len(workspace.sql("SELECT * FROM losses")), workspace.check()) == (2, [])


@slow
def test_a_kill_while_storing_a_plan_leaves_none_partial(store, db):
    store.analyze(WORKBOOKS / "session.xlsx", Loss("*", mode="shared", remove=1, by="Day"))
    for command in (
        ["repair", "session"],
        ["sturdiest", "1"],
        ["analyze", "session", "--plan=own"],
    ):
        kill_after("INSERT INTO stored_placements", *command, "--db", db)
    assert store.sql("SELECT DISTINCT kind FROM plans") == [{"kind": "own"}]
    assert (len(store.runs()), store.sql("SELECT * FROM repairs"), store.check()) == (1, [], [])


@slow
def test_a_kill_while_storing_rooms_and_people_leaves_nothing_partial(store, db):
    file = str(example("conference"))
    for table in ("rooms", "preferences", "people"):
        kill_after(f"INSERT INTO stored_{table}", "import", file, "--db", db)
    assert (store.networks(), store.sql("SELECT * FROM rooms"), store.check()) == ([], [], [])
    store.import_file(file)
    kill_after("INSERT INTO stored_placements", "repair", "conference", "--db", db)
    assert (store.sql("SELECT * FROM repairs"), store.check()) == ([], [])


@slow
def test_a_kill_among_the_contingencies_loses_no_run_and_keeps_no_repair(store, db):
    snow = Loss("*", mode="shared", chance=0.05, by="Day")
    before = store.analyze(ROOT / "examples/exams.xlsx", snow, notice=0).summary()
    for table in ("placements", "contingencies"):
        kill_after(f"INSERT INTO stored_{table}", "contingencies", "1", "--db", db)
    assert store.sql("SELECT * FROM contingencies") == store.sql("SELECT * FROM repairs") == []
    assert (store.show(1).summary(), store.check()) == (before, [])
    assert len(store.contingencies(1)["items"]) == 5


@slow
def test_a_kill_in_any_step_of_a_plan_leaves_it_as_it_was(store, db):
    store.import_files(save(FIRST), name="june", rooms="whole")
    store.publish("june", "one")
    store.repair("june", lost(MON), keep="Law", use=True)
    store.update("june", save(without("Bo", "enrolments"), "second"))
    later = save(without("Maths", "exams", "enrolments"), "third")
    before = store.status("june"), store.history("june"), store.sql("SELECT * FROM versions")
    for statement, *command in (
        ["UPDATE stored_networks SET name", "import", *later, "--update", "june"],
        ["INSERT INTO stored_steps", "import", *later, "--update", "june"],
        ["INSERT INTO stored_steps", "repair", "june", "--close", "Lab", "--use"],
        ["INSERT INTO stored_steps", "solve", "june", "--use"],
        ["INSERT INTO stored_steps", "use", "june", "--plan", "timetable.csv"],
        ["INSERT INTO stored_steps", "lift", "june", "1"],
        ["INSERT INTO stored_steps", "undo", "june"],
        ["INSERT INTO stored_told", "publish", "june", "-o", "one"],
        ["INSERT INTO stored_steps", "publish", "june", "-o", "one"],
    ):
        kill_after(statement, *command, "--db", db)
        after = store.status("june"), store.history("june"), store.sql("SELECT * FROM versions")
        assert (after, contents_of("one")["edition"]) == (before, 1)
    assert (store.check(), store.publish("june", "one")["people"]) == ([], ["Ann", "Bo"])
