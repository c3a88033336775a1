"""Domains, rules and groups, in each of their shapes."""

import json
from datetime import date, datetime, time
from itertools import combinations
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import probgraph
from tests.formats.models import (
    ALLOWED,
    CLASHES,
    DOMAINS,
    EXAMS,
    MEANINGS,
    SLOTS,
    TIES,
    book,
    clash_shapes,
    domain_shapes,
    files,
)
from tests.formats.workbooks import save_csv, save_workbook
from tests.helpers import SHEETS, counts, pairs_of, shared, sized

EXPECTED = json.loads((SHEETS / "expected.json").read_text())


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


@st.composite
def models(draw):
    names = draw(
        st.lists(st.sampled_from([*ALLOWED, "A, B & C", "x[1]", "007"]), min_size=2, unique=True)
    )
    places = st.lists(st.integers(0, 4), min_size=1, unique=True).map(sorted)
    pairs = draw(st.lists(st.sampled_from([*combinations(names, 2)]), min_size=1, unique=True))
    return {name: draw(places) for name in names}, pairs


@settings(max_examples=sized(30, 150))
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
    assert "No rule names 'Law.'." in notes


def test_names_in_the_last_column_and_zeros_in_any_format():
    square = [[{0: "0.00E+00"}.get(cell, cell) for cell in row] for row in TIES["square"]]
    assert book([[*row[1:], row[0]] for row in DOMAINS["grid"]], square) == EXAMS
