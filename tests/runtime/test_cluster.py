"""Against a real `dask scheduler` and two `dask worker` processes, on the loopback address."""

import json
import os
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path

import pytest

from analyzer.runtime import cluster
from analyzer.runtime.tasks import Unfinished

pytest.importorskip("distributed")

ROOT = Path(__file__).parents[2]
MODEL = """
format = 1
[models.logistic]
kind = "ode"
parameters = ["r", "K"]
equations = { x = "r*x*(1 - x/K)" }
claims = [
    { id = "right", check = "equilibrium", at = ["K"] },
    { id = "wrong", check = "equilibrium", at = ["2*K"] },
]
"""


@pytest.fixture
def dask(tmp_path):
    """Start a Dask process, to be killed when the test ends."""
    with ExitStack() as cleanup:

        def start(*words):
            local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
            process = subprocess.Popen(
                [sys.executable, "-m", "dask", *words, *local],
                env=os.environ
                | {"PYTHONPATH": str(ROOT), "DASK_TEMPORARY_DIRECTORY": str(tmp_path)},
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
            )
            cleanup.enter_context(process)
            cleanup.callback(process.kill)
            return process

        yield start


@pytest.fixture
def scheduler(dask, tmp_path, eventually):
    file = tmp_path / "scheduler.json"
    process = dask("scheduler", "--port", "0", "--scheduler-file", str(file))
    assert eventually(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
    return process, json.loads(file.read_text())["address"]


def test_budgets_hold_and_a_lost_worker_loses_nothing(
    scheduler, dask, run_all, task, eventually, tmp_path, command, monkeypatch
):
    _, address = scheduler
    started = (dask("worker", address, "--nthreads", "1", "--no-nanny") for _ in range(2))
    workers = {worker.pid: worker for worker in started}
    marker = tmp_path / "victim"
    steps = [task("square_unless_first", number, str(marker)) for number in range(8)]
    with ThreadPoolExecutor(1) as thread:
        running = thread.submit(run_all, *steps, scheduler=address, timeout=120)
        eventually(lambda: running.done() or (marker.exists() and marker.read_text()))
        assert not running.done(), running.result()
        workers[int(marker.read_text())].kill()
        assert running.result() == [number**2 for number in range(8)]

    steps = task("stuck_in_native_code"), task("crash"), task("square", 9)
    stuck, crashed, fine = run_all(*steps, scheduler=address, timeout=0.5)
    assert (stuck.cause, crashed.cause, fine) == ("time", "crash", 81)

    (tmp_path / "m.toml").write_text(MODEL)
    words = "check", tmp_path / "m.toml", "--json", "--no-cache"
    remote = command(*words, "--scheduler", address)
    assert remote == command(*words)
    assert [claim["verdict"] for claim in remote.json["models"][0]["claims"]] == [
        "proved",
        "refuted",
    ]

    monkeypatch.setattr(cluster, "fingerprint", lambda: "another")
    with pytest.raises(Unfinished, match="other versions"):
        run_all(task("square", 10), scheduler=address)


def test_a_deserted_or_lost_cluster_ends_the_run(scheduler, run_all, task, monkeypatch):
    process, address = scheduler
    with monkeypatch.context() as patch, pytest.raises(Unfinished, match="no worker"):
        patch.setattr(cluster, "_DESERTED_SECONDS", 0.2)
        run_all(task("square", 2), scheduler=address)

    def lose_scheduler():
        process.kill()
        yield []

    with pytest.raises(Unfinished, match="was lost"):
        run_all(task("square", 2), lose_scheduler(), scheduler=address)


def test_an_absent_scheduler_is_named(run_all, task, monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.3)
    with socket.socket() as silent, pytest.raises(Unfinished, match="No Dask scheduler answers"):
        silent.bind(("127.0.0.1", 0))
        run_all(task("square", 2), scheduler=f"127.0.0.1:{silent.getsockname()[1]}")
