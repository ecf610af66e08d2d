"""Roots, symbolic powers, absolute values and blow-up, in derivations and in claims."""


def test_a_family_may_run_along_a_root(small):
    (family,) = small(x="sqrt(x - 1)*y", y="-y").orbits()
    assert len(family.free) == 1
    assert family.points[0][1] == "0"


def test_a_power_times_its_base_has_a_derivative_at_zero(small):
    origin = small("r K n h", x="r*x*(1 - (x/K)^n) - h*x").orbits()[0]
    assert (origin.points, origin.stable_when) == ((("0",),), "h > r")


def test_an_absolute_value_among_the_eigenvalues_is_diagnosed(small):
    model = small("a", real="a", x="a*x", y="-a*y")
    result = model.diagnosed("eigenvalues", at=["0", "0"], values=["a", "abs(a)"])
    assert (result.verdict, result.holds_when) == ("refuted", "a <= 0")


def test_a_solution_says_nothing_after_its_blow_up(small):
    model = small(real="x", x="x^2")
    keys = {"formulas": ["1/(1 - t)"], "initial": ["1"]}
    assert model.verdict("solution", holds="x == 2", time="1/2", **keys) == "proved"
    assert model.verdict("solution", holds="x == -1", time="2", **keys) == "undecided"
