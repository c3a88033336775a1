"""Runs what the docs show. Each page starts in a new folder that holds only the examples.

A `console` block holds commands and what they print, a `pycon` block a Python session, and an
`sql` block a query. `...` stands for any text. A block marked `file=NAME` is saved under that name.
"""

import doctest
import os
import re
import shlex
import shutil
from importlib import import_module
from pathlib import Path

import pytest
import typer.main

import probgraph
from probgraph.cli import app
from probgraph.model import limits
from probgraph.store.schema import VIEWS
from tests.helpers import ROOT, process

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("examples/*.md")), *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^```(\w+)(?: file=(\S+))?\n(.*?)^```$", re.MULTILINE | re.DOTALL)
FIRST_COMMAND = shlex.split(re.search(r"\.venv/bin/probgraph (.*)", PAGES[0].read_text())[1])
LOOSELY = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def text_of(page):
    return (ROOT / "docs" / page).read_text()


def check_session(cli, block):
    for command, shown in re.findall(
        r"^\$ probgraph (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE
    ):
        printed = cli(*shlex.split(command)).out
        assert not shown or doctest.OutputChecker().check_output(shown, printed, LOOSELY), printed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_a_page_shows_what_happens(cli, monkeypatch, page):
    monkeypatch.setenv("COLUMNS", "80")
    shutil.copytree(ROOT / "examples", "examples")
    Path("docs").mkdir()
    text, names = page.read_text(), {}
    if page.parent == ROOT:
        cli(*FIRST_COMMAND)
    for language, file, block in BLOCK.findall(text):
        if file:
            Path(file).write_text(block)
        elif language == "console":
            check_session(cli, block)
        elif language == "sql":
            assert cli("sql", block, "--format=json").json, block
        elif language == "pycon":
            session = doctest.DocTestParser().get_doctest(block, names, page.name, None, None)
            said, runner = [], doctest.DocTestRunner(optionflags=LOOSELY)
            assert not runner.run(session, out=said.append, clear_globs=False).failed, "".join(said)
            names = session.globs
    for target in re.findall(r"\]\((?!https://)([^)#]+)", text):
        assert (page.parent / target).exists(), target


def test_the_readmes_first_command_opens_with_its_figure_and_waits_for_no_compiler(tmp_path):
    shutil.copytree(ROOT / "examples", "examples")
    ended = process(*FIRST_COMMAND, env=os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "empty")})
    assert ended.stdout.splitlines()[1] == "Expected loss: 13.73 of 70 values"
    assert (ended.returncode, ended.stderr) == (0, "")
    assert list(tmp_path.rglob("*.nbc")) == []


def test_the_examples_in_docstrings():
    files = [file for file in (ROOT / "probgraph").rglob("*.py") if ">>>" in file.read_text()]
    names = (".".join(file.relative_to(ROOT).with_suffix("").parts) for file in files)
    assert {doctest.testmod(import_module(name)).failed for name in names} == {0}


def test_every_command_and_option_is_documented():
    page = text_of("commands.md")
    commands = app.COMMANDS | {f"db {name}": one for name, one in app.DATABASE_COMMANDS.items()}
    for name, command in typer.main.get_command(app._group(commands)).commands.items():
        assert f"`{name}" in page
        for parameter in command.params:
            assert all(option in page for option in parameter.opts if option.startswith("--"))


def test_every_view_limit_and_public_name_is_documented():
    assert [view for view in VIEWS if f"`{view}`" not in text_of("sql.md")] == []
    known = [limit for limit in vars(limits).values() if isinstance(limit, limits.Limit)]
    assert [limit for limit in known if f" {limit.most:,} " not in text_of("formats.md")] == []
    public = [name for name in (*probgraph.__all__, *dir(probgraph.Workspace)) if name[0] != "_"]
    assert [name for name in public if f"`{name}" not in text_of("python.md")] == []


def test_the_readers_role_is_granted_every_view():
    granted = re.search(r"GRANT SELECT ON (.*?) TO", text_of("team.md"), re.DOTALL)[1]
    assert sorted(re.findall(r"\w+", granted)) == sorted(VIEWS)
