"""The inside of a worker: it takes tasks from its standard input until that closes."""

from __future__ import annotations

import faulthandler
import gc
import os
import pickle
import sys
import traceback
from contextlib import suppress
from importlib import import_module
from typing import BinaryIO

from analyzer.runtime import provisional
from analyzer.runtime.codec import encode
from analyzer.runtime.tasks import Answer, Budget, Failure, Task

_GRACE_SECONDS = 5


def serve(preload: str) -> None:
    """Answer each task twice: with this process's id as work starts, then with the outcome."""
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # What a library prints must not mix with the replies.
    gc.set_threshold(50_000, 20, 20)  # Algebra makes many objects and few cycles.
    if preload:
        with suppress(Exception):  # A task that needs the module will report the fault.
            import_module(preload)
    try:
        while True:
            task, budget = pickle.load(sys.stdin.buffer)
            _send(replies, _outcome(task, budget, replies))
    except (EOFError, BrokenPipeError):
        os._exit(0)


def _outcome(task: Task, budget: Budget, replies: BinaryIO) -> Answer | Failure:
    try:
        module, name = task.function.split(":")
        function = getattr(import_module(module), name)
        _send(replies, os.getpid())
        # This timer needs no interpreter lock, so even a worker whose parent was killed while it
        # is inside a native solver ends soon after its budget.
        faulthandler.dump_traceback_later(budget.seconds + _GRACE_SECONDS, exit=True)
        with provisional.watched() as marked:
            result = function(*task.arguments)
        return result if isinstance(result, Failure) else Answer(encode(result), not marked())
    except MemoryError:
        return Failure.out_of_memory(budget)
    except Exception as error:
        traceback.print_exc()
        return Failure.internal(error)
    finally:
        faulthandler.cancel_dump_traceback_later()


def _send(replies: BinaryIO, message: object) -> None:
    pickle.dump(message, replies)
    replies.flush()
