"""Kernels that run as plain Python give what the compiled ones give."""

import json
import os
import subprocess
import sys

import numpy as np
import pytest

from probgraph.engine.runtime.interpreter import NeedsCompilerError, interpreted
from tests.helpers import LIMITS, LOSSES, PROBGRAPH, ROOT, close_to


def cold(tmp_path, *command):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    ended = subprocess.run([*map(str, command)], env=environment, capture_output=True, text=True)
    assert (ended.returncode, "Compiling" in ended.stderr) == (0, False), ended.stderr
    return ended.stdout


def test_the_readmes_story_needs_no_compiler(tmp_path):
    example, loss = ROOT / "examples/exams.xlsx", "--chance-shared=*@5% by Day"
    assert "exactly" in cold(tmp_path, *PROBGRAPH, "analyze", example, loss, "--solve")
    assert "fatal loss" in cold(tmp_path, *PROBGRAPH, "fatal", 1)
    assert "No repair moves fewer" in cold(
        tmp_path, *PROBGRAPH, "repair", "exams", "--event=*=Tuesday"
    )


def test_the_reference_figures_with_no_compiler(tmp_path):
    entries = [
        (str(folder / name), one)
        for folder in (LIMITS, LOSSES)
        for name, entry in json.loads((folder / "expected.json").read_text()).items()
        for one in (entry["analyses"] if folder == LIMITS else entry)
        if one["outcomes"] <= 300
    ]
    code = """import json, sys, probgraph
from probgraph.engine.runtime import interpreter
interpreter.SECONDS_A_CALL = interpreter.SECONDS_IN_ALL = 600
given = json.loads(sys.argv[1])
runs = (probgraph.analyze(probgraph.read(f), one["losses"], solve=True) for f, one in given)
print(json.dumps([run.summary() for run in runs]))"""
    found = json.loads(cold(tmp_path, sys.executable, "-c", code, json.dumps(entries)))
    assert len(found) > 10
    for run, (_, expected) in zip(found, entries, strict=True):
        for key in {"unsolvable_probability", "wipeout_probability", "expected_inconsistent"} & {
            *expected
        }:
            assert run[key] == close_to(expected[key])


def test_a_call_that_fails_is_undone():
    def spoil(array):
        array[0] = 1
        array[1] = 1

    with pytest.raises(NeedsCompilerError):
        interpreted(spoil, (array := np.zeros(1),))
    assert not array.any()
