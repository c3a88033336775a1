"""Files that are easy to misread, or to refuse though they are ordinary."""

import pytest

import probgraph
from tests.helpers import FAULTS, counts, instance, pairs_of

TWO = '<var id="a">0..2</var><var id="b">0..2</var>'


@pytest.mark.parametrize(
    ("file", "expected", "noted"),
    [
        ("domain-as.xml", (4, 9, 8), None),
        ("start-index.xml", (3, 9, 9), None),
        ("range-argument.xml", (2, 8, 7), None),
        ("count-of-two.xml", (2, 8, 6), None),
        ("agents.xml", (2, 6, 7), "agents are ignored"),
        ("fifth-field.col", (3, 12, 18), "extra header field"),
    ],
)
def test_counts_and_notes(notes, file, expected, noted):
    assert counts(probgraph.read(FAULTS / file, colors=4)) == expected
    assert [noted in note for note in notes] == ([True] if noted else [])


@pytest.mark.parametrize(
    ("file", "cause"), [("holes.xml", "positions in <element>"), ("rest-twice.xml", "twice")]
)
def test_what_cannot_be_told_is_refused(file, cause):
    with pytest.raises(probgraph.InputError, match=cause):
        probgraph.read(FAULTS / file)


def test_a_hole_that_comes_through_a_groups_arguments_is_refused(read):
    array = '<array id="t" size="[3]"><domain for="t[1..2]">0..2</domain></array>'
    with pytest.raises(probgraph.InputError, match="positions in <channel>"):
        read(instance(array, "<group><channel>%...</channel><args>t[]</args></group>"))


def test_a_variable_may_take_a_named_domain(read):
    array = '<array id="x" size="[1]" startIndex="7"><domain id="d" for="x[7]">4 5</domain></array>'
    assert read(instance(array + '<var id="y" as="d"/>')).domains == {"x[7]": (4, 5), "y": (4, 5)}


def grouped(constraint, arguments):
    return f"<group>{constraint}<args>{arguments}</args></group>"


@pytest.mark.parametrize(
    ("constraint", "holds"),
    [
        (
            "<minimum><list>a b</list><condition>(eq,1)</condition></minimum>",
            lambda a, b: min(a, b) == 1,
        ),
        (
            "<maximum><list>a b</list><condition>(lt,2)</condition></maximum>",
            lambda a, b: max(a, b) < 2,
        ),
        ("<clause>a not(b)</clause>", lambda a, b: a or not b),
        (
            "<lex><list>a b</list><list>1 1</list><operator>ge</operator></lex>",
            lambda a, b: (a, b) >= (1, 1),
        ),
        (
            "<lex><list>a b</list><list>b a</list><operator>lt</operator></lex>",
            lambda a, b: a < b,
        ),
        (
            "<count><list>a b</list><values>1..2</values><condition>(eq,1)</condition></count>",
            lambda a, b: (a > 0) != (b > 0),
        ),
        (
            "<sum><list>a b</list><condition>(in,3..+infinity)</condition></sum>",
            lambda a, b: a + b >= 3,
        ),
        (
            grouped("<sum><list>%0 %1</list><condition>(notin,%2)</condition></sum>", "a b {1,3}"),
            lambda a, b: a + b not in (1, 3),
        ),
        (
            grouped("<intension>in(add(%0,%1),%2)</intension>", "a b -infinity..1"),
            lambda a, b: a + b <= 1,
        ),
    ],
)
def test_constraints_on_two_variables(read, constraint, holds):
    expected = {(a, b) for a in range(3) for b in range(3) if holds(a, b)}
    assert pairs_of(read(instance(TWO, constraint))) == {("a", "b"): expected}


def test_a_wildcard_and_an_open_range(read):
    fixed = "<instantiation><list>a b</list><values>1 *</values></instantiation>"
    table = "<extension><list>b</list><supports>1..+infinity</supports></extension>"
    assert read(instance(TWO, fixed + table)).domains == {"a": (1,), "b": (1, 2)}


def test_a_binary_graph(read):
    preamble = b"c binary\np edge 9 3\n"
    rows = bytes([0, 0b10000000, 0, 0, 0, 0, 0, 0, 0b01000001, 0])
    data = b"%d\n" % len(preamble) + preamble + rows
    assert list(read(data, colors=2).constraints) == [("1", "2"), ("2", "9"), ("8", "9")]
    with pytest.raises(probgraph.InputError, match="cut short"):
        read(data[:-1], colors=2)


def test_a_late_line_has_its_own_number(read):
    wrong = "<!-- <a> -->" + "\n" * 70_000 + "<sum>\n\n<list>a c</list></sum>\n\n\n"
    with pytest.raises(probgraph.InputError, match="line 70004: "):
        read(instance(TWO, wrong))
