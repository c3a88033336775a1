"""The words that give a header or a cell away. A table without them is known by its content."""

import re
from functools import lru_cache

from probgraph.feedback import plural
from probgraph.model.nouns import VALUE_NOUNS, VARIABLE_NOUNS
from probgraph.model.spelling import spelled_out


def _forms(text: str, *more: str) -> frozenset[str]:
    words = [*text.split(), *more]
    return frozenset([*words, *map(plural, words)])


VARIABLE = _forms(
    "variable name paper subject event session node vertex item activity workshop presentation "
    "fixture examination",
    *VARIABLE_NOUNS,
)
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
# Who is at an event, and so cannot be at another. A class may also be the event itself.
PRESENT = (PERSON - SITTER) | _forms(
    "presenter professor prof faculty class section batch cohort team home away referee umpire "
    "chair advisor panel committee track moderator performer artist act attendance"
)
WHO = GROUP | PRESENT | PERSON
COHORT = _forms("track class section batch cohort programme program curriculum room")
EVENT = VARIABLE - VAGUE
TITLE = _forms("title game")
TYPE = _forms("type kind category format")
SIDES = _forms("home away visitor host guest")
COSTS = _forms("penalty cost weight credit ects priority score price fee")
SIZE = _forms(
    "size candidate student enrolment enrollment enrolled entry attendee participant headcount "
    "pupil people audience attendance registered registration"
)
SEATS = _forms("seat capacity place desk cap seating")
ROOM = _forms("room hall venue auditorium theatre classroom")
PLACE = ROOM | _forms("stage location place where court pitch")
SLOT = _forms("value slot timeslot period session sitting channel frequency shift colour color")
WHEN = _forms("date day weekday start time when")
END = _forms("end finish until duration length to")
LENGTH = _forms("duration length minute mins")
CODE = _forms("code id number no")
PLAN = _forms("plan planned published timetable schedule roster rota assignment assigned current")
FIXED = _forms("fixed pinned locked must required")
OPEN = _forms("open closed status available availability usable active holiday")
NEEDS = _forms("need require required must")
ROOM_TIMES = FORBIDDEN | _forms("closed closure open available availability")
PENALTY = _forms("penalty")
PINNED = _forms("pinned pin locked fixed frozen")
CANCELLED = _forms("cancelled canceled withdrawn rejected declined deleted")
CLASH = _forms("clash conflict")
KNOWN = VARIABLE | VALUE | ALLOWED | GROUP | RULE | GAP | PAIR | REMARK

YES = frozenset(
    ("x", "1", "1.0", "y", "yes", "true", "ok", "ja", "oui", *"\u2713\u2714\u00d7\u2611\u25cf")
)
NO = frozenset(("", "0", "0.0", "n", "no", "false", "nein", "non", *"-\u2013\u2014\u2610"))
MAYBE = frozenset(("?", "maybe", "(ok)", "(x)", "(yes)", "if need be", "ifneedbe", "tentative"))
SAYS_FREE = frozenset(("available", "free", "in", "on"))
SAYS_NOT_FREE = frozenset(("unavailable", "not available", "busy", "off", "leave", "away", "out"))
# What a roster's cell may say of a day that is not worked: by the roster's choice, or on leave.
OFF = frozenset(
    (
        "off",
        "day off",
        "week off",
        "weekoff",
        "wo",
        "w/o",
        "do",
        "rdo",
        "d/o",
        "day-off",
        "none",
        "nil",
        "rest",
        "rest day",
        "frei",
        "repos",
        *"-\u2013\u2014\u4f11",
    )
)
LEAVE = frozenset(
    (
        "leave",
        "annual leave",
        "al",
        "a/l",
        "holiday",
        "hol",
        "vacation",
        "vac",
        "pto",
        "sick",
        "sl",
        "absent",
    )
)
SHIFTS = _forms("early late night morning evening afternoon shift")
WANTED = frozenset(("want", "wants", "wanted", "on", "prefer", "prefers", "preferred", "work"))
NOT_WANTED = frozenset(("not", "no", "off", "avoid", "unwanted", "not wanted", "never", "don't"))
MARKS = YES | NO | MAYBE
HOURS = frozenset(("hour", "hours", "hrs"))
FORMER = frozenset(("from", "was", "old", "previous", "former", "moved", "why"))
"""The headers under which a list of changes says what an event had before."""
EVERYTHING = frozenset(("*", "any", "all"))
NOTHING = frozenset(("none", "(none)"))
UNKNOWN = frozenset(("?", "-", "n/a", "na", "null", "tbc", "tbd", "tba"))

DESCRIPTIONS = _forms(
    "status state email mail phone link url description department building term year credit "
    "affiliation bio abstract photo"
)
_NAMING = CODE | _forms("name title list ref nr")
_NOUNS = (
    (
        KNOWN - PAIR - ALLOWED
        | WHO
        | STAFF
        | PLACE
        | WHEN
        | SLOT
        | LENGTH
        | TYPE
        | COSTS
        | SEATS
        | TITLE
    )
    | DESCRIPTIONS
    | _forms("bio score goal hour hrs level size")
) - _NAMING
_TOTAL = re.compile(r"(grand |sub-?)?(totals?|sum|count|average)\b", re.IGNORECASE)
_SCOPE_OF_A_TOTAL = re.compile(r"\s*[(:=]|\s+(for|of|per|in|by|all)\b", re.IGNORECASE)
_COUNTED = KNOWN | SEATS | SIZE | STAFF | SHIFTS | WHEN | _forms("hour duty needed required on off")
_NOTE_OPENING = re.compile(
    r"((please )?notes?|source|nb|n\.b\.|(last )?updated|key)\s*:|[*#]|.*:$", re.IGNORECASE
)
_BOUND = re.compile(
    r"\b(max|min(?!ute|s?\))|at most|at least|limit|quota|needed|required|demand)", re.IGNORECASE
)
_NOTE = re.compile(
    r"(notes?|source|nb|n\.b\.|updated|key)\b.*[: ]|[*#]|.*(: |[.:!]$)", re.IGNORECASE
)
_TIMES = re.compile(
    r"\b(periods|lessons|lectures|classes|sessions|times|meetings|slots|hours|hrs)"
    r" ?(per|a|each) ?(week|wk|cycle)\b|\bweekly (periods|lessons|lectures|classes|sessions|hours)"
    r"|^(times( held)?|repeats|occurrences)$"
)
# Other ways to say a known word, each with the words that it stands for.
_SYNONYMS = [
    (re.compile(pattern), meaning)
    for pattern, meaning in (
        (
            r"\b(reg|regn|registration|enrol+ment|admission|seat|cand) ?(no|num|number)\b",
            "student no",
        ),
        (r"\b(roll|matric|matriculation) ?(no|num|number|id)?\b", "student no"),
        (r"^(usn|nim|prn|sid)$|\b(stu|std|stud|student) ?id\b", "student id"),
        (r"\b(unit|sub|subj|crs) ?(code|id|title|name)\b", r"course \2"),
        (r"\b(course|subject|exam|room|slot|teacher)(code|id|name)\b", r"\1 \2"),
        (r"\b(start|end|begin|finish)(time|date)\b", r"\1 \2"),
        (r"\b(session|first|last|speaker|event|talk)(chair|name|title|type|id)\b", r"\1 \2"),
        (r"\bdomain (name|id)\b", r"field \1"),
        (r"\b(days?|dates?|time|slots?|periods?|shifts?) off\b", r"\1 unavailable"),
        (r"^off\b|\b(leaves?|absent|absences?|vacations?|unavailability)\b", "unavailable"),
    )
]


@lru_cache(4096)
def words(header: str) -> frozenset[str]:
    """Split a header such as "Exam A" or "otherVariable". Exact text has no words.

    >>> sorted(words("RollNo")), sorted(words("Days off"))
    (['no', 'student'], ['days', 'unavailable'])
    """
    return frozenset(_in_order(header))


def _in_order(header: str) -> list[str]:
    text = spelled_out(header)
    for pattern, meaning in _SYNONYMS:
        text = pattern.sub(meaning, text)
    return text.split()


@lru_cache(4096)
def main_noun(header: str) -> str:
    """Return the word that says what a header is about. In English, that is mostly its last.

    >>> [main_noun(text) for text in ("Exam room", "Room code", "Date of exam", "Teacher (lead)")]
    ['room', 'room', 'date', 'teacher']
    """
    found = _in_order(re.split(r"[(\[]|\s(?:for|per|in)\s", header, flags=re.I)[0]) or _in_order(
        header
    )
    if "of" in found[1:]:
        before = found[: found.index("of", 1)]
        found = before if set(before) - _NAMING else found
    nouns = [word for word in found if word not in _NAMING and not word.isdigit() and word[1:]]
    telling = [word for word in nouns if word in _NOUNS]
    named = [word for word in found if word in VAGUE | TITLE]
    return next(reversed(telling or named or nouns or found), "")


def says_how_often(header: str) -> bool:
    """Tell whether a header asks how many times something is held, as "Periods per week" does."""
    return bool(_TIMES.search(spelled_out(header.replace("/", " per "))))


def is_heading(cell: str) -> bool:
    """Tell whether a cell has nothing but the words of headers."""
    found = words(cell)
    return found <= KNOWN and bool(found - {"a", "b", "1", "2", "no"})


def is_total(cell: str) -> bool:
    """Tell whether a cell heads a row of totals, which "Total Quality Management" does not."""
    total = _TOTAL.match(cell)
    return total is not None and _own_word_count(cell[total.end() :]) < 2


def may_be_a_title(cell: str) -> bool:
    """Tell whether a cell is taken for a total or a note, and yet could name an event."""
    total = _TOTAL.match(cell)
    if not total:
        return opens_a_note(cell) and not cell.endswith(":")
    return _own_word_count(cell[total.end() :]) == 1


def _own_word_count(after_total: str) -> int:
    """Count the words after "Total" that say neither what is added up, nor over what."""
    if _SCOPE_OF_A_TOTAL.match(after_total):
        return 0
    return sum(word.isalpha() for word in words(after_total) - _COUNTED)


def is_bound(text: str) -> bool:
    return bool(_BOUND.search(text))


def is_note(cell: str) -> bool:
    return bool(_NOTE.match(cell))


def opens_a_note(cell: str) -> bool:
    """Tell whether a cell can only be a note. "Kilns: a history" may as well be a title."""
    return bool(_NOTE_OPENING.match(cell))
