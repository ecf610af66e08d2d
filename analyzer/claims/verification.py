"""From a statement to a verdict. Every kind of claim that is judged exactly goes through here."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import sympy

from analyzer.algebra.calculus import smooth
from analyzer.algebra.condense import condense
from analyzer.algebra.conditions import (
    FALSE,
    REAL,
    TRUE,
    Condition,
    Sign,
    both,
    conjuncts,
    every,
    leaves,
    negate,
    sign,
    strictly,
    substitute,
    symbols_of,
    transform,
)
from analyzer.algebra.decide import Effort, Finding
from analyzer.algebra.exact import Witness, confirm, truth
from analyzer.algebra.systems import poles
from analyzer.claims.results import Basis, ClaimResult, Severity, Step, Verdict
from analyzer.claims.setting import Setting
from analyzer.claims.statement import Part, Statement, UndecidedError
from analyzer.claims.wording import capitalised, place
from analyzer.dynamics.notation import written

# A kind's statement, which may lean on the premises that it is given.
Builder = Callable[[Setting, Condition], Statement]

_CONFIRMED = (
    "The witness is exact. It was tested in exact and interval arithmetic (FLINT), and again by "
    "substitution in sympy."
)
_ADVICE = "A narrower `when` or a scenario may settle it."
_UNMET = (
    "No counterexample exists, but no values could be exhibited that meet the claim's premises, "
    "and a proof needs some. A scenario with rational values may settle it."
)
_ROUNDS = 8


def verify(setting: Setting, build: Builder, scope: Condition, when: Condition) -> ClaimResult:
    """The claim speaks of `scope`, and says that its statement holds where `when` does."""
    premises = both(scope, when)
    if setting.find(premises, setting.system.region).empty:
        raise UndecidedError(_vacuous(setting))
    statement = build(setting, premises)
    premises = both(premises, statement.given)
    defined = both(premises, statement.real)
    methods, open_parts = _settle(setting, statement, defined)
    if isinstance(methods, ClaimResult):
        return methods
    if setting.claim.iff and (converse := _converse(setting, build, scope, when, open_parts)):
        return converse
    if open_parts:
        raise UndecidedError(
            f"Neither a proof nor a counterexample was found. {statement.advice or _ADVICE}"
        )
    needs = (setting.system.region, *statement.needs)
    for found in (setting.find(defined, need, effort=Effort.FULL) for need in needs):
        if found.witness is None:
            raise UndecidedError(_vacuous(setting) if found.empty else _UNMET)
    return _proved(setting, statement, premises, methods)


def _vacuous(setting: Setting) -> str:
    subject = "The scenario does not meet" if setting.claim.scenario else "No values meet"
    return (
        f"{subject} the claim's premises with its point in the domain and its formulas defined, so "
        "it says nothing. Check `assume`, `when` and the point."
    )


def _settle(
    setting: Setting, statement: Statement, premises: Condition
) -> tuple[ClaimResult | list[str], list[Part]]:
    """A refutation, or else the methods of proof; and the parts that stay open.

    Every part gets a cheap try before any gets a dear one.
    """
    methods: list[str] = []
    minor = None
    parts = list(statement.parts)
    for effort in (Effort.MODERATE, Effort.FULL):
        remaining = []
        for part in parts:
            finding = _examine(setting, part, both(premises, part.given), effort)
            if finding.witness is not None:
                result = _refutation(setting, statement, part, premises, finding.witness)
                if result.severity == Severity.MAJOR:
                    return result, []
                minor = minor or result
            methods += [finding.method] if finding.empty else []
            remaining += [] if finding.empty else [part]
        parts = remaining
        if minor:
            return minor, []
    return methods, parts


def _examine(setting: Setting, part: Part, premises: Condition, effort: Effort) -> Finding:
    failing = both(premises, part.counter)
    for hint in part.hints:
        allowed = both(failing, *(sign(s, setting.domain[s]) for s in hint if s in setting.domain))
        if symbols_of(failing) <= hint.keys() and truth(allowed, hint) and confirm(allowed, hint):
            return Finding(witness=hint)
    if part.fails is None:
        return setting.find(failing, effort=effort)
    proof = setting.find(premises, negate(part.holds), effort=effort)
    if proof.empty:
        return proof
    return Finding(witness=setting.find(failing, effort=effort).witness)


def _inner(premises: Condition) -> Condition:
    """The premises without their boundaries. An equation among them stays."""
    return transform(premises, lambda leaf: Sign(leaf.value, leaf.signs - {0} or leaf.signs))


def _is_thin(
    setting: Setting, premises: Condition, failing: Condition, witness: Witness
) -> Finding:
    """Empty if the failure is on a boundary only; or a witness that is off every boundary."""
    within = both(_inner(premises), strictly(failing))
    if truth(within, witness):
        return Finding(witness=witness)
    finding = setting.find(within)
    if (
        finding.empty
        and setting.find(_inner(premises), strictly(negate(failing, REAL))).witness is None
    ):
        return Finding()
    return finding


def completed(setting: Setting, witness: Witness, over: tuple[sympy.Symbol, ...] = ()) -> Witness:
    """With a value for every parameter and for each of `over`, in the model's order."""
    system = setting.system
    full = dict.fromkeys([*system.parameters, *over], sympy.S.One) | dict(witness)
    full |= {symbol: value.xreplace(full) for symbol, value in system.values.items()}
    order = [*map(sympy.Symbol, system.model.parameters), *over, *full]
    return {symbol: full[symbol] for symbol in order}


def refuted(
    setting: Setting, witness: Witness, failure: str, severity: Severity = Severity.MAJOR
) -> ClaimResult:
    system = setting.system
    members = {symbol: x for x, symbol in system.family.items() if x not in witness}
    declared = {members.get(s, s): value for s, value in witness.items() if s in setting.domain}
    fixed = system.model.scenarios[system.scenario].values if system.scenario else {}
    told = {
        symbol: value
        for symbol, value in declared.items()
        if symbol.name not in (*fixed, *setting.lifted)
    }
    where = place(told) if told else "At the scenario's values" if fixed else ""
    explanation = f"{where}, {failure}." if where else f"{capitalised(failure)}."
    if severity == Severity.MINOR:
        explanation += " The claim fails on a boundary only."
    return ClaimResult(
        setting.claim.id,
        Verdict.REFUTED,
        Basis.EXACT,
        explanation,
        argument=(Step(explanation), Step(_CONFIRMED)),
        witness={symbol.name: written(value) for symbol, value in declared.items()},
        severity=severity,
    )


def _refutation(
    setting: Setting, statement: Statement, part: Part, premises: Condition, witness: Witness
) -> ClaimResult:
    premises = both(premises, part.given)
    thin = (
        _is_thin(setting, premises, part.counter, witness)
        if part.thin is None
        else Finding(empty=part.thin)
    )
    witness = thin.witness if thin.witness is not None else witness
    used = symbols_of(both(premises, part.counter))
    ranged = statement.over if used.intersection(statement.over) or part.fails is None else ()
    full = completed(setting, witness, ranged)
    severity = Severity.MINOR if thin.empty else Severity.MAJOR
    return replace(refuted(setting, full, part.failure(full), severity), basis=statement.basis)


def _converse(
    setting: Setting, build: Builder, scope: Condition, when: Condition, open_parts: list[Part]
) -> ClaimResult | None:
    """A refutation of "nowhere else", or None. An open question joins `open_parts`."""
    outside = both(scope, negate(when))
    if setting.find(outside).empty:
        return None
    statement = build(setting, outside)
    ranging = set(statement.over) - symbols_of(when)
    real = every(p for p in conjuncts(statement.real) if not symbols_of(p) & ranging)
    given = every(p for p in conjuncts(statement.given) if not symbols_of(p) & ranging)
    outside = both(outside, real, given)
    breaking = both(statement.given, statement.real, statement.fails)
    doubting = both(statement.given, statement.real, negate(statement.holds))
    # Each state at which the statement fails rules out some parameters, until none are left.
    left = both(outside, *(negate(part.counter) for part in _plain_parts(statement, ranging)))
    for _ in range(_ROUNDS):
        finding = setting.find(left, effort=Effort.FULL)
        if finding.witness is None:
            break
        preferred = setting.find(left, statement.holds).witness if not ranging else None
        values = {
            s: v
            for s, v in completed(setting, preferred or finding.witness).items()
            if s not in ranging
        }
        if setting.find(substitute(doubting, values)).empty:
            thin = (
                _is_thin(setting, TRUE, both(outside, statement.holds), values).empty
                and not ranging
            )
            failure = "the claim's condition is not met, and its statement holds all the same"
            return refuted(setting, values, failure, Severity.MINOR if thin else Severity.MAJOR)
        state = setting.find(substitute(breaking, values)).witness
        if state is None:
            break
        rest = dict.fromkeys(symbols_of(breaking) - values.keys(), sympy.S.One)
        left = both(left, negate(substitute(breaking, rest | dict(state))))
    if not finding.empty:
        open_parts.append(Part(FALSE, lambda _: ""))
    return None


def _plain_parts(statement: Statement, ranging: set[sympy.Symbol]) -> list[Part]:
    return [
        replace(part, fails=failing)
        for part in statement.parts
        if not symbols_of(failing := both(part.given, part.counter)) & ranging
    ]


def _proviso(setting: Setting, statement: Statement, premises: Condition) -> Condition:
    """The thin set to leave out, where a formula has a pole. A larger one is undecided."""
    if setting.proves(premises, statement.real):
        return TRUE
    proviso = condense(statement.real, premises, setting.domain)
    gap = setting.find(_inner(premises), strictly(negate(proviso, REAL)))
    analytic = all(smooth(p.value, list(p.value.free_symbols)) == TRUE for p in leaves(proviso))
    if not (analytic and (gap.empty or len(poles(proviso)) == len(conjuncts(proviso)))):
        raise UndecidedError(
            "The statement holds wherever its formulas are real numbers, but they are real only "
            f"where `{setting.notation.condition(proviso)}`. Add that to the claim's `when`."
        )
    return proviso


def _proved(
    setting: Setting, statement: Statement, premises: Condition, methods: list[str]
) -> ClaimResult:
    proviso = _proviso(setting, statement, premises)
    formula = None if proviso == TRUE else setting.notation.condition(proviso)
    explanation = statement.says
    if formula:
        explanation += f" This needs `{formula}`: elsewhere a formula is undefined."
    if setting.claim.iff:
        explanation += " It fails wherever the claim's condition is not met."
    reach = (
        "at the scenario's values"
        if not symbols_of(premises) and setting.claim.scenario
        else "for every admissible value"
    )
    how = " and by ".join(dict.fromkeys(methods))
    closing = (Step(f"This is shown {reach} by {how}."),) if how else ()
    return ClaimResult(
        setting.claim.id,
        Verdict.PROVED,
        statement.basis,
        explanation,
        argument=(*(statement.steps or (Step(statement.says),)), *closing),
        holds_when=formula,
    )
