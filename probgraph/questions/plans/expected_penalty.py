"""What a plan will cost after its repair: the mean over the outcomes that leave a solution."""

from collections.abc import Sequence

import numpy as np

from probgraph.engine.deciding.cheapest_timetable import CheapestTimetable
from probgraph.engine.deciding.session import Session
from probgraph.engine.optimise.best import Timetable
from probgraph.engine.optimise.mending import Mending
from probgraph.engine.runtime.budget import Agenda, Budget, OutOfTimeError
from probgraph.feedback import progress
from probgraph.model.graphs import extras_of, values_at
from probgraph.model.schedule.penalties import penalty_of
from probgraph.questions.plans.outcome_repairs import OutcomeRepairs, Repair
from probgraph.questions.plans.weighed_outcomes import Outcome


def expected_penalty(
    session: Session, repairs: OutcomeRepairs, found: Sequence[Repair], budget: Budget
) -> tuple[float | None, bool]:
    """Return the mean, and whether each outcome's repair is proved to cost least.

    Outcomes come likeliest first, or as they were drawn. The mean is over those that were reached.
    """
    goals = CheapestTimetable(session, repairs.prices, repairs.seating)
    bests = {repair.outcome: repair.best for repair in found}
    mendings: dict[Outcome, Mending] = {}
    agenda: Agenda[Outcome] = Agenda(
        lambda lost: lost not in mendings or not mendings[lost].is_proved
    )
    for outcome in bests:
        agenda.add(outcome)
    try:
        with progress("Looking for lower penalties"):
            for outcome, effort in agenda.turns(budget):
                if outcome not in mendings:
                    best = bests[outcome]
                    mending = Mending(session.timetabler, goals.goal(best.alive, repairs.start))
                    mending.change.least = max(mending.change.least, best.least * goals.move_price)
                    assert best.found.positions is not None
                    session.timetabler.problem.offer_slots(mending.change, best.found.positions)
                    mendings[outcome] = mending
                mendings[outcome].improve(effort, budget)
    except OutOfTimeError:
        pass
    penalties = {
        outcome: _penalty(session, mending.found.timetable)
        for outcome, mending in mendings.items()
        if mending.found.timetable is not None
    }
    priced = [repair for repair in found if repair.outcome in penalties and repair.weight]
    if not priced:
        return None, False
    mean = np.average([penalties[r.outcome] for r in priced], weights=[r.weight for r in priced])
    is_proved = len(penalties) == len(bests) and all(one.is_proved for one in mendings.values())
    return float(mean), is_proved


def _penalty(session: Session, timetable: Timetable) -> float:
    plan = values_at(session.graph, timetable.positions)
    return float(penalty_of(extras_of(session.graph), plan, timetable.seating))
