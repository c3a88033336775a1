"""What to protect, in words and tables."""

from probgraph.feedback import between, chance, counted, percent, span
from probgraph.report.answers import Answer
from probgraph.report.assumptions import foresight
from probgraph.report.item_names import ItemNames
from probgraph.report.tables import Table, titled
from probgraph.results.protection import Protection, Step
from probgraph.results.run import Run
from probgraph.results.solvability import BOUNDS, SAMPLES


def worded(found: Protection, names: ItemNames) -> Protection:
    for one in (*found["items"], *found["plan"]):
        one["text"] = names.in_words([one["item"]])
        one["brief"] = names.in_words([one["item"]], brief=True)
    return found


def answer(found: Protection, run: Run) -> Answer:
    blocks = " ".join(protection_remarks(found, run)), gains_table(found), plan_table(found)
    return Answer(blocks, ("item", "gain", "low", "high", "text", "certain"), found["items"])


def best_remedy(found: Protection) -> list[str]:
    if not found["plan"]:
        return []
    step = found["plan"][0]
    return [f"Protecting {step['brief']} lowers the risk to {_risk_left(found, step)}."]


def _is_open(found: Protection) -> bool:
    return bool(found["undecided_probability"]) or found.get("basis") == BOUNDS


def _risk_left(found: Protection, step: Step) -> str:
    left = step["risk_left"]
    if found["exact"]:
        return percent(left)
    # Release 0.2 stored no ends, and left the undecided outcomes out.
    low, high = step.get("low", left), step.get("high", left + found["undecided_probability"])
    if _is_open(found) or high > 2 * left:
        return between(low, high)
    return f"about {percent(left)}"


def gains_table(found: Protection, top: int | None = None) -> Table:
    records = [
        {
            **one,
            "text": one["text"] + (" (lost for sure)" if one["certain"] else ""),
            "interval": span(one["low"], one["high"]),
        }
        for one in found["items"][:top]
    ]
    headings = {"text": "protect", "gain": "risk falls by"}
    headings |= (
        {}
        if found["exact"]
        else {
            "interval": "bounds" if found.get("basis") in (BOUNDS, "outcomes") else "95% interval"
        }
    )
    title = titled("What protecting one item gains", len(records), found["item_count"])
    return Table(title, headings, records, "", ("gain",), ("text",))


def plan_table(found: Protection) -> Table:
    records = [
        {"step": number, **step, "left": _risk_left(found, step)}
        for number, step in enumerate(found["plan"], 1)
    ]
    headings = {
        "step": "step",
        "text": "protect",
        "risk_left" if found["exact"] else "left": "risk left",
    }
    rosy = "The steps were chosen on these samples, so the risk left may be a little low."
    footnote = rosy if not found["exact"] and found.get("basis", SAMPLES) == SAMPLES else ""
    return Table(
        "A plan, one item at a time", headings, records, footnote, ("risk_left",), ("text",)
    )


def protection_remarks(found: Protection, run: Run) -> list[str]:
    nouns = run.nouns
    risk, count, basis = found["unsolvable_probability"], found["samples"], found.get("basis")
    low, high = found.get("unsolvable_interval") or (risk, risk + found["undecided_probability"])
    about = f"With nothing protected, the chance that no {nouns.solution} is left is"
    if found["exact"]:
        said = [f"{about} {chance(risk)}, exactly."]
    elif _is_open(found):
        said = [f"{about} {span(low, high)}. Some outcomes are undecided, so each gain is a range."]
    elif basis == "fatal sets":
        said = [f"{about} {chance(risk)}. The gains come from the fatal sets that the run found."]
    else:
        said = [f"{about} {percent(risk)}, over {counted(count, 'outcome')} ({span(low, high)})."]
    said.append(f"This assumes that {foresight(nouns, run.situation)}.")
    if found["cut_short"]:
        said.append("The work was cut short.")
    if found.get("has_too_few_samples"):
        said.append("Too few samples were fatal to say what is worth protecting. Draw more.")
    elif risk and not found["item_count"]:
        is_sure = found["exact"]
        said.append(
            f"No single protection {'lowers' if is_sure else 'was seen to lower'} the risk."
        )
    elif found["item_count"] and not found["plan"] and not found["cut_short"] and basis == SAMPLES:
        said.append("Too few samples were fatal to choose between these. Draw more.")
    elif _leaders_are_tied(found):
        said.append("The largest gains are within sampling error of each other, so count as a tie.")
    return said


def _leaders_are_tied(found: Protection) -> bool:
    if found.get("basis") not in (SAMPLES, "fatal sets") or len(found["items"]) < 2:
        return False
    return found["items"][0]["low"] <= found["items"][1]["high"]
