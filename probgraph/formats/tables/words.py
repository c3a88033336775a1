"""The words that give a header or a cell away. A table without them is known by its content."""

import re
from functools import lru_cache

from probgraph.feedback import plural
from probgraph.model.nouns import VALUE_NOUNS, VARIABLE_NOUNS
from probgraph.model.spelling import tidy


def _forms(text: str, *more: str) -> frozenset[str]:
    words = [*text.split(), *more]
    return frozenset([*words, *map(plural, words)])


VARIABLE = _forms("variable name paper subject event session node vertex item", *VARIABLE_NOUNS)
VALUE = _forms("value domain timeslot time date week option mhz khz ghz hz freq", *VALUE_NOUNS)
ALLOWED = _forms("value domain allowed available availability possible permitted licensed eligible")
FORBIDDEN = _forms("not unavailable forbidden blocked excluded banned except busy avoid")
GROUP = _forms(
    "group student programme program cohort teacher lecturer tutor invigilator speaker person "
    "candidate curriculum site mast team pupil attendee supervisor examiner panel committee "
    "instructor advisor chair"
)
RULE = _forms("rule relation constraint operator condition comparison op")
GAP = _forms("gap distance separation spacing offset apart guard")
UPPER_BOUND = _forms("max maximum most within exact exactly")
PAIR = _forms("a b 1 2 first second from to other left right source target with before after")
REMARK = _forms("note comment remark total sum count number size id no shared common duration")
AMOUNT = _forms("total sum count number size duration shared common")
# Any table may have a column with one of these headers.
VAGUE = _forms("name item event session")
STAFF = _forms("nurse staff worker employee doctor volunteer")
SITTER = _forms("student candidate pupil attendee person")
PERSON = SITTER | _forms(
    "teacher lecturer tutor invigilator speaker supervisor examiner instructor"
)
SIZE = _forms(
    "size candidate student enrolment enrollment enrolled entry attendee participant headcount "
    "pupil people audience attendance registered registration"
)
SEATS = _forms("seat capacity place desk cap seating")
ROOM = _forms("room hall venue auditorium theatre classroom")
SLOT = _forms("value slot timeslot period session sitting channel frequency shift colour color")
WHEN = _forms("date day weekday start time when")
END = _forms("end finish until duration length to")
LENGTH = _forms("duration length minute mins")
CODE = _forms("code id number no")
PLAN = _forms("plan planned published timetable schedule roster rota assignment assigned current")
FIXED = _forms("fixed pinned locked must required")
OPEN = _forms("open closed status available availability usable active holiday")
CLASH = _forms("clash conflict")
KNOWN = VARIABLE | VALUE | ALLOWED | GROUP | RULE | GAP | PAIR | REMARK

YES = frozenset(
    ("x", "1", "1.0", "y", "yes", "true", "ok", "ja", "oui", *"\u2713\u2714\u00d7\u2611\u25cf")
)
NO = frozenset(("", "0", "0.0", "n", "no", "false", "nein", "non", *"-\u2013\u2014\u2610"))
MAYBE = frozenset(("?", "maybe", "(ok)", "(x)", "(yes)", "if need be", "ifneedbe", "tentative"))
EVERYTHING = frozenset(("*", "any", "all"))
NOTHING = frozenset(("none", "(none)"))
UNKNOWN = frozenset(("?", "-", "n/a", "na", "null", "tbc", "tbd", "tba"))

_TOTAL = re.compile(r"(grand |sub-?)?(totals?|sum|count|average)\b", re.IGNORECASE)
_BOUND = re.compile(
    r"\b(max|min(?!ute|s?\))|at most|at least|limit|quota|needed|required|demand)", re.IGNORECASE
)
_NOTE = re.compile(
    r"(notes?|source|nb|n\.b\.|updated|key)\b.*[: ]|[*#]|.*(: |[.:!]$)", re.IGNORECASE
)


@lru_cache(4096)
def words(header: str) -> frozenset[str]:
    """Split a header such as "Exam A" or "otherVariable". Exact text has no words."""
    spaced = re.sub("(?<=[a-z])(?=[A-Z][a-z])", " ", "" if header[:1] == "'" else tidy(header))
    return frozenset(re.findall(r"[^\W\d_]+|\d+", spaced.casefold()))


def ends_with(header: str, vocabulary: frozenset[str]) -> bool:
    return bool(words("".join(header.split()[-1:])) & vocabulary)


def is_heading(cell: str) -> bool:
    """Tell whether a cell has nothing but the words of headers."""
    found = words(cell)
    return found <= KNOWN and bool(found - {"a", "b", "1", "2", "no"})


def is_total(cell: str) -> bool:
    return bool(_TOTAL.match(cell))


def is_bound(text: str) -> bool:
    return bool(_BOUND.search(text))


def is_note(cell: str) -> bool:
    return bool(_NOTE.match(cell))
