"""Starting a later question about a run from what the run has proved."""

from contextlib import suppress

from probgraph.engine.deciding.session import search_network, start_from
from probgraph.engine.runtime.budget import Check, OutOfTimeError
from probgraph.engine.runtime.pool import GraphContext
from probgraph.model.losses.items import Items
from probgraph.questions.risk.lattice import Lattice, lattice_of
from probgraph.results.solvability import Known, Solvability


def resumed(
    context: GraphContext, items: Items, solved: Solvability | None, check: Check
) -> Lattice | None:
    """Give the deciders the run's solutions and fatal sets. Returns its lattice, if it has one."""
    known: Known = solved.known if solved else {}
    sets = [
        sorted({*items.certain, *items.number_of[own].tolist()}) for own in known.get("fatal", ())
    ]
    start_from(context, {"solutions": known.get("solutions", []), "fatal": sets}, items.draws)
    with suppress(OutOfTimeError):
        if len(items) == items.drawn.item_count:
            return lattice_of(search_network(context, check), items.drawn, known)
    return None
