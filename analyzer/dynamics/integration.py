"""Step a flow forward with a bounded amount of work, and say why it stops early."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from analyzer.dynamics.problem import Problem

_HUGE = 1e250
_MOST_STALLS = 300


@dataclass(frozen=True)
class Method:
    """One of scipy's solvers. `absolute` is relative to each variable's own scale."""

    name: str
    relative: float
    absolute: float
    most_steps: int


@dataclass(frozen=True)
class Stride:
    """One accepted step. `interpolant()` must be called before the next step is taken."""

    begin: float
    end: float
    state: np.ndarray
    interpolant: Callable[[], Callable[..., np.ndarray]]


@dataclass(frozen=True)
class Departure:
    """The orbit leaves the domain, as `variable` turns negative."""

    time: float
    variable: str

    def __str__(self) -> str:
        return (
            f"The orbit leaves the domain at `t = {self.time:.6g}`, "
            f"where `{self.variable}` turns negative."
        )


class Stopped(Exception):
    """The orbit ends before `until`. With `singular` the fault is the orbit's, not the solver's."""

    def __init__(self, time: float, sentence: str, singular: bool = False) -> None:
        super().__init__(sentence)
        self.time = time
        self.singular = singular


def strides(problem: Problem, method: Method) -> Iterator[Stride]:
    """Yield the steps from 0 to `until`, or raise `Stopped`."""
    time, state, steps = 0.0, problem.start, 0
    if not np.isfinite(problem.rates(time, state)).all():
        raise Stopped(time, "The equations have no value at the initial state.", singular=True)
    for end in (*problem.switch_times, problem.until):
        if end - time <= 1e-13 * end and end != problem.until:
            continue
        for stride in _smooth_strides(problem, method, time, end, state):
            yield stride
            time, state, steps = stride.end, stride.state, steps + 1
            if steps >= method.most_steps:
                raise Stopped(
                    time, f"The solver ran out of steps at `t = {time:.6g}`; try a smaller 'until'."
                )


def _smooth_strides(
    problem: Problem, method: Method, begin: float, end: float, state: np.ndarray
) -> Iterator[Stride]:
    import scipy.integrate

    if end - begin <= 1e-13 * end:
        yield Stride(begin, end, state, lambda: lambda at: np.add.outer(state, 0 * at))
        return
    # The rates are read strictly between two switches, whichever side owns the instant itself.
    margin = 4 * np.spacing(end) if problem.switch_times else 0.0
    first, last = (begin + margin, end - margin)
    solver = getattr(scipy.integrate, method.name)(
        lambda time, values: problem.rates(min(max(time, first), last), values),
        begin,
        state,
        end,
        rtol=method.relative,
        atol=np.maximum(method.absolute * problem.scales, 1e-140),
        max_step=problem.until / 1000 if problem.depends_on_time else np.inf,
    )
    stalls = 0
    while solver.status == "running":
        time = solver.t
        if not _advance(solver) or not np.abs(solver.y).max() < _HUGE or stalls > _MOST_STALLS:
            raise _breakdown(problem, time, state)
        stalls = stalls + 1 if solver.t - time <= 1e-14 * time else 0
        state = solver.y
        if solver.t > time:
            yield Stride(time, solver.t, state, solver.dense_output)


def _advance(solver: Any) -> bool:
    try:
        with warnings.catch_warnings(action="ignore"):
            solver.step()
    except ValueError:  # an implicit method met a Jacobian that is not finite
        return False
    return solver.status != "failed"


def _breakdown(problem: Problem, time: float, state: np.ndarray) -> Stopped:
    growth = np.abs(state) / np.maximum(np.abs(problem.start), 1)
    index = int(growth.argmax())
    name, size = problem.model.variables[index], abs(state[index])
    speed = abs(problem.rates(time, state)[index])
    if growth[index] > 10 and speed * time > 1e9 * size:
        return Stopped(time, f"The solution blows up at `t = {time:.6g}`.", singular=True)
    if size > 1e100:
        return Stopped(
            time, f"`{name}` grows too large to compute at `t = {time:.6g}`.", singular=True
        )
    return Stopped(
        time,
        f"The solution cannot be continued past `t = {time:.6g}`, "
        "where the equations are singular, undefined or too abrupt.",
    )


def departure(problem: Problem, stride: Stride) -> Departure | None:
    """Whether a variable passes through zero. Rounding noise about an invariant face is no exit."""
    if stride.state.min() >= 0:
        return None
    below = problem.bounded & (stride.state < -1e-9 * problem.scales)
    if not below.any():
        return None
    on_face = np.where(problem.bounded, stride.state.clip(0), stride.state)
    exits = [
        Departure(zero_within(stride, np.eye(len(below))[index]), problem.model.variables[index])
        for index in np.flatnonzero(below & (np.array(problem.rates(stride.end, on_face)) < 0))
    ]
    return min(exits, key=lambda found: found.time, default=None)


def zero_within(stride: Stride, weights: np.ndarray) -> float:
    """When a weighted sum of the variables changes sign; the step's start if it already has."""
    from scipy.optimize import brentq

    path = stride.interpolant()
    if np.sign(weights @ path(stride.begin)) * np.sign(weights @ path(stride.end)) >= 0:
        return stride.begin
    return brentq(lambda at: weights @ path(at), stride.begin, stride.end, xtol=1e-15 * stride.end)
