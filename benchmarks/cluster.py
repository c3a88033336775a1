"""What the parts of a sweep of Rlfap-scen-11 cost, and from them its time on 100 Dask workers."""

import tempfile
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from statistics import mean

from distributed import LocalCluster

import probgraph
from benchmarks.common import CORPUS, print_table, seconds
from probgraph.engine.deciding.session import Session
from probgraph.engine.runtime.cluster import ClusterPool
from probgraph.engine.runtime.pool import Pool, local_pool
from probgraph.questions.methods import DEFAULT, SIMULATION
from probgraph.questions.settings import Settings
from probgraph.questions.sweep import points as analysis
from probgraph.workspace.sweeping import plan

WORKERS = 100
EMPTY_TASKS = 300
# Each sweep, and one in how many of its variables are timed.
SWEEPS = {
    "`propagate`": (Settings(DEFAULT), 1),
    "`simulate`, 10,000 samples": (Settings(SIMULATION, 10_000, 1), 5),
    "`simulate`, 1,000,000 samples": (Settings(SIMULATION, 1_000_000, 1), 20),
}


def compute(pool: Pool[Session], trials: Sequence[analysis.Trial], settings: Settings) -> None:
    list(analysis.sweep(pool, trials, settings))


def dask_costs(workspace: probgraph.Workspace, name: str) -> tuple[float, float]:
    """Return the seconds to start a sweep on warm workers, and the seconds that a task adds."""
    with LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    ) as cluster:
        address = cluster.scheduler_address
        workspace.sweep(name, scheduler=address)
        start = seconds(lambda: workspace.sweep(name, only="x1", remove=1, scheduler=address), 3)
        graph = probgraph.constraint_graph(workspace.network(name))
        with ClusterPool(graph, Session, address) as pool:
            pool.task_seconds = 0  # One item to a task.
            empty = seconds(lambda: list(pool.map(lambda *_: None, None, range(EMPTY_TASKS))))
    return start, empty / EMPTY_TASKS


def rows(workspace: probgraph.Workspace) -> Iterator[list[object]]:
    name = workspace.import_file(CORPUS / "xcsp3/Rlfap-scen-11.xml.lzma")["network"]
    network = workspace.network(name)
    trials, pool = (
        plan(network, (), ()),
        local_pool(Session(probgraph.constraint_graph(network)), 1),
    )
    points = workspace.sweep(name, jobs=1).point_count
    storing = seconds(lambda: workspace.sweep(name, jobs=1), 3) - seconds(
        partial(compute, pool, trials, SWEEPS["`propagate`"][0]), 3
    )
    start, task = dask_costs(workspace, name)
    for title, (settings, step) in SWEEPS.items():
        compute(pool, trials[:1], settings)
        if step == 1:
            each = [seconds(partial(compute, pool, trials, settings), 3) / len(trials)]
        else:
            each = [seconds(partial(compute, pool, [one], settings)) for one in trials[::step]]
        total = mean(each) * len(trials)
        tasks = min(max(total / ClusterPool.task_seconds, 2 * WORKERS), len(trials))
        # The last variable to start may be the slowest, and no other worker can help with it.
        spread = start + storing + max(total / WORKERS + max(each), tasks * task)
        alone = storing + total
        yield [
            title,
            f"{total / points * 1e3:.3f}",
            f"{alone:.1f}",
            f"{spread:.1f}",
            f"{alone / spread:.1f}",
        ]
    print(f"\nStart {start:.2f} s, storing {storing:.2f} s, a task {task * 1e3:.1f} ms.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        headings = "Sweep", "A point (ms)", "One thread (s)", "100 workers (s)", "Gain"
        print_table(headings, rows(probgraph.Workspace(Path(scratch, "benchmark.db"))))
