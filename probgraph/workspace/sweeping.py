"""Running a sweep so that an interruption loses about a second of work."""

import hashlib
import json
import time
from collections.abc import Iterable, Sequence
from dataclasses import replace

from probgraph.errors import InputError, ProbgraphError
from probgraph.feedback import counted, note, progress
from probgraph.model.graphs import Graph
from probgraph.model.losses.hypothesis import Amount, matching
from probgraph.model.network import Network
from probgraph.questions.compute import open_pool
from probgraph.questions.settings import DEFAULT_SAMPLES, Settings
from probgraph.questions.sweep import points as analysis
from probgraph.results.sweep import Least, Swept
from probgraph.store import sweeps
from probgraph.store.database import Database
from probgraph.store.networks import Stored

_SAVE_SECONDS = 1.0


def plan(
    network: Network, only: Iterable[str], remove: Iterable[int | str]
) -> list[analysis.Trial]:
    """Return each variable's points. An amount that comes to 0, or exceeds a domain, gives none."""
    amounts = [Amount.parse(amount) for amount in remove]
    chosen = {name for pattern in only for name in matching(network.domains, pattern)}
    trials: list[analysis.Trial] = []
    too_small = 0
    for name, domain in network.domains.items():
        if name in chosen or not chosen:
            wanted = {amount.of(len(domain)) for amount in amounts}
            possible = sorted(k for k in wanted if 0 < k <= len(domain))
            too_small += len(possible) < len(wanted)
            if points := possible if amounts else range(1, len(domain)):
                trials.append((name, points))
    if not trials:
        raise InputError("there is nothing to sweep: no chosen domain can lose those amounts.")
    if too_small:
        note(f"Skipped an amount that is 0 or too large for {counted(too_small, 'variable')}.")
    return trials


def run(
    database: Database,
    stored: Stored,
    graph: Graph,
    trials: list[analysis.Trial],
    settings: Settings,
) -> int:
    """Compute and store the points that an earlier, interrupted sweep of this plan has not."""
    numbers = {name: number for number, name in enumerate(graph)}
    with open_pool(graph, settings) as pool:
        number, fixed, done = _begin(database, stored, trials, settings)
        remaining = [trial for trial in trials if numbers[trial[0]] not in done]
        unsaved: list[Swept] = []

        def save() -> None:
            if unsaved:
                with database.write() as connection:
                    sweeps.add(connection, number, numbers, unsaved)
                unsaved.clear()

        saved_at = time.monotonic()
        try:
            with progress("Sweeping", sum(len(points) for _, points in remaining)) as advance:
                for part in analysis.sweep(pool, remaining, fixed):
                    unsaved += part
                    advance(sum(len(swept.curve.removed) for swept in part))
                    if time.monotonic() > saved_at + _SAVE_SECONDS:
                        save()
                        saved_at = time.monotonic()
        except KeyboardInterrupt:
            note(f"Sweep {number} is unfinished. The same command resumes it.")
            raise
        finally:
            save()
    return number


def _begin(
    database: Database, stored: Stored, trials: list[analysis.Trial], settings: Settings
) -> tuple[int, Settings, set[int]]:
    samples, seed = settings.samples or DEFAULT_SAMPLES, settings.seeded().seed
    recipe = [settings.method.name, samples, [(name, list(points)) for name, points in trials]]
    recipe += ["solve"] if settings.solve else []
    key = hashlib.sha256(json.dumps(recipe).encode()).hexdigest()
    with database.write() as connection:
        if interrupted := sweeps.unfinished(connection, stored, key, settings.seed):
            number, seed = interrupted
        else:
            number = sweeps.begin(
                connection,
                stored,
                method=settings.method.name,
                plan=key,
                planned_points=sum(len(points) for _, points in trials),
                samples=samples if settings.method.simulates else None,
                seed=seed,
            )
        done = sweeps.finished_variables(connection, number)
    if interrupted:
        note(f"Resuming sweep {number}: {len(done):,} of {len(trials):,} variables are done.")
    return number, replace(settings, seed=seed), done


def find_least(graph: Graph, names: Sequence[str]) -> list[Least]:
    from probgraph.questions.sweep.least_loss import least_losses

    try:
        with progress("Finding the least losses"):
            return least_losses(graph, names)
    except ProbgraphError as error:
        note(f"The least losses are left out: {error.cause}")
        return []
