"""What a formula would cost to work with, found without working with it.

The same walk tells formulas from conditions and gives the value of a constant.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from analyzer.model import limits
from analyzer.model.errors import FormulaError
from analyzer.model.tree import (
    Call,
    Comparison,
    Logic,
    Name,
    Negation,
    Node,
    Number,
    Power,
    Product,
    Quotient,
    Sum,
    Truth,
    children,
)

Value = Fraction | float

_REAL_FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{
        name: getattr(math, name)
        for name in ("sqrt", "exp", "log", "sin", "cos", "tan", "asin", "acos", "atan")
    },
    **{name: getattr(math, name) for name in ("sinh", "cosh", "tanh", "floor", "ceil")},
    "ln": math.log,
    "abs": abs,
    "min": min,
    "max": max,
    "sign": lambda value: (value > 0) - (value < 0),
    "pi": lambda: math.pi,
}


class Measure(NamedTuple):
    """A formula with its abbreviations expanded.

    `degree` counts a number as its digits, so it also bounds the digits of a constant. `scale`
    estimates the magnitude with each free name at 1. `value` is that of a real constant.
    """

    size: int = 1
    depth: int = 1
    degree: float = 1
    scale: float = 1
    value: Value | None = None
    is_condition: bool = False


_SYMBOL = Measure()


def measure(node: Node, known: Mapping[str, Measure], level: int = 0) -> Measure:
    """Raises FormulaError past a limit, or where conditions and formulas are confused."""
    if isinstance(node, Name):
        return known.get(node.name, _SYMBOL)
    if isinstance(node, Number):
        exact = Fraction(Decimal(node.digits))
        return Measure(1, 1, len(node.digits), magnitude(exact), exact)
    _require(level, limits.OPERATION_DEPTH, "its depth of operations")
    parts = [measure(child, known, level + 1) for child in children(node)]
    _check_kinds(node, parts)
    size = 1 + sum(part.size for part in parts)
    depth = 1 + max((part.depth for part in parts), default=0)
    _require(size, limits.EXPANDED_SIZE, "with its abbreviations expanded, its count of symbols")
    _require(depth, limits.EXPANDED_DEPTH, "with its abbreviations expanded, its depth")
    if isinstance(node, Comparison | Logic | Truth):
        return Measure(size, depth, is_condition=True)
    degree, scale = _growth(node, parts)
    _require(degree, limits.DEGREE, "its degree, or the count of digits in a constant,")
    value = _value(node, [part.value for part in parts])
    return Measure(size, depth, degree, scale if value is None else magnitude(value), value)


def magnitude(value: Value) -> float:
    return float(min(abs(value), 1e300))


def _require(amount: float, limit: int, what: str) -> None:
    if amount > limit:
        raise FormulaError(f"the formula is too large: {what} is beyond the limit of {limit}")


def _check_kinds(node: Node, parts: list[Measure]) -> None:
    is_piecewise = isinstance(node, Call) and node.function == "piecewise"
    for index, part in enumerate(parts):
        wanted = isinstance(node, Logic) or (is_piecewise and index % 2 == 1)
        if part.is_condition and not wanted:
            raise FormulaError("a condition stands where a number is needed")
        if wanted and not part.is_condition:
            raise FormulaError("a number stands where a condition, such as x > 0, is needed")


def _growth(node: Node, parts: list[Measure]) -> tuple[float, float]:
    degrees, scales = [part.degree for part in parts], [part.scale for part in parts]
    if isinstance(node, Product):
        return sum(degrees), magnitude(math.prod(max(scale, 1e-300) for scale in scales))
    if isinstance(node, Quotient):
        return sum(degrees), magnitude(scales[0] / (scales[1] or 1))
    if isinstance(node, Power):
        constant = parts[1].value is not None
        _require(
            scales[1], limits.EXPONENT if constant else limits.SYMBOLIC_EXPONENT, "an exponent"
        )
        digits = math.log10(scales[0] or 1) * scales[1]
        return degrees[0] * (max(scales[1], 1) if constant else 1), 10 ** min(digits, 300)
    if isinstance(node, Sum) and all(part.value is not None for part in parts):
        return sum(degrees), 1
    return max(degrees, default=1), magnitude(sum(scales))


def _value(node: Node, values: list[Any]) -> Value | None:
    if isinstance(node, Quotient) and values[1] == 0 and not isinstance(values[1], float):
        raise FormulaError("the formula divides by zero")
    if any(value is None for value in values):
        return None
    try:
        result = _apply(node, values)
    except (ArithmeticError, ValueError):
        return None
    if isinstance(result, int | Fraction):
        return Fraction(result)
    return result if isinstance(result, float) and math.isfinite(result) else None


def _apply(node: Node, values: list[Any]) -> Any:
    match node:
        case Negation():
            return -values[0]
        case Sum():
            return sum(values)
        case Product():
            return math.prod(values)
        case Quotient():
            return values[0] / values[1]
        case Power():
            return values[0] ** values[1]
        case Call(function) if function in _REAL_FUNCTIONS:
            return _REAL_FUNCTIONS[function](*values)
    return None
