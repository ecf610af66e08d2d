"""Global stability for a map of one variable."""

from __future__ import annotations

from dataclasses import replace

import sympy

from analyzer.algebra.calculus import derivative
from analyzer.algebra.conditions import (
    NONNEGATIVE,
    POSITIVE,
    TRUE,
    Sign,
    both,
    conjuncts,
    either,
    implies,
    negative,
    positive,
    sign,
    zero,
)
from analyzer.algebra.encoding import normal
from analyzer.dynamics.descent import Basin


def scalar_map_argument(basin: Basin) -> str | None:
    system = basin.system
    (x,), (image,), (offset,) = system.variables, system.field, basin.offsets
    walls = conjuncts(system.region)
    if not all(
        isinstance(w, Sign) and 1 in map(abs, w.signs) and w.signs != {-1, 1} for w in walls
    ):
        return None
    if any(derivative(wall.value, x).has(x) for wall in walls if isinstance(wall, Sign)):
        return None
    basin = replace(basin, states=system.interior([x]))
    if not basin.proves(
        both(system.interior([image]), system.interior(basin.point), system.smooth_at([x]))
    ):
        return None
    if (
        system.region == TRUE
        and system.domain[x] <= NONNEGATIVE
        and _has_negative_schwarzian(basin)
    ):
        return (
            "The map has one hump, one positive fixed point and a negative Schwarzian derivative, "
            "so local stability is global (Singer, 1978)."
        )
    twice = system.orbit([x], 3)[-1][0]
    if basin.proves(either(zero(offset), negative((twice - x) * offset))):
        return (
            "The map keeps the interval, and two steps move every other state towards the point's "
            "side, so there is no 2-cycle and every orbit converges (Coppel, 1955)."
        )
    return None


def _has_negative_schwarzian(basin: Basin) -> bool:
    system = basin.system
    (x,), (image,), (offset,) = system.variables, system.field, basin.offsets
    domain = {**basin.domain, x: POSITIVE}
    first = normal(derivative(image, x), domain)
    second = normal(derivative(first, x), domain)
    schwarzian = normal(2 * derivative(second, x) * first - 3 * second**2, domain)
    multiplier = system.at([first], basin.point)[0]
    return all(
        replace(basin, domain=domain).proves(statement)
        for statement in (
            both(sign(1 + multiplier, NONNEGATIVE), positive(1 - multiplier)),
            implies(zero(first), negative(second)),
            system.smooth_at([sympy.S.Zero]),
            either(zero(first), negative(schwarzian)),
            either(zero(offset), negative((image - x) * offset)),
        )
    )
