"""One solution, or why there is none, in a planner's words."""

from collections.abc import Sequence

from probgraph.feedback import counted, listed, plural
from probgraph.formats.tables.unchecked import unchecked_columns
from probgraph.model.network import Network
from probgraph.model.nouns import Nouns
from probgraph.report import placings
from probgraph.report.answers import Answer
from probgraph.report.assumptions import not_checked
from probgraph.report.sentences import PARTIAL
from probgraph.report.tables import Table
from probgraph.results.placing import placed
from probgraph.results.roster_figures import HEADINGS, PersonFigures
from probgraph.results.verdict import Conflict, Lack, Shortage, Solved, Verdict

_MOST_NAMED, _MOST_LIMITS = 12, 4


def worded(
    found: Solved | Conflict | None, network: Network, is_left: bool, seconds: float, best: bool
) -> Verdict:
    noun, state = network.nouns.solution, "is left" if is_left else "exists"
    record: Verdict = {
        "network": None,
        "solvable": None,
        "solution": None,
        "conflict": None,
        "limits": [],
        "text": f"Undecided: in {seconds:g} s, no {noun} was found, and no proof of none.",
        **placed(network.extras, None, None),
        "interrupted": False,
        "step": None,
    }
    if isinstance(found, Conflict):
        record["solvable"], record["conflict"] = False, found.variables
        record["limits"] = list(found.limits)
        record["text"] = f"No {noun} {state}: {conflict_in_words(found, network.nouns)}."
    elif found is not None:
        record["solvable"], record["solution"] = True, found.solution
        costs = placed(network.extras, found.solution, found.seating, found.least_penalty)
        record = {**record, **costs}
        record["interrupted"] = found.is_interrupted
        said = [f"A {noun} {state}."]
        if network.extras.has_penalties:
            said.append(f"Its penalty is {placings.amount(record['penalty'] or 0)}.")
            lowest = placings.least_penalty(record, f"any {noun}", found.is_interrupted)
            said.append(lowest if best else "No lower one was looked for.")
        if network.left_out:
            said.append(PARTIAL)
        said += not_checked(unchecked_columns(network.reading, with_own_plan=False))
        record["text"] = " ".join(said)
    return record


def conflict_in_words(conflict: Conflict, nouns: Nouns) -> str:
    names, count = listed(conflict.variables, _MOST_NAMED), conflict.value_count
    these = f"these {counted(len(conflict.variables), nouns.variable)}"
    if count == 0:
        return f"{names} has no {nouns.value}"
    limits = listed(dict.fromkeys(conflict.limits), _MOST_LIMITS)
    if conflict.shortage:
        is_named = bool(limits) and not (conflict.shortage.units and conflict.limits[2:])
        return _shortage(conflict.shortage, conflict.variables, nouns) + f" ({limits})" * is_named
    if conflict.lack:
        return _lack(conflict.lack, conflict.variables, limits, nouns)
    if limits and len(conflict.variables) == 1:
        return f"no {nouns.value} for {names} agrees with {limits}"
    if limits and not conflict.variables:
        return f"{limits} can never hold"
    if limits:
        return (
            f"no choice of {plural(nouns.value)} for {these} ({names}) keeps both the rules "
            f"between them and {limits}"
        )
    if count is None:
        return f"no choice of {plural(nouns.value)} keeps the rules between {these} ({names})"
    return f"{these} all clash, and have {counted(count, nouns.value)} between them ({names})"


def _named_or_counted(variables: list[str], nouns: Nouns) -> str:
    if 0 < len(variables) <= _MOST_LIMITS:
        return listed(variables)
    return counted(len(variables), nouns.variable)


def _lack(lack: Lack, variables: list[str], limits: str, nouns: Nouns) -> str:
    placed = f"However {_named_or_counted(variables, nouns)} are placed"
    if lack.unit is None or not lack.values:
        by = f"by at least {lack.amount:,}"
        return f"the limits are too tight. {placed}, one of them is passed {by} ({limits})"
    where = listed([str(value) for value in lack.values], _MOST_NAMED)
    if len(lack.values) > 1:
        where = f"one of {counted(len(lack.values), nouns.value)} ({where})"
    return (
        f"{lack.unit} are short. {placed}, at least {lack.amount:,} more must be found in {where}"
    )


def _shortage(found: Shortage, variables: list[str], nouns: Nouns) -> str:
    weight, bound = (f"{number:,.15g}" for number in (found.weight, found.bound))
    who = _named_or_counted(variables, nouns)
    has = "has" if len(variables) == 1 else "have"
    if found.is_excess and found.units:
        left = f"{bound} {found.units[1]} are left"
        if found.bound == 1:
            left = f"1 of the {found.units[1]} is left"
        lack = f"{found.weight - found.bound:,.15g} too few"
        return f"{who} {has} {weight} {found.units[0]}, and {left}, {lack}"
    unit = f" {found.units[0]}" if found.units else ""
    total = f"a weight of {weight}" if not unit else f"{weight}{unit}"
    allowed = f"the limits on the {plural(nouns.value)} left allow {bound}"
    if found.is_excess:
        need = f"{has} {total}" if found.is_weighted else "must be placed"
        return f"{who} {need}, and {allowed}"
    possible = f"at most {weight}{unit} can be reached" + f" (by {who})" * bool(variables)
    return f"the limits ask for at least {bound}{unit}, and {possible}"


def answer(found: Verdict) -> Answer:
    table = placings.solution_table("One of them", found["solution"] or {}, found, Nouns())
    said = [found["text"], *placings.harms_in_people(found)]
    tables = [
        placings.harms_table(found),
        _staff_table(found["staff"]) if "staff" in found else table,
    ]
    return Answer([*said, *tables], list(table.headings), table.records)


def _staff_table(staff: Sequence[PersonFigures]) -> Table:
    """It stands for a roster whose duties are too many to read as a list."""
    headings = {key: text for key, text in HEADINGS.items() if any(row.get(key) for row in staff)}
    rows = [
        {"person": row["person"]}
        | {key: "" if row.get(key) is None else f"{row.get(key):g}" for key in headings}
        for row in staff
    ]
    footnote = "For the grid itself, write it to a workbook or to CSV."
    return Table("Each person", {"person": "who", **headings}, rows, footnote)
