"""Arguments that an equilibrium is stable and attracts the whole interior of the domain."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import sympy

from analyzer.algebra.calculus import derivative, smooth
from analyzer.algebra.compact import letters
from analyzer.algebra.conditions import (
    NONNEGATIVE,
    POSITIVE,
    REAL,
    TRUE,
    ZERO,
    Condition,
    Sign,
    both,
    conjuncts,
    every,
    implies,
    negative,
    positive,
    sign,
    zero,
)
from analyzer.algebra.decide import Effort, proves, sampled
from analyzer.algebra.ring import cancel
from analyzer.dynamics.candidates import candidates, planar_quadratic
from analyzer.dynamics.comparison import by_comparison
from analyzer.dynamics.descent import Basin, Sentence, descent, only_invariant, slopes
from analyzer.dynamics.notation import notation_of, quoted, written
from analyzer.dynamics.orbits import starred
from analyzer.dynamics.scalar_maps import scalar_map_argument
from analyzer.dynamics.spectrum import Spectrum
from analyzer.dynamics.system import State, System
from analyzer.model.formula import Formula
from analyzer.model.tree import Node, Product, Sum


@dataclass(frozen=True)
class Attraction:
    """The argument, and its Lyapunov function where it has one in all of the variables."""

    steps: tuple[Sentence, ...]
    function: Formula | None = None


def global_attraction(
    system: System, point: State, premises: Condition, function: sympy.Expr | None = None
) -> Attraction | None:
    """For an equilibrium in the domain. `function` is a Lyapunov function to try first."""
    basin = Basin(system, point, premises, TRUE, system.domain)
    constant = not any(entry.has(*system.variables) for row in system.jacobian for entry in row)
    if constant and all(smooth(rate, system.variables) == TRUE for rate in system.field):
        sink = Spectrum.of(system.jacobian, system.is_map, system.domain).sink
        text = "The equations are linear, and every eigenvalue is stable, so every orbit converges."
        return Attraction(((text, None),)) if basin.proves(sink) else None
    growing = Spectrum.of(system.jacobian_at(point), system.is_map, system.domain).growing
    if sampled(both(premises, growing), system.domain, steps=0) is not None:
        return None
    if system.is_map and len(point) == 1 and (argument := scalar_map_argument(basin)):
        return Attraction(((argument, None),))
    if system.region != TRUE and _keeps_region(basin):
        basin = replace(basin, states=system.region)
    everything = list(range(len(point)))
    proper = function is not None and _is_proper(basin, function)
    if function is not None and proper and (steps := _by_function(basin, function, everything)):
        return Attraction(
            (("The given function grows without bound towards infinity.", None), *steps)
        )
    if found := next(_searched(basin, everything), None):
        return found
    compared = by_comparison(basin)
    return Attraction(tuple(compared)) if compared else None


def _searched(basin: Basin, everything: list[int]) -> Iterator[Attraction]:
    general = _with_names(basin)
    for kept in dict.fromkeys([tuple(_drivers(basin)), tuple(everything)]):
        for weights, terms in candidates(general, kept):
            function = sympy.Add(*map(sympy.Mul, weights, terms))
            if _is_proper(general, function, kept) and (
                steps := _by_function(general, function, kept)
            ):
                yield _shown(basin, general, weights, terms, kept, steps)
    if len(everything) == 2 and not basin.system.is_map:
        function = planar_quadratic(basin)
        sink = Spectrum.of(basin.system.jacobian_at(basin.point), False, basin.domain).sink
        if basin.proves(sink, Effort.QUICK) and (
            steps := _by_function(basin, function, everything)
        ):
            formula = notation_of(basin.system).formula(function)
            yield Attraction(
                (("Take the positive definite quadratic form", formula), *steps), formula
            )


def _with_names(basin: Basin) -> Basin:
    """The same basin with a name for each long coordinate, tied to the rest by its equations."""
    names: dict[sympy.Symbol, sympy.Expr] = {}
    point, domain = list(basin.point), dict(basin.domain)
    for index, (variable, value) in enumerate(basin.system.binding(basin.point).items()):
        if value == 0:
            return basin
        if basin.proves(positive(value), Effort.QUICK):
            if letters(value) > 1:
                point[index] = starred(basin.system, variable)
                names[point[index]] = value
            domain |= {point[index]: POSITIVE} if point[index].is_Symbol else {}
    # A root in a tie costs more than it helps: the argument then covers any positive equilibrium.
    rooted = any(not p.exp.is_Integer for value in names.values() for p in value.atoms(sympy.Pow))
    ties = every(zero(name - value) for name, value in names.items() if not rooted)
    premises = both(basin.premises, basin.system.at_rest(point), ties)
    return replace(basin, point=tuple(point), premises=premises, domain=domain)


def _weighted(weight: sympy.Expr, term: sympy.Expr) -> Node:
    """weight·(x - p - p·ln(x/p)), in that order."""
    tree = written(term).tree
    if isinstance(tree, Sum):
        tree = Sum(tuple(sorted(tree.terms, key=lambda part: "ln(" in Formula.from_tree(part))))
    return tree if weight == 1 else Product((written(weight).tree, tree))


def _shown(
    basin: Basin,
    general: Basin,
    weights: State,
    terms: State,
    kept: Sequence[int],
    steps: list[Sentence],
) -> Attraction:
    notation = notation_of(basin.system)

    def printed(values: dict[sympy.Expr, sympy.Expr]) -> Formula:
        parts = [
            _weighted(notation.short(weight.xreplace(values)), term.xreplace(values))
            for weight, term in zip(weights, terms, strict=True)
        ]
        return Formula.from_tree(Sum(tuple(parts)) if len(parts) > 1 else parts[0])

    names = {
        n: notation.short(v) for n, v in zip(general.point, basin.point, strict=True) if n != v
    }
    opening = f"With {quoted(names)} for the point's coordinates, take" if names else "Take"
    lead: Sentence = (f"{opening} the function", printed({}))
    shape: Sentence = (
        "It has its one minimum at the point, and its sublevel sets are closed and bounded, so no "
        "orbit escapes.",
        None,
    )
    others = [x for index, x in enumerate(basin.system.variables) if index not in kept]
    if not others:
        return Attraction((lead, shape, *steps), printed(names))
    tail = f"The equations of {quoted(others)} are linear and damped, and follow the others."
    return Attraction((lead, shape, *steps, (tail, None)))


def _drivers(basin: Basin) -> list[int]:
    """The variables left without those that only decay towards a level that the others set."""
    system = basin.system
    kept = list(range(len(system.variables)))
    for _ in system.variables if not system.is_map and system.region == TRUE else ():
        for index in list(kept):
            variable, slope = system.variables[index], system.jacobian[index][index]
            drives = any(system.field[other].has(variable) for other in kept if other != index)
            damped = not slope.has(*system.variables) and basin.proves(
                negative(slope), Effort.QUICK
            )
            if len(kept) > 1 and not drives and damped:
                kept.remove(index)
    return kept


def _keeps_sign(basin: Basin, variable: sympy.Symbol, rate: sympy.Expr) -> bool:
    """No orbit from the basin's states makes this variable negative."""
    if basin.system.is_map:
        return basin.proves(sign(rate, NONNEGATIVE))
    return basin.proves(implies(zero(variable), sign(rate, NONNEGATIVE)))


def _keeps_region(basin: Basin) -> bool:
    """No orbit crosses a flat wall of the region that `assume` marks out."""
    system = basin.system
    for wall in conjuncts(system.region):
        if not isinstance(wall, Sign) or wall.signs == REAL - ZERO:
            return False
        change = system.change(wall.value)
        closed = wall.signs | ZERO
        if system.is_map:
            kept = sign(wall.value + change, wall.signs)
        elif any(derivative(wall.value, x).has(*system.variables) for x in system.variables):
            return False
        else:
            kept = implies(zero(wall.value), sign(change, closed))
        if 0 not in wall.signs or not proves(
            both(basin.premises, system.region), kept, basin.domain
        ):
            return False
    return True


def _is_proper(basin: Basin, function: sympy.Expr, kept: Sequence[int] | None = None) -> bool:
    """Whether each variable's term is a positive multiple of one of the known forms."""
    variables = basin.system.variables
    found = slopes(function, variables)
    for index in range(len(variables)) if kept is None else kept:
        x, offset = variables[index], basin.offsets[index]
        shapes = [offset] if basin.domain[x] == REAL else [offset, offset / x, offset / x**2]
        scales = [cancel(found[index] / shape) for shape in shapes] if found else []
        if not any(not scale.has(x) and basin.proves(positive(scale)) for scale in scales):
            return False
    return True


def _by_function(basin: Basin, function: sympy.Expr, kept: Sequence[int]) -> list[Sentence] | None:
    """The argument covers each face of the orthant that the function does not keep orbits from."""
    system = basin.system
    walled = [
        x
        for x in system.variables
        if sympy.denom(cancel(derivative(function, x))).has(x) and basin.domain[x] != REAL
    ]
    closed = {x: NONNEGATIVE for x in system.variables if basin.domain[x] != REAL}
    domain = {**basin.domain, **closed, **dict.fromkeys(walled, POSITIVE)}
    basin = replace(basin, domain=domain)
    rates = system.binding(system.field)
    there = system.binding(basin.point)
    walls = [positive(there[x]) for x in walled] + [
        positive(rates[x]) for x in walled if system.is_map
    ]
    if not basin.proves(both(system.smooth_at(system.variables), *walls)):
        return None
    if not all(_keeps_sign(basin, x, rates[x]) for x in closed if x not in walled):
        return None
    found = descent(basin, function, Effort.QUICK)
    if found is None:
        return None
    word = "change in one step" if system.is_map else "derivative along the flow"
    falls: Sentence = (f"Its {word} is never positive: {found.reason}.", None)
    if basin.pins(found.still, kept):
        return [falls, ("That is zero at the point alone, so every orbit converges to it.", None)]
    if not only_invariant(basin, found.still, kept):
        return None
    lasalle = (
        "The only orbit on which that stays zero is the point itself, so by LaSalle's principle "
        "every orbit converges to it."
    )
    return [falls, (lasalle, None)]
