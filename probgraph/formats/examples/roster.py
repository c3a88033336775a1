"""Two weeks on an imaginary ward."""

from datetime import date, time, timedelta

from probgraph.formats.examples.workbook import Sheet

DAYS = [date(2027, 3, 1) + timedelta(days=number) for number in range(14)]
# Each nurse's shifts, whether she is a senior, her hours a week, and whether she works nights.
NURSES = {
    "Ada": ("E E E N - - - E E N - - E N", "Y", 37.5, "Y"),
    "Bilal": ("- N N - - E E L L - E N - E", "Y", 37.5, "Y"),
    "Cleo": ("E E - - E L L - - E E E - -", "Y", 30, "N"),
    "Dan": ("E - E E N N - E N - - L L -", "N", 37.5, "Y"),
    "Esme": ("- E L N - - N N - - - E E -", "N", 37.5, "Y"),
    "Femi": ("L L - - - - - E E L N - - N", "N", 30, "Y"),
    "Gita": ("- - L L L - - - - L L - - L", "N", 22.5, "N"),
    "Hugo": ("N - - E E N - - E E L L N -", "Y", 37.5, "Y"),
}
SHIFTS = {"E": "Early", "L": "Late", "N": "Night", "-": "off"}
_SHIFTS: list[list[object]] = [
    ["Shift", "Start", "End", "Paid hours", "Weekday min", "Weekend min", "Seniors"],
    ["Early", time(7), time(15), 7.5, 2, 1, 1],
    ["Late", time(13, 30), time(21, 30), 7.5, 1, 1, 0],
    ["Night", time(21), time(7, 30), 10, 1, 1, 0],
]
_STAFF = [
    *("Nurse", "Senior", "Hours a week", "Nights OK", "Max in a row", "Min in a row"),
    *("Min days off in a row", "Max weekends", "Min rest (hours)", "Phone"),
]
_REQUESTS = [
    ["Ada", DAYS[1], "Early"],
    ["Ada", DAYS[5], "Off"],
    ["Dan", DAYS[3], "No night"],
    ["Femi", DAYS[11], "Off"],
]


def sheets() -> list[Sheet]:
    grid, staff = [], []
    for number, (nurse, (codes, *terms)) in enumerate(NURSES.items()):
        grid.append([nurse, *(SHIFTS[code] for code in codes.split())])
        is_full_time = terms[1] == 37.5
        limits = (5, 1, 1, 2) if is_full_time else (4, 2, 2, 1)
        staff.append([nurse, *terms, *limits, 11, f"07700 9001{number:02}"])
    return [
        Sheet("Roster", "The ward in March 2027", ["Nurse", *DAYS], grid),
        Sheet("Staff", "What each nurse can work", _STAFF, staff),
        Sheet("Shifts", "Their hours, and the fewest on duty", _SHIFTS[0], _SHIFTS[1:]),
        Sheet(
            "Leave", "It shortens the contract", ["Nurse", "From", "To"], [["Esme", *DAYS[8:10]]]
        ),
        Sheet("Requests", "Granted where they can be", ["Nurse", "Date", "Request"], _REQUESTS),
        Sheet("Forbidden runs", "Nobody works these", ["Shift", "Next day"], [["Late", "Early"]]),
        Sheet("Wishes", "What the ward would pay", ["Wish", "Penalty"], [["Lone shifts", 5]]),
    ]
