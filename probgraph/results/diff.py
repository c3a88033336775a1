"""Comparing runs, across methods and across networks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import get_args

from probgraph.model.arguments import check_choice, whole_number
from probgraph.results.fatal_sets import FatalSets
from probgraph.results.intervals import Estimate, within_sampling_error
from probgraph.results.records import Cell, Change, DiffSummary, FatalDifference, Row, Unmatched
from probgraph.results.result import Level, total_estimate, value_estimates, variable_estimate
from probgraph.results.run import Run

# Two methods reach the same number by different roundings.
_ROUNDING = 1e-12


@dataclass(frozen=True, eq=False)
class Diff:
    """Two or more runs side by side, matched by variable name and by value.

    A `change` is the largest figure less the smallest, negative if the smallest is of a later run.
    For two runs, that is the second less the first.
    """

    runs: Sequence[Run]
    fatal: Sequence[FatalSets | None] = field(default=(), kw_only=True)
    """The stored fatal sets of each run."""

    def summary(self) -> DiffSummary:
        """Return the runs, where their hypotheses differ, their totals, and what some lack."""
        return {
            "runs": [run.summary() for run in self.runs],
            **_change([total_estimate(run) for run in self.runs]),
            "hypotheses": self._hypotheses(),
            "unmatched": self._unmatched(),
            "fatal_sets": self._fatal_differences(),
        }

    def _fatal_differences(self) -> list[FatalDifference] | None:
        """List the sets that only some runs have, up to the size at which all are complete."""
        lists = [found for found in self.fatal if found]
        if len(lists) < len(self.runs):
            return None
        complete = min(found["complete_up_to"] for found in lists)
        sets: dict[frozenset[str], FatalDifference] = {}
        for run, found in zip(self.runs, lists, strict=True):
            for one in (one for one in found["sets"] if one["size"] <= complete):
                entry: FatalDifference = {"items": one["items"], "text": one["text"], "runs": []}
                sets.setdefault(frozenset(one["items"]), entry)["runs"].append(run.run)
        return [entry for entry in sets.values() if len(entry["runs"]) < len(lists)]

    def records(self, by: Level = "variable", top: int | None = None) -> list[Row]:
        """Return what changes, the largest first, with a column `run_N` for each run.

        It is None for a run whose network lacks the variable or value.
        """
        check_choice("a level", by, get_args(Level))
        found: list[tuple[float, Row]] = []
        for key, estimates in self._matched(by):
            present = [estimate for estimate in estimates if estimate is not None]
            if len(present) > 1 and (change := _change(present))["change"]:
                row = key | self._columns([e.value if e else None for e in estimates])
                row["change"] = change["change"]
                row["within_sampling_error"] = change["within_sampling_error"]
                found.append((round(abs(change["change"]), 12), row))
        found.sort(key=lambda entry: -entry[0])
        return [row for _, row in found[: whole_number("top", top, 0)]]

    def _columns(self, figures: Sequence[Cell]) -> Row:
        return {f"run_{run.run}": figure for run, figure in zip(self.runs, figures, strict=True)}

    def _names(self) -> list[str]:
        return list(dict.fromkeys(name for run in self.runs for name in run.domains))

    def _matched(self, by: Level) -> Iterator[tuple[Row, list[Estimate | None]]]:
        for name in self._names():
            if not any(name in run.affected for run in self.runs):
                continue
            if by == "variable":
                yield (
                    {"variable": name},
                    [variable_estimate(r, name) if name in r.domains else None for r in self.runs],
                )
                continue
            values = {str(v): v for run in self.runs for v in run.domains.get(name, ())}
            sides = [
                dict(zip(map(str, run.domains[name]), value_estimates(run, name), strict=True))
                if name in run.domains
                else {}
                for run in self.runs
            ]
            for text, value in values.items():
                yield {"variable": name, "value": value}, [side.get(text) for side in sides]

    def _hypotheses(self) -> list[Row]:
        found: list[Row] = []
        for name in self._names():
            removed = [r.hypothesis.get(name, 0) if name in r.domains else None for r in self.runs]
            if any(removed) and len(set(removed)) > 1:
                found.append({"variable": name, **self._columns(removed)})
        return found

    def _unmatched(self) -> list[Unmatched]:
        """List each variable (with the value None) or value that only some of the runs have."""
        found: list[Unmatched] = []
        for name in self._names():
            having = [run for run in self.runs if name in run.domains]
            if len(having) < len(self.runs):
                found.append({"variable": name, "value": None, "runs": [r.run for r in having]})
            if any(run.domains[name] != having[0].domains[name] for run in having):
                texts = {run.run: set(map(str, run.domains[name])) for run in having}
                for text, value in {str(v): v for r in having for v in r.domains[name]}.items():
                    runs = [run for run, known in texts.items() if text in known]
                    if len(runs) < len(having):
                        found.append({"variable": name, "value": value, "runs": runs})
        return found


def _change(estimates: list[Estimate]) -> Change:
    lowest, highest = min(estimates), max(estimates)
    gap = highest.value - lowest.value
    if gap <= _ROUNDING * highest.value:
        gap = 0.0
    falls = gap and estimates.index(lowest) > estimates.index(highest)
    return {
        "change": -gap if falls else gap,
        "within_sampling_error": within_sampling_error(lowest, highest),
    }
