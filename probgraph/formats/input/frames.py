"""A data frame as CSV, so that it is read exactly as its file would be."""

import csv
import io
from typing import Any

from probgraph.formats.input.workbook_process import cell_text


def frame_as_csv(frame: Any) -> bytes:
    if hasattr(frame, "iter_rows"):
        rows = frame.iter_rows()
    else:
        if frame.index.dtype.kind != "i" or any(frame.index.names):
            frame = frame.reset_index(allow_duplicates=True)
        rows = frame.astype(object).where(frame.notna(), None).itertuples(index=False)
    out = io.StringIO()
    csv.writer(out, quoting=csv.QUOTE_ALL).writerows(map(_text, r) for r in (frame.columns, *rows))
    return out.getvalue().encode(errors="replace")


def _text(cell: Any) -> str:
    if isinstance(cell, set | frozenset):
        cell = sorted(cell, key=str)
    if getattr(cell, "ndim", None) is not None:
        cell = cell.tolist()
    if isinstance(cell, list | tuple | range):
        return "".join(f"{_text(member)};" for member in cell)
    return cell_text(cell)
