"""Reading, storing and writing non-binary constraints."""

import json
import sqlite3
import subprocess
from contextlib import closing
from itertools import combinations, pairwise, product
from pathlib import Path

import cpmpy as cp
import pytest

import probgraph
from probgraph import Count, Loss, build
from tests.helpers import LIMITS, ace_jar, instance, program, shared, shared_json, sized

X = '<array id="x" size="[4]">0..3</array>'
CORPUS = shared_json("corpus/not-binary/expected.json", {"": None})


def accepts(network, chosen):
    return (
        all(chosen[name] in domain for name, domain in network.domains.items())
        and all((chosen[x], chosen[y]) in set(network.pairs(x, y)) for x, y in network.constraints)
        and all(one.checker()([chosen[x] for x in one.scope]) for one in network.non_binary)
    )


def runs_of(x):
    starts = [0, *(at for at in range(1, 4) if x[at] != x[at - 1]), 4]
    return [(x[a], b - a) for a, b in pairwise(starts)]


def is_one_cycle(x):
    away = [at for at in range(4) if x[at] != at]
    seen = {away[0]} if away else set()
    for _ in x:
        seen |= {x[at] for at in seen}
    return len(set(x)) == 4 and bool(away) and seen == set(away)


L = "<list>x[]</list>"
KINDS = {
    "<allDifferent>x[0] x[1] add(x[2],x[3])</allDifferent>": lambda x: len({x[0], x[1], x[2] + x[3]}) == 3,
    "<allDifferent><list>x[0..1]</list><list>x[2..3]</list><except>(0,0)</except></allDifferent>": lambda x: x[:2] != x[2:] or x[:2] == (0, 0),
    f"<cardinality>{L}<values closed='true'>0 1 3</values><occurs>1..2 x[0] 0..4</occurs></cardinality>": lambda x: 2 not in x and x.count(0) in (1, 2) and x.count(1) == x[0],
    f"<nValues>{L}<except>0</except><condition>(eq,2)</condition></nValues>": lambda x: len(set(x) - {0}) == 2,
    f"<binPacking>{L}<sizes>1 2 3 4</sizes><condition>(le,4)</condition></binPacking>": lambda x: all(sum(s for s, b in enumerate(x, 1) if b == at) <= 4 for at in x),
    f"<binPacking>{L}<sizes>1 2 3 4</sizes><limits>5 3 3</limits></binPacking>": lambda x: 3 not in x and all(sum(s for s, b in enumerate(x, 1) if b == at) <= (5, 3, 3)[at] for at in x),
    f"<knapsack>{L}<weights>1 2 3 4</weights><condition>(le,9)</condition><profits>2 1 1 3</profits><condition>(ge,7)</condition></knapsack>": lambda x: x[0] + 2 * x[1] + 3 * x[2] + 4 * x[3] <= 9 and 2 * x[0] + x[1] + x[2] + 3 * x[3] >= 7,
    f"<flow>{L}<balance>3 0 -3</balance><arcs>(0,1)(1,2)(0,2)(1,2)</arcs></flow>": lambda x: x[0] + x[2] == 3 and x[1] + x[3] == x[0],
    "<circuit>x[]</circuit>": is_one_cycle,
    f"<regular>{L}<transitions>(a,0,a)(a,1,a)(a,1,b)(b,2,c)</transitions><start>a</start><final>c</final></regular>": lambda x: max(x[:2]) < 2 and x[2:] == (1, 2),
    "<mdd><list>x[0..2]</list><transitions>(r,0,a)(r,1,b)(a,2,c)(b,3,c)(c,0,t)</transitions></mdd>": lambda x: x[:3] in ((0, 2, 0), (1, 3, 0)),
    "<lex><matrix>(x[0],x[1])(x[2],x[3])</matrix><operator>gt</operator></lex>": lambda x: x[:2] > x[2:] and x[::2] > x[1::2],
    f"<precedence>{L}<values covered='true'>2 0</values></precedence>": lambda x: 0 in x and 2 in x[: x.index(0)],
    f"<stretch>{L}<values>0 1</values><widths>2..3 1..1</widths></stretch>": lambda x: all(n in {0: (2, 3), 1: (1,)}.get(v, (n,)) for v, n in runs_of(x)),
    "<cumulative><origins>x[0..2]</origins><lengths>2 1 2</lengths><heights>1 2 x[3]</heights><condition>(lt,4)</condition></cumulative>": lambda x: all(sum(h for s, n, h in zip(x, (2, 1, 2), (1, 2, x[3]), strict=False) if s <= t < s + n) < 4 for t in range(6)),
    "<noOverlap><origins>(x[0],x[1])(x[2],x[3])</origins><lengths>(2,1)(1,3)</lengths></noOverlap>": lambda x: not set(product((x[0], x[0] + 1), (x[1],))) & set(product((x[2],), range(x[3], x[3] + 3))),
    "<maximumArg rank='last'><list>x[0..2]</list><condition>(eq,x[3])</condition></maximumArg>": lambda x: x[3] == max(range(3), key=lambda at: (x[at], at)),
    "<element><list startIndex='1'>x[0..1]</list><index>x[2]</index><value>x[3]</value></element>": lambda x: x[2] in (1, 2) and x[x[2] - 1] == x[3],
    "<extension><list>x[0..2]</list><conflicts>(0,*,1)(2,2,2)</conflicts></extension>": lambda x: (x[0], x[2]) != (0, 1) and x[:3] != (2, 2, 2),
    f"<count>{L}<values>1 2</values><condition>(gt,2)</condition></count>": lambda x: x.count(1) + x.count(2) > 2,
}  # fmt: skip


def solutions(network):
    every = product(range(4), repeat=4)
    return [x for x in every if accepts(network, {f"x[{at}]": v for at, v in enumerate(x)})]


@pytest.mark.parametrize("element", KINDS, ids=lambda text: text[1:12])
def test_each_kind_of_xcsp3_means_what_it_should(read, workspace, element):
    network, expected = (
        read(instance(X, element)),
        [*filter(KINDS[element], product(range(4), repeat=4))],
    )
    assert (len(network.non_binary), solutions(network)) == (1, expected)
    assert tuple(probgraph.solve(network)["solution"].values()) in expected
    workspace.add(network, "it")
    assert workspace.network("it") == network
    for file in ("again.json", "again.xml"):
        workspace.export("it", file)
        assert solutions(probgraph.read(file)) == expected


def test_xcsp2_relations_and_predicates_of_any_arity(read):
    network = read("""<instance><domains><domain name="D">0..3</domain></domains><variables>
        <variable name="a" domain="D"/><variable name="b" domain="D"/><variable name="c" domain="D"/>
        </variables><relations><relation name="R" arity="3" semantics="supports">0 1 1|1 2 0|1 2 3
        </relation></relations><predicates><predicate name="P"><parameters>int X int Y int Z
        </parameters><expression><functional>lt(add(X,Y),add(Z,1))</functional></expression>
        </predicate></predicates><constraints><constraint scope="a b c" reference="R"/>
        <constraint scope="a b c" reference="P"><parameters>a b c</parameters></constraint>
        </constraints></instance>""")
    every = product(range(4), repeat=3)
    assert [x for x in every if accepts(network, dict(zip("abc", x, strict=True)))] == [
        (0, 1, 1),
        (1, 2, 3),
    ]


@pytest.mark.parametrize("file", list(CORPUS)[:: sized(8, 1)])
def test_the_public_instances(file):
    path = shared(f"corpus/not-binary/{file}")
    network, expected = probgraph.read(path), CORPUS[file]
    for one in network.non_binary if expected["solvable"] else ():
        assert one.checker()([expected["solution"][name] for name in one.scope])
    found = probgraph.solve(network, time_limit=120)
    assert found["solvable"] == expected["solvable"]
    if found["solvable"]:
        Path("it.xml").write_bytes(probgraph.formats.input.sources.one(path).load())
        chosen = {name: found["solution"][name] for name in expected["solution"]}
        Path("found.xml").write_text(
            f"<instantiation><list>{' '.join(chosen)}</list>"
            f"<values>{' '.join(map(str, chosen.values()))}</values></instantiation>"
        )
        checker = [program("java"), "-cp", ace_jar(), "org.xcsp.parser.callbacks.SolutionChecker"]
        said = subprocess.run([*checker, "it.xml", "found.xml"], capture_output=True, text=True)
        assert "OK" in said.stdout.split()


def cpmpy_constraints(x, b):
    return {
        "sum": cp.sum([2 * x[0], -x[1], x[2], 3 * b]) <= 2,
        "division": ~(x[0] // x[1] == x[2]),
        "element": b.implies(cp.Element([x[0], 2], x[1]) != x[2]),
        "matrix": cp.cpm_array([[1, 0], [2, 1]])[x[0], x[1]] == x[2],
        "count": cp.Count(x, x[0]) + cp.Among(x, [0, 2]) == 3,
        "different": cp.AllDifferent(x) | b,
        "except": cp.AllDifferentExcept0(x),
        "equal": cp.AllEqualExceptN(x, [1]) ^ b,
        "circuit": cp.Circuit(x),
        "inverse": cp.Inverse(x[:2], x[1:]),
        "tables": cp.ShortTable(x, [[0, "*", 1], [2, 2, "*"]]),
        "nested table": b == cp.NegativeTable(x, [[0, 1, 2], [1, 1, 1]]),
        "regular": cp.Regular(x, [("a", 0, "a"), ("a", 1, "b"), ("b", 2, "b")], "a", ["b"]),
        "mdd": cp.MDD(x, [("r", 0, "a"), ("r", 1, "a"), ("a", 2, "b"), ("b", 0, "t")]),
        "ite": cp.IfThenElse(b, x[0] < x[1], cp.InDomain(x[2], [0, 2])),
        "cumulative": cp.Cumulative(x, [1, 2, 1], None, [1, 1, 2], 2),
        "no overlap": cp.NoOverlap(x, [1, 1, 2]),
        "gcc": cp.GlobalCardinalityCount(x, [0, 1], [x[2], 1]),
        "orders": cp.Increasing(x) | cp.LexLess(x[:2], x[1:]) | cp.Precedence(x, [2, 1]) & ~b,
        "numbers": cp.NValueExcept(x, 0) + abs(x[0] - 2) == cp.max(x) % 2 + x[1] ** 2,
    }


@pytest.mark.parametrize("name", cpmpy_constraints(cp.intvar(0, 2, shape=3), cp.boolvar()))
def test_a_cpmpy_model_keeps_its_names_and_its_solutions(name):
    x, b = cp.intvar(0, 2, shape=3, name="x"), cp.boolvar(name="b")
    constraint = cpmpy_constraints(x, b)[name]
    network = probgraph.from_cpmpy(model := cp.Model(constraint, b + cp.sum(x) >= 0))
    assert set(network.domains) == {"x[0]", "x[1]", "x[2]", "b"}
    allowed = 0
    for row in product(range(3), range(3), range(3), (False, True)):
        for variable, value in zip([*x, b], row, strict=True):
            variable._value = value
        chosen = {variable.name: int(variable.value()) for variable in [*x, b]}
        assert accepts(network, chosen) == bool(cp.expressions.utils.argval(constraint)), chosen
        allowed += accepts(network, chosen)
    assert probgraph.solve(model)["solvable"] is (allowed > 0)


def test_seats_in_cpmpy_are_counts_and_clashes_are_binary():
    slot = cp.intvar(1, 3, shape=3, name="slot")
    model = cp.Model([a != b for a, b in combinations(slot, 2)], slot[0] == 1)
    model += cp.sum(size * (one == 2) for size, one in zip((5, 6, 7), slot, strict=True)) <= 6
    network = probgraph.from_cpmpy(model)
    assert (len(network.constraints), network.non_binary) == (
        3,
        (Count(network.domains, 2, weights=(5, 6, 7), at_most=6),),
    )
    # The model has ruled these two out, so naming them is no slip.
    lost = Loss("slot[0]", values=[2, 3], mode="together")
    assert probgraph.solve(model, lost)["solution"] == {"slot[0]": 1, "slot[1]": 2, "slot[2]": 3}


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"count": ["a", "z"]}, "'z' is not declared"),
        ({"count": ["a", "a"]}, "lists 'a' twice"),
        ({"values": [7]}, "has the value '7'"),
        ({"values": ["1"]}, "text in one place"),
        ({"weights": [1]}, "1 weight for 2 variables"),
        ({"weights": [1, -1]}, "a weight must be"),
        ({"weights": [1, "2"]}, "a weight must be"),
        ({"at_least": 3}, "is above at_most"),
        ({"at_most": None}, "needs at_least, at_most"),
        ({"atmost": 1}, "Did you mean 'at_most'"),
    ],
)
def test_a_bad_count_is_refused_with_its_place(read, change, cause):
    count = {"count": ["a", "b"], "values": [1], "at_most": 2} | change
    text = json.dumps({"variables": {"a": [1, 2], "b": [1, 2]}, "constraints": [count]})
    with pytest.raises(probgraph.InputError, match=f"constraint 1: .*{cause}"):
        read(text)


def test_a_predicate_on_too_many_combinations_is_refused_before_it_is_called():
    with pytest.raises(probgraph.InputError, match="past the limit on combinations"):
        build(dict.fromkeys("abcd", range(1000)), {tuple("abcd"): pytest.fail})


@pytest.mark.parametrize("file", ["hall", "ward", "radios", "menu"])
def test_json_and_the_store_keep_everything(store, file):
    network = probgraph.read(LIMITS / f"{file}.json")
    assert store.add(network, "it")["non_binary_count"] == len(network.non_binary) > 0
    store.export("it", "again.json")
    for again in (store.network("it"), probgraph.read("again.json")):
        assert (again, again.attributes) == (network, network.attributes)
    assert store.check() == []


@pytest.mark.parametrize("extension", ["csv", "graphml", "xlsx"])
def test_a_format_that_would_lose_a_constraint_refuses(extension):
    with pytest.raises(probgraph.InputError, match=r"\.json"):
        probgraph.write(probgraph.read(LIMITS / "menu.json"), f"menu.{extension}")
    assert list(Path().iterdir()) == []


def test_the_views_show_limits_and_attributes(store):
    store.import_file(LIMITS / "hall.json")
    rows = store.sql("""SELECT at_most, sum(weight) AS weight FROM non_binary_constraints
        JOIN non_binary_variables USING (network, number) WHERE number = 1 GROUP BY at_most""")
    assert rows == [{"at_most": 120, "weight": 375}]
    days = store.sql("SELECT value FROM attributes WHERE attribute = 'Day' AND label = 'Tue'")
    assert sorted(row["value"] for row in days) == ["Tue am", "Tue pm"]


def test_changed_attributes_make_an_edited_file_but_an_old_network_gains_them(workspace):
    def imported(labels):
        text = json.dumps({"variables": {"a": [1, 2]}, "value_attributes": {"Day": labels}})
        Path("plan.json").write_text(text)
        return workspace.import_file("plan.json")["network"]

    assert [imported({"Mon": [1]}), imported({"Mon": [1]}), imported({"Mon": [2]})] == [
        "plan",
        "plan",
        "plan-2",
    ]
    with closing(sqlite3.connect("probgraph.db")) as connection:
        connection.executescript(
            "UPDATE stored_networks SET details = NULL; DELETE FROM stored_labels"
        )
    assert imported({"Tue": [1]}) == "plan"
    assert workspace.network("plan").attributes.of_values == {"Day": {"Tue": (1,)}}
