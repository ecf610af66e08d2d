"""The equations near one point: all that local stability and bifurcations depend on."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import sympy

from analyzer.algebra.calculus import Matrix, jacobian
from analyzer.algebra.conditions import Domain
from analyzer.algebra.encoding import normal
from analyzer.algebra.matrices import blocks
from analyzer.algebra.solving import solve
from analyzer.dynamics.conservation import levels
from analyzer.dynamics.spectrum import Spectrum
from analyzer.dynamics.system import State, System


@dataclass(frozen=True, eq=False)
class Germ:
    variables: tuple[sympy.Symbol, ...]
    field: State
    point: State
    is_map: bool
    domain: Domain

    @classmethod
    def of(cls, system: System, point: State, period: int = 1) -> Germ:
        """Round a cycle this is the iterated map. Where some quantities are conserved, it is the
        motion within their level."""
        field = system.orbit(system.variables, period + 1)[-1] if period > 1 else system.field
        whole = cls(system.variables, field, point, system.is_map, system.domain)
        return whole._within(levels(system))

    def at_point(self, expression: sympy.Expr) -> sympy.Expr:
        return expression.xreplace(dict(zip(self.variables, self.point, strict=True)))

    @cached_property
    def jacobian(self) -> Matrix:
        return tuple(tuple(map(self.at_point, row)) for row in jacobian(self.field, self.variables))

    @cached_property
    def spectrum(self) -> Spectrum:
        return Spectrum.of(self.jacobian, self.is_map, self.domain)

    def _keeping(self, kept: list[int], others: dict[sympy.Symbol, sympy.Expr]) -> Germ:
        variables = tuple(self.variables[index] for index in kept)
        field = tuple(self.field[index].xreplace(others) for index in kept)
        return Germ(variables, field, tuple(self.point[i] for i in kept), self.is_map, self.domain)

    def _within(self, laws: tuple[State, ...]) -> Germ:
        if not laws:
            return self
        offsets = [x - value for x, value in zip(self.variables, self.point, strict=True)]
        sums = [sympy.Add(*map(sympy.Mul, weights, offsets)) for weights in laws]
        # A variable that is zero at the point stays, because its bound matters there.
        order = sorted(self.variables, key=lambda x: normal(self.at_point(x), self.domain) == 0)
        for unknowns in (order[:count] for count in range(1, len(order) + 1)):
            found = solve(sums, unknowns, {s: v for s, v in self.domain.items() if s not in order})
            if len(found.branches) == 1 and not found.assumed:
                values = {x: value for x, value in found.branches[0].values.items() if x != value}
                if 0 < len(values) < len(self.variables):
                    kept = [i for i, x in enumerate(self.variables) if x not in values]
                    return self._keeping(kept, values)
        return self

    def stages(self) -> list[Germ]:
        """The parts of a cascade, each with those that drive it held at the point.

        The whole is asymptotically stable just when each part is (Vidyasagar, 1980).
        """
        links = [[rate.has(x) for x in self.variables] for rate in self.field]
        held = list(zip(self.variables, self.point, strict=True))
        return [
            self._keeping(block, dict(pair for i, pair in enumerate(held) if i not in block))
            for block in blocks(links)
        ]
