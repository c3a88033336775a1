"""What a table can hold, and the fields of each such relation, in a planner's words."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from probgraph.errors import InputError, located
from probgraph.feedback import listed

EVENTS, ATTENDANCE, PEOPLE, SLOTS, ROOMS = "events", "attendance", "people", "slots", "rooms"
RULES, PAIRS, SPACING, LIMITS, PLAN = "rules", "pairs", "spacing", "limits", "plan"
DUTIES, STAFF, COVER, RUNS, NOTHING = "duties", "staff", "cover", "runs", "nothing"
REQUESTS, WISHES = "requests", "wishes"


class Field(NamedTuple):
    label: str
    help: str
    role: str
    """Its name in `--column`, and in the `reading` of `info`."""
    takes_several: bool = False


class Holding(NamedTuple):
    """One kind of relation."""

    label: str
    kind: str
    """Its name in `--sheet`, and in the `reading` of `info`."""
    needs: tuple[tuple[str, ...], ...]
    """It must have one field of each of these sets."""
    fields: Mapping[str, Field]


_EVERYWHERE = {
    "details": Field("Detail", "Kept to describe it, and no rule.", "attribute", True),
    "ignore": Field("Left out", "Not read at all.", "ignore", True),
}
_PLANNED = {
    "day": Field("Day", "The day for which it is planned.", "plan"),
    "start": Field("Start", "Its time, with or without the date, or its hours.", "plan"),
    "slot": Field("Slot", "The name or the number of its slot.", "plan", True),
    "room": Field("Room", "The room or rooms in which it is planned.", "room"),
}
_WHO = {
    "students": Field(
        "Students", "Each needs a seat, and is in one place at a time.", "person", True
    ),
    "people": Field(
        "People", "Teachers, speakers or classes: each is in one place at a time.", "group", True
    ),
}
_MARK = {"mark": Field("Mark", "A row counts only if this says yes, such as x or 1.", "grid", True)}
_EXTRA_TIME = {
    "extra_time": Field("Extra time", "How much longer this person sits, as 25%.", "extra time")
}
_PENALTY = {
    "penalty": Field("Penalty", "With one, a rule is a wish, and this is its price.", "penalty")
}
_RESERVE = {
    "reserve": Field("Reserve", "Yes, or a name that its rows share. Blank if none.", "reserve"),
    "cost": Field("Cost", "What it costs to hold that reserve.", "cost"),
}
_OF_STAFF = {
    "allowed": Field("Allowed shifts", "The shifts that this person may work.", "values", True),
    "unavailable": Field("Days off", "The days or shifts that are ruled out.", "unavailable", True),
    "at_least": Field("Fewest shifts", "The fewest that this person works.", "at least", True),
    "at_most": Field("Most shifts", "The most that this person works.", "at most", True),
    "in_a_row": Field("Most in a row", "The most days of work with no break.", "in a row", True),
    "hours": Field("Contract hours", "The most hours, for each week or in all.", "hours"),
    "least_hours": Field("Fewest hours", "The fewest, for each week or in all.", "least hours"),
    "may_work": Field("May work a shift", "Yes or no, for one shift.", "may work", True),
    "shortest_run": Field("Fewest in a row", "The fewest days of work in a run.", "shortest run"),
    "shortest_break": Field("Shortest break", "The fewest days off in a row.", "shortest break"),
    "weekends": Field("Most weekends", "The most weekends with any work.", "weekends"),
    "rest": Field("Hours of rest", "The fewest hours between two shifts.", "rest"),
    "leave": Field("Leave", "Dates, or from and to. It shortens the contract.", "leave", True),
    **_RESERVE,
}

_HOLDINGS = {
    EVENTS: Holding(
        "Exams, talks or lessons",
        "domains",
        (("name", "title"),),
        {
            "name": Field("Name", "Rows with one name are one event.", "variable", True),
            "title": Field(
                "Title", "Each row is an event, even if this repeats.", "variable", True
            ),
            **_WHO,
            **_PLANNED,
            "end": Field("End", "When it is planned to end.", "length"),
            "length": Field("Length", "How long it lasts: 90 min, 1:30 or 2 slots.", "length"),
            "size": Field("Size", "How many seats it needs.", "size"),
            "allowed": Field(
                "Allowed slots", "The slots or days that it may take.", "values", True
            ),
            **_MARK,
            "unavailable": Field(
                "Ruled out", "Slots or days that it cannot take.", "unavailable", True
            ),
            "type": Field("Type", "It takes only slots of this type.", "type"),
            "times": Field("Times held", "How often it is held, as lessons a week.", "times"),
            "needs": Field(
                "Needs", "The rooms that suit it, or what they must have.", "needs", True
            ),
            "alone": Field("Alone", "Yes if it shares its room with no other.", "alone"),
            "pinned": Field("Pinned", "Yes if it must stay where it is planned.", "pinned"),
            "cancelled": Field("Cancelled", "Yes, or 'cancelled', if it is not held.", "cancelled"),
            "zone": Field("Time zone", "Whose clock its times are on, as Europe/Vienna.", "zone"),
        },
    ),
    ATTENDANCE: Holding(
        "Who takes part in what",
        "groups",
        (("event",),),
        {
            "event": Field("Event", "The exam or talk, or a list of them.", "variable", True),
            **_WHO,
            **_MARK,
            **_EXTRA_TIME,
        },
    ),
    PEOPLE: Holding(
        "People, and when they are free",
        "people",
        (("person",),),
        {
            "person": Field("Person", "As the other tables name them.", "person"),
            "free": Field("Free", "When they are free. All other times are out.", "values", True),
            "unavailable": Field("Not free", "When they cannot come.", "unavailable", True),
            "mark": Field("Mark", "Yes or no for that time, or its hours.", "grid"),
            **_EXTRA_TIME,
        },
    ),
    SLOTS: Holding(
        "Slots or shifts",
        "values",
        (("name", "day", "start"),),
        {
            "name": Field("Name", "Without one, it is named by its day and start.", "values", True),
            "day": Field("Day", "Its date or weekday.", "values"),
            "start": Field("Start", "When it starts.", "values"),
            "end": Field("End", "When it ends.", "attribute"),
            "length": Field("Length", "How long it lasts.", "length"),
            "paid": Field("Paid hours", "What a shift counts towards a contract.", "paid"),
            "seats": Field("Seats", "How many can sit in it.", "seats"),
            "room": Field("Room", "The room that is open, in a row for each.", "room"),
            "type": Field("Type", "The types of event that it is for.", "type"),
            "at_least": Field("Fewest events", "The fewest that it must hold.", "at least", True),
            "at_most": Field("Most events", "The most that it can hold.", "at most", True),
            "penalty": Field("Penalty", "What each event in it costs.", "penalty"),
            **_RESERVE,
        },
    ),
    ROOMS: Holding(
        "Rooms",
        "rooms",
        (("name", "seats"),),
        {
            "name": Field("Room", "As the plan names it.", "room"),
            "seats": Field("Seats", "How many can sit in it.", "seats"),
            "open": Field("Open", "When it can be used, or yes and no.", "values", True),
            "closed": Field(
                "Closed", "When it cannot be used, or yes and no.", "unavailable", True
            ),
            "shared": Field("Shared", "Yes, or how many events it holds at once.", "shared"),
            "penalty": Field("Penalty", "What each event in it costs.", "penalty"),
            **_RESERVE,
        },
    ),
    PLAN: Holding(
        "The plan",
        "plan",
        (("event",), ("day", "start", "slot")),
        {
            "event": Field("Event", "As the other tables name it.", "variable", True),
            **{name: field._replace(role="values") for name, field in _PLANNED.items()},
            "room": _PLANNED["room"],
            "seats": Field("Seats taken", "How many sit in each of its rooms.", "seats"),
            **_MARK,
            "pinned": Field("Pinned", "Yes if it must stay where it is planned.", "pinned"),
        },
    ),
    RULES: Holding(
        "Rules between two events",
        "rules",
        (("first",), ("second",)),
        {
            "first": Field("First event", "One of the two.", "variable", True),
            "second": Field("Second event", "The other of the two.", "other variable", True),
            "rule": Field("Rule", "Different (if blank), same, before, after or apart.", "rule"),
            "gap": Field("Gap", "How far apart they are.", "gap"),
            "mark": Field("Mark", "They clash if this is anything but blank or 0.", "grid"),
            **_PENALTY,
        },
    ),
    SPACING: Holding(
        "Rules for each person's events",
        "rules",
        (("rule",),),
        {
            "rule": Field("Rule", "Not in a row, not on one day, or so many slots apart.", "rule"),
            "each": Field("For each", "For whom it holds, such as Student.", "for each"),
            "gap": Field("Gap", "How many slots apart.", "gap"),
            **_PENALTY,
        },
    ),
    PAIRS: Holding(
        "Allowed pairs of slots",
        "rules",
        (("first",), ("first_slot",), ("second",), ("second_slot",)),
        {
            "first": Field("First event", "One of the two.", "variable"),
            "first_slot": Field("Its slot", "The slot of the first.", "values"),
            "second": Field("Second event", "The other of the two.", "other variable"),
            "second_slot": Field("The other's slot", "The slot of the second.", "values"),
        },
    ),
    LIMITS: Holding(
        "Limits",
        "limits",
        (("at_least", "at_most"),),
        {
            "name": Field("Name", "What an answer calls this limit.", "limit"),
            "each": Field("For each", "It repeats for each student, day or slot.", "for each"),
            "events": Field("Events", "Those that it counts. All if blank.", "variables"),
            "slots": Field("Slots", "Where it counts them. All if blank.", "values"),
            "weight": Field("Weight", "The column of the events that is added up.", "weight"),
            "at_least": Field("At least", "The lowest count.", "at least"),
            "at_most": Field("At most", "The highest count.", "at most"),
            "units": Field("Units", "What is counted, and against what.", "units"),
            **_PENALTY,
        },
    ),
    DUTIES: Holding(
        "A roster",
        "roster",
        (("person",), ("day",), ("shift", "start")),
        {
            "person": Field("Person", "Who works. Several columns are one name.", "person", True),
            "day": Field("Day", "A date, a weekday or a number.", "day"),
            "shift": Field("Shift", "What is worked. A blank is a day off.", "plan"),
            "start": Field("Start", "With no name, a shift is called by its hours.", "plan"),
            "end": Field("End", "When the shift ends.", "plan"),
            **_OF_STAFF,
        },
    ),
    STAFF: Holding(
        "A roster's staff",
        "people",
        (("person",),),
        {"person": Field("Person", "As the roster names them.", "person"), **_OF_STAFF},
    ),
    COVER: Holding(
        "A roster's cover",
        "cover",
        (("at_least", "at_most"),),
        {
            "day": Field("Day", "A date, a weekday or 'weekends'. All if there is none.", "day"),
            "shift": Field("Shift", "The shift to cover. Any if there is none.", "values"),
            "at_least": Field("Needed", "The fewest on duty.", "at least", True),
            "at_most": Field("Allowed", "The most on duty.", "at most", True),
            "among": Field(
                "Of whom", "A grade or a skill that the staff's table names.", "variables"
            ),
            **_PENALTY,
        },
    ),
    RUNS: Holding(
        "Shifts that cannot follow each other",
        "rules",
        (("shifts",),),
        {
            "shifts": Field("Shifts", "One for each day, or 'Late then Early'.", "rule", True),
            **_PENALTY,
        },
    ),
    REQUESTS: Holding(
        "Requests for shifts and days off",
        "requests",
        (("person",), ("day",)),
        {
            "person": Field("Person", "As the roster names them.", "person"),
            "day": Field("Day", "A date or a weekday, or from and to.", "day", True),
            "request": Field("Request", "Such as Early, No night or Off. Off if blank.", "values"),
            "wanted": Field("Wanted", "Yes if that is wanted, and no if it is not.", "grid"),
            "penalty": Field("Penalty", "What refusing it costs.", "penalty"),
        },
    ),
    WISHES: Holding(
        "A roster's wishes, with their penalties",
        "wishes",
        (("wish",), ("penalty",)),
        {"wish": Field("Wish", "Such as lone shifts, hours or cover.", "rule"), **_PENALTY},
    ),
    NOTHING: Holding("Nothing to read", "skip", (), {}),
}
HOLDINGS = {
    name: holding._replace(fields={**holding.fields, **_EVERYWHERE})
    for name, holding in _HOLDINGS.items()
}


def field_for(holds: str, role: str) -> str | None:
    """Return the field that a role of `--column` stands for in a relation."""
    fields = HOLDINGS[holds].fields
    for name, known in fields.items():
        if known.role == role:
            return name
    name = {"group": "person", "person": "people"}.get(role, role.replace(" ", "_"))
    return name if name in fields else None


def lacking_fields(holds: str, fields: Collection[str]) -> list[tuple[str, ...]]:
    """Return each set of fields of which a relation needs one, and has none."""
    return [names for names in HOLDINGS[holds].needs if set(names).isdisjoint(fields)]


def check_fields(holds: str, fields: Collection[str], place: str) -> None:
    for names in lacking_fields(holds, fields):
        with located(place):
            raise InputError(f"a table of {holds} needs the field {listed(names, word='or')}.")
