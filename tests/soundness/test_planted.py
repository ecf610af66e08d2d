"""Systems that are built to rest at given points lose none of them."""

from random import Random

import pytest

from analyzer.dynamics.derivation import find_orbits
from tests.soundness import product
from tests.soundness.generators import table_of
from tests.soundness.product import among

COORDINATES = ["0", "0", "1", "2", "3", "(1/2)", "(7/3)", "a", "(a + 1)", "(1/1000000)"]
VALUES = {"a": "5/4"}


def planted(chance):
    """Each rate is a sum of products of planes, with one plane through each point."""
    size = chance.choice([1, 2, 2, 2, 3])
    names = ["x", "y", "z"][:size]
    points = [chance.choices(COORDINATES, k=size) for _ in range(3 if size == 1 else 2)]
    points = [point for n, point in enumerate(points) if point not in points[:n]]

    def plane(point):
        weights = [chance.choice([-3, -2, -1, 1, 2, 3]) for _ in names]
        terms = zip(weights, names, point, strict=True)
        return "(" + " + ".join(f"({w})*({x} - {p})" for w, x, p in terms) + ")"

    def rate():
        top = " + ".join("*".join(map(plane, points)) for _ in range(chance.choice([1, size])))
        return f"({top}){chance.choice(['', '', '/(1 + x)', '*exp(-x)', '*(1 + x^2)'])}"

    kind = chance.choice(["ode", "map"])
    equations = {x: f"{x} + " * (kind == "map") + rate() for x in names}
    return table_of(equations, ["a"], kind, scenarios={"s": {"values": VALUES}}), points


def is_given_by(state, orbits, system):
    there = system.at(state)
    return any(
        among(scope(orbit.points[0]), [state])
        for orbit in orbits
        for scope in product.instances(orbit, there)
    )


@pytest.mark.parametrize("seed", range(14))
def test_a_scenario_has_the_planted_points(seed):
    table, points = planted(Random(seed))
    system, found = product.system_at(table, VALUES), product.in_scenario(table, VALUES)
    assert found.complete, table
    for state in system.scope(points):
        isolated = among(state, [orbit.points[0] for orbit in found.orbits])
        assert isolated or is_given_by(state, found.families, system), (table, state)


@pytest.mark.parametrize("seed", range(10))
def test_the_general_solution_has_the_planted_points(seed):
    table, points = planted(Random(seed))
    system, found = product.system_at(table, VALUES), find_orbits(product.read(table), 1)
    assert found.complete, table
    assert system.scope.meets(found.provided), table
    for state in system.scope(points):
        assert is_given_by(state, found.orbits, system), (table, state)


@pytest.mark.parametrize("seed", range(14))
def test_a_list_or_a_count_without_a_planted_point_is_refuted(seed):
    table, points = planted(Random(seed))
    claims = [
        {"check": "equilibria", "points": points[1:]},
        {"check": "count", "equals": len(points) - 1},
    ]
    for claim in claims:
        assert product.verdict(table, **claim, scenario="s") == "refuted", (table, claim)
    assert product.verdict(table, check="equilibrium", at=points[0]) == "proved", table
