"""A model as sympy objects, perhaps with a scenario's values put in.

A flow and a map differ here in `step` and `rest` only.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property

import sympy

from analyzer.algebra import conditions
from analyzer.algebra.calculus import Matrix, along, jacobian, smooth
from analyzer.algebra.conditions import (
    FALSE,
    NONNEGATIVE,
    OPERATORS,
    POSITIVE,
    REAL,
    TRUE,
    Condition,
    both,
    conjuncts,
    every,
    negate,
    nonzero,
    sign,
    some,
    substitute,
    symbols_of,
    zero,
)
from analyzer.algebra.exact import Witness
from analyzer.algebra.matrices import multiplied
from analyzer.algebra.systems import poles
from analyzer.model.data import Model
from analyzer.model.formula import Formula
from analyzer.model.symbolic import definitions, to_sympy
from analyzer.model.tree import (
    Call,
    Comparison,
    Logic,
    Name,
    Node,
    Power,
    Quotient,
    Truth,
    children,
    names_in,
)

State = tuple[sympy.Expr, ...]

_SIGNS = {"positive": POSITIVE, "nonnegative": NONNEGATIVE, "real": REAL}
_MOST_REMEMBERED = 64


def _unused(name: str, model: Model) -> str:
    while name in model.domain or name in model.define:
        name += "0"
    return name


class System:
    """`assumed` is what `assume` says of the parameters, and `region` what it says of the state.

    `family` has a symbol for each variable, to stand for it in the coordinates of a point.
    """

    def __init__(
        self, model: Model, scenario: str | None = None, pinned: Witness | None = None
    ) -> None:
        self.model, self.scenario = model, scenario
        self.is_map = model.kind == "map"
        self.variables = tuple(map(sympy.Symbol, model.variables))
        self.time = sympy.Symbol(model.time)
        self.domain = {sympy.Symbol(name): _SIGNS[word] for name, word in model.domain.items()}
        self.domain[self.time] = NONNEGATIVE
        self.family = {x: sympy.Symbol(_unused(f"{x}_0", model)) for x in self.variables}
        self.domain |= {symbol: self.domain[x] for x, symbol in self.family.items()}
        given = model.scenarios[scenario].values if scenario else {}
        self.values = {sympy.Symbol(name): formula.expr for name, formula in given.items()}
        self.values |= pinned or {}
        self.parameters = tuple(
            p for p in map(sympy.Symbol, model.parameters) if p not in self.values
        )
        self._definitions = definitions(model)
        self._guards: dict[Node, Condition] = {}
        self.field = self.expressions(model.equations.values())
        parts = conjuncts(self.conditions(model.assume))
        self.region = every(part for part in parts if symbols_of(part) & set(self.variables))
        self.assumed = every(part for part in parts if not symbols_of(part) & set(self.variables))

    def resting_at(self, point: State, period: int) -> System:
        """The system less the constants by which the point misses being at rest."""
        shifted = System(self.model, self.scenario, self.values)
        if period == 1:
            shifted.field = tuple(
                f - miss for f, miss in zip(self.field, self.rest(point), strict=True)
            )
        return shifted

    def expression(self, formula: Formula | Node) -> sympy.Expr:
        tree = formula.tree if isinstance(formula, Formula) else formula
        return to_sympy(tree, self._definitions).xreplace(self.values)

    def expressions(self, formulas: Iterable[Formula]) -> State:
        return tuple(map(self.expression, formulas))

    def condition(self, formula: Formula | Node) -> Condition:
        match formula.tree if isinstance(formula, Formula) else formula:
            case Comparison(operands, operators):
                sides = [self.expression(operand) for operand in operands]
                links = zip(sides, sides[1:], operators, strict=False)
                return every(sign(left - right, OPERATORS[op]) for left, right, op in links)
            case Logic("not", (operand,)):
                return negate(self.condition(operand), REAL)
            case Logic(operator, operands):
                return (every if operator == "and" else some)(map(self.condition, operands))
            case Truth(value):
                return TRUE if value else FALSE
            case Name(name):
                return self.condition(self.model.define[name])
        raise TypeError(f"{formula} is not a condition")

    def conditions(self, formulas: Iterable[Formula]) -> Condition:
        return every(map(self.condition, formulas))

    def guards(self, formula: Formula | Node) -> Condition:
        """Where the formula is a real number as it is written: sympy would cancel x/x."""
        node = formula.tree if isinstance(formula, Formula) else formula
        if node not in self._guards:
            self._guards[node] = self._find_guards(node)
        return self._guards[node]

    def _find_guards(self, node: Node) -> Condition:
        if isinstance(node, Name):
            return (
                self.guards(self.model.define[node.name])
                if node.name in self._definitions
                else TRUE
            )
        inner = map(self.guards, children(node))
        if isinstance(node, Quotient):
            return both(*inner, nonzero(self.expression(node.denominator)))
        if isinstance(node, Call | Power):
            own = conditions.guards(self.expression(node))
            return (
                own
                if isinstance(node, Call) and node.function == "piecewise"
                else both(*inner, own)
            )
        return every(inner)

    def names(self, formula: Formula) -> frozenset[str]:
        """The names in a formula, and in the abbreviations that it uses."""
        own = names_in(formula.tree)
        define = self.model.define
        return own.union(*(self.names(define[name]) for name in own if name in define))

    @cached_property
    def autonomous(self) -> bool:
        return not any(rate.has(self.time) for rate in self.field)

    @cached_property
    def is_defined(self) -> bool:
        """False where a scenario's value is a pole of the equations."""
        return not any(rate.has(sympy.nan, sympy.zoo) for rate in self.field)

    @cached_property
    def jacobian(self) -> Matrix:
        return jacobian(self.field, self.variables)

    @property
    def neutral(self) -> int:
        """The eigenvalue of a direction in which nothing changes."""
        return 1 if self.is_map else 0

    def binding(self, point: Sequence[sympy.Expr]) -> dict[sympy.Basic, sympy.Expr]:
        return dict(zip(self.variables, point, strict=True))

    def at(self, expressions: Iterable[sympy.Expr], point: Sequence[sympy.Expr]) -> State:
        values = self.binding(point)
        # sympy takes zero times a pole for zero, so the poles are looked at first.
        return tuple(
            sympy.nan
            if any(pole.xreplace(values) == 0 for pole in poles(conditions.guards(each)))
            else each.xreplace(values)
            for each in expressions
        )

    def orbit(self, point: Sequence[sympy.Expr], length: int) -> list[State]:
        """The point and its images under a map."""
        points = [tuple(point)]
        while len(points) < length:
            points.append(self.at(self.field, points[-1]))
        return points

    def rest(self, point: Sequence[sympy.Expr], period: int = 1) -> State:
        """What vanishes where the point is at rest, or returns after `period` steps."""
        if not self.is_map:
            return self.at(self.field, point)
        last = self.orbit(point, period + 1)[-1]
        return tuple(after - before for after, before in zip(last, point, strict=True))

    def steps_exist(self, point: Sequence[sympy.Expr], period: int) -> Condition:
        """No step of a cycle meets a pole, which composing the map might cancel."""
        real = every(map(conditions.guards, self.field))
        states = self.orbit(point, period) if period > 1 else ()
        return every(substitute(real, self.binding(state)) for state in states)

    def at_rest(self, point: Sequence[sympy.Expr], period: int = 1) -> Condition:
        return both(self.steps_exist(point, period), *map(zero, self.rest(point, period)))

    def inside(self, point: Sequence[sympy.Expr]) -> Condition:
        signs = (sign(value, self.domain[v]) for v, value in self.binding(point).items())
        return both(*signs, substitute(self.region, self.binding(point)))

    def interior(self, point: Sequence[sympy.Expr]) -> Condition:
        bounded = (value for v, value in self.binding(point).items() if self.domain[v] != REAL)
        region = conditions.transform(
            self.region, lambda leaf: sign(leaf.value, leaf.signs - {0} or leaf.signs)
        )
        return both(*(sign(v, POSITIVE) for v in bounded), substitute(region, self.binding(point)))

    def off_the_walls(self, point: Sequence[sympy.Expr]) -> Condition:
        """No bound that `assume` sets on the variables touches the point."""
        return substitute(conditions.strictly(self.region), self.binding(point))

    def jacobian_at(self, point: Sequence[sympy.Expr], period: int = 1) -> Matrix:
        first, *later = (
            tuple(self.at(row, state) for row in self.jacobian)
            for state in self.orbit(point, period)
        )
        for matrix in later:
            first = multiplied(matrix, first)
        return first

    def smooth_at(self, point: Sequence[sympy.Expr], period: int = 1) -> Condition:
        """The equations are defined and differentiable at the point, and along its cycle."""
        return every(substitute(self._smooth, self.binding(s)) for s in self.orbit(point, period))

    @cached_property
    def _smooth(self) -> Condition:
        entries = [*self.field, *(entry for row in self.jacobian for entry in row)]
        corners = (smooth(rate, self.variables) for rate in self.field)
        return both(*map(conditions.guards, entries), *corners)

    def change(self, function: sympy.Expr, field: Sequence[sympy.Expr] | None = None) -> sympy.Expr:
        """A function's rate of change along the flow, or its change in one step of the map."""
        field = self.field if field is None else field
        if self.is_map:
            return self.at([function.xreplace({self.time: self.time + 1})], field)[0] - function
        return along(function, [*self.variables, self.time], [*field, sympy.S.One])


_SYSTEMS: dict[str, System] = {}


def system_of(model: Model, scenario: str | None = None) -> System:
    """The same object for the same model, so that its claims share what is derived from it."""
    model = replace(model, claims=())
    key = repr((model, scenario))
    if key not in _SYSTEMS:
        if len(_SYSTEMS) >= _MOST_REMEMBERED:
            del _SYSTEMS[next(iter(_SYSTEMS))]
        _SYSTEMS[key] = System(model, scenario)
    return _SYSTEMS[key]
