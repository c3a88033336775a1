"""Reads a workbook in its own process: `workbook_process.py MOST_CELLS SKIPPED < FILE > JSON`.

calamine allocates a sheet's whole used range before anyone can ask its size, and ends the process
if it cannot. Two far-apart cells are enough. To start fast, this imports nothing of probgraph.
"""

import io
import json
import sys
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any

_MEMORY = 800 * 2**20
TOO_LARGE, ENCRYPTED, DAMAGED = 3, 4, 5
# A time from 24:00 on is one day past the start of the workbook's calendar, which has two kinds.
_DAYS_AFTER_THE_START = (date(1900, 1, 1), date(1904, 1, 2))


def cell_text(cell: object) -> str:
    """Write a typed cell as it would be written in CSV.

    >>> [cell_text(c) for c in (446.0, 0.1 + 0.2, True, time(8, 59, 59, 999999), None)]
    ['446', '0.3', 'TRUE', '09:00', '']
    >>> cell_text(date(1900, 1, 1)), cell_text(datetime(1900, 1, 1, 6, 30))
    ('24:00', '30:30')
    """
    if isinstance(cell, datetime) and cell.date() in _DAYS_AFTER_THE_START:
        cell = timedelta(days=1, hours=cell.hour, minutes=cell.minute, seconds=cell.second)
    elif cell in _DAYS_AFTER_THE_START:
        cell = timedelta(days=1)
    if isinstance(cell, str):
        text = cell.strip()
        # Only an apostrophe at both ends marks exact text here. One alone is part of the name.
        return f"'{text}'" if text[:1] == "'" and (text == "'" or text[-1] != "'") else text
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return f"{Decimal(f'{cell:.15g}'):f}"
    if isinstance(cell, datetime):
        moment = cell + timedelta(seconds=0.5)
        return f"{moment.date()} {cell_text(moment.time().replace(microsecond=0))}".removesuffix(
            " 00:00"
        )
    if isinstance(cell, time):
        cell = datetime.combine(datetime.min, cell.replace(tzinfo=None)) - datetime.min
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
    return "" if cell is None else str(cell)


def _sheets(data: bytes, most_cells: int, skipped: list[str]) -> list[dict[str, Any]]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets: list[dict[str, Any]] = []
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        if about.name in skipped:
            sheets.append({"name": about.name, "lines": [], "merged": []})
            continue
        print(json.dumps(about.name), file=sys.stderr, flush=True)  # In case it is the last.
        sheet = workbook.get_sheet_by_name(about.name)
        top, left = sheet.start or (0, 0)
        most_cells -= sheet.height * (left + sheet.width)
        if most_cells < 0:
            sys.exit(TOO_LARGE)
        rows = enumerate(sheet.to_python(), top + 1)
        lines = [(number, [""] * left + list(map(cell_text, row))) for number, row in rows]
        sheets.append({"name": about.name, "lines": lines, "merged": _merged(sheet)})
    return sheets


def _merged(sheet: Any) -> list[Any]:
    """calamine has no merged cells of ODS. Its older versions say None, and its newer raise."""
    import python_calamine

    refusal: Any = getattr(python_calamine, "MergedCellsNotSupported", ())
    with suppress(refusal):
        return list(sheet.merged_cell_ranges or [])
    return []


def _main() -> None:
    from python_calamine import PasswordError

    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    try:
        sys.stdout.write(
            json.dumps(_sheets(sys.stdin.buffer.read(), int(sys.argv[1]), json.loads(sys.argv[2])))
        )
    except PasswordError:
        sys.exit(ENCRYPTED)
    except MemoryError:
        sys.exit(TOO_LARGE)
    except Exception as error:
        print(error, file=sys.stderr)
        sys.exit(DAMAGED)


if __name__ == "__main__":
    _main()
