"""What reserves are worth, in words and tables."""

from collections.abc import Sequence

from probgraph.feedback import counted, listed, percent, span
from probgraph.model.nouns import Nouns
from probgraph.report.answers import Answer
from probgraph.report.placings import amount
from probgraph.report.sentences import notice_in_words
from probgraph.report.tables import Table, titled
from probgraph.results.reserves import BundleRisk, ReserveRisks, SavedBy

_MOST_ROWS, _MOST_MATCHED = 20, 6


def why_none(are_all_held: bool) -> str:
    if are_all_held:
        return "every reserve is held already, so there is none left to weigh."
    return (
        "this network has no reserves. Give a table of slots, rooms or staff the columns Reserve "
        "and Cost, or add one on the page of a risk."
    )


def bundle_name(names: Sequence[str]) -> str:
    return listed(names, len(names)) or "no reserve"


def _risk(risk: BundleRisk) -> str:
    """Only a proof may read as 0%."""
    value, (low, high) = risk["unsolvable_probability"], risk["unsolvable_interval"]
    if risk["undecided_probability"] and percent(low) != percent(high):
        return span(low, high)
    return percent(value) if value or not high else f"below {percent(high)}"


def reserves_text(found: ReserveRisks, nouns: Nouns) -> str:
    as_it_is, *others = found["bundles"]
    meaning = f"The chance that no {nouns.solution} is left"
    if found["notice"] is not None:
        when = notice_in_words(found["notice"])
        meaning = f"With each loss {when}, the chance that the plan cannot be repaired"
    held = f"with {bundle_name(found['held'])}" if found["held"] else "with no reserve"
    said = [*_about_the_target(found), f"{meaning} is {_risk(as_it_is)} {held}."]
    if clear := [risk for risk in others if risk["tied_with"] is None]:
        best = clear[-1]
        said.append(
            f"It falls to {_risk(best)} with {bundle_name(best['reserves'])}, "
            f"for {amount(best['cost'])}."
        )
    else:
        said.append("No reserve lowers it." if found["exact"] else "None clearly lowers it.")
    return " ".join([*said, *_basis(found)])


def _about_the_target(found: ReserveRisks) -> list[str]:
    target, cheapest = found["target"], found["cheapest"]
    if target is None:
        return []
    goal = f"the risk at or below {percent(target)}"
    may_do = [
        risk
        for risk in (*found["bundles"], *found["matched"])
        if risk["unsolvable_interval"][0] <= target
        and (cheapest is None or risk["cost"] < cheapest["cost"])
    ]
    if cheapest is None:
        is_certain = not may_do and (found["is_complete"] or found["notice"] is None)
        said = [f"No choice of reserves {'keeps' if is_certain else 'is shown to keep'} {goal}."]
    elif cheapest["reserves"]:
        names, cost = bundle_name(cheapest["reserves"]), amount(cheapest["cost"])
        said = [f"To keep {goal}, hold {names}, for {cost}: it is then {_risk(cheapest)}."]
    else:
        said = [f"No {'further ' * bool(found['held'])}reserve is needed to keep {goal}."]
    if may_do:
        other = min(may_do, key=lambda risk: risk["cost"])
        said.append(
            f"With {bundle_name(other['reserves'])}, for {amount(other['cost'])}, it may be low "
            f"enough too: {span(*other['unsolvable_interval'])}."
        )
    return said


def _basis(found: ReserveRisks) -> list[str]:
    bundles = counted(found["bundle_count"], "bundle")
    if found["is_sampled"]:
        said = [f"All {bundles} were judged on the same {counted(found['samples'], 'sample')}."]
    elif found["exact"]:
        said = [f"The figures are exact, for all {bundles}."]
    else:
        said = ["Some outcomes are undecided, and each range takes them in."]
    if not found["is_complete"]:
        said.append("There are more: only the cheapest, each reserve alone and all were judged.")
    said += (f"{listed(kind, 4)} are alike, so any of them will do." for kind in found["alike"])
    if found["notice"] is None:
        said.append("This assumes that every loss is known in time to plan for it.")
    return said


def _rows(risks: Sequence[BundleRisk]) -> list[dict[str, object]]:
    return [
        {
            **risk,
            "bundle": bundle_name(risk["reserves"]),
            "cost": amount(risk["cost"]),
            "risk": _risk(risk),
            "interval": span(*risk["unsolvable_interval"]),
            "tie": None if risk["tied_with"] is None else bundle_name(risk["tied_with"]),
        }
        for risk in risks
    ]


def reserves_tables(found: ReserveRisks) -> list[Table]:
    several = [risk for risk in found["matched"] if risk["reserves"][1:]]
    alone = sorted(found["items"], key=lambda risk: (risk["unsolvable_probability"], risk["cost"]))
    parts = [
        ("The best for each cost", found["bundles"], _MOST_ROWS),
        ("Each reserve alone", alone if alone[1:] else [], _MOST_ROWS),
        ("No better than a cheaper one", several, _MOST_MATCHED),
    ]
    tables = []
    for title, risks, most in parts:
        rows, headings = _rows(risks[:most]), {"bundle": "with", "cost": "cost", "risk": "risk"}
        if found["is_sampled"]:
            headings["interval"] = "95% interval"
        if risks is not alone and any(row["tie"] for row in rows):
            headings["tie"] = "a tie with"
        if rows:
            title = titled(title, len(rows), len(risks))
            tables.append(Table(title, headings, rows, prose=("bundle", "tie")))
    return tables


def reserves_answer(found: ReserveRisks) -> Answer:
    rows = [
        {
            **risk,
            "reserves": ";".join(risk["reserves"]),
            "low": risk["unsolvable_interval"][0],
            "high": risk["unsolvable_interval"][1],
        }
        for risk in found["bundles"]
    ]
    columns = ["reserves", "cost", "unsolvable_probability", "low", "high"]
    return Answer([found["text"], *reserves_tables(found)], columns, rows)


def saving_in_words(saved_by: SavedBy | None, is_hopeless: bool) -> str:
    if saved_by is None:
        if is_hopeless:
            return "No reserve would save it, nor all of them together."
        return "The time ran out before it was known whether a reserve would save it."
    which = "That is the cheapest way." if saved_by["is_cheapest"] else "A cheaper way may exist."
    names, cost = bundle_name(saved_by["reserves"]), amount(saved_by["cost"])
    return f"With {names} from the reserves, for {cost}, it could be repaired. {which}"
