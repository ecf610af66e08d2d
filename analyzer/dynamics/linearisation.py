"""The Jacobian at an orbit, its eigenvalues and the condition for stability, for the reader."""

from __future__ import annotations

from dataclasses import replace

import sympy

from analyzer.algebra.calculus import Matrix
from analyzer.algebra.compact import letters
from analyzer.algebra.condense import condense
from analyzer.algebra.conditions import (
    FALSE,
    POSITIVE,
    REAL,
    TRUE,
    Condition,
    both,
    conjuncts,
    every,
    positive,
    substitute,
    zero,
)
from analyzer.algebra.decide import Effort, proves
from analyzer.algebra.encoding import normal
from analyzer.algebra.matrices import blocks, submatrix
from analyzer.dynamics.conservation import conservation_laws
from analyzer.dynamics.criticality import Crossing
from analyzer.dynamics.eigenvectors import eigenvector
from analyzer.dynamics.notation import notation_of, written
from analyzer.dynamics.orbits import Found, length, starred
from analyzer.dynamics.qualitative import is_sign_stable
from analyzer.dynamics.results import Eigenpair, Orbit, Threshold
from analyzer.dynamics.spectrum import Coefficients, Spectrum, half_plane_form, hurwitz_minor
from analyzer.dynamics.system import State
from analyzer.model.formula import Formula
from analyzer.model.tree import names_in

# Sizes in letters, past which a name serves the reader better than the formula.
_LONGEST_ENTRY = 60
_LONGEST_COEFFICIENTS = 70
_LARGEST_WITH_EIGENVECTORS = 4


class Linearisation:
    """Works block by block. A block whose entries are long keeps the coordinates' names."""

    def __init__(self, found: Found) -> None:
        self._found, self._system = found, found.source.system
        self._notation = notation_of(self._system)
        self._domain = dict(self._notation.domain)
        self._given = both(self._system.assumed, found.exists, found.equations)
        self._coordinates: dict[sympy.Symbol, sympy.Expr] = {}
        self._names: dict[str, Formula] = {}
        self._matrix = self._general()

    def _general(self) -> Matrix:
        """The Jacobian over the coordinates' names, shortened by the equations of rest."""
        system, found = self._system, self._found
        if found.source.period > 1:
            matrix = system.jacobian_at(found.point, found.source.period)
            return tuple(tuple(normal(entry, self._domain) for entry in row) for row in matrix)
        point = [self._named(x, value) for x, value in system.binding(found.point).items()]
        matrix = [list(system.at(row, point)) for row in system.jacobian]
        for index, rate in enumerate(system.rest(point)):
            if point[index] != 0 and not found.source.branch.free:
                options = (matrix[index][index], matrix[index][index] - rate / point[index])
                matrix[index][index] = min((normal(o, self._domain) for o in options), key=letters)
        return tuple(tuple(normal(entry, self._domain) for entry in row) for row in matrix)

    def _named(self, variable: sympy.Symbol, value: sympy.Expr) -> sympy.Expr:
        if value.is_Rational or (value.is_Symbol and value not in self._notation.domain):
            return value
        if variable in self._found.source.branch.free:
            return value
        symbol = starred(self._system, variable)
        if value != symbol:
            self._coordinates[symbol] = value
        signs = self._system.domain[variable]
        self._domain[symbol] = signs
        if signs != REAL and (
            letters(value) > _LONGEST_ENTRY
            or proves(self._given, positive(value), self._domain, Effort.QUICK)
        ):
            self._domain[symbol] = POSITIVE
        return symbol

    def _explicit(self, expression: sympy.Expr, longest: int = _LONGEST_ENTRY) -> sympy.Expr | None:
        """The expression in the parameters alone, if that is short enough."""
        values = [value for s, value in self._coordinates.items() if expression.has(s)]
        if sum(map(letters, values)) > 4 * longest:
            return None
        plain = normal(expression.xreplace(self._coordinates), self._domain)
        return plain if letters(plain) <= 3 * longest and not plain.has(sympy.nan) else None

    def _readable(self, expression: sympy.Expr) -> Formula:
        plain = self._explicit(expression)
        formula = None if plain is None else self._notation.formula(plain)
        if formula is None or len(formula) > max(3 * letters(expression) + 60, 100):
            return self._notation.formula(expression)
        return formula

    def _simplified(self, condition: Condition) -> Condition:
        """The shorter of the condition in the coordinates' names and in the parameters alone."""
        named = condense(condition, TRUE, self._domain)
        parts = []
        for part in conjuncts(named):
            values = [v for s, v in self._coordinates.items() if substitute(part, {s: v}) != part]
            if length(part) * max(sum(map(letters, values)), 1) > 6000:
                parts.append(part)
                continue
            plain = condense(substitute(part, self._coordinates), self._given, self._domain)
            parts.append(plain if length(plain) <= 6 * length(part) + 40 else part)
        return every(parts)

    def _factors(self) -> list[Coefficients]:
        """The factors of the characteristic polynomial whose stability is not plain from signs."""
        matrix, is_map = self._matrix, self._system.is_map
        found: list[Coefficients] = []
        self._settled: list[int] = []
        for block in blocks([[entry != 0 for entry in row] for row in matrix]):
            part = submatrix(matrix, block)
            if len(block) > 3 and not is_map and is_sign_stable(part, self._domain):
                self._settled += block
                continue
            plain = [[self._explicit(entry, _LONGEST_ENTRY // 3) for entry in row] for row in part]
            options = [Spectrum.of(part, is_map, self._domain)]
            if 1 < len(block) <= 4 and all(entry is not None for row in plain for entry in row):
                options.append(Spectrum.of(tuple(map(tuple, plain)), is_map, self._domain))
            found += max(options, key=lambda spectrum: len(spectrum.factors)).factors
        return found

    def _abridged(self, factor: Coefficients) -> Coefficients:
        """Long coefficients of a high degree get names: the tests on them would fill pages."""
        if len(factor) < 4 or sum(map(letters, factor)) <= _LONGEST_COEFFICIENTS:
            return factor
        tests = Spectrum((factor,), self._system.is_map).sink
        if sum(map(letters, factor)) ** (len(factor) - 2) < 10**7:
            short = condense(tests, TRUE, self._domain)
            if length(short) <= 2 * _LONGEST_COEFFICIENTS:
                return factor
        named = [factor[0]]
        for coefficient in factor[1:]:
            symbol = sympy.Symbol(self._notation.fresh(f"A{len(self._names) + 1}"))
            self._names[symbol.name] = self._notation.formula(coefficient)
            sure = condense(positive(coefficient), TRUE, self._domain) == TRUE
            self._domain[symbol] = POSITIVE if sure else REAL
            named.append(symbol)
        return tuple(named)

    def _spectrum(self, factors: list[Coefficients]) -> Spectrum:
        """Without the eigenvalues of the directions along a family or across levels."""
        spectrum = Spectrum(tuple(factors), self._system.is_map)
        still = (sympy.S.One, sympy.Integer(-self._system.neutral))
        for _ in range(max(len(self._found.orbit.free), len(conservation_laws(self._system)))):
            if spectrum.factors:
                spectrum = spectrum.divided(still)
        return replace(spectrum, factors=tuple(map(self._abridged, spectrum.factors)))

    def _thresholds(self, spectrum: Spectrum) -> tuple[Threshold, ...]:
        found: dict[Formula, Threshold] = {}
        for factor in spectrum.factors:
            form = half_plane_form(factor, spectrum.is_map)
            edges: dict[Crossing, Condition] = {"real": zero(form[-1]), "flip": zero(form[0])}
            if len(form) > 2:
                inner = every(map(positive, [form[0], *form[2:]]))
                edges["complex"] = both(zero(hurwitz_minor(form, len(form) - 2)), inner)
            for crossing, edge in edges.items():
                if (short := self._simplified(edge)) not in (TRUE, FALSE):
                    formula = self._notation.condition(short)
                    found.setdefault(formula, Threshold(formula, crossing))
        return tuple(found.values())

    def _eigenpairs(
        self, factors: list[Coefficients]
    ) -> tuple[list[Eigenpair], list[Coefficients]]:
        pairs, others = [], []
        for factor in factors:
            if len(factor) == 2:
                pairs.append(Eigenpair(self._readable(-factor[1]), self._vector(-factor[1])))
                continue
            parts = [self._readable(coefficient).expr for coefficient in factor[1:3]]
            if len(factor) == 3 and sum(map(letters, parts)) <= _LONGEST_ENTRY // 3:
                root = sympy.sqrt(parts[0] ** 2 - 4 * parts[1])
                pairs += [Eigenpair(written((side * root - parts[0]) / 2)) for side in (1, -1)]
            else:
                others.append(factor)
        return pairs, others

    def _vector(self, value: sympy.Expr) -> tuple[Formula, ...] | None:
        if len(self._matrix) > _LARGEST_WITH_EIGENVECTORS:
            return None
        plain = [[self._explicit(entry) for entry in row] for row in (*self._matrix, (value,))]
        if any(entry is None for row in plain for entry in row):
            return None
        vector: State | None = eigenvector(
            tuple(map(tuple, plain[:-1])), plain[-1][0], self._domain
        )
        if vector is None or max(map(letters, vector)) > 2 * _LONGEST_ENTRY:
            return None
        return self._notation.formulas(vector)

    def orbit(self) -> Orbit:
        factors = self._factors()
        spectrum = self._spectrum(factors)
        stable = self._simplified(spectrum.sink)
        if length(stable) <= _LONGEST_COEFFICIENTS:
            stable = condense(stable, self._given, self._domain)
        pairs, others = self._eigenpairs(factors)
        orbit = replace(
            self._found.orbit,
            stable_when=self._notation.condition(stable),
            jacobian=tuple(tuple(map(self._readable, row)) for row in self._matrix),
            eigenpairs=tuple(pairs),
            characteristic=tuple(tuple(map(self._readable, factor[1:])) for factor in others),
            thresholds=self._thresholds(spectrum) if stable != FALSE else (),
            note=self._note(),
        )
        return replace(orbit, where=self._where(orbit))

    def _note(self) -> str:
        if not self._settled:
            return ""
        names = ", ".join(f"`{self._system.variables[index]}`" for index in self._settled)
        return f"The block of {names} is stable by the pattern of its signs alone."

    def _where(self, orbit: Orbit) -> dict[str, Formula]:
        rows = [*(orbit.jacobian or ()), *orbit.characteristic, self._names.values()]
        shown = [formula for row in rows for formula in row]
        shown += [pair.value for pair in orbit.eigenpairs] + [t.condition for t in orbit.thresholds]
        used = frozenset().union(*(names_in(f.tree) for f in [*shown, orbit.stable_when] if f))
        printed = dict(zip(self._system.variables, orbit.points[0], strict=True))
        coordinates = {
            symbol.name: formula
            for variable, formula in printed.items()
            if (symbol := starred(self._system, variable)) in self._coordinates
            and symbol.name in used
        }
        return coordinates | self._names
