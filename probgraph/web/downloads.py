"""Answering with a file to save."""

import re
from pathlib import PurePath

from fastapi import Response

_TYPES = {
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".csv": "text/csv; charset=utf-8",
    ".zip": "application/zip",
    ".toml": "application/toml",
    ".ics": "text/calendar; charset=utf-8",
}


def attachment(name: str, content: bytes) -> Response:
    plain_name = re.sub(r"[^A-Za-z0-9._-]+", "-", name).lstrip(".-")
    headers = {"Content-Disposition": f'attachment; filename="{plain_name}"'}
    return Response(content, headers=headers, media_type=_TYPES[PurePath(name).suffix])
