"""What to protect, in words and tables."""

from probgraph.feedback import counted, percent
from probgraph.model.nouns import Nouns
from probgraph.report.answers import Answer
from probgraph.report.item_names import ItemNames
from probgraph.report.tables import Table, titled
from probgraph.results.protection import Protection


def worded(found: Protection, names: ItemNames) -> Protection:
    for one in (*found["items"], *found["plan"]):
        one["text"] = names.in_words([one["item"]])
        one["brief"] = names.in_words([one["item"]], brief=True)
    return found


def answer(found: Protection, nouns: Nouns) -> Answer:
    blocks = " ".join(protection_remarks(found, nouns)), gains_table(found), plan_table(found)
    return Answer(blocks, ("item", "gain", "low", "high", "text", "certain"), found["items"])


def best_remedy(found: Protection) -> list[str]:
    if not found["plan"]:
        return []
    step = found["plan"][0]
    left = f"{'' if found['exact'] else 'about '}{percent(step['risk_left'])}"
    return [f"Protecting {step['brief']} lowers the risk to {left}."]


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
        said.append("No single protection lowers the risk.")
    return said
