"""What a plan will cost after its repair: the mean over the outcomes that leave a solution."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from probgraph.engine.deciding.improvers import searcher_for
from probgraph.engine.deciding.session import Session
from probgraph.engine.optimise.search import Search
from probgraph.engine.runtime.budget import Agenda, Budget, OutOfTimeError
from probgraph.feedback import progress
from probgraph.model.graphs import extras_of, values_at
from probgraph.model.schedule.penalties import penalty_of
from probgraph.questions.plans.goals import repair_criteria
from probgraph.questions.plans.outcome_repairs import OutcomeRepairs, Repair
from probgraph.questions.plans.weighed_outcomes import Outcome


def expected_penalty(
    session: Session, repairs: OutcomeRepairs, found: Sequence[Repair], budget: Budget
) -> tuple[float | None, bool]:
    """Return the mean, and whether each outcome's repair is proved to cost least.

    Outcomes come likeliest first, or as they were drawn. The mean is over those that were reached.
    """
    searcher = searcher_for(session, replace(repairs.goal, criteria=repair_criteria()))
    fewest_moves = {repair.outcome: repair.search for repair in found}
    searches: dict[Outcome, Search] = {}
    agenda: Agenda[Outcome] = Agenda(
        lambda outcome: outcome not in searches or not searches[outcome].is_proved
    )
    for outcome in fewest_moves:
        agenda.add(outcome)
    with suppress(OutOfTimeError), progress("Looking for lower penalties"):
        for outcome, effort in agenda.turns(budget):
            if outcome not in searches:
                searches[outcome] = searcher.begin(repairs.lost_in(outcome))
                searches[outcome].learn_from(fewest_moves[outcome])
            searches[outcome].take_a_turn(effort, budget)
    penalties = {}
    for outcome, search in searches.items():
        if timetable := search.with_rooms(budget):
            plan = values_at(session.graph, timetable.positions)
            penalties[outcome] = float(
                penalty_of(extras_of(session.graph), plan, timetable.seating)
            )
    priced = [repair for repair in found if repair.outcome in penalties and repair.weight]
    if not priced:
        return None, False
    mean = np.average([penalties[r.outcome] for r in priced], weights=[r.weight for r in priced])
    is_whole = len(penalties) == len(fewest_moves)
    return float(mean), is_whole and all(search.is_proved for search in searches.values())
