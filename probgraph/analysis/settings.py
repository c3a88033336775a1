"""How to analyze. Making the settings checks them, so that a mistake costs no work."""

import secrets
from dataclasses import dataclass, replace
from numbers import Real
from typing import Self

from probgraph.analysis.methods import METHODS, SIMULATION, Method
from probgraph.errors import UsageError
from probgraph.hints import Option
from probgraph.model import limits
from probgraph.model.arguments import check_choice, instance_of, only_with, whole_number

DEFAULT_SAMPLES = 10_000
_FINEST_PRECISION = 1e-5
_RANGES = {"samples": (1, limits.SAMPLES.most), "seed": (0, 2**63 - 1), "jobs": (1, 1024)}
_SIMULATING = Option("method", SIMULATION.name)


def method_named(name: object) -> Method:
    check_choice("a method", name, METHODS)
    return METHODS[str(name)]


@dataclass(frozen=True)
class Settings:
    method: Method
    samples: int | None = None
    seed: int | None = None
    precision: float | None = None
    jobs: int | None = None
    scheduler: str | None = None

    def __post_init__(self) -> None:
        for name, (low, high) in _RANGES.items():
            object.__setattr__(self, name, whole_number(name, getattr(self, name), low, high))
        precision: object = self.precision
        if precision is not None:
            if not isinstance(precision, Real) or not _FINEST_PRECISION <= float(precision) < 1:
                raise UsageError(f"precision must be at least {_FINEST_PRECISION:.5f} and below 1.")
            object.__setattr__(self, "precision", float(precision))
        if self.scheduler is not None:
            instance_of("scheduler", self.scheduler, str, "a Dask scheduler's address")
        for name in ("samples", "seed", "precision"):
            if getattr(self, name) is not None and not self.method.simulates:
                raise only_with(name, _SIMULATING, f"{self.method.name} draws no samples.")

    def check_for_one_run(self) -> None:
        if self.scheduler is not None and not self.method.simulates:
            reason = f"one run of {self.method.name} cannot be spread over a cluster."
            raise only_with("scheduler", _SIMULATING, reason)

    def seeded(self) -> Self:
        """Give a simulation a seed short enough to type, and to pass through JavaScript."""
        if self.seed is None and self.method.simulates:
            return replace(self, seed=secrets.randbits(32))
        return self
