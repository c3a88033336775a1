"""Workbooks that must be refused, and those that probgraph writes."""

import zipfile
from pathlib import Path

import openpyxl
import pytest
from hypothesis import example, given, settings

import probgraph
from probgraph.model import limits
from tests.formats.test_export import INTEGERS, ONE_LINE, again, domains
from tests.formats.workbooks import save_workbook
from tests.helpers import EXAMPLE, SHEETS, sized
from tests.oracles import Problem
from tests.strategies import network_of, problems

SHEET = "xl/worksheets/sheet1.xml"


def changed(extension, part, change):
    file = save_workbook(f"plain.{extension}", {"One": [["variable", "values"], ["a", 1]]})
    with zipfile.ZipFile(file) as old, zipfile.ZipFile("bad", "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == part else old.read(name))
    return Path("bad").read_bytes()


FAR_CELL = b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
REPEATED = b'<table:table-cell table:number-columns-repeated="16000" '
BAD = {
    "limit on cells": lambda: changed(
        "xlsx", SHEET, lambda x: x.replace(b"</sheetData>", FAR_CELL)
    ),
    "limit on cells in": lambda: changed(
        "ods",
        "content.xml",
        lambda xml: xml.replace(b"<table:table-cell ", REPEATED).replace(
            b"<table:table-row", b'<table:table-row table:number-rows-repeated="500000"'
        ),
    ),
    "unpacked bytes": lambda: changed("xlsx", SHEET, lambda _: b" " * limits.WORKBOOK_BYTES.most),
    "damaged": lambda: changed("xlsx", SHEET, lambda xml: xml[: len(xml) // 2] + b"<<"),
    "cut short": lambda: (SHEETS / "exams.xlsx").read_bytes()[:3000],
    "another kind of document": lambda: b"\xd0\xcf\x11\xe0" + bytes(600),
    "encrypted": lambda: b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"),
}


@pytest.mark.parametrize("cause", BAD)
def test_a_bad_workbook_is_refused_and_stores_nothing(cli, cause):
    Path("bad.xlsx").write_bytes(BAD[cause]())
    assert cause in cli("import", "bad.xlsx", status=1).err
    assert not Path("probgraph.db").exists()


def test_a_formula_counts_as_its_saved_value(read):
    data = changed("xlsx", SHEET, lambda xml: xml.replace(b"<v>1</v>", b"<f>2+5</f><v>7</v>"))
    assert read(data).domains == {"a": (7,)}


@pytest.mark.parametrize("name", ["exams", "radios", "talks"])
def test_a_model_goes_out_as_rules(name):
    network = probgraph.read(SHEETS / f"{name}.xlsx")
    found = again(network, "out.xlsx")
    assert (found, found.nouns[:2]) == (network, network.nouns[:2])
    assert openpyxl.load_workbook("out.xlsx").sheetnames == ["Domains", "Rules"]


def test_a_channel_can_be_added_and_imported_again(cli, workspace):
    cli("import", SHEETS / "radios.xlsx")
    cli("export", "radios", "plan.xlsx")
    book = openpyxl.load_workbook("plan.xlsx")
    column = book["Domains"].max_column + 1
    for row, cell in ((1, 446.3), (3, "x")):
        book["Domains"].cell(row, column, cell)
    book.save("plan.xlsx")
    assert ("446.2", "446.3") in set(probgraph.read("plan.xlsx").pairs("Quay tx", "Quay rx"))


def test_other_relations_go_out_as_pairs(notes):
    odd = probgraph.build(dict.fromkeys("ab", range(4)), {("a", "b"): lambda a, b: a * b == 2})
    assert again(odd, "out.xlsx") == odd
    assert "1 constraint" in notes[0]
    assert again(probgraph.read(EXAMPLE), "out.xlsx") == probgraph.read(EXAMPLE)


@settings(max_examples=sized(15, 60))
@given(problems(ONE_LINE, domains(INTEGERS, ONE_LINE, INTEGERS | ONE_LINE)))
@example(Problem({"=1+1": ["\x1f"]}, {}))
def test_a_workbook_keeps_text_and_holds_no_formula(problem):
    assert again(network_of(problem), "out.xlsx") == network_of(problem)
    assert b"<f>" not in zipfile.ZipFile("out.xlsx").read(SHEET)
