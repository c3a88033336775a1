"""Reading changed files in the place of the stored ones, with the last mapping."""

import json
import re
import tomllib
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import PurePath
from typing import Any, NamedTuple

from probgraph.doubts import Doubt, doubt_of, is_about_a_renaming, options_of
from probgraph.errors import InputError, UsageError, located
from probgraph.feedback import Collector, listed, listening, note
from probgraph.formats.input import sources
from probgraph.formats.input.document import Document
from probgraph.formats.input.sources import Source
from probgraph.formats.options import ReadOptions
from probgraph.formats.reading import holds_tables, read_source, source_of
from probgraph.formats.several_files import as_one_model
from probgraph.formats.tables.cells.opening import sheets_of
from probgraph.formats.tables.mapping.data import Trial
from probgraph.hints import Option
from probgraph.model.arguments import one_or_many
from probgraph.model.network import Network
from probgraph.model.reading import TableFile, repeat
from probgraph.model.versions.matching import shares_almost_nothing

_KINDS = ("rules", "groups", "limits")


class _Attempt(NamedTuple):
    files: Sequence[TableFile]
    options: dict[str, Any]
    doubt: str = ""


def read_changed(old: Network, given: Sequence[Source], options: ReadOptions) -> Network:
    """`old` must have its files. Those that are given take the place of their earlier selves."""
    new_files = _table_files(given, options)
    if new_files is None or not old.reading.files:
        return _read_by_themselves(old, given, options)
    replaced = replaced_files(old.reading.files, new_files, options.encoding)
    for name, newer in replaced.items():
        if name != newer:
            note(f"{newer} takes the place of {name}.")
    files = [file for file in old.reading.files if file.name not in replaced]
    kinds = {replaced[file.name]: file.kind for file in old.reading.files if file.name in replaced}
    if kept := [file.name for file in files]:
        note(f"Kept from the last version: {listed(kept, 8)}.")
    files += [file._replace(kind=file.kind or kinds.get(file.name)) for file in new_files]
    attempt = _first_that_reads(old, files, new_files, replaced, options)
    new = _read(attempt, options)
    return with_open_guesses(old, new, replaced, attempt.doubt)


def read_with_a_reserve(old: Network, trial: Trial) -> Network:
    """Read the same files, with a mapping that adds a day, a room or a person."""
    if not old.reading.files:
        raise InputError("only a network of tables can get a reserve this way. Add it to its file.")
    mapping, said = tomllib.loads(old.reading.mapping), old.reading.options
    added = {key: value for key, value in trial._asdict().items() if value is not None}
    mapping["reserves"] = [*mapping.get("reserves", ()), added]
    settings = {key: said[key] for key in ("encoding", "no_header") if key in said}
    return _read_quietly(
        _Attempt(old.reading.files, settings | {"mapping": mapping}), ReadOptions()
    )


def _table_files(given: Sequence[Source], options: ReadOptions) -> list[TableFile] | None:
    """Return all the files that were named, or None if one is a whole problem in another format."""
    named: list[tuple[Source, str | None]] = [(source, None) for source in given]
    named += [(sources.one(file), None) for file in options.tables]
    named += [(sources.one(file), kind) for kind in _KINDS for file in getattr(options, kind)]
    files = []
    for source, kind in named:
        with located(source.label):
            document = Document(source.label, source.load(), options.encoding)
            if not document.is_empty and not holds_tables(document, options):
                return None
        files.append(TableFile(PurePath(source.label).name or "table", document.data, kind))
    return files


def _read_by_themselves(old: Network, given: Sequence[Source], options: ReadOptions) -> Network:
    if not given and not options.asks_for_tables:
        doubts = [doubt for doubt in old.reading.doubts if not is_about_a_renaming(doubt)]
        return replace(old, reading=replace(old.reading, doubts=doubts))
    if not given and not (options.tables or options.rules or options.groups):
        raise UsageError("the files of the last version were not kept. Name them all.")
    options = replace(options, zone=options.zone or old.schedule.calendar.zone)
    if len(given) == 1:
        return read_source(given[0], options)
    if not given:
        return read_source(source_of(None, options), options)
    return read_source(*as_one_model(given, options))


def replaced_files(
    old: Sequence[TableFile], new: Sequence[TableFile], encoding: str | None
) -> dict[str, str]:
    """Return the name of each old file that a new one replaces, with that one's name.

    Under another name, a file must have most of an old one's headers and cells. A short list of
    late enrolments has the headers alone, and must not take the place of all the others.
    """
    names = {file.name.casefold(): file.name for file in new}
    found = {
        file.name: names[file.name.casefold()] for file in old if file.name.casefold() in names
    }
    unpaired = [file for file in new if file.name not in found.values()]
    if not unpaired:
        return found
    contents = {file.name: _contents(file, encoding) for file in old if file.name not in found}
    for file in unpaired:
        headers, cells = _contents(file, encoding)
        for name, (old_headers, old_cells) in contents.items():
            is_alike = 2 * len(headers & old_headers) > len(old_headers)
            if name not in found and is_alike and 2 * len(cells & old_cells) > len(old_cells):
                found[name] = file.name
                break
    return found


def _contents(file: TableFile, encoding: str | None) -> tuple[set[str], set[str]]:
    """Return what a file has in the first line of each sheet, and in the others."""
    with located(file.name):
        sheets = sheets_of(Document(file.name, file.content, encoding))
    headers = {cell for sheet in sheets for line in sheet.lines[:1] for cell in line.cells}
    cells = {cell for sheet in sheets for line in sheet.lines[1:] for cell in line.cells}
    return headers - {""}, cells - {""}


def _first_that_reads(
    old: Network,
    files: Sequence[TableFile],
    new_files: Sequence[TableFile],
    replaced: Mapping[str, str],
    options: ReadOptions,
) -> _Attempt:
    """The last mapping comes first. Where it no longer fits, the new files are read afresh."""
    said = old.reading.options
    if not new_files:
        return _Attempt(files, said)
    mapping = tomllib.loads(old.reading.mapping)
    settings = {key: said[key] for key in ("encoding", "no_header") if key in said}
    tables = [_with_new_names(table, replaced) for table in mapping.get("table", ())]
    last = _Attempt(files, settings | {"mapping": mapping | {"table": tables}})
    alone = _Attempt(new_files, settings | {"mapping": mapping | {"table": []}})
    if not replaced:
        with suppress(InputError):
            if shares_almost_nothing(old, _read_quietly(alone, options)):
                return alone
    try:
        return _without_the_withdrawn(old, last, options)
    except InputError as error:
        refusal = error
    cause = (
        f"the last mapping does not fit the new files, so they were read afresh ({refusal.cause})"
    )
    names = {file.name for file in new_files}
    others = [table for table in tables if table["file"] not in names]
    afresh = _Attempt(files, settings | {"mapping": mapping | {"table": others}})
    attempts = [afresh] if replaced else [afresh, alone]
    for attempt in attempts:
        with suppress(InputError):
            return _without_the_withdrawn(old, attempt._replace(doubt=cause), options)
    raise refusal


def _with_new_names(data: Any, replaced: Mapping[str, str]) -> Any:
    """Rename files wherever some plain data speaks of them."""
    text = json.dumps(data)
    for name, newer in replaced.items():
        pattern = rf"(?<![\w.-]){re.escape(json.dumps(name)[1:-1])}"
        text = re.sub(pattern, json.dumps(newer)[1:-1].replace("\\", "\\\\"), text)
    return json.loads(text)


def _without_the_withdrawn(old: Network, attempt: _Attempt, options: ReadOptions) -> _Attempt:
    """A published plan among the files may still list an event that has been withdrawn."""
    new, mapping = _read_quietly(attempt, options), attempt.options["mapping"]
    gone = [name for name in old.plan or () if name not in new.domains]
    if not gone or not new.reading.doubts or new.schedule.roster:
        return attempt
    withdrawn = [*one_or_many(mapping.get("withdrawn", ())), *gone]
    return attempt._replace(
        options=attempt.options | {"mapping": mapping | {"withdrawn": withdrawn}}
    )


def _read_quietly(attempt: _Attempt, options: ReadOptions) -> Network:
    with listening(Collector()):
        return _read(attempt, options)


def _read(attempt: _Attempt, options: ReadOptions) -> Network:
    """What the user says now is added to what she said before, or takes its place."""
    said = dict(attempt.options)
    if options.mapping is not None:
        said = {key: said[key] for key in said if key not in ("columns", "sheets")}
    for key, value in vars(options).items():
        if key in ("columns", "sheets", "marks"):
            said[key] = list(dict.fromkeys([*said.get(key, ()), *value]))
        elif key not in (*_KINDS, "tables") and value is not None:
            said[key] = value
    opened: dict[str, Any] = {}
    for file in sorted(attempt.files, key=lambda file: file.name.casefold()):
        source = Source(file.name, partial(bytes, file.content))
        opened.setdefault(file.kind or "tables", []).append(source)
    if len(attempt.files) == 1 and "tables" in opened:
        return read_source(opened["tables"][0], ReadOptions(**said))
    named = Source(attempt.files[0].name, bytes, is_only_a_name=True)
    return read_source(named, ReadOptions(**said | opened))


def with_open_guesses(
    old: Network, new: Network, replaced: Mapping[str, str], doubt: str = ""
) -> Network:
    """A guess that nobody has confirmed stays a doubt, though the mapping now has it."""
    before, after = (tomllib.loads(own.reading.mapping).get("table", ()) for own in (old, new))
    before = _with_new_names(before, replaced)
    guesses = {file: list(own) for file, own in new.reading.guesses.items()}
    doubts = [doubt_of(f"{doubt}. Check what was understood.")] if doubt else []
    for file, own in _with_new_names(old.reading.guesses, replaced).items():
        tables = [table for table in after if table["file"] == file]
        if file not in guesses and tables == [table for table in before if table["file"] == file]:
            guesses[file] = [guess for guess in own if not _is_answered(guess, new.reading.options)]
            doubts += guesses[file]
    repeat(doubts)
    reading = replace(new.reading, doubts=[*new.reading.doubts, *doubts], guesses=guesses)
    return replace(new, reading=reading)


def _is_answered(doubt: Doubt, said: Mapping[str, Any]) -> bool:
    def is_said(option: Option) -> bool:
        given = said.get(option.name)
        if isinstance(given, list):
            return set(given) >= set(one_or_many(option.value))
        return given is not None

    return any(all(map(is_said, options_of(choice))) for choice in doubt["choices"])
