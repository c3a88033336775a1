"""What differs between two plans."""

from collections.abc import Iterable, Mapping

from typing_extensions import TypedDict

from probgraph.model.domain import Value

Change = TypedDict(
    "Change",
    {
        "variable": str,
        "from": Value | None,
        "to": Value | None,
        "from_rooms": list[str],
        "to_rooms": list[str],
    },
)
"""A value is None where that plan lacks the variable."""
RoomsOfEvents = Mapping[str, Iterable[str]]


def changes_between(
    old: Mapping[str, Value],
    old_rooms: RoomsOfEvents | None,
    new: Mapping[str, Value],
    new_rooms: RoomsOfEvents | None,
) -> list[Change]:
    """Rooms that either plan does not name are no change."""
    changes: list[Change] = []
    for name in {**old, **new}:
        before, after = (list((rooms or {}).get(name, ())) for rooms in (old_rooms, new_rooms))
        if old.get(name) != new.get(name) or (before and after and set(before) != set(after)):
            changes.append(
                {
                    "variable": name,
                    "from": old.get(name),
                    "to": new.get(name),
                    "from_rooms": before,
                    "to_rooms": after,
                }
            )
    return changes
