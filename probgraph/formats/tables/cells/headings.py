"""Headers whose meaning depends on their table."""

import re
from functools import lru_cache

from probgraph.feedback import plural
from probgraph.formats.tables import words
from probgraph.model.spelling import spelled_out

_SLOTS = frozenset(("slot", "slots", "timeslot", "timeslots", "period", "periods"))
_THINGS = words.VARIABLE - words.VAGUE | words.PERSON | words.ROOM | _SLOTS
_SINGULARS = [noun for noun in _THINGS if plural(noun) in _THINGS]
_NOUNS = {form: noun for noun in _SINGULARS for form in (noun, plural(noun))}
_SIDES = {"1": "home", "a": "home", "2": "away", "b": "away"}
_SIDE = re.compile(r"(?:team|player|side) ([12ab])")
_OCCASIONS = words.WHEN | {"round", "matchday", "week"}


@lru_cache(4096)
def in_full(header: str, headers: tuple[str, ...], table_name: str) -> str:
    """Add to a header what its table's name, or the other headers, say of it.

    >>> in_full("id", ("id", "name"), "Students.csv")
    'student id'
    >>> in_full("Team 2", ("Round", "Team 1", "Team 2"), "league.csv")
    'away team'
    """
    text = spelled_out(header)
    if text in ("id", "name") and "id" in map(spelled_out, headers):
        nouns = {_NOUNS[word] for word in words.words(table_name) if word in _NOUNS}
        if len(nouns) == 1 and not any(_is_the_key(other, nouns) for other in headers):
            return f"{nouns.pop()} {text}"
    side = _SIDE.fullmatch(text)
    if side and any(words.words(other) & _OCCASIONS for other in headers):
        return f"{_SIDES[side[1]]} team"
    return header


def _is_the_key(header: str, nouns: set[str]) -> bool:
    """Beside "Student" or "student_id", a column "id" only numbers the rows."""
    return words.words(header) - {"id"} == nouns
