import csv
import re
import subprocess
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import probgraph
from tests.helpers import SAMPLES, ace_jar, close_to, program, shared, shared_json
from tests.strategies import network_of, problems

AWKWARD = ["=1+1", "-5", "-", "+x", "@a", "'", "'a'", " a ", "007", "1", "1.0", "1,000", "1'000"]
AWKWARD += ["a;=b", 'q"', "variable", "value", "−3", "é", "東京", "<b>", "\ufeff", "-1.5", "1 "]
AWKWARD += [
    "\uff13",
    "1E+03",
    "-1e-3",
    "#N/A",
    "NA",
    "9:00",
    "09:00",
    "e\u0301",
    "1/6/27",
    "2027-06-01",
    "a;'=b",
]
CHARACTERS = st.characters(codec="utf-8", exclude_characters="\0\r\n\x1a")
ONE_LINE = st.sampled_from(AWKWARD) | st.text(CHARACTERS, min_size=1, max_size=4)
ONE_LINE |= st.text("01.,' -+\u2019\u2212e", min_size=1, max_size=6)
ANY_TEXT = ONE_LINE | st.sampled_from(["two\nlines", "\r"])
INTEGERS = st.integers(-3, 9) | st.integers(-(2**63), 2**63 - 1)


def domains(*kinds):
    return st.one_of(st.lists(kind, max_size=4, unique_by=str) for kind in kinds)


def again(network, name):
    probgraph.write(network, name)
    return probgraph.read(name)


@given(problems(ANY_TEXT, domains(INTEGERS, ANY_TEXT, INTEGERS | ANY_TEXT)))
def test_json_keeps_everything(problem):
    network = network_of(problem)
    found = again(network, "out.json")
    assert (found, list(found.domains)) == (network, list(network.domains))


@settings(max_examples=300)
@given(problems(ONE_LINE, domains(INTEGERS, ONE_LINE, INTEGERS | ONE_LINE)))
def test_csv_keeps_text_and_holds_no_formula(problem):
    network = network_of(problem)
    found = again(network, "out.csv")
    assert (found, list(found.domains)) == (network, list(network.domains))
    with Path("out.csv").open(encoding="utf-8-sig", newline="") as file:
        for cell in (cell for row in csv.reader(file) for cell in row):
            assert not cell.startswith(tuple("=+-@\t")) or float(cell) <= 0


SYMBOLS = st.sampled_from(["red", "blue", "x", "A_1", "true", "eq"])


@given(
    problems(st.sampled_from(["x", "y", "Zed_2", "add", "others"]), domains(INTEGERS, SYMBOLS))
    | problems(st.sampled_from(["x[0]", "x[3]", "y[1][0]", "y[0][2]", "z"]), domains(INTEGERS))
)
def test_xcsp3_keeps_what_it_can_name(problem):
    found = again(network_of(problem), "out.xml")
    in_its_order = problem._replace(domains={name: problem.domains[name] for name in found.domains})
    assert found.domains.keys() == problem.domains.keys()
    assert found == network_of(in_its_order)


@pytest.mark.parametrize(
    ("name", "domains", "cause"),
    [
        ("out.xml", {"two words": [1]}, "XCSP3 cannot keep the name 'two words'"),
        ("out.xml", {"x": ["a-b"]}, "XCSP3 cannot keep the value 'a-b'"),
        ("out.xml", {"x": [1, "a"]}, "XCSP3 cannot keep integers and strings"),
        ("out.xml", {"x": [1], "x[0]": [1]}, "XCSP3 cannot keep both"),
        ("out.csv", {"x": ["a\nb"]}, "CSV cannot keep the line break"),
        ("out.graphml", {"x\1": [1]}, "GraphML cannot keep the control character"),
    ],
)
def test_a_refused_export_says_why_and_leaves_the_old_file(tmp_path, name, domains, cause):
    Path(name).write_text("precious")
    with pytest.raises(probgraph.InputError, match=cause):
        probgraph.write(probgraph.build(domains), name)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(name, "precious")]


def test_negative_numbers_stay_numbers():
    probgraph.write(probgraph.build({"=x": [-5]}), "out.csv")
    assert Path("out.csv").read_text("utf-8-sig").splitlines()[1] == "'=x,-5,,"


def test_a_query_of_the_edges_is_a_network(cli, valley):
    Path("edges.csv").write_text(cli("sql", "SELECT * FROM support_edges", "--format=csv").out)
    found, stored = probgraph.read("edges.csv"), valley.network("valley")
    assert found.domains == stored.domains
    assert all(set(found.pairs(*pair)) == set(stored.pairs(*pair)) for pair in stored.constraints)


def test_graphml_with_a_runs_results(cli):
    # a loses one of 1, 2 and 3. b=1 has no support in it, b=2 has one and b=3 has two.
    cli("analyze", SAMPLES / "plan.xml", "--remove", "a=1", "--method", "direct")
    cli("export", "plan", "variables.graphml", "--run", 1)
    cli("export", "plan", "values.graphml", "--run", 1, "--microstructure")
    variables, values = nx.read_graphml("variables.graphml"), nx.read_graphml("values.graphml")
    assert variables.nodes["b"]["expected_inconsistent"] == close_to(4 / 3)
    assert variables.edges["a", "b"]["tightness"] == close_to(2 / 3)
    assert (len(values), values.number_of_edges()) == (10, 9)
    found = {node["label"]: node["probability"] for node in values.nodes.values()}
    assert [found[f"b={value}"] for value in (1, 2, 3)] == close_to([1, 1 / 3, 0])


def test_ace_reads_the_export():
    file = "xcsp3/driverlogw-09.xml.lzma"
    probgraph.write(probgraph.read(shared(f"corpus/{file}")), "out.xml")
    command = [program("java"), "-jar", ace_jar(), "out.xml", "-search=false"]
    output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    left = re.search(r"values:([0-9,]+) +removedByAC", output)[1].replace(",", "")
    assert int(left) == shared_json("corpus/expected.json", None)[file]["ac_value_count"]
