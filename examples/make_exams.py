"""Writes exams.xlsx, the exam session of an imaginary college: `python examples/make_exams.py`."""

from collections.abc import Iterable, Sequence
from datetime import date, datetime, time
from pathlib import Path

import xlsxwriter

DAYS = [date(2027, 6, day) for day in range(7, 12)]
# The great hall is free in the mornings, and only the gym in the afternoons.
HALLS = {time(9): ("Great Hall", 300), time(14): ("Gym", 160)}
# Each exam's candidates, the days on which its examiner is free, and its published slot.
EXAMS = {
    "Anatomy": (170, "Mon; Wed", 0, 9),
    "Biochemistry": (90, "Mon; Tue; Thu", 1, 14),
    "Pharmacology": (130, "Tue; Wed; Thu; Fri", 2, 9),
    "Statistics": (200, "", 1, 9),
    "Mechanics": (80, "Mon; Wed; Thu", 2, 14),
    "Circuits": (70, "Wed; Thu", 2, 9),
    "Materials": (60, "", 4, 9),
    "Drawing": (40, "Mon; Thu; Fri", 3, 14),
    "Economics": (160, "Tue; Thu; Fri", 3, 9),
    "Law": (100, "Mon; Wed; Fri", 4, 9),
    "Ethics": (105, "", 0, 14),
    "Spanish": (30, "Mon; Tue; Wed", 2, 14),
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
    exams = ([exam, size, days] for exam, (size, days, *_) in EXAMS.items())
    slots = ([day, start, *hall] for day in DAYS for start, hall in HALLS.items())
    plan = ([exam, DAYS[day], time(hour)] for exam, (*_, day, hour) in EXAMS.items())
    sits = ([programme, exam] for programme, exams in PROGRAMMES.items() for exam in exams)
    sheets: dict[str, tuple[str, list[str], Iterable[Sequence[object]]]] = {
        "Exams": ("The exams of June 2027", ["Exam", "Candidates", "Allowed days"], exams),
        "Slots": ("When and where", ["Date", "Start", "Hall", "Seats"], slots),
        "Programmes": ("A programme's exams never share a slot", ["Programme", "Exam"], sits),
        "Rules": ("Other rules", ["First", "Rule", "Second", "Gap", "Note"], RULES),
        "Published timetable": ("As the students have it", ["Exam", "Date", "Start"], plan),
    }
    with xlsxwriter.Workbook(path) as workbook:
        workbook.set_properties({"created": datetime(2026, 1, 1)})
        title = workbook.add_format({"bold": True, "font_size": 13})
        header = workbook.add_format({"bold": True, "bottom": 1})
        shown = {date: "ddd d mmm", time: "hh:mm"}
        formats: dict[type, object] = {
            kind: workbook.add_format({"num_format": form}) for kind, form in shown.items()
        }
        for name, (heading, columns, rows) in sheets.items():
            sheet = workbook.add_worksheet(name)
            sheet.write(0, 0, heading, title)
            sheet.write_row(2, 0, columns, header)
            for number, row in enumerate(rows, 3):
                for column, cell in enumerate(row):
                    sheet.write(number, column, cell, formats.get(type(cell)))
            sheet.set_column(0, len(columns) - 1, 18)


if __name__ == "__main__":
    main(Path(__file__).with_name("exams.xlsx"))
