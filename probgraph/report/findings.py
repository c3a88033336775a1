"""Fatal sets, gains and curves, in the words and tables that the terminal and the pages share."""

from probgraph.feedback import counted, percent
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


def fatal_table(found: FatalSets, top: int | None = None) -> Table:
    sets = found["sets"][:top]
    records = [
        {**one, "text": one["text"] + (" *" if one["beyond_complete"] else "")} for one in sets
    ]
    headings = {"text": "fatal loss", "probability": "chance", "reason": "conflict"}
    title = titled("Fatal sets, most probable first", len(sets), found["set_count"])
    marked = any(one["beyond_complete"] for one in sets)
    footnote = "* There may be more of this size." if marked else ""
    return Table(title, headings, records, footnote, ("probability",), ("text", "reason"))


def fatal_remarks(found: FatalSets) -> list[str]:
    """Say how far the list can be trusted. The guarantee comes last."""
    size, said = found["complete_up_to"], []
    if found["stopped"]:
        said.append(_WHY_IT_STOPPED[found["stopped"]])
    if size >= found["largest_possible"] or any(one["size"] == 0 for one in found["sets"]):
        said.append("There is no other fatal set." if found["set_count"] else "No set is fatal.")
    elif size > 0:
        listed = "The list is complete" if found["set_count"] else "There is no fatal set of"
        said.append(f"{listed} up to {counted(size, 'item')}. Larger sets may be fatal too.")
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
    for one in found["passes"]:
        level = percent(one["risk"])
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
