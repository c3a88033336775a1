"""A network as a workbook of domains and rules, to edit and import again."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from decimal import Decimal
from functools import cache, partial
from pathlib import Path

import numpy as np

from probgraph.errors import InputError
from probgraph.feedback import Collector, counted, listening, note, plural
from probgraph.formats.input.document import Document
from probgraph.formats.options import ReadOptions
from probgraph.formats.tables.building.comparisons import DISTANCES, EQUALITIES, ORDERS, Comparison
from probgraph.formats.tables.cells.csv_text import exact
from probgraph.formats.tables.edge_table import COLUMNS
from probgraph.formats.tables.model import read_model
from probgraph.formats.tables.sheet_rows import (
    Rows,
    label_cell,
    labels_by_member,
    limit_sheet,
    plan_sheet,
    save_sheets,
    value_sheet,
)
from probgraph.model import limits
from probgraph.model.constraints.count import Count
from probgraph.model.constraints.relation import Relation
from probgraph.model.domain import Domain, IndexedDomain, Value
from probgraph.model.network import Network
from probgraph.model.spelling import number_of

_WIDEST_GRID = 200
_SHEET_ROWS = limits.Limit("rows in a sheet (export to .json instead)", 1_000_000)


def write_workbook(network: Network, path: Path) -> None:
    """Write the handiest form that reads back as the same network."""
    for one in (one for one in network.non_binary if not isinstance(one, Count)):
        raise InputError(
            f"a workbook would lose a non-binary {one.kind}: it holds only counts. "
            "Export to .json, which keeps everything."
        )
    values = network.schedule.calendar.values
    forms = [(True, _plain)] if 1 < len(values) <= _WIDEST_GRID else []
    for as_grid, cell in (*forms, (False, _plain), (False, _exact)):
        places = {value: place for place, value in enumerate(values)} if as_grid else {}
        sheets = {"Domains": _domains(network, values if as_grid else None, cell)}
        sheets["Values"] = value_sheet(network, values, cell)
        sheets["Rules"], sheets["Allowed pairs"] = _constraints(network, places, cell)
        sheets["Plan"] = plan_sheet(network, cell)
        found = _written(sheets, path)
        if found and network.non_binary:
            # The seats of the values make some counts by themselves.
            sheets["Limits"] = limit_sheet(network, network.non_binary[len(found.non_binary) :])
            found = _written(sheets, path)
        if found == network and found and _has_the_same_details(found, network):
            break
    else:
        raise InputError(
            "a workbook cannot keep these names, values or attributes. JSON keeps everything."
        )
    if tabled := {(row[0], row[2]) for row in sheets["Allowed pairs"][1:]}:
        note(
            f"{counted(len(tabled), 'constraint')} fit no rule, and went out as allowed pairs. "
            "A value that you add needs its pairs there too."
        )


def _written(sheets: dict[str, Rows], path: Path) -> Network | None:
    save_sheets({name: rows for name, rows in sheets.items() if rows[1:] or name == "Rules"}, path)
    with suppress(InputError), listening(Collector()):
        return read_model(Document("", path.read_bytes(), None), ReadOptions())
    return None


def _has_the_same_details(found: Network, network: Network) -> bool:
    def labels(one: Network) -> list[dict[str, dict[str, set[Value]]]]:
        named = one.attributes.of_values, one.attributes.of_variables
        return [{a: {k: {*v} for k, v in own.items()} for a, own in kind.items()} for kind in named]

    kept = zip(labels(found), labels(network), strict=True)
    return (
        list(found.domains) == list(network.domains)
        and (found.plan or {}) == (network.plan or {})
        and all(
            ours.get(name) == own for ours, theirs in kept for name, own in theirs.items() if own
        )
    )


def _plain(value: Value) -> object:
    number = number_of(value)
    fits = number is not None and f"{float(number):.15g}" == str(value)
    return float(value) if fits else str(value)


def _exact(value: Value) -> object:
    return _plain(value) if isinstance(value, int) else exact(value)


def _domains(network: Network, grid: list[Value] | None, cell: Callable[[Value], object]) -> Rows:
    variable, value, _ = network.nouns
    columns = labels_by_member(network.attributes.of_variables)

    def labels(name: str) -> list[object]:
        return [label_cell(own.get(name)) for own in columns.values()]

    if grid:
        corner = variable if value in ("value", "slot") else f"{variable} / {value}"
        return [[corner, *columns, *map(cell, grid)]] + [
            [cell(name), *labels(name), *("x" if one in domain else None for one in grid)]
            for name, domain in network.domains.items()
        ]
    header = [variable, f"allowed {plural(value)}", *columns]
    _SHEET_ROWS.check(network.value_count)
    return [header] + [
        [cell(name), one, *labels(name)]
        for name, domain in network.domains.items()
        for one in [*map(cell, domain)] or ["(none)"]
    ]


def _constraints(
    network: Network, places: Mapping[Value, int], cell: Callable[[Value], object]
) -> tuple[Rows, Rows]:
    rules: Rows = [["first", "rule", "second", "gap"]]
    pairs: Rows = [[column.replace("_", " ") for column in COLUMNS]]
    rules_for = cache(partial(_rules_for, places))
    for (first, second), relation in network.constraints.items():
        x, y = cell(first), cell(second)
        if found := rules_for(relation, network.domains[first], network.domains[second]):
            rules += [
                [x, r.name, y, None if r.gap is None else _plain(f"{r.gap:f}")] for r in found
            ]
        else:
            _SHEET_ROWS.check(len(pairs) + relation.edge_count)
            limits.WORKBOOK_CELLS.check(4 * (len(pairs) + relation.edge_count))
            listed = [[x, cell(a), y, cell(b)] for a, b in network.pairs(first, second)]
            pairs += listed or [[x, None, y, None]]
    _SHEET_ROWS.check(len(rules))
    return rules, pairs


def _rules_for(
    places: Mapping[Value, int], relation: Relation, first: Domain, second: Domain
) -> list[Comparison]:
    """Return the fewest rules that together allow exactly the relation's pairs, or none."""
    wanted, domains = relation.matrix(), (IndexedDomain(first), IndexedDomain(second))
    fitting = {}
    for rule in _candidates(places, wanted, first, second):
        if ((allowed := rule.matrix(*domains)) >= wanted).all():
            if (allowed == wanted).all():
                return [rule]
            fitting[rule] = allowed
    for rule, allowed in fitting.items():
        for other, also in fitting.items():
            if ((allowed & also) == wanted).all():
                return [rule, other]
    return []


def _candidates(
    places: Mapping[Value, int], wanted: np.ndarray, first: Domain, second: Domain
) -> Iterator[Comparison]:
    yield from map(Comparison, EQUALITIES)
    numbers = [number_of(value) for value in (*first, *second)]
    if None in numbers and not places:
        return
    at = [Decimal(places[v]) for v in (*first, *second)] if None in numbers else numbers
    yield from (Comparison(name, None, places) for name in ORDERS)
    if wanted.any():
        line = np.array(at, float)
        rows, columns = np.nonzero(wanted)
        gaps = abs(line[rows] - line[len(first) + columns])
        for name in reversed(DISTANCES):
            pair = gaps.argmax() if name == "within" else gaps.argmin()
            gap = abs(at[rows[pair]] - at[len(first) + columns[pair]])
            yield Comparison(name, gap.normalize(), places)
