"""One record for each method. The command line, the web form and the help texts follow from it.

The code is named and not imported, so that listing the methods loads none of it.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Method:
    name: str
    summary: str
    """One line that helps a user to choose it."""
    standing: str
    """What its result is worth, said under each."""
    function: str
    """Takes a constraint graph and the removals. If it `simulates`: a pool, losses and settings."""
    sweep: str = "probgraph.questions.sweep.points:point_by_point"
    simulates: bool = False
    """It draws outcomes, so it takes samples, a seed and a pool, and knows of wipe-outs."""
    estimates: bool = False
    """It passes expected losses on as removals, and expects an arc-consistent network."""
    adds_neighbours: bool = False
    """Every neighbour counts toward a value's probability, and not only the worst."""


METHODS = {
    method.name: method
    for method in (
        Method(
            "direct",
            "The first step, exactly, with no cascade.",
            "This is exact for the first step, and leaves the cascade out.",
            "probgraph.paper.first_step.direct:direct",
            sweep="probgraph.questions.sweep.estimated:first_step_curves",
            adds_neighbours=True,
        ),
        Method(
            "bound",
            "The paper's lower bound on the first step.",
            "This is a lower bound on the first step, and leaves the cascade out.",
            "probgraph.paper.first_step.bound:bound",
            sweep="probgraph.questions.sweep.estimated:first_step_curves",
        ),
        Method(
            "propagate",
            "ProbAC (or probac), a fast estimate of the cascade.",
            "This is ProbAC's estimate. The method simulate gives the whole cascade.",
            "probgraph.paper.probac.propagate:propagate",
            sweep="probgraph.questions.sweep.estimated:estimated_curves",
            estimates=True,
        ),
        Method(
            "simulate",
            "The whole cascade, over every outcome or over samples.",
            "This is the whole cascade: removal, then arc consistency to the fixpoint.",
            "probgraph.questions.cascade.simulate:simulate",
            sweep="probgraph.questions.sweep.simulated:simulated_curves",
            simulates=True,
            adds_neighbours=True,
        ),
    )
}
ALIASES = {"probac": "propagate"}
"""Other names that a user may type. A run is stored under its method's own."""
DEFAULT = METHODS["propagate"]
SIMULATION = METHODS["simulate"]
