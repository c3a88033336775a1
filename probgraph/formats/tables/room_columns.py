"""What both the guess and the reading of rooms need to know of their columns."""

from probgraph.formats.tables import words
from probgraph.formats.tables.cells.table import FoundTable
from probgraph.formats.tables.parts import Parts

_MARKS = words.YES | words.NO
ROOM_LIST = r"[;,|\n]"


def hall_column(parts: Parts) -> int | None:
    """Return the column of the table of values that names the room of each row's seats."""
    values = parts.values
    if values is None or values.seats is None or values.room is not None:
        return values.room if values else None
    named = [at for at in values.table.headed(words.ROOM) if at in values.attributes]
    named = [at for at in named if at != values.seats and not values.table.has_numbers(at)]
    return named[0] if named and not parts.rooms else None


def has_marks(table: FoundTable, column: int) -> bool:
    return all(cell.casefold() in _MARKS for cell in table.cells[column])


def feature_in(header: str) -> frozenset[str]:
    """Return the words of a feature: those of "Needs projector" and "Has projector" are alike."""
    return words.words(header) - words.NEEDS - {"has", "with", "a", "an"}


def halls_have_seats(parts: Parts) -> bool:
    """Tell whether the table of values gives both the rooms of each slot and their seats."""
    return hall_column(parts) is not None and bool(parts.values and parts.values.seats is not None)
