"""A blank month is filled as a ward would accept. All is counted here, from the files."""

import csv
from datetime import datetime
from itertools import groupby, pairwise

from tests.helpers import shared, slow


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def date_of(text):
    return datetime.strptime(text, "%d/%m/%Y").date()


def spread(numbers):
    numbers = list(numbers)
    return max(numbers) - min(numbers)


@slow
def test_next_month(workspace):
    folder = shared("wards/next-month")
    workspace.import_files(folder)
    solution = workspace.solve("next-month", best=True)["solution"]
    staff, shifts, leave, requests, rest, grid = (
        rows_of(folder / f"{name}.csv")
        for name in ("staff", "shifts", "leave", "requests", "rest", "roster")
    )
    days, paid = list(grid[0])[1:], {row["Shift"]: float(row["Paid Hours"]) for row in shifts}
    weekend = [day for day in days if date_of(day).weekday() > 4]
    works = {
        name: {day: shift for day in days if (shift := solution[f"{name} on {day}"]) in paid}
        for name in (row["Name"] for row in staff)
    }
    under, lone, grades = [], 0, {"Y": [], "N": []}
    for row in staff:
        own = works[row["Name"]]
        away = [
            day
            for one in leave
            for day in days
            if one["Name"] == row["Name"]
            if date_of(one["From"]) <= date_of(day) <= date_of(one["To"])
        ]
        contract = float(row["Contract Hours"]) * (len(days) - len(away)) / 7
        under.append(contract - sum(map(paid.get, own.values())))
        runs = [len(list(run)) for is_on, run in groupby(days, own.__contains__) if is_on]
        # A shift on the first or the last day may go on outside the month.
        threes = zip(days, days[1:], days[2:], strict=False)
        lone += sum([day in own for day in three] == [False, True, False] for three in threes)
        nights = list(own.values()).count("Night")
        pairs = {(own.get(day), own.get(after)) for day, after in pairwise(days)}
        assert pairs.isdisjoint((one["Shift"], one["Next day"]) for one in rest)
        assert own.keys().isdisjoint(away)
        assert max(runs) <= int(row["Max in a row"])
        assert row["Nights OK"] == "Y" or not nights
        if row["Contract Hours"] == "37.5" and row["Nights OK"] == "Y" and not away:
            grades[row["Senior"]].append((nights, len(own.keys() & weekend)))

    spare = dict.fromkeys(days, 0)
    for day in days:
        for shift in shifts:
            on = [row["Senior"] for row in staff if works[row["Name"]].get(day) == shift["Shift"]]
            needed = int(shift["Weekend Min" if day in weekend else "Weekday Min"])
            assert len(on) >= needed
            assert on.count("Y") >= int(shift["Seniors"])
            spare[day] += len(on) - needed
    refused = 0
    for row in requests:
        shift = works[row["Name"]].get(row["Date"], "Off")
        refused += shift == "Night" if row["Request"] == "No night" else shift != row["Request"]

    figures = max(under), refused, lone, spread(spare.values())
    figures += tuple(max(spread(x[at] for x in own) for own in grades.values()) for at in (0, 1))
    assert min(under) >= 0
    assert all(own <= most for own, most in zip(figures, (10, 2, 4, 3, 2, 2), strict=True)), figures
