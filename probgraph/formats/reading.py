"""Recognising a file's format by its content, and reading it."""

import os
from contextlib import suppress
from dataclasses import replace
from pkgutil import resolve_name

from probgraph.errors import InputError, UsageError, located
from probgraph.feedback import Collector, counted, listening, note, progress, recorded
from probgraph.formats.asking import read_with_answers
from probgraph.formats.input import sources
from probgraph.formats.input.document import Document
from probgraph.formats.input.sources import Readable, Source
from probgraph.formats.options import ReadOptions
from probgraph.formats.other_programs import refuse_other_programs
from probgraph.formats.registry import READABLE, Format
from probgraph.hints import Hint, Option
from probgraph.model.network import Network
from probgraph.model.reading import Reading, repeat


def source_of(file: Readable | None, options: ReadOptions) -> Source:
    """Find a network's file. With none, the first table of rules or groups gives the name."""
    if file is not None:
        return sources.one(file)
    if not (others := [*options.rules, *options.groups, *options.tables]):
        raise UsageError("name a file to read.")
    named = others[0] if isinstance(others[0], str | os.PathLike) else None
    if hasattr(others[0], "read"):
        named = str(getattr(others[0], "name", "table"))
    return Source(os.fspath(named or "table"), bytes, is_only_a_name=True)


def read_source(source: Source, options: ReadOptions) -> Network:
    place = "" if source.is_only_a_name else source.label
    with located(place), progress(f"Reading {source.name}"):
        document = Document(source.label, source.load(), options.encoding, source.is_on_disk)

    def read(answered: ReadOptions) -> Network:
        with located(place), progress(f"Reading {source.name}"), recorded() as notes:
            reader = resolve_name(str(_format_of(document, source, answered).read))
            network: Network = reader(None if source.is_only_a_name else document, answered)
            if not network.domains:
                raise InputError("the file declares no variable.")
        # How each table was read is in the reading already.
        warnings = [text for text in notes if " was read as " not in text]
        return replace(network, reading=replace(network.reading, notes=warnings))

    if options.mapping is not None:
        from probgraph.formats.tables.model import with_the_mapping_read

        options = with_the_mapping_read(options)
    network = read_with_answers(read, options)
    if network.reading.understood:
        note(" ".join(network.reading.understood))
    repeat(network.reading.doubts)
    for entry in network.left_out:
        note(f"{source.label}: left out {counted(entry.count, entry.kind + ' constraint')}.")
    return network


def proposed_reading(source: Source, options: ReadOptions, cause: str = "") -> Reading:
    """Return what can be shown of tables that were refused. Another kind of file gives nothing."""
    from probgraph.formats.tables import model

    with suppress(InputError), listening(Collector()):
        document = Document(source.label, source.load(), options.encoding)
        if _format_of(document, source, options) is READABLE["sheets"]:
            return model.proposed_reading(
                None if source.is_only_a_name else document, options, cause
            )
    return Reading()


def holds_tables(document: Document, options: ReadOptions) -> bool:
    """Tell whether a file is a planner's tables, and no whole network in another format."""
    sheets = READABLE["sheets"]
    return options.format in (None, "sheets") and _recognise(document, sheets) is sheets


def _format_of(document: Document, source: Source, options: ReadOptions) -> Format:
    edges, sheets = READABLE["csv"], READABLE["sheets"]
    if source.is_only_a_name:
        return sheets
    refuse_other_programs(document)
    if options.format:
        chosen = READABLE[options.format]
        if chosen.read == edges.read and not resolve_name(str(edges.recognise))(document):
            chosen = sheets
    else:
        chosen = _recognise(document, sheets if options.asks_for_tables else None)
    if chosen.is_a_programme:
        if replace(options, rooms=None).asks_for_tables:
            raise UsageError("a published programme is read by itself, with no tables beside it.")
    elif options.asks_for_tables and chosen is not sheets:
        raise UsageError(
            "this file holds a whole network, and not a table of domains.",
            Hint(
                "Leave out the options for tables, such as {}, {} and {}.",
                *map(Option, ("values", "rules", "groups")),
            ),
        )
    return chosen


def _recognise(document: Document, otherwise: Format | None) -> Format:
    for one in READABLE.values():
        if one.recognise and resolve_name(one.recognise)(document):
            return one
    if otherwise:
        return otherwise
    raise InputError(
        "line 1: this is not XCSP, DIMACS or JSON, nor a table that holds a network.",
        Hint("Name the format with {} to see what is wrong.", Option("format")),
    )
