"""A hypothesis with scenarios: each case is analysed alone, and total probability joins them."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from probgraph.model.losses.draws import Case, Draws
from probgraph.questions.settings import Settings
from probgraph.results.intervals import Estimate
from probgraph.results.records import ScenarioRisk
from probgraph.results.result import Result, Simulation, risk_bounds, risk_estimate
from probgraph.results.solvability import BOUNDS, CASES, SAMPLES, Known, Solvability


def by_cases(
    analyze: Callable[[Draws, Settings], Result], draws: Draws, settings: Settings
) -> Result:
    """The cases share the time equally, and each starts from the solutions of the one before."""
    cases, results, seed = draws.cases, list[Result](), settings.seed or 0
    known = Known(solutions=(settings.known or Known()).get("solutions", []))
    for number, case in enumerate(cases):
        own = replace(settings, seed=seed ^ number, share=settings.share / len(cases), known=known)
        results.append(analyze(draws.given(case), own))
        if solved := results[-1].solvability:
            known = Known(solutions=solved.known.get("solutions", []))
    weights = [case.chance for case in cases]
    affected = {}
    for name in results[0].domains:
        if any(name in result.affected for result in results):
            each = [result.probabilities(name) for result in results]
            affected[name] = np.minimum(np.array(weights) @ each, 1)
    simulation = _simulation(draws, [x.simulation for x in results if x.simulation], seed)
    mixed = replace(results[0], affected=affected, simulation=simulation)
    if not settings.solve:
        return mixed
    risks = list(map(risk_estimate, results))

    def risk_given(name: str, comes: bool) -> Estimate:
        chances = [case.chance * ((name in case.scenarios) == comes) for case in cases]
        return Estimate(*(_mean(chances, ends) for ends in zip(*risks, strict=True)))

    return replace(
        mixed,
        solvability=_solvability(draws, cases, results, known),
        scenarios=with_and_without(draws, risk_given),
    )


def with_and_without(
    draws: Draws, risk_given: Callable[[str, bool], Estimate]
) -> tuple[ScenarioRisk, ...]:
    found: list[ScenarioRisk] = []
    for name, chance in draws.scenarios.items():
        if_so, if_not = risk_given(name, True), risk_given(name, False)
        found.append(
            {
                "scenario": name,
                "chance": chance,
                "risk_with": if_so.value,
                "interval_with": [if_so.low, if_so.high],
                "risk_without": if_not.value,
                "interval_without": [if_not.low, if_not.high],
            }
        )
    return tuple(found)


def _mean(weights: Sequence[float], values: Iterable[float]) -> float:
    """Rounding never takes it past the least or the largest, so certain stays certain."""
    pairs = [(weight, value) for weight, value in zip(weights, values, strict=True) if weight]
    mean = math.fsum(weight * value for weight, value in pairs) / math.fsum(weights)
    return min(max(mean, min(value for _, value in pairs)), max(value for _, value in pairs))


def _means(weights: Sequence[float], each: Sequence[Mapping[str, float]]) -> dict[str, float]:
    names = dict.fromkeys(name for own in each for name in own)
    return {name: _mean(weights, (own.get(name, 0.0) for own in each)) for name in names}


def _simulation(draws: Draws, each: Sequence[Simulation], seed: int) -> Simulation:
    """The mean of the cases varies no more than that of the fewest samples that any had."""
    weights = [case.chance for case in draws.cases]
    sampled = [own.samples for own in each if not own.enumerated]
    wiped = [weight * own.wipeout_probability for weight, own in zip(weights, each, strict=True)]
    intact = [weight - share for weight, share in zip(weights, wiped, strict=True)]
    without_wipeout = None
    if any(intact):
        without_wipeout = _mean(intact, (own.expected_without_wipeout or 0.0 for own in each))

    def error(errors: Iterable[float]) -> float:
        return math.hypot(*(weight * own for weight, own in zip(weights, errors, strict=True)))

    varying = dict.fromkeys(name for own in each for name in own.variable_errors)
    return Simulation(
        exact=all(own.exact for own in each),
        samples=min(sampled, default=each[-1].samples * len(each)),
        seed=seed,
        standard_error=error(own.standard_error for own in each),
        wipeout_probability=_mean(weights, (own.wipeout_probability for own in each)),
        expected_without_wipeout=without_wipeout,
        variable_errors={x: error(own.variable_errors.get(x, 0) for own in each) for x in varying},
        variable_wipeouts=_means(weights, [own.variable_wipeouts for own in each]),
        enumerated=not sampled,
        may_empty=frozenset(name for own in each for name in own.may_empty or ()),
        first_empty=_means(wiped, [own.first_empty for own in each]) if any(wiped) else {},
    )


def _solvability(
    draws: Draws, cases: Sequence[Case], results: Sequence[Result], known: Known
) -> Solvability:
    """The ends of the intervals are added up, which is wider than it needs to be."""
    weights, each = (
        [case.chance for case in cases],
        [x.solvability for x in results if x.solvability],
    )
    risk, *interval = (_mean(weights, x) for x in zip(*map(risk_estimate, results), strict=True))
    fatal = []
    for case, solved in zip(cases, each, strict=True):
        numbers = draws.items_in(case)
        fatal += [[numbers[item] for item in lost] for lost in solved.known.get("fatal", ())]
    verdicts = [own.solvable_before for own in each if own.solvable_before is not None]
    return Solvability(
        unsolvable_probability=risk,
        undecided_probability=_mean(weights, (own.undecided_probability for own in each)),
        solvable_before=verdicts[0] if verdicts else None,
        cut_short=any(own.cut_short for own in each),
        unsolvable_outcomes=sum(own.unsolvable_outcomes for own in each),
        settled_by=sum((Counter(own.settled_by) for own in each), Counter[str]()),
        bounds=[_mean(weights, ends) for ends in zip(*map(risk_bounds, results), strict=True)],
        interval=interval,
        basis=_basis(results, risk),
        known=Known(solutions=known["solutions"], fatal=fatal),
    )


def _basis(results: Sequence[Result], risk: float) -> str:
    bases = set()
    for result in results:
        assert result.simulation and result.solvability
        bases.add(None if result.simulation.enumerated else result.solvability.basis)
    if bases in ({None}, {SAMPLES}):
        return SAMPLES
    if bases <= {None, BOUNDS}:
        return BOUNDS
    return CASES if risk else SAMPLES
