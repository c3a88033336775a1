"""What only a real process shows: pipes, signals, a terminal, and what is installed."""

import os
import pty
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from tests.helpers import EXAMPLE, ROOT, process, slow, start, unprivileged

ENDLESS = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i FROM n"


def python(code, **options):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, **options)


@pytest.mark.parametrize("output", ["table", "json", "csv"])
def test_a_closed_pipe_ends_quietly(valley, output):
    with start("sql", ENDLESS, "--format", output) as writer:
        writer.stdout.readline()
        writer.stdout.close()
        assert (writer.stderr.read(), writer.wait()) == ("", 0)


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_terminal_shows_progress_and_ctrl_c_ends_quietly(valley, jobs):
    valley.analyze("valley", {"dam": 1}, method="simulate")
    ours, theirs = pty.openpty()
    long = "--method=simulate", "--remove=*=50%", f"--samples={10**12}", f"--jobs={jobs}"
    with start(
        "analyze", "valley", *long, stderr=theirs, env=os.environ | {"TERM": "xterm"}
    ) as job:
        os.close(theirs)
        shown = b""
        while b"Simulating" not in shown:
            shown += os.read(ours, 1000)
        job.send_signal(signal.SIGINT)
        assert job.wait(timeout=60) == 130
    assert b"Traceback" not in shown + os.read(ours, 100_000)
    assert len(valley.runs()) == 1


def test_ctrl_c_is_not_lost_in_a_callback_from_machine_code():
    ended = python(
        "import ctypes, signal, time, probgraph.__main__, probgraph.cli.app\n"
        "def run(arguments):\n"
        "    ctypes.CFUNCTYPE(None)(lambda: signal.raise_signal(signal.SIGINT))()\n"
        "    for _ in range(3000): time.sleep(0.01)\n"
        "probgraph.cli.app.run = run\n"
        "probgraph.__main__.main()"
    )
    assert (ended.returncode, ended.stderr) == (130, "")


@pytest.mark.parametrize(
    ("module", "command", "extra"),
    [
        ("fastapi", ["serve"], "serve"),
        ("psycopg", ["runs", "--db", "postgresql:///absent"], "postgres"),
        ("distributed", ["sweep", "valley", "--scheduler", "unused"], "cluster"),
    ],
)
def test_a_missing_extra_says_what_to_install(valley, module, command, extra):
    ended = python(
        f"import sys; sys.modules[{module!r}] = None\n"
        f"from probgraph.cli.app import run; sys.exit(run({command}))"
    )
    assert (ended.returncode, f"pip install '.[{extra}]'" in ended.stderr) == (1, True)


def test_an_analysis_loads_no_slow_library(valley):
    ended = python(
        "import sys; from probgraph.cli.app import run\n"
        f"run(['analyze', {str(EXAMPLE)!r}, '--remove=dam=1', '--no-check'])\n"
        "print({'alembic', 'numba', 'matplotlib', 'pysat'} & set(sys.modules))"
    )
    assert ended.stdout.endswith("\nset()\n")


@slow
def test_a_read_only_install_with_no_cache_compiles_and_says_so(valley):
    shutil.copytree(
        ROOT / "probgraph", "site/probgraph", ignore=shutil.ignore_patterns("__pycache__")
    )
    for folder, _, _ in os.walk("site"):
        Path(folder).chmod(0o555)
    site = str(Path("site").resolve())
    environment = {"PYTHONPATH": site, "HOME": site}
    ended = process("sweep", "valley", prefix=unprivileged(), env=environment)
    assert "60 points" in ended.stdout
    assert ended.stderr.count("Compiling for this machine") == 1
    assert "NUMBA_CACHE_DIR" in ended.stderr


@pytest.mark.parametrize(("pattern", "kept"), [("*.nbi", 0), ("*.nbc", 100)])
@slow
def test_a_damaged_cache_is_discarded_and_filled_again(tmp_path, pattern, kept):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    code = """
import numpy as np
from probgraph.paper.first_step.probability import tabulate
from probgraph.engine.runtime.compiler import compiled
compiled(tabulate, runs_uncompiled=True)(table := np.ones(2), 4, 1)
print(table[1])"""
    assert python(code, env=environment).stdout == "0.25\n"
    (file,) = tmp_path.rglob(pattern)
    file.write_bytes(file.read_bytes()[:kept])
    assert python(code, env=environment).stdout == "0.25\n"
    again = python(code, env=environment)
    assert (again.stdout, again.stderr) == ("0.25\n", "")


def test_without_the_compiler_probac_works_and_a_simulation_says_why_not(valley):
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    assert "60 points" in process("sweep", "valley", env=environment).stdout
    refused = process("analyze", "valley", "--remove=dam=1", "--method=simulate", env=environment)
    assert (refused.returncode, refused.stderr.count("\n")) == (1, 1)
    assert "NUMBA_DISABLE_JIT" in refused.stderr
