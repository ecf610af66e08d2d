"""The next-generation number."""

from __future__ import annotations

from collections.abc import Iterator

import sympy

from analyzer.algebra.calculus import Matrix, jacobian
from analyzer.algebra.conditions import (
    NONNEGATIVE,
    Condition,
    both,
    every,
    negate,
    nonzero,
    scratch,
    sign,
    zero,
)
from analyzer.algebra.encoding import normal
from analyzer.algebra.exact import Witness
from analyzer.algebra.matrices import adjugate, determinant, multiplied, shifted, submatrix
from analyzer.claims.probing import Probe
from analyzer.claims.results import UndecidedError
from analyzer.claims.setting import Setting, label
from analyzer.claims.statement import Part, Statement
from analyzer.claims.wording import shown, shown_eigenvalues
from analyzer.dynamics.spectrum import Spectrum
from analyzer.model.formula import Formula
from analyzer.model.keys import Form, Key, Shape

FORM = Form(
    {
        "at": Key(Shape.POINT),
        "infected": Key(Shape.VARIABLES),
        "new_infections": Key(Shape.FORMULAS, same_length_as="infected"),
        "equals": Key(Shape.FORMULA),
    }
)


FUNCTIONS = ("new_infections",)


def _next_generation(setting: Setting) -> tuple[Matrix, sympy.Expr]:
    """F V⁻¹ (van den Driessche and Watmough, 2002), and the determinant of V."""
    system = setting.system
    infected = [system.model.variables.index(name) for name in setting["infected"]]
    variables = [system.variables[index] for index in infected]
    births = [
        system.at(row, setting.point)
        for row in jacobian(system.expressions(setting["new_infections"]), variables)
    ]
    losses = shifted(submatrix(setting.jacobian, infected), sympy.Integer(system.neutral))
    transfer = [
        [f + loss for f, loss in zip(*rows, strict=True)]
        for rows in zip(births, losses, strict=True)
    ]
    transfer = [[normal(entry, setting.domain) for entry in row] for row in transfer]
    size = normal(determinant(transfer, sympy.S.One), setting.domain)
    if size == 0:
        raise UndecidedError(
            "Without its new infections the infected block has no inverse, so that there is no "
            "next-generation matrix. Check `new_infections`."
        )
    product = multiplied(births, adjugate(transfer, sympy.S.One))
    return tuple(
        tuple(normal(entry / size, setting.domain) for entry in row) for row in product
    ), size


def statement(setting: Setting, _: Condition) -> Statement:
    """A matrix with no negative entry has its spectral radius as an eigenvalue, and no other lies
    to the right of it. So the polynomial vanishes there, and no derivative is negative."""
    system = setting.system
    matrix, size = _next_generation(setting)
    printed, unknown = setting.at_point(setting["equals"]), scratch("radius")
    coefficients = Spectrum.of(matrix, False, setting.domain).polynomial
    polynomial = sympy.Add(*(c * unknown**n for n, c in enumerate(reversed(coefficients))))
    value, *slopes = (
        polynomial.diff(unknown, n).xreplace({unknown: printed}) for n in range(len(matrix))
    )
    is_radius = both(zero(value), *(sign(slope, NONNEGATIVE) for slope in slopes))
    absent = every(
        zero(setting.point[system.model.variables.index(name)]) for name in setting["infected"]
    )
    proper = both(absent, *(sign(entry, NONNEGATIVE) for row in matrix for entry in row))

    def failure(witness: Witness) -> str:
        return (
            f"the next-generation matrix has the eigenvalues {shown_eigenvalues(matrix, witness)}, "
            f"and the claim has {shown(printed, witness)}"
        )

    return Statement(
        (
            Part(
                both(proper, is_radius),
                failure,
                both(proper, negate(is_radius)),
                keys=("equals", "new_infections"),
            ),
        ),
        f"This is the spectral radius of the next-generation matrix at {label(setting['at'])}.",
        real=both(setting.guards("equals"), nonzero(size), system.smooth_at(setting.point)),
        advice="The infected variables must be zero at the point, and the next-generation matrix "
        "must have no negative entry. Check `new_infections`.",
    )


def corrections(probe: Probe) -> Iterator[tuple[str, Formula]]:
    setting = probe.setting
    roots = Spectrum.of(_next_generation(setting)[0], False, setting.domain).roots() or []
    roots = list(dict.fromkeys(root for root in roots if root != 0)) or roots[:1]
    yield from (("equals", probe.nearest(setting["equals"], root)) for root in roots)
    if len(roots) > 1:
        yield "equals", Formula(f"max({', '.join(setting.notation.formulas(roots))})")
