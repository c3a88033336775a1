"""probgraph's own JSON format, which keeps everything."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import Any, TextIO

from probgraph.errors import InputError, located, quote
from probgraph.formats import json_extras
from probgraph.formats.input.document import Document
from probgraph.formats.input.json_text import check_keys, expect
from probgraph.formats.options import ReadOptions
from probgraph.formats.pair_lists import shared_tables
from probgraph.model import declaring
from probgraph.model.adding import NotBinaryError, Tuples, post_expressions
from probgraph.model.attributes import Attributes
from probgraph.model.builder import Builder
from probgraph.model.constraints import patterns
from probgraph.model.constraints.count import Count, count_of_fields
from probgraph.model.constraints.table import Rows, TupleTable
from probgraph.model.constraints.trees import Term, Variable, literal, parse_one
from probgraph.model.domain import as_value, check_text
from probgraph.model.integers import integers
from probgraph.model.network import Network
from probgraph.model.spelling import number_of

VERSION = 1
_ATTRIBUTES = ("value_attributes", "variable_attributes", "declared_bounds")
_RULES = ("allowed", "forbidden", "expression", "no_overlap")


def is_json(file: Document) -> bool:
    return file.first_character in "{["


def read_json(file: Document, options: ReadOptions) -> Network:
    document = expect(file.json, dict, "a network")
    keys = "probgraph", "note", "variables", "constraints", "left_out"
    check_keys(document, (*keys, *_ATTRIBUTES, *json_extras.KEYS))
    if document.get("probgraph", VERSION) != VERSION:
        raise InputError(
            f"this is version {quote(document['probgraph'])} of the format, "
            f"and this probgraph reads version {VERSION}."
        )
    builder = Builder(options.skip_non_binary)
    builder.checks_values = True
    for name, values in expect(document.get("variables"), dict, "'variables'").items():
        with located(f"the domain of {quote(name)}"):
            listed = integers(values) if isinstance(values, str) else values
            builder.declare(name, builder.domain(expect(listed, list, "a domain")))
    of_values, of_variables, bounds = map(document.get, _ATTRIBUTES)
    builder.attributes = replace(
        Attributes.checked(of_values, of_variables, builder.values), bounds=_bounds(bounds or {})
    )
    json_extras.read_lengths(builder, document.get("lengths", {}))
    json_extras.read_people(builder, document.get("people", {}))
    if "rooms" in document:
        json_extras.read_rooms(builder, document["rooms"])
    if "objective" in document:
        with located("'objective'"):
            _read_objective(builder, expect(document["objective"], dict, "an objective"))
    for number, entry in enumerate(expect(document.get("constraints", []), list, "'constraints'")):
        with located(place := f"constraint {number + 1}"):
            try:
                _post(builder, expect(entry, dict, "a constraint"), place)
            except NotBinaryError:
                builder.leave_out("expression" if "expression" in entry else "table", 0)
    for entry in expect(document.get("left_out", []), list, "'left_out'"):
        skipped = expect(entry, dict, "an entry of 'left_out'")
        builder.leave_out(
            check_text(expect(skipped.get("kind"), str, "'kind'"), "'kind'"),
            expect(skipped.get("first_line"), int, "'first_line'"),
            expect(skipped.get("count"), int, "'count'"),
        )
    return json_extras.with_reserves(builder.build(), document.get("reserves", {}))


def _read_objective(builder: Builder, entry: dict[str, Any]) -> None:
    check_keys(entry, ("scope", "minimize"))
    scope = json_extras.variables(builder, entry.get("scope", []))
    text = expect(entry.get("minimize"), str, "'minimize'")
    declaring.minimize(builder, parse_one(text, partial(_resolve, builder, scope)))


def _bounds(given: object) -> dict[str, list[int]]:
    bounds = expect(given, dict, "'declared_bounds'")
    for ends in bounds.values():
        if (
            len([expect(end, int, "a bound") for end in expect(ends, list, "a variable's bounds")])
            != 2
        ):
            raise InputError("a variable's 'declared_bounds' are its lowest and its highest value.")
    return bounds


def _post(builder: Builder, entry: dict[str, Any], place: str) -> None:
    is_a_preference = "penalty" in entry
    if "count" in entry:
        fields = {key: value for key, value in entry.items() if key != "penalty"}
        count = count_of_fields({"name": place, **fields})
        if is_a_preference:
            declaring.prefer(builder, count, entry["penalty"], count.name or place)
        else:
            builder.count(count)
        return
    place = check_text(expect(entry.get("name", place), str, "'name'"), "'name'")
    if "for_each" in entry:
        json_extras.read_group_preference(builder, entry, place)
        return
    if "patterns" in entry:
        _post_patterns(builder, entry, place)
        return
    check_keys(entry, ("scope", "scopes", *_RULES, "count", "for_each", "penalty", "name", "note"))
    rules = [rule for rule in _RULES if rule in entry]
    if len(rules) != 1:
        raise InputError(
            "give exactly one of 'allowed', 'forbidden', 'expression', 'no_overlap' and 'count'."
        )
    if rules == ["no_overlap"]:
        names = json_extras.variables(builder, entry["no_overlap"])
        if is_a_preference:
            apart = declaring.expression_of(builder, declaring.apart_as_a_term(builder, names))
            declaring.prefer(builder, apart, entry["penalty"], place)
        else:
            declaring.keep_apart(builder, names, place)
        return
    listed = [*expect(entry.get("scopes", []), list, "'scopes'")]
    listed += [entry["scope"]] if "scope" in entry else []
    scopes = [[expect(n, str, "a variable") for n in expect(s, list, "a scope")] for s in listed]
    for scope in scopes:
        for name in scope:
            builder.domain_of(name)
    if rules == ["expression"]:
        text = expect(entry["expression"], str, "'expression'")
        trees = [parse_one(text, partial(_resolve, builder, scope)) for scope in scopes or [[]]]
        if is_a_preference:
            for tree in trees:
                declaring.prefer(
                    builder, declaring.expression_of(builder, tree), entry["penalty"], place
                )
            return
        # With --skip-non-binary they are left out together, as releases have done.
        for parts in [trees] if builder.skips_non_binary else [[tree] for tree in trees]:
            post_expressions(builder, parts, place)
        return
    if not scopes or not scopes[0] or len(set(map(len, scopes))) > 1:
        raise InputError("a table needs a 'scope', or 'scopes' of one length.")
    arity = len(scopes[0])
    rows = [
        [row] if arity == 1 and not isinstance(row, list) else expect(row, list, "a pair")
        for row in expect(entry[rules[0]], list, repr(rules[0]))
    ]
    for row in rows:
        if len(row) != arity:
            raise InputError(f"{quote(json.dumps(row))} does not have {arity} values.")
    cells = [None if cell is None and arity > 2 else as_value(cell) for row in rows for cell in row]
    _check_types(builder, scopes[0], [cells[at : at + arity] for at in range(0, len(cells), arity)])
    if is_a_preference:
        listed_rows = Rows(tuple(zip(*[iter(cells)] * arity, strict=True)), rules == ["allowed"])
        for scope in scopes:
            if len(set(scope)) < len(scope):
                raise InputError("a preference's scope names a variable twice.")
            declaring.prefer(
                builder, TupleTable(tuple(scope), listed_rows), entry["penalty"], place
            )
        return
    tuples = Tuples(cells, arity, rules == ["allowed"])
    for scope in scopes:
        tuples.post(builder, [Variable(name) for name in scope], place)


def _post_patterns(builder: Builder, entry: dict[str, Any], name: str) -> None:
    check_keys(entry, ("scope", *patterns.KEYS, "penalty", "name", "note"))
    scope = tuple(json_extras.variables(builder, entry.get("scope")))
    rule = patterns.pattern_count_of(entry, scope, name)
    if entry.get("penalty") is not None:
        declaring.prefer(builder, rule, entry["penalty"], name)
    else:
        builder.keep_unless_skipped(rule)


def _check_types(builder: Builder, scope: list[str], rows: list[list[Any]]) -> None:
    """Refuse "1" for 1, and 1 for "1", which would otherwise be passed over as unknown values."""
    for name, column in zip(scope, zip(*rows, strict=True), strict=False):
        domain = builder.domain_of(name)
        if strangers := set(column) - domain.positions.keys():
            for value in {str(stranger) for stranger in strangers} & set(map(str, domain.values)):
                raise InputError(f"{value} is quoted here or in the domain of {quote(name)} only.")


def _resolve(builder: Builder, scope: list[str], word: str) -> list[Term]:
    if (word[0] in "'\"" or word not in builder.domains) and (known := literal(word)) is not None:
        return [known]
    places = {f"%{number}": name for number, name in enumerate(scope)}
    name = places.get(word, word)
    if name not in builder.domains and (number := number_of(name)) is not None:
        return [as_value(number)]
    builder.domain_of(name)
    return [Variable(name)]


def write_json(network: Network, path: Path) -> None:
    with path.open("w", encoding="utf-8", newline="") as out:
        _write(network, out)


def _write(network: Network, out: TextIO) -> None:
    """Write a line per variable and per table, so that the file can be read and compared."""
    dump = partial(json.dumps, ensure_ascii=False)
    out.write(f'{{\n  "probgraph": {VERSION},\n  "variables": {{')
    for number, (name, domain) in enumerate(network.extras.reach(network.domains).items()):
        out.write(f"{',' if number else ''}\n    {dump(name)}: {dump(domain)}")
    out.write("\n  },")
    for key, labels in zip(_ATTRIBUTES, vars(network.attributes).values(), strict=True):
        if labels:
            out.write(f'\n  "{key}": {dump(labels)},')
    for key, entry in json_extras.written_keys(network):
        out.write(f'\n  "{key}": {dump(entry)},')
    out.write('\n  "constraints": [')
    for number, entry in enumerate(_entries(network)):
        out.write(f"{',' if number else ''}\n    {dump(entry)}")
    out.write("\n  ]")
    if network.left_out:
        out.write(f',\n  "left_out": {dump([asdict(entry) for entry in network.left_out])}')
    out.write("\n}\n")


def _entries(network: Network) -> Iterator[dict[str, Any]]:
    def scoped(scopes: Sequence[Sequence[str]]) -> dict[str, Any]:
        return {"scope": scopes[0]} if len(scopes) == 1 else {"scopes": scopes}

    for scopes, allowed, pairs in shared_tables(network):
        yield scoped(scopes) | {"allowed" if allowed else "forbidden": list(pairs)}
    for definition, alike in groupby(network.non_binary, lambda one: one.definition):
        constraints, fields = list(alike), json.loads(definition)
        if isinstance(constraints[0], Count | patterns.PatternCount):
            key = "count" if isinstance(constraints[0], Count) else "scope"
            for count in constraints:
                yield {key: count.scope, **fields} | ({"name": count.name} if count.name else {})
        else:
            yield scoped([one.scope for one in constraints]) | fields
    yield from json_extras.written_preferences(network)
