"""Extras as plain data, for a database to keep."""

from dataclasses import asdict, fields
from typing import Any

from probgraph.model.constraints.count import Count
from probgraph.model.constraints.non_binary import Definition
from probgraph.model.constraints.trees import spelled, unspelled
from probgraph.model.schedule.extras import Extras
from probgraph.model.schedule.lengths import Span
from probgraph.model.schedule.preferences import (
    AnyPreference,
    GroupPreference,
    Objective,
    People,
    Preference,
)
from probgraph.model.schedule.reserves import Reserve
from probgraph.model.schedule.rooms import Rooms
from probgraph.model.schedule.ward import is_cover


def as_data(extras: Extras) -> dict[str, Any]:
    """Return all but the people, each part under a key of its own."""
    data: dict[str, Any] = {}
    if extras.spans:
        events: dict[Span, list[str]] = {}
        for name, span in extras.spans.items():
            events.setdefault(span, []).append(name)
        data["lengths"] = [[names, span.free, span.covers] for span, names in events.items()]
    if rooms := extras.rooms:
        data["rooms"] = {field.name: getattr(rooms, field.name) for field in fields(rooms)}
        data["rooms"]["seats_in"] = [[*booking, seats] for booking, seats in rooms.seats_in.items()]
    if extras.preferences:
        definitions: dict[str, int] = {}
        listed = [_preference_data(preference, definitions) for preference in extras.preferences]
        data["preferences"] = {"list": listed, "definitions": [*definitions], "days": extras.days}
    if extras.reserves:
        data["reserves"] = extras.reserves
    return data


def _preference_data(preference: AnyPreference, definitions: dict[str, int]) -> dict[str, Any]:
    if isinstance(preference, GroupPreference):
        return asdict(preference)
    if isinstance(preference, Objective):
        return {
            "name": preference.name,
            "scope": preference.scope,
            "tree": spelled(preference.tree),
        }
    constraint = preference.constraint
    is_named = isinstance(constraint, Count) and is_cover(constraint)
    return ({"of": constraint.name} if is_named else {}) | {
        "name": preference.name,
        "penalty": preference.penalty,
        "scope": constraint.scope,
        "kind": constraint.kind,
        "definition": definitions.setdefault(constraint.definition, len(definitions)),
    }


def from_data(data: dict[str, Any], people: People) -> Extras:
    spans: dict[str, Span] = {}
    for names, free, covers in data.get("lengths", ()):
        spans |= dict.fromkeys(names, Span(tuple(free), tuple(map(tuple, covers))))
    preferences = data.get("preferences", {})
    definitions = list(map(Definition, preferences.get("definitions", ())))
    return Extras(
        spans=spans,
        rooms=_rooms(data["rooms"]) if "rooms" in data else None,
        preferences=tuple(_preference(entry, definitions) for entry in preferences.get("list", ())),
        days=tuple(map(tuple, preferences.get("days", ()))),
        people=people,
        reserves={
            name: Reserve(cost, *map(tuple, parts))
            for name, (cost, *parts) in data.get("reserves", {}).items()
        },
    )


def _rooms(data: dict[str, Any]) -> Rooms:
    restored: dict[str, Any] = {
        "slots": tuple(data["slots"]),
        "alone": tuple(data["alone"]),
        "closed": _of_tuples(data["closed"]),
        "allowed": _of_tuples(data["allowed"]),
        "seats_in": {(room, slot): seats for room, slot, seats in data["seats_in"]},
        "attributes": {name: _of_tuples(labels) for name, labels in data["attributes"].items()},
    }
    return Rooms(**data | restored)


def _of_tuples(lists: dict[str, list[Any]]) -> dict[str, tuple[Any, ...]]:
    return {key: tuple(members) for key, members in lists.items()}


def _preference(entry: dict[str, Any], definitions: list[Definition]) -> AnyPreference:
    if "people" in entry:
        return GroupPreference(**entry)
    if "tree" in entry:
        return Objective(entry["name"], tuple(entry["scope"]), unspelled(entry["tree"]))
    constraint = definitions[entry["definition"]].on(
        tuple(entry["scope"]), entry["kind"], entry.get("of")
    )
    return Preference(entry["name"], entry["penalty"], constraint)
