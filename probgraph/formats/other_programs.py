"""Recognising pictures, and the files of other programs, to say what to use instead."""

import re

from probgraph.errors import InputError
from probgraph.formats.input.document import Document

_COLUMNS = (
    "probgraph takes a table with a row for each lesson and its teachers and classes, "
    "beside a table of the days and periods."
)
_FET = (
    "this is a file of the timetabling program FET, whose own constraints cannot be read. "
    "In FET, export the data as CSV from the File menu, and import the file of activities, "
    f"or that of the timetable. {_COLUMNS}"
)
_ASC = (
    "this is a file of aSc Timetables, which cannot be read. "
    f"In aSc, export the lessons to Excel from the File menu, and import that. {_COLUMNS}"
)
_UNTIS = (
    "this is a file of Untis, which cannot be read. In Untis, export the lessons as a DIF file "
    f"(GPU002.TXT), or save their window as a workbook, and import that. {_COLUMNS}"
)
_ROSTER = "probgraph takes a table with a row for each person and a column for each day."
_INRC = (
    "this is a file of the International Nurse Rostering Competition (INRC), which cannot be "
    f"read. {_ROSTER}"
)
_BY_A_LINE = [
    (re.compile(rb"^(SCHEDULING_PERIOD;?|WEEK_DATA|NURSE_HISTORY)\s*$", re.MULTILINE), _INRC),
    (re.compile(rb"^SCENARIO = \w+\s+WEEKS = ", re.MULTILINE), _INRC),
    (re.compile(rb'"(numberOfWeeks"\s*:\s*\d|requirementOnMonday"\s*:\s*\{)'), _INRC),
    (re.compile(rb'"nurseHistory"\s*:\s*\[\s*\{'), _INRC),
]
_BY_CONTENT = [
    (re.compile(rb"<(SchedulingPeriod|Scenario Id=|WeekData)"), _INRC),
    (re.compile(rb"<fet[ >]", re.IGNORECASE), _FET),
    (re.compile(rb"<timetable [^>]*(ascttversion|aSc Timetables)", re.IGNORECASE), _ASC),
    (re.compile(rb"<document [^>]*untis\.at", re.IGNORECASE), _UNTIS),
]
# These are binary, in forms that their makers do not publish.
_BY_EXTENSION = {"roz": _ASC, "gpn": _UNTIS, "untis": _UNTIS}
_NO_TABLES = [
    (
        re.compile(
            rb"\x89PNG\r\n|\xff\xd8\xff|GIF8[79]a|RIFF.{4}WEBP|.{4}ftyp(heic|avif)", re.DOTALL
        ),
        "a picture",
    ),
    (re.compile(rb"%PDF-"), "a PDF document"),
]
_START = 3000


def refuse_other_programs(document: Document) -> None:
    """Raise an error that names the program whose own file this is, if it is one."""
    for mark, kind in _NO_TABLES:
        if mark.match(document.data):
            raise InputError(
                f"this is {kind}, and its tables cannot be read. Save them as a workbook or as CSV."
            )
    start = document.data[:_START].replace(b"\0", b"")
    if start.lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").startswith(b"<"):
        for pattern, message in _BY_CONTENT:
            if pattern.search(start):
                raise InputError(message)
    for pattern, message in _BY_A_LINE:
        if pattern.search(start):
            raise InputError(message)
    extension = document.label.rpartition(".")[2].casefold()
    if extension in _BY_EXTENSION:
        raise InputError(_BY_EXTENSION[extension])
