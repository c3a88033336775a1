"""What only PostgreSQL has. The role for SQL over HTTP is tested with the server."""

from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from pathlib import Path
from urllib.parse import quote

import psycopg
import pytest
from sqlalchemy import make_url

import probgraph
from probgraph.store import database, migrate
from probgraph.store.postgres import PostgreSQL
from tests.helpers import EXAMPLE, FAULTS, wait_until


def test_no_message_shows_the_password(cli, postgres):
    url = make_url(postgres)
    assert url.password, "the test server's URL needs a password"
    said = [cli("runs", "--db", postgres), cli("show", 1, "--db", postgres, status=1)]
    for command in (["import", EXAMPLE], ["db", "upgrade"], ["db", "check"], ["db", "backup"]):
        said.append(cli(*command, "--db", postgres))
    for wrong in (url.set(password=f"{url.password}x"), url.set(database="absent")):
        said.append(cli("runs", "--db", wrong.render_as_string(hide_password=False), status=1))
    assert "password authentication failed" in said[-2].err
    assert url.password not in repr(said)


@pytest.mark.parametrize(
    "url",
    ["postgresql://me:se@cret@/db", "postgresql://me:secret@:port/db", "mysql://me:secret@/db"],
)
def test_a_malformed_url_is_not_repeated(cli, url):
    assert "cret" not in cli("runs", "--db", url, status=2).err


def test_the_planner_hears_of_a_large_import_at_once(postgres):
    with probgraph.Workspace(postgres) as workspace:
        workspace.add(probgraph.build({f"x{n}": [0] for n in range(600)}), "large")
        known = workspace.sql("SELECT reltuples FROM pg_class WHERE relname = 'stored_variables'")
    assert known == [{"reltuples": 600}]


@pytest.fixture
def in_encoding(postgres):
    with psycopg.connect(postgres, autocommit=True) as connection:
        name = f"{make_url(postgres).database}_other"

        def create(encoding):
            connection.execute(
                f"CREATE DATABASE {name} ENCODING {encoding} LOCALE 'C' TEMPLATE template0"
            )
            return make_url(postgres).set(database=name).render_as_string(hide_password=False)

        yield create
        connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


def test_a_database_in_sql_ascii_works(cli, in_encoding):
    db = in_encoding("SQL_ASCII")
    cli("analyze", FAULTS / "polish.csv", "--remove", "Łukasz=1", "--db", db)
    assert "Łukasz" in cli("sql", "SELECT * FROM support_edges", "--db", db).out
    cli("db", "check", "--db", db)


def test_a_database_in_latin1_is_not_started_but_an_old_one_opens(cli, in_encoding, monkeypatch):
    db = in_encoding("LATIN1")
    assert "is in LATIN1" in cli("import", EXAMPLE, "--db", db, status=1).err
    assert "nothing is stored" in cli("db", "check", "--db", db, status=1).err
    with monkeypatch.context() as patch:
        patch.setattr(PostgreSQL, "_check_encoding", lambda *_: None)
        cli("import", EXAMPLE, "--db", db)
    cli("analyze", "valley", "--remove=dam=1", "--db", db)
    assert "cannot hold one" in cli("import", FAULTS / "polish.csv", "--db", db, status=1).err


@pytest.mark.parametrize("options", ["-c%20search_path%3Dplans", "-c+search_path=plans"])
def test_a_backup_through_a_url_with_options(cli, postgres, options):
    with psycopg.connect(postgres, autocommit=True) as connection:
        connection.execute("CREATE SCHEMA plans")
        cli("import", EXAMPLE, "--db", f"{postgres}?options={options}")
        assert connection.execute("SELECT count(*) FROM plans.networks").fetchone() == (1,)
    cli("db", "backup", "copy", "--db", f"{postgres}?options={options}")
    assert Path("copy").read_bytes().startswith(b"PGDMP")


def test_every_form_of_address_that_libpq_takes(cli, postgres):
    url = make_url(postgres)
    with psycopg.connect(postgres) as connection:
        (folders,) = connection.execute("SHOW unix_socket_directories").fetchone()
    login, server = f"postgresql://{url.username}:{url.password}", f"{url.host}:{url.port}"
    cli("import", EXAMPLE, "--db", postgres)
    for address in (
        f"{login}@{quote(folders.split(',')[0], safe='')}:{url.port}/{url.database}",
        f"{login}@{server},{server}/{url.database}",
        f"{login}@/{url.database}?host={server}",
        f"host={url.host} port={url.port} user={url.username} password={url.password} "
        f"dbname={url.database}",
    ):
        answer = cli("db", "check", "--db", address)
        assert "is sound" in answer.out
        assert url.password not in answer.out
    assert list(Path().iterdir()) == []


def test_an_older_server_is_refused_by_name(cli, postgres, monkeypatch):
    monkeypatch.setattr(psycopg.ConnectionInfo, "server_version", 110_022)
    refusal = cli("import", EXAMPLE, "--db", postgres, status=1).err
    assert "is on PostgreSQL 11, and probgraph needs 12" in refusal


@pytest.fixture
def older(postgres):
    backend = PostgreSQL(postgres)
    with backend.transaction("migrate") as connection:
        migrate.upgrade(connection, "0002")
    backend.close()
    with probgraph.Workspace(postgres) as workspace:
        yield workspace


def test_an_upgrade_gives_way_to_readers_and_says_so(older, postgres, notes):
    with psycopg.connect(postgres) as reader, ThreadPoolExecutor() as threads:
        reader.execute("SELECT * FROM runs")
        upgrade = threads.submit(copy_context().run, older.upgrade)
        wait_until(lambda: notes or upgrade.done())
        with psycopg.connect(postgres, options="-c statement_timeout=20000") as other:
            assert other.execute("SELECT count(*) FROM runs").fetchall() == [(0,)]
        reader.rollback()
        assert upgrade.result()["before"] == "0002"
    assert "waiting for another session" in notes[0]
    assert len(list(Path().glob("*.backup"))) == 1


def test_an_upgrade_that_stays_blocked_gives_up(older, postgres, monkeypatch):
    monkeypatch.setattr(database, "_UPGRADE_SECONDS", 0)
    with psycopg.connect(postgres) as reader:
        reader.execute("SELECT * FROM runs")
        with pytest.raises(probgraph.DatabaseError, match="keeps a transaction open"):
            older.upgrade()


def test_an_upgrade_keeps_a_views_options(older, postgres):
    with psycopg.connect(postgres) as owner:
        owner.execute("ALTER VIEW runs SET (security_barrier = true)")
    options = older.sql("SELECT reloptions[1] AS option FROM pg_class WHERE relname = 'runs'")
    assert options == [{"option": "security_barrier=true"}]
