"""The chance that no solution is left: proved bounds first, then samples, then a rare risk."""

import math
from dataclasses import replace

from probgraph.engine.cascade.tally import Tally
from probgraph.engine.deciding.decider import Decider
from probgraph.engine.deciding.session import Session
from probgraph.engine.problem.proof_kinds import BOUNDED, CORE, FATAL, NAMES, OPEN, UNDECIDED
from probgraph.engine.runtime.budget import Budget
from probgraph.engine.runtime.pool import Pool
from probgraph.feedback import progress
from probgraph.model.graphs import sizes_of
from probgraph.model.losses.draws import Draws
from probgraph.model.numbering import starts
from probgraph.questions.cascade.simulate import experiment_for, result_from, run_stages
from probgraph.questions.risk import boxes
from probgraph.questions.risk.bounds import Bounds, Ends, tightest
from probgraph.questions.risk.few_solutions import ends_from_few_solutions, knows_few_solutions
from probgraph.questions.risk.figures import Estimated, Figures, estimated, proved
from probgraph.questions.risk.lattice import Lattice, lattice_of
from probgraph.questions.risk.plan_bound import chance_of_hitting
from probgraph.questions.risk.sampling import Sampling
from probgraph.questions.risk.splitting import rare_risk
from probgraph.questions.risk.unions import MOST_SETS
from probgraph.questions.settings import Settings
from probgraph.results.result import Result
from probgraph.results.solvability import SAMPLES, SPLITTING, Known, Solvability

ENOUGH_FATAL = 50
"""With fewer fatal samples than this, a risk counts as rare."""
# Work on bounds before sampling. With few items they may well meet, and so they get more.
_FEW_ITEMS, _WORK_IF_FEW, _WORK_IF_MANY, _SHARE_FOR_BOUNDS = 40, 1.5, 0.05, 0.03
# With no time limit given, a rare risk gets so much counted work, and so long on the clock.
_WORK_IF_RARE, _SECONDS_IF_RARE = 6.0, 10.0
# The work that a time limit stands for. The rest is room for a slower machine.
_WORK_FOR_A_SECOND = 0.6
# Bounds that are within this share of each other are the answer.
_CLOSE_ENOUGH = 0.005
# Past the time limit, for bounds from what the samples have taught.
_SECONDS_IF_OPEN = 0.3
# What is stored with a run, for later questions to start from.
_MOST_SOLUTIONS, _MOST_POSITIONS = 48, 60_000


def simulate_and_solve(pool: Pool[Session], draws: Draws, settings: Settings) -> Result:
    session = pool.session
    risk = _Risk(session, draws, settings)
    risk.begin()
    sampling = Sampling(session, draws, risk.budget, risk.common_proof, risk.known)
    stage, tally = run_stages(pool, draws, settings, sampling.tallies, "Solving")
    with progress("Trying the hard outcomes again"):
        sampling.finish(tally)
    risk.remember(sampling.learnt)
    result, solvability = result_from(session, stage, tally), risk.end(tally, stage.enumerated)
    assert result.simulation
    exact = stage.enumerated and not solvability.undecided_probability
    return replace(
        result, simulation=replace(result.simulation, exact=exact), solvability=solvability
    )


class _Risk:
    def __init__(self, session: Session, draws: Draws, settings: Settings) -> None:
        self._session, self._draws, self._settings = session, draws, settings
        self.budget = session.budget(settings.seconds)
        self.known = Known(**settings.known or {})
        self._is_solvable: bool | None = None
        self._bounds: Bounds | None = None
        self._other_ends: list[Ends] = []
        self._is_cut_short = False
        if settings.plan is not None:
            self._is_solvable = True
            self.known["solutions"] = [*self.known.get("solutions", ()), list(settings.plan)]
            values = starts(sizes_of(session.searched))[:-1] + settings.plan
            self._other_ends.append(Ends(high=chance_of_hitting(draws, values)))
        session.start_from(self.known, draws)

    def begin(self) -> None:
        """Solve the network with no loss, and prove such bounds as come cheaply."""
        if not self._session.prepare(self.budget):
            return
        with self._session.decider(self._draws) as decider:
            with progress("Solving with no loss"):
                is_solvable = decider.first_solution(self.budget).is_solvable
            if is_solvable is None:
                return
            self._is_solvable = is_solvable
            if not is_solvable:
                self._other_ends.append(Ends(1.0, 1.0))
            if not is_solvable or not self._session.is_monotone:
                return
            self._bounds = lattice_of(decider.problem, self._draws, self.known)
            if self._bounds is None:
                self._begin_boxes(decider)
            self.remember({"solutions": decider.knowledge.solutions(_MOST_SOLUTIONS // 2)})
        # Some time is left for the samples of the cascade, which take far less.
        seconds = self.budget.seconds_left - min(0.1 * self._settings.seconds, 3)
        self._tighten_lattice(self.budget.part(seconds=seconds))

    def _begin_boxes(self, decider: Decider) -> None:
        draws = self._draws
        if experiment_for(draws, self._settings).enumerated or draws.item_count > boxes.MOST_ITEMS:
            return
        usual = _WORK_IF_FEW if draws.item_count <= _FEW_ITEMS else _WORK_IF_MANY
        work = min(usual, _SHARE_FOR_BOUNDS * self._settings.seconds)
        self._bounds = boxes.Boxes(draws)
        self._bounds.tighten(decider, self.budget.part(work=work))
        self.remember(self._bounds.known)

    def _tighten_lattice(self, budget: Budget) -> None:
        if isinstance(self._bounds, Lattice):
            with progress("Proving bounds"), self._session.decider(self._draws) as decider:
                self._bounds.tighten(decider, budget)
                self.known |= self._bounds.known
                self.remember({"solutions": decider.knowledge.solutions(3)})

    def remember(self, learnt: Known) -> None:
        most = max(min(_MOST_SOLUTIONS, _MOST_POSITIONS // len(self._session.searched)), 1)
        solutions = [*self.known.get("solutions", ()), *learnt.get("solutions", ())]
        self.known["solutions"] = solutions[-most:]
        self.known["fatal"] = [*learnt.get("fatal", ()), *self.known.get("fatal", ())][:MOST_SETS]

    @property
    def _ends(self) -> Ends:
        if self._bounds is None:
            return tightest(self._other_ends)
        return tightest([self._bounds.ends, *self._other_ends])

    @property
    def common_proof(self) -> int | None:
        """The row that counts all samples, where solving them could add nothing."""
        if self._is_solvable is None:
            return OPEN
        if not self._is_solvable:
            return CORE
        low, high = self._ends
        return BOUNDED if isinstance(self._bounds, Lattice) or low == high else None

    def end(self, tally: Tally, is_enumerated: bool) -> Solvability:
        settled = {name: tally.settled_by[name] for name in NAMES.values()}
        fatal, spare = sum(settled[NAMES[proof]] for proof in FATAL), None
        if self.common_proof in (BOUNDED, CORE):
            self._tighten_lattice(self.budget)
            figures = proved(self._ends)
            self._is_cut_short = bool(figures.undecided_probability)
            if isinstance(self._bounds, Lattice):
                spare = self._bounds.spare
                if is_enumerated:
                    fatal = int(self._bounds.ways()[self._bounds.fatal].sum())
        elif is_enumerated:
            figures = self._from_every_outcome(tally, fatal)
        else:
            figures = self._from_samples(tally, fatal)
        return Solvability(
            solvable_before=self._is_solvable,
            cut_short=tally.cut_short or self._is_cut_short,
            unsolvable_outcomes=fatal,
            settled_by=settled,
            known=self.known,
            spare=spare,
            **figures._asdict(),
        )

    def _from_every_outcome(self, tally: Tally, fatal: int) -> Figures:
        """Rounding must turn neither one safe outcome into 100%, nor one fatal one into 0."""
        low, high = _shares(tally, fatal)
        undecided = tally.settled_by[NAMES[UNDECIDED]]
        if fatal + undecided < tally.samples:
            low, high = min(low, math.nextafter(1, 0)), min(high, math.nextafter(1, 0))
        if fatal or undecided:
            high = max(high, math.ulp(0.0))
        return proved(tightest([Ends(low, high), *self._other_ends]), SAMPLES)

    def _from_samples(self, tally: Tally, fatal: int) -> Figures:
        sampled = Estimated.from_samples(*_shares(tally, fatal), tally.samples)
        if isinstance(self._bounds, boxes.Boxes):
            if sampled.fatal < sampled.fatal_or_undecided:
                self._bound_with_all_that_is_known()
            elif fatal < ENOUGH_FATAL and not tally.cut_short:
                with progress("Estimating a rare risk"):
                    return self._rare(self._bounds, sampled)
        return estimated(sampled, self._ends)

    def _bound_with_all_that_is_known(self) -> None:
        """Bound the risk again, with no search for anything new."""
        bounds = boxes.Boxes(self._draws, effort=0)
        with self._session.decider(self._draws) as decider:
            decider.start_from(self.known)
            bounds.tighten(decider, self._session.budget(_SECONDS_IF_OPEN))
        self._other_ends.append(bounds.ends)

    def _rare(self, bounds: boxes.Boxes, sampled: Estimated) -> Figures:
        """Estimate a rare risk. A new decider and counted work let the seed fix the result."""
        limit, seconds = self._settings.time_limit, self.budget.seconds_left
        if limit:
            work = _WORK_FOR_A_SECOND * self._settings.seconds
        else:
            share = self._settings.share
            seconds, work = min(seconds, _SECONDS_IF_RARE * share), _WORK_IF_RARE * share
        budget = self.budget.part(seconds=0.95 * seconds)
        decider = self._session.new_decider(self._draws)

        if bounds.has_made_headway:
            bounds.close_enough = _CLOSE_ENOUGH
            bounds.tighten(decider, budget.part(work=min(work / 8, 2)))
        self.known["fatal"] = bounds.known["fatal"][:MOST_SETS]
        ends = self._ends
        if ends.high <= ends.low * (1 + _CLOSE_ENOUGH):
            return proved(ends)._replace(undecided_probability=0.0)

        seed = self._settings.seed or 0
        union, found = rare_risk(decider, self.known["fatal"], seed, budget.part(work=work * 7 / 8))
        self._is_cut_short = budget.is_out_of_time
        self.known["fatal"] = list(map(list, union.sets))
        if knows_few_solutions(decider):
            return proved(ends_from_few_solutions(decider))
        ends = tightest([ends, Ends(low=min(union.ends.low, ends.high))])
        if found and found.high - found.low < sampled.high - sampled.low:
            return estimated(Estimated(found.value, *found), ends, SPLITTING)
        return estimated(sampled, ends)


def _shares(tally: Tally, fatal: int) -> tuple[float, float]:
    """Return the share of the outcomes that are fatal, and of those that may be."""
    share = 1.0
    if fatal < tally.samples:
        share = min((tally.wipeouts + tally.refuted) / tally.mass, 1.0)
    return share, min(share + tally.undecided / tally.mass, 1.0)
