"""A curve of risks, in words and as a table."""

from itertools import groupby

from probgraph.feedback import listed, percent, span
from probgraph.report.answers import Answer
from probgraph.report.tables import Table
from probgraph.results.curve import RiskCurve


def curve_table(found: RiskCurve) -> Table:
    records = [
        {**point, "interval": _interval(point["low"], point["high"])} for point in found["points"]
    ]
    headings = {"remove": "shared loss" if found["shared"] else "each loses"}
    if found["risk"]:
        headings["risk"] = "no solution" if found["risk"].startswith("unsolv") else "wipe-outs"
    if any(record["interval"] for record in records):
        headings["interval"] = "interval"
    if any(point["undecided_probability"] for point in found["points"]):
        headings["undecided_probability"] = "undecided"
    headings |= {"expected_inconsistent": "expected loss", "method": "method", "run": "run"}
    title = f"Risk against the size of the loss, on {found['network']}"
    return Table(title, headings, records, "", ("risk", "undecided_probability"))


def _interval(low: float | None, high: float | None) -> str | None:
    if low is None or high is None or low == high:
        return None
    return span(low, high)


def curve_remarks(found: RiskCurve) -> list[str]:
    solved = found["risk"] == "unsolvable_probability"
    what, said = "The risk" if solved else "The chance of a wipe-out", []
    for _, alike in groupby(found["passes"], lambda one: (one["remove"], one["surely"])):
        levels = list(alike)
        one, level = levels[0], listed(percent(one["risk"]) for one in levels)
        below = f"{what} stays below {percent(one['risk'])} up to a loss of {one['after']}."
        if one["remove"] is None:
            said.append(below)
        elif one["surely"] == one["remove"] and one["after"] is None:
            said.append(f"{what} is past {level} already at a loss of {one['remove']}.")
        elif one["surely"] is not None and one["after"] is not None:
            said.append(
                f"{what} passes {level} between a loss of {one['after']} and {one['surely']}."
            )
        else:
            sure = "" if one["surely"] is None else f", and is at {one['surely']}"
            said += [below] * (one["after"] is not None)
            said.append(f"{what} may be past {level} at a loss of {one['remove']}{sure}.")
    return said if solved else [*said, "This does not say whether a solution is left."]


def answer(found: RiskCurve) -> Answer:
    blocks: list[str | Table] = [curve_table(found), *curve_remarks(found)]
    if found["risk"] != "unsolvable_probability":
        blocks.append("To decide each outcome, use --solve.")
    return Answer(blocks, list(found["points"][0]), found["points"])
