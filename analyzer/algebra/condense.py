"""Shorten a condition for a reader, leaving out what follows from what is given."""

from __future__ import annotations

from analyzer.algebra.certificates import Search
from analyzer.algebra.conditions import (
    FALSE,
    REAL,
    TRUE,
    All,
    Condition,
    Domain,
    Sign,
    both,
    conjuncts,
    every,
    leaves,
    negate,
    some,
)
from analyzer.algebra.encoding import Encoding
from analyzer.algebra.ring import TooLargeError, used
from analyzer.algebra.simplify import simplify
from analyzer.algebra.smt import Query

# Past these sizes the search costs more than the shorter condition is worth.
_SEARCH_TERMS = 90
_SEARCH_LEAVES = 40
_Z3_TERMS = 45
_Z3_SYMBOLS = 6


def size(condition: Condition) -> int:
    return sum(len(leaf.value.raw) for leaf in leaves(condition))


class _Pruner:
    def __init__(self, encoding: Encoding) -> None:
        self._signs = encoding.signs

    def empty(self, condition: Condition) -> bool:
        condition = simplify(condition, self._signs)
        if condition in (TRUE, FALSE):
            return condition == FALSE
        if size(condition) > _SEARCH_TERMS:
            return False
        symbols = {index for leaf in leaves(condition) for index in used(leaf.value.raw)}
        if len(symbols) <= _Z3_SYMBOLS and size(condition) <= _Z3_TERMS:
            answer = Query(condition, self._signs, 0.05).check()
            if answer is not None:
                return not answer
        return Search(steps=14).is_empty(condition, self._signs)

    def prune(self, condition: Condition, given: Condition) -> Condition:
        if isinstance(condition, Sign):
            if self.empty(both(given, negate(condition, REAL))):
                return TRUE
            return FALSE if self.empty(both(given, condition)) else condition
        conjunction = isinstance(condition, All)
        # The longest parts are tried first, so that the short ones stay.
        parts = sorted(condition.parts, key=size)
        for position in reversed(range(len(parts))):
            others = parts[:position] + parts[position + 1 :]
            context = every(others) if conjunction else negate(some(others), REAL)
            parts[position] = self.prune(parts[position], both(given, context))
        return every(parts) if conjunction else some(parts)


def condense(condition: Condition, given: Condition, domain: Domain) -> Condition:
    """A condition that is equivalent wherever `given` holds, with no square roots left."""
    if condition in (TRUE, FALSE):
        return condition
    try:
        encoding = Encoding(domain, condition, context=given)
        context = simplify(both(encoding.context(), encoding.facts()), encoding.signs)
        known = {part.value: part.signs for part in conjuncts(context) if isinstance(part, Sign)}
        short = simplify(encoding.condition(), encoding.signs, known)
        if len(list(leaves(short))) <= _SEARCH_LEAVES and size(short) <= _SEARCH_TERMS:
            small = every(part for part in conjuncts(context) if size(part) <= _Z3_TERMS)
            short = simplify(_Pruner(encoding).prune(short, small), encoding.signs, known)
        return encoding.decode(short)
    except TooLargeError:
        return condition
