"""From a stored run to what is worth protecting."""

import numpy as np

from probgraph.engine.runtime.pool import GraphContext
from probgraph.errors import InputError
from probgraph.hints import Hint, Option
from probgraph.model.graphs import constraint_graph
from probgraph.model.losses.draws import resolve
from probgraph.model.losses.items import Items
from probgraph.model.network import Network
from probgraph.questions.settings import DEFAULT_SAMPLES
from probgraph.results.intervals import wilson
from probgraph.results.records import Gain, Protection
from probgraph.results.run import Run


def protection(network: Network, run: Run, seconds: float) -> Protection:
    from probgraph.engine.runtime.clock import Clock
    from probgraph.engine.sampling.experiment import Experiment
    from probgraph.engine.search.lending import warm_up
    from probgraph.questions.protection import protect

    warm_up()
    context = GraphContext(constraint_graph(network))
    clock, drawn = (
        Clock(context, seconds),
        resolve(network.domains, run.losses, network.nouns.order),
    )
    items, made = Items(drawn, network.domains, network.nouns), run.simulation
    if made:
        experiment = Experiment(drawn, made.samples, made.enumerated, made.seed)
    else:
        experiment = Experiment.of(drawn, DEFAULT_SAMPLES, run.run, DEFAULT_SAMPLES)
    found = protect(context, experiment, items, clock)
    if found is None:
        hint = Hint("Raise {}.", Option("time_limit"))
        raise InputError(f"{seconds:g} s were not enough to weigh one batch of outcomes.", hint)

    # The outcomes that an enumeration did not reach count as undecided.
    whole = found.mass
    if experiment.enumerated and found.outcomes < experiment.samples:
        whole = experiment.samples if all(draw.chosen for draw in drawn.draws) else 1.0
    undecided = (found.undecided + max(whole - found.mass, 0)) / whole
    low = gains = found.gains / whole
    high = np.minimum(gains + found.doubts / whole + undecided, 1)
    if not experiment.enumerated:
        low, high = wilson(gains, found.outcomes)[0], wilson(high, found.outcomes)[1]
    certain = set(items.certain)
    ranked: list[Gain] = [
        {
            "item": items.labels[item],
            "gain": float(gains[item]),
            "low": float(low[item]),
            "high": float(high[item]),
            "text": items.in_words([item]),
            "certain": item in certain,
        }
        for item in sorted(np.flatnonzero(gains).tolist(), key=lambda n: -float(f"{gains[n]:.12g}"))
    ]
    return {
        "run": run.run,
        "exact": experiment.enumerated and not undecided and not found.doubts.any(),
        "samples": found.outcomes,
        "cut_short": found.is_cut_short,
        "time_limit": seconds,
        "unsolvable_probability": min(float(found.fatal / whole), 1.0),
        "undecided_probability": float(undecided),
        "item_count": len(ranked),
        "plan": [
            {"item": items.labels[n], "text": items.in_words([n]), "risk_left": float(left / whole)}
            for n, left in found.plan
        ],
        "items": ranked,
    }
