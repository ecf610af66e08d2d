"""Carries out jobs: from the cache where it can, else on workers.

A job is a generator. It yields a list of steps that may run side by side, each a task or another
job, and is sent the list of their results. A task that fails gives a `Failure` as its result.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Generator, Mapping, Sequence
from concurrent.futures import Future
from contextlib import ExitStack
from dataclasses import dataclass
from functools import cached_property, partial
from queue import Empty, SimpleQueue
from typing import TYPE_CHECKING, Any, TypeVar

from analyzer.runtime.cache import Cache
from analyzer.runtime.codec import decode
from analyzer.runtime.settings import Settings
from analyzer.runtime.tasks import Answer, Failure, Task, Unfinished

if TYPE_CHECKING:
    from analyzer.runtime.cluster import Cluster
    from analyzer.runtime.pool import Pool

T = TypeVar("T")
Job = Generator[Sequence["Task | Job[Any]"], list[Any], T]
Deliver = Callable[[Any], None]
# Told how many tasks are done, how many are known so far, and the oldest that is not done.
Progress = Callable[[int, int, str], None]

_TICK_SECONDS = 0.2


def together(steps: Sequence[Task | Job[Any]]) -> Job[list[Any]]:
    return (yield steps)


def run(
    job: Job[T], settings: Settings, types: Mapping[str, type], progress: Progress | None = None
) -> T:
    """Return the job's result. However this ends, no task is left running."""
    with ExitStack() as jobs, ExitStack() as workers:  # Workers stop before jobs clean up.
        return _Run(settings, types, progress, jobs, workers).finish(job)


@dataclass(frozen=True)
class _Waiting:
    label: str
    key: str | None
    deliver: Deliver


class _Run:
    def __init__(
        self,
        settings: Settings,
        types: Mapping[str, type],
        progress: Progress | None,
        jobs: ExitStack,
        workers: ExitStack,
    ) -> None:
        self._settings, self._types, self._progress = settings, types, progress
        self._jobs, self._workers = jobs, workers
        self._cache = Cache() if settings.cache else None
        self._ready: deque[Callable[[], None]] = deque()
        self._waiting: dict[Future[Answer | Failure], _Waiting] = {}
        self._finished: SimpleQueue[Future[Answer | Failure]] = SimpleQueue()
        self._known = 0

    def finish(self, job: Job[T]) -> T:
        results: list[T] = []
        self._start(job, results.append)
        while not results:
            if self._ready:
                self._ready.popleft()()
            else:
                self._collect()
        return results[0]

    def _start(self, step: Task | Job[Any], deliver: Deliver) -> None:
        if isinstance(step, Task):
            self._submit(step, deliver)
        else:
            self._jobs.callback(step.close)
            self._resume(step, None, deliver)

    def _resume(self, job: Job[Any], sent: Any, deliver: Deliver) -> None:
        try:
            steps = job.send(sent)
        except StopIteration as stop:
            deliver(stop.value)
            return
        results: list[Any] = [None] * len(steps)
        missing = set(range(len(steps)))
        go_on = partial(self._resume, job, results, deliver)

        def receive(index: int, result: Any) -> None:
            results[index] = result
            missing.remove(index)
            if not missing:
                self._ready.append(go_on)

        if not steps:
            self._ready.append(go_on)
        for index, step in enumerate(steps):
            self._start(step, partial(receive, index))

    def _submit(self, task: Task, deliver: Deliver) -> None:
        self._known += 1
        key = None
        if self._cache and task.cached:
            key = self._cache.key(task)
            if (text := self._cache.get(key)) is not None:
                deliver(decode(text, self._types))
                return
        place = self._cluster if self._settings.scheduler and not task.local else self._pool
        future = place.submit(task, self._settings.budget_for(task))
        self._waiting[future] = _Waiting(task.label, key, deliver)
        future.add_done_callback(self._finished.put)

    def _collect(self) -> None:
        if self._progress:
            oldest = next(iter(self._waiting.values())).label
            self._progress(self._known - len(self._waiting), self._known, oldest)
        try:
            future = self._finished.get(timeout=_TICK_SECONDS)
        except Empty:
            self._check_cluster()
            return
        waiting, outcome = self._waiting.pop(future), _outcome(future)
        if isinstance(outcome, Failure):
            self._check_cluster()  # A lost scheduler fails every task, through no fault of theirs.
            waiting.deliver(outcome)
            return
        if self._cache and waiting.key and outcome.final:
            self._cache.put(waiting.key, outcome.text)
        waiting.deliver(decode(outcome.text, self._types))

    def _check_cluster(self) -> None:
        if "_cluster" in vars(self):
            self._cluster.check_health()

    @cached_property
    def _pool(self) -> Pool:
        from analyzer.runtime.pool import Pool

        pool = Pool(self._settings.workers)
        self._workers.callback(pool.close)
        return pool

    @cached_property
    def _cluster(self) -> Cluster:
        from analyzer.runtime.cluster import Cluster

        cluster = Cluster(str(self._settings.scheduler))
        self._workers.callback(cluster.close)
        return cluster


def _outcome(future: Future[Answer | Failure]) -> Answer | Failure:
    try:
        return future.result()
    except Unfinished:
        raise
    except Exception as error:  # No process could be started, or Dask gave the task up.
        return Failure.crashed(type(error).__name__)
