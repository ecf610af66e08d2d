"""The statement that an equilibrium attracts the whole interior of the domain."""

from __future__ import annotations

from analyzer.algebra.conditions import (
    FALSE,
    TRUE,
    Condition,
    both,
    defined,
    either,
    equal,
    negate,
)
from analyzer.algebra.decide import Effort
from analyzer.algebra.exact import Witness, truth
from analyzer.claims.listing import missed_by_sampling
from analyzer.claims.results import Step
from analyzer.claims.setting import Setting, label
from analyzer.claims.statement import Part, Statement, UndecidedError
from analyzer.claims.wording import capitalised, shown_eigenvalues, shown_point
from analyzer.dynamics.attraction import global_attraction
from analyzer.dynamics.conservation import levels
from analyzer.dynamics.germ import Germ
from analyzer.dynamics.stability import critical_behaviour
from analyzer.dynamics.system import State


def roomy(setting: Setting) -> Condition:
    """No wall of the domain touches the point, but for those that its germ knows of."""
    system = setting.system
    if levels(system):
        return system.interior(setting.point)
    return system.off_the_walls(setting.point)


def _other_equilibria(setting: Setting, premises: Condition) -> tuple[Witness, ...]:
    """Likely ones: the model's named points, and one found at sampled parameters."""
    system = setting.system
    values = setting.find(premises, *map(defined, system.parameters)).witness
    if values is None:
        return ()
    named = (setting.state(point) for point in system.model.points.values() if not point.unknowns)
    hints = [{**values, **system.binding([x.xreplace(values) for x in state])} for state in named]

    def harmless(state: State) -> Condition:
        return either(negate(system.interior(state)), equal(state, setting.point))

    found = missed_by_sampling(setting, premises, harmless)
    return (*hints, *([found] if found else []))


def global_statement(setting: Setting, premises: Condition, stable: bool) -> Statement:
    """Without `stable` it claims attraction alone, which an unstable point can have."""
    system, point, name = setting.system, setting.point, label(setting["at"])
    if setting.period > 1:
        raise UndecidedError("Global stability is checked for equilibria only.")
    germ = Germ.of(system, point)
    unstable = germ.spectrum.growing if stable or not system.is_map else FALSE
    unstable = both(system.smooth_at(point), unstable)
    state = system.variables
    another = both(system.at_rest(state), system.interior(state), negate(equal(state, point)))

    def failure(witness: Witness) -> str:
        if not truth(another, witness) or truth(unstable, witness):
            values = shown_eigenvalues(setting.jacobian, witness)
            return f"{name} does not attract its neighbours: its eigenvalues are {values}"
        return f"there is another equilibrium in the interior, at {shown_point(state, witness)}"

    says = f"{capitalised(name)} {'is stable and ' * stable}attracts the domain's whole interior."
    if setting.find(premises, unstable, effort=Effort.QUICK).witness is None:
        function = system.expression(setting["function"]) if setting["function"] else None
        if found := global_attraction(system, point, premises, function):
            return Statement(
                (),
                says,
                steps=tuple(Step(*step) for step in found.steps),
                needs=(system.interior(state),),
            )
        if stable and setting.matrix is None:
            not_attracting = critical_behaviour(germ, premises, roomy(setting))[1]
            unstable = either(unstable, both(system.smooth_at(point), not_attracting))
    parts = [Part(FALSE, failure, unstable)]
    if setting.find(premises, unstable).witness is None:
        parts.append(
            Part(
                FALSE,
                failure,
                another,
                TRUE,
                _other_equilibria(setting, premises),
                may_be_thin=False,
            )
        )
    advice = (
        "No Lyapunov function of a known form was found. Offer one as `function`, narrow the "
        "domain with `assume`, or claim `stable`."
    )
    return Statement(tuple(parts), says, over=state, advice=advice)
