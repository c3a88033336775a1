"""Saying in plain words where a probability comes from."""

from collections.abc import Iterator

from probgraph.feedback import counted, figure, percent, span
from probgraph.questions.methods import METHODS
from probgraph.results.explanation import Cause, Explanation, Link
from probgraph.results.result import variable_estimate
from probgraph.results.run import Run

_MOST_LISTED = 8


def worded(record: Explanation, run: Run) -> Explanation:
    text = record["text"]
    if "neighbours" in record:
        text += _about_variable(run, record)
        if record["value"] is None:
            return record
        text += ["", f"Its value most at risk is {record['value']}."]
    text += _about_value(run, record)
    if thinnest := record.get("thinnest"):
        text.append("The paper's formulas do not cover such losses. The value hangs on:")
        text += _listed(
            f"{counted(n['supports'], 'support')} at {n['neighbour']}." for n in thinnest
        )
    return record


def _about_variable(run: Run, record: Explanation) -> Iterator[str]:
    name = record["variable"]
    expected, low, high = variable_estimate(run, name)
    interval = f" (95% interval {figure(low)} to {figure(high)})" if low < high else ""
    yield (
        f"In run {run.run}, {name} is expected to have {figure(expected)} of its "
        f"{counted(len(run.domains[name]), 'value')} arc-inconsistent{interval}."
    )
    if record["neighbours"]:
        yield "What each neighbour would cost it, acting alone:"
        yield from _listed(
            f"{figure(entry['expected_inconsistent'])} from {entry['neighbour']}, which loses "
            f"{entry['removed']} of its {counted(entry['domain_size'], 'value')}."
            for entry in record["neighbours"]
        )


def _about_value(run: Run, record: Explanation) -> Iterator[str]:
    causes, probability = record["causes"], percent(record["probability"])
    word = "an estimated probability" if METHODS[run.method].estimates else "probability"
    yield (
        f"In run {run.run} ({run.method}), {record['variable']}={record['value']} is "
        f"arc-inconsistent with {word} {probability}."
    )
    if run.simulation:
        yield from _about_simulation(run, record)
    if not causes:
        if not run.simulation:
            yield "No neighbour that loses values loses as many as this value has supports there."
        return
    if len(causes) > 1 and METHODS[run.method].adds_neighbours:
        yield "Any one neighbour is enough, and they act independently: 1 - (1-p1)(1-p2)..."
    elif len(causes) > 1:
        yield "This method keeps only the worst neighbour, the first here:"
    yield from _listed(_cause(record["variable"], cause, len(causes) > 1) for cause in causes)
    if record["chain"]:
        yield "Back to the hypothesis:"
        following = [step["variable"] for step in record["chain"][1:]]
        for step, source in zip(record["chain"], [*following, None], strict=True):
            yield f"- {_link(step, source)}"


def _about_simulation(run: Run, record: Explanation) -> Iterator[str]:
    assert run.simulation
    yield f"The hypothesis: {run.in_words}."
    if run.simulation.enumerated:
        yield f"That is exact, over every outcome ({run.simulation.samples:,})."
    else:
        yield (
            f"The 95% interval is {span(record['low'], record['high'])}, "
            f"from {counted(run.simulation.samples, 'sample')}."
        )
    yield (
        f"Wipe-outs of its connected component account for "
        f"{percent(record['wipeout_probability'])}, which is {record['wipeout_share']:.0%} of it."
    )
    if "direct_probability" not in record:
        return
    yield (
        f"The removals alone, with no cascade, give {percent(record['direct_probability'])}"
        + (":" if record["causes"] else ".")
    )


def _cause(name: str, cause: Cause, with_share: bool) -> str:
    neighbour, supports = cause["neighbour"], cause["supports"]
    size, removed = cause["domain_size"], cause["removed"]
    start = f"On the constraint between {name} and {neighbour}, it has"
    share = f" Its share is {cause['share']:.0%}." if with_share and "share" in cause else ""
    if not supports:
        return f"{start} no support, whatever is removed: probability 1.{share}"
    formula = (
        f"{removed}/{size}" if supports == 1 else f"C({removed},{supports})/C({size},{supports})"
    )
    return (
        f"{start} {counted(supports, 'support')} among the {counted(size, 'value')} of "
        f"{neighbour}, which loses {removed}. {'It goes' if supports == 1 else 'They all go'} "
        f"with probability {formula} = {percent(cause['probability'])}.{share}"
    )


def _link(step: Link, source: str | None) -> str:
    name, removed = step["variable"], step["removed"]
    if removed == step["hypothesis"]:
        return f"{name} loses {removed}, by the hypothesis."
    reason = (
        f"through its constraint with {source}"
        if source
        else f"up from the {step['hypothesis']} of the hypothesis, as the cascade comes back to it"
    )
    return (
        f"{name} loses {removed}, the whole part of the {figure(step['expected_inconsistent'])} "
        f"that it is expected to lose, {reason}."
    )


def _listed(sentences: Iterator[str]) -> Iterator[str]:
    listed = list(sentences)
    yield from (f"- {sentence}" for sentence in listed[:_MOST_LISTED])
    if len(listed) > _MOST_LISTED:
        yield f"- and {len(listed) - _MOST_LISTED} more, which the JSON output lists."
