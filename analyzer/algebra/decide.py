"""Whether any real point meets a condition: a proof that none does, a witness, or neither."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

import sympy

from analyzer.algebra.certificates import Search
from analyzer.algebra.conditions import (
    FALSE,
    REAL,
    TRUE,
    ZERO,
    Condition,
    Domain,
    Sign,
    Signs,
    both,
    by_name,
    conjuncts,
    equations,
    every,
    leaves,
    negate,
    sign,
    symbols_of,
)
from analyzer.algebra.encoding import Encoding
from analyzer.algebra.exact import Witness, confirm, truth
from analyzer.algebra.finite import by_solving
from analyzer.algebra.ring import TooLargeError
from analyzer.algebra.sampling import Sampler
from analyzer.algebra.simplify import simplify
from analyzer.algebra.smt import Query
from analyzer.runtime.provisional import memoised


class Effort(IntEnum):
    """QUICK leaves Z3 out. MODERATE gives it a second or so. FULL lets it use the whole budget."""

    QUICK = 0
    MODERATE = 1
    FULL = 2


@dataclass(frozen=True)
class Finding:
    """With `empty`, nothing meets the condition. A `witness` does, and is confirmed twice."""

    empty: bool = False
    witness: Witness | None = None
    method: str = ""


_BY_ALGEBRA = Finding(empty=True, method="exact algebra and the signs of coefficients")
_BY_Z3 = Finding(empty=True, method="a decision procedure for real arithmetic (Z3)")
# Past this Z3 seldom answers, and often overruns its allowance.
_MODERATE_TERMS = 400


def find(condition: Condition, domain: Domain, effort: Effort = Effort.MODERATE) -> Finding:
    """Look for a point of the domain that meets the condition."""
    if condition in (TRUE, FALSE):
        return _BY_ALGEBRA if condition == FALSE else Finding(witness={})
    symbols = by_name(symbols_of(condition))
    return _find(condition, tuple((s, domain.get(s, REAL)) for s in symbols), effort)


def proves(
    premises: Condition, statement: Condition, domain: Domain, effort: Effort = Effort.MODERATE
) -> bool:
    return find(both(premises, negate(statement)), domain, effort).empty


def sampled(condition: Condition, domain: Domain, steps: int = 150) -> Witness | None:
    """A point that meets the condition, if one of some small ones does."""
    return Sampler(condition, domain).small_point(20, steps)


@memoised(4096)
def _find(
    condition: Condition, signs: tuple[tuple[sympy.Symbol, Signs], ...], effort: Effort
) -> Finding:
    if not signs:
        holds = truth(condition)
        if holds is False:
            return Finding(empty=True, method="exact and interval arithmetic")
        return Finding(witness={} if holds and confirm(condition, {}) else None)
    domain = dict(signs)
    sampler = Sampler(condition, domain)

    def hit(draws: int, climbs: int = 0) -> Finding | None:
        point = sampler.small_point(draws, climbs)
        return Finding(witness=point) if point is not None and confirm(condition, point) else None

    if found := hit(6):
        return found
    try:
        encoding = Encoding(domain, condition)
        plain = simplify(encoding.condition(), encoding.signs)
        if plain == FALSE:
            return _BY_ALGEBRA
        if found := hit(30, 0 if _small(plain) else 300):
            return found
        # Two inequalities can add up to an equation, which no draw meets by chance.
        implied = [p for p in conjuncts(plain) if isinstance(p, Sign) and p.signs == ZERO]
        if len(implied) > len(equations(condition)):
            sampler = Sampler(both(encoding.decode(every(implied)), condition), domain)
            if found := hit(30):
                return found
        whole = both(plain, encoding.facts())
        for attempt in dict.fromkeys([plain, whole]):
            if Search(steps=60).is_empty(attempt, encoding.signs):
                return _BY_ALGEBRA
        ground = len(domain) <= len(equations(condition))
        if (ground or (sampler.is_stuck and effort > Effort.QUICK)) and (
            found := _solved(condition, domain)
        ):
            return found
        if effort == Effort.QUICK:
            return Finding()
        return (
            hit(60, 300)
            or _ask_z3(condition, encoding, whole, effort)
            or hit(300, 1500)
            or Finding()
        )
    except TooLargeError:
        return hit(100, 900) or Finding()


def _solved(condition: Condition, domain: Domain) -> Finding | None:
    point, empty = by_solving(condition, domain)
    if empty:
        return Finding(empty=True, method="isolating every solution of the equations exactly")
    return Finding(witness=point) if point is not None and confirm(condition, point) else None


def _small(condition: Condition) -> bool:
    return sum(len(leaf.value.raw) for leaf in leaves(condition)) <= _MODERATE_TERMS


def _unsatisfiable(condition: Condition, signs: Sequence[Signs]) -> bool:
    return _small(condition) and Query(condition, signs, 0.4).check() is False


def _ask_z3(
    condition: Condition, encoding: Encoding, whole: Condition, effort: Effort
) -> Finding | None:
    forms = [simplify(whole, encoding.signs)]
    if encoding.atoms.squares:
        rooted = both(encoding.condition(keep_roots=True), encoding.facts(keep_roots=True))
        forms.append(simplify(rooted, encoding.signs))
    forms.sort(key=lambda form: sum(len(leaf.value.raw) for leaf in leaves(form)))
    attempts: list[tuple[Condition, float | None]] = [(form, 0.4) for form in forms if _small(form)]
    for turn in range(2):
        for form, seconds in attempts:
            query = Query(form, encoding.signs, seconds)
            answer = query.check()
            if answer is not None:
                return _witness(condition, encoding, query) if answer else _BY_Z3
        if turn == 0 and Search(40, _unsatisfiable).is_empty(whole, encoding.signs):
            return _BY_Z3
        attempts = [(forms[0], None)] if effort == Effort.FULL else []
    return None


def _witness(condition: Condition, encoding: Encoding, query: Query) -> Finding | None:
    """Z3's point, if it meets the real condition and not only the facts known of its functions."""
    generators = encoding.ring.generators
    symbols = by_name(symbols_of(condition))
    values = query.point(lambda index: generators[index] in symbols)
    point = dict.fromkeys(symbols, sympy.S.One) | {generators[i]: v for i, v in values.items()}
    allowed = both(condition, *(sign(s, encoding.atoms.domain[s]) for s in symbols))
    return Finding(witness=point) if truth(allowed, point) and confirm(allowed, point) else None
