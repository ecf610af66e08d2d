"""Expected values were computed separately, with sympy and Z3."""

import pytest

from analyzer.dynamics.derivation import scenario_orbits


@pytest.fixture
def model(checked):
    return checked("mortality-map")


def test_the_points_and_the_cycles_are_right(model):
    assert set(model.results) - model.having("proved") == model.having("refuted")
    assert model.having("refuted") == {
        *(f"E{index}-stable" for index in (0, 1, 4, 5, 8, 9)),
        *("E5-restated", "E6-restated", "period-two-points", "thirteen-states"),
    }


def test_when_the_fixed_points_are_sinks(model):
    orbits = {orbit.name: orbit for orbit in model.orbits()}
    assert sorted(orbits) == ["E0", "E1", "E5"]
    assert orbits["E0"].stable_when == "false"
    assert model["E0-stable"].correction == "unstable"
    assert model.equivalent(orbits["E1"].stable_when, "-2 < b1 < 0 and a2 < 2")
    assert model.equivalent(orbits["E5"].exists_when, "b1 > 0", given="b1 != 0")
    assert model.equivalent(orbits["E5"].stable_when, "b1 < 2 and a2 < 2", given="b1 > 0")
    for name, when in (("E1", "-2 < b1 < 0 and a2 < 2"), ("E5", "b1 < 2 and a2 < 2")):
        assert model.proves("stability", at=name, is_="sink", when=[when], iff=True)


def test_the_multiplier_of_the_hosts_cycle(model):
    (cycle,) = (orbit for orbit in model.orbits(2) if orbit.points[0][0] == "0")
    assert any(model.same([pair.value], ["5 - a2^2"]) for pair in cycle.eigenpairs)


@pytest.mark.parametrize(
    ("special", "general"),
    [("E4", "E1"), ("E8", "E5"), ("E9", "E5"), ("E12", "E5"), ("E10", "E6"), ("E11", "E7")],
)
def test_states_that_repeat_others(model, special, general):
    first, second = model.model.points[special].at, model.model.points[general].at
    same = [f"{a} == {b}" for a, b in zip(first, second, strict=True)]
    when = list(model.model.points[special].when)
    assert model.proves("relation", holds=same, when=when)
    assert model.proves("relation", holds="1 - a2 == -1 or 1 - b1 == -1", when=when)
    assert model.ask("distinct", points=[special, general]).verdict == "refuted"


def test_the_missed_cycle_is_the_only_attractor(model):
    fixed, cycles = (scenario_orbits(model.bare, "fast-host", period) for period in (1, 2))
    assert fixed.complete and cycles.complete
    (cycle,) = (orbit for orbit in fixed.orbits + cycles.orbits if orbit.stability == "stable")
    low, high = sorted(cycle.points)
    assert [*low, *high] == pytest.approx([0.4296777855, 2.558257570, 0.5798291170, 1.641742431])
    assert sorted(real for real, _ in cycle.eigenvalues) == pytest.approx([0.148279, 0.16], 1e-5)
    listed = model.written("period-two-points")["points"]
    missed = model.ask("equilibria", points=listed, period=2, scenario="fast-host")
    assert missed.verdict == "refuted"


def test_the_derivation_has_cycles_in_which_both_species_oscillate(model):
    assert any(all(map(str.__ne__, *orbit.points)) for orbit in model.orbits(2))


def test_the_two_misprints(model):
    assert model.same(model["E5-restated"].correction, ["a12*K2/a11 - K1", "K2"])
    true = ["(b1 + 2 + sqrt(b1^2 - 4))/(2*a11)", "K2"]
    assert model.same(model["E6-restated"].correction[0], true)
    assert model["E5-restated"].edit and model["E6-restated"].edit
