"""A result that is stored."""

from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from itertools import takewhile
from typing import Any, cast

from probgraph.model.attributes import Attributes
from probgraph.model.nouns import Nouns, labelled_schedule
from probgraph.model.reading import Reading
from probgraph.model.schedule.extras import Extras
from probgraph.model.schedule.schedule import Schedule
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
    _: KW_ONLY
    typed: str = ""
    """The hypothesis as it was typed."""
    nouns: Nouns = Nouns()  # noqa: RUF009 (it is immutable)
    attributes: Attributes = field(default_factory=Attributes)
    reading: Reading = field(default_factory=Reading)
    extras: Extras = field(default_factory=Extras)
    is_partial: bool = False
    """The import left constraints out."""
    declared_schedule: Schedule | None = None
    network_version: int = 1
    plan_number: int | None = None
    """The stored plan that it started from. That from the files is 0."""

    @cached_property
    def schedule(self) -> Schedule:
        """Its calendar, its roster and the sources of its rules. Private."""
        return self.declared_schedule or labelled_schedule(self)

    def summary(self) -> RunSummary:
        """Return the figures for the whole network, and when and how the run was made."""
        record: Any = {"run": self.run, "label": self.label, "network": self.network}
        figures = super().summary()
        # Programs read the columns of CSV by their place too, so later keys come last.
        record |= takewhile(lambda entry: entry[0] != "losses", figures.items())
        record |= {"created_at": self.created_at, "duration": self.duration}
        record |= {"version": self.version} | dict(figures)
        record |= {"network_version": self.network_version, "plan": self.plan_number}
        return cast("RunSummary", record)

    @property
    def in_words(self) -> str:
        """The hypothesis, as a planner would say it."""
        from probgraph.model.losses.wording import hypothesis_in_words

        return hypothesis_in_words(self.losses, self)


def held_in(run: Run) -> list[str]:
    """Return the reserves that a run could use."""
    return sorted(run.situation.held) if run.situation else []


def withheld_in(run: Run) -> list[str]:
    return [name for name in run.extras.reserves if name not in held_in(run)]
