"""What an analysis finds."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any, Literal, cast, get_args, overload

import numpy as np

from probgraph.model.arguments import as_name, check_choice, whole_number
from probgraph.model.domain import Domain, Flags, Floats, Value
from probgraph.model.losses.chances import spelled_lengths
from probgraph.model.losses.hypothesis import Hypothesis, domain_of, position_of
from probgraph.model.losses.loss import Loss
from probgraph.model.situation.situation import Situation
from probgraph.results.intervals import Estimate, mean_interval, unseen_share, wilson
from probgraph.results.notice import Notice
from probgraph.results.plans import PlanFigures
from probgraph.results.records import LossRecord, ScenarioRisk, Summary, ValueRecord, VariableRecord
from probgraph.results.solvability import Solvability

Level = Literal["variable", "value"]


@dataclass(frozen=True)
class Simulation:
    """What only a simulation knows. With `exact`, `samples` is the number of outcomes."""

    exact: bool
    samples: int
    seed: int
    standard_error: float
    wipeout_probability: float
    expected_without_wipeout: float | None
    """None when every sample was a wipe-out."""
    variable_errors: Mapping[str, float]
    """The standard error of each variable's expected loss, where it is not zero."""
    variable_wipeouts: Mapping[str, float]
    """The probability that a variable's connected component is wiped out, where not zero."""
    _: KW_ONLY
    enumerated: bool = False
    """Every outcome was tried. That makes it `exact`, unless one was left undecided."""
    may_empty: frozenset[str] | None = None
    """The variables of which it is not proved that they are never wiped out. None: all."""
    first_empty: Mapping[str, float] = field(default_factory=dict)
    """The share of the wipe-outs in which each domain is among the first to empty."""


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The probability that each value of a network is arc-inconsistent under a hypothesis."""

    method: str
    hypothesis: Hypothesis
    domains: Mapping[str, Domain]
    affected: Mapping[str, Floats]
    """The probabilities of the variables that have any above zero."""
    simulation: Simulation | None
    _: KW_ONLY
    losses: tuple[Loss, ...] = ()
    """Every loss, as it was given. `hypothesis` holds only what the plain ones come to."""
    removed_share: float = 0.0
    """The share of all values that the losses are expected to remove."""
    consistent: Mapping[str, Flags] = field(default_factory=dict)
    """The values that arc consistency leaves with no loss at all, where that is not all."""
    solvability: Solvability | None = None
    non_binary_count: int = 0
    """The constraints that the probabilities leave out. Only `solvability` takes them in."""
    planned: PlanFigures | None = None
    unrepairable_days: tuple[str, ...] = ()
    """The days whose closing, on its own morning, was proved to leave the plan no repair."""
    max_penalty: float | None = None
    """Only the solutions that cost no more were counted."""
    notice: Notice | None = None
    """With one, `solvability` is about the replays of the plan."""
    scenarios: tuple[ScenarioRisk, ...] = ()
    """The risk with and without each scenario."""
    situation: Situation | None = None
    """Private. It is None if nothing was over or pinned, and the plan was the network's own."""

    def __post_init__(self) -> None:
        for probabilities in self.affected.values():
            probabilities.flags.writeable = False

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.method}, {self.expected_inconsistent:.6g} expected>"

    def probabilities(self, variable: str) -> Floats:
        """Return a variable's probabilities, in the order of its domain."""
        if (name := as_name(variable)) in self.affected:
            return self.affected[name].copy()
        return np.zeros(len(domain_of(self.domains, variable)))

    def probability(self, variable: str, value: Value) -> float:
        """Return the probability that one value is arc-inconsistent."""
        return float(self.probabilities(variable)[position_of(self.domains, variable, value)])

    def expected(self, variable: str) -> float:
        """Proposition 3: the expected number of arc-inconsistent values in one domain."""
        return math.fsum(self.probabilities(variable).tolist())

    @cached_property
    def expected_inconsistent(self) -> float:
        """Proposition 4: the expected number of arc-inconsistent values in the network."""
        return math.fsum(map(self.expected, self.affected))

    def summary(self) -> Summary:
        """Return the figures for the whole network."""
        record: Any = {
            "method": self.method,
            "hypothesis": dict(self.hypothesis),
            "value_count": sum(map(len, self.domains.values())),
            "expected_inconsistent": self.expected_inconsistent,
        }
        if simulation := self.simulation:
            wipeout = wipeout_estimate(self)
            record |= {
                "exact": simulation.exact,
                "samples": simulation.samples,
                "seed": simulation.seed,
                "standard_error": simulation.standard_error,
                "interval": list(total_estimate(self)[1:]),
                "wipeout_probability": simulation.wipeout_probability,
                "wipeout_interval": list(wipeout[1:]),
                "expected_without_wipeout": simulation.expected_without_wipeout,
            }
        record |= {
            "losses": list(map(loss_record, self.losses)),
            "removed_share": self.removed_share,
            "lost_beforehand": sum(int((~kept).sum()) for kept in self.consistent.values()),
            "added_inconsistent": math.fsum(added(self, name) for name in self.affected),
        }
        if simulation:
            ranked = sorted(simulation.first_empty.items(), key=lambda entry: -entry[1])
            record["first_empty"] = dict(ranked)
        if solvability := self.solvability:
            record |= {
                "unsolvable_probability": solvability.unsolvable_probability,
                "unsolvable_interval": list(risk_estimate(self)[1:]),
                "undecided_probability": solvability.undecided_probability,
                "solvable_before": solvability.solvable_before,
                "cut_short": solvability.cut_short,
            }
        # Programs read the columns of CSV by their place too, so later keys come last.
        later: dict[str, object] = {"non_binary_count": self.non_binary_count}
        if solvability:
            later |= {"unsolvable_bounds": risk_bounds(self), "risk_basis": solvability.basis}
        if planned := self.planned:
            later |= {
                "intact_probability": planned.intact_probability,
                "expected_moves": planned.expected_moves,
                "moves_standard_error": planned.standard_error,
                "moves_proved": planned.is_complete
                and planned.expected_moves == planned.least_expected,
            }
        if solvability:
            later["unrepairable_days"] = list(self.unrepairable_days)
            later["max_penalty"] = self.max_penalty
        if planned:
            later["expected_penalty"] = planned.expected_penalty
        if notice := self.notice:
            later |= {
                "notice": notice.days,
                "least_risk": notice.least_risk,
                "least_risk_interval": list(notice.least_interval),
                "foreseen_probability": notice.foreseen_probability,
                "foreseen_interval": list(notice.foreseen_interval),
            }
        if self.situation and self.situation.now is not None:
            later["now"] = self.situation.now
        if self.situation and self.situation.held:
            later["held"] = sorted(self.situation.held)
        if self.scenarios:
            later["scenarios"] = list(self.scenarios)
        return cast("Summary", record | later)

    @overload
    def records(self, by: Literal["value"] = ..., top: int | None = ...) -> list[ValueRecord]: ...
    @overload
    def records(self, by: Literal["variable"], top: int | None = ...) -> list[VariableRecord]: ...
    def records(
        self, by: Level = "value", top: int | None = None
    ) -> list[ValueRecord] | list[VariableRecord]:
        """Return a flat dictionary per value or per variable, as `pandas.DataFrame` takes them.

        They come in the network's order, zeros included. With `top`, they are that many of the
        largest above zero, largest first.
        """
        check_choice("a level", by, get_args(Level))
        top = whole_number("top", top, 0)
        names: Iterable[str] = self.domains if top is None else self.affected
        if by == "variable":
            if top is not None:
                names = sorted(names, key=lambda name: -self.expected(name))[:top]
            return [variable_record(self, name) for name in names]
        if top is None:
            return [record for name in names for record in value_records(self, name)]
        # The `top` largest values lie among the variables with the `top` largest maxima.
        leading = set(sorted(names, key=lambda name: -self.affected[name].max())[:top])
        found = [r for name in names if name in leading for r in value_records(self, name)]
        found.sort(key=lambda record: -record["probability"])
        return [record for record in found[:top] if record["probability"]]


def variable_record(result: Result, name: str) -> VariableRecord:
    expected, low, high = variable_estimate(result, name)
    record: VariableRecord = {
        "variable": name,
        "domain_size": len(result.domains[name]),
        "removed": result.hypothesis.get(name, 0),
        "expected_inconsistent": expected,
    }
    if result.simulation:
        error = result.simulation.variable_errors.get(name, 0.0)
        record |= {"standard_error": error, "low": low, "high": high}
    return record


def value_records(result: Result, name: str) -> list[ValueRecord]:
    records = []
    samples = _samples_drawn(result)
    for position, (p, low, high) in enumerate(value_estimates(result, name)):
        value = result.domains[name][position]
        record: ValueRecord = {
            "variable": name,
            "value": value,
            "position": position,
            "probability": p,
        }
        if result.simulation:
            error = math.sqrt(p * (1 - p) / samples) if samples else 0.0
            record |= {"standard_error": error, "low": low, "high": high}
        records.append(record)
    return records


def loss_record(loss: Loss) -> LossRecord:
    record: LossRecord = {
        "variables": list(loss.patterns),
        "values": None if loss.listed is None else list(loss.listed),
        "mode": loss.mode,
        "remove": loss.remove,
        "chance": None if loss.chance is None else float(loss.chance),
        "name": loss.name,
        "by": loss.by,
        "width": cast("float | None", loss.width),
        "per": loss.per,
    }
    if loss.closed:
        record["rooms"] = list(loss.closed)
    if loss.lengths:
        record["lasts"] = spelled_lengths(loss.lengths)
    if loss.during:
        record["during"] = loss.during
        record["during_chance"] = cast("float | None", loss.during_chance)
    return record


def added(result: Result, name: str) -> float:
    """Return a variable's expected loss among the values that were not lost beforehand."""
    return math.fsum(result.probabilities(name)[result.consistent.get(name, slice(None))].tolist())


def risk_estimate(result: Result) -> Estimate:
    """Return the chance of no solution. Its interval takes in the undecided outcomes."""
    assert result.solvability
    proved, undecided = (
        result.solvability.unsolvable_probability,
        result.solvability.undecided_probability,
    )
    if result.solvability.solvable_before is False:
        return Estimate(1.0, 1.0, 1.0)
    if result.solvability.interval:
        return Estimate(proved, *result.solvability.interval)
    least, most = _proportions(result, np.array([proved, min(proved + undecided, 1.0)]))
    return Estimate(proved, least.low, most.high)


def risk_bounds(result: Result) -> list[float]:
    """Return what is proved of the chance of no solution."""
    assert result.solvability
    older = [0.0, 1.0] if _samples_drawn(result) else risk_estimate(result)[1:]
    return list(result.solvability.bounds or older)


def wipeout_estimate(result: Result) -> Estimate:
    assert result.simulation
    return _proportions(result, np.array([result.simulation.wipeout_probability]))[0]


def total_estimate(result: Result) -> Estimate:
    error = result.simulation.standard_error if result.simulation else 0.0
    return _mean(result, result.expected_inconsistent, error, list(result.domains))


def variable_estimate(result: Result, name: str) -> Estimate:
    error = result.simulation.variable_errors.get(name, 0.0) if result.simulation else 0.0
    return _mean(result, result.expected(name), error, [name])


def value_estimates(result: Result, name: str) -> list[Estimate]:
    return _proportions(result, result.probabilities(name))


def _samples_drawn(result: Result) -> int:
    """Return the number of random samples behind a result: 0 if it has no sampling error."""
    return (
        result.simulation.samples if result.simulation and not result.simulation.enumerated else 0
    )


def _mean(result: Result, mean: float, error: float, names: list[str]) -> Estimate:
    """Widen the normal interval by the cost of the wipe-outs that the samples may have missed."""
    samples, simulation = _samples_drawn(result), result.simulation
    if not samples or not simulation:
        return Estimate(mean, mean, mean)
    most = sum(len(result.domains[name]) for name in names)
    _, low, high = mean_interval(mean, error, samples, most)
    if error:
        exposed = [x for x in names if simulation.may_empty is None or x in simulation.may_empty]
        sizes = np.array([len(result.domains[name]) for name in exposed])
        wiped = [simulation.variable_wipeouts.get(name, 0.0) for name in exposed]
        fewer, more = unseen_share(wiped, samples)
        low, high = max(low - float(fewer @ sizes), 0.0), min(high + float(more @ sizes), most)
    return Estimate(mean, low, float(high))


def _proportions(result: Result, shares: Floats) -> list[Estimate]:
    samples = _samples_drawn(result)
    low, high = wilson(shares, samples) if samples else (shares, shares)
    return list(map(Estimate, shares.tolist(), low.tolist(), high.tolist()))
