"""Tasks on a Dask cluster. Dask schedules them; each still runs in a killable worker of ours."""

from __future__ import annotations

import contextlib
import logging
import time
from concurrent.futures import Future

from analyzer.runtime.fingerprint import fingerprint
from analyzer.runtime.pool import Pool
from analyzer.runtime.tasks import Answer, Budget, Failure, Task, Unfinished, debugging

_CONNECT_SECONDS = 10
_DESERTED_SECONDS = 60


class Cluster:
    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise Unfinished(
                "--scheduler needs Dask: install this package with its 'dask' extra."
            ) from None
        try:
            self._client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise Unfinished(
                f"No Dask scheduler answers at {address} ({error}). "
                "Start one with 'dask scheduler', or leave out --scheduler."
            ) from None
        self._executor = self._client.get_executor(pure=False)
        self._staffed_at = time.monotonic()
        # Dask logs tracebacks for the faults that `check_health` puts in words.
        self._log = logging.getLogger("distributed")
        self._log_level = self._log.level
        if not debugging():
            self._log.setLevel(logging.CRITICAL)

    def submit(self, task: Task, budget: Budget) -> Future[Answer | Failure]:
        return self._executor.submit(_run_remotely, task, budget, fingerprint())

    def check_health(self) -> None:
        """Dask would wait for ever for a worker to join; we would not."""
        workers = None
        if self._client.status == "running":
            with contextlib.suppress(OSError):
                workers = self._client.nthreads()
        if workers is None:
            raise Unfinished("The Dask scheduler was lost. Run again to go on from here.")
        if workers:
            self._staffed_at = time.monotonic()
        elif time.monotonic() - self._staffed_at > _DESERTED_SECONDS:
            raise Unfinished(
                f"The Dask scheduler has had no worker for {_DESERTED_SECONDS} s. "
                "Start one with 'dask worker ADDRESS', and run again to go on from here."
            )

    def close(self) -> None:
        with contextlib.suppress(OSError):
            self._client.close(timeout=1)
        self._log.setLevel(self._log_level)


def _run_remotely(task: Task, budget: Budget, expected: str) -> Answer | Failure:
    if fingerprint() != expected:
        raise Unfinished(
            "A Dask worker has other versions of analyzer or its libraries than this machine. "
            "Install the same versions on both."
        )
    return Pool(1).run(task, budget)
