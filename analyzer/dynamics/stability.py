"""Local stability, also where the linearisation settles nothing."""

from __future__ import annotations

from dataclasses import dataclass

import sympy

from analyzer.algebra.calculus import derivative
from analyzer.algebra.conditions import (
    FALSE,
    NONNEGATIVE,
    NONPOSITIVE,
    REAL,
    TRUE,
    Condition,
    both,
    either,
    every,
    implies,
    negative,
    nonzero,
    positive,
    sign,
    some,
    zero,
)
from analyzer.algebra.decide import find, proves
from analyzer.algebra.encoding import normal
from analyzer.algebra.ring import cancel
from analyzer.dynamics.criticality import Criticality, criticalities
from analyzer.dynamics.germ import Germ
from analyzer.dynamics.normal_form import NormalForm

_HIGHEST_ORDER = 7


@dataclass(frozen=True)
class Behaviour:
    """Conditions, each enough for what it names. `neutral` is stable but not asymptotically."""

    attracts: Condition = FALSE
    repels: Condition = FALSE
    neutral: Condition = FALSE

    def joined(self, other: Behaviour, where: Condition = TRUE) -> Behaviour:
        return Behaviour(
            either(self.attracts, both(where, other.attracts)),
            either(self.repels, both(where, other.repels)),
            either(self.neutral, both(where, other.neutral)),
        )


@dataclass(frozen=True)
class _Walls:
    """The bounds of the domain near a point, for the whole of a germ."""

    whole: Germ
    premises: Condition
    roomy: Condition

    def one_sided(self, stage: Germ, escape: list[sympy.Expr]) -> Behaviour:
        """Orbits leave along `escape` and arrive from the other side. On the domain's boundary it
        matters which of the two sides is in the domain."""
        steps = [(zero(stage.point[i]), escape[i]) for i in _bounded(stage)]
        open_ahead = every(implies(on_wall, sign(step, NONNEGATIVE)) for on_wall, step in steps)
        walled = some(both(on_wall, negative(step)) for on_wall, step in steps)
        sealed = every(
            implies(on_wall, _keeps_sign(self.whole, index, self.premises))
            for index in _bounded(self.whole)
            if (on_wall := zero(self.whole.point[index])) != FALSE
        )
        return Behaviour(attracts=both(walled, sealed), repels=both(open_ahead, self.roomy))


def _bounded(germ: Germ) -> list[int]:
    return [index for index, x in enumerate(germ.variables) if germ.domain[x] != REAL]


def linear_behaviour(germ: Germ) -> Behaviour:
    return Behaviour(germ.spectrum.sink, germ.spectrum.growing)


def critical_behaviour(
    germ: Germ, premises: Condition, roomy: Condition
) -> tuple[Behaviour, Condition]:
    """The behaviour under the premises, and a condition enough for the point not to attract.

    `roomy` says that no bound but the signs of the germ's own variables touches the point.
    """
    walls = _Walls(germ, premises, roomy)
    stages = [_stage(stage, premises, walls) for stage in germ.stages()]
    attracts = every(stage.attracts for stage in stages)
    repels = some(stage.repels for stage in stages)
    neutral = stages[0].neutral if len(stages) == 1 else FALSE
    return Behaviour(attracts, repels, neutral), either(repels, *(s.neutral for s in stages))


def _stage(germ: Germ, premises: Condition, walls: _Walls) -> Behaviour:
    behaviour = linear_behaviour(germ)
    for criticality in criticalities(germ.spectrum, germ.domain).values():
        where = both(criticality.occurs, criticality.others.sink)
        sample = find(both(premises, where), germ.domain).witness
        if sample is None:
            continue
        if len(germ.variables) == 1 and criticality.crossing == "real":
            behaviour = behaviour.joined(_scalar(germ, premises, walls), where)
            continue
        if criticality.crossing == "complex" and _has_first_integral(germ, both(premises, where)):
            behaviour = behaviour.joined(Behaviour(neutral=TRUE), where)
            continue
        try:
            form = NormalForm(germ, criticality, sample)
            local = _by_normal_form(germ, form, criticality, walls)
        except ZeroDivisionError:
            continue
        behaviour = behaviour.joined(local, both(where, form.usable))
    return behaviour


def nonresonant(germ: Germ, criticality: Criticality) -> Condition:
    """A map's complex multiplier is no third or fourth root of unity."""
    if not (germ.is_map and criticality.crossing == "complex"):
        return TRUE
    return both(nonzero(criticality.divisor[1]), nonzero(criticality.divisor[1] - 1))


def _by_normal_form(
    germ: Germ, form: NormalForm, criticality: Criticality, walls: _Walls
) -> Behaviour:
    cubic = form.cubic
    if criticality.crossing != "real":
        odd = Behaviour(negative(cubic), positive(cubic))
        return Behaviour().joined(odd, nonresonant(germ, criticality))
    even = walls.one_sided(germ, [form.quadratic * entry for entry in form.direction])
    behaviour = Behaviour().joined(even, nonzero(form.quadratic))
    return behaviour.joined(Behaviour(negative(cubic), positive(cubic)), zero(form.quadratic))


def _scalar(germ: Germ, premises: Condition, walls: _Walls) -> Behaviour:
    """One variable: the first derivative that does not vanish decides."""
    (variable,), (rate,) = germ.variables, germ.field
    rate = normal(rate - variable if germ.is_map else rate, germ.domain)
    if rate == 0:
        return Behaviour(neutral=TRUE)
    behaviour = Behaviour()
    flat: Condition = TRUE
    slope = derivative(rate, variable)
    for order in range(2, _HIGHEST_ORDER + 1):
        slope = cancel(derivative(slope, variable))
        term = normal(germ.at_point(slope), germ.domain)
        if order % 2:
            local = Behaviour(negative(term), positive(term))
        else:
            local = walls.one_sided(germ, [term])
        behaviour = behaviour.joined(local, both(flat, nonzero(term)))
        flat = both(flat, zero(term))
        if find(both(premises, flat), germ.domain).empty:
            break
    return behaviour


def _keeps_sign(germ: Germ, index: int, premises: Condition) -> Condition:
    """Near the point, no orbit of the domain makes this variable negative."""
    variable, rate = germ.variables[index], germ.field[index]
    on_face = rate.xreplace({variable: sympy.S.Zero})
    if proves(premises, sign(-(rate if germ.is_map else on_face), NONPOSITIVE), germ.domain):
        return TRUE
    invariant = germ.is_map and normal(on_face, germ.domain) == 0
    return positive(germ.jacobian[index][index]) if invariant else FALSE


def _has_first_integral(germ: Germ, premises: Condition) -> bool:
    """A planar flow that some smooth factor makes free of divergence has a centre there."""
    if germ.is_map or len(germ.variables) != 2:
        return False
    (x, y), (f, g) = germ.variables, germ.field
    own = [
        sympy.Mul(*(part for part in sympy.Mul.make_args(cancel(rate)) if not part.has(other)))
        for rate, other in ((f, y), (g, x))
    ]
    for scale in dict.fromkeys([sympy.S.One, x * y, own[0] * own[1]]):
        divergence = normal(derivative(f / scale, x) + derivative(g / scale, y), germ.domain)
        top = sympy.numer(divergence)
        if proves(premises, both(zero(top), nonzero(germ.at_point(scale))), germ.domain):
            return True
    return False
