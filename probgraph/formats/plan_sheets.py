"""The sheets of a published plan: the plan itself, what changed, and whom to tell."""

from collections.abc import Sequence
from typing import Any

from probgraph.formats.publication import Publication
from probgraph.model.domain import Value
from probgraph.model.event_times import EventTimes
from probgraph.model.network import Network
from probgraph.model.reading import Contacts
from probgraph.model.schedule.roster import ABSENCE, Roster, duty_name
from probgraph.results.handouts import Person, Sitting, room_in_words
from probgraph.results.news import Difference
from probgraph.results.roster_figures import cover_figures, staff_figures, telling_figures

Rows = list[list[Any]]
Sheets = dict[str, Rows]
Marked = set[tuple[int, int]]
"""The cells of the first sheet that stand out, by row and column."""
BY_DAY, CHANGES, PEOPLE = "By day", "Changes", "People to tell"
AT_A_GLANCE = "At a glance"


def sheets_of(published: Publication) -> tuple[Sheets, Marked]:
    """The first sheet is the one that is read back as a plan."""
    network = published.network
    if network.schedule.roster and not published.left_out:
        rows, marked = _as_grid(published, network.schedule.roster)
        sheets = {"Roster": rows}
        if network.schedule.ward and network.schedule.ward.contracts:
            sheets[AT_A_GLANCE] = _at_a_glance(published, network.schedule.roster)
    else:
        rows, marked = _as_list(published)
        sheets, times = {"Plan": rows}, EventTimes(network)
        if times.has_dates:
            sheets[BY_DAY] = _by_day(published, network, times)
    return sheets | news_sheets(published), marked


def news_sheets(published: Publication) -> Sheets:
    """Return what has changed since people were last told, and whom to tell."""
    network = published.network
    if not published.is_compared:
        return {}
    if network.schedule.roster:
        return _news_of_a_roster(published, network.schedule.roster)
    noun = network.nouns.variable.capitalize()
    changes: Rows = [[noun, "Was", "Is now", "Why"]]
    for difference in published.news.differences:
        name = difference.latest.name
        changes.append([name, *was_and_is(difference, published), published.reason_for(name)])
    if not network.extras.people:
        return {CHANGES: changes}
    people = [
        (
            person,
            [person.name, person.kind, difference.latest.name, *was_and_is(difference, published)],
        )
        for person, differences in published.news.told.items()
        for difference in sorted(differences, key=lambda difference: difference.latest.name)
    ]
    header = ["Who", "Kind", noun, "Was", "Is now"]
    return {CHANGES: changes, PEOPLE: _with_contacts(header, people, published.contacts)}


def _with_contacts(
    header: list[str], rows: Sequence[tuple[Person, list[Any]]], contacts: Contacts
) -> Rows:
    known = [contacts.get(person.kind, {}).get(person.name, {}) for person, _ in rows]
    more = list(dict.fromkeys(key for details in known for key in details))
    longer = [[*row, *map(own.get, more)] for (_, row), own in zip(rows, known, strict=True)]
    return [[*header, *more], *longer]


def _as_list(published: Publication) -> tuple[Rows, Marked]:
    """Programs read the columns by their place too, so the rooms come last."""
    plan, seating, reasons = published.plan, published.seating, published.reasons
    nouns, left_out = published.network.nouns, published.left_out
    rows: Rows = [[nouns.variable, nouns.value]]
    former = {change["variable"]: change["from"] for change in published.changes or ()}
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
    changed = {*former, *left_out}
    stand_out = [at for at, row in enumerate(rows) if at and row[0] in changed]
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


def was_and_is(difference: Difference, published: Publication) -> tuple[str, str]:
    """Word both places, each with whatever tells it from the other."""
    _, was, is_now = difference
    if is_now is None:
        return difference.latest.place, _why_it_is_gone(difference, published)
    if was is None:
        return "not planned", is_now.place
    if was.name != is_now.name:
        return f"{was.name}: {was.place}", is_now.place
    if was.when != is_now.when and was.time == is_now.time:
        return _with_its_hours(was), _with_its_hours(is_now)
    if was.time == is_now.time and was.seats.keys() == is_now.seats.keys():
        return _with_its_seats(was), _with_its_seats(is_now)
    return was.place, is_now.place


def _why_it_is_gone(difference: Difference, published: Publication) -> str:
    if difference.event in published.handout.sittings:
        return "no longer taking part"
    return "left out" if difference.latest.name in published.network.domains else "cancelled"


def _with_its_hours(sitting: Sitting) -> str:
    return f"{sitting.place} ({sitting.when.hours})"


def _with_its_seats(sitting: Sitting) -> str:
    seats = (f"{number:,} in {room_in_words(room)}" for room, number in sitting.seats.items())
    return ", ".join([sitting.time, *seats])


def _as_grid(published: Publication, grid: Roster) -> tuple[Rows, Marked]:
    changed = {change["variable"] for change in published.changes or ()}
    rows: Rows = [[grid.person_header, *grid.days]]
    marked: Marked = set()
    for number, person in enumerate(grid.people, 1):
        duties = [duty_name(person, day) for day in grid.days]
        cells = (ABSENCE if x in published.absent else published.plan.get(x) for x in duties)
        rows.append([person, *cells])
        marked |= {(number, column) for column, duty in enumerate(duties, 1) if duty in changed}
    return rows, marked


def _at_a_glance(published: Publication, grid: Roster) -> Rows:
    """The grid again, with each person's figures beside it and each day's cover below it."""
    network, (rows, _) = published.network, _as_grid(published, grid)
    staff = staff_figures(network, published.plan, published.absent)
    headings = telling_figures(network, staff)
    rows[0] += headings.values()
    for row, figures in zip(rows[1:], staff, strict=True):
        row += map(figures.get, headings)
    cover: dict[str, dict[str, str]] = {}
    for entry in cover_figures(network, published.plan):
        cover.setdefault(entry["cover"], {})[entry["day"]] = (
            f"{entry['on_duty']} of {entry['needed']}"
        )
    return [*rows, *([name, *map(by_day.get, grid.days)] for name, by_day in cover.items())]


def _news_of_a_roster(published: Publication, grid: Roster) -> Sheets:
    changes: Rows = [[grid.person_header, "Day", "Was", "Is now", "Why"]]
    people = []
    for person, differences in published.news.told.items():
        said = []
        for difference in differences:
            duty = difference.latest.name
            day = duty.removeprefix(duty_name(person.name, ""))
            was, is_now = _shifts_of(difference, published)
            changes.append([person.name, day, was, is_now, published.reason_for(duty)])
            said.append(f"{day}: {is_now}" + ("" if was is None else f" instead of {was}"))
        people.append((person, [person.name, "; ".join(said)]))
    told = _with_contacts(["Who", "What changes"], people, published.contacts)
    return {CHANGES: changes, PEOPLE: told}


def _shifts_of(difference: Difference, published: Publication) -> tuple[Value | None, Value]:
    _, was, is_now = difference
    if was and is_now and was.slot == is_now.slot:
        return was_and_is(difference, published)
    return was.slot if was else None, is_now.slot if is_now else "cancelled"
