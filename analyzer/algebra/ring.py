"""Polynomials and rational functions over FLINT, and the way to and from sympy."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cmp_to_key, lru_cache

import sympy
from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from analyzer.algebra.conditions import (
    NONNEGATIVE,
    POSITIVE,
    REAL,
    ZERO,
    Condition,
    Signs,
    flipped,
    leaves,
)
from analyzer.algebra.numbers import to_fmpq, to_rational

# A product of more pairs of terms than this would take seconds and gigabytes.
_LARGEST_PRODUCT = 6_000_000
_LARGEST_DEGREE = 2_000
_SYMPY_ORDER = cmp_to_key(sympy.Basic.compare)


class TooLargeError(ArithmeticError):
    """The expansion would be too large to be of use."""


def times(first: fmpq_mpoly, second: fmpq_mpoly) -> fmpq_mpoly:
    if len(first) * len(second) > _LARGEST_PRODUCT:
        raise TooLargeError
    return first * second


def power(base: fmpq_mpoly, exponent: int) -> fmpq_mpoly:
    if exponent > _LARGEST_DEGREE:
        raise TooLargeError
    if exponent < 2 or len(base) < 2:
        return base**exponent
    half = power(base, exponent // 2)
    return times(times(half, half), base ** (exponent % 2))


def product(factors: Iterable[fmpq_mpoly], one: fmpq_mpoly) -> fmpq_mpoly:
    for factor in factors:
        one = times(one, factor)
    return one


def used(polynomial: fmpq_mpoly) -> list[int]:
    return [index for index, degree in enumerate(polynomial.degrees()) if degree > 0]


def degree(polynomial: fmpq_mpoly, index: int) -> int:
    return int(polynomial.degrees()[index])


def coefficients(polynomial: fmpq_mpoly, index: int) -> list[fmpq_mpoly]:
    """The coefficients in one generator, from the constant term up."""
    generator = polynomial.context().gen(index)
    found = []
    for _ in range(max(degree(polynomial, index), 0)):
        polynomial, constant = divmod(polynomial, generator)
        found.append(constant)
    return [*found, polynomial]


def grouped(polynomial: fmpq_mpoly, indices: Sequence[int]) -> dict[tuple[int, ...], fmpq_mpoly]:
    """The coefficient of each monomial in some of the generators."""
    groups: dict[tuple[int, ...], dict[tuple[int, ...], fmpq]] = {}
    for monomial, coefficient in polynomial.terms():
        key = tuple(int(monomial[index]) for index in indices)
        rest = tuple(0 if index in indices else int(n) for index, n in enumerate(monomial))
        groups.setdefault(key, {})[rest] = coefficient
    return {key: polynomial.context().from_dict(terms) for key, terms in groups.items()}


def plug(polynomial: fmpq_mpoly, index: int, top: fmpq_mpoly, bottom: fmpq_mpoly) -> fmpq_mpoly:
    """The polynomial with top/bottom for one generator, times bottom to its degree."""
    *lower, total = coefficients(polynomial, index)
    scale = bottom
    for coefficient in reversed(lower):
        total = times(total, top) + times(coefficient, scale)
        scale = times(scale, bottom)
    return total


def pseudo_remainder(polynomial: fmpq_mpoly, divisor: fmpq_mpoly, index: int) -> fmpq_mpoly:
    """The remainder in one generator, up to factors of the divisor's leading coefficient."""
    generator = polynomial.context().gen(index)
    lead, order = coefficients(divisor, index)[-1], degree(divisor, index)
    while (top := degree(polynomial, index)) >= order:
        head = polynomial // generator**top
        common = head.gcd(lead)
        shift = head / common * generator ** (top - order)
        polynomial = times(polynomial, lead / common) - times(divisor, shift)
    return polynomial


def evident_signs(polynomial: fmpq_mpoly, signs: Sequence[Signs]) -> Signs:
    """The signs that are possible, judged term by term from the signs of the generators."""
    if polynomial.is_zero():
        return ZERO
    terms = polynomial.coeffs()
    upward = terms[0] > 0
    if any((coefficient > 0) != upward for coefficient in terms):
        return REAL
    doubtful = [index for index in used(polynomial) if signs[index] != POSITIVE]
    possible = POSITIVE
    if doubtful:
        monomials = polynomial.monoms()
        signed = [index for index in doubtful if -1 in signs[index]]
        if any(monomial[index] % 2 for monomial in monomials for index in signed):
            return REAL
        vanishing = [index for index in doubtful if 0 in signs[index]]
        if all(any(monomial[index] for index in vanishing) for monomial in monomials):
            possible = NONNEGATIVE
    return possible if upward else flipped(possible)


class Polynomial:
    """A polynomial that can be a dictionary key, and that remembers its factors."""

    __slots__ = ("_factors", "_hash", "raw")

    def __init__(self, raw: fmpq_mpoly) -> None:
        self.raw = raw
        self._hash = hash((len(raw), raw.degrees(), raw.leading_coefficient()))
        self._factors: tuple[fmpq, list[tuple[Polynomial, int]]] | None = None

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Polynomial) and (self is other or self.raw == other.raw)

    def factors(self) -> tuple[fmpq, list[tuple[Polynomial, int]]]:
        """The constant, and the irreducible factors with their powers, the simplest first."""
        if self._factors is None:
            constant, found = self.raw.factor()
            factors = [(Polynomial(factor), int(count)) for factor, count in found]
            for factor, _ in factors:
                factor._factors = (fmpq(1), [(factor, 1)])
            factors.sort(key=lambda pair: (len(pair[0].raw), pair[0].raw.total_degree()))
            self._factors = (constant, factors)
        return self._factors


def size(condition: Condition) -> int:
    """The number of terms in a condition on polynomials."""
    return sum(len(leaf.value.raw) for leaf in leaves(condition))


class Ratio:
    """A rational function in lowest terms."""

    __slots__ = ("bottom", "top")

    def __init__(self, top: fmpq_mpoly, bottom: fmpq_mpoly | None = None) -> None:
        if bottom is None:
            bottom = top.context().constant(1)
        elif bottom.is_zero():
            raise ZeroDivisionError
        elif not bottom.is_one():
            common = top.gcd(bottom) * bottom.leading_coefficient()
            top, bottom = top / common, bottom / common
        self.top: fmpq_mpoly = top
        self.bottom: fmpq_mpoly = bottom

    def _lift(self, other: Ratio | int) -> Ratio:
        return other if isinstance(other, Ratio) else Ratio(self.top.context().constant(other))

    def __bool__(self) -> bool:
        return not self.top.is_zero()

    def __neg__(self) -> Ratio:
        return self * -1

    def __add__(self, other: Ratio | int) -> Ratio:
        other = self._lift(other)
        if self.bottom == other.bottom:
            return Ratio(self.top + other.top, self.bottom)
        common = self.bottom.gcd(other.bottom)
        mine, theirs = self.bottom / common, other.bottom / common
        return Ratio(times(self.top, theirs) + times(other.top, mine), times(self.bottom, theirs))

    __radd__ = __add__

    def __sub__(self, other: Ratio | int) -> Ratio:
        return self + -other

    def __mul__(self, other: Ratio | int) -> Ratio:
        other = self._lift(other)
        return Ratio(times(self.top, other.top), times(self.bottom, other.bottom))

    def __truediv__(self, other: Ratio | int) -> Ratio:
        other = self._lift(other)
        return Ratio(times(self.top, other.bottom), times(self.bottom, other.top))

    def __pow__(self, exponent: int) -> Ratio:
        top, bottom = power(self.top, abs(exponent)), power(self.bottom, abs(exponent))
        return Ratio(top, bottom) if exponent >= 0 else Ratio(bottom, top)

    @property
    def size(self) -> int:
        return len(self.top) + len(self.bottom)

    def plug(self, index: int, value: Ratio) -> Ratio:
        above, below = max(degree(self.top, index), 0), degree(self.bottom, index)
        if not above and not below:
            return self
        top = plug(self.top, index, value.top, value.bottom)
        bottom = plug(self.bottom, index, value.top, value.bottom)
        return Ratio(top, bottom) * Ratio(value.bottom) ** (below - above)


def generators_of(expression: sympy.Expr, found: set[sympy.Expr]) -> set[sympy.Expr]:
    """Add the parts in which the expression is a rational function."""
    if expression.is_Add or expression.is_Mul:
        for part in expression.args:
            generators_of(part, found)
    elif expression.is_Pow and expression.exp.is_Integer:
        generators_of(expression.base, found)
    elif not expression.is_Rational:
        found.add(expression)
    return found


def _order(generator: sympy.Expr) -> tuple[bool, str]:
    return (False, generator.name) if generator.is_Symbol else (True, str(generator))


def _term(coefficient: fmpq, powers: tuple[tuple[sympy.Expr, int], ...]) -> sympy.Expr:
    factors = [base if count == 1 else base**count for base, count in powers]
    if not all(base.is_Symbol for base, _ in powers):
        return sympy.Mul(to_rational(coefficient), *factors)
    # Powers of distinct symbols need sorting only, which is several times faster than Mul.
    factors.sort(key=_SYMPY_ORDER)
    lead = [] if coefficient == 1 else [to_rational(coefficient)]
    return sympy.Mul._from_args([*lead, *factors], is_commutative=True)


class Ring:
    """Rational functions in some symbols. Any other part, such as a root, is one more symbol."""

    def __init__(self, expressions: Iterable[sympy.Expr]) -> None:
        found: set[sympy.Expr] = set()
        for expression in expressions:
            generators_of(expression, found)
        self.generators: list[sympy.Expr] = sorted(found, key=_order)
        self.index = {generator: index for index, generator in enumerate(self.generators)}
        self.context = fmpq_mpoly_ctx.get(("x", max(len(found), 1)), "lex")
        self.one = self.context.constant(1)
        self._expanded: dict[Polynomial, sympy.Expr] = {}
        self._ratios = {
            generator: Ratio(self.context.gen(index)) for generator, index in self.index.items()
        }

    def constant(self, value: int | fmpq) -> Ratio:
        return Ratio(self.context.constant(value))

    def ratio(self, expression: sympy.Expr) -> Ratio:
        known = self._ratios.get(expression)
        if known is None:
            known = self._ratios[expression] = self._convert(expression)
        return known

    def _convert(self, expression: sympy.Expr) -> Ratio:
        if expression.is_Rational:
            return self.constant(to_fmpq(expression))
        if expression.is_Pow:
            return self.ratio(expression.base) ** int(expression.exp)
        if not (expression.is_Add or expression.is_Mul):
            raise KeyError(expression)
        parts = [self.ratio(part) for part in expression.args]
        if all(part.bottom.is_one() for part in parts):
            tops = [part.top for part in parts]
            return Ratio(
                sum(tops[1:], tops[0]) if expression.is_Add else product(tops[1:], tops[0])
            )
        total, *rest = parts
        for part in rest:
            total = total + part if expression.is_Add else total * part
        return total

    def expanded(self, polynomial: fmpq_mpoly) -> sympy.Expr:
        key = Polynomial(polynomial)
        if key not in self._expanded:
            present = [(index, self.generators[index]) for index in used(polynomial)]
            terms = (
                _term(coefficient, tuple((g, int(monomial[i])) for i, g in present if monomial[i]))
                for monomial, coefficient in polynomial.terms()
            )
            self._expanded[key] = sympy.Add(*terms)
        return self._expanded[key]

    def factored(self, value: Ratio) -> sympy.Expr:
        parts = []
        for polynomial, direction in ((value.top, 1), (value.bottom, -1)):
            constant, factors = polynomial.factor()
            parts.append(to_rational(constant) ** direction)
            parts += [self.expanded(factor) ** (direction * int(n)) for factor, n in factors]
        return sympy.Mul(*parts)


@lru_cache(maxsize=4096)
def cancel(expression: sympy.Expr) -> sympy.Expr:
    """The expression in lowest terms and in factors. Equal rational functions come out the same."""
    if expression.is_Atom:
        return expression
    ring = Ring([expression])
    try:
        return ring.factored(ring.ratio(expression))
    except ZeroDivisionError:
        return sympy.nan
