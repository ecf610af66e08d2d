"""Tasks on this machine's workers, which stay warm from one run to the next."""

from __future__ import annotations

import atexit
import os
import threading
from concurrent.futures import Future, ThreadPoolExecutor

from analyzer.runtime.tasks import Answer, Budget, Failure, Task
from analyzer.runtime.worker import Worker

# The worker used last is taken first, since it has imported and memoised the most.
_idle: list[Worker] = []


class Pool:
    """Runs up to `size` tasks at once. Each thread only waits on a worker."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._threads = ThreadPoolExecutor(size)
        self._lock = threading.Lock()
        self._busy: set[Worker] = set()
        self._closed = False

    def submit(self, task: Task, budget: Budget) -> Future[Answer | Failure]:
        return self._threads.submit(self.run, task, budget)

    def run(self, task: Task, budget: Budget) -> Answer | Failure:
        with self._lock:
            if self._closed:
                return Failure.crashed("stopped")
            worker = _worker_for(budget)
            self._busy.add(worker)
            if task.heralds and not _idle and len(self._busy) < self._size:
                _idle.append(Worker(task.heralds))
        try:
            return worker.run(task, budget)
        finally:
            with self._lock:
                self._busy.remove(worker)
            if worker.fit_for(budget):
                _idle.append(worker)
            else:
                worker.close()

    def close(self) -> None:
        """Drop the tasks that wait, and kill those that run."""
        with self._lock:
            self._closed = True
            for worker in self._busy:
                worker.kill()
        self._threads.shutdown(cancel_futures=True)


def _worker_for(budget: Budget) -> Worker:
    while worker := _take_idle():
        if worker.fit_for(budget):
            return worker
        worker.close()
    return Worker()


def _take_idle() -> Worker | None:
    try:
        return _idle.pop()
    except IndexError:
        return None


@atexit.register
def dismiss_idle_workers() -> None:
    while worker := _take_idle():
        worker.close()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_idle.clear)  # A forked child must not share our pipes.
