"""Telling a model whose tables are in several files from several models."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from probgraph.errors import InputError
from probgraph.feedback import Collector, listening
from probgraph.formats.input.document import Document
from probgraph.formats.input.sources import Source
from probgraph.formats.options import ReadOptions
from probgraph.formats.reading import holds_tables, read_source

# A folder with more files than this is a collection of models.
MOST_FILES_OF_A_MODEL = 20


def are_one_model(files: Sequence[Source], options: ReadOptions, has_one_name: bool) -> bool:
    """Tell whether all are tables, and either an option says so or none is a model by itself."""
    if not 1 < len(files) <= MOST_FILES_OF_A_MODEL:
        return False
    with listening(Collector()):
        try:
            for file in files:
                document = Document(file.label, file.load(), options.encoding)
                # An empty file is taken for a table, so that the refusal names it.
                if not document.is_empty and not holds_tables(document, options):
                    return False
        except InputError:
            return False
        if options.asks_for_tables:
            return True
        ties = [_has_ties(file, options) for file in files]
        if None in ties:
            return has_one_name or True not in ties
        return (has_one_name or True not in ties) and _hold_different_things(files, options)


def _hold_different_things(files: Sequence[Source], options: ReadOptions) -> bool:
    """Tell a roster and its rules from two timetables, where each could be read by itself."""
    from probgraph.formats.tables.model import proposal_for

    try:
        _, proposal = proposal_for(None, replace(options, tables=files))
    except InputError:
        return False
    holds = {(mapping.file, mapping.holds) for mapping in proposal.mapping.tables}
    names, kinds = {file for file, _ in holds}, {kind for _, kind in holds}
    return len(names) == len(files) and len(kinds) == len(holds)


def _has_ties(file: Source, options: ReadOptions) -> bool | None:
    """Tell whether a file alone is surely a network with rules. None if it is no network."""
    try:
        network = read_source(file, options)
    except InputError:
        return None
    return bool(network.constraints or network.non_binary) and not network.reading.doubts


def as_one_model(files: Sequence[Source], options: ReadOptions) -> tuple[Source, ReadOptions]:
    """Return a name for the model, and options that have its files, whatever their order was."""
    ordered = sorted(files, key=lambda file: (Path(file.label).name.casefold(), file.label))
    folder = Path(os.path.commonpath([Path(file.label).absolute() for file in files]))
    if folder == Path.cwd():
        label = folder.name or ordered[0].label
    elif folder.is_relative_to(Path.cwd()):
        label = str(folder.relative_to(Path.cwd()))
    else:
        label = str(folder)
    named = Source(label, bytes, is_only_a_name=True)
    return named, replace(options, tables=[*ordered, *options.tables])
