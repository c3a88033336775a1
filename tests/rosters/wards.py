"""A small ward in tables, to which each test adds what it is about."""

from datetime import date, timedelta

import probgraph
from tests.formats.workbooks import save_workbook

DAYS = [str(date(2027, 3, 1) + timedelta(days=number)) for number in range(7)]
NAMES = ["Ada", "Bo", "Cy"]
SHIFTS = [
    ["Shift", "Start", "End", "Paid hours"],
    ["Early", "07:00", "15:00", 7.5],
    ["Night", "21:00", "07:00", 10],
]
CODES = {"E": "Early", "N": "Night", "-": "off", ".": "", "s": "sick"}


def grid(*rows):
    rows = rows or ["......."] * len(NAMES)
    return [
        ["Nurse", *DAYS],
        *([x, *map(CODES.get, row)] for x, row in zip(NAMES, rows, strict=True)),
    ]


def staff(**columns):
    """Each column has one entry for everybody, or a list."""
    cells = [own if isinstance(own, list) else [own] * len(NAMES) for own in columns.values()]
    return [["Nurse", *columns], *map(list, zip(NAMES, *cells, strict=True))]


def workbook(**tables):
    return save_workbook("ward.xlsx", {"Roster": grid(), "Shifts": SHIFTS, **tables})


def ward(**tables):
    return probgraph.read(workbook(**tables))


def plan(*rows):
    return {
        f"{name} on {day}": CODES[code]
        for name, row in zip(NAMES, rows, strict=True)
        for day, code in zip(DAYS, row, strict=True)
    }


def doubts(network):
    return " ".join(doubt["text"] for doubt in network.reading.doubts)
