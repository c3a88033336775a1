"""One day of an imaginary conference."""

from datetime import date, time

from probgraph.formats.examples.workbook import Sheet

DAY = date(2027, 9, 16)
STARTS = [time(9), time(9, 30), time(10), time(11), time(11, 30), time(12), time(14), time(14, 30)]
ROOMS = [("Aula", 200, "", ""), ("Studio", 80, "yes", ""), ("Library", 40, "yes", "14:00-15:00")]
# Each talk's speaker, track, minutes, audience and need of tables, and its published slot and room.
TALKS = {
    "Opening keynote": ("Speaker A", "Plenary", 60, 180, "", 0, "Aula"),
    "Query planners": ("Speaker B", "Data", 30, 70, "", 0, "Studio"),
    "Column stores": ("Speaker C", "Data", 30, 90, "", 2, "Aula"),
    "Hands-on SQL": ("Speaker B", "Data", 90, 35, "yes", 3, "Library"),
    "Web fonts": ("Speaker D", "Web", 30, 30, "", 1, "Library"),
    "Forms that work": ("Speaker E", "Web", 60, 60, "", 3, "Studio"),
    "Testing clinic": ("Speaker F", "Web", 60, 50, "yes", 6, "Studio"),
    "Threat models": ("Speaker C", "Security", 30, 120, "", 4, "Aula"),
    "Passkeys": ("Speaker D", "Security", 30, 75, "", 5, "Studio"),
    "Closing panel": ("Speaker A", "Plenary", 30, 150, "", 7, "Aula"),
}
AWAY = [("Speaker E", "14:00-15:00"), ("Speaker F", "09:00-10:30")]


def sheets() -> list[Sheet]:
    talks = [[talk, *about[:5]] for talk, about in TALKS.items()]
    slots = [[DAY, start, _half_an_hour_after(start)] for start in STARTS]
    plan = [[talk, DAY, STARTS[slot], room] for talk, (*_, slot, room) in TALKS.items()]
    header = ["Talk", "Speaker", "Track", "Minutes", "Audience", "Needs tables"]
    return [
        Sheet("Talks", "No speaker and no track has two talks at once", header, talks),
        Sheet("Speakers", "When they are away", ["Speaker", "Unavailable"], AWAY),
        Sheet("Slots", "A long talk takes several in a row", ["Date", "Start", "End"], slots),
        Sheet("Rooms", "Each talk has one to itself", ["Room", "Seats", "Tables", "Closed"], ROOMS),
        Sheet(
            "Preferences",
            "What to avoid, and what it costs",
            ["For each", "Rule", "Penalty"],
            [("Speaker", "not in a row", 5)],
        ),
        Sheet("Programme", "As it is printed", ["Talk", "Date", "Start", "Room"], plan),
    ]


def _half_an_hour_after(start: time) -> time:
    return time(*divmod(60 * start.hour + start.minute + 30, 60))
