from itertools import combinations, pairwise, product

import pytest

import probgraph
from tests.helpers import instance, pairs_of

X = '<array id="x" size="[4]">0..3</array>'
GRID = '<array id="x" size="[2][2]">0..3</array>'


def solutions(network):
    names, allowed = list(network.domains), pairs_of(network)
    return {
        values
        for values in product(*network.domains.values())
        if all(
            (values[names.index(a)], values[names.index(b)]) in allowed[a, b] for a, b in allowed
        )
    }


def distinct(values):
    return len(set(values)) == len(values)


def apart(x, lengths):
    tasks = [(start, start + length) for start, length in zip(x, lengths, strict=False)]
    return all(a[1] <= b[0] or b[1] <= a[0] for a, b in combinations(tasks, 2))


def table(scope, kind, tuples):
    return f"<extension><list>{scope}</list><{kind}>{tuples}</{kind}></extension>"


MEANINGS = {
    "<allDifferent>x[]</allDifferent>": distinct,
    "<allDifferent><list>x[]</list><except>0 1</except></allDifferent>": lambda x: distinct(
        [v for v in x if v > 1]
    ),
    "<allDifferent>x[0] add(x[1],1) sub(x[2],1)</allDifferent>": lambda x: distinct(
        [x[0], x[1] + 1, x[2] - 1]
    ),
    "<allDifferent><matrix>(x[0],x[1])(x[2],x[3])</matrix></allDifferent>": lambda x: all(
        x[a] != x[b] for a, b in [(0, 1), (2, 3), (0, 2), (1, 3)]
    ),
    "<allEqual>x[1..3]</allEqual>": lambda x: x[1] == x[2] == x[3],
    "<ordered><list>x[]</list><operator>ge</operator></ordered>": lambda x: all(
        a >= b for a, b in pairwise(x)
    ),
    "<ordered><list>x[0..2]</list><lengths>2 0</lengths><operator>le</operator></ordered>": (
        lambda x: x[0] + 2 <= x[1] <= x[2]
    ),
    "<instantiation><list>x[0..2]</list><values>1x2 3</values></instantiation>": lambda x: (
        x[:3] == (1, 1, 3)
    ),
    "<channel><list>x[0..1]</list><list>x[2..3]</list></channel>": lambda x: (
        x in {(0, 1, 0, 1), (1, 0, 1, 0)}
    ),
    '<channel><list startIndex="2">x[0..1]</list><list>x[2..3]</list></channel>': lambda x: (
        x in {(0, 1, 2, 3), (1, 0, 3, 2)}
    ),
    "<channel>x[]</channel>": lambda x: all(x[x[i]] == i for i in range(4)),
    "<noOverlap><origins>x[0..2]</origins><lengths>1 2 1</lengths></noOverlap>": lambda x: apart(
        x, [1, 2, 1]
    ),
    "<noOverlap><origins>x[0..1]</origins><lengths>3 0</lengths></noOverlap>": lambda x: True,
    "<sum><list>x[0] x[1] x[0]</list><coeffs>2 -1 1</coeffs><condition>(le,4)</condition></sum>": (
        lambda x: 3 * x[0] - x[1] <= 4
    ),
    "<sum><list>x[2]</list><condition>(gt,x[0])</condition></sum>": lambda x: x[2] > x[0],
    "<sum><list>x[0..1]</list><condition>(in,2..3)</condition></sum>": lambda x: (
        2 <= x[0] + x[1] <= 3
    ),
    '<element><list startIndex="1">3 0</list><index>x[0]</index><value>x[1]</value></element>': (
        lambda x: x[:2] in {(1, 3), (2, 0)}
    ),
    "<element><list>x[0..1]</list><value>2</value></element>": lambda x: 2 in x[:2],
    table("x[1] x[0]", "supports", "(0,1)(2,*)(9,9)"): lambda x: x[:2] == (1, 0) or x[1] == 2,
    table("x[0] x[1]", "conflicts", "(*,1)(0,0)"): lambda x: x[1] != 1 and x[:2] != (0, 0),
    table("x[0] x[1]", "supports", ""): lambda x: False,
    table("x[0] x[1]", "conflicts", ""): lambda x: True,
    table("x[0]", "supports", "0 2..9"): lambda x: x[0] != 1,
    table("x[0]", "conflicts", "1 3"): lambda x: x[0] in (0, 2),
    table("x[0] x[0]", "supports", "(1,1)(2,3)"): lambda x: x[0] == 1,
    table("x[0] x[1] x[0]", "supports", "(1,2,1)(0,0,3)"): lambda x: x[:2] == (1, 2),
    "<group><allDifferent>%...</allDifferent><args>x[0..2]</args><args>x[2..3]</args></group>": (
        lambda x: distinct(x[:3]) and x[2] != x[3]
    ),
    "<block><block><intension><function>lt(x[3],x[0])</function></intension></block></block>": (
        lambda x: x[3] < x[0]
    ),
    "<slide><list>x[]</list><intension>le(%0,%1)</intension></slide>": lambda x: (
        list(x) == sorted(x)
    ),
    '<slide circular="true"><list>x[]</list><intension>ne(%0,%1)</intension></slide>': lambda x: (
        all(x[i] != x[i - 1] for i in range(4))
    ),
    '<slide><list offset="2">x[]</list><intension>lt(%0,%1)</intension></slide>': lambda x: (
        x[0] < x[1] and x[2] < x[3]
    ),
}


@pytest.mark.parametrize("constraint", MEANINGS)
def test_the_pairs_have_the_constraints_solutions(read, constraint):
    expected = set(filter(MEANINGS[constraint], product(range(4), repeat=4)))
    assert solutions(read(instance(X, constraint))) == expected


def test_all_equal_gives_every_pair(read):
    assert len(read(instance(X, "<allEqual>x[]</allEqual>")).constraints) == 6


def test_compact_lists(read):
    network = read(instance(GRID, "<allDifferent>x[][1]</allDifferent>"))
    assert list(network.domains) == ["x[0][0]", "x[0][1]", "x[1][0]", "x[1][1]"]
    assert list(network.constraints) == [("x[0][1]", "x[1][1]")]


def test_an_emptied_variable_stays(read):
    assert read(instance(X, "<intension>gt(x[1],5)</intension>")).domains["x[1]"] == ()


def test_symbols(read):
    variables = '<var id="a" type="symbolic">red blue</var><var id="b" as="a"/>'
    constraints = "<intension>or(eq(a,red),ne(a,b))</intension>" + table(
        "a b", "conflicts", "(red,blue)"
    )
    network = read(instance(variables, constraints))
    assert network.domains == {"a": ("red", "blue"), "b": ("red", "blue")}
    assert pairs_of(network) == {("a", "b"): {("red", "red"), ("blue", "red")}}


def test_an_objective_that_cannot_be_used_gets_a_note(read, notes):
    objective = '<objectives><minimize type="lex">x[0] x[1]</minimize></objectives></instance>'
    read(instance(X).replace("</instance>", objective))
    assert notes == [
        "network: line 4: the objective is ignored: one of the type 'lex' is no single number."
    ]


@pytest.mark.parametrize(
    ("kind", "constraint"),
    [
        ("intension", "<intension>eq(add(x[0],x[1]),x[2])</intension>"),
        ("sum", "<sum><list>x[]</list><condition>(eq,3)</condition></sum>"),
        ("circuit", "<circuit>x[]</circuit>"),
        ("allDifferent", "<allDifferent>x[0] x[1] add(x[2],x[3])</allDifferent>"),
        ("allDifferent", '<allDifferent reifiedBy="x[3]">x[0..1]</allDifferent>'),
    ],
)
def test_nothing_is_dropped_silently(read, kind, constraint):
    text = instance(X, f"<intension>lt(x[2],x[3])</intension>\n{constraint}")
    if "reifiedBy" in constraint:
        with pytest.raises(
            probgraph.InputError, match=f"line 5: this {kind} constraint .*skip_non"
        ):
            read(text)
    else:
        assert [(one.kind, one.name) for one in read(text).non_binary] == [(kind, "line 5")]
    rest = read(text, skip_non_binary=True)
    assert list(rest.constraints) == [("x[2]", "x[3]")]
    assert [(entry.kind, entry.count, entry.first_line) for entry in rest.left_out] == [
        (kind, 1, 5)
    ]


@pytest.mark.parametrize(
    "constraint",
    [
        "<group><intension>ne(%0,%1)</intension><args>x[0] %0</args></group>",
        "<slide><list>x[0] neg(%1)</list><intension>ne(%0,%1)</intension></slide>",
    ],
)
def test_a_parameter_among_the_arguments_is_refused(read, constraint):
    with pytest.raises(probgraph.InputError, match=r"line 4: .* cannot hold a parameter"):
        read(instance(X, constraint))
