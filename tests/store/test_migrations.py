import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

import probgraph
from probgraph.store import migrate, schema
from probgraph.store.database import Database
from tests.helpers import EXAMPLE, ROOT, close_to, process, unprivileged

NEWEST = schema.REVISIONS[-1]


def script(path, sql):
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(sql)


def dump(path):
    with closing(sqlite3.connect(path)) as connection:
        return list(connection.iterdump())


def restore(revision):
    script("probgraph.db", (ROOT / f"tests/dumps/{revision}.sql").read_text())


def test_the_migrations_and_the_schema_agree(db):
    database = Database(db)
    with database.write(create=True) as connection:
        options = {"version_table": schema.VERSION_TABLE, "compare_type": True}
        context = MigrationContext.configure(connection, opts=options)
        assert compare_metadata(context, schema.metadata) == []
        names = set(database.backend.table_names(connection)) - {"sqlite_sequence"}
    database.close()
    assert names == {*schema.metadata.tables, *schema.VIEWS, schema.VERSION_TABLE}
    assert (
        tuple(step.revision for step in migrate.scripts().walk_revisions())[::-1]
        == schema.REVISIONS
    )


def test_autogenerate_finds_a_new_column(tmp_path):
    for folder in ("probgraph", "migrations"):
        shutil.copytree(ROOT / folder, folder, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(ROOT / "alembic.ini", tmp_path)
    with Path("probgraph/store/schema.py").open("a") as file:
        file.write('runs.append_column(Column("remark", Text))\n')
    command = "revision", "--autogenerate", "--rev-id", "9999", "-m", "Remarks"
    subprocess.run([sys.executable, "-m", "alembic", *command], check=True)
    written = Path("migrations/versions/9999_remarks.py").read_text()
    assert written.count("add_column") == 1
    assert "'remark'" in written


@pytest.mark.parametrize("revision", schema.REVISIONS)
def test_the_dump_of_each_schema_opens_whole(workspace, revision):
    """Each holds cases/tenths.xml, x = y = z on ten values, and two runs that take three of x."""
    restore(revision)
    assert workspace.check() == []
    assert workspace.network("tenths") == probgraph.read(ROOT / "tests/cases/tenths.xml")
    assert [(run["label"], run["method"]) for run in workspace.runs()] == [
        ("estimate", "propagate"),
        ("truth", "simulate"),
    ]
    assert workspace.show("truth").probability("z", 4) == close_to(0.3)
    losses = workspace.sql("SELECT * FROM losses JOIN runs USING (run)")
    assert [(row["variables"], row["remove"], row["removed_share"]) for row in losses] == [
        ("x", "3", 0.1)
    ] * 2
    if revision >= "0002":
        assert [p["expected_inconsistent"] for p in workspace.show_sweep(1).records()] == close_to(
            [9]
        )
    assert not workspace.import_file(ROOT / "tests/cases/tenths.xml")["is_new"]
    assert workspace.analyze("tenths", {"x": 1}).run == 3


@pytest.mark.parametrize(
    ("typed", "losses"), [("*x=30%", [("*x", "30%")]), ("y=1 y=1 y...", [("x", "3")])]
)
def test_an_old_hypothesis_keeps_its_patterns_unless_it_was_cut(workspace, typed, losses):
    restore("0002")
    script("probgraph.db", f"UPDATE stored_runs SET removals = '{typed}'")
    rows = workspace.sql("SELECT variables, remove FROM losses WHERE run = 1")
    assert [tuple(row.values()) for row in rows] == losses


def test_an_upgrade_is_backed_up_first(cli):
    restore("0001")
    before = dump("probgraph.db")
    answer = cli("db", "upgrade", "--format=json")
    assert answer.json == {"before": "0001", "after": NEWEST}
    assert "probgraph.db.schema-0001.backup" in answer.err
    assert dump("probgraph.db.schema-0001.backup") == before


def test_an_older_database_of_either_kind_is_upgraded(store, db):
    database = Database(db)
    with database.backend.transaction("migrate") as connection:
        migrate.upgrade(connection, "0001")
    database.close()
    assert store.upgrade() == {"before": "0001", "after": NEWEST}
    assert len(list(Path().glob("*.schema-0001.backup"))) == 1
    assert store.sweeps() == []


def test_a_failed_upgrade_changes_nothing(cli):
    restore("0001")
    script("probgraph.db", "CREATE TABLE sweep_points (in_the_way)")
    before = dump("probgraph.db")
    assert "already exists" in cli("db", "upgrade", status=1).err
    assert dump("probgraph.db") == before


def test_an_older_database_that_is_read_only_can_be_read():
    restore("0001")
    Path("probgraph.db").chmod(0o444)
    before = Path("probgraph.db").read_bytes()
    assert "truth" in process("runs", prefix=unprivileged()).stdout
    assert Path("probgraph.db").read_bytes() == before


def newer():
    restore(NEWEST)
    script("probgraph.db", f"UPDATE {schema.VERSION_TABLE} SET version_num = '9999'")


def damaged():
    restore(NEWEST)
    data = Path("probgraph.db").read_bytes()
    Path("probgraph.db").write_bytes(data[: len(data) // 2])


@pytest.mark.parametrize(
    ("make", "advice"),
    [
        (newer, "Upgrade probgraph"),
        (damaged, "Restore a backup"),
        (lambda: script("probgraph.db", "CREATE TABLE runs (id)"), "belongs to another program"),
        (lambda: shutil.copy(EXAMPLE, "probgraph.db"), "is not a database"),
        (lambda: Path("probgraph.db").write_text("x"), "is not a database"),
    ],
)
def test_what_is_not_ours_is_left_untouched(cli, tmp_path, make, advice):
    make()
    before = Path("probgraph.db").read_bytes()
    for command in (["runs"], ["import", EXAMPLE], ["db", "upgrade"], ["db", "check"]):
        assert advice in cli(*command, status=1).err
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [before]


@pytest.mark.parametrize("name", ["losses", "Protections"])
def test_a_users_view_in_the_way_is_named_and_leaves_no_backup(cli, name):
    restore("0002")
    script("probgraph.db", f"CREATE VIEW {name} AS SELECT 1")
    for command in (["runs"], ["db", "check"], ["db", "upgrade"]):
        assert f"your own called '{name}'" in cli(*command, status=1).err
    script("probgraph.db", f"DROP VIEW {name}")
    cli("db", "upgrade")
    assert len(list(Path().glob("*.backup"))) == 1


def test_an_upgrade_that_fails_midway_leaves_no_backup(cli):
    restore("0002")
    script("probgraph.db", "CREATE TABLE stored_searches (in_the_way)")
    cli("db", "upgrade", status=1)
    assert list(Path().glob("*.backup")) == []
