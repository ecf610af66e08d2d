"""When a gap between variables first changes sign along a flow, found by two methods."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from analyzer.dynamics.integration import (
    Departure,
    Method,
    Stopped,
    Stride,
    departure,
    strides,
    zero_within,
)
from analyzer.dynamics.problem import Problem

_MULTISTEP = Method("LSODA", 1e-12, 1e-24, 40_000)
_EXPLICIT = Method("DOP853", 1e-12, 1e-24, 4_000)
_IMPLICIT = Method("Radau", 1e-10, 1e-22, 8_000)
# A gap below these shares of its terms' present and typical sizes has no trustworthy sign.
_RELATIVE_NOISE, _ABSOLUTE_NOISE = 1e-9, 1e-18
_LOOKS_PER_STEP = np.linspace(0, 1, 7)[1:]


@dataclass(frozen=True)
class Course:
    """The history of a gap, up to its first change of sign.

    `side` is its first sign, and `time`, within `error`, that of the change; None if there is none.
    From `doubt_from` on nothing is known, for the reason `doubt`. The orbit leaves the domain at
    `leaves_at` and ceases to exist at `ends_at`; `remarks` says so in words.
    """

    methods: tuple[str, ...]
    side: int = 0
    time: float | None = None
    error: float = 0.0
    doubt: str = ""
    doubt_from: float = 0.0
    leaves_at: float | None = None
    ends_at: float | None = None
    remarks: str = ""


class _Watch:
    """Follows one method's steps, and keeps apart a sure sign from one lost in rounding."""

    def __init__(self, problem: Problem, weights: np.ndarray, after: float) -> None:
        self.problem, self.weights, self.after = problem, weights, after
        self.state = problem.start
        self.slope = float(weights @ problem.rates(0.0, problem.start))
        self.side = 0 if after else self._opening_side()
        self.time: float | None = None
        self.sure_at = 0.0
        self.lost_at: float | None = None
        self.passed_at: float | None = None
        self.grazed = False
        self.left: Departure | None = None
        self.stop: Stopped | None = None

    def _opening_side(self) -> int:
        if gap := self.weights @ self.state:
            return int(np.sign(gap))
        size = np.abs(self.weights) @ np.abs(self.problem.rates(0.0, self.state))
        return int(np.sign(self.slope)) if abs(self.slope) > 1e-13 * size else 0

    def noise(self, states: np.ndarray) -> np.ndarray:
        sizes = _RELATIVE_NOISE * np.abs(states.T) + _ABSOLUTE_NOISE * self.problem.scales
        return sizes @ np.abs(self.weights)

    def run(self, method: Method) -> _Watch:
        try:
            for stride in strides(self.problem, method):
                self.left = self.left or departure(self.problem, stride)
                if stride.end > self.after and self._look(stride):
                    break
                self.state = stride.state
        except Stopped as stopped:
            self.stop = stopped
        return self

    def _times(self, stride: Stride) -> np.ndarray:
        """Even times, and the gap's turning point, so that no two crossings hide in one step."""
        from scipy.optimize import minimize_scalar

        begin = max(stride.begin, self.after)
        times = begin + (stride.end - begin) * _LOOKS_PER_STEP
        before, self.slope = self.slope, self.weights @ self.problem.rates(stride.end, stride.state)
        if self.side * before < 0 < self.side * self.slope:
            path = stride.interpolant()
            nearest = minimize_scalar(
                lambda share: self.side * self.weights @ path(begin + share * (stride.end - begin)),
                bounds=(0, 1),
                options={"xatol": 1e-9},
            )
            times = np.sort([*times, begin + nearest.x * (stride.end - begin)])
        return np.array([begin, *times]) if stride.begin <= self.after > 0 else times

    def _look(self, stride: Stride) -> bool:
        """Whether the matter is settled within this step."""
        times = self._times(stride)
        states = stride.interpolant()(times)
        previous = stride.begin
        for time, gap, noise in zip(times, self.weights @ states, self.noise(states), strict=True):
            if self.side * gap < 0 and self.passed_at is None:
                self.passed_at = zero_within(
                    replace(stride, begin=previous, end=time), self.weights
                )
            previous = time
            if abs(gap) <= noise:
                if self.lost_at is None and self.sure_at:
                    self.lost_at = time
            elif self.side * gap < 0:
                self.time = self.passed_at
                return True
            elif self.lost_at is not None:
                self.grazed = True
                return True
            else:
                self.side, self.sure_at, self.passed_at = int(np.sign(gap)), time, None
        return False

    def only_decays(self) -> bool:
        """Whether the gap is one variable whose rate vanishes with it: that never reaches zero."""
        if np.count_nonzero(self.weights) != 1 or self.grazed:
            return False
        when = self.stop.time if self.stop else self.problem.until
        others = np.where(self.weights, 0, self.state)
        near, nearer = (
            abs(self.weights @ self.problem.rates(when, others + size * self.side * self.weights))
            / size
            for size in (1e-100, 1e-200)
        )
        return bool(nearer <= 3 * near)

    def course(self, method: Method) -> Course:
        doubt, doubt_from = "", 0.0
        if self.time is None and self.lost_at is not None and not self.only_decays():
            doubt_from = self.lost_at
            doubt = f"near `t = {doubt_from:.6g}` the gap shrinks to the size of rounding errors"
        elif self.time is None and not self.sure_at:
            doubt = "the gap never grows beyond the size of rounding errors"
        elif self.stop and not self.stop.singular:
            doubt_from = self.stop.time
            doubt = f"the solver could not follow the orbit past `t = {doubt_from:.6g}`"
        return Course(
            (method.name,),
            self.side,
            self.time,
            doubt=doubt,
            doubt_from=doubt_from,
            leaves_at=self.left.time if self.left else None,
            ends_at=self.stop.time if self.stop and self.stop.singular else None,
            remarks=f"{self.left or ''} {self.stop or ''}".strip(),
        )


def _close(first: float | None, second: float | None) -> bool:
    if first is None or second is None:
        return first is second
    return abs(first - second) <= 1e-6 * max(first, second)


def follow_flow(problem: Problem, weights: np.ndarray, after: float = 0.0) -> Course:
    """The course of the gap `weights · state` from `after` on.

    A multistep and a Runge-Kutta method must agree on it; where they do not, it is in doubt.
    """
    with np.errstate(all="ignore"):
        first = _Watch(problem, weights, after).run(_MULTISTEP)
        for method in (_EXPLICIT, _IMPLICIT):
            second = _Watch(problem, weights, after).run(method)
            if second.stop is None or second.stop.singular:
                break
        one, other = first.course(_MULTISTEP), second.course(method)
    one = replace(one, methods=one.methods + other.methods)
    if one.doubt or other.doubt:
        earliest = min((c for c in (one, other) if c.doubt), key=lambda c: c.doubt_from)
        known = one.leaves_at if _close(one.leaves_at, other.leaves_at) else None
        return replace(
            one, time=None, doubt=earliest.doubt, doubt_from=earliest.doubt_from, leaves_at=known
        )
    if not _agree(one, other, first, second):
        return replace(one, doubt="two solvers disagree, as they do on a very sensitive orbit")
    if one.time is None or other.time is None:
        return one
    return replace(one, error=10 * abs(one.time - other.time) + 1e-9 * one.time)


def _agree(one: Course, other: Course, first: _Watch, second: _Watch) -> bool:
    if one.side != other.side or not _close(one.time, other.time):
        return False
    if one.time is not None:
        return True
    if not (_close(one.leaves_at, other.leaves_at) and _close(one.ends_at, other.ends_at)):
        return False
    slack = 1e-6 * first.problem.scales
    return one.ends_at is not None or np.allclose(first.state, second.state, 1e-4, slack)
