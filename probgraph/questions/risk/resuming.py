"""Starting a later question about a run from what the run has proved."""

from probgraph.engine.deciding.session import Session
from probgraph.engine.runtime.budget import Budget
from probgraph.model.losses.items import Items
from probgraph.questions.risk.lattice import Lattice, lattice_of
from probgraph.results.solvability import Known, Solvability


def resume(session: Session, items: Items, solved: Solvability | None) -> None:
    """Give the session's deciders the run's solutions and fatal sets."""
    known: Known = solved.known if solved else {}
    sets = [
        sorted({*items.certain, *items.number_of[lost].tolist()}) for lost in known.get("fatal", ())
    ]
    session.start_from({"solutions": known.get("solutions", []), "fatal": sets}, items.draws)


def resumed(
    session: Session, items: Items, solved: Solvability | None, budget: Budget
) -> Lattice | None:
    """Resume a run, and return its lattice if it has one."""
    resume(session, items, solved)
    is_alike = len(items) == items.drawn.item_count and session.is_monotone
    is_alike = is_alike and not items.drawn.scenarios
    if not is_alike or not session.prepare(budget):
        return None
    return lattice_of(session.problem, items.drawn, solved.known if solved else {})
