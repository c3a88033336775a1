"""Fatal sets, in words and tables."""

from math import comb

from probgraph.feedback import counted, listed
from probgraph.model import limits
from probgraph.report import sentences
from probgraph.report.answers import Answer
from probgraph.report.assumptions import foresight
from probgraph.report.item_names import ItemNames
from probgraph.report.tables import Table, titled
from probgraph.report.verdicts import conflict_in_words
from probgraph.results.diff import Diff
from probgraph.results.fatal_sets import COUNT, TIME, UNDECIDED, FatalSets
from probgraph.results.run import Run
from probgraph.results.verdict import Conflict, Shortage

_NUMBERS = ("none", "one", "two", "three", "four")
_WHY_IT_STOPPED = {
    TIME: "The search stopped at the time limit.",
    UNDECIDED: "The search stopped at a loss that the solver could not decide.",
    COUNT: f"The search stopped at the limit of {limits.FATAL_SETS.most:,} sets.",
}


def worded(found: FatalSets, names: ItemNames, is_partial: bool) -> FatalSets:
    for one in found["sets"]:
        one["text"] = names.in_words(one["items"])
        one["brief"] = names.in_words(one["items"], brief=True)
        one.setdefault("reason", None)  # Release 0.2 stored it, and not the facts behind it.
        if one["conflict"] is not None and "conflict_values" in one:
            shortage = Shortage(*fields) if (fields := one.get("shortage")) else None
            conflict = Conflict(
                one["conflict"], one["conflict_values"], one.get("limits", ()), shortage
            )
            one["reason"] = conflict_in_words(conflict, names.nouns)
    found["guarantee"] = _guarantee(found, names, is_partial)
    return found


def _guarantee(found: FatalSets, names: ItemNames, is_partial: bool) -> str:
    """Say how many losses are proved to leave a solution."""
    noun, items, sets = names.nouns.solution, names.items, found["sets"]
    safe = min([found["complete_up_to"], items.largest_set, *(one["size"] - 1 for one in sets)])
    if safe < 0 and not sets:
        return f"Nothing is guaranteed: not one {noun} was found."
    if safe < 0:
        when = "after the certain losses" if items.certain else "to begin with"
        return f"No {noun} is left {when}."
    if safe == 0:
        single = f"A single loss can leave no {noun}."
        return single if sets else f"A {noun} exists, and nothing more is guaranteed."
    which = "Any one loss" if safe == 1 else f"Any {safe} losses"
    which += "" if items.can_draw_any(safe) else " that this hypothesis can draw together"
    beside = ", beside the certain losses" if items.certain else ""
    text = f"{which} {'leaves' if safe == 1 else 'leave'} a {noun}{beside}"
    text += f", if {foresight(names.nouns, names.situation)}."
    return f"{text} {sentences.PARTIAL}" if is_partial else text


def answer(found: FatalSets, run: Run) -> Answer:
    about = [f"{sentences.title(run)}. Hypothesis: {run.in_words}."]
    about += [sentences.answer(run)] if run.solvability else []
    columns = "items", "size", "probability", "text", "conflict", "reason", "beyond_complete"
    return Answer([*about, fatal_table(found), *fatal_remarks(found)], columns, found["sets"])


def likeliest_cause(found: FatalSets, names: ItemNames) -> list[str]:
    if not found["sets"] or not (first := found["sets"][0])["size"]:
        return []
    alike = [one for one in found["sets"] if one["size"] == first["size"]]
    used = {item for one in alike for item in one["items"]}
    if alike[1:] and len(alike) == comb(len(used), first["size"]):
        texts = [names.in_words([label], brief=True) for label in names.labels if label in used]
        count = _NUMBERS[first["size"]] if first["size"] < len(_NUMBERS) else first["size"]
        return [f"Losing any {count} of these {len(used):,} is fatal: {listed(texts, 6)}."]
    is_tied = found["sets"][1:] and found["sets"][1]["probability"] == first["probability"]
    which = "One of the likeliest causes" if is_tied else "The likeliest cause found"
    return [f"{which} is the loss of {first['brief']}."]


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


def fatal_differences(diff: Diff, top: int | None) -> Table:
    names = {run.run: sentences.run_name(run) for run in diff.runs}
    found = diff.summary()["fatal_sets"] or []
    records = [
        {**one, "runs": ", ".join(map(names.__getitem__, one["runs"]))} for one in found[:top]
    ]
    title = titled("Fatal sets that differ", len(records), len(found))
    return Table(title, {"text": "fatal loss", "runs": "only in"}, records, prose=("text", "runs"))
