"""Each kind of constraint that can be split into binary ones, as the expressions of its pairs."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations, pairwise, product
from math import comb

from probgraph.errors import InputError, quote
from probgraph.formats.input.xml_text import child
from probgraph.formats.xcsp.version3.template import Template
from probgraph.formats.xcsp.version3.variables import WILDCARD
from probgraph.model.adding import NotBinaryError, all_pairs, among
from probgraph.model.builder import Builder
from probgraph.model.constraints.trees import Term, call
from probgraph.model.integers import integer

_LONGEST_LEX = 50


def _intension(template: Template, builder: Builder) -> Iterator[Term]:
    template.allow("function")
    yield template.term("function")


def _all_different(template: Template, builder: Builder) -> Iterator[Term]:
    template.allow("list", "matrix", "except")
    if template.tags.count("list") > 1:
        raise NotBinaryError("is not binary: it compares whole lists")
    if "matrix" in template.tags:
        template.allow("matrix", "except")
        rows = template.rows("matrix")
        lines = [*rows, *zip(*rows, strict=True)]
        groups = [[term for term in line if term is not None] for line in lines]
    else:
        groups = [template.terms()]
    builder.expect(sum(comb(len(group), 2) for group in groups))
    excepted = excepted_in(template)
    for group in groups:
        for a, b in combinations(group, 2):
            different = call("ne", a, b)
            yield call("or", different, call("in", a, excepted)) if excepted else different


def _all_equal(template: Template, builder: Builder) -> Iterator[Term]:
    template.allow("list", "except")
    if template.tags.count("list") > 1:
        raise NotBinaryError("is not supported with several lists")
    excepted = excepted_in(template)
    for a, b in all_pairs(builder, template.terms()):
        equal = call("eq", a, b)
        if excepted:
            equal = call("or", equal, call("in", a, excepted), call("in", b, excepted))
        yield equal


def excepted_in(template: Template) -> Term | None:
    return call("set", *template.terms("except")) if "except" in template.tags else None


def _ordered(template: Template, builder: Builder) -> Iterator[Term]:
    template.allow("list", "lengths", "operator")
    if template.tags.count("list") > 1:
        raise NotBinaryError("is not binary: it compares whole lists")
    cases = {
        "increasing": "le",
        "strictlyIncreasing": "lt",
        "decreasing": "ge",
        "strictlyDecreasing": "gt",
    }
    operator = cases.get(template.element.get("case", ""))
    operator = operator or template.text(child(template.element, "operator")).strip()
    if operator not in cases.values():
        raise InputError(f"{quote(operator)} is not lt, le, ge or gt.")
    steps = list(pairwise(template.terms()))
    lengths = template.terms("lengths") if "lengths" in template.tags else [0] * len(steps)
    same_length(lengths, "lengths", len(steps))
    for (a, b), length in zip(steps, lengths, strict=True):
        yield call(operator, a if length == 0 else call("add", a, length), b)


def _instantiation(template: Template, builder: Builder) -> Iterator[Term]:
    template.allow("list", "values")
    variables, values = template.terms(), template.terms("values")
    same_length(values, "values", len(variables))
    for variable, value in zip(variables, values, strict=True):
        if value != WILDCARD:
            yield call("eq", variable, value)


def _channel(template: Template, builder: Builder) -> Iterator[Term]:
    template.allow("list", "value")
    lists = list(template.lists())
    template.refuse_holes()
    (xs, x_start), (ys, y_start) = lists[0], lists[-1]
    x_indexes, y_indexes = range(x_start, x_start + len(xs)), range(y_start, y_start + len(ys))
    if len(lists) + template.tags.count("value") > 2 or len(xs) > len(ys):
        raise InputError(
            "<channel> takes one list, a list and a value, or a list and a longer one."
        )
    if "value" in template.tags:
        value = template.term("value")
        yield among(value, [x_indexes])
        for i, x in zip(x_indexes, xs, strict=True):
            yield call("iff", call("eq", x, 1), call("eq", value, i))
        return
    builder.expect(len(xs) * len(ys) if len(lists) == 2 else comb(len(xs), 2))
    # Each variable names a place in the other list, unless it is in the longer of the two.
    yield from (among(x, [y_indexes]) for x in xs)
    if len(xs) == len(ys):
        yield from (among(y, [x_indexes]) for y in ys)
    link = "iff" if len(xs) == len(ys) else "imp"
    for (i, x), (j, y) in product(enumerate(xs, x_start), enumerate(ys, y_start)):
        if len(lists) == 2 or i < j:
            yield call(link, call("eq", x, j), call("eq", y, i))


def _no_overlap(template: Template, builder: Builder) -> Iterator[Term]:
    template.allow("origins", "lengths")
    if template.text(child(template.element, "origins")).lstrip().startswith("("):
        raise NotBinaryError("is not binary: it has several dimensions")
    origins, lengths = template.terms("origins"), template.terms("lengths")
    same_length(lengths, "lengths", len(origins))
    if not all(isinstance(length, int) for length in lengths):
        raise NotBinaryError("is not binary: its lengths are variables")
    zero_ignored = template.element.get("zeroIgnored", "true") in ("true", "1")
    tasks = [task for task in zip(origins, lengths, strict=True) if task[1] or not zero_ignored]
    builder.expect(comb(len(tasks), 2))
    for (a, a_length), (b, b_length) in combinations(tasks, 2):
        a_first = call("le", call("add", a, a_length), b)
        yield call("or", a_first, call("le", call("add", b, b_length), a))


def _sum(template: Template, builder: Builder) -> Iterator[Term]:
    template.allow("list", "coeffs", "condition")
    terms = template.terms()
    if "coeffs" in template.tags:
        coefficients = template.terms("coeffs")
        same_length(coefficients, "coeffs", len(terms))
        terms = [call("mul", *factors) for factors in zip(coefficients, terms, strict=True)]
    yield template.condition()(call("add", *terms))


def _count(template: Template, builder: Builder) -> Iterator[Term]:
    template.allow("list", "values", "condition")
    values = call("set", *template.terms("values"))
    yield template.condition()(call("add", 0, *(call("in", x, values) for x in template.terms())))


def _extreme(template: Template, builder: Builder) -> Iterator[Term]:
    template.allow("list", "condition")
    yield template.condition()(call(template.element.tag[:3], *template.terms()))


def _clause(template: Template, builder: Builder) -> Iterator[Term]:
    template.allow("list")
    yield call("or", 0, *template.terms())


def _lex(template: Template, builder: Builder) -> Iterator[Term]:
    template.allow("list", "operator")
    operator = template.text(child(template.element, "operator")).strip()
    if operator not in ("lt", "le", "ge", "gt"):
        raise InputError(f"{quote(operator)} is not lt, le, ge or gt.")
    lists = [terms for terms, _ in template.lists()]
    template.refuse_holes()
    for xs, ys in pairwise(lists):
        same_length(ys, "list", len(xs))
        if len(xs) > _LONGEST_LEX:
            raise NotBinaryError("is not binary: it compares whole lists")
        rest: Term = int(operator.endswith("e"))
        for x, y in zip(xs[::-1], ys[::-1], strict=True):
            rest = call("if", call("eq", x, y), rest, call(operator, x, y))
        yield rest


def _element(template: Template, builder: Builder) -> Iterator[Term]:
    template.allow("list", "matrix", "index", "value", "condition")
    if "value" in template.tags:
        value = template.term("value")
        accepts: Callable[[Term], Term] = lambda entry: call("eq", entry, value)  # noqa: E731
    else:
        accepts = template.condition()
    if "matrix" in template.tags:
        yield _matrix_element(template, accepts)
        return
    child(template.element, "list")
    ((entries, start),) = template.lists()
    found = [accepts(entry) for entry in entries]
    if "index" not in template.tags:
        yield call("or", 0, *found)
        return
    template.refuse_holes()
    index, rank = template.term("index"), child(template.element, "index").get("rank", "any")
    if rank not in ("any", "first", "last"):
        raise InputError(f"the rank {quote(rank)} is not any, first or last.")
    builder.expect(0 if rank == "any" else comb(len(found), 2))
    options = []
    for i, here in enumerate(found):
        if rank != "any":
            rivals = found[:i] if rank == "first" else found[i + 1 :]
            here = call("and", here, call("not", call("or", 0, *rivals)))
        options.append(call("and", call("eq", index, start + i), here))
    yield call("or", 0, *options)


def _matrix_element(template: Template, accepts: Callable[[Term], Term]) -> Term:
    matrix, indexes = child(template.element, "matrix"), template.terms("index")
    same_length(indexes, "index", 2)
    first_row = integer(matrix.get("startRowIndex", "0"))
    first_column = integer(matrix.get("startColIndex", "0"))
    options = (
        call("and", call("eq", indexes[0], i), call("eq", indexes[1], j), accepts(entry))
        for i, row in enumerate(template.rows("matrix"), first_row)
        for j, entry in enumerate(row, first_column)
        if entry is not None
    )
    return call("or", 0, *options)


def same_length(terms: Sequence[Term], tag: str, wanted: int) -> None:
    if len(terms) != wanted:
        raise InputError(f"<{tag}> has {len(terms)} entries, and needs {wanted}.")


EXPRESSIONS: dict[str, Callable[[Template, Builder], Iterable[Term]]] = {
    "intension": _intension,
    "allDifferent": _all_different,
    "allEqual": _all_equal,
    "ordered": _ordered,
    "instantiation": _instantiation,
    "channel": _channel,
    "noOverlap": _no_overlap,
    "sum": _sum,
    "element": _element,
    "count": _count,
    "minimum": _extreme,
    "maximum": _extreme,
    "clause": _clause,
    "lex": _lex,
}
