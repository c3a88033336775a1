"""A real Dask scheduler with two worker processes, on loopback."""

import os
import signal
import socket
from concurrent.futures import ThreadPoolExecutor

import pytest
from distributed import Client, LocalCluster

import probgraph
from probgraph import Loss
from tests.helpers import PLACES, SHEETS, shared, slow, start, wait_until
from tests.reserves.test_holding import session
from tests.strategies import long_chain


@pytest.fixture
def cluster():
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    options["scheduler_kwargs"] = {"dashboard_address": "127.0.0.1:0"}
    # As a default client, this one would do the work of a forgotten one in the product.
    with (
        LocalCluster(n_workers=2, **options) as started,
        Client(started, set_as_default=False) as client,
    ):
        yield client


def simulation(workspace, **where):
    run = workspace.analyze(
        "chain", {"*": 12}, method="simulate", samples=6_000_000, seed=1, **where
    )
    return run.simulation, run.records()


def sweep(workspace, **where):
    found = workspace.sweep(
        "chain", remove=[15, 20], method="simulate", samples=500_000, seed=1, **where
    )
    return found.records(), found.ranking(), found.exposure()


def test_a_sweep_of_estimates_is_the_local_one(cli, workspace, cluster):
    workspace.add(long_chain(), "chain")
    cli("sweep", "chain", "--scheduler", cluster.scheduler.address)
    remote, local = workspace.show_sweep(1), workspace.sweep("chain")
    assert (remote.records(), remote.exposure()) == (local.records(), local.exposure())
    assert all(cluster.run(lambda dask_worker: dask_worker.state.executed_count).values())


@pytest.mark.parametrize("work", [simulation, sweep])
@slow
def test_killing_a_worker_midway_changes_nothing(workspace, cluster, work):
    workspace.add(long_chain(), "chain")
    expected = work(workspace)
    address, pid = next(iter(cluster.run(os.getpid).items()))

    def is_at_work(dask_worker):
        return dask_worker.state.executed_count >= 2 and dask_worker.state.executing_count

    with ThreadPoolExecutor() as threads:
        running = threads.submit(work, workspace, scheduler=cluster.scheduler.address)
        wait_until(lambda: running.done() or cluster.run(is_at_work, workers=[address])[address])
        os.kill(pid, signal.SIGKILL)
        assert not running.done()
        assert running.result() == expected


@slow
def test_solving_and_unequal_chances_give_the_local_result(workspace, cluster):
    workspace.import_file(SHEETS / "exams.xlsx")
    found = []
    for where in ({}, {"scheduler": cluster.scheduler.address}):
        runs = [
            workspace.analyze(
                "exams", Loss("*", mode=mode, chance=0.2), solve=True, seed=1, **where
            )
            for mode in ("each", "shared")
        ]
        points = workspace.sweep("exams", solve=True, seed=1, **where).records()
        found.append(([(run.simulation, run.solvability, run.records()) for run in runs], points))
    assert found[0] == found[1]


def test_losing_the_scheduler_is_one_clear_line(valley, cluster):
    address = cluster.scheduler.address
    endless = "--remove=*=50%", "--method=simulate", f"--samples={10**12}"
    with start("analyze", "valley", *endless, "--scheduler", address) as job:
        wait_until(lambda: any(cluster.processing().values()))
        cluster.shutdown()
        assert job.stderr.read() == f"Error: lost the Dask scheduler at {address}.\n"
    assert (job.returncode, valley.runs()) == (1, [])


def test_a_scheduler_that_does_not_answer(cli, valley, monkeypatch):
    monkeypatch.setattr("probgraph.engine.runtime.cluster._CONNECT_SECONDS", 0.5)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{silent.getsockname()[1]}"
        answer = cli("sweep", "valley", "--scheduler", address, status=1)
    assert f"cannot reach a Dask scheduler at {address}" in answer.err
    assert valley.sweeps() == []


def test_a_client_that_is_stopped_leaves_nothing_on_the_cluster(valley, cluster):
    def ours():
        names = [*cluster.cluster.scheduler.plugins, *cluster.cluster.scheduler.worker_plugins]
        names += sum(cluster.run(lambda dask_worker: [*dask_worker.plugins]).values(), [])  # noqa: RUF017
        return [name for name in names if name.startswith("probgraph")]

    endless = "--remove=*=50%", "--method=simulate", f"--samples={10**12}"
    with start("analyze", "valley", *endless, "--scheduler", cluster.scheduler.address) as job:
        wait_until(lambda: any(cluster.processing().values()))
        assert ours()
        job.terminate()
    wait_until(lambda: not ours())


def test_closing_rooms_gives_the_listed_risk(workspace, cluster):
    loss = Loss(rooms="*", mode="shared", by="Day", chance=0.1)
    run = workspace.analyze(PLACES / "everything.json", loss, scheduler=cluster.scheduler.address)
    assert run.summary()["unsolvable_probability"] == pytest.approx(0.0232129)


def test_a_wards_contingencies_are_the_local_ones(cluster):
    ward = probgraph.read(shared("corpus/rosters/ward-grid.xlsx"), sheets={"Cover": "target"})
    sick_days = [
        Loss(name, values=[shift for shift in "EL" if shift in domain], mode="together", chance=0.1)
        for name, domain in ward.domains.items()
        if "E" in domain or "L" in domain
    ]

    def moves(**where):
        found = probgraph.contingencies(ward, sick_days, notice=0, time_limit=600, **where)
        assert found["open_count"] == found["unproved_count"] == 0
        return {row["item"]: (row["solvable"], row["move_count"]) for row in found["items"]}

    assert moves(scheduler=cluster.scheduler.address) == moves()
    assert any(cluster.run(lambda dask_worker: dask_worker.state.executed_count).values())


@pytest.mark.parametrize("notice", [None, 0])
def test_bundles_of_reserves_are_the_local_ones(cluster, notice):
    network, loss = session(), probgraph.Loss("*", mode="shared", by="Day", chance=0.1)
    remote = probgraph.reserves(network, loss, notice=notice, scheduler=cluster.scheduler.address)
    assert remote["exact"]
    assert remote == probgraph.reserves(network, loss, notice=notice)
    assert any(cluster.run(lambda dask_worker: dask_worker.state.executed_count).values())
