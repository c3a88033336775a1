"""Many repairs of one plan, each of which is improved in turns of growing effort."""

import math
import sys
from abc import ABC, abstractmethod
from dataclasses import replace
from functools import cached_property
from itertools import compress

import numpy as np

from probgraph.engine.deciding.cheapest import Cheapest
from probgraph.engine.deciding.remainder import Remainder
from probgraph.engine.deciding.session import Session
from probgraph.engine.deciding.timetable_provers import searched_positions
from probgraph.engine.optimise.best import Goal, Timetable
from probgraph.engine.problem.problem import Kinds
from probgraph.engine.proofs.cliques import Clashes, crowded
from probgraph.engine.proofs.counting import CountingProof
from probgraph.engine.runtime.budget import FIRST_EFFORT, GROWTH, Budget
from probgraph.model.domain import Flags, Integers
from probgraph.model.graphs import Graph, moving_part, sizes_of
from probgraph.model.losses.draws import Draws, every_value
from probgraph.model.lowering import searched_graph, split_loss
from probgraph.model.numbering import owners, starts

# With no more events than this still to come, a model of them alone is built in a moment.
_FEW_EVENTS = 130


class Repairer:
    """Repairs one plan, whose positions are those of the searched graph.

    Among the repairs that move fewest it takes the least `lateness`, which each declared value has.
    """

    def __init__(
        self,
        session: Session,
        plan: Timetable,
        is_a_solution: bool = True,
        lateness: Integers | None = None,
    ) -> None:
        self.session, self.plan, self.is_a_solution = session, plan, is_a_solution
        self.first_value = session.once(_first_values)
        self._lateness = np.zeros(0, np.int64) if lateness is None else lateness
        self.move_price = len(session.graph) * int(self._lateness.max(initial=0)) + 1

    @cached_property
    def prices(self) -> Integers:
        is_planned, can_move = self.plan.positions >= 0, self.session.once(_can_move)
        prices = np.full(self.first_value[-1], self.move_price)
        prices[: len(self._lateness)] += self._lateness
        prices[~can_move[owners(np.diff(self.first_value))]] = 0
        prices[(self.first_value[:-1] + self.plan.positions)[is_planned]] = 0
        return prices

    @cached_property
    def cheapest(self) -> Cheapest:
        return Cheapest(self.session.problem, self.prices)

    def attempt(self, lost: Integers, is_over: Flags) -> "Attempt":
        """Start a repair. `lost` leaves each variable that `is_over` only its planned value."""
        alive = np.ones(self.first_value[-1], np.bool_)
        alive[lost] = False
        if not np.diff(np.concatenate([[0], np.cumsum(alive)])[self.first_value]).all():
            return _Settled(self, None)
        if self.is_a_solution and alive[self.first_value[:-1] + self.plan.positions].all():
            return _Settled(self, self.plan)
        if Kinds.TIMETABLE in self.session.problem.kinds:
            return _WithRooms(self, alive, is_over)
        return _ByCounts(self, alive)


def _first_values(graph: Graph) -> Integers:
    return starts(sizes_of(searched_graph(graph)))


def _can_move(graph: Graph) -> Flags:
    moving = moving_part(graph, dict.fromkeys(graph, 0))
    return np.array([name in moving for name in searched_graph(graph)], np.bool_)


def _each_value(graph: Graph) -> Draws:
    return every_value(int(_first_values(graph)[-1]))


class Attempt(ABC):
    """What is known of one repair."""

    def __init__(self, repairer: Repairer) -> None:
        self._repairer = repairer
        self.found: Timetable | None = None
        """Its positions are those of the searched graph."""
        self.effort = 0.0
        """The most that a turn has had."""
        self._cost, self._least = math.inf, 0.0

    @property
    def is_fatal(self) -> bool:
        return self._least == math.inf

    @property
    def moves(self) -> int:
        return int(self._cost // self._repairer.move_price)

    @property
    def least_moves(self) -> int:
        return int(min(self._least, self._cost) // self._repairer.move_price)

    @property
    def is_proved(self) -> bool:
        return self.is_fatal or (self.found is not None and self.least_moves == self.moves)

    def improve(self, effort: float, budget: Budget) -> None:
        """Take a turn, unless one with as much effort is past."""
        if effort > self.effort and self._least < self._cost:
            self.effort = effort
            self._take_a_turn(effort, budget)

    @abstractmethod
    def _take_a_turn(self, effort: float, budget: Budget) -> None: ...


class _Settled(Attempt):
    def __init__(self, repairer: Repairer, found: Timetable | None) -> None:
        super().__init__(repairer)
        self.found = found
        self._cost = self._least = math.inf if found is None else 0.0

    def _take_a_turn(self, effort: float, budget: Budget) -> None:
        """There is nothing left to find."""


class _ByCounts(Attempt):
    def __init__(self, repairer: Repairer, alive: Flags) -> None:
        super().__init__(repairer)
        self._best = repairer.cheapest.begin(alive)

    def _take_a_turn(self, effort: float, budget: Budget) -> None:
        repairer, best = self._repairer, self._best
        session, cheapest, start = repairer.session, repairer.cheapest, repairer.plan.positions
        if best.found.positions is None and session.once(_can_move).all():
            cheapest.try_one_move(best, start, 2 * repairer.move_price)
        if best.found.positions is None:
            cheapest.walk(best, start, budget.part(work=min(effort, FIRST_EFFORT) / GROWTH))
        if best.found.positions is None:
            lost = np.flatnonzero(~best.alive).tolist()
            with session.decider(session.once(_each_value)) as decider:
                if decider.ask([lost], budget, effort).fatal[0]:
                    best.least = math.inf
                elif (known := decider.knowledge.solution_sparing(lost)) is not None:
                    cheapest.offer(best, known, is_checked=True)
        if not best.is_proved and effort > FIRST_EFFORT:
            cheapest.improve(best, start, effort, budget)
        self._cost, self._least = best.cost, best.least
        if best.found.positions is not None:
            self.found = Timetable(best.found.positions, {})


class _WithRooms(Attempt):
    def __init__(self, repairer: Repairer, alive: Flags, is_over: Flags) -> None:
        super().__init__(repairer)
        session, plan = repairer.session, repairer.plan
        self._alive, self._is_over, self._timetabler = alive, is_over, session.timetabler
        left, closed = split_loss(session.graph, np.flatnonzero(~alive))
        planned = plan.positions[: len(session.graph)]
        goal = Goal(left, repairer.prices[: len(left)], planned, plan.seating, closed)
        self._best = self._timetabler.problem.begin(goal)
        self._remainder: Remainder | None = None
        self._start: Timetable | None = None
        """Slots that keep the rules between them, and may not fit the rooms."""

    def _take_a_turn(self, effort: float, budget: Budget) -> None:
        repairer, timetabler, best = self._repairer, self._timetabler, self._best
        if timetabler.is_tiny(best.goal) or not timetabler.can_anneal(best.goal):
            timetabler.improve(best, effort, budget)
        elif best.found.timetable is None:
            self._find_any(effort, budget)
        else:
            best.enough = (best.least // repairer.move_price + 1) * repairer.move_price - 1
            timetabler.anneal(best, budget.part(work=effort / 2))
            timetabler.improve(best, effort / 2, budget)
        self._cost, self._least = best.cost, best.least
        if timetable := best.found.timetable:
            positions = searched_positions(repairer.session.problem, timetabler, timetable)
            self.found = Timetable(positions, timetable.seating)
        if self.found or self.is_fatal:
            self._remainder = self._start = None

    def _find_any(self, effort: float, budget: Budget) -> None:
        """Look near the plan, then for a refutation, and then anywhere, however much must move."""
        repairer, timetabler, best = self._repairer, self._timetabler, self._best
        if effort <= FIRST_EFFORT and (
            self._lacks_seats(budget) or self._has_a_crowded_clique(budget)
        ):
            best.least = math.inf
            return
        is_small = (~self._is_over).sum() <= _FEW_EVENTS
        if effort <= FIRST_EFFORT * GROWTH:
            best.enough = sys.float_info.max
            timetabler.anneal(best, budget.part(work=effort / GROWTH if is_small else effort))
        if best.found.timetable is None and (is_small or effort > FIRST_EFFORT):
            lost = np.flatnonzero(~self._alive)
            self._remainder = self._remainder or Remainder(
                repairer.session.graph, lost, self._is_over
            )
            start = self._remainder.search(repairer.plan, effort, budget)
            if self._remainder.is_refuted:
                best.least = math.inf
                return
            self._start = start or self._start
            free = timetabler.problem.begin(
                replace(best.goal, prices=np.zeros_like(best.goal.prices))
            )
            timetabler.anneal(free, budget.part(work=effort), self._start)
            if free.found.timetable is not None:
                timetabler.problem.offer(best, free.found.timetable)
        if best.found.timetable is not None:
            self.effort = 0.0  # None of it has gone into moving fewer.

    def _has_a_crowded_clique(self, budget: Budget) -> bool:
        problem, alive = self._timetabler.problem, self._best.goal.alive
        clique = self._repairer.session.once(Clashes, budget).largest_among(~self._is_over, budget)
        left = {}
        for place in clique:
            name = problem.names[place]
            flags = alive[problem.first_value[place] : problem.first_value[place + 1]]
            left[name] = list(compress(problem.domains[name], flags))
        return bool(crowded(list(left), left))

    def _lacks_seats(self, budget: Budget) -> bool:
        session = self._repairer.session
        proof = CountingProof(session.problem, session.once(_each_value))
        return proof.applies() and proof.decide(np.flatnonzero(~self._alive), budget) is not None
