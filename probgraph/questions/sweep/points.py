"""Trying each variable alone, at several amounts."""

from collections.abc import Iterator, Sequence
from pkgutil import resolve_name
from typing import TYPE_CHECKING

import numpy as np

from probgraph.engine.runtime.pool import Pool
from probgraph.model.domain import Floats
from probgraph.model.graphs import sizes_of
from probgraph.questions.settings import Settings
from probgraph.results.sweep import EXPOSURE_UNIT, Curve, Swept

if TYPE_CHECKING:
    from probgraph.engine.deciding.session import Session

_SOLVING = "probgraph.questions.sweep.solved:solved_curves"

Trial = tuple[str, Sequence[int]]
"""A variable, and the ascending numbers of values to remove from it."""


def sweep(
    pool: Pool["Session"], trials: Sequence[Trial], settings: Settings
) -> Iterator[list[Swept]]:
    """Yield the curves in parts. Each point is the analysis of the hypothesis `{variable: k}`."""
    task = _SOLVING if settings.solve else settings.method.sweep
    return pool.map(resolve_name(task), settings, trials)


def point_by_point(session: "Session", settings: Settings, trials: Sequence[Trial]) -> list[Swept]:
    """Sweep with a method that has no quicker way than to analyze each point."""
    graph, analyze = session.graph, resolve_name(settings.method.function)
    before, swept = analyze(graph, {}), []
    for name, removed in trials:
        session.stop_if_cancelled()
        results = [analyze(graph, {name: k}) for k in removed]
        totals = [result.expected_inconsistent for result in results]
        tipping = next((k for k, total in zip(removed, totals, strict=True) if total >= 1), None)
        added = [sum(r.expected(x) - before.expected(x) for r in results) for x in graph]
        curve = Curve(name, removed, totals, [None] * len(totals), tipping)
        swept.append(with_exposure(curve, list(graph), added / np.maximum(sizes_of(graph), 1)))
    return swept


def with_exposure(curve: Curve, names: list[str], shares: Floats) -> Swept:
    units = np.rint(shares * (EXPOSURE_UNIT / len(curve.removed)))
    exposure = {names[other]: int(units[other]) for other in np.flatnonzero(units).tolist()}
    exposure.pop(curve.variable, None)
    return Swept(curve, exposure)
