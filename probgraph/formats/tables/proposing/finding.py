"""Finding the tables on a sheet, among titles, blank rows and notes."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import accumulate, pairwise

from probgraph.formats.tables import words
from probgraph.formats.tables.cells.dates import with_clock_times
from probgraph.formats.tables.cells.sheets import Line, Sheet
from probgraph.formats.tables.cells.table import AMOUNT, SAMPLE, FoundTable

_MOST_TITLE_LINES = 20


def tables_of(label: str, sheet: Sheet) -> Iterator[FoundTable]:
    for block in _stacked(sheet.lines):
        for lines in _side_by_side(block):
            header, below = _tiered_header(lines) or _joined(lines, _header_of(lines))
            header = _spread(header, lines[below:])
            again = list(map(str.casefold, header.cells))
            rows = [
                row
                for row in lines[below:]
                if row.cells[0].casefold() != again[0] or [*map(str.casefold, row.cells)] != again
            ]
            yield FoundTable(
                label, sheet, header, with_clock_times(header, _with_titles(header, rows))
            )


def _with_titles(header: Line, rows: list[Line]) -> list[Line]:
    """Mark as exact text the names that only start as a total or a note does: "Total Recall".

    Such a row fills every column, and shares an entry that is no number with an ordinary row.
    """
    suspects = {row.number for row in rows if words.may_be_a_title(row.cell(0))}
    if not suspects:
        return rows
    entries = {
        (at, cell)
        for row in rows
        if row.number not in suspects and not words.is_total(row.cell(0))
        for at, cell in enumerate(row.cells)
        if cell and not AMOUNT.fullmatch(cell)
    }
    marked = []
    for row in rows:
        is_full = row.number in suspects and _filled(row) >= _filled(header)
        if is_full and not entries.isdisjoint(enumerate(row.cells)):
            marked.append(row.with_cell(0, f"'{row.cell(0)}'"))
        else:
            marked.append(row)
    return marked


def _heads_a_list(line: Line) -> bool:
    """Tell whether it is "Class, Courses" above rows that go on with a course in each cell."""
    owner, listing = words.words(line.cell(0)), words.words(line.cell(1))
    is_plural = line.cell(1).casefold().endswith("s")
    has_both = bool(owner & (words.GROUP | words.PRESENT) and listing & words.VARIABLE)
    return has_both and is_plural and _filled(line) == {0, 1}


def _spread(header: Line, rows: list[Line]) -> Line:
    """Let the header of such a list stand for all of its columns."""
    if not _heads_a_list(header):
        return header
    width = max((max(_filled(row), default=0) + 1 for row in rows), default=0)
    if width <= 3 or any(row.cell(2) and not row.cell(1) for row in rows):
        return header
    numbered = [f"{header.cell(1)} {place}" for place in range(1, width)]
    return Line(header.number, [header.cell(0), *numbered])


def _filled(line: Line) -> set[int]:
    return {at for at, cell in enumerate(line.cells) if cell}


def _headings(line: Line) -> int:
    return sum(map(words.is_heading, set(line.cells[:SAMPLE])))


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


def _side_by_side(lines: list[Line]) -> Iterator[list[Line]]:
    """Split at an empty column, if the names to its left come again to its right."""
    sample = lines[:SAMPLE]
    used = sorted(set().union(*map(_filled, sample)))
    for place, (left, right) in enumerate(pairwise(used), 1):
        if right > left + 1 and 1 < place < len(used) - 1:
            ours, theirs = (
                {line.cell(at).casefold() for line in sample for at in used[start : start + 2]}
                for start in (0, place)
            )
            if sum(not cell.isdigit() for cell in ours & theirs - words.YES - words.NO) > 1:
                first = (Line(n, cells[:right]) for n, cells in lines)
                rest = (Line(n, [""] * right + cells[right:]) for n, cells in lines)
                yield [line for line in first if any(line.cells)]
                yield from _side_by_side([line for line in rest if any(line.cells)])
                return
    yield lines


def _header_of(lines: list[Line]) -> int:
    """Take the first line that spans the table, unless a later one is clearly its header."""
    if _heads_a_list(lines[0]):
        return 0
    sample = lines[:SAMPLE]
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
        if headings > max(_headings(earlier), not is_set_off and not is_wider) or (
            is_set_off and not _headings(earlier) and (is_wider or is_data(sample[at + 1]))
        ):
            best = at
    return best


def _joined(lines: list[Line], at: int) -> tuple[Line, int]:
    """Join a header of two rows, such as days above their times. Also return where it ends."""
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
        if len(set(times)) == len(times) or are_marks or is_a_row:
            continue
        above = [upper.cell(column) for column in range(side + 1, len(lower.cells))]
        days = list(accumulate(above, lambda earlier, day: str(day or earlier)))
        parts = zip(days, lower.cells[side + 1 :], strict=True)
        both = [f"{day} {time}".strip() if time and day != time else time for day, time in parts]
        if len(set(both) - {""}) == len(times):
            corner = lower.cell(side) or upper.cell(side)
            return Line(lower.number, [*[""] * side, corner, *both]), top + 2
    return lines[at], at + 1


def _tiered_header(lines: list[Line]) -> tuple[Line, int] | None:
    """Join the header of a poll, such as months above days above times. Also return its end.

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
    known_marks = sum(mark in words.YES | words.NO | words.MAYBE for mark in marks)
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
            return Line(tiers[-1].number, cells), end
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
