"""Counts, tables and expressions, against every assignment."""

import json
import subprocess
import sys
from fractions import Fraction
from itertools import combinations, product

import pytest
from hypothesis import given, settings

import probgraph
from probgraph import Count, Loss, build
from tests.engines import only_cp_sat, without_shortcuts
from tests.helpers import LIMITS, SHEETS, close_to, sized
from tests.limit_oracles import models, seated, solutions_of

EXPECTED = json.loads((LIMITS / "expected.json").read_text())
ANALYSES = [
    pytest.param(file, entry, id=f"{file}-{number}")
    for file in EXPECTED
    for number, entry in enumerate(EXPECTED[file]["analyses"])
]


@pytest.mark.parametrize(("file", "expected"), ANALYSES)
def test_the_reference_hypotheses(workspace, file, expected):
    workspace.import_file(LIMITS / file, name="it")
    found = workspace.analyze("it", losses=expected["losses"], solve=True).summary()
    assert (found["exact"], found["samples"]) == (True, expected["outcomes"])
    assert found["unsolvable_probability"] == close_to(expected["unsolvable_probability"])
    workspace.fatal(1, order=expected["order"], top=0)
    sets = sorted((s["size"], s["probability"]) for s in workspace.findings(1)[0]["sets"])
    assert [size for size, _ in sets] == [size for size, _ in sorted(expected["fatal_sets"])]
    assert [p for _, p in sets] == close_to([p for _, p in sorted(expected["fatal_sets"])])
    assert [one["gain"] for one in workspace.protect(1)["items"]] == close_to(expected["gains"])


@pytest.mark.parametrize("setup", [lambda _: None, without_shortcuts, only_cp_sat])
def test_every_engine_agrees_with_brute_force(monkeypatch, setup):
    setup(monkeypatch)

    @settings(max_examples=sized(60, 250))
    @given(models())
    def check(model):
        solutions, network = solutions_of(model), model.network()
        values = sorted({value for domain in model.domains.values() for value in domain})
        fatal = sum(
            all(set(one.values()) & set(lost) for one in solutions)
            for size in range(len(values) + 1)
            for lost in combinations(values, size)
        )
        loss = Loss("*", mode="shared", chance=0.5)
        found = probgraph.analyze(network, loss, solve=True, jobs=1).summary()
        assert found["unsolvable_probability"] == close_to(float(Fraction(fatal, 2 ** len(values))))
        verdict = probgraph.solve(network)
        assert verdict["solution"] in solutions if solutions else verdict["solvable"] is False
        if not solutions:
            assert not solutions_of(model, verdict["conflict"])

    check()


OPERATORS = [
    "eq(div(x,y),z)",
    "not(eq(mod(x,y),z))",
    "or(eq(y,0),gt(div(x,y),z))",
    "imp(ne(y,0),eq(mod(x,y),z))",
    "eq(if(lt(x,0),div(z,y),abs(y)),1)",
    "eq(pow(x,y),z)",
    "lt(sqr(x),add(mul(y,z),neg(z)),4)",
    "xor(x,y,z)",
    "iff(x,lt(y,0),in(z,set(1,y)))",
    "notin(add(x,y),set(-1..0,z))",
    "ne(dist(x,y),min(y,z),max(x,1))",
    "ne(element(list(x,y,1),z),1)",
    "eq(element(list(5,0,-1),x),sub(y,z))",
    "not(alldifferent(list(x,add(y,1),z)))",
    "eq(nvalues(list(x,y,z,0)),3)",
    "table(list(x,add(y,z)),list(list(0,1),list(2,-2)))",
    "regular(list(x,y,z),list(list(0,1,1),list(1,2,0),list(1,0,1)),0,list(1))",
    "lex_lt(list(x,y),list(y,z))",
    "precedence(list(x,y,z),list(1,0,2))",
    "circuit(list(x,y,z))",
    "subcircuit(list(x,y,z))",
    "cumulative(list(x,y,0),list(2,z,1),list(1,2,1),2)",
]


@pytest.mark.parametrize("engine", [without_shortcuts, only_cp_sat])
@pytest.mark.parametrize("expression", OPERATORS)
def test_the_solver_and_the_check_read_each_operator_alike(read, monkeypatch, expression, engine):
    """Each single triple is left in turn, so a wrong verdict of either kind would show."""
    engine(monkeypatch)
    span = range(-1, 3)
    variables = {name: list(span) for name in "xyz"}
    network = read(
        json.dumps({"variables": variables, "constraints": [{"expression": expression}]})
    )
    (constraint,) = network.non_binary
    allowed = sum(map(constraint.checker(), product(span, repeat=3)))
    found = probgraph.analyze(network, {"*": 3}, solve=True, jobs=1).solvability
    assert 0 < allowed == 64 - found.unsolvable_outcomes < 64


def test_a_conflict_names_the_limit_and_gives_the_two_numbers():
    sizes = {"Art": 90, "Law": 80, "Zoo": 70}
    halls = [
        Count(
            sizes,
            day,
            weights=sizes.values(),
            at_most=115,
            name=f"Hall on {day}",
            units=("candidates", "seats"),
        )
        for day in ("Mon", "Tue", "Wed")
    ]
    network = build(dict.fromkeys(sizes, ("Mon", "Tue", "Wed")), halls)
    found = probgraph.solve(network, Loss("*", values="Wed", mode="together"))
    assert "240 candidates, and 230 seats are left" in found["text"]
    assert found["limits"] == ["Hall on Mon", "Hall on Tue"]
    reasons = {
        one["reason"]
        for one in probgraph.fatal(network, Loss("*", mode="shared", remove=1))["sets"]
    }
    assert all("230 seats" in reason for reason in reasons)
    assert len(reasons) == 3


def test_exams_that_share_few_days_are_counted_by_themselves():
    domains = {"a": [1], "b": [1, 2], "c": [1, 2], "d": [1, 2, 3]}
    halls = [Count(domains, day, weights=[5, 6, 6, 1], at_most=8) for day in (1, 2, 3)]
    found = probgraph.solve(build(domains, halls))
    assert found["conflict"] == ["a", "b", "c"]
    assert "a weight of 17, and the limits on the values left allow 16" in found["text"]


def test_a_conflict_that_no_counting_shows_names_its_constraint():
    domains = dict.fromkeys("abcde", range(2))
    odd, even = (lambda a, b, c: (a + b + c) % 2), (lambda a, b, c: not (a + b + c) % 2)
    found = probgraph.solve(build(domains, [(*"abc", odd), (*"cde", odd), (*"cba", even)]))
    assert found["conflict"] == ["a", "b", "c"]
    assert len(found["limits"]) == 2


@pytest.mark.parametrize(("name", "slots", "seats"), [("sta-f-83", 15, 400), ("tre-s-92", 23, 655)])
def test_real_sessions_with_seats(name, slots, seats):
    network, clashes, candidates = seated(name, [seats] * slots)
    found = probgraph.solve(network)["solution"]
    assert all(found[a] != found[b] for a, b in clashes)
    for slot in range(1, slots + 1):
        assert sum(size for exam, size in candidates.items() if found[exam] == slot) <= seats
    text = probgraph.solve(network, Loss("*", values=1, mode="together"))["text"]
    assert f"{candidates.total():,} candidates, and {seats * (slots - 1):,} seats" in text


def test_every_question_sees_the_limits(cli):
    cli("import", LIMITS / "hall.json")
    risk = EXPECTED["hall.json"]["analyses"][1]["unsolvable_probability"]
    curve = cli("curve", "hall", "--shared", "--remove=2", "--solve", "--format=json").json
    assert curve["points"][0]["risk"] == close_to(risk)
    assert cli("derive", "hall", "less", "--drop=*=Wed am", "--format=json").json[
        "non_binary_count"
    ] == len(probgraph.read(LIMITS / "hall.json").non_binary)
    assert cli("solve", "less", "--format=json").json["solvable"] is False
    assert "binary part only" in cli("analyze", "hall", "--remove=*=1").err
    assert "binary part only" in cli("sweep", "hall").err
    assert "binary part only" not in cli("sweep", "hall", "--solve").err


def test_a_graph_carries_the_limits_back():
    network = probgraph.read(LIMITS / "hall.json")
    assert probgraph.from_networkx(probgraph.constraint_graph(network)) == network


def test_gains_need_no_database(tmp_path):
    expected = EXPECTED["hall.json"]["analyses"][0]
    found = probgraph.protect(probgraph.read(LIMITS / "hall.json"), expected["losses"])
    assert [one["gain"] for one in found["items"]] == close_to(expected["gains"])
    assert list(tmp_path.iterdir()) == []


def test_a_binary_network_loads_neither_cpmpy_nor_or_tools():
    code = f"""import sys, probgraph
network = probgraph.read({str(SHEETS / "exams.xlsx")!r})
probgraph.fatal(network, probgraph.Loss("*", mode="shared", remove=2))
print({{"cpmpy", "ortools"}} & sys.modules.keys())"""
    assert subprocess.run([sys.executable, "-c", code], capture_output=True).stdout == b"set()\n"


def test_rows_of_a_roster_are_mixed_into_solutions():
    """Four nurses each work two of three days, and each day has two or three of them."""
    import cpmpy as cp

    works, short = cp.intvar(0, 2, shape=(4, 3), name="w"), cp.intvar(0, 1, shape=3, name="s")
    model = cp.Model(
        [(row[0] == 2).implies((row[1] == 0) | (row[2] != 2)) for row in works],
        [cp.sum(row != 0) == 2 for row in works],
        [cp.sum(works[:, day] != 0) + short[day] == 3 for day in range(3)],
    )
    ill = [probgraph.Loss(x.name, values=[1, 2], mode="together", chance=0.2) for x in works.flat]
    run = probgraph.analyze(model, ill, solve=True, jobs=1)
    rosters = [
        days_off
        for days_off in product(range(3), repeat=4)
        if all(1 <= days_off.count(day) <= 2 for day in range(3))
    ]
    outcomes = {
        frozenset(o) for r in rosters for n in range(5) for o in combinations(enumerate(r), n)
    }
    safe = sum(0.2 ** len(one) * 0.8 ** (12 - len(one)) for one in outcomes)
    assert run.summary()["unsolvable_probability"] == close_to(1 - safe)
    assert run.solvability.settled_by["repair"] > 0
