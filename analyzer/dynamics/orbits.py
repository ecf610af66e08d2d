"""The equilibria and cycles of a model for all parameters, named and with their conditions."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import count

import sympy

from analyzer.algebra.compact import letters
from analyzer.algebra.condense import condense
from analyzer.algebra.conditions import (
    FALSE,
    NONZERO,
    POSITIVE,
    REAL,
    TRUE,
    Condition,
    Sign,
    both,
    conjuncts,
    every,
    leaves,
    nonzero,
    sign,
    substitute,
)
from analyzer.algebra.decide import Effort, find, proves
from analyzer.algebra.encoding import normal
from analyzer.dynamics.branches import Returning, in_closed_form, solutions, without_absorbed
from analyzer.dynamics.notation import notation_of
from analyzer.dynamics.results import Orbit, Orbits, Root
from analyzer.dynamics.system import State, System
from analyzer.model.data import Point
from analyzer.runtime.provisional import memoised

_LONGEST_TESTED_CONDITION = 400


@dataclass(frozen=True, eq=False)
class Found:
    """An orbit for the reader, and the same in sympy, with each root under its printed name."""

    orbit: Orbit
    source: Returning
    point: State
    exists: Condition
    equations: Condition


def length(condition: Condition) -> int:
    return sum(letters(leaf.value) for leaf in leaves(condition))


def starred(system: System, variable: sympy.Symbol) -> sympy.Symbol:
    """The name of a coordinate at rest."""
    notation = notation_of(system)
    symbol = sympy.Symbol(notation.fresh(f"{variable.name.lstrip('~')}_star"))
    notation.domain[symbol] = system.domain.get(variable, REAL)
    return symbol


def _whole_cycle(each: Returning) -> Condition:
    later = each.system.orbit(each.point, each.period)[1:]
    return both(each.exists, *map(each.system.inside, later))


def _existence(each: Returning, names: dict[sympy.Symbol, sympy.Symbol]) -> Condition:
    """Where the orbit is in the domain, and is not one that is listed in its own right."""
    system, domain = each.system, notation_of(each.system).domain
    given = substitute(both(system.assumed, each.equations), names)
    whole = substitute(_whole_cycle(each), names)
    if each.branch.free:
        return condense(whole, given, domain)
    apart = substitute(each.branch.apart, names)
    if length(whole) > _LONGEST_TESTED_CONDITION:
        bounded = (v for x, v in system.binding(each.point).items() if system.domain[x] != REAL)
        strict = every(sign(value.xreplace(names), POSITIVE) for value in bounded if value != 0)
        others = (
            part for part in conjuncts(whole) if isinstance(part, Sign) and 0 not in part.signs
        )
        return both(strict, *(part for part in others if part.signs != NONZERO))
    if each.period > 1:
        # Where a radicand is zero the cycle shrinks to a fixed point.
        radicands = (p.base for v in each.point for p in v.atoms(sympy.Pow) if not p.exp.is_Integer)
        apart = both(apart, *map(nonzero, sorted(radicands, key=str)))
    short = condense(both(whole, apart), given, domain)
    kept = every(p for p in conjuncts(short) if not (isinstance(p, Sign) and p.signs == NONZERO))
    if kept != short and not proves(both(given, kept), whole, domain, Effort.QUICK):
        kept = condense(both(kept, whole), given, domain)
    if length(kept) > 3 * length(whole) + 20:
        return _as_coordinates(each, names, given)
    return kept


def _as_coordinates(
    each: Returning, names: dict[sympy.Symbol, sympy.Symbol], given: Condition
) -> Condition:
    """The conditions as they first stand, less those that always hold."""
    domain = notation_of(each.system).domain
    parts = conjuncts(substitute(_whole_cycle(each), names))
    return every(part for part in parts if not proves(given, part, domain, Effort.QUICK))


def _same(first: State, second: State, system: System) -> bool:
    return all(normal(a - b, system.domain) == 0 for a, b in zip(first, second, strict=True))


def _is_repeat(each: Returning, earlier: list[Returning]) -> bool:
    """Whether the cycle through these points is that through earlier ones."""
    system = each.system
    for other in earlier:
        image = system.at(system.field, other.point)
        if not each.branch.roots and not other.branch.roots and _same(image, each.point, system):
            return True
        if each.branch.roots and len(other.branch.roots) == len(each.branch.roots):
            there = system.binding(image)
            links = [link for _, link in each.branch.roots]
            gaps = [x - value for x, value in system.binding(each.point).items()]
            if all(other.vanishes(part.xreplace(there)) for part in [*gaps, *links]):
                return True
    return False


def _declared(system: System, point: State, exists: Condition) -> Point | None:
    """The paper's own point with these coordinates."""
    for declared in system.model.points.values():
        if not declared.unknowns and _same(system.expressions(declared.at), point, system):
            return declared
    for declared in system.model.points.values():
        if declared.unknowns and declared.when:
            unknowns = dict(zip(map(sympy.Symbol, declared.unknowns), point, strict=True))
            when = substitute(system.conditions(declared.when), unknowns)
            if proves(both(system.assumed, exists), when, notation_of(system).domain, Effort.QUICK):
                return Point(declared.name, ())
    return None


def _root_names(each: Returning) -> dict[sympy.Symbol, sympy.Symbol]:
    return {symbol: starred(each.system, symbol) for symbol, _ in each.branch.roots}


def described(each: Returning, exists: Condition | None = None) -> Found:
    system, notation, names = each.system, notation_of(each.system), _root_names(each)
    exists = _existence(each, names) if exists is None else exists
    cycle = [
        tuple(v.xreplace(names) for v in state) for state in system.orbit(each.point, each.period)
    ]
    declared = [_declared(system, state, exists) for state in cycle]
    if each.period > 1:
        declared = [known if known and known.at else None for known in declared]
    points = tuple(
        known.at if known and known.at else notation.formulas(state)
        for known, state in zip(declared, cycle, strict=True)
    )
    roots = tuple(
        Root(names[symbol].name, notation.polynomial(link.xreplace(names), names[symbol]))
        for symbol, link in reversed(each.branch.roots)
    )
    orbit = Orbit(
        name="/".join(known.name for known in declared if known),
        points=points,
        exists_when=notation.condition(exists),
        roots=roots,
        free=tuple(symbol.name for symbol in each.branch.free),
    )
    return Found(orbit, each, cycle[0], exists, substitute(each.equations, names))


@memoised(32)
def found_orbits(system: System, period: int) -> tuple[Found, ...]:
    kept: list[tuple[Returning, Condition]] = []
    for each in without_absorbed(in_closed_form(system, period)):
        if period > 1 and (each.has_shorter_period() or _is_repeat(each, [k[0] for k in kept])):
            continue
        names = _root_names(each)
        exists = _existence(each, names)
        if exists != FALSE and not _never(system, both(exists, substitute(each.equations, names))):
            kept.append((each, exists))
    kept.sort(key=lambda entry: sum(value != 0 for value in entry[0].point))
    return _named([described(*entry) for entry in kept], system, period)


def _never(system: System, exists: Condition) -> bool:
    if exists == TRUE or length(exists) > _LONGEST_TESTED_CONDITION // 4:
        return False
    return find(both(system.assumed, exists), notation_of(system).domain, Effort.QUICK).empty


def _named(found: list[Found], system: System, period: int) -> tuple[Found, ...]:
    letter = "C" if period > 1 else "P" if system.model.points else "E"
    labels = (f"{letter}{number}" for number in count(0 if letter == "E" else 1))
    fresh = (label for label in labels if label not in system.model.points)
    names = [each.orbit.name for each in found]
    return tuple(
        each
        if name and names.count(name) == 1
        else replace(each, orbit=replace(each.orbit, name=next(fresh)))
        for each, name in zip(found, names, strict=True)
    )


def symbolic_orbits(system: System, period: int) -> Orbits:
    solved = solutions(system, period)
    notation = notation_of(system)
    provided = conjuncts(every(_proviso(value, system) for value in solved.assumed))
    note = "" if solved.explicit else _IMPLICIT
    return Orbits(
        orbits=tuple(each.orbit for each in found_orbits(system, period)),
        complete=solved.explicit,
        provided=tuple(dict.fromkeys(map(notation.condition, provided))),
        note=note,
    )


def _proviso(value: sympy.Expr, system: System) -> Condition:
    if letters(value) > 30:
        return nonzero(value)
    return condense(nonzero(value), system.assumed, system.domain)


_IMPLICIT = (
    "Some of the equations have no solution in closed form, and are restated as they stand. "
    "A scenario gives their solutions as numbers."
)
