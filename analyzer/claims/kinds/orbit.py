"""The equation `curve` is invariant, and passes through `initial` where that is given.

With `at` the variables are deviations from that point, moved by the linearisation there.
"""

from __future__ import annotations

from analyzer.algebra.calculus import derivative, smooth
from analyzer.algebra.conditions import (
    TRUE,
    ZERO,
    Condition,
    Sign,
    both,
    conjuncts,
    defined,
    every,
    guards,
    implies,
    negate,
    nonzero,
    some,
    strictly,
    symbols_of,
    zero,
)
from analyzer.algebra.encoding import normal
from analyzer.algebra.exact import Witness
from analyzer.claims.motion import motion
from analyzer.claims.results import UndecidedError
from analyzer.claims.setting import Setting
from analyzer.claims.statement import Part, Statement
from analyzer.claims.wording import shown
from analyzer.model.keys import Form, Key, Shape

FORM = Form(
    {
        "curve": Key(Shape.CONDITION),
        "initial": Key(Shape.VECTOR, required=False),
        "at": Key(Shape.POINT, required=False),
    }
)


FUNCTIONS = ("curve",)


def _parts(setting: Setting) -> tuple[list[Part], Condition]:
    system = setting.system
    curve = system.condition(setting["curve"])
    if not (isinstance(curve, Sign) and curve.signs == ZERO):
        raise UndecidedError("`curve` must be one equation in the variables.")
    if smooth(curve.value, system.variables) != TRUE:
        raise UndecidedError("A curve in pieces is not checked. Claim each piece by itself.")
    change = system.change(curve.value, motion(setting))
    regular = (
        TRUE
        if system.is_map
        else some(nonzero(derivative(curve.value, x)) for x in system.variables)
    )
    # Off the axes and poles, where the curve is as smooth as its formula looks.
    inner = both(strictly(guards(curve.value)), defined(change))
    kept = (
        TRUE if normal(change, setting.domain) == 0 else implies(curve, both(zero(change), regular))
    )

    def failure(witness: Witness) -> str:
        rate = shown(change, witness)
        return f"the state is on the curve and leaves it: the two sides part at the rate {rate}"

    parts = [Part(kept, failure, both(curve, nonzero(change)), inner, keys=("curve",), thin=False)]
    if setting["initial"]:
        start = system.binding(system.expressions(setting["initial"]))
        gap = curve.value.xreplace(start)
        parts.append(
            Part(
                zero(gap),
                lambda w: f"the start misses the curve by {shown(gap, w)}",
                given=defined(gap),
                keys=("curve", "initial"),
            )
        )
    return parts, curve


def statement(setting: Setting, premises: Condition) -> Statement:
    system = setting.system
    parts, curve = _parts(setting)
    fixed = every(
        p
        for p in conjuncts(system.guards(setting["curve"]))
        if not symbols_of(p) & set(system.variables)
    )
    if setting.find(premises, curve, parts[0].given).empty:
        raise UndecidedError("No state of the domain lies on the curve.")
    says = "An orbit that starts on the curve stays on it" + ", and the start is on it" * bool(
        setting["initial"]
    )
    return Statement(
        tuple(parts),
        f"{says}.",
        fixed,
        over=(*system.variables, *symbols_of(curve) & {system.time}),
    )


def screen(setting: Setting) -> Condition:
    """The change, on the curve solved for a variable, since a sampled state is seldom on it."""
    parts, curve = _parts(setting)
    assert isinstance(curve, Sign)
    change = setting.system.change(curve.value, motion(setting))
    for variable in setting.system.variables:
        slope = derivative(curve.value, variable)
        if slope != 0 and not slope.has(variable):
            on_curve = change.xreplace({variable: variable - curve.value / slope})
            return both(negate(nonzero(on_curve)), *(part.holds for part in parts[1:]))
    return both(negate(nonzero(change)), *(part.holds for part in parts[1:]))
