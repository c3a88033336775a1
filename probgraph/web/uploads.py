"""A plan that is uploaded for a stored network."""

from typing import BinaryIO

from probgraph.model.network import Network
from probgraph.report.assumptions import not_checked
from probgraph.results.kept_plans import UPLOADED, Circumstances, KeptPlan
from probgraph.workspace import situations
from probgraph.workspace.desk import Desk


def keep_uploaded_plan(desk: Desk, network: Network, base: KeptPlan, file: BinaryIO) -> KeptPlan:
    """Store it in place of `base`. What was lost for that plan is still lost."""
    plan = situations.plan_for(network, file)
    record = {
        "solution": plan.values,
        "seats": plan.seating,
        "file": str(file.name).encode(errors="replace").decode(),
        "text": " ".join(not_checked(plan.not_checked)),
    }
    return desk.keep(UPLOADED, record, Circumstances(base.losses, base.now), base)
