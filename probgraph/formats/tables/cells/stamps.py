"""Putting all the times of some tables on one clock, and finding whose clock that is."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime

from probgraph.errors import InputError, UsageError
from probgraph.feedback import listed, note
from probgraph.formats.tables.cells.sheets import Line, Sheet
from probgraph.hints import Hint, Option
from probgraph.model.schedule import zones
from probgraph.model.spelling import spelled_out

_ZONE_HEADERS = ("time zone", "timezone", "tz", "zone")
_SHORTEST_STAMP = len("2027-05-14T13:30Z")
# A header is among the first lines, under any title.
_LINES_WITH_HEADERS = 10


def on_one_clock(sheets: Sequence[Sheet], zone: str | None) -> tuple[list[Sheet], str | None]:
    """Respell each time that has an offset, so that equal instants are one text.

    The zone is the given one, else that of a column, else the times' own commonest offset.
    """
    stamps = _stamps_in(sheets)
    zone = zone or _zone_of_a_column(sheets)
    if zone is None:
        zone = zones.usual_offset(stamps.values())
        if len({stamp.utcoffset() for stamp in stamps.values()}) > 1:
            hint = Hint("To see them on a place's own clock, name it with {}.", Option("zone"))
            note(f"The times have several offsets, and are all shown at {zone}.", hint)
    if not stamps:
        return list(sheets), zone
    local = {text: zones.on_the_wall(text, zone) for text in stamps}
    zones.refuse_a_repeated_hour(stamps, zone)
    return [replace(sheet, lines=_respelled(sheet.lines, local)) for sheet in sheets], zone


def _stamps_in(sheets: Iterable[Sheet]) -> dict[str, datetime]:
    long_cells = {
        cell
        for sheet in sheets
        for line in sheet.lines
        for cell in line.cells
        if len(cell) >= _SHORTEST_STAMP
    }
    return {cell: stamp for cell in sorted(long_cells) if (stamp := zones.stamp_in(cell))}


def _respelled(lines: Iterable[Line], local: dict[str, str]) -> list[Line]:
    return [Line(line.number, [local.get(cell, cell) for cell in line.cells]) for line in lines]


def _zone_of_a_column(sheets: Iterable[Sheet]) -> str | None:
    named: set[str] = set()
    for sheet in sheets:
        for place, header in enumerate(sheet.lines[:_LINES_WITH_HEADERS]):
            for column, heading in enumerate(header.cells):
                if _heads_zones(heading):
                    cells = {line.text(column) for line in sheet.lines[place + 1 :]}
                    named.update(filter(_is_a_zone, cells))
    if len(named) > 1:
        raise InputError(
            f"the times are in several zones: {listed(sorted(named))}. Write them all in one, "
            "or give each its offset, as in 2027-05-14T13:30+02:00."
        )
    return named.pop() if named else None


def is_a_column_of_zones(header: str, cells: Iterable[str]) -> bool:
    return _heads_zones(header) and any(map(_is_a_zone, cells))


def _heads_zones(header: str) -> bool:
    return header[:1] in "TtZz" and spelled_out(header) in _ZONE_HEADERS


def _is_a_zone(text: str) -> bool:
    """A column 'Zone' may as well hold parts of a building, or countries."""
    if "/" not in text and ":" not in text and text != "UTC":
        return False
    try:
        zones.zone_named(text)
    except UsageError:
        return False
    return True
