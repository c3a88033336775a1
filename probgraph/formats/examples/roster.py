"""Two weeks on an imaginary ward."""

from datetime import date, timedelta

from probgraph.formats.examples.workbook import Sheet

DAYS = [date(2027, 3, 1) + timedelta(days=number) for number in range(14)]
# Each nurse's shifts, the most that she works in the two weeks, and her days off.
NURSES = {
    "Ada": ("E E L L - - - E E L L - - -", 10, "6 March; 7 March"),
    "Bilal": ("- E E L L - - - E E L L - -", 10, ""),
    "Cleo": ("- - E E L L - - - E E L L -", 10, "Monday"),
    "Dan": ("- - - E E L L - - - E E L L", 9, ""),
    "Esme": ("L - - - E E L L - - - E E L", 9, "10 March"),
    "Femi": ("L L - - - E E L L - - - E E", 10, ""),
    "Gita": ("E L L - - - E E L L - - - E", 8, ""),
}
SHIFTS = {"E": "Early", "L": "Late", "-": "off"}


def sheets() -> list[Sheet]:
    grid, staff = [], []
    for nurse, (codes, most, days_off) in NURSES.items():
        grid.append([nurse, *(SHIFTS[code] for code in codes.split())])
        staff.append([nurse, most, 5, days_off])
    cover = [[day, shift, 2] for day in DAYS for shift in ("Early", "Late")]
    limits = ["Nurse", "Max shifts", "Max in a row", "Days off"]
    return [
        Sheet("Roster", "The ward in March 2027", ["Nurse", *DAYS], grid),
        Sheet("Staff", "What each nurse can work", limits, staff),
        Sheet("Cover", "The fewest on duty", ["Date", "Shift", "Needed"], cover),
        Sheet("Forbidden runs", "Nobody works these", ["Shift", "Next day"], [["Late", "Early"]]),
    ]
