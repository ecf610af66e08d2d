"""A model in a scenario, as an initial-value problem in floating point."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

import numpy as np
import sympy

from analyzer.algebra.tape import NotEvaluable
from analyzer.dynamics.numeric import CompiledFormulas, compile_formulas
from analyzer.model.data import Model
from analyzer.model.symbolic import to_sympy

_SWITCHES = (sympy.core.relational.Relational, sympy.floor, sympy.ceiling, sympy.sign)
_SWITCH_GRID = 8192
_MOST_SWITCHES = 4000


class CannotSimulate(ValueError):
    """The scenario does not fix one orbit. The message says what is missing."""


def exact_values(model: Model, scenario_name: str | None) -> dict[str, sympy.Basic]:
    """The scenario's parameters, and every abbreviation with them put in."""
    given = model.scenarios[scenario_name].values if scenario_name else {}
    values: dict[str, sympy.Basic] = {}
    for name, formula in (given | model.define).items():
        values[name] = to_sympy(formula.tree, values)
    return values


class Problem:
    """Compiled formulas take the time and then the variables. `at_least` lengthens the orbit."""

    def __init__(self, model: Model, scenario_name: str, at_least: float = 0) -> None:
        self.model = model
        self._place = f"Scenario {scenario_name} of model {model.id}"
        self.scenario = scenario = model.scenarios[scenario_name]
        if scenario.until is None or set(scenario.initial) != set(model.variables):
            raise CannotSimulate(
                f"{self._place} has no orbit: give it 'until', and 'initial' for every variable."
            )
        self.symbols = [sympy.Symbol(name) for name in (model.time, *model.variables)]
        self.equations = [equation.expr for equation in model.equations.values()]
        self.definitions = {
            sympy.Symbol(name): formula.expr
            for name, formula in (model.define | scenario.values).items()
        }
        self.right_side = self.compile(self.equations)
        self.bounded = np.array([model.domain.get(name) != "real" for name in model.variables])
        ends = [scenario.until.expr, *(scenario.initial[name].expr for name in model.variables)]
        values = self.compile(ends)(*np.zeros(len(self.symbols)))
        if not np.isfinite(values).all() or values[0] < 0:
            raise CannotSimulate(
                f"{self._place} needs finite real numbers for 'initial', and 'until' from 0 on."
            )
        self.until, self.start = max(float(values[0]), at_least), values[1:]

    def compile(self, expressions: Iterable[sympy.Basic]) -> CompiledFormulas:
        try:
            return compile_formulas(expressions, self.symbols, self.definitions)
        except NotEvaluable as error:
            raise CannotSimulate(f"{self._place} cannot be simulated: {error}.") from None

    def rates(self, time: float, state: np.ndarray) -> list[float]:
        rates = self.right_side.at([float(time), *state.tolist()])
        total = sum(rates)
        if total == total:
            return rates
        # A solver's trial point can dip below zero, where roots and real powers have no value.
        return self.right_side.at([time, *np.where(self.bounded & (state < 0), 0, state).tolist()])

    @cached_property
    def scales(self) -> np.ndarray:
        """For each variable, a size below which its relative error stops mattering.

        One that grows in proportion to itself can recover from any trough, so its size is tiny.
        """
        sizes = np.abs(self.start)
        smallest = sizes[sizes > 0].min(initial=1.0)
        scales = np.where(sizes > 0, np.minimum(sizes, 1.0), smallest)
        generic = (sizes + scales) * np.random.default_rng(0).uniform(0.5, 1, len(sizes))
        each_absent = generic[:, None] * (1 - np.eye(len(sizes)))
        proportional = self.right_side(self.until / np.e, *each_absent).diagonal() == 0
        return np.where(proportional & (sizes > 0), 1e-70 * scales, scales)

    @cached_property
    def depends_on_time(self) -> bool:
        formulas = [*self.equations, *self.definitions.values()]
        return any(formula.has(self.symbols[0]) for formula in formulas)

    @cached_property
    def switch_times(self) -> list[float]:
        """When a condition on the time changes, so that no solver steps over a short pulse."""
        formulas = [*self.equations, *self.definitions.values()]
        switches = set().union(*(formula.atoms(*_SWITCHES) for formula in formulas))
        if not switches or not self.depends_on_time:
            return []
        compiled = self.compile(switches)

        def settings(times: np.ndarray) -> np.ndarray:
            return np.nan_to_num(compiled(times, *self.start))

        grid = np.linspace(0, self.until, _SWITCH_GRID)
        on_grid = settings(grid)
        rows, cells = np.nonzero(on_grid[:, 1:] != on_grid[:, :-1])
        if len(cells) > _MOST_SWITCHES:
            return []
        low, high, before = grid[cells], grid[cells + 1], on_grid[rows, cells]
        for _ in range(60):
            middle = (low + high) / 2
            unchanged = settings(middle)[rows, np.arange(len(rows))] == before
            low, high = np.where(unchanged, middle, low), np.where(unchanged, high, middle)
        return np.unique(high).tolist()
