"""One solution, or why there is none, in a planner's words."""

from collections.abc import Mapping

from probgraph.feedback import counted, listed, plural
from probgraph.model.domain import Value
from probgraph.model.network import Network
from probgraph.model.nouns import Nouns
from probgraph.report.answers import Answer
from probgraph.report.sentences import PARTIAL
from probgraph.report.tables import Table
from probgraph.results.verdict import Conflict, Verdict

_MOST_NAMED = 12


def worded(
    found: Mapping[str, Value] | Conflict | None, network: Network, is_left: bool, seconds: float
) -> Verdict:
    noun, state = network.nouns.solution, "is left" if is_left else "exists"
    record: Verdict = {
        "network": None,
        "solvable": None,
        "solution": None,
        "conflict": None,
        "text": f"Undecided: in {seconds:g} s, no {noun} was found, and no proof of none.",
    }
    if isinstance(found, Conflict):
        record["solvable"], record["conflict"] = False, found.variables
        record["text"] = f"No {noun} {state}: {conflict_in_words(found, network.nouns)}."
    elif found is not None:
        record["solvable"], record["solution"] = True, dict(found)
        record["text"] = f"A {noun} {state}." + (f" {PARTIAL}" if network.left_out else "")
    return record


def conflict_in_words(conflict: Conflict, nouns: Nouns) -> str:
    names, count = listed(conflict.variables, _MOST_NAMED), conflict.value_count
    these = f"these {counted(len(conflict.variables), nouns.variable)}"
    if count == 0:
        return f"{names} has no {nouns.value}"
    if count is None:
        return f"no choice of {plural(nouns.value)} keeps the rules between {these} ({names})"
    return f"{these} all clash, and have {counted(count, nouns.value)} between them ({names})"


def answer(found: Verdict) -> Answer:
    rows = [{"variable": name, "value": value} for name, value in (found["solution"] or {}).items()]
    table = Table("One of them", {"variable": "variable", "value": "value"}, rows)
    return Answer([found["text"], table], ("variable", "value"), rows)
