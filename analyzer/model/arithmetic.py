"""The value of a tree at given numbers: exact while that is cheap, and otherwise a float.

This serves the checks of input. No verdict rests on it.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Mapping
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any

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

LARGEST = 1e308
_MOST_EXACT_BITS = 16_000
_FROM_MATH = "sqrt exp log sin cos tan asin acos atan sinh cosh tanh floor ceil"
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{name: getattr(math, name) for name in _FROM_MATH.split()},
    "ln": math.log,
    "abs": abs,
    "min": min,
    "max": max,
    "sign": lambda value: (value > 0) - (value < 0),
    "pi": lambda: math.pi,
}
_RELATIONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}


def evaluate(node: Node, values: Mapping[str, Value | None]) -> Value | None:
    """None where the value is unknown, undefined, not real or too large. True is 1."""
    if isinstance(node, Name):
        return values.get(node.name)
    if isinstance(node, Number):
        return exact_value(node.digits)
    return apply(node, [evaluate(child, values) for child in children(node)])


@lru_cache(maxsize=1024)
def exact_value(digits: str) -> Fraction:
    return Fraction(Decimal(digits))


def apply(node: Node, operands: list[Any]) -> Value | None:
    """The value of a node, given those of its children."""
    if isinstance(node, Call) and node.function == "piecewise":
        for value, condition in zip(operands[:-1:2], operands[1::2], strict=True):
            if condition != 0:
                return None if condition is None else value
        return operands[-1]
    if any(operand is None for operand in operands):
        return None
    try:
        if sum(map(_bits, operands)) > _MOST_EXACT_BITS:
            operands = [float(operand) for operand in operands]
        result = _operate(node, operands)
    except (ArithmeticError, ValueError):
        return None
    if isinstance(result, int | Fraction):
        return Fraction(result)
    return result if isinstance(result, float) and math.isfinite(result) else None


def _operate(node: Node, operands: list[Any]) -> Any:
    match node:
        case Negation():
            return -operands[0]
        case Sum():
            return sum(operands)
        case Product():
            return math.prod(operands)
        case Quotient():
            return operands[0] / operands[1]
        case Power():
            base, exponent = operands
            is_cheap = _bits(base) * abs(exponent) <= _MOST_EXACT_BITS
            return base**exponent if is_cheap else float(base) ** float(exponent)
        case Call(function) if function in _FUNCTIONS:
            return _FUNCTIONS[function](*operands)
        case Comparison(_, relations):
            pairs = zip(relations, operands, operands[1:], strict=False)
            return all(_RELATIONS[relation](left, right) for relation, left, right in pairs)
        case Logic("not"):
            return not operands[0]
        case Logic(connective):
            return all(operands) if connective == "and" else any(operands)
        case Truth(value):
            return value
    return None


def magnitude(value: Value) -> float:
    """The absolute value, capped where a float would overflow."""
    try:
        return min(abs(float(value)), LARGEST)
    except OverflowError:
        return LARGEST


def _bits(value: Value) -> int:
    if isinstance(value, float):
        return 0
    return max(value.numerator.bit_length(), value.denominator.bit_length())
