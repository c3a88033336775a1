"""The sheets of a published plan: the plan itself, what changed, and whom to tell."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from probgraph.model.domain import Assignment, Value
from probgraph.model.event_times import EventTimes
from probgraph.model.network import Network
from probgraph.model.schedule.rooms import Seating
from probgraph.model.schedule.roster import Roster, duty_name
from probgraph.results.changes import Change

Rows = list[list[Any]]
Sheets = dict[str, Rows]
Marked = set[tuple[int, int]]
"""The cells of the first sheet that stand out, by row and column."""
BY_DAY, CHANGES, PEOPLE = "By day", "Changes", "People to tell"


class Publication(NamedTuple):
    """A plan, and how it differs from the one that people know."""

    plan: Assignment
    seating: Seating
    changes: Sequence[Change] | None = None
    """None if there is no plan to compare with."""
    reasons: Mapping[str, str] | None = None
    """Only a repair says why."""
    left_out: Sequence[str] = ()


def sheets_of(published: Publication, network: Network) -> tuple[Sheets, Marked]:
    """The first sheet is the one that is read back as a plan."""
    grid = None if published.left_out else network.schedule.roster
    if grid:
        return _of_a_roster(published, grid)
    rows, marked = _as_list(published, network)
    sheets, times = {"Plan": rows}, EventTimes(network)
    if times.has_dates:
        sheets[BY_DAY] = _by_day(published, network, times)
    if published.changes is not None:
        sheets[CHANGES] = change_rows(published, network, times)
        if network.extras.people:
            sheets[PEOPLE] = people_rows(published, network, times)
    return sheets, marked


def _as_list(published: Publication, network: Network) -> tuple[Rows, Marked]:
    """Programs read the columns by their place too, so the rooms come last."""
    plan, seating, changes, reasons, left_out = published
    rows: Rows = [[network.nouns.variable, network.nouns.value]]
    former = {change["variable"]: change["from"] for change in changes or ()}
    is_split = any(len(seats) > 1 for seats in seating.values())
    if reasons is not None:
        rows[0] += ["moved from", "why"]
    if seating:
        rows[0] += ["room", "seats taken"] if is_split else ["room"]
    for name, value in plan.items():
        rows.append([name, value])
        if reasons is not None:
            rows[-1] += [former.get(name), reasons.get(name)]
        if seating:
            rows[-1].append("; ".join(seating.get(name, ())) or None)
        if is_split:
            rows[-1].append("; ".join(map(str, seating.get(name, {}).values())) or None)
    for name in left_out:
        rows.append([name, None, None, "left out"] if reasons is not None else [name])
    stand_out = [at for at, row in enumerate(rows) if at and row[0] in {*former, *left_out}]
    return rows, {(row, column) for row in stand_out for column in range(len(rows[0]))}


def _by_day(published: Publication, network: Network, times: EventTimes) -> Rows:
    places = {value: place for place, value in enumerate(network.schedule.calendar.values)}
    whens = {name: times.of_event(name, slot) for name, slot in published.plan.items()}

    def rank(name: str) -> tuple[Any, ...]:
        return whens[name].day, whens[name].start or 0, places.get(published.plan[name], 0)

    rows: Rows = [["date", "time", network.nouns.variable, "room" if published.seating else None]]
    for name in sorted(whens, key=rank):
        rooms = "; ".join(published.seating.get(name, ()))
        rows.append([str(whens[name].day), whens[name].hours or None, name, rooms or None])
    return rows


def _place_in_words(slot: Value | None, rooms: Sequence[str], times: EventTimes) -> str | None:
    if slot is None:
        return None
    named = [f"room {room}" if room.isdecimal() else room for room in rooms]
    return ", ".join([times.in_words(slot), *named])


def _was_and_is(change: Change, times: EventTimes) -> list[str]:
    before, after = change["from_rooms"], change["to_rooms"]
    if "from_seats" in change:
        before, after = (
            [f"{number:,} in {room}" for room, number in seats.items()]
            for seats in (change["from_seats"], change["to_seats"])
        )
    return [
        _place_in_words(change["from"], before, times) or "not planned",
        _place_in_words(change["to"], after, times) or "left out",
    ]


def change_rows(published: Publication, network: Network, times: EventTimes) -> Rows:
    rows: Rows = [[network.nouns.variable.capitalize(), "Was", "Is now", "Why"]]
    for change in published.changes or ():
        name = change["variable"]
        rows.append([name, *_was_and_is(change, times), (published.reasons or {}).get(name)])
    return rows


def people_rows(published: Publication, network: Network, times: EventTimes) -> Rows:
    """Return a row for each person and each of their events that changes."""
    changed = {change["variable"]: _was_and_is(change, times) for change in published.changes or ()}
    rows: Rows = [["Who", "Kind", network.nouns.variable.capitalize(), "Was", "Is now"]]
    for kind, members in network.extras.people.items():
        for person, events in members.items():
            rows += [
                [person, kind, name, *changed[name]] for name in sorted(changed.keys() & events)
            ]
    return rows


def _of_a_roster(published: Publication, grid: Roster) -> tuple[Sheets, Marked]:
    changes = {change["variable"]: change for change in published.changes or ()}
    rows: Rows = [[grid.person_header, *grid.days]]
    changed: Rows = [[grid.person_header, "Day", "Was", "Is now", "Why"]]
    to_tell: Rows = [["Who", "What changes"]]
    marked: Marked = set()
    for number, person in enumerate(grid.people, 1):
        rows.append([person])
        news = []
        for column, day in enumerate(grid.days, 1):
            name = duty_name(person, day)
            rows[-1].append(published.plan.get(name))
            if name in changes:
                was, is_now = changes[name]["from"], changes[name]["to"]
                changed.append([person, day, was, is_now, (published.reasons or {}).get(name)])
                news.append(f"{day}: {is_now}" + ("" if was is None else f" instead of {was}"))
                marked.add((number, column))
        if news:
            to_tell.append([person, "; ".join(news)])
    if published.changes is None:
        return {"Roster": rows}, marked
    return {"Roster": rows, CHANGES: changed, PEOPLE: to_tell}, marked
