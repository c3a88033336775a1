"""Recognising a file's format by its content, and reading it."""

import re

from probgraph.errors import InputError, UsageError, located
from probgraph.feedback import counted, note, progress
from probgraph.formats import dimacs, json_network
from probgraph.formats.input.encodings import decode
from probgraph.formats.input.sources import Source
from probgraph.formats.input.xml_text import parse_xml
from probgraph.formats.options import ReadOptions
from probgraph.formats.tables import csv_text, edge_table
from probgraph.formats.xcsp import version2
from probgraph.formats.xcsp.version3.reader import read_xcsp3
from probgraph.model.network import Network
from probgraph.results.result import check_choice

FORMATS = ("xcsp3", "xcsp2", "dimacs", "csv", "tsv", "json")
_TEXT_READERS = {
    "dimacs": dimacs.read_dimacs,
    "csv": edge_table.read_edge_table,
    "tsv": edge_table.read_edge_table,
    "json": json_network.read_json,
}
_DIMACS_HEADER = re.compile(rb"^p +[a-z]+ +[0-9]+ +[0-9]+\s*$", re.MULTILINE)
_DIMACS_LINE = re.compile(r"^[^\S\n]*(p[^\S\n]+[a-z]+|e)[^\S\n]+[0-9]", re.MULTILINE | re.I)


def check_options(options: ReadOptions) -> None:
    if options.format is not None:
        check_choice("a format", options.format, FORMATS)
    if options.colors is not None and options.colors < 1:
        raise UsageError("the number of colours must be at least 1.")


def read_source(source: Source, options: ReadOptions) -> Network:
    check_options(options)
    with located(source.label), progress(f"Reading {source.name}"):
        network = _read(_text(source, options), options, source.label)
        if not network.domains:
            raise InputError("the file declares no variable.")
    for entry in network.left_out:
        note(f"{source.label}: left out {counted(entry.count, entry.kind + ' constraint')}.")
    return network


def _text(source: Source, options: ReadOptions) -> str:
    data = source.load()
    try:
        return decode(data, options.encoding, source.label)
    except InputError:
        if options.encoding or not _DIMACS_HEADER.search(data):
            raise
    # All but a graph's comments is ASCII, so any code page will do.
    return decode(data, "latin-1", source.label)


def _read(text: str, options: ReadOptions, label: str) -> Network:
    chosen = options.format or _recognise(text)
    if chosen in _TEXT_READERS:
        return _TEXT_READERS[chosen](text, options, label)
    root = parse_xml(text)
    if chosen == "xml":
        older = root.find("presentation") is not None or root.find("domains") is not None
        chosen = "xcsp2" if older else "xcsp3"
    return (version2.read_xcsp2 if chosen == "xcsp2" else read_xcsp3)(root, options, label)


def _recognise(text: str) -> str:
    start = re.search(r"\S", text)
    if start is None:
        raise InputError("the file is empty.")
    if csv_text.find_header(text, edge_table.COLUMNS[:2]) and start[0] != "{":
        return "csv"
    if start[0] in "<{[":
        return "xml" if start[0] == "<" else "json"
    if _DIMACS_LINE.search(text):
        return "dimacs"
    raise InputError(
        "line 1: this is not XCSP, DIMACS or JSON, nor a table with the header "
        f"{','.join(edge_table.COLUMNS)}. Name the format with --from to see what is wrong."
    )
