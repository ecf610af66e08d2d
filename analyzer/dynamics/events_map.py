"""When a gap between variables first changes sign along the orbit of a map."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import flint
import numpy as np
from flint import arb, fmpq

from analyzer.algebra.numbers import Evaluator, ImpreciseError, NotRealError, Number, signs_of
from analyzer.dynamics.events import Course
from analyzer.dynamics.problem import Problem, exact_values
from analyzer.model.symbolic import to_sympy

_METHODS = ("interval arithmetic", "floating point")
_MOST_STEPS = 20_000


def follow_map(problem: Problem, weights: np.ndarray, after: float = 0.0) -> Course:
    """The first step at which the gap has its other sign or, for a single variable, is zero."""
    for bits in (256, 4096, 32768):
        with flint.ctx.workprec(bits):
            course = _follow(problem, [int(weight) for weight in weights], after)
        if not course.doubt or course.doubt_from >= _MOST_STEPS:
            break
    return course


def _states(problem: Problem) -> Iterator[list[Number]]:
    """Exact while the fractions are short, so that a tie or a zero is seen as one."""
    model, scenario = problem.model, problem.scenario
    values = exact_values(model, scenario.name)
    equations = [to_sympy(equation.tree, values) for equation in model.equations.values()]
    start = Evaluator({problem.symbols[0]: fmpq(0)})
    state = [start.value(to_sympy(scenario.initial[name].tree, values)) for name in model.variables]
    for step in range(_MOST_STEPS):
        yield state
        evaluator = Evaluator(dict(zip(problem.symbols, [fmpq(step), *state], strict=True)))
        state = [
            arb(value)
            if isinstance(value, fmpq) and value.height_bits() > flint.ctx.prec
            else value
            for value in map(evaluator.value, equations)
        ]


def _sign(value: Number) -> int:
    signs = signs_of(value)
    if len(signs) != 1:
        raise ImpreciseError
    return next(iter(signs))


def _follow(problem: Problem, weights: Sequence[int], after: float) -> Course:
    course, step = Course(_METHODS), 0
    single = np.count_nonzero(weights) == 1
    rough = problem.start.tolist()
    try:
        for state in _states(problem):
            if not np.allclose(rough, [float(arb(value)) for value in state], 1e-3, 1e-6):
                return _doubtful(course, step, "floating point no longer confirms the orbit")
            course = _with_departure(problem, course, state, step)
            gap = sum((w * value for w, value in zip(weights, state, strict=True) if w), fmpq(0))
            side = _sign(gap) if step >= after else 0
            if course.side and (side == -course.side or (single and side == 0)):
                return replace(course, time=float(step))
            course = replace(course, side=course.side or side)
            if step + 1 > problem.until:
                return course if course.side else _doubtful(course, 0, "the gap is always zero")
            rough = problem.right_side.at([float(step), *rough])
            step += 1
            if not np.isfinite(rough).all():
                raise NotRealError
    except NotRealError:
        remarks = f"{course.remarks} The orbit overflows or is undefined at step {step}.".strip()
        return _doubtful(replace(course, remarks=remarks), step, "the orbit cannot be followed")
    except ImpreciseError:
        return _doubtful(course, step, "a sign is too close to call")
    return _doubtful(course, step, "the iteration runs out of steps")


def _doubtful(course: Course, step: int, reason: str) -> Course:
    return replace(course, doubt=f"{reason} from step {step}", doubt_from=step)


def _with_departure(problem: Problem, course: Course, state: Sequence[Number], step: int) -> Course:
    if course.leaves_at is None:
        for name, bounded, value in zip(
            problem.model.variables, problem.bounded, state, strict=True
        ):
            if bounded and not value >= 0 and _sign(value) < 0:
                remarks = f"The orbit leaves the domain at step {step}, where `{name}` is negative."
                return replace(course, leaves_at=float(step), remarks=remarks)
    return course
