"""What differs between two plans."""

from collections.abc import Mapping
from typing import NotRequired

from typing_extensions import TypedDict

from probgraph.model.domain import Value
from probgraph.model.schedule.rooms import Seating

Change = TypedDict(
    "Change",
    {
        "variable": str,
        "from": Value | None,
        "to": Value | None,
        "from_rooms": list[str],
        "to_rooms": list[str],
        "from_seats": NotRequired[dict[str, int]],
        "to_seats": NotRequired[dict[str, int]],
    },
)
"""A value is None where that plan lacks the variable. Seats are given if they alone differ."""


def changes_between(
    old: Mapping[str, Value],
    old_rooms: Seating | None,
    new: Mapping[str, Value],
    new_rooms: Seating | None,
) -> list[Change]:
    """Rooms that either plan does not name are no change. Seats that shift between rooms are."""
    changes: list[Change] = []
    old_rooms, new_rooms = old_rooms or {}, new_rooms or {}
    for name in {**old, **new}:
        if old.get(name) == new.get(name) and old_rooms.get(name) == new_rooms.get(name):
            continue
        before, after = dict(old_rooms.get(name, {})), dict(new_rooms.get(name, {}))
        change: Change = {
            "variable": name,
            "from": old.get(name),
            "to": new.get(name),
            "from_rooms": list(before),
            "to_rooms": list(after),
        }
        if old.get(name) != new.get(name) or (before and after and before.keys() != after.keys()):
            changes.append(change)
        elif len(before) > 1 and after and before != after:
            changes.append({**change, "from_seats": before, "to_seats": after})
    return changes
