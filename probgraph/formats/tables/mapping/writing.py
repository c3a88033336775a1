"""Writing a mapping as TOML that a person can edit."""

import json
import re
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

from probgraph.formats.tables.cells import lists
from probgraph.formats.tables.cells.areas import Area
from probgraph.formats.tables.mapping.data import ModelMapping, TableMapping, Taken

_LINE_WIDTH = 100
_BARE_KEY = re.compile(r"[A-Za-z0-9_-]+")
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]")


def mapping_as_text(mapping: ModelMapping, remarks: Sequence[str] = ()) -> str:
    """`remarks` stand at the top as comments."""
    blocks = [[line for remark in remarks for line in _comment(remark)]]
    blocks.append([f"{key} = {_value(value)}" for key, value in _settings(mapping).items()])
    blocks += map(_table_lines, mapping.tables)
    return "\n\n".join("\n".join(block) for block in blocks if block) + "\n"


def _comment(remark: str) -> list[str]:
    text = _UNPRINTABLE.sub(" ", remark.encode(errors="replace").decode())
    return [f"# {line}" for line in textwrap.wrap(text, _LINE_WIDTH - 2)]


def _settings(mapping: ModelMapping) -> dict[str, Any]:
    settings = {
        "values": mapping.values and _values(mapping.values),
        "rooms": mapping.rooms,
        "shared_rooms": mapping.shared_rooms,
        "zone": mapping.zone,
        "group_gap": mapping.group_gap,
        "marks": mapping.marks,
        "withdrawn": mapping.withdrawn,
        "reserves": [
            {key: value for key, value in trial._asdict().items() if value is not None}
            for trial in mapping.reserves
        ],
    }
    return {key: value for key, value in settings.items() if value}


def _values(cells: Sequence[str]) -> str | Sequence[str]:
    """Write a long run of whole numbers as its ends."""
    ends = f"{cells[0]}..{cells[-1]}"
    is_a_run = cells[2:] and cells[0].isdecimal() and cells[-1].isdecimal()
    if is_a_run and int(cells[-1]) - int(cells[0]) + 1 == len(cells):
        return ends if lists.split(ends, ",") == list(cells) else cells
    return cells


def _table_lines(table: TableMapping) -> list[str]:
    lines = ["[[table]]", f"file = {_value(table.file)}"]
    if table.sheets:
        lines.append(f"sheet = {_value(_one_or_all(table.sheets))}")
    if table.areas != (Area(),):
        lines.append(f"cells = {_value(_one_or_all(list(map(str, table.areas))))}")
    if table.header_rows != 1:
        lines.append(f"header_rows = {table.header_rows}")
    if table.steps:
        steps = f"steps = {_value(table.steps)}"
        if len(steps) > _LINE_WIDTH:
            steps = "steps = [\n" + "".join(f"  {_value(step)},\n" for step in table.steps) + "]"
        lines.append(steps)
    for key, value in ("holds", table.holds), ("complete", table.complete or None):
        if value is not None:
            lines.append(f"{key} = {_value(value)}")
    if table.target is not None:
        lines.append(f"target = {_value(table.target)}")

    fields = {name: _field(taken) for name, taken in table.fields.items()}
    in_one_line = f"fields = {_value(fields)}"
    if len(in_one_line) > _LINE_WIDTH:
        lines += [f"fields.{name} = {_value(value)}" for name, value in fields.items()]
    elif fields:
        lines.append(in_one_line)
    return lines


def _field(every: Sequence[Taken]) -> object:
    entries: list[object] = []
    for taken in every:
        said = {key: value for key, value in taken._asdict().items() if value is not None}
        columns = _one_or_all(said.pop("columns"))
        if "at" in said:
            said["at"] = _one_or_all(said["at"])
        entries.append({"column": columns, **said} if said else columns)
    is_one = len(entries) == 1 and isinstance(entries[0], str | dict)
    return entries[0] if is_one else entries


def _one_or_all(texts: Sequence[str]) -> object:
    return texts[0] if len(texts) == 1 else list(texts)


def _value(value: object) -> str:
    if isinstance(value, str):
        text = json.dumps(value.encode(errors="replace").decode(), ensure_ascii=False)
        return _UNPRINTABLE.sub(lambda sign: f"\\u{ord(sign[0]):04x}", text)
    if isinstance(value, Mapping):
        keys = (key if _BARE_KEY.fullmatch(key) else _value(key) for key in value)
        pairs = (
            f"{key} = {_value(entry)}" for key, entry in zip(keys, value.values(), strict=True)
        )
        return f"{{ {', '.join(pairs)} }}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_value, value))}]"
    return json.dumps(value)
