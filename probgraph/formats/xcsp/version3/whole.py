"""The kinds of constraint that do not always split into binary ones, each as one conjunction."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations, pairwise
from math import comb
from typing import Any

from probgraph.errors import InputError, quote
from probgraph.formats.input.xml_text import child
from probgraph.formats.xcsp.version3.kinds import EXPRESSIONS, same_length
from probgraph.formats.xcsp.version3.template import Template
from probgraph.formats.xcsp.version3.variables import symbol
from probgraph.model.adding import NotBinaryError
from probgraph.model.builder import Builder
from probgraph.model.constraints.automata import Transition, regular
from probgraph.model.constraints.trees import SPAN, Call, Term, Variable, call, conjunction, listed
from probgraph.model.integers import integer


def _rows(template: Template, tag: str) -> list[list[Term]]:
    rows = template.rows(tag)
    if any(None in row for row in rows):
        raise InputError(f"<{tag}> covers a cell with no domain.")
    return [[term for term in row if term is not None] for row in rows]


def _lists(template: Template) -> list[list[Term]]:
    lists = [terms for terms, _ in template.lists()]
    template.refuse_holes()
    for terms in lists:
        same_length(terms, "list", len(lists[0]))
    return lists


def _shifted(term: Term, start: int) -> Term:
    return call("sub", term, start) if start else term


def _is(left: Term, wanted: Term) -> list[Term]:
    """A number, a variable or a range."""
    if isinstance(wanted, Call) and wanted.operator == SPAN:
        return [call("ge", left, wanted.operands[0]), call("le", left, wanted.operands[1])]
    return [call("eq", left, wanted)]


def _load(terms: Sequence[Term], value: Term, sizes: Sequence[Term] | None = None) -> Term:
    hits: Iterable[Term] = (call("eq", term, value) for term in terms)
    if sizes is not None:
        hits = (call("mul", size, hit) for size, hit in zip(sizes, hits, strict=True))
    return call("add", *hits)


def _values_of(terms: Sequence[Term], builder: Builder, as_declared: bool = False) -> list[Any]:
    """Return the values that some terms can take. The meaning of a constraint must be taken from
    those `as_declared`, since it cannot depend on the constraints that came before it.
    """
    values: dict[Any, None] = {}
    for term in terms:
        if isinstance(term, int):
            values[term] = None
        elif not isinstance(term, Variable):
            raise NotBinaryError("is not supported with expressions in its list")
        elif as_declared:
            values |= dict.fromkeys(builder.declared_values(term.name))
        else:
            values |= dict.fromkeys(builder.domains[term.name].values)
    return list(values)


def _differ(xs: Sequence[Term], ys: Sequence[Term]) -> Term:
    return call("or", *(call("ne", *pair) for pair in zip(xs, ys, strict=True)))


def _all_different(template: Template, builder: Builder) -> Iterator[Term]:
    if template.tags.count("list") > 1:
        template.allow("list", "except")
        lists = _lists(template)
        builder.expect(comb(len(lists), 2))
        spared = _rows(template, "except") if "except" in template.tags else []
        for xs, ys in combinations(lists, 2):
            yield call("or", _differ(xs, ys), *(call("not", _differ(xs, row)) for row in spared))
    elif set(template.tags) <= {"list"}:
        yield call("alldifferent", listed(template.terms()))
    else:
        yield from EXPRESSIONS["allDifferent"](template, builder)


def _lex(template: Template, builder: Builder) -> Iterator[Term]:
    template.allow("list", "matrix", "operator")
    sign = template.text(child(template.element, "operator")).strip()
    if sign not in ("lt", "le", "ge", "gt"):
        raise InputError(f"{quote(sign)} is not lt, le, ge or gt.")
    if "matrix" in template.tags:
        rows = _rows(template, "matrix")
        chains = [rows, list(map(list, zip(*rows, strict=True)))]
    else:
        chains = [_lists(template)]
    for chain in chains:
        for pair in pairwise(chain if sign[0] == "l" else chain[::-1]):
            yield call(f"lex_l{sign[1]}", *map(listed, pair))


def _ordered(template: Template, builder: Builder) -> Iterable[Term]:
    several = template.tags.count("list") > 1 or "matrix" in template.tags
    return (_lex if several else EXPRESSIONS["ordered"])(template, builder)


def _element(template: Template, builder: Builder) -> Iterator[Term]:
    """Only a plain look-up is the operator `element`. The other forms are spelled out."""
    index = template.element.find("index")
    if index is None or index.get("rank", "any") != "any" or "matrix" in template.tags:
        yield from EXPRESSIONS["element"](template, builder)
        return
    template.allow("list", "index", "value", "condition")
    ((entries, start),) = template.lists()
    template.refuse_holes()
    entry = call("element", listed(entries), _shifted(template.term("index"), start))
    is_given = "value" in template.tags
    yield call("eq", entry, template.term("value")) if is_given else template.condition()(entry)


def _no_overlap(template: Template, builder: Builder) -> Iterator[Term]:
    template.allow("origins", "lengths")
    if template.text(child(template.element, "origins")).lstrip().startswith("("):
        origins, lengths = _rows(template, "origins"), _rows(template, "lengths")
        same_length(lengths[0], "lengths", len(origins[0]))
    else:
        origins, lengths = ([[t] for t in template.terms(tag)] for tag in ("origins", "lengths"))
    same_length([0] * len(lengths), "lengths", len(origins))
    builder.expect(comb(len(origins), 2))
    zero_ignored = template.element.get("zeroIgnored", "true") in ("true", "1")
    for first, second in combinations(zip(origins, lengths, strict=True), 2):
        options = []
        for (starts, sizes), (others, _) in ((first, second), (second, first)):
            for start, size, other in zip(starts, sizes, others, strict=True):
                options.append(call("le", call("add", start, size), other))
                if zero_ignored and (size == 0 or not isinstance(size, int)):
                    options.append(call("eq", size, 0))
        yield call("or", *options)


def _cumulative(template: Template, builder: Builder) -> Iterator[Term]:
    template.allow("origins", "lengths", "ends", "heights", "condition")
    origins, lengths, heights = map(template.terms, ("origins", "lengths", "heights"))
    match template.condition()(0):
        case Call("le" | "lt" as sign, (_, bound)):
            most = _shifted(bound, int(sign == "lt"))
        case _:
            raise NotBinaryError("is supported only with the conditions le and lt")
    yield call("cumulative", listed(origins), listed(lengths), listed(heights), most)
    if "ends" in template.tags:
        same_length(ends := template.terms("ends"), "ends", len(origins))
        for start, length, end in zip(origins, lengths, ends, strict=False):
            yield call("eq", call("add", start, length), end)


def _cardinality(template: Template, builder: Builder) -> Iterator[Term]:
    template.allow("list", "values", "occurs")
    terms, values, occurs = map(template.terms, ("list", "values", "occurs"))
    same_length(occurs, "occurs", len(values))
    builder.expect(len(terms) * len(values))
    for value, wanted in zip(values, occurs, strict=True):
        yield from _is(_load(terms, value), wanted)
    if template.flag("values", "closed"):
        yield from (call("in", term, call("set", *values)) for term in terms)


def _n_values(template: Template, builder: Builder) -> Iterator[Term]:
    template.allow("list", "except", "condition")
    spared = [*dict.fromkeys(template.terms("except"))] if "except" in template.tags else []
    distinct = call("nvalues", listed([*template.terms(), *spared]))
    yield template.condition()(_shifted(distinct, len(spared)))


def _bin_packing(template: Template, builder: Builder) -> Iterator[Term]:
    template.allow("list", "sizes", "condition", "conditions", "limits", "loads")
    terms, sizes = template.terms(), template.terms("sizes")
    same_length(sizes, "sizes", len(terms))
    if "condition" in template.tags:
        accepts = template.condition()
        for value in _values_of(terms, builder):  # The condition is on the bins that are in use.
            load, empty = _load(terms, value, sizes), accepts(0)
            is_upper = isinstance(empty, Call) and empty.operator in ("le", "lt")
            bound = empty.operands[1] if isinstance(empty, Call) else None
            if is_upper and isinstance(bound, int) and bound > 0:
                yield accepts(load)
            else:
                yield call("or", call("eq", _load(terms, value), 0), accepts(load))
        return
    tag = next((tag for tag in ("conditions", "limits") if tag in template.tags), "loads")
    start = integer(child(template.element, tag).get("startIndex", "0"))
    if tag == "conditions":
        parts = [ok(_load(terms, at, sizes)) for at, ok in enumerate(template.conditions(), start)]
    else:
        sign, bounds = "le" if tag == "limits" else "eq", enumerate(template.terms(tag), start)
        parts = [call(sign, _load(terms, at, sizes), bound) for at, bound in bounds]
    yield from parts
    if not set(_values_of(terms, builder)) <= set(range(start, start + len(parts))):
        yield from (call("le", start, term, start + len(parts) - 1) for term in terms)


def _weighted(terms: Sequence[Term], weights: Sequence[Term], tag: str) -> Term:
    same_length(weights, tag, len(terms))
    return call("add", *(call("mul", *pair) for pair in zip(weights, terms, strict=True)))


def _knapsack(template: Template, builder: Builder) -> Iterator[Term]:
    template.allow("list", "weights", "profits", "condition", "limit")
    parts = [part for part in template.element if part.tag in ("condition", "limit")]
    same_length([0] * len(parts), "condition", 2)
    for tag, part in zip(("weights", "profits"), parts, strict=True):
        text = template.text(part).strip()
        accepts = template.condition(text if text.startswith("(") else f"(le,{text})")
        yield accepts(_weighted(template.terms(), template.terms(tag), tag))


def _flow(template: Template, builder: Builder) -> Iterator[Term]:
    template.allow("list", "balance", "arcs", "weights", "condition")
    flows, balances, arcs = template.terms(), template.terms("balance"), _rows(template, "arcs")
    same_length([0] * len(arcs), "arcs", len(flows))
    same_length(arcs[0], "arcs", 2)
    net: dict[Any, list[Term]] = defaultdict(list)
    for flow, (tail, head) in zip(flows, arcs, strict=True):
        net[tail].append(flow)
        net[head].append(call("neg", flow))
    if not all(isinstance(node, int) for node in net):
        raise InputError("the nodes of <arcs> must be integers.")
    # As in the format's own checker, the balances are those of the nodes in ascending order.
    same_length(balances, "balance", len(net))
    for node, balance in zip(sorted(net), balances, strict=True):
        yield call("eq", call("add", *net[node]), balance)
    if "weights" in template.tags:
        yield template.condition()(_weighted(flows, template.terms("weights"), "weights"))


def _circuit(template: Template, builder: Builder) -> Iterator[Term]:
    template.allow("list", "size")
    ((successors, start),) = template.lists()
    template.refuse_holes()
    size = call("add", *(call("ne", to, node) for node, to in enumerate(successors, start)))
    yield call("subcircuit", listed(_shifted(to, start) for to in successors))
    yield call("gt", size, 0)
    if "size" in template.tags:
        yield call("eq", size, template.term("size"))


def _transitions(template: Template) -> list[Transition]:
    text = template.text(child(template.element, "transitions"))
    pattern = r"\(\s*([^\s,()]+)\s*,\s*([^\s,(){}]+|\{[^{}]*\})\s*,\s*([^\s,()]+)\s*\)"
    if rest := re.sub(pattern, "", text).strip():
        raise InputError(f"expected a transition such as (a,0,b) at {quote(rest)}.")
    found = []
    for before, letters, after in re.findall(pattern, text):
        for letter in map(symbol, re.findall(r"[^\s,{}]+", letters)):
            if isinstance(letter, str) and letter not in template.declarations.symbols:
                raise InputError(f"{quote(letter)} in a transition is no value.")
            found.append((before, letter, after))
    return found


def _regular(template: Template, builder: Builder) -> Iterator[Term]:
    template.allow("list", "transitions", "start", "final")
    start, finals = (template.text(child(template.element, tag)) for tag in ("start", "final"))
    yield regular(template.terms(), _transitions(template), start.strip(), finals.split())


def _mdd(template: Template, builder: Builder) -> Iterator[Term]:
    template.allow("list", "transitions")
    moves = _transitions(template)
    sources, targets = {move[0] for move in moves}, {move[2] for move in moves}
    if len(sources - targets) != 1 or len(targets - sources) != 1:
        raise InputError("<mdd> needs one root and one terminal node.")
    yield regular(template.terms(), moves, (sources - targets).pop(), targets - sources)


def _precedence(template: Template, builder: Builder) -> Iterator[Term]:
    template.allow("list", "values")
    terms, is_listed = template.terms(), "values" in template.tags
    if is_listed:
        values = template.terms("values")
    else:
        values = sorted(_values_of(terms, builder, as_declared=True))
    yield call("precedence", listed(terms), listed(values))
    if is_listed and template.flag("values", "covered"):
        yield call("in", values[-1], call("set", *terms))


def _stretch(template: Template, builder: Builder) -> Iterator[Term]:
    """A state is the value of the present stretch, and how long that is so far."""
    template.allow("list", "values", "widths", "patterns")
    terms, values, widths = map(template.terms, ("list", "values", "widths"))
    same_length(widths, "widths", len(values))
    spans: dict[Any, Any] = dict.fromkeys(_values_of(terms, builder), (1, len(terms)))
    for value, width in zip(values, widths, strict=True):
        spans[value] = width.operands if isinstance(width, Call) else (width, width)
    patterns = _rows(template, "patterns") if "patterns" in template.tags else None
    moves: list[Transition] = [("start", value, (value, 1)) for value in spans if spans[value][1]]
    finals = []
    for value, (least, most) in spans.items():
        for length in range(1, min(most, len(terms)) + 1):
            moves += [((value, length), value, (value, length + 1))] * (length < most)
            if length >= least:
                finals.append((value, length))
                others = (
                    v for v in spans if v != value and (not patterns or [value, v] in patterns)
                )
                moves += [((value, length), other, (other, 1)) for other in others]
    yield regular(terms, moves, "start", finals)


def _extreme(template: Template, builder: Builder) -> Iterator[Term]:
    """`maximumArg` and `minimumArg`, and `maximum` and `minimum` with an index."""
    template.allow("list", "index", "condition")
    ((terms, start),) = template.lists()
    best, is_arg = call(template.element.tag[:3], *terms), template.element.tag.endswith("Arg")
    if not is_arg and "condition" in template.tags:
        yield template.condition()(best)
    if not is_arg and "index" not in template.tags:
        return
    template.refuse_holes()
    rank = (template.element if is_arg else child(template.element, "index")).get("rank", "any")
    accepts = template.condition() if is_arg else lambda at: call("eq", template.term("index"), at)
    options = []
    for place, term in enumerate(terms):
        rivals = {"first": terms[:place], "last": terms[place + 1 :]}.get(rank, [])
        alone = (call("ne", rival, term) for rival in rivals)
        options.append(conjunction([accepts(start + place), call("eq", term, best), *alone]))
    yield call("or", *options)


WHOLE: dict[str, Callable[[Template, Builder], Iterable[Term]]] = {
    "allDifferent": _all_different,
    "binPacking": _bin_packing,
    "cardinality": _cardinality,
    "circuit": _circuit,
    "cumulative": _cumulative,
    "element": _element,
    "flow": _flow,
    "knapsack": _knapsack,
    "lex": _lex,
    "mdd": _mdd,
    "nValues": _n_values,
    "noOverlap": _no_overlap,
    "ordered": _ordered,
    "precedence": _precedence,
    "regular": _regular,
    "stretch": _stretch,
    **dict.fromkeys(("maximum", "minimum", "maximumArg", "minimumArg"), _extreme),
}
