"""Writes exams.xlsx, the exam session of an imaginary college: `python examples/make_exams.py`."""

from datetime import datetime
from pathlib import Path

import xlsxwriter

SLOTS = [f"{day} {half}" for day in ("Mon", "Tue", "Wed", "Thu") for half in ("am", "pm")]
# An x for each slot in which the examiner and a fitting room are free.
EXAMS = {
    "Anatomy": "xxx.x...",
    "Biochemistry": "x.xxx...",
    "Pharmacology": ".xxxx...",
    "Statistics": "xx.xx.x.",
    "Mechanics": "....xxxx",
    "Circuits": "....xxx.",
    "Materials": "x..x.xxx",
    "Drawing": "....xx.x",
    "Economics": "xx..x.xx",
    "Law": ".xx..xxx",
    "Ethics": "xxx.x...",
    "Spanish": "x.xx.x.x",
}
PROGRAMMES = {
    "Nursing": ["Anatomy", "Biochemistry", "Pharmacology", "Ethics"],
    "Engineering": ["Mechanics", "Circuits", "Materials", "Drawing", "Statistics"],
    "Business": ["Economics", "Law", "Statistics", "Spanish"],
    "Public health": ["Anatomy", "Statistics", "Economics", "Ethics"],
}
RULES = [
    ("Anatomy", "before", "Pharmacology", "", "The second builds on the first"),
    ("Mechanics", "apart", "Materials", 2, "Time to reset the workshop"),
    ("Law", "different", "Ethics", "", "One examiner"),
]


def main(path: Path) -> None:
    marks = ([exam, *(mark.strip(".") for mark in free)] for exam, free in EXAMS.items())
    sits = ([programme, exam] for programme, exams in PROGRAMMES.items() for exam in exams)
    sheets = {
        "Exams": ("When each exam can be held", ["Exam", *SLOTS], marks),
        "Programmes": ("A programme's exams never share a slot", ["Programme", "Exam"], sits),
        "Rules": ("Other rules", ["First", "Rule", "Second", "Gap", "Note"], RULES),
    }
    with xlsxwriter.Workbook(path) as workbook:
        workbook.set_properties({"created": datetime(2026, 1, 1)})
        title = workbook.add_format({"bold": True, "font_size": 13})
        header = workbook.add_format({"bold": True, "bottom": 1})
        for name, (heading, columns, rows) in sheets.items():
            sheet = workbook.add_worksheet(name)
            sheet.write(0, 0, heading, title)
            sheet.write_row(2, 0, columns, header)
            for number, row in enumerate(rows, 3):
                sheet.write_row(number, 0, row)
            sheet.set_column(0, len(columns) - 1, 14)


if __name__ == "__main__":
    main(Path(__file__).with_name("exams.xlsx"))
