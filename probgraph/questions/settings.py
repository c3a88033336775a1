"""How to analyze. Making the settings checks them, so that a mistake costs no work."""

import math
import secrets
from collections.abc import Sequence
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any, Self

from probgraph.errors import UsageError
from probgraph.hints import Option
from probgraph.model import limits
from probgraph.model.arguments import check_choice, instance_of, only_with, whole_number
from probgraph.model.losses.loss import Loss
from probgraph.questions.methods import ALIASES, DEFAULT, METHODS, SIMULATION, Method
from probgraph.results.solvability import Known

DEFAULT_SAMPLES = 10_000
DEFAULT_SECONDS = 60.0
_FINEST_PRECISION = 1e-5
_RANGES = {
    "samples": (1, limits.SAMPLES.most),
    "seed": (0, 2**63 - 1),
    "jobs": (1, 1024),
    "notice": (0, 10_000),
}
_SIMULATING = Option("method", SIMULATION.name)


def method_named(name: object) -> Method:
    check_choice("a method", name, [*METHODS, *ALIASES])
    return METHODS[ALIASES.get(str(name), str(name))]


def method_for(name: object, losses: Sequence[Loss] = (), solve: bool = False) -> Method:
    """Return the named method if it can answer the question, or with no name the usual one."""
    unusual = next((loss for loss in losses if not loss.is_plain), None)
    if name is None:
        return SIMULATION if unusual or solve else DEFAULT
    method = method_named(name)
    if unusual and not method.simulates:
        reason = (
            f"{method.name} cannot take {unusual.place}: its formulas need each variable to lose "
            "a fixed number of its values, independently."
        )
        raise only_with("method", _SIMULATING, reason)
    if solve and not method.simulates:
        raise only_with("method", _SIMULATING, f"{method.name} has no outcomes to solve.")
    return method


def jobs_of(jobs: object) -> int | None:
    return whole_number("jobs", jobs, *_RANGES["jobs"])


def seconds_of(time_limit: object) -> float:
    if time_limit is None:
        return DEFAULT_SECONDS
    if (
        isinstance(time_limit, bool)
        or not isinstance(time_limit, Real)
        or not float(time_limit) > 0
    ):
        raise UsageError("the time limit must be a number of seconds above 0.")
    return float(time_limit)


@dataclass(frozen=True)
class Settings:
    method: Method
    samples: int | None = None
    seed: int | None = None
    precision: float | None = None
    jobs: int | None = None
    scheduler: str | None = None
    solve: bool = False
    time_limit: float | None = None
    known: Known | None = None
    """What an earlier run on the same items has proved."""
    plan: Sequence[int] | None = None
    """A solution that has been checked, as the position of each variable that is searched."""
    max_penalty: float | None = None
    notice: int | None = None
    share: float = 1.0
    """Of the time, where this is one of several cases."""

    @property
    def seconds(self) -> float:
        return seconds_of(self.time_limit) * self.share

    def __post_init__(self) -> None:
        for name, (low, high) in _RANGES.items():
            object.__setattr__(self, name, whole_number(name, getattr(self, name), low, high))
        precision: object = self.precision
        if precision is not None:
            if not isinstance(precision, Real) or not _FINEST_PRECISION <= float(precision) < 1:
                raise UsageError(f"precision must be at least {_FINEST_PRECISION:.5f} and below 1.")
            object.__setattr__(self, "precision", float(precision))
        most: object = self.max_penalty
        if most is not None:
            if isinstance(most, bool) or not isinstance(most, Real) or not math.isfinite(most):
                raise UsageError("the most penalty must be a number.")
            is_whole = float(most).is_integer()
            object.__setattr__(self, "max_penalty", int(float(most)) if is_whole else float(most))
        if self.scheduler is not None:
            instance_of("scheduler", self.scheduler, str, "a Dask scheduler's address")
        if self.time_limit is not None and self.seconds and not self.solve:
            raise only_with("time_limit", Option("solve", True), "only solving has a time limit.")
        for name in ("samples", "seed", "precision"):
            if getattr(self, name) is not None and not self.method.simulates:
                raise only_with(name, _SIMULATING, f"{self.method.name} draws no samples.")

    @classmethod
    def for_run(cls, losses: Sequence[Loss], method: object, solve: bool, **others: Any) -> Self:
        """Only solving sees rooms, absences, penalties and notice, so each of them asks for it."""
        has_more = any(others.get(key) is not None for key in ("max_penalty", "notice"))
        solve = solve or has_more or any(loss.needs_solving for loss in losses)
        settings = cls(method_for(method, losses, solve), solve=solve, **others)
        settings.check_for_one_run()
        return settings

    def check_for_one_run(self) -> None:
        if self.scheduler is not None and not self.method.simulates:
            reason = f"one run of {self.method.name} cannot be spread over a cluster."
            raise only_with("scheduler", _SIMULATING, reason)

    def seeded(self) -> Self:
        """Give a simulation a seed short enough to type, and to pass through JavaScript."""
        if self.seed is None and self.method.simulates:
            return replace(self, seed=secrets.randbits(32))
        return self
