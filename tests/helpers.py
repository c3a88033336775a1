"""Paths, and small functions that several test files use."""

import importlib.util
import json
import os
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
EXAMPLE = ROOT / "examples/valley.xml"
CASES = ROOT / "tests/cases"
SAMPLES = ROOT / "tests/samples"
FAULTS = ROOT / "tests/faults"
ANSWERS = FAULTS / "answers"
LOSSES = ROOT / "tests/losses"
PLACES = ROOT / "tests/places"
NOTICE = ROOT / "tests/notice"
LIMITS = ROOT / "tests/limits"
WORKBOOKS = ROOT / "tests/workbooks"
SHEETS = ROOT / "tests/sheets"
SHARED = ROOT.parent / "shared"
PROBGRAPH = [sys.executable, "-m", "probgraph"]


def require(found, what):
    """Skip a test that lacks something outside Python. In CI, which installs it all, fail."""
    if not found:
        complete = os.environ.get("PROBGRAPH_TEST_EVERYTHING")
        (pytest.fail if complete else pytest.skip)(f"needs {what}")
    return found


def program(name):
    return require(shutil.which(name), name)


def shared(path):
    require((SHARED / path).exists(), "the folder 'shared' beside the checkout")
    return SHARED / path


def shared_json(path, otherwise):
    """For parametrizing: without the folder, give one entry whose test then calls `shared`."""
    return json.loads((SHARED / path).read_text()) if (SHARED / path).exists() else otherwise


def ace_jar():
    found = require(importlib.util.find_spec("pycsp3"), "the extra 'ace'")
    return next(Path(found.origin).parent.glob("solvers/ace/ACE*.jar"))


def process(*arguments, prefix=(), **options):
    """Run the command line in a process of its own."""
    command = [*prefix, *PROBGRAPH, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=300, **options)


@contextmanager
def start(*arguments, **options):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([*PROBGRAPH, *map(str, arguments)], **pipes | options) as job:
        try:
            yield job
        except BaseException:
            job.kill()  # A test that has failed must not wait for it.
            raise


def unprivileged():
    """Return the prefix under which a command has to obey file permissions, even as root."""
    if os.geteuid():
        return []
    return [program("setpriv"), "--bounding-set=-dac_override,-dac_read_search", "--inh-caps=-all"]


def wait_until(condition):
    deadline = time.monotonic() + 180
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
    return found


def by_value(result):
    return {(r["variable"], r["value"]): r["probability"] for r in result.records("value")}


def close_to(expected):
    """Compare to a relative 1e-9, with no absolute slack: tiny probabilities count too."""
    if isinstance(expected, dict):
        expected = {key: float(number) for key, number in expected.items()}
    return pytest.approx(expected, rel=1e-9, abs=0)


def instance(variables, constraints=""):
    return (
        f'<instance format="XCSP3" type="CSP">\n<variables>{variables}</variables>\n'
        f"<constraints>\n{constraints}</constraints></instance>"
    )


def pairs_of(network):
    """Map each constrained pair of variables to its allowed pairs of values."""
    return {pair: set(network.pairs(*pair)) for pair in network.constraints}


def reference_losses():
    expected = json.loads((LOSSES / "expected.json").read_text())
    return [
        pytest.param(LOSSES / file, entry, id=f"{file}-{number}")
        for file, entries in expected.items()
        for number, entry in enumerate(entries)
    ]


def sized(quick, thorough):
    """Choose a stress test's size: CI takes the thorough one."""
    return thorough if os.environ.get("PROBGRAPH_TEST_EVERYTHING") else quick


slow = pytest.mark.skipif(sized(True, False), reason="slow; set PROBGRAPH_TEST_EVERYTHING=1")


def counts(network):
    return len(network.domains), network.value_count, network.support_edge_count
