"""Files that are easy to misread, or to refuse though they are ordinary."""

import csv
import io
import json
import os
from pathlib import Path

import pytest

import probgraph
from probgraph.model import limits
from tests.helpers import FAULTS, counts, instance, pairs_of, process

HEADER = "variable,value,other_variable,other_value\n"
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
        ("missing-as-NA.csv", (3, 9, 6), "NA is taken for no entry"),
        ("joined.csv", (3, 3, 2), None),
        ("two-unicode-forms.csv", (3, 9, 6), None),
        ("two-spellings.csv", (3, 6, 4), None),
        ("mistyped-value.json", (3, 10, 20), "'Low' is no value of 'band'. Did you mean 'low'?"),
        ("text-against-integer.json", (2, 4, 4), "The number 1 and the text '1'"),
        ("round-frequency.csv", (2, 4, 2), None),
        ("decimals.json", (2, 4, 2), None),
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


@pytest.mark.parametrize(
    ("first", "second"), [("a b", "a\xa0b"), ("ab", "a\u200bb"), ("2", "2.0"), ("é", "e\u0301")]
)
def test_two_spellings_of_a_name_are_one_variable(read, first, second):
    assert read(f"{HEADER}{first},1,,\n{second},2,,\n").domains == {first: (1, 2)}


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("9:00", "09:00"),
        ("Mon 1:00 pm", "Mon 13:00:00"),
        ("2027-06-21", "21/6/2027"),
        ("1 Jun 2027 9:00", "2027-06-01 09:00"),
        ("1/6/2027", "01/06/27"),
        ("1000", "1E+03"),
    ],
)
def test_two_spellings_of_a_value_are_the_first(read, first, second):
    (value,) = read(f"{HEADER}a,{first},,\na,{second},,\n").domains["a"]
    assert str(value) == first


def test_dates_that_may_be_one_day_are_refused(read):
    with pytest.raises(probgraph.InputError, match=r"line 3: .* may be the same day"):
        read(f"{HEADER}a,2027-06-01,,\nb,1/6/2027,,\n")
    assert len(read(f"{HEADER}a,6/1/2027,,\na,1/6/2027,,\n").domains["a"]) == 2


def test_lookalikes_get_a_note_in_python_too(notes):
    probgraph.build({"Ana": ["9:00"], "ana": ["09:00"]})
    assert [note.partition(" are ")[0] for note in notes] == [
        "'Ana' and 'ana'",
        "'9:00' and '09:00'",
    ]


@pytest.mark.parametrize(
    ("constraint", "named"),
    [
        ({"scope": ["n", "band"], "forbidden": [["low", 1]]}, "'low' is no value of 'n'"),
        ({"expression": "imp(eq(band,'lo'),eq(n,1))"}, "'lo' is no value of 'band'"),
        ({"expression": "ne(n,9)"}, "'9' is no value of 'n'"),
    ],
)
def test_a_value_that_matches_nothing_gets_a_note(read, notes, constraint, named):
    read(json.dumps({"variables": {"n": [1, 2], "band": ["low"]}, "constraints": [constraint]}))
    assert named in notes[0]


def test_floats_are_the_decimals_that_they_show(read):
    network = probgraph.build(
        dict.fromkeys("ab", (446.0, 446.025)), {("a", "b"): lambda a, b: b - a > 0.01}
    )
    assert network == read(f"{HEADER}a,446,,\nb,446,,\na,446,b,446.025\na,446.025,,\n")
    assert probgraph.analyze(network, method="direct").probability("b", 446.0) == 1


def test_csv_comes_out_in_utf_8(workspace):
    workspace.analyze(FAULTS / "polish.csv", {"Ana": 1})
    western = os.environ | {"PYTHONIOENCODING": "cp1252"}
    assert "Łukasz" in process("show", 1, "--format=csv", env=western, encoding="utf-8").stdout


def test_csv_holds_no_control_character_and_no_formula_at_any_separator(cli, workspace):
    workspace.add(probgraph.build({"a;=2+2": ["\x1b[2J", 'b\t"@c']}), "odd")
    printed = cli("sql", "SELECT * FROM domains", "--format=csv").out
    assert "\x1b" not in printed
    for separator in ",;\t":
        cells = [
            cell for row in csv.reader(io.StringIO(printed), delimiter=separator) for cell in row
        ]
        assert not any(cell.lstrip('"').startswith(("=", "@")) for cell in cells)


def test_an_export_too_large_to_import_says_so(notes, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", limits.Limit("file size", 50))
    probgraph.write(probgraph.build({"x": range(9)}), "out.csv")
    assert f"has {Path('out.csv').stat().st_size} bytes" in notes[0]
