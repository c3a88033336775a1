"""Fatal sets, gains and curves, in the words and tables that the terminal and the pages share."""

import re
from itertools import groupby

from probgraph.feedback import counted, listed, percent
from probgraph.model import limits
from probgraph.model.nouns import Nouns
from probgraph.report import sentences
from probgraph.report.tables import Table, titled
from probgraph.results.diff import Diff
from probgraph.results.records import FatalSets, Protection, RiskCurve

_WHY_IT_STOPPED = {
    "time limit": "The search stopped at the time limit.",
    "undecided": "The search stopped at a loss that the solver could not decide.",
    "limit on fatal sets": f"The search stopped at the limit of {limits.FATAL_SETS.most:,} sets.",
}


def advice(fatal: FatalSets | None, gains: Protection | None) -> list[str]:
    """Name the likeliest cause and the best remedy, as far as they are known."""
    said = []
    if fatal and fatal["sets"] and (first := fatal["sets"][0])["size"]:
        is_tied = fatal["sets"][1:] and fatal["sets"][1]["probability"] == first["probability"]
        which = "One of the likeliest causes" if is_tied else "The likeliest cause found"
        said.append(f"{which} is the loss of {briefly(first['text'])}.")
    if gains and gains["plan"]:
        step = gains["plan"][0]
        left = f"{'' if gains['exact'] else 'about '}{percent(step['risk_left'])}"
        said.append(f"Protecting {briefly(step['text'])} lowers the risk to {left}.")
    return said


def briefly(text: str) -> str:
    """Leave out whom a loss concerns, if that is everyone."""
    return re.sub(r", for all [\d,]+ \w+$", "", text)


def fatal_table(found: FatalSets, top: int | None = None) -> Table:
    sets = found["sets"][:top]
    reasons = dict.fromkeys(one["reason"] for one in sets if one["reason"])
    marks = {reason: f"({number})" for number, reason in enumerate(reasons, 1)}
    records = [
        {
            **one,
            "text": one["text"] + (" *" if one["beyond_complete"] else ""),
            "conflict": marks.get(one["reason"] or ""),
        }
        for one in sets
    ]
    headings = {"text": "fatal loss", "probability": "chance", "conflict": "conflict"}
    title = titled("Fatal sets, most probable first", len(sets), found["set_count"])
    marked = any(one["beyond_complete"] for one in sets)
    footnote = "* There may be more of this size." if marked else ""
    legend = tuple(f"{mark} Then {reason}." for reason, mark in marks.items())
    return Table(title, headings, records, footnote, ("probability",), ("text",), legend)


def fatal_remarks(found: FatalSets) -> list[str]:
    """Say how far the list can be trusted. The guarantee comes last."""
    size, said = found["complete_up_to"], []
    if found["stopped"]:
        said.append(_WHY_IT_STOPPED[found["stopped"]])
    if size >= found["largest_possible"] or any(one["size"] == 0 for one in found["sets"]):
        said.append("There is no other fatal set." if found["set_count"] else "No set is fatal.")
    elif size > 0:
        claim = "The list is complete" if found["set_count"] else "There is no fatal set of"
        said.append(f"{claim} up to {counted(size, 'item')}. Larger sets may be fatal too.")
    return [*said, found["guarantee"]]


def gains_table(found: Protection, top: int | None = None) -> Table:
    records = [
        {
            **one,
            "text": one["text"] + (" (lost for sure)" if one["certain"] else ""),
            "interval": f"{percent(one['low'])} to {percent(one['high'])}",
        }
        for one in found["items"][:top]
    ]
    headings = {"text": "protect", "gain": "risk falls by"}
    headings |= {} if found["exact"] else {"interval": "95% interval"}
    title = titled("What protecting one item gains", len(records), found["item_count"])
    return Table(title, headings, records, "", ("gain",), ("text",))


def plan_table(found: Protection) -> Table:
    records = [{"step": number, **step} for number, step in enumerate(found["plan"], 1)]
    headings = {"step": "step", "text": "protect", "risk_left": "risk left"}
    rosy = "The steps were chosen on these samples, so the risk left may be a little low."
    footnote = "" if found["exact"] else rosy
    return Table(
        "A plan, one item at a time", headings, records, footnote, ("risk_left",), ("text",)
    )


def protection_remarks(found: Protection, nouns: Nouns) -> list[str]:
    risk, count = found["unsolvable_probability"], found["samples"]
    basis = "every outcome" if found["exact"] else counted(count, "outcome")
    said = [
        f"With nothing protected, no {nouns.solution} is left in {percent(risk)}, over {basis}."
    ]
    if found["undecided_probability"]:
        said.append(f"Another {percent(found['undecided_probability'])} are undecided.")
    if found["cut_short"]:
        said.append("The work was cut short.")
    if risk and not found["item_count"]:
        said.append("Protecting any one item alone turns none of them.")
    return said


def fatal_differences(diff: Diff, top: int | None) -> Table:
    names = {run.run: sentences.run_name(run) for run in diff.runs}
    found = diff.summary()["fatal_sets"] or []
    records = [
        {**one, "runs": ", ".join(map(names.__getitem__, one["runs"]))} for one in found[:top]
    ]
    title = titled("Fatal sets that differ", len(records), len(found))
    return Table(title, {"text": "fatal loss", "runs": "only in"}, records, prose=("text", "runs"))


def curve_table(found: RiskCurve) -> Table:
    records = [
        {**point, "interval": _interval(point["low"], point["high"])} for point in found["points"]
    ]
    headings = {"remove": "shared loss" if found["shared"] else "each loses"}
    if found["risk"]:
        headings["risk"] = "no solution" if found["risk"].startswith("unsolv") else "wipe-outs"
    if any(record["interval"] for record in records):
        headings["interval"] = "95% interval"
    if any(point["undecided_probability"] for point in found["points"]):
        headings["undecided_probability"] = "undecided"
    headings |= {"expected_inconsistent": "expected loss", "method": "method", "run": "run"}
    title = f"Risk against the size of the loss, on {found['network']}"
    return Table(title, headings, records, "", ("risk", "undecided_probability"))


def _interval(low: float | None, high: float | None) -> str | None:
    if low is None or high is None or low == high:
        return None
    return f"{percent(low)} to {percent(high)}"


def curve_remarks(found: RiskCurve) -> list[str]:
    solved = found["risk"] == "unsolvable_probability"
    what, said = "The risk" if solved else "The chance of a wipe-out", []
    for _, alike in groupby(found["passes"], lambda one: one["remove"]):
        levels = list(alike)
        one, level = levels[0], listed(percent(one["risk"]) for one in levels)
        level = percent(one["risk"]) if one["remove"] is None else level
        if one["remove"] is None:
            said.append(f"{what} stays below {level} up to a loss of {one['after']}.")
        elif one["after"] is None:
            said.append(f"{what} is past {level} already at a loss of {one['remove']}.")
        else:
            said.append(
                f"{what} passes {level} between a loss of {one['after']} and {one['remove']}."
            )
    if any(point["undecided_probability"] for point in found["points"]):
        said.append("Undecided outcomes count as fatal here.")
    return said if solved else [*said, "This does not say whether a solution is left."]
