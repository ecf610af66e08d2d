"""Progress on standard error: a bar on a terminal, plain lines elsewhere, none for short work."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from analyzer.cli.terminal import WIDTH, harmless
from analyzer.runtime.runner import Progress

_BAR_AFTER_SECONDS = 0.7
_LINE_EVERY_SECONDS = 5


@contextmanager
def shown_progress() -> Iterator[Progress]:
    with ExitStack() as cleanup:
        live = sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
        yield _Bar(cleanup) if live else _Lines()


def _one_line(label: str) -> str:
    return " ".join(harmless(label).split())


class _Lines:
    def __init__(self) -> None:
        self._due = time.monotonic() + _LINE_EVERY_SECONDS

    def __call__(self, done: int, known: int, label: str) -> None:
        if time.monotonic() >= self._due:
            self._due = time.monotonic() + _LINE_EVERY_SECONDS
            print(f"{done} of {known} steps done; now {_one_line(label)}"[:WIDTH], file=sys.stderr)


class _Bar:
    def __init__(self, cleanup: ExitStack) -> None:
        self._cleanup = cleanup
        self._due = time.monotonic() + _BAR_AFTER_SECONDS
        self._update: Progress | None = None

    def __call__(self, done: int, known: int, label: str) -> None:
        if time.monotonic() >= self._due:
            self._update = self._update or self._open()
            self._update(done, known, label)

    def _open(self) -> Progress:
        from rich import progress
        from rich.console import Console

        bar = progress.Progress(
            progress.BarColumn(bar_width=20),
            progress.MofNCompleteColumn(),
            progress.TimeElapsedColumn(),
            progress.TextColumn("{task.description}", markup=False),
            console=Console(stderr=True),
            transient=True,
            redirect_stdout=False,
        )
        row = self._cleanup.enter_context(bar).add_task("", total=None)
        return lambda done, known, label: bar.update(
            row, completed=done, total=known, description=_one_line(label)[: WIDTH // 2]
        )
