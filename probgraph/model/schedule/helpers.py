"""The names of the variables that only a search sees.

A *switch* says whether a room is in use in a slot, so that closing it takes a value like any other
loss. A *shadow* has a long event's whole cover as its value, so that a count can count it once.
"""

from probgraph.model.schedule.rooms import Booking, Rooms

# A character of private use, which starts no name that a planner could type.
_MARK = "\U0010fffd"
IN_USE = f"{_MARK}in use"
AWAY = f"{_MARK}away"
"""The value of an event that moves, where it does not matter whither."""


def is_helper(name: str) -> bool:
    return name.startswith(_MARK)


def switch_of(booking: Booking, rooms: Rooms) -> str:
    room, slot = booking
    return f"{_MARK}room {list(rooms.seats).index(room)} {rooms.slots.index(slot)}"


def free_in(slot_number: int) -> str:
    return f"{_MARK}free {slot_number}"


def shadow_of(event_number: int) -> str:
    return f"{_MARK}cover {event_number}"


def event_number_of(helper: str) -> int | None:
    """Return the place of a shadow's event among the variables, or None for a switch."""
    kind, number, *_ = helper.removeprefix(_MARK).split()
    return int(number) if kind == "cover" else None


def stand_in(number: int) -> str:
    """Name a room that holds an event that is over."""
    return f"{_MARK}past {number}"


def cover_symbol(number: int) -> str:
    return f"{_MARK}{number}"
