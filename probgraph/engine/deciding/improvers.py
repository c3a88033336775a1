"""The improvers that decide whether any timetable is left, and the list of all improvers."""

import math
from dataclasses import replace
from itertools import compress

import numpy as np

from probgraph.engine.deciding.remainder import Remainder
from probgraph.engine.deciding.session import Session
from probgraph.engine.optimise.annealing.improver import FEW_EVENTS, Annealing
from probgraph.engine.optimise.best import Best, Needs
from probgraph.engine.optimise.cp_sat.improver import CpSat
from probgraph.engine.optimise.few_moves import FewMoves
from probgraph.engine.optimise.goal import Goal, Timetable
from probgraph.engine.optimise.improver import Improver
from probgraph.engine.optimise.repacking import Repacking
from probgraph.engine.optimise.rosters.improvers import LeastChange, LeastPenalty, RosterAnnealing
from probgraph.engine.optimise.scheduler import Scheduler
from probgraph.engine.optimise.search import Searcher
from probgraph.engine.optimise.seating import seated
from probgraph.engine.optimise.tabu import TabuSearch
from probgraph.engine.optimise.widening.improvers import LocalProof, Widening
from probgraph.engine.proofs.cliques import Clashes, crowded
from probgraph.engine.proofs.counting import CountingProof
from probgraph.engine.runtime.budget import FIRST_EFFORT, Budget
from probgraph.model.graphs import Graph, sizes_of
from probgraph.model.losses.draws import Draws, every_value
from probgraph.model.lowering import searched_graph


def searcher_for(session: Session, goal: Goal, solution: Timetable | None = None) -> Searcher:
    return Searcher(session.once(_scheduler_of, session), goal, solution)


def _scheduler_of(_: Graph, session: Session) -> Scheduler:
    problem = session.timetable_problem
    on_parts = Widening(problem, _scheduler_of_a_part), LocalProof(problem, _scheduler_of_a_part)
    return Scheduler(problem, [*on_parts, *_on_the_whole(session)])


def _scheduler_of_a_part(part: Graph) -> Scheduler:
    session = Session(part, solver_threads=1)
    return Scheduler(session.timetable_problem, _on_the_whole(session))


def _on_the_whole(session: Session) -> list[Improver]:
    """List the improvers in the order in which they are asked. A new one goes here."""
    problem = session.timetable_problem
    return [
        Shortages(session),
        FewMoves(problem),
        problem.once(RosterAnnealing),
        LeastPenalty(problem),
        LeastChange(problem),
        problem.once(TabuSearch),
        problem.once(Annealing),
        RestOfTheSession(session),
        Deciding(session),
        problem.once(CpSat),
        Repacking(problem),
    ]


def _each_value(graph: Graph) -> Draws:
    return replace(every_value(sum(sizes_of(searched_graph(graph)))), is_complete=True)


class _OfASession(Improver):
    def __init__(self, session: Session) -> None:
        super().__init__(session.timetable_problem)
        self.session = session


class Deciding(_OfASession):
    """Asks a decider, which has all the provers, and all that they have learnt of other losses."""

    takes = Needs.ALL & ~Needs.LEAVING_OUT

    def find(self, best: Best, effort: float, budget: Budget) -> None:
        target = best.target
        if effort == math.inf and target.move_price and LeastChange(self.problem).applies(best):
            return  # In a tight roster, the race finds a repair sooner, or that there is none.
        if effort == math.inf and not len(target.lost):
            is_solvable, positions = self.session.first_solution(budget)
            is_fatal = is_solvable is False
        elif best.is_by_counts:
            lost = target.lost.tolist()
            with self.session.decider(self.session.once(_each_value)) as decider:
                is_fatal = bool(decider.ask([lost], budget, effort).fatal[0])
                positions = None if is_fatal else decider.knowledge.solution_sparing(lost)
        else:
            return
        if is_fatal:
            best.least = math.inf
        elif positions is not None and best.is_by_counts:
            self.problem.offer_checked(best, Timetable(positions, {}))
        elif positions is not None:
            self.problem.offer_slots(best, positions)
            if timetable := seated(self.problem, target, Timetable(positions, {}), budget):
                self.problem.offer(best, timetable, may_fail=True)


class _OfALargeReplay(_OfASession):
    takes = Needs.ROOMS | Needs.PENALTY

    def applies(self, best: Best) -> bool:
        if best.target.is_over is None or best.is_by_counts or not super().applies(best):
            return False
        return not self.problem.is_tiny(best.target)


class Shortages(_OfALargeReplay):
    """Refutes by counting the seats, or the slots of events that all clash."""

    def find(self, best: Best, effort: float, budget: Budget) -> None:
        if effort > FIRST_EFFORT:
            return
        if self._lacks_seats(best, budget) or self._has_a_crowded_clique(best, budget):
            best.least = math.inf

    def _lacks_seats(self, best: Best, budget: Budget) -> bool:
        proof = CountingProof(self.session.problem, self.session.once(_each_value))
        return proof.applies() and proof.decide(best.target.lost, budget) is not None

    def _has_a_crowded_clique(self, best: Best, budget: Budget) -> bool:
        problem, target = self.problem, best.target
        assert target.is_over is not None
        left = {}
        for place in self.session.once(Clashes, budget).largest_among(~target.is_over, budget):
            name = problem.names[place]
            flags = target.alive[problem.first_value[place] : problem.first_value[place + 1]]
            left[name] = list(compress(problem.domains[name], flags))
        return bool(crowded(list(left), left))


class RestOfTheSession(_OfALargeReplay):
    """Tries to refute the events that are not over, and else anneals, however much must move."""

    def find(self, best: Best, effort: float, budget: Budget) -> None:
        problem, target = self.problem, best.target
        assert target.is_over is not None
        if (~target.is_over).sum() > FEW_EVENTS and effort <= FIRST_EFFORT:
            return
        if Remainder not in best.notes:
            best.notes[Remainder] = Remainder(problem.graph, target.lost, target.is_over)
        remainder = best.notes[Remainder]
        start = remainder.search(target, effort, budget)
        if remainder.is_refuted:
            best.least = math.inf
            return
        free = problem.begin(replace(target, prices=np.zeros_like(target.prices), room_price=0))
        problem.once(Annealing).cool(free, budget.part(work=effort), start)
        if free.timetable is not None:
            problem.offer(best, free.timetable)
