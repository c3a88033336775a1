"""How many moves a plan will need: the mean over the outcomes that leave a solution."""

from probgraph.engine.deciding.session import Session
from probgraph.engine.sampling.experiment import Experiment
from probgraph.model.graphs import Graph, extras_of, sizes_of
from probgraph.model.losses.items import Items
from probgraph.model.numbering import starts
from probgraph.model.schedule.penalties import penalty_of
from probgraph.model.situation.situation import Plan
from probgraph.questions.plans.checking import Rules
from probgraph.questions.plans.expected_penalty import expected_penalty
from probgraph.questions.plans.outcome_repairs import OutcomeRepairs, evaluate_plans
from probgraph.questions.plans.weighed_outcomes import outcomes_that_hit, weighed_outcomes
from probgraph.questions.risk.plan_bound import chance_of_hitting
from probgraph.questions.risk.resuming import resume
from probgraph.results.plans import PlanFigures
from probgraph.results.solvability import Solvability

# With fewer samples than this that touch the plan, only such outcomes are drawn.
_ENOUGH_HITS = 200
# The rule of three, as a standard error: 1.96 times this is 3.
_UNSEEN_SAMPLES = 1.53


def plan_figures(
    graph: Graph,
    items: Items,
    plan: Plan,
    experiment: Experiment,
    solved: Solvability | None,
    seconds: float,
    jobs: int | None = None,
) -> PlanFigures:
    """Repair a plan for each outcome of an experiment, for as long as there is time."""
    session = Session(graph, jobs)
    budget = session.budget(seconds)
    resume(session, items, solved)
    repairs = OutcomeRepairs(session, items, plan)
    planned_values = (starts(sizes_of(session.searched))[:-1] + repairs.start)[repairs.start >= 0]
    hit_chance = chance_of_hitting(items.drawn, planned_values)

    outcomes, is_sampled = None, not experiment.enumerated
    is_rarely_hit = 0 < hit_chance * experiment.samples < _ENOUGH_HITS and hit_chance < 0.5
    if is_sampled and is_rarely_hit and Rules(graph).seating(plan) is not None:
        outcomes = outcomes_that_hit(experiment, items, planned_values)
    is_given_a_hit = outcomes is not None
    if outcomes is None:
        outcomes = weighed_outcomes(session, experiment, items)
    has_penalties = extras_of(graph).has_penalties
    reached = evaluate_plans([repairs], outcomes, budget.share(0.5) if has_penalties else budget)
    mean, found = repairs.mean(reached), repairs.found(reached)

    scale = 1.0
    if is_given_a_hit and found:
        repairable = sum(weight for _, weight, _ in found) / sum(weight for _, weight in reached)
        scale = hit_chance * repairable / (1 - hit_chance + hit_chance * repairable)
    penalty, is_penalty_proved = None, False
    if has_penalties:
        penalty, is_penalty_proved = expected_penalty(session, repairs, found, budget)
    elif found:
        penalty, is_penalty_proved = 0.0, True
    if penalty is not None and is_given_a_hit:
        intact = float(penalty_of(extras_of(graph), plan.values, plan.seating))
        penalty = scale * penalty + (1 - scale) * intact
    standard_error = 0.0
    if is_sampled and found and (hit_chance or mean.moves):
        # Samples that all agree still leave room for one in so many that would not.
        standard_error = max(mean.standard_error, _UNSEEN_SAMPLES / len(found))
    wanted = len(outcomes) if is_given_a_hit else experiment.samples
    is_complete = len(reached) == wanted and repairs.is_settled(reached)
    return PlanFigures(
        plan=plan.values,
        intact_probability=1 - hit_chance,
        expected_moves=None if mean.moves is None else scale * mean.moves,
        least_expected=None if mean.least is None else scale * mean.least,
        standard_error=scale * standard_error,
        is_complete=is_complete,
        is_sampled=is_sampled,
        seating=plan.seating,
        expected_penalty=penalty,
        is_penalty_proved=is_penalty_proved,
    )
