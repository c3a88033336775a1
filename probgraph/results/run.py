"""A result that is stored."""

from dataclasses import dataclass

from probgraph.results.records import RunSummary
from probgraph.results.result import Result


@dataclass(frozen=True, eq=False, repr=False)
class Run(Result):
    """A result with its number, label and network in a database."""

    run: int
    label: str | None
    network: str
    created_at: str
    duration: float
    """The seconds that the analysis took."""
    version: str

    def summary(self) -> RunSummary:
        """Return the figures for the whole network, and when and how the run was made."""
        return {
            "run": self.run,
            "label": self.label,
            "network": self.network,
            **super().summary(),
            "created_at": self.created_at,
            "duration": self.duration,
            "version": self.version,
        }
