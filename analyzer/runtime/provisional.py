"""Results that the clock cut short. They are used, but never cached as final."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache, wraps
from typing import ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")

_marks = 0


def mark() -> None:
    """Say that a faster machine might have given the running task a better result."""
    global _marks
    _marks += 1


@contextmanager
def watched() -> Iterator[Callable[[], bool]]:
    """Give a function that tells whether `mark` has been called since."""
    before = _marks
    yield lambda: _marks > before


def memoised(size: int | None) -> Callable[[Callable[P, T]], Callable[P, T]]:
    """Like `lru_cache`, but a task that reuses a provisional result is provisional too."""

    def decorate(function: Callable[P, T]) -> Callable[P, T]:
        @lru_cache(size)
        def remembered(*arguments: P.args, **options: P.kwargs) -> tuple[T, bool]:
            with watched() as marked:
                return function(*arguments, **options), marked()

        @wraps(function)
        def recall(*arguments: P.args, **options: P.kwargs) -> T:
            result, provisional = remembered(*arguments, **options)  # type: ignore[arg-type]
            if provisional:
                mark()
            return result

        return recall

    return decorate
