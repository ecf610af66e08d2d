"""Derived equilibria and cycles of random models, against Newton's method and eigenvalues."""

from random import Random

import pytest

from analyzer.dynamics.derivation import find_orbits
from tests.soundness import product
from tests.soundness.generators import community
from tests.soundness.product import among
from tests.soundness.statements import draw


def check_conditions(table, period, draws):
    listing = find_orbits(product.read(table), period)
    orbits = product.analysed(table, period)
    assert listing.complete, table
    for values in draws:
        system, derived = product.system_at(table, values), []
        if not system.scope.meets(listing.provided):
            continue
        for orbit in (orbit for orbit in orbits if not orbit.free):
            for scope in product.instances(orbit, system.scope):
                states, case = scope(orbit.points), (table, values, orbit)
                assert all(map(system.inside, states)), case
                assert system.at_rest(states[0], period), case
                if orbit.stable_when is not None:
                    sink = max(system.growth(states[0], period)) < 0
                    assert scope.meets(orbit.stable_when) == sink, case
                derived += states
        for state in product.searched(system, period, 60):
            assert among(state, derived), (table, values, state)


@pytest.mark.parametrize("seed", range(11, 24))
def test_existence_and_stability_conditions(seed):
    chance = Random(seed)
    table = community(chance)
    draws = [draw(table, chance, round_share=0.5) for _ in range(6)]
    check_conditions(table, 1, draws)
    if table["kind"] == "map" and len(table["equations"]) == 1:
        check_conditions(table, 2, draws)


@pytest.mark.parametrize("seed", range(100, 118))
def test_a_scenario_has_every_point_with_its_stability(seed):
    chance = Random(seed)
    table = community(chance)
    values = draw(table, chance, round_share=0.5)
    short = table["kind"] == "map" and len(table["equations"]) == 1
    for period in (1, 2) if short else (1,):
        product.check_scenario(table, values, period)
