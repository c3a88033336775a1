"""Domains, rules and groups, in each of their shapes."""

import json
import random
import re
from datetime import date, datetime, time
from itertools import combinations
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import probgraph
from tests.formats.workbooks import save_csv, save_workbook
from tests.helpers import SHEETS, counts, pairs_of, shared

EXPECTED = json.loads((SHEETS / "expected.json").read_text())
SLOTS = ["Mon 9:00", "Mon 14:00", "Tue 9:00"]
ALLOWED = {"Art": SLOTS[:2], "Biology": SLOTS, "Français": SLOTS[1:], "Law": SLOTS[::2]}
CLASHES = [("Art", "Biology"), ("Art", "Français"), ("Biology", "Français"), ("Français", "Law")]
EXAMS = probgraph.build(ALLOWED, dict.fromkeys(CLASHES, lambda a, b: a != b))


def domain_shapes(allowed, values):
    return {
        "list": [["Exam", "Students", "Slots"]]
        + [[x, 30, "; ".join(map(str, own))] for x, own in allowed.items()],
        "long": [["Exam", "Slot"]] + [[x, v] for x, own in allowed.items() for v in own],
        "grid": [["Exam", *values]]
        + [[x, *("x" if v in own else "" for v in values)] for x, own in allowed.items()],
    }


def clash_shapes(names, clashes):
    return {
        "rules": [["Exam A", "Exam B", "Shared"]] + [[*pair, 7] for pair in clashes],
        "square": [["", *names]] + [[x, *(3 * ((x, y) in clashes) for y in names)] for x in names],
        "groups": [["Student", "Exam"]] + [[n, x] for n, pair in enumerate(clashes) for x in pair],
    }


DOMAINS, TIES = domain_shapes(ALLOWED, SLOTS), clash_shapes(ALLOWED, CLASHES)


def book(domains=DOMAINS["list"], ties=TIES["rules"], **options):
    return probgraph.read(save_workbook("plan.xlsx", {"One": domains, "Two": ties}), **options)


def files(domains, ties, shape, **saving):
    option = "groups" if shape == "groups" else "rules"
    other = {option: save_csv("ties.csv", ties, **saving)}
    return probgraph.read(save_csv("domains.csv", domains, **saving), **other)


@pytest.mark.parametrize("entry", EXPECTED, ids=lambda entry: entry["import"][0])
def test_the_reference_sheets(cli, workspace, entry):
    arguments = [word if word[0] == "-" else SHEETS / word for word in entry["import"]]
    imported = cli("import", *arguments, "--name=it", "--format=json")
    wanted = {key: count for key, count in entry.items() if key.endswith("count")}
    assert imported.json[0].items() >= wanted.items()
    assert imported.err.count("was read as") == 2
    if "two_slots_lost" in entry:
        found, first = workspace.network("it"), probgraph.read(SHEETS / "exams.xlsx")
        assert (found, list(found.domains)) == (first, list(first.domains))
        assert found.nouns[:2] == ("exam", "slot")


@pytest.mark.parametrize(
    ("name", "exams", "clashes"),
    [("sta-f-83", 139, 1381), ("hec-s-92", 81, 1363), ("kfu-s-93", 461, 5893)],
)
def test_public_enrolments(cli, name, exams, clashes):
    file = shared(f"corpus/exams/{name}.csv.xz")
    (found,) = cli("import", "--groups", file, "--values", "1..20", "--format=json").json
    assert [found[key] for key in ("network", "variable_count", "constraint_count")] == [
        name,
        exams,
        clashes,
    ]


def width(rows):
    return len(rows[0])


HABITS = {
    "as it is": lambda rows: rows,
    "a title": lambda rows: [["[Draft] June session"], [], *rows],
    "a title of two cells": lambda rows: [
        ["Prepared by:", "Ann"],
        ["Exam plan", "June"],
        [],
        *rows,
    ],
    "empty rows": lambda rows: [line for row in rows for line in (row, [""] * len(row))],
    "a margin": lambda rows: [[], *(["", *row] for row in rows)],
    "capital headers": lambda rows: [
        [c.upper() if c not in (*SLOTS, *ALLOWED) else c for c in rows[0]],
        *rows[1:],
    ],
    "a total and a note": lambda rows: [
        *rows,
        ["Total", *[9] * (width(rows) - 1)],
        [],
        ["Source: the office"],
    ],
    "a column of notes": lambda rows: [[*rows[0], "Notes"], [*rows[1], "ask Ann"], *rows[2:]],
    "the header again": lambda rows: [*rows[:3], rows[0], *rows[3:]],
}


@pytest.mark.parametrize("habit", HABITS)
def test_every_shape_as_people_leave_it(habit):
    for domains, (shape, ties) in zip(DOMAINS.values(), TIES.items(), strict=True):
        domains, ties = HABITS[habit](domains), HABITS[habit](ties)
        assert book(domains, ties) == EXAMS
        for delimiter, encoding in ((",", "utf-8-sig"), (";", "cp1252"), ("\t", "utf-16")):
            assert files(domains, ties, shape, delimiter=delimiter, encoding=encoding) == EXAMS


@pytest.mark.parametrize("ties", TIES)
@pytest.mark.parametrize("domains", DOMAINS)
def test_headers_in_another_language(domains, ties):
    def foreign(rows):
        header = [
            c if c in (*SLOTS, *ALLOWED, "") else "Spalte" + "e" * n for n, c in enumerate(rows[0])
        ]
        return [header, *rows[1:]]

    assert book(foreign(DOMAINS[domains]), foreign(TIES[ties])) == EXAMS


def test_two_tables_on_one_sheet():
    domains, rules = DOMAINS["list"], TIES["rules"]
    beside = [[*left, "", *right] for left, right in zip(domains, rules, strict=True)]
    for rows in ([*domains, [], ["Clashes"], *rules], beside):
        assert probgraph.read(save_workbook("one.xlsx", {"All": rows})) == EXAMS


def test_rules_with_no_header_or_in_other_capitals(notes):
    assert files(DOMAINS["list"], CLASHES, "rules") == EXAMS
    assert book(ties=[[str(cell).upper() for cell in row] for row in TIES["rules"]]) == EXAMS
    assert "'ART' is taken for 'Art'" in " ".join(notes)


def test_other_spellings_of_a_value_still_clash():
    rows = [["Exam", "Slots"], ["a", "Mon 9:00; Tue 9:00"], ["b", "mon 09:00, Tue 9:00 am"]]
    assert counts(book(rows, [["First", "Second"], ["a", "b"]])) == (2, 4, 2)


@pytest.mark.parametrize("extension", ["xlsx", "xls", "ods"])
def test_merged_cells_in_each_kind_of_workbook(extension):
    rows = [
        ["June", "", "", ""],
        ["Exam", "Mon", "", "Tue"],
        ["", "9:00", "14:00", "9:00"],
        ["Art", "x", "", ""],
        *DOMAINS["grid"][2:],
    ]
    merged = (0, 0, 0, 3), (1, 2, 0, 0), (1, 1, 1, 2), (3, 3, 1, 2)
    file = save_workbook(f"plan.{extension}", {"Grid": rows, "Clashes": TIES["groups"]}, merged)
    assert probgraph.read(file) == EXAMS


def test_typed_cells():
    values = [datetime(2027, 6, 21, 9), date(2027, 6, 22), time(9, 30), 446.025, "7"]
    rows = [["Exam", "Slot"], *(["a", value] for value in values), ["b", "22/6/2027"], ["b", 7]]
    assert book(rows, [["From", "To"], ["a", "b"]]).domains == {
        "a": ("2027-06-21 09:00", "2027-06-22", "09:30", "446.025", 7),
        "b": ("2027-06-22", 7),
    }


MEANINGS = {
    ("", ""): lambda a, b: a != b,
    ("same", ""): lambda a, b: a == b,
    ("Before", ""): lambda a, b: a < b,
    (">=", ""): lambda a, b: a >= b,
    ("", 2): lambda a, b: abs(a - b) >= 2,
    ("within", 1): lambda a, b: abs(a - b) <= 1,
    ("exactly", 2): lambda a, b: abs(a - b) == 2,
}


@st.composite
def models(draw):
    names = draw(
        st.lists(st.sampled_from([*ALLOWED, "A, B & C", "x[1]", "007"]), min_size=2, unique=True)
    )
    places = st.lists(st.integers(0, 4), min_size=1, unique=True).map(sorted)
    pairs = draw(st.lists(st.sampled_from([*combinations(names, 2)]), min_size=1, unique=True))
    return {name: draw(places) for name in names}, pairs


@settings(max_examples=60)
@given(models(), st.sampled_from([*DOMAINS]), st.sampled_from([*TIES, "gaps"]), st.data())
def test_a_random_model_reads_back(model, domain_shape, shape, data):
    places, pairs = model
    ordered = domain_shape == "grid" or shape != "gaps"
    values = data.draw(st.sampled_from([range(1, 6), *[[*SLOTS, "Fri", "Sat"]] * ordered]))
    allowed = {name: [values[place] for place in own] for name, own in places.items()}
    meant = {
        p: data.draw(st.sampled_from([*MEANINGS])) if shape == "gaps" else ("", "") for p in pairs
    }
    ties = clash_shapes(allowed, pairs).get(shape) or [["From", "To", "Rule", "Gap"]] + [
        [*pair, *rule] for pair, rule in meant.items()
    ]
    expected = {
        (x, y): {
            (values[a], values[b]) for a in places[x] for b in places[y] if MEANINGS[rule](a, b)
        }
        for (x, y), rule in meant.items()
    }
    domains = domain_shapes(allowed, values)[domain_shape]
    for found in (files(domains, ties, shape), book(domains, ties)):
        assert found.domains == {name: tuple(own) for name, own in allowed.items()}
        assert pairs_of(found) == expected


def test_decimals_compare_exactly_also_with_commas():
    domains = [["Link", "MHz"]] + [[x, v] for x in "ab" for v in ("446,1", "446,025", "446,200")]
    network = files(domains, [["From", "Rule", "To", "Gap"], ["a", "exactly", "b", "0,1"]], "rules")
    assert pairs_of(network) == {("a", "b"): {("446.1", "446.200"), ("446.200", "446.1")}}


def test_values_give_an_order_and_fill_in_domains():
    domains = [["Talk", "Slots"], ["a", ""], ["b", "pm, am"], ["c", "any"]]
    network = book(
        domains, [["First", "Rule", "Second"], ["a", "before", "b"]], values="am,noon,pm"
    )
    assert network.domains == {
        "a": ("am", "noon", "pm"),
        "b": ("am", "pm"),
        "c": ("am", "noon", "pm"),
    }
    assert pairs_of(network) == {("a", "b"): {("am", "pm"), ("noon", "pm")}}


def test_groups_in_a_row_or_in_a_cell():
    wide = [["Student", "Exam 1", "Exam 2", "Exam 3"], [1, *[*ALLOWED][:3]], [2, *CLASHES[3]]]
    listed = [["Who", "Sits"], ["Ann", "Art; Biology; Français"], ["Bo", "Français, Law"]]
    assert book(ties=wide) == book(ties=listed) == EXAMS


def test_a_large_group_has_one_relation():
    rows = [["group", "variable"], *(["all", f"x{n}"] for n in range(300))]
    network = probgraph.read(groups=save_csv("groups.csv", rows), values=range(400))
    assert (len(network.constraints), len(set(map(id, network.constraints.values())))) == (44850, 1)


def test_data_frames(workspace):
    domains = pd.DataFrame({"exam": ALLOWED.keys(), "slots": ALLOWED.values()})
    square = pd.DataFrame([row[1:] for row in TIES["square"][1:]], [*ALLOWED], [*ALLOWED])
    assert probgraph.read(domains, rules=square) == EXAMS
    run = workspace.analyze(domains, {"Art": 1}, rules=[pd.DataFrame(CLASHES, columns=["a", "b"])])
    assert workspace.network(run.network) == EXAMS


RULES = ["From", "Rule", "To", "Gap"]


@pytest.mark.parametrize(
    ("tables", "cause"),
    [
        (
            {"ties": [*TIES["rules"], ["Art", "Biologie"]]},
            "'Two', cell B6: .* Did you mean 'Biology'",
        ),
        (
            {"ties": [TIES["rules"][0], ["Arts", "Laws"], *CLASHES]},
            "cell A2: .* Did you mean 'Art'",
        ),
        ({"ties": [*TIES["groups"], [9, "Lwa"]]}, "cell B10: 'Lwa' is not among the variables"),
        ({"ties": [*TIES["rules"], ["Art", "Art"]]}, "not 'Art' twice"),
        ({"ties": [*TIES["rules"], ["Art"]]}, "cell B6: a variable is missing"),
        ({"ties": [RULES, ["Art", "befor", "Law"]]}, "row 2: 'befor' is no rule. Did you mean"),
        ({"ties": [RULES, ["Art", "before", "Law"]]}, "row 2: 'before' needs an order"),
        ({"ties": [RULES, ["Art", "within", "Law"]]}, "needs a gap"),
        ({"ties": [RULES, ["Art", "same", "Law", 2]]}, "takes no gap"),
        ({"ties": [RULES, ["Art", "", "Law", "#N/A"]]}, "'#N/A' is a spreadsheet's error"),
        ({"ties": [RULES, ["Art", "", "Law", "=1+1"]]}, "no saved value"),
        ({"ties": [["From", "To", "Max gap"], ["Art", "Law", 1]]}, "Add a column 'rule'"),
        (
            {"ties": [["Faculty", "Exam"], *(["Arts", x] for x in ALLOWED)]},
            "Head that column 'group'",
        ),
        ({"ties": DOMAINS["list"]}, "could both hold the domains"),
        ({"domains": [*DOMAINS["grid"], ["Music", "maybe", "x"]]}, "cell B6: 'maybe' is no mark"),
        ({"domains": [*DOMAINS["list"], ["Music", 3, "tbc"]]}, "cell C6: 'tbc' is no value"),
        ({"domains": [["Exam", "Day", "Room"], ["Art", "Mon", "A"]]}, "Head one column"),
        ({"domains": [["Exam", "Blocked slots"], ["Art", "Mon"]]}, "List what is allowed"),
        ({"domains": [["Read me"]]}, "nothing says which values 'Art' may take"),
    ],
)
def test_a_doubt_is_refused_with_its_place(tables, cause):
    with pytest.raises(probgraph.InputError, match=f"^plan.xlsx: sheet .*{cause}"):
        book(**tables)


@pytest.mark.parametrize(
    ("domains", "rule", "said"),
    [
        ([["a", "1; 2"], ["b", ""]], "", "the domain of 'b' is empty"),
        ([["a", "1; 2"], ["b", "3"]], "same", "between 'a' and 'b' allows no pair"),
        ([["a", "1; 2"], ["b", "1; 2"], ["c", "1"]], "after", "arc consistency wipes it out"),
    ],
)
def test_a_suspicious_import_speaks_up(cli, domains, rule, said):
    rules = [RULES, ["a", rule, "b"], *([["b", "", "c"]] if domains[2:] else [])]
    save_workbook("plan.xlsx", {"Domains": [["variable", "values"], *domains], "Rules": rules})
    for command in ("import", "analyze"):
        noted = cli(command, "plan.xlsx").err
        assert (said in noted, "enforce-ac" in noted) == (True, False)


def test_domains_alone_get_a_note(cli):
    assert "has no rules" in cli("import", save_csv("alone.csv", DOMAINS["list"])).err


def test_damaged_tables_give_a_network_or_a_clear_error(notes):
    chance, refused = random.Random(1), 0
    odd = ["", "x", "0", "'", "1..3", "9..1", "a;b", "apart 2", "<", "1,5", "Total", "gap", "1e9"]
    odd += [
        *ALLOWED,
        *SLOTS,
        "Exam",
        "-1",
        "\u0663",
        "\u00b2",
        '"',
        "1/13/27",
        "''",
        "1..9999999999",
    ]
    gaps = [
        RULES,
        *([x, rule, y, gap] for (x, y), (rule, gap) in zip(CLASHES, [*MEANINGS][3:], strict=True)),
    ]
    for _ in range(1500):
        shape = chance.choice([*TIES, "gaps"])
        tables = [
            [[*row] for row in rows]
            for rows in (chance.choice([*DOMAINS.values()]), TIES.get(shape, gaps))
        ]
        for _ in range(chance.randint(1, 4)):
            rows = chance.choice(tables)
            row = chance.choice(rows)
            if (kind := chance.random()) < 0.7:
                row[(at := chance.randrange(len(row) + 1)) : at + 1] = [chance.choice(odd)]
            elif kind < 0.85:
                del row[chance.randrange(len(row) + 1) :]
            else:
                del rows[chance.randrange(len(rows)) + 1 :]
        try:
            if chance.random() < 0.7:
                files(*tables, shape)
            else:
                probgraph.read(save_csv("all.csv", [*tables[0], [], *tables[1]]), values=SLOTS)
        except probgraph.InputError as error:
            assert re.match(r"\w+\.csv: ", str(error))
            refused += 1
    assert 100 < refused < 1400


def test_a_hypothesis_in_a_workbook():
    rows = [["Risks"], ["Variables", "Mode", "Chance"], ["*", "Shared", 0.1]]
    found = probgraph.read_hypothesis(Path(save_workbook("risks.ods", {"Risks": rows})))
    assert found == [probgraph.Loss("*", mode="shared", chance=0.1)]


def test_a_range_follows_the_grid_also_where_no_domain_shows_the_order(workspace):
    grid = [
        ["Talk", "early", "noon", "late", "night"],
        ["a", "x", "", "x", "x"],
        ["b", "", "x", "", "x"],
    ]
    workspace.import_file(save_csv("talks.csv", grid))
    loss = probgraph.Loss("*", values="early..noon", mode="together")
    assert workspace.analyze("talks", loss).removed_share == pytest.approx(2 / 5)


def test_a_misspelled_row_of_values_shows_as_a_variable_in_no_rule(notes):
    book([*DOMAINS["long"], ["Law.", "Mon 14:00"]])
    assert notes[-1] == "No rule names 'Law.'."


def test_names_in_the_last_column_and_zeros_in_any_format():
    square = [[{0: "0.00E+00"}.get(cell, cell) for cell in row] for row in TIES["square"]]
    assert book([[*row[1:], row[0]] for row in DOMAINS["grid"]], square) == EXAMS
