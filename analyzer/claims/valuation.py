"""The verdict on a printed number, from a certified enclosure of its true value."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

import flint
import sympy
from flint import arb, fmpq

from analyzer.algebra.conditions import Condition, substitute
from analyzer.algebra.exact import truth
from analyzer.algebra.numbers import BITS, Evaluator, NotRealError, Number
from analyzer.claims.instance import Unsettled, domain_conditions, scenario_witness, unmet
from analyzer.claims.printed import BAD_TOLERANCE, Printed
from analyzer.claims.results import Basis, ClaimResult, Severity, Step, Verdict, undecided
from analyzer.dynamics.problem import exact_values
from analyzer.dynamics.scenarios import census
from analyzer.dynamics.system import System, system_of
from analyzer.model.data import Claim, Model, Point
from analyzer.model.formula import Formula

# A state, exact or enclosed, under the names of the variables and of a point's unknowns.
Place = Mapping[sympy.Symbol, sympy.Expr | arb]


def judge_value(model: Model, claim: Claim) -> ClaimResult:
    system = system_of(model, claim.scenario)
    printed = Printed.of(claim, "equals")
    if printed is None:
        return undecided(claim.id, BAD_TOLERANCE)
    point = claim.keys.get("at") or _point_of_unknowns(system, claim.keys["of"])
    premises = (*domain_conditions(model, model.parameters), *model.assume, *claim.when)
    if reason := unmet(
        model, (*premises, *(point.when if point else ())), exact_values(model, claim.scenario)
    ):
        return undecided(claim.id, reason)
    try:
        with flint.ctx.workprec(max(BITS, 8 * len(printed.text))):
            return _judge(system, claim, printed, point)
    except Unsettled as unsettled:
        return unsettled.result(claim)


def _point_of_unknowns(system: System, formula: Formula) -> Point | None:
    names = system.names(formula)
    return next((p for p in system.model.points.values() if names & set(p.unknowns)), None)


def _judge(system: System, claim: Claim, printed: Printed, point: Point | None) -> ClaimResult:
    places: list[Place] = [{}]
    complete = True
    if point and point.unknowns:
        places, complete = _equilibria(system, claim, point)
    elif point:
        state = system.expressions(point.at)
        if truth(system.inside(state)) is False:
            raise Unsettled("The point lies outside the domain here; change it or the scenario.")
        if not system.is_map and truth(system.at_rest(state)) is False:
            return _refuted(system, claim, "The point is not an equilibrium here.")
        places = [system.binding(state)]
    results = [_compare(system, claim, printed, place) for place in places]
    if len({(result.verdict, result.correction) for result in results}) > 1:
        values = ", ".join(f"{result.computed:.6g}" for result in results if result.computed)
        raise Unsettled(f"Several equilibria fit the point, and give {values}; narrow its 'when'.")
    if results[0].verdict is Verdict.PROVED and not complete:
        caveat = " It is not proved that no other equilibrium fits the point."
        explanation = results[0].explanation + caveat
        return replace(results[0], verdict=Verdict.SUPPORTED, explanation=explanation)
    return results[0]


def _equilibria(system: System, claim: Claim, point: Point) -> tuple[list[Place], bool]:
    """The equilibria that fit a point given by unknowns, and whether they are proved to be all."""
    if not system.autonomous or any(rate.has(*system.parameters) for rate in system.field):
        raise Unsettled("Give the claim a scenario with a value for every parameter.")
    found = census(system, 1)
    unknowns = [sympy.Symbol(name) for name in point.unknowns]
    signs = domain_conditions(system.model, point.unknowns)
    fits = system.conditions((*point.when, *claim.when, *signs))
    places: list[Place] = [
        dict(zip((*system.variables, *unknowns), (*state, *state), strict=True))
        for state in (*found.exact, *found.enclosed)
    ]
    verdicts = [_holds(fits, place) for place in places]
    if not any(verdicts):
        raise Unsettled("No isolated equilibrium was found that fits the point; check its 'when'.")
    complete = found.complete and not found.families and None not in verdicts
    return [place for place, fit in zip(places, verdicts, strict=True) if fit], complete


def _parts(place: Place) -> tuple[dict[sympy.Symbol, sympy.Expr], dict[sympy.Symbol, arb]]:
    balls = {symbol: value for symbol, value in place.items() if isinstance(value, arb)}
    return {symbol: value for symbol, value in place.items() if symbol not in balls}, balls


def _holds(condition: Condition, place: Place) -> bool | None:
    exact, balls = _parts(place)
    return Evaluator(balls).truth(condition) if balls else truth(substitute(condition, exact))


def _fraction(value: Number) -> Fraction:
    if isinstance(value, fmpq):
        return Fraction(int(value.p), int(value.q))
    mantissa, exponent = value.man_exp()
    if abs(exponent) > 100_000:
        raise Unsettled("The value is too large or too small to write out; claim its logarithm.")
    return int(mantissa) * Fraction(2) ** int(exponent)


def _compare(system: System, claim: Claim, printed: Printed, place: Place) -> ClaimResult:
    formula = claim.keys["of"]
    exact, balls = _parts(place)
    expression = system.expression(formula).xreplace(exact)
    if missing := sorted(symbol.name for symbol in expression.free_symbols - set(balls)):
        names = ", ".join(f"`{name}`" for name in missing)
        raise Unsettled(f"No value is given for {names}; add a 'scenario' or a point 'at'.")
    try:
        if _holds(system.guards(formula), place) is False:
            raise NotRealError
        value = Evaluator(balls).value(expression)
    except NotRealError:
        return _refuted(system, claim, f"`{formula}` is not a real number here.")
    except ArithmeticError:
        raise Unsettled(f"`{formula}` cannot be bounded here; try a simpler form of it.") from None
    ends = (value, value) if isinstance(value, fmpq) else (value.lower(), value.upper())
    low, high = map(_fraction, ends)
    agrees = printed.agrees(low, high)
    if agrees is None or not _confirmed(expression, balls, low, high):
        raise Unsettled(
            f"The value is too near the edge of what {printed.text} can stand for; "
            "give the claim a 'tolerance'."
        )
    computed = 0.0 if low <= 0 <= high else float(arb(value))
    account = f"`{formula}` is {computed:.{min(len(printed.text) + 4, 16)}g}"
    basis = Basis.EXACT if isinstance(value, fmpq) else Basis.INTERVAL
    if agrees:
        sentence = f"{account}, which agrees with {printed.text}."
        return ClaimResult(
            claim.id, Verdict.PROVED, basis, sentence, (Step(sentence),), computed=computed
        )
    result = _refuted(system, claim, f"{account}, not {printed.text}.")
    correction = printed.corrected(low, high)
    return replace(
        result,
        basis=basis,
        witness=result.witness | {x.name: Formula.from_sympy(v) for x, v in exact.items()},
        computed=computed,
        severity=printed.severity(low),
        correction=correction,
        correction_key=correction and "equals",
    )


def _confirmed(
    expression: sympy.Expr, balls: Mapping[sympy.Symbol, arb], low: Fraction, high: Fraction
) -> bool:
    """Whether mpmath, which shares nothing with FLINT, finds the same value."""
    centres = {x: sympy.Rational(_fraction(ball.mid())) for x, ball in balls.items()}
    second = expression.evalf(40, subs=centres, chop=1e-300)
    slack = abs(second) / 10**25 + sympy.Rational(1, 10**100)
    return bool(
        second.is_real and sympy.Rational(low) - slack <= second <= sympy.Rational(high) + slack
    )


def _refuted(system: System, claim: Claim, sentence: str) -> ClaimResult:
    return ClaimResult(
        claim.id,
        Verdict.REFUTED,
        Basis.EXACT,
        sentence,
        (Step(sentence),),
        witness=scenario_witness(system.model, claim),
        severity=Severity.MAJOR,
    )
