"""One network in every format, saved in every way."""

import json

import pytest

import probgraph
from tests.helpers import SAMPLES, pairs_of

PLANS = ["plan.xml", "plan2.xml", "plan.json", "plan.csv"]
HEADER = "variable,value,other_variable,other_value\n"


def sample(name):
    return (SAMPLES / name).read_text()


def check_plan(network):
    assert network.domains == {"a": (1, 2, 3), "b": (1, 2, 3), "c[0]": (1, 2), "c[1]": (2, 3)}
    assert pairs_of(network) == {
        ("a", "b"): {(1, 2), (1, 3), (2, 3)},
        ("b", "c[0]"): {(2, 1), (3, 1), (3, 2)},
        ("c[0]", "c[1]"): {(1, 2), (1, 3), (2, 3)},
    }


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("name", PLANS)
def test_content_decides_the_format(read, name, encoding, newline):
    check_plan(read(sample(name).replace("\n", newline).encode(encoding), name="misnamed.txt"))


@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace(",", ";"),
        lambda text: text.replace(",", "\t"),
        lambda text: text.replace(",", " , "),
        lambda text: "Channel plan, spring\n\n" + text,
        lambda text: "sep=;\n" + text.replace(",", ";"),
        lambda text: text.replace("\n", "\n,,,\n\n"),
        lambda text: text.replace(HEADER, "Variable,VALUE,Other Variable,other-value\n"),
        lambda text: "\n".join(
            ",".join(row.split(",")[i] for i in (3, 0, 2, 1)) for row in text.split()
        ),
        lambda text: text.replace("\n", ",remark\n"),
        lambda text: text.replace(",,\n", "\n"),
        lambda text: text.replace(",2", ",2.0"),
        lambda text: text.replace(",3", ",\uff13"),
    ],
)
def test_tables_as_spreadsheets_save_them(read, change):
    check_plan(read(change(sample("plan.csv"))))


def test_western_text_is_read_with_a_note(read, notes):
    assert read(f"{HEADER}café,été,,".encode("cp1252")).domains == {"café": ("été",)}
    assert "read as Windows-1252" in notes[0]


def test_another_code_page_is_never_guessed(read):
    data = f"{HEADER}Москва,1,,".encode("cp1251")
    with pytest.raises(probgraph.InputError, match=r"line 2: .* encoding='cp1251'"):
        read(data)
    assert read(data, encoding="cp1251").domains == {"Москва": (1,)}


def test_a_footer_and_a_missing_number_get_a_note(read, notes):
    read(f"{HEADER}a,1,,\na,n/a,,\nSource: the survey\n")
    assert notes == [
        "network: line 4 names 'Source: the survey' and gives it no value. Is that meant?",
        "network: 'a' has the text 'n/a' among its integers. Is that meant?",
    ]


def test_a_graphs_comments_may_be_in_any_code_page(read):
    assert read("c Москва\r\np edge 1 0\r\n".encode("cp1251"), colors=1).domains == {"1": (1,)}


def test_dimacs(read):
    network = read(sample("graph.col"), colors=3)
    assert network.domains == {"1": (1, 2), "2": (1, 2, 3), "3": (1, 2, 3), "4": (1, 2, 3)}
    assert pairs_of(network) == {
        ("1", "2"): {(1, 2), (1, 3), (2, 1), (2, 3)},
        ("2", "3"): {(1, 3), (3, 1)},
    }


@pytest.mark.parametrize("problem", ["edge", "edges", "col", "band"])
def test_dimacs_loops_and_weights_get_a_note(read, notes, problem):
    network = read(f"p {problem} 2 2\ne 1 1\ne 1 2\nn 1 5\nv 1 0.5 2\n", colors=2)
    assert pairs_of(network) == {("1", "2"): {(1, 2), (2, 1)}}
    assert notes == ["network: ignored 1 self-loop and 1 vertex weight and 1 geometry line."]


def test_a_json_expression_on_many_scopes(read):
    document = {
        "variables": {"día 1": ["am", "pm"], "día 2": ["am", "pm"]},
        "constraints": [
            {"scopes": [["día 2", "día 1"]], "expression": "imp(eq(%0,'am'),ne(%0,%1))"}
        ],
    }
    assert pairs_of(read(json.dumps(document))) == {
        ("día 1", "día 2"): {("am", "pm"), ("pm", "am"), ("pm", "pm")}
    }


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "the file is empty"),
        ("hello", "line 1: this is not XCSP, DIMACS or JSON"),
        (sample("plan.xml")[:200], "line 7: malformed XML"),
        (sample("plan2.xml").replace('"R"/', '"S"/'), "line 27: the relation or predicate 'S'"),
        (sample("plan2.xml").replace("3 1|", "3|"), "line 16: the tuple '3' does not have 2"),
        (sample("plan.json")[:90], "line 3: malformed JSON"),
        (
            sample("plan.json").replace("allowed", "alowed"),
            "constraint 3: unknown key .* 'allowed'",
        ),
        (sample("plan.json").replace("[2, 2]", '["2", 2]'), "constraint 2: 2 is quoted"),
        (f"{HEADER}a,1,b\n", "line 2: an edge needs both its values"),
        (f'{HEADER}a,"1,000",b,2\n', "line 2: the value '1,000' is ambiguous"),
        (f'{HEADER}a,"1,b,2\na,2,b,3\n', "line 2: .* quote unclosed"),
        (f"{HEADER}a,1.23E+05,,\n", r"line 2: the value '1\.23E\+05' is ambiguous"),
        (f"{HEADER}a,#DIV/0!,,\n", "line 2: '#DIV/0!' is a spreadsheet's error"),
        ("p edge 2 1\ne 1 3\n", "line 2: the vertex 3 is not between 1 and 2"),
        ("p edge 9 5\ne 1 3\n", "line 1: the header announces 5 edges and the file has 1"),
        ("p edge 2 1\ne 1 2\n", "a DIMACS graph needs .* colors="),
    ],
)
def test_an_error_names_the_file_the_place_and_the_cause(read, content, cause):
    with pytest.raises(probgraph.InputError, match=f"^network: {cause}"):
        read(content)


def test_from_overrides_the_content(cli):
    answer = cli("import", SAMPLES / "plan.csv", "--from", "json", status=1)
    assert "line 1: malformed JSON" in answer.err


@pytest.mark.parametrize("name", ["hypothesis.csv", "hypothesis.json"])
def test_a_hypothesis_file_comes_before_remove(cli, name):
    arguments = SAMPLES / "plan.csv", "--hypothesis", SAMPLES / name, "--remove", "a=2"
    run = cli("analyze", *arguments, "--format=json").json
    assert run["hypothesis"] == {"a": 2, "c[0]": 1, "c[1]": 1}


def test_a_hypothesis_from_a_european_spreadsheet(tmp_path):
    (tmp_path / "h.csv").write_text("Storm\nRemoved;Variable\n12,5 %;a\n3,00;b\n", "utf-16")
    assert probgraph.read_hypothesis("h.csv") == [("a", "12.5 %"), ("b", "3")]


def test_a_bad_hypothesis_names_its_line(tmp_path):
    (tmp_path / "h.csv").write_text("variable,removed\na,1\nb,1.5\n")
    with pytest.raises(probgraph.InputError, match=r"h\.csv: line 3: .*'1\.5' is not an amount"):
        probgraph.read_hypothesis("h.csv")
