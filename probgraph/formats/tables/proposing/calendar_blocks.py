"""Finding a grid whose header is a calendar: months above days, or week below week."""

import re
from collections import Counter
from itertools import pairwise

from probgraph.formats.tables import words
from probgraph.formats.tables.cells.sheets import Line
from probgraph.model.schedule.moments import moments_of

_MONTH, _DAY_NUMBER, _DATE, _WEEKDAY = "month", "day number", "date", "weekday"
_ORDINAL = re.compile(r"(\d\d?)(st|nd|rd|th|\.)?", re.IGNORECASE)
_FEWEST_DAYS = 3
_MOST_LINES = 5000


def calendar_blocks(lines: list[Line]) -> list[tuple[list[Line], int | None]]:
    """Return each block with the rows of its header. With one plain row of days, return none."""
    if len(lines) > _MOST_LINES:
        return []
    if max((len(line.cells) for line in lines), default=0) <= _FEWEST_DAYS:
        return []
    kinds = list(map(_kind_of, lines))
    headers: list[list[int]] = []
    for at, kind in enumerate(kinds):
        if (
            kind
            and headers
            and headers[-1][-1] == at - 1
            and kind not in (kinds[i] for i in headers[-1])
        ):
            headers[-1].append(at)
        elif kind:
            headers.append([at])
    headers = [header for header in headers if {kinds[at] for at in header} - {_MONTH}]
    if not headers or any(not _has_days_only(lines, header, kinds) for header in headers):
        return []
    has_months = any({_MONTH, _DAY_NUMBER} <= {kinds[at] for at in header} for header in headers)
    if not headers[1:] and (not has_months or _is_a_poll(lines, headers[0])):
        return []

    blocks: list[tuple[list[Line], int | None]] = []
    ends = [header[0] for header in headers[1:]] + [len(lines)]
    for header, end in zip(headers, ends, strict=True):
        dated = [at for at in header if kinds[at] == _DATE]
        top, count = (dated[0], 1) if dated else (header[0], len(header))
        if end - top > count:
            blocks.append((lines[top:end], count))
    return blocks


def _kind_of(line: Line) -> str | None:
    """Tell what a row has across it, if that is a part of the days' names."""
    cells = [cell for cell in line.cells[1:] if cell]
    most_others = max(0, min(2, len(cells) - _FEWEST_DAYS))
    if not any(map(_part_of_a_day, cells[: most_others + 1])):
        return None
    kinds = list(map(_part_of_a_day, cells))
    kind = kinds[-1] if kinds else None
    if kind is None:
        known = Counter(filter(None, kinds))
        kind = max(known, key=known.__getitem__, default=None)
    count = kinds.count(kind)
    if kind is None or count < (1 if kind == _MONTH else _FEWEST_DAYS) or len(cells) - count > 2:
        return None
    if kind == _MONTH:
        return kind if count == len(cells) else None
    own = [cell for cell, found in zip(cells, kinds, strict=True) if found == kind]
    if kind == _DAY_NUMBER:
        numbers = [int(re.sub(r"\D", "", cell)) for cell in own]
        follow = all(
            later in (earlier + 1, 1) and later != earlier for earlier, later in pairwise(numbers)
        )
        return kind if follow else None
    return kind if all(first != second for first, second in pairwise(own)) else None


def _part_of_a_day(cell: str) -> str | None:
    if _ORDINAL.fullmatch(cell):
        return _DAY_NUMBER
    for moment in moments_of(cell)[:1]:
        return None if moment.time else _DATE if moment.day else _WEEKDAY
    is_a_month = cell[0].isalpha() and any(moment.month for moment in moments_of(f"1 {cell}"))
    return _MONTH if is_a_month else None


def _has_days_only(lines: list[Line], header: list[int], kinds: list[str | None]) -> bool:
    """A row of numbers alone may as well be marks or counts, and two rows of dates are data."""
    below = header[-1] + 1
    is_data = below < len(lines) and kinds[below] is not None
    return {kinds[at] for at in header} != {_DAY_NUMBER} and not is_data


def _is_a_poll(lines: list[Line], header: list[int]) -> bool:
    cells = [cell.casefold() for line in lines[header[-1] + 1 :][:4] for cell in line.cells[1:]]
    return 2 * sum(cell in words.MARKS for cell in cells) > len(cells)
