"""Networks on which a verdict was once wrong. The right values are from brute force."""

import re
import subprocess
from pathlib import Path

import pytest

import probgraph
from probgraph.engine.complete import cp_process
from tests.engines import only_cp_sat
from tests.helpers import ANSWERS, ace_jar, program
from tests.questions.test_nested_globals import solved_count


def risk(cli, file, *losses):
    found = cli("analyze", ANSWERS / file, *losses, "--solve", "--format=json").json
    assert found["undecided_probability"] == 0
    return found["unsolvable_probability"]


def test_cp_sat_does_not_refute_what_has_solutions(cli, monkeypatch):
    only_cp_sat(monkeypatch)
    assert risk(cli, "cpsat.json", "--event=a=2", "--event=c=-1,1", "--event=p=0") == 0


@pytest.mark.parametrize(
    ("file", "solutions"),
    [
        ("regular.json", 2),
        ("subcircuit.json", 54),
        # Of 27 assignments, the identity, three swaps and two cycles are subcircuits.
        ("subcircuit2.json", 21),
        # For each a, three pairs have b < c. The table's row is one of them.
        ("table-crash.json", 6),
        # (b, c) is (0, 0), (0, 1), (1, 0), (1, 1) or (2, 0).
        ("if-crash.json", 5),
        # y + z is always 3, which is neither value of x.
        ("symbol.json", 4),
        ("symbol2.json", 0),
    ],
)
def test_each_solution_is_found(file, solutions):
    assert solved_count(probgraph.read(ANSWERS / file)) == solutions


def test_a_symbol_is_no_sum(cli):
    assert risk(cli, "symbol.json", "--event=x=2@10%") == 0


def test_precedence_orders_the_declared_values(cli):
    found = cli("solve", ANSWERS / "precedence-narrowed.xml", "--event=x[1]=0", "--format=json")
    assert found.json["solvable"] is False


def test_a_model_on_which_the_solver_aborted(cli, monkeypatch):
    only_cp_sat(monkeypatch)
    assert risk(cli, "abort.json", "--event=a=2", "--event=b=2", "--event=c=3") == 0


def test_a_solver_that_dies_is_asked_again(monkeypatch):
    only_cp_sat(monkeypatch)
    solve, requests = cp_process._Worker.solve, []

    def dying_once(worker, request, *others):
        requests.append(request[1])
        if len(requests) == 1:
            worker._process.kill()
        return solve(worker, request, *others)

    monkeypatch.setattr(cp_process._Worker, "solve", dying_once)
    assert probgraph.solve(probgraph.read(ANSWERS / "regular.json"))["solution"]["c"] == 1
    assert "cp_model_presolve: false" in requests[1]


@pytest.mark.parametrize(("file", "solutions"), [("export-sum-in", 45), ("export-nvalues", 30)])
def test_an_export_keeps_to_the_core_of_xcsp3(file, solutions):
    """Sums of 2, 3 and 4 come about in 10, 16 and 19 ways. One of 2 values fills 15 subsets."""
    probgraph.write(probgraph.read(ANSWERS / f"{file}.xml"), "out.xml")
    text = Path("out.xml").read_text()
    assert not re.search(r"le\(\d+,add\([^)]*\),\d+\)|<list>[^<]* \d+ ", text)
    assert solved_count(probgraph.read("out.xml")) == solutions
    command = [program("java"), "-jar", ace_jar(), "out.xml", "-s=all"]
    said = subprocess.run(command, capture_output=True, text=True).stdout
    assert re.search(r"SOLUTIONS\S*\s+(\d+)", said)[1] == str(solutions)
