"""A planner's model: domains, rules and groups, in CSV files or on the sheets of workbooks."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from probgraph.errors import InputError, located, quote
from probgraph.feedback import counted, listed, note
from probgraph.formats.input import sources
from probgraph.formats.input.document import Document
from probgraph.formats.input.json_text import STARTS_AS_JSON
from probgraph.formats.options import ReadOptions
from probgraph.formats.tables.building.domains import Domains
from probgraph.formats.tables.building.pair_rules import Constraints
from probgraph.formats.tables.cells import csv_text
from probgraph.formats.tables.cells.finding import FoundTable, tables_of
from probgraph.formats.tables.cells.opening import sheets_of
from probgraph.formats.tables.cells.workbook_process import cell_text
from probgraph.formats.tables.edge_table import mixed, network_of_edges
from probgraph.formats.tables.guessing import roles
from probgraph.formats.tables.guessing.domain_tables import DomainTable, split
from probgraph.formats.tables.guessing.rule_tables import PairRules, PairTable, RuleTable
from probgraph.hints import Hint, Option
from probgraph.model.arguments import as_name, one_or_many
from probgraph.model.builder import Builder
from probgraph.model.network import Network
from probgraph.model.nouns import Nouns

_ANOTHER_FORMAT = re.compile(r"\A\s*<[?!\w:]+[^\n]*(\n\s*)?<|\A\s*<[?!i]|^p +[a-z]+ +[0-9]", re.M)


def is_model(document: Document) -> bool:
    if document.is_workbook:
        return True
    start = document.text[:100_000]
    if STARTS_AS_JSON.match(start) or _ANOTHER_FORMAT.search(start):
        return False
    rows = [cells for _, cells in islice(csv_text.rows(start, csv_text.find_delimiter(start)), 50)]
    return 2 * sum(len(cells) > 1 for cells in rows) > max(sum(map(any, rows)), 2)


def read_model(document: Document | None, options: ReadOptions) -> Network:
    given: list[roles.Given] = [(table, None) for table in _tables(document, "")]
    for role, files in ((roles.RULES, options.rules), (roles.GROUPS, options.groups)):
        for number, file in enumerate(files, 1):
            source = sources.one(file)
            label = f"{role} {number}" if hasattr(file, "columns") else source.label
            with located(label):
                found = list(_tables(Document(label, source.load(), options.encoding), label))
                if not found:
                    raise InputError("the file is empty.")
            given += [(table, role) for table in found]
    label, values = document.label if document else "", _value_cells(options.values)
    found_roles = roles.assign(given, values is not None)
    tables, pair_rules = found_roles.domains, found_roles.pair_rules
    if (
        not tables
        and values is None
        and len(pair_rules) == 1
        and isinstance(pair_rules[0], PairTable)
    ):
        return _edges(label, pair_rules[0])
    if not tables and not pair_rules:
        raise InputError(
            "found no table of domains, rules or groups.",
            Hint(
                "Head two columns 'variable' and 'values', or list the values with {}.",
                Option("values"),
            ),
        )
    readings: list[DomainTable | PairRules] = [*tables, *pair_rules]
    for one in readings:
        one.table.check_widths()
    domains = Domains(tables, values, found_roles.mentioned)
    constraints = Constraints(domains)
    for tie in pair_rules:
        constraints.read(tie)
    for table in found_roles.passed_over:
        note(f"{_name(table, label)} was passed over.")
    for one in readings:
        note(_how_it_was_read(one, label))
    for oddity in islice(mixed(domains.of), 1):
        note(f"{oddity}. Is that meant?")
    nouns = _nouns(tables, pair_rules)._replace(order=tuple(domains.places))
    network = _built(domains, constraints)
    tied = {name for pair in network.constraints for name in pair}
    if tied and tables and (loose := [quote(name) for name in domains.of if name not in tied]):
        note(f"No rule names {listed(loose)}.")
    return replace(network, nouns=nouns)


def _tables(document: Document | None, label: str) -> Iterator[FoundTable]:
    for sheet in sheets_of(document) if document else ():
        yield from tables_of(label, sheet)


def _value_cells(values: object) -> list[str] | None:
    if values is None:
        return None
    if isinstance(values, str):
        cells = split(values, ";" if ";" in values else ",")
    else:
        cells = [cell_text(v if isinstance(v, float) else as_name(v)) for v in one_or_many(values)]
    if not cells:
        raise InputError("the list of values is empty.")
    return cells


def _edges(label: str, pairs: PairTable) -> Network:
    table = pairs.table
    rows = [(at, [*map(row.cell, pairs.used), ""]) for at, row in enumerate(table.rows)]
    return network_of_edges(label, lambda: rows, lambda at: table.place(table.rows[at]))


def _built(domains: Domains, constraints: Constraints) -> Network:
    builder, shared = Builder(), {}
    builder.checks_values = True
    for name, own in domains.of.items():
        with located(f"the domain of {quote(name)}"):
            if id(own) not in shared:
                shared[id(own)] = builder.domain(domains.ordered(name))
            builder.declare(name, shared[id(own)])
    constraints.post(builder)
    return builder.build()


def _nouns(tables: Sequence[DomainTable], pair_rules: Sequence[PairRules]) -> Nouns:
    if not tables:
        column = (
            pair_rules[0].first if isinstance(pair_rules[0], RuleTable) else pair_rules[0].used[-1]
        )
        return Nouns.from_headers(pair_rules[0].table.header.text(column), "")
    header, value = tables[0].table.header, tables[0].value
    variables = header.text(tables[0].variable)
    return Nouns.from_headers(variables, variables if value is None else header.text(value))


def _name(table: FoundTable, label: str) -> str:
    file = table.label or label
    return file if table.sheet.name is None else f"{file}: the sheet {quote(table.sheet.name)}"


def _how_it_was_read(one: DomainTable | PairRules, label: str) -> str:
    table, unit = one.table, "line" if one.table.sheet.name is None else "row"
    rows = counted(len(table.rows) - len(table.skipped), unit)
    left = [f"the column {table.title(at)}" for at in table.columns if at not in one.used]
    left += [f"{unit} {row.number} ({quote(row.first)})" for row in table.skipped]
    rest = f" Passed over: {listed(left, 6)}." if left else ""
    return f"{_name(table, label)} was read as {one.reading()} ({rows}).{rest}"
