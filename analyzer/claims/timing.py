"""The verdict on a printed time: what the kinds `crossing` and `extinction` share."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np
import sympy

from analyzer.claims.instance import Unsettled, domain_conditions, scenario_witness, unmet
from analyzer.claims.printed import BAD_TOLERANCE, Printed
from analyzer.claims.results import Basis, ClaimResult, Severity, Step, Verdict
from analyzer.dynamics.events import Course, follow_flow
from analyzer.dynamics.events_map import follow_map
from analyzer.dynamics.problem import CannotSimulate, Problem, exact_values
from analyzer.dynamics.trajectory import simulate
from analyzer.model.data import Claim, Model
from analyzer.model.formula import Formula
from analyzer.model.symbolic import to_sympy


@dataclass(frozen=True)
class Timing:
    """A claim's printed time, None for "none", beside the course of its orbit up to `until`."""

    model: Model
    claim: Claim
    printed: Printed | None
    course: Course
    until: float

    @classmethod
    def observe(cls, model: Model, claim: Claim, weights: Mapping[str, int]) -> Timing:
        """Follow a weighted sum of variables. A time printed past `until` lengthens the orbit."""
        printed = Printed.of(claim, "time")
        if printed is None:
            raise Unsettled(BAD_TOLERANCE)
        try:
            problem = Problem(model, str(claim.scenario))
            if printed.text != "none":
                latest = float(printed.value * (1 + printed.tolerance) + printed.unit)
                if printed.value > problem.until:
                    problem = Problem(model, str(claim.scenario), 1.25 * latest)
                elif latest > problem.until:
                    problem = Problem(model, str(claim.scenario), latest)
        except (CannotSimulate, OverflowError) as error:
            raise Unsettled(f"The orbit cannot be followed. {error}") from None
        _check_start(model, claim)
        after = claim.keys["after"].expr if claim.keys.get("after") else sympy.S.Zero
        if not (after.is_Rational and 0 <= after < problem.until):
            raise Unsettled("'after' must be a plain number from 0 up to the scenario's 'until'.")
        follow = follow_map if model.kind == "map" else follow_flow
        vector = np.array([weights.get(name, 0) for name in model.variables], dtype=float)
        course = follow(problem, vector, float(after))
        _check_assumptions(problem, course)
        return cls(model, claim, None if printed.text == "none" else printed, course, problem.until)

    @property
    def bounds(self) -> tuple[Fraction, Fraction]:
        time, error = Fraction(self.course.time or 0), Fraction(self.course.error)
        return time - error, time + error

    def moment(self, time: float) -> str:
        return f"step {math.floor(time)}" if self.model.kind == "map" else f"`t = {time:.6g}`"

    def unsettled(self, reason: str, remedy: str) -> Unsettled:
        return Unsettled(" ".join(filter(None, (reason, self.course.remarks, remedy))))

    def time_agrees(self) -> bool:
        course, printed = self.course, self.printed
        if course.doubt:
            raise self.unsettled(
                f"No time can be given, because {course.doubt}.",
                "Try a smaller 'until', or give the solution in closed form.",
            )
        if printed is None and course.time is None and course.ends_at is not None:
            raise self.unsettled(
                f"Nothing happens while the solution exists, but it ends before "
                f"{self.moment(self.until)}.",
                "Choose a smaller 'until'.",
            )
        if printed is None or course.time is None:
            return printed is None and course.time is None
        agrees = printed.agrees(*self.bounds)
        between_steps = self.model.kind == "map" and course.time - 1 < printed.value < course.time
        if agrees is None or (between_steps and not agrees):
            raise self.unsettled(
                f"The computed time, {course.time:.10g}, is too near the edge of what "
                f"{printed.text} can stand for.",
                "Give the claim a 'tolerance'.",
            )
        return agrees

    def supported(self, finding: str) -> ClaimResult:
        return self._result(Verdict.SUPPORTED, finding)

    def refuted(self, finding: str, mends: Mapping[str, str] | None = None) -> ClaimResult:
        """`mends` corrects keys other than the time. Several keys are corrected as one table."""
        mends, severity = dict(mends or {}), Severity.MAJOR
        course, printed = self.course, self.printed
        if not self.time_agrees():
            finding += f" The claim has {printed.text if printed else 'none'}."
            if printed and course.time is not None and not mends:
                severity = printed.severity(Fraction(course.time))
            correction = self._true_time()
            mends = {"time": correction, **mends} if correction else {}
        witness = scenario_witness(self.model, self.claim)
        if course.time is not None:
            witness[self.model.time] = Formula(
                np.format_float_positional(course.time, 8, fractional=False, trim="-")
            )
        result = replace(self._result(Verdict.REFUTED, finding), witness=witness, severity=severity)
        if len(mends) == 1:
            ((key, value),) = mends.items()
            return replace(result, correction=value, correction_key=key)
        return replace(result, correction=mends or None)

    def _true_time(self) -> str | None:
        course = self.course
        if course.time is None:
            return "none" if course.ends_at is None else None
        if self.model.kind == "map":
            return str(int(course.time))
        fourth_digit = f"1e{math.floor(math.log10(course.time or 1)) - 3}"
        return (self.printed or Printed(fourth_digit)).corrected(*self.bounds)

    def _result(self, verdict: Verdict, finding: str) -> ClaimResult:
        first, second = self.course.methods
        method = f"Two methods, {first} and {second}, agree on this."
        account = " ".join(filter(None, (finding, self.course.remarks)))
        return ClaimResult(
            self.claim.id,
            verdict,
            Basis.NUMERIC,
            f"{account} {method}",
            argument=(Step(account), Step(method)),
            computed=self.course.time,
        )


def _check_start(model: Model, claim: Claim) -> None:
    values = exact_values(model, claim.scenario)
    initial = model.scenarios[str(claim.scenario)].initial
    start = {sympy.Symbol(name): to_sympy(value.tree, values) for name, value in initial.items()}
    values = {name: value.xreplace(start) for name, value in values.items()}
    values |= {symbol.name: value for symbol, value in start.items()}
    domain = domain_conditions(model, (*model.parameters, *model.variables))
    if reason := unmet(model, (*domain, *model.assume, *claim.when), values):
        raise Unsettled(reason)


def _check_assumptions(problem: Problem, course: Course) -> None:
    """An orbit that breaks an `assume` before its event is outside what the claim speaks of."""
    model, slack = problem.model, sympy.Float(1e-7)
    values = exact_values(model, problem.scenario.name)
    for premise in model.assume:
        condition = to_sympy(premise.tree, values)
        if not condition.has(*problem.symbols):
            continue
        loose = {
            relation: _loosened(relation, slack) for relation in condition.to_nnf().atoms(sympy.Rel)
        }
        orbit = simulate(model, problem.scenario.name, 2001)
        holds = problem.compile([condition.to_nnf().xreplace(loose)])(orbit.times, *orbit.states.T)
        broken = orbit.times[holds[0] == 0]
        end = min(time for time in (course.time, course.leaves_at, math.inf) if time is not None)
        if len(broken) and broken[0] < end:
            raise Unsettled(
                f"The orbit leaves the domain by `t = {broken[0]:.4g}`, where `{premise}` fails; "
                "change the assumption or the scenario."
            )


def _loosened(relation: sympy.Rel, slack: sympy.Float) -> sympy.Basic:
    if relation.rel_op in ("==", "!="):
        near = abs(relation.lhs - relation.rhs) <= slack * (1 + abs(relation.rhs))
        return near if relation.rel_op == "==" else sympy.true
    return relation.lts - relation.gts <= slack * (1 + abs(relation.gts))
