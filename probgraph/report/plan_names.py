"""What to call a stored plan."""

from probgraph.feedback import counted
from probgraph.results import kept_plans
from probgraph.results.kept_plans import KeptPlan


def plan_name(plan: KeptPlan) -> str:
    if plan.kind == kept_plans.OWN:
        return "the plan from your files" if plan.values else "no plan yet"
    if plan.kind == kept_plans.REPAIR:
        return f"repair {plan.number}"
    origins = {
        kept_plans.GIVEN: f"given with answer {plan.record.get('run')}",
        kept_plans.STURDIEST: f"the sturdier one from answer {plan.record.get('run')}",
        kept_plans.UPLOADED: f"from {plan.record.get('file')}",
        kept_plans.SOLVED: "found from nothing",
        kept_plans.RESTORED: "with something taken back",
        kept_plans.CARRIED: "carried over to the changed files",
    }
    return f"plan {plan.number} ({origins[plan.kind]})"


def plan_in_brief(plan: KeptPlan) -> str:
    """Say what a plan was made for and what it came to, for a list."""
    said = [plan.record.get("asked", "")]
    if not plan.values:
        said.append("None exists." if plan.record.get("solvable") is False else "Undecided.")
    elif "changes" in plan.record or "moves" in plan.record:
        changes = plan.record.get("changes", plan.record.get("moves"))
        said.append(f"{counted(len(changes), 'change')}.")
    if plan.record.get("unplaced"):
        said.append(f"{len(plan.record['unplaced']):,} left out or short.")
    return " ".join(filter(None, said))
