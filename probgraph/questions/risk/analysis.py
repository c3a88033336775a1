"""The chance that no solution is left: proved bounds first, then samples, then a rare risk."""

import math
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from probgraph.engine.cascade.tally import Tally
from probgraph.engine.deciding.session import borrowed_decider, new_decider, start_from
from probgraph.engine.problem import arrays as layout
from probgraph.engine.runtime.budget import Clock, OutOfTimeError
from probgraph.engine.runtime.pool import GraphContext, Pool
from probgraph.feedback import progress
from probgraph.model.graphs import sizes_of
from probgraph.model.losses.draws import Draws
from probgraph.model.numbering import starts
from probgraph.questions.risk import boxes
from probgraph.questions.risk.few_solutions import chance_of_hitting_all
from probgraph.questions.risk.lattice import Lattice, lattice_of
from probgraph.questions.risk.oracle import AllowanceSpentError, Oracle
from probgraph.questions.risk.plan_bound import chance_of_hitting
from probgraph.questions.risk.sampling import Sampling
from probgraph.questions.risk.splitting import rare_risk
from probgraph.questions.risk.unions import MOST_SETS
from probgraph.questions.settings import Settings
from probgraph.questions.support.simulate import experiment_for, result_from, run_stages
from probgraph.results.intervals import SMALLEST_RISK, wilson
from probgraph.results.result import Result
from probgraph.results.solvability import BOUNDS, SAMPLES, SPLITTING, Known, Solvability

ENOUGH_FATAL = 50
"""With fewer fatal samples than this, a risk counts as rare."""
# Seconds of work on bounds before sampling. With few items, they may well meet.
_FEW_ITEMS, _SECONDS_IF_FEW, _SECONDS_IF_MANY, _SHARE_FOR_BOUNDS = 40, 1.5, 0.05, 0.03
# With no time limit given, a rare risk gets so much counted work, and so long on the clock.
_WORK_IF_RARE, _SECONDS_IF_RARE = 6.0, 10.0
_SHARE_FOR_WORK, _CLOSE_ENOUGH = 0.6, 0.005
_SECONDS_IF_OPEN = 0.3
_MOST_SOLUTIONS, _MOST_POSITIONS = 48, 60_000


def simulate_and_solve(pool: Pool, draws: Draws, settings: Settings) -> Result:
    risk = _Risk(pool.context, draws, settings)
    with suppress(OutOfTimeError):
        risk.begin()
    sampling = Sampling(pool, draws, risk.clock, risk.common_verdict, risk.known)
    stage, tally = run_stages(pool, draws, settings, sampling.tallies, "Solving")
    with progress("Trying the hard outcomes again"):
        sampling.finish(tally)
    risk.remember(sampling.learnt)
    result, solvability = result_from(pool.context, stage, tally), risk.end(tally, stage.enumerated)
    assert result.simulation
    exact = stage.enumerated and not solvability.undecided_probability
    return replace(
        result, simulation=replace(result.simulation, exact=exact), solvability=solvability
    )


class _Risk:
    def __init__(self, context: GraphContext, draws: Draws, settings: Settings) -> None:
        self._context, self._draws, self._settings = context, draws, settings
        self.clock, self.known = Clock(context, settings.seconds), Known(**settings.known or {})
        self._before: bool | None = None
        self._lattice: Lattice | None = None
        self._boxes: boxes.Boxes | None = None
        self._is_cut_short = False
        self._ceiling = 1.0
        if settings.plan is not None:
            self._before = True
            self.known["solutions"] = [*self.known.get("solutions", ()), list(settings.plan)]
            values = starts(sizes_of(context.graph))[:-1] + settings.plan
            self._ceiling = chance_of_hitting(draws, values)
        start_from(context, self.known, draws)

    def begin(self) -> None:
        draws, check, seconds = self._draws, self.clock.check, self._settings.seconds
        with borrowed_decider(self._context, draws, check) as decider:
            with progress("Solving with no loss"):
                self._before = decider.decide_without_loss(check)
            if not self._before:
                return
            self._lattice = lattice_of(decider.network, draws, self.known)
            is_enumerated = experiment_for(draws, self._settings).enumerated
            try:
                if not self._lattice and not is_enumerated and draws.item_count <= boxes.MOST_ITEMS:
                    self._boxes, oracle = (
                        boxes.Boxes(draws),
                        Oracle(self._context, draws, decider, check),
                    )
                    usual = _SECONDS_IF_FEW if draws.item_count <= _FEW_ITEMS else _SECONDS_IF_MANY
                    oracle.allow(min(usual, _SHARE_FOR_BOUNDS * seconds))
                    with suppress(AllowanceSpentError):
                        self._boxes.tighten(oracle)
                    self.remember({"fatal": self._boxes.fatal_sets})
            finally:
                self.remember({"solutions": decider.solutions(_MOST_SOLUTIONS // 2)})
        # Some time is left for the samples of the cascade, which take far less.
        self._tighten_lattice(Clock(self._context, self.clock.left - min(0.1 * seconds, 3)))

    def _tighten_lattice(self, clock: Clock) -> None:
        if lattice := self._lattice:
            with (
                progress("Proving bounds"),
                suppress(OutOfTimeError),
                borrowed_decider(self._context, self._draws, clock.check) as decider,
            ):
                try:
                    lattice.tighten(
                        Oracle(self._context, self._draws, decider, clock.check), lattice.chances()
                    )
                finally:
                    self.known |= lattice.known
                    self.remember({"solutions": decider.solutions(3)})

    def remember(self, learnt: Known) -> None:
        most = max(min(_MOST_SOLUTIONS, _MOST_POSITIONS // len(self._context.graph)), 1)
        self.known["solutions"] = [*self.known.get("solutions", ()), *learnt.get("solutions", ())][
            -most:
        ]
        self.known["fatal"] = [*learnt.get("fatal", ()), *self.known.get("fatal", ())][:MOST_SETS]

    @property
    def _bounds(self) -> tuple[float, float]:
        low, high = float(self._before is False), 1.0
        if self._lattice:
            low, high = self._lattice.bounds(self._lattice.chances())
        elif self._boxes:
            low, high = self._boxes.bounds
        return low, max(min(high, self._ceiling), low)

    @property
    def common_verdict(self) -> int | None:
        """Where the bounds have said all that there is to say, the samples need no solving."""
        if not self._before:
            return layout.OPEN if self._before is None else layout.CORE
        return layout.BOUNDED if self._lattice or len(set(self._bounds)) == 1 else None

    def end(self, tally: Tally, is_enumerated: bool) -> Solvability:
        settled = {proof: tally.settled_by[proof] for proof in layout.PROOFS.values()}
        fatal = sum(settled[layout.PROOFS[proof]] for proof in layout.FATAL)
        if self.common_verdict == layout.BOUNDED or self._before is False:
            self._tighten_lattice(self.clock)
            figures = _proved(*self._bounds)
            self._is_cut_short = bool(figures["undecided_probability"])
            if lattice := self._lattice:
                fatal = int(lattice.ways()[lattice.fatal].sum()) if is_enumerated else fatal
                figures["spare"] = lattice.spare
        else:
            share = (
                1.0
                if fatal == tally.samples
                else min((tally.wipeouts + tally.refuted) / tally.mass, 1.0)
            )
            most = min(share + tally.undecided / tally.mass, 1.0)
            if is_enumerated:
                if fatal < tally.samples - settled[layout.PROOFS[layout.UNDECIDED]]:
                    share, most = (min(end, math.nextafter(1, 0)) for end in (share, most))
                if fatal or settled[layout.PROOFS[layout.UNDECIDED]]:
                    most = max(most, math.ulp(0.0))
                most = max(min(most, self._ceiling), share)
                figures = _proved(share, most) | {"basis": SAMPLES}
            else:
                ends = wilson([share, most], tally.samples)
                sampled = share, most, float(ends[0][0]), float(ends[1][1])
                bounds = self._bounds if share == most else self._with_all_that_is_known()
                is_rare = fatal < ENOUGH_FATAL and share == most and not tally.cut_short
                figures = (
                    self._rare(sampled) if is_rare and self._boxes else _within(bounds, *sampled)
                )
        return Solvability(
            solvable_before=self._before,
            cut_short=tally.cut_short or self._is_cut_short,
            unsolvable_outcomes=fatal,
            settled_by=settled,
            known=self.known,
            **figures,
        )

    def _with_all_that_is_known(self) -> tuple[float, float]:
        """Where outcomes stay open, bound the risk again, with no search for anything new."""
        if self._boxes is None:
            return self._bounds
        again, check = boxes.Boxes(self._draws, 0), Clock(self._context, _SECONDS_IF_OPEN).check
        with (
            suppress(OutOfTimeError),
            borrowed_decider(self._context, self._draws, check) as decider,
        ):
            decider.recall(self.known, True)
            again.tighten(Oracle(self._context, self._draws, decider, check))
        low = max(self._bounds[0], again.bounds[0])
        return low, max(min(self._bounds[1], again.bounds[1]), low)

    def _rare(self, sampled: tuple[float, float, float, float]) -> dict[str, Any]:
        """With a decider of its own, and an allowance for a clock, the seed fixes this too."""
        limit = self._settings.time_limit
        seconds = self.clock.left if limit else min(self.clock.left, _SECONDS_IF_RARE)
        work = _SHARE_FOR_WORK * limit if limit else _WORK_IF_RARE
        check, found, low = Clock(self._context, 0.95 * seconds).check, None, 0.0
        assert self._boxes
        with progress("Estimating a rare risk"):
            try:
                oracle = Oracle(
                    self._context,
                    self._draws,
                    new_decider(self._context, self._draws, check),
                    check,
                )
                oracle.allow(min(work / 8, 2))
                with suppress(AllowanceSpentError):
                    self._boxes.tighten(oracle, _CLOSE_ENOUGH)
                self.known["fatal"] = self._boxes.fatal_sets[:MOST_SETS]
                low, high = self._bounds
                if high <= low * (1 + _CLOSE_ENOUGH):
                    return _proved(low, high) | {"undecided_probability": 0.0}
                rare = rare_risk(
                    oracle, self.known["fatal"], self._settings.seed or 0, work * 7 / 8
                )
                found, low, self._is_cut_short = (
                    rare.estimate,
                    rare.union.lower_bound(),
                    rare.is_cut_short,
                )
                self.known["fatal"] = list(map(list, rare.union.sets))
                if oracle.knows_all_solutions:
                    risk = chance_of_hitting_all(self._draws, oracle.decider.all_signatures() or [])
                    return _proved(risk, risk)
            except OutOfTimeError:
                self._is_cut_short = True
        bounds = min(max(low, self._bounds[0]), self._bounds[1]), self._bounds[1]
        if found and found.high - found.low < sampled[3] - sampled[2]:
            return _within(bounds, found.value, *found) | {"basis": SPLITTING}
        return _within(bounds, *sampled)


def _proved(low: float, high: float) -> dict[str, Any]:
    if 0 < high <= SMALLEST_RISK:
        ends = [0.0, SMALLEST_RISK]
        return _proved(0.0, 0.0) | {"bounds": ends, "interval": ends}
    return {
        "unsolvable_probability": low,
        "undecided_probability": high - low,
        "bounds": [low, high],
        "interval": [low, high],
        "basis": BOUNDS,
    }


def _within(bounds: tuple[float, float], *figures: float) -> dict[str, Any]:
    """Takes the shares that are fatal and that may be, and the ends of the interval."""
    share, most, *ends = np.clip(figures, *bounds).tolist()
    return {
        "unsolvable_probability": share,
        "undecided_probability": most - share,
        "bounds": list(bounds),
        "interval": ends if ends[0] < ends[1] else list(bounds),
    }
