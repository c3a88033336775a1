"""The objective of an XCSP3 instance."""

from collections.abc import Callable

from probgraph.errors import InputError, quote
from probgraph.formats.input.xml_text import Element, children, text_of
from probgraph.model.constraints.trees import Call, Term, call, listed, walk

_OPERATORS = {"sum": "add", "product": "mul", "minimum": "min", "maximum": "max"}
_PARTIAL = ("div", "mod", "pow", "element")


def objective_of(section: Element, terms_in: Callable[[Element], list[Term]]) -> Term:
    """Return the number to make small."""
    objectives = list(children(section))
    if len(objectives) != 1 or objectives[0].tag not in ("minimize", "maximize"):
        raise InputError("only one <minimize> or <maximize> can be used.")
    (objective,) = objectives
    parts = {part.tag: part for part in children(objective)} if len(objective) else {}
    kind = objective.get("type", "expression")
    terms = terms_in(parts.get("list", objective))
    if "coeffs" in parts and text_of(parts["coeffs"]).strip():
        coefficients = terms_in(parts["coeffs"])
        if len(coefficients) != len(terms):
            raise InputError("it needs as many coefficients as terms.")
        terms = [call("mul", *pair) for pair in zip(coefficients, terms, strict=True)]
    term: Term
    if kind == "expression" and len(terms) == 1:
        term = terms[0]
    elif kind in _OPERATORS and terms:
        term = call(_OPERATORS[kind], *terms)
    elif kind == "nValues" and terms:
        term = call("nvalues", listed(terms))
    else:
        raise InputError(f"one of the type {quote(kind)} is no single number.")
    if any(_may_be_undefined(part) for part in walk(term)):
        raise InputError("it may be undefined, as by a division by zero.")
    return term if objective.tag == "minimize" else call("neg", term)


def _may_be_undefined(term: Term) -> bool:
    if not isinstance(term, Call) or term.operator not in _PARTIAL:
        return False
    last = term.operands[-1]
    return not (isinstance(last, int) and last > 0 and term.operator != "element")
