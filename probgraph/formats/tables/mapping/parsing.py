"""Reading a mapping from TOML. Each mistake is named with its line, and with what would fit."""

import re
import tomllib
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import pairwise
from typing import Any, cast

from probgraph.errors import InputError, located, quote, suggest
from probgraph.formats.input import sources
from probgraph.formats.input.document import Document
from probgraph.formats.input.sources import Readable
from probgraph.formats.input.workbook_process import cell_text
from probgraph.formats.tables.cells import lists
from probgraph.formats.tables.cells.areas import area_of
from probgraph.formats.tables.mapping.data import (
    TRIALS,
    ModelMapping,
    Passage,
    Step,
    TableMapping,
    Taken,
    Trial,
)
from probgraph.formats.tables.mapping.fields import HOLDINGS, ROOMS, SLOTS
from probgraph.formats.tables.mapping.steps import FLAG, NUMBER, STEPS, TEXT, TEXTS, has_type
from probgraph.model.arguments import as_name, one_or_many
from probgraph.model.schedule.reserves import as_cost
from probgraph.model.schedule.rooms import USES
from probgraph.model.schedule.zones import zone_named

_TABLE_LINE = re.compile(r"\s*\[\[\s*table\s*\]\]")
_SETTINGS = {
    "values": TEXTS,
    "rooms": TEXT,
    "shared_rooms": TEXTS,
    "zone": TEXT,
    "group_gap": TEXT,
    "withdrawn": TEXTS,
}
_OF_A_TABLE = {
    "file": TEXT,
    "sheet": TEXTS,
    "cells": TEXTS,
    "header_rows": NUMBER,
    "holds": TEXT,
    "complete": TEXTS,
    "target": FLAG,
}
_OF_A_COLUMN = {"column": TEXTS, "at": TEXTS} | dict.fromkeys(Taken._fields[2:], TEXT)
_UNITS = {"length": ("minutes", "hours", "slots")}
_MOST_HEADER_ROWS = 10


def mapping_of_text(text: str, label: str) -> ModelMapping:
    lines = text.split("\n")
    try:
        data = tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise _not_toml(str(error), label, len(text.rstrip().split("\n"))) from None
    starts = [number for number, line in enumerate(lines) if _TABLE_LINE.match(line)]
    passages = [
        Passage(label, start + 1, lines[start:end])
        for start, end in pairwise([*starts, len(lines)])
    ]
    return mapping_of(data, Passage(label, 1, lines), passages)


def _not_toml(said: str, label: str, last_line: int) -> InputError:
    cause, _, where = said.rpartition(" (at ")
    line = re.match(r"line (\d+)", where)
    return InputError(
        f"{label}, line {line[1] if line else last_line}: this is not TOML: "
        f"{(cause or said)[:200].lower()}. Texts go in straight quotes, and what is in {{ }} stays "
        "on one line."
    )


def mapping_of(
    data: Mapping[str, Any], whole: Passage, passages: Sequence[Passage] = ()
) -> ModelMapping:
    """`passages` has the text of each table, if the mapping was read from one."""
    data = dict(data)
    tables, marks = data.pop("table", []), data.pop("marks", {})
    trials = _trials(data.pop("reserves", []), whole)
    if not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
        raise InputError(f"{whole.place('table')}: start each table with a line [[table]].")
    if not isinstance(marks, dict) or not all(isinstance(mark, bool) for mark in marks.values()):
        raise InputError(f"{whole.place('marks')}: write marks = {{ maybe = true, X = false }}.")
    if isinstance(data.get("group_gap"), int | float):
        data["group_gap"] = str(data["group_gap"])
    if isinstance(data.get("values"), list):
        data["values"] = list(map(str, data["values"]))
    _check_keys(data, _SETTINGS, ("table", "marks", "reserves"), "a mapping", whole)
    if "rooms" in data:
        _check_word(data["rooms"], USES, "way to use rooms", whole.place("rooms"))
    with _as_a_mistake(whole.place("zone")):
        if "zone" in data:
            zone_named(data["zone"])
    if len(passages) != len(tables):
        passages = [Passage(f"{whole.label}, table {at}") for at in range(1, len(tables) + 1)]
    with _as_a_mistake(whole.place("values")):
        values = listed_values(data.get("values"))
    return ModelMapping(
        tuple(map(_table, tables, passages)),
        values,
        data.get("rooms"),
        tuple(one_or_many(data.get("shared_rooms", ()))),
        data.get("zone"),
        data.get("group_gap"),
        {mark.casefold(): answer for mark, answer in marks.items()},
        tuple(one_or_many(data.get("withdrawn", ()))),
        trials,
    )


def _trials(given: object, whole: Passage) -> tuple[Trial, ...]:
    place, trials = whole.place("reserves"), []
    example = '{ name = "Sat", adds = "day", like = "Fri", cost = 500 }'
    malformed = InputError(f"{place}: write reserves = [{example}].")
    if not isinstance(given, list):
        raise malformed
    for entry in given:
        if not isinstance(entry, dict) or not entry.keys() >= {"name", "adds", "like", "cost"}:
            raise malformed
        fields = {key: value for key, value in entry.items() if key != "cost"}
        types = {"name": TEXT, "adds": TEXT, "like": TEXT, "seats": NUMBER}
        _check_keys(fields, types, ("cost",), "a reserve", whole, ["reserves"])
        _check_word(entry["adds"], TRIALS, "thing to add", place)
        with _as_a_mistake(place):
            trials.append(Trial(**fields, cost=as_cost(entry["cost"])))
    return tuple(trials)


def listed_values(values: object) -> tuple[str, ...] | None:
    """Return the cells of a list of values, such as "1..12"."""
    if values is None:
        return None
    if isinstance(values, str):
        cells = lists.split(values, ";" if ";" in values else ",")
    else:
        cells = [cell_text(v if isinstance(v, float) else as_name(v)) for v in one_or_many(values)]
    if not cells:
        raise InputError("the list of values is empty.")
    return tuple(cells)


@contextmanager
def _as_a_mistake(place: str) -> Iterator[None]:
    """A wrong argument in a file is bad input, and no misuse of the command."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error.cause}") from None


def _table(given: Mapping[str, Any], passage: Passage) -> TableMapping:
    data = dict(given)
    steps, fields = data.pop("steps", []), data.pop("fields", {})
    _check_keys(data, _OF_A_TABLE, ("steps", "fields"), "a table", passage)
    holds = data.get("holds")
    if holds is not None:
        _check_word(holds, HOLDINGS, "kind of table", passage.place("holds"))
    elif fields:
        raise InputError(
            f"{passage.place('fields')}: say what the table holds, with holds = one of "
            f"{_choices(HOLDINGS)}."
        )
    if not 0 <= data.get("header_rows", 1) <= _MOST_HEADER_ROWS:
        raise InputError(
            f"{passage.place('header_rows')}: a header has 0 to {_MOST_HEADER_ROWS} rows."
        )
    complete = tuple(one_or_many(data.get("complete", ())))
    for word in complete:
        _check_word(word, (SLOTS, ROOMS), "list that can be complete", passage.place("complete"))
    with _as_a_mistake(passage.place("cells")):
        areas = tuple(map(area_of, one_or_many(data.get("cells", "A1"))))
    return TableMapping(
        data.get("file", "*"),
        tuple(one_or_many(data.get("sheet", ()))),
        areas,
        data.get("header_rows", 1),
        _steps(steps, passage),
        holds,
        _fields(fields, holds, passage) if holds else {},
        complete,
        data.get("target"),
        passage,
    )


def _steps(steps: object, passage: Passage) -> tuple[Step, ...]:
    if not isinstance(steps, list) or not all(isinstance(step, dict) and step for step in steps):
        example = 'steps = [{ fill_down = "Date" }]'
        raise InputError(f"{passage.place('steps')}: steps are a list, such as {example}.")
    clues = ["steps"]
    for step in steps:
        name = next((key for key in step if key in STEPS), next(iter(step)))
        clues.append(name)
        _check_word(name, STEPS, "step", passage.place(*clues))
        kind = STEPS[name]
        _check_keys(
            step, {name: kind.takes, **kind.options}, (), f"the step {name}", passage, clues
        )
        for key in kind.needs:
            if key not in step:
                raise InputError(
                    f"{passage.place(*clues)}: the step {name} also needs {key}, which is "
                    f"{kind.options[key]}."
                )
    return tuple(steps)


def _fields(fields: object, holds: str, passage: Passage) -> dict[str, tuple[Taken, ...]]:
    if not isinstance(fields, dict):
        example = 'fields = { name = "Exam" }'
        raise InputError(f"{passage.place('fields')}: fields are a table, such as {example}.")
    holding, found = HOLDINGS[holds], {}
    for name, given in fields.items():
        place = passage.place("fields", name)
        _check_word(name, holding.fields, f"field of {holds}", place)
        entries = given if isinstance(given, list) else [given]
        found[name] = tuple(_taken(entry, name, passage) for entry in entries)
        if not entries:
            raise InputError(f"{place}: the field {name} names no column.")
    return found


def _taken(entry: object, name: str, passage: Passage) -> Taken:
    place = passage.place("fields", name)
    if has_type(entry, TEXTS):
        return Taken(tuple(one_or_many(entry)))
    if not isinstance(entry, dict) or "column" not in entry:
        raise InputError(
            f'{place}: a field takes a header or a letter in quotes, or {{ column = "Exams", '
            'at = "," }.'
        )
    _check_keys(entry, _OF_A_COLUMN, (), "a column", passage, ["fields", name])
    if "unit" in entry and name in _UNITS:
        _check_word(entry["unit"], _UNITS[name], f"unit of a {name}", place)
    if "per" in entry:
        _check_word(entry["per"], ["week"], "stretch of days", place)
    at = tuple(one_or_many(entry["at"])) if "at" in entry else None
    columns = tuple(one_or_many(entry["column"]))
    return Taken(columns, at, *map(entry.get, Taken._fields[2:]))


def _check_keys(
    data: Mapping[str, Any],
    types: Mapping[str, str],
    others: Sequence[str],
    owner: str,
    passage: Passage,
    clues: Sequence[str] = (),
) -> None:
    for key, value in data.items():
        place = passage.place(*clues, str(key))
        _check_word(str(key), [*types, *others], f"key of {owner}", place)
        if not has_type(value, types[key]):
            raise InputError(f"{place}: {key} takes {types[key]}, and not {quote(value)}.")


def _check_word(word: str, known: Collection[str], noun: str, place: str) -> None:
    if word not in known:
        raise InputError(
            f"{place}: {quote(word)} is no {noun}.{suggest(word, known)} "
            f"These fit here: {_choices(known)}."
        )


def _choices(known: Collection[str]) -> str:
    return ", ".join(known)


def given_mapping(given: object) -> ModelMapping:
    """Read the option `mapping`: a path, an open file, or a dictionary as TOML would give it."""
    if given is None or isinstance(given, ModelMapping):
        return given or ModelMapping()
    if isinstance(given, Mapping):
        return mapping_of(given, Passage("the mapping"))
    source = sources.one(cast("Readable", given))
    with located(source.label):
        text = Document(source.label, source.load(), None).text
    return mapping_of_text(text, source.label)
