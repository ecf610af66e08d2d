"""The equilibria and cycles of a system, as branches of solutions in its domain."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import lru_cache

import sympy

from analyzer.algebra.closed_forms import written_out
from analyzer.algebra.conditions import (
    Condition,
    both,
    conjuncts,
    equations,
    every,
    substitute,
    zero,
)
from analyzer.algebra.decide import Effort, proves
from analyzer.algebra.encoding import Encoding, normal
from analyzer.algebra.solving import irrational_parts, solve
from analyzer.algebra.systems import Branch, Solutions
from analyzer.algebra.triangular import remainder
from analyzer.dynamics.system import State, System


@dataclass(frozen=True, eq=False)
class Returning:
    """Points that return after `period` steps: one, the roots of some polynomials, or a family."""

    system: System
    branch: Branch
    period: int

    @property
    def point(self) -> State:
        return tuple(self.branch.values[variable] for variable in self.system.variables)

    @property
    def equations(self) -> Condition:
        return every(zero(equation) for _, equation in self.branch.roots)

    @property
    def exists(self) -> Condition:
        """The point is real and in the domain, given its `equations`."""
        return both(self.branch.condition, self.system.inside(self.point))

    def vanishes(self, expression: sympy.Expr) -> bool:
        """Whether an expression in the branch's own symbols is zero all along it."""
        roots = self.branch.roots
        subjects = [expression, *(part for root in roots for part in root)]
        try:
            encoding = Encoding(self.system.domain, expressions=subjects)
            chain = [(encoding.ring.index[s], encoding.ratio(link).top) for s, link in roots]
            if any(link.degrees()[index] < 1 for index, link in chain):
                return encoding.ratio(expression).top.is_zero()
            return encoding.reduce(remainder(encoding.ratio(expression).top, chain)).is_zero()
        except ZeroDivisionError:
            return False

    def implies(self, statement: Condition) -> bool:
        """For what holds by the branch's condition, which only cases and roots give."""
        given = both(self.system.assumed, self.equations, self.exists)
        irrational = irrational_parts(self.system.field, self.system.variables)
        return bool(irrational) and proves(given, statement, self.system.domain, Effort.QUICK)

    def has_shorter_period(self) -> bool:
        shorter = [steps for steps in range(1, self.period) if self.period % steps == 0]
        rests = (self.system.rest(self.point, steps) for steps in shorter)
        return any(all(map(self.vanishes, r)) or self.implies(every(map(zero, r))) for r in rests)

    def lies_on(self, family: Returning) -> bool:
        """Whether these points meet the equations of a family."""
        mine = self.system.binding(self.point)
        gaps = [x - value for x, value in self.system.binding(family.point).items()]
        links = [equation for _, equation in family.branch.roots]
        tops = (sympy.numer(normal(gap, {})) for gap in [*gaps, *links])
        needs = every(
            part
            for part in conjuncts(family.branch.condition)
            if part not in conjuncts(family.branch.apart)
        )
        given = both(self.system.assumed, self.equations, self.exists)
        real = all(not value.xreplace(mine).has(sympy.nan, sympy.zoo) for value in family.point)
        on_it = real and all(self.vanishes(top.xreplace(mine)) for top in tops)
        return on_it and proves(given, substitute(needs, mine), self.system.domain, Effort.QUICK)


@lru_cache(maxsize=64)
def solutions(system: System, period: int) -> Solutions:
    """Every point of the domain that returns after `period` steps, whatever its least period."""
    whole = [*system.rest(system.variables, period), *equations(system.region)]
    found = solve(whole, system.variables, system.domain)
    real = system.steps_exist(system.variables, period)
    return replace(found, branches=[branch.restricted(real) for branch in found.branches])


def in_closed_form(system: System, period: int) -> list[Returning]:
    return [
        Returning(system, closed, period)
        for branch in solutions(system, period).branches
        for closed in (written_out(branch, system.domain) if not branch.free else [branch])
    ]


def without_absorbed(found: list[Returning]) -> list[Returning]:
    """Leave out the points and families that are part of a larger family."""
    families = [each for each in found if each.branch.free]
    return [
        each
        for each in found
        if not any(len(f.branch.free) > len(each.branch.free) and each.lies_on(f) for f in families)
    ]
