"""Find zeros of a square system by Newton's method, and certify them by Krawczyk's test."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

import flint
import numpy as np
import sympy
from flint import arb, arb_mat, fmpq

from analyzer.algebra.floats import CompiledFormulas
from analyzer.algebra.numbers import Evaluator, Number, to_fmpq, to_rational
from analyzer.algebra.tape import Tape

_STARTS = 400
_ITERATIONS = 70


def jacobian(equations: Sequence[sympy.Expr], unknowns: Sequence[sympy.Symbol]) -> list[sympy.Expr]:
    """Row by row. The step that `min` and `max` leave behind is written with `sign`."""
    return [
        equation.diff(unknown).replace(sympy.Heaviside, lambda x, _: (1 + sympy.sign(x)) / 2)
        for equation in equations
        for unknown in unknowns
    ]


class SquareSystem:
    def __init__(self, equations: Sequence[sympy.Expr], unknowns: Sequence[sympy.Symbol]) -> None:
        self.equations, self.unknowns = tuple(equations), tuple(unknowns)
        self.size = len(unknowns)

    @cached_property
    def slopes(self) -> list[sympy.Expr]:
        return jacobian(self.equations, self.unknowns)

    @cached_property
    def _compiled(self) -> CompiledFormulas:
        return CompiledFormulas(Tape([*self.equations, *self.slopes], self.unknowns))

    def starts(self) -> np.ndarray:
        """The same points every time, spread over many orders of magnitude."""
        random = np.random.default_rng(0)
        shape = (_STARTS, self.size)
        spread = random.choice([0.5, 1.0, 2.0, 4.0], (_STARTS, 1))
        signs = np.where([x.is_positive for x in self.unknowns], 1, random.choice([-1, 1], shape))
        return signs * 10 ** (spread * random.normal(size=shape))

    def search(self, points: np.ndarray) -> list[list[float]]:
        """Where Newton's method settles from these points, smallest first, without repeats."""
        positive = np.array([bool(unknown.is_positive) for unknown in self.unknowns])
        settled: list[list[float]] = []
        with np.errstate(all="ignore"):
            for left in reversed(range(_ITERATIONS)):
                values = self._compiled(*points.T).T
                slopes = values[:, self.size :].reshape(-1, self.size, self.size)
                usable = np.isfinite(values).all(axis=1) & (np.linalg.slogdet(slopes)[0] != 0)
                points = points[usable]
                steps = np.linalg.solve(slopes[usable], values[usable, : self.size, None])[..., 0]
                # Rounding keeps a coordinate that tends to zero from ever settling.
                slack = 1e-30 if left else 1e-7
                done = (np.abs(steps) <= 1e-10 * np.abs(points) + slack).all(axis=1)
                settled.extend((points - steps)[done].tolist())
                reach = 4 * np.abs(points) + 1
                moved = points - np.clip(steps, -reach, reach)
                points = np.where(positive & (moved <= 0), points / 10, moved)[~done]
                if not len(points):
                    break
        distinct = {tuple(map(_rough, point)): point for point in reversed(settled)}
        return sorted(distinct.values(), key=lambda point: (np.abs(point).max(), *point))

    def exact_near(self, guess: Sequence[float]) -> tuple[fmpq, ...] | None:
        """A zero, perhaps multiple, at a short fraction. One unknown only, as then it is alone."""
        fraction = sympy.Rational(Fraction(guess[0]).limit_denominator(1000))
        if self.size > 1 or abs(guess[0] - fraction) > 1e-4:
            return None
        is_zero = self.equations[0].xreplace({self.unknowns[0]: fraction}) == 0
        return (to_fmpq(fraction),) if is_zero else None

    def _at(self, expressions: Sequence[sympy.Expr], point: arb_mat, columns: int) -> arb_mat:
        evaluator = Evaluator(dict(zip(self.unknowns, point.entries(), strict=True)))
        return arb_mat(self.size, columns, [arb(evaluator.value(e)) for e in expressions])

    def certify(self, guess: Sequence[float | arb]) -> tuple[arb, ...] | None:
        """A tiny box near the guess that is proved to hold exactly one zero."""
        size = self.size
        centre = arb_mat(size, 1, [float(value) for value in guess])
        try:
            for _ in range(5):
                inverse = self._at(self.slopes, centre, size).mid().inv().mid()
                centre = (centre - inverse * self._at(self.equations, centre, 1)).mid()
            share = arb(2) ** (-flint.ctx.prec // 2)
            radii = [((abs(x) + share.sqrt()) * share).upper() for x in centre.entries()]
            offsets = arb_mat(size, 1, [arb(0, radius) for radius in radii])
            box = centre + offsets
            contraction = identity(size) - inverse * self._at(self.slopes, box, size)
            self._at(self.equations, box, 1)  # raises unless they are defined on all of the box
            image = centre - inverse * self._at(self.equations, centre, 1)
            image += contraction * (box - centre)
        except ArithmeticError:
            return None
        inside = all(map(arb.contains_interior, box.entries(), image.entries()))
        return tuple(image.entries()) if inside else None

    def sharpen(self, zero: tuple[arb, ...]) -> tuple[Number, ...]:
        """The same zero, with the coordinates that are proved to be short fractions made exact."""
        guesses = [Fraction(float(ball)).limit_denominator(10**6) for ball in zero]
        exact = {
            unknown: value
            for unknown, ball, guess in zip(self.unknowns, zero, guesses, strict=True)
            if ball.overlaps(arb(value := fmpq(guess.numerator, guess.denominator)))
        }
        if not exact:
            return zero
        put = {unknown: to_rational(value) for unknown, value in exact.items()}
        rest = [value for e in self.equations if (value := e.xreplace(put)) != 0]
        others = {x: ball for x, ball in zip(self.unknowns, zero, strict=True) if x not in exact}
        if len(rest) != len(others):
            return zero
        found = SquareSystem(rest, list(others)).certify(list(others.values())) if rest else ()
        if found is None or not all(map(arb.overlaps, found, others.values())):
            return zero
        # Both lie in the far wider box on which `certify` showed that there is just one zero.
        return tuple(exact.get(x, ball) for x, ball in zip(self.unknowns, zero, strict=True))


def _rough(value: float) -> str:
    """Fewer digits are kept of a tiny coordinate, which is most often a blurred zero."""
    return f"{value:.7e}" if abs(value) > 1e-6 else f"{value:.0e}" if abs(value) > 1e-25 else "0"


def identity(size: int) -> arb_mat:
    return arb_mat([[int(row == column) for column in range(size)] for row in range(size)])
