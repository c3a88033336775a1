"""Finding the tables on a sheet, among titles, blank rows and notes."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

from probgraph.formats.tables import words
from probgraph.formats.tables.cells import clocks
from probgraph.formats.tables.cells.areas import Area
from probgraph.formats.tables.cells.sheets import Line, Sheet
from probgraph.formats.tables.proposing.calendar_blocks import calendar_blocks
from probgraph.model.schedule.moments import moments_of

_MOST_TITLE_LINES = 20


_SAMPLE = 200


def areas_of(sheet: Sheet) -> list[tuple[Area, int]]:
    """Return the area of each table on a sheet, with the number of rows of its header."""
    found = []
    blocks = calendar_blocks(sheet.lines) or [(block, None) for block in _stacked(sheet.lines)]
    for block, header_rows in blocks:
        bottom = None if block[-1] is sheet.lines[-1] else block[-1].number
        if header_rows is not None:
            found.append((Area(block[0].number, 0, bottom), header_rows))
            continue
        for lines, left, right in _side_by_side(block, 0):
            top, count = _tiered_header(lines) or _two_rows(lines, _header_of(lines))
            first = 1 if lines[top] is sheet.lines[0] else lines[top].number
            found.append((Area(first, left, bottom, right), count))
    return found


def heads_a_list(line: Line) -> bool:
    """Tell whether it is "Class, Courses" above rows that go on with a course in each cell."""
    owner, listing = words.words(line.cell(0)), words.words(line.cell(1))
    is_plural = line.cell(1).casefold().endswith("s")
    has_both = bool(owner & (words.GROUP | words.PRESENT) and listing & words.VARIABLE)
    return has_both and is_plural and _filled(line) == {0, 1}


def _filled(line: Line) -> set[int]:
    return {at for at, cell in enumerate(line.cells) if cell}


def _headings(line: Line) -> int:
    return sum(map(words.is_heading, set(line.cells[:_SAMPLE])))


def _stacked(lines: list[Line]) -> Iterator[list[Line]]:
    """Start a new table at a second header below a blank row."""
    start, has_rows, gap = 0, 0, None
    for at, (above, line) in enumerate(pairwise(lines), 1):
        is_row = sum(map(bool, above.cells)) > 1
        has_rows += is_row
        gap = None if is_row else gap
        gap = gap or (at if line.number > above.number + 1 else None)
        if not gap or has_rows < 2 or _headings(line) < 2 or words.is_total(line.first):
            continue
        if any(map(_headings, lines[start : min(at, start + _MOST_TITLE_LINES)])):
            yield lines[start:gap]
            start, has_rows = gap, 0
    if lines:
        yield lines[start:]


def _side_by_side(lines: list[Line], start: int) -> Iterator[tuple[list[Line], int, int | None]]:
    """Split at an empty column, if the names to its left come again to its right."""
    sample = lines[:_SAMPLE]
    used = sorted(set().union(*map(_filled, sample)))
    for place, (left, right) in enumerate(pairwise(used), 1):
        if right > left + 1 and 1 < place < len(used) - 1:
            ours, theirs = (
                {line.cell(at).casefold() for line in sample for at in used[first : first + 2]}
                for first in (0, place)
            )
            if sum(not cell.isdigit() for cell in ours & theirs - words.YES - words.NO) > 1:
                cut = (Line(line.number, line.cells[:right]) for line in lines)
                rest = (Line(line.number, [""] * right + line.cells[right:]) for line in lines)
                yield [line for line in cut if any(line.cells)], start, right - 1
                yield from _side_by_side([line for line in rest if any(line.cells)], right)
                return
    yield lines, start, None


def _header_of(lines: list[Line]) -> int:
    """Take the first line that spans the table, unless a later one is clearly its header."""
    if heads_a_list(lines[0]):
        return 0
    sample = lines[:_SAMPLE]
    usage = Counter(at for line in sample for at in _filled(line))
    needed = {at for at, count in usage.items() if count > max(1, len(sample) // 10)}
    spanning = [
        at
        for at, line in enumerate(sample[: min(_MOST_TITLE_LINES, len(sample) - 1)])
        if len(_filled(line)) > 1 and len(needed - _filled(line)) <= len(needed) // 2
    ]
    if not spanning:
        return next((at for at, line in enumerate(sample[:5]) if _headings(line)), 0)
    gaps = [below.number > line.number + 1 for line, below in pairwise(sample)]
    seen = Counter(entry for line in sample for entry in enumerate(line.cells))

    def is_data(line: Line) -> bool:
        cells = [(at, cell) for at, cell in enumerate(line.cells) if cell]
        return any(seen[at, cell] > 1 or re.search(r"^[-\d]|[;,:]", cell) for at, cell in cells)

    best = spanning[0]
    for at in spanning[1:]:
        line, earlier = sample[at], sample[best]
        headings = 0 if words.is_total(line.first) else _headings(line)
        is_set_off = (any(gaps[best:at]) and not any(gaps[at : at + 2])) or any(
            words.is_note(cell) for cell in earlier.cells
        )
        is_wider = bool(needed & _filled(line) - _filled(earlier) - {min(usage)})
        if _headings(earlier) > 1 or (is_data(line) and not headings and not is_wider):
            continue
        has_more_headings = headings > max(_headings(earlier), not is_set_off and not is_wider)
        is_below_a_title = is_set_off and not _headings(earlier)
        if has_more_headings or (is_below_a_title and (is_wider or is_data(sample[at + 1]))):
            best = at
    return best


def _two_rows(lines: list[Line], at: int) -> tuple[int, int]:
    """Return a header's first line and its rows. It has two if days stand above their times."""
    side = min(min(_filled(line)) for line in lines[at : at + 4])
    for top in (at, at - 1):
        if not 0 <= top < len(lines) - 2:
            continue
        upper, lower = lines[top : top + 2]
        times = [cell for cell in lower.cells[side + 1 :] if cell]
        # A row of a grid has marks, and wherever it stands, a name.
        others = [cell for cell in times if cell.casefold() not in words.YES | words.NO]
        are_marks = not others[1:] and len(others) < len(times)
        is_a_row = top == at and lower.cell(side) not in ("", upper.cell(side))
        if _has_days_above_times(upper.cells[side + 1 :], times):
            return top, 2
        if len(set(times)) == len(times) or are_marks or is_a_row:
            continue
        above = [upper.cell(column) for column in range(side + 1, len(lower.cells))]
        days = list(accumulate(above, lambda earlier, day: str(day or earlier)))
        parts = zip(days, lower.cells[side + 1 :], strict=True)
        both = [f"{day} {time}".strip() if time and day != time else time for day, time in parts]
        if len(set(both) - {""}) == len(times):
            return top, 2
    return at, 1


def _has_days_above_times(upper: Sequence[str], lower: Sequence[str]) -> bool:
    """Each day then stands once for several times, or is merged across them."""
    days = [moments_of(cell) for cell in upper if cell]
    times = [moments_of(clocks.respelled(cell)) for cell in lower if not cell.isdigit()]
    are_days = bool(days) and all(day and day[0].has_day and not day[0].time for day in days)
    are_times = len(times) == len(lower) and all(time and not time[0].has_day for time in times)
    return are_days and are_times and len(set(filter(None, upper))) < len(lower)


def _tiered_header(lines: list[Line]) -> tuple[int, int] | None:
    """Find the header of a poll, such as months above days above times.

    In any language, those rows leave the column of names blank, and the marks start below them.
    """
    sample = lines[:_MOST_TITLE_LINES]
    side = min(min(_filled(line)) for line in sample)
    tiers: list[Line] = []
    end = 0
    for line in sample:
        if line.cell(side) and tiers:
            break
        if not line.cell(side):
            tiers.append(line)
        end += 1
    marks = [cell.casefold() for line in lines[end : end + 3] for cell in line.cells[side + 1 :]]
    known_marks = sum(mark in words.MARKS for mark in marks)
    if len(tiers) < 3 or 2 * known_marks <= len(marks):
        return None
    # A row of numbers counts the answers, unless it has the days under a row of months.
    while all(cell.isdigit() for cell in filter(None, tiers[0].cells)) and len(tiers) > 1:
        del tiers[0]
    # Stored losses name the values by day and time, so the months count only where those repeat.
    for named_by in (tiers[-2:], tiers):
        cells = _joined_tiers(named_by, side)
        names = [*filter(None, cells)]
        if len(names) > 1 and len(set(names)) == len(names):
            return lines.index(named_by[0]), end - lines.index(named_by[0])
    return None


def _joined_tiers(tiers: list[Line], side: int) -> list[str]:
    """Name each column by all its tiers. A blank one stands for the last heading to its left."""
    cells = [""] * len(tiers[-1].cells)
    latest = [""] * len(tiers)
    for column in range(side + 1, len(cells)):
        latest = [tier.cell(column) or text for tier, text in zip(tiers, latest, strict=True)]
        if tiers[-1].cell(column):
            cells[column] = " ".join(dict.fromkeys(filter(None, latest)))
    return cells
