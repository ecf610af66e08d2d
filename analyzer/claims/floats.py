"""Rough values of syntax trees, to sift many edits of a formula before any is checked exactly."""

from __future__ import annotations

import cmath
import math
from collections.abc import Mapping
from typing import Any

from analyzer.model.formula import Formula
from analyzer.model.tree import Call, Name, Negation, Node, Number, Power, Product, Quotient, Sum

_FUNCTIONS: dict[str, Any] = {"ln": cmath.log, "abs": abs, "pi": lambda: math.pi} | {
    name: getattr(cmath, name)
    for name in ("sqrt", "exp", "log", "sin", "cos", "tan", "tanh", "atan")
}


class Rough:
    """Values at one point. What is undefined or unknown is NaN."""

    def __init__(self, values: Mapping[str, complex], define: Mapping[str, Formula]) -> None:
        self._values, self._define = dict(values), define

    def __call__(self, node: Node) -> complex:
        try:
            return complex(self._value(node))
        except (ArithmeticError, ValueError, KeyError, TypeError):
            return complex(math.nan)

    def _value(self, node: Node) -> complex:
        match node:
            case Name(name):
                if name not in self._values:
                    self._values[name] = self._value(self._define[name].tree)
                return self._values[name]
            case Number(digits):
                return float(digits)
            case Product(factors):
                return math.prod(map(self._value, factors))
            case Sum(terms):
                return sum(map(self._value, terms))
            case Negation(operand):
                return 0 - self._value(operand)
            case Quotient(numerator, denominator):
                return self._value(numerator) / self._value(denominator)
            case Power(base, exponent):
                return self._value(base) ** self._value(exponent)
            case Call(function, arguments):
                values = [self._value(argument) for argument in arguments]
                if function in ("min", "max"):
                    return (min if function == "min" else max)(value.real for value in values)
                return _FUNCTIONS[function](*values)
        raise TypeError


def close(first: complex, second: complex) -> bool:
    return cmath.isclose(first, second, rel_tol=1e-9, abs_tol=1e-12)
