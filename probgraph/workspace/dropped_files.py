"""Reading all of a planner's files at once, in any order, as one network."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, BinaryIO

from probgraph.errors import InputError, UsageError, located
from probgraph.feedback import listed
from probgraph.formats.input import sources
from probgraph.formats.input.document import Document
from probgraph.formats.input.sources import Source
from probgraph.formats.options import ReadOptions
from probgraph.formats.other_programs import refuse_other_programs
from probgraph.formats.reading import holds_tables, read_source, source_of
from probgraph.model.network import Network


def sorted_out(
    files: Sequence[BinaryIO], given: Mapping[str, Any]
) -> tuple[Source, ReadOptions, BinaryIO | None]:
    """Return what to read and how. Beside a whole network, one other file is its plan."""
    options = ReadOptions(**given)
    if len(files) < 2:
        return source_of(files[0] if files else None, options), options, None
    whole, tables = [], []
    for file in sorted(files, key=lambda file: str(file.name).casefold()):
        source = sources.one(file)
        with located(source.label):
            document = Document(source.label, source.load(), options.encoding)
            refuse_other_programs(document)
            is_a_table = holds_tables(document, options)
        if is_a_table:
            tables.append(file)
        else:
            whole.append(file)
        file.seek(0)
    if not whole:
        options = replace(options, tables=[*tables, *options.tables])
        return source_of(None, options), options, None
    names = listed(file.name for file in whole)
    if len(whole) > 1:
        raise UsageError(f"each of {names} is a whole problem. Upload them one at a time.")
    if len(tables) > 1:
        raise UsageError(f"{names} is a whole problem. Upload it alone, or with one plan.")
    return sources.one(whole[0]), options, tables[0]


def read_files(files: Sequence[BinaryIO], given: Mapping[str, Any]) -> tuple[Network, Source]:
    from probgraph.formats.plan_file import read_plan

    source, options, plan_file = sorted_out(files, given)
    network = read_source(source, options)
    if plan_file is not None:
        plan = read_plan(plan_file, network, options.encoding)
        if not plan.values:
            raise InputError(f"{plan_file.name} plans nothing.")
        network = replace(network, plan=plan.values, plan_rooms=plan.seating)
    return network, source
