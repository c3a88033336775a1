"""Recognising a file's format by its content, and reading it."""

from pkgutil import resolve_name

from probgraph.errors import InputError, located
from probgraph.feedback import counted, note, progress
from probgraph.formats.input.document import Document
from probgraph.formats.input.sources import Source
from probgraph.formats.options import ReadOptions
from probgraph.formats.registry import READABLE, Format
from probgraph.hints import Hint, Option
from probgraph.model.network import Network


def read_source(source: Source, options: ReadOptions) -> Network:
    with located(source.label), progress(f"Reading {source.name}"):
        document = Document(source.label, source.load(), options.encoding)
        chosen = READABLE[options.format] if options.format else _recognise(document)
        network: Network = resolve_name(str(chosen.read))(document, options)
        if not network.domains:
            raise InputError("the file declares no variable.")
    for entry in network.left_out:
        note(f"{source.label}: left out {counted(entry.count, entry.kind + ' constraint')}.")
    return network


def _recognise(document: Document) -> Format:
    for one in READABLE.values():
        if one.recognise and resolve_name(one.recognise)(document):
            return one
    raise InputError(
        "line 1: this is not XCSP, DIMACS or JSON, nor a table that holds a network.",
        Hint("Name the format with {} to see what is wrong.", Option("format")),
    )
