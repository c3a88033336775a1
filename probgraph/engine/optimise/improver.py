"""What an improver is: a way to find a timetable, a better one, or a higher bound."""

from enum import Enum, auto
from typing import ClassVar, NamedTuple

from probgraph.engine.optimise.best import Best, Needs
from probgraph.engine.optimise.problem import TimetableProblem
from probgraph.engine.runtime.budget import Budget

# In CP-SAT's deterministic time. Less goes on presolve alone.
SHORT_PROOF = 0.5


class Role(Enum):
    """What an improver does in a race. A target has one local search: the first that takes it."""

    NONE = auto()
    LOCAL_SEARCH = auto()
    LOCAL_PROOF = auto()
    """It shares the proof's thread, and goes first."""
    PROOF = auto()
    INTERLUDE = auto()
    """It gets one long turn at `improve`, in the middle of the race."""


class Lap(NamedTuple):
    """One turn of a race."""

    number: int
    effort: float
    takes_turns: bool
    """The local search and the proof share one thread."""
    workers: int = 1


class Improver:
    """Override only the steps that it has. Threads share it, so a search's state is in `Best`.

    Whatever it finds goes through `problem.offer`, which checks it. Only a proof raises the bound.
    """

    takes: ClassVar[Needs] = Needs.NOTHING
    role: ClassVar[Role] = Role.NONE
    uses_many_threads: ClassVar[bool] = False
    needs_the_whole: ClassVar[bool] = True
    """The network is laid out only when an improver that needs it is about to be asked."""

    def __init__(self, problem: TimetableProblem) -> None:
        self.problem = problem

    def applies(self, best: Best) -> bool:
        return best.needs in self.takes

    def find(self, best: Best, effort: float, budget: Budget) -> None:
        """Take a turn while no timetable is known. Before a race, the effort is infinite."""

    def improve(self, best: Best, effort: float, budget: Budget) -> None:
        """Take a turn at a better timetable or a higher bound, on one of many searches."""

    def open(self, best: Best, budget: Budget) -> None:
        """Try briefly and alone, before the threads of a race start."""

    def run_a_lap(self, best: Best, lap: Lap, budget: Budget) -> None:
        """Take a turn in a race, which has only this search to spend its time on."""
