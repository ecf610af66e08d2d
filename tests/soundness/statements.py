"""What each kind of claim says at one point, read from the manual and tested numerically."""

from fractions import Fraction
from itertools import combinations, permutations

from tests.soundness.oracle import (
    EDGE,
    Reference,
    Scope,
    UndefinedError,
    mp,
    rate_along,
    same,
    side,
)

_NEARBY = mp.mpf(10) ** -12
_ROUND = [Fraction(n, 2) for n in (1, 2, 2, 3, 4, 6)]


def draw(table, chance, round_share=0.0):
    """Exact values for the parameters, the variables and the time. Round ones hit boundaries."""
    domain = Reference(table, {}).domain
    is_round = chance.random() < round_share
    values = {}
    for name in [*table["parameters"], *table["equations"], "t"]:
        value = Fraction(round(1009 * 10 ** chance.uniform(-0.8, 0.8)), 1009)
        if is_round:
            value = chance.choice(_ROUND + [0, 0] * (domain(name) != "positive"))
        values[name] = str(value * (chance.choice([1, -1]) if domain(name) == "real" else 1))
    return values


def numbers(values):
    return {name: Scope()(text) for name, text in values.items()}


class Reading:
    """One claim at given values. `models` are the tables that the claim may name."""

    def __init__(self, table, claim, values, models=()):
        self.claim, self.table, self.models = claim, table, models
        fixed = table["scenarios"][claim["scenario"]]["values"] if "scenario" in claim else {}
        self.system = Reference(table, numbers(values | fixed))
        self.scope, self.period = self.system.scope, claim.get("period", 1)

    def _entry(self, point):
        entry = self.table["points"][point] if isinstance(point, str) else point
        return entry if isinstance(entry, dict) else {"at": entry}

    def _point(self, point):
        return self.scope(self._entry(point)["at"])

    def _present(self, point):
        return self.scope.meets(self._entry(point).get("when", []))

    @property
    def state(self):
        """The claim's point or, where it has none, the state among the values."""
        return self._point(self.claim["at"]) if "at" in self.claim else self._anywhere

    @property
    def _anywhere(self):
        return self.scope(self.system.variables)

    def _at_point(self, key):
        return self.system.at(self.state)(self.claim[key])

    def is_right(self):
        """Whether the claim survives these values. None if it says nothing here, or is too close
        to call."""
        system, claim, check = self.system, self.claim, self.claim["check"]
        if not all(system.allows(name, value) for name, value in self.scope.values.items()):
            return None
        own = claim["points"] if check == "cycle" else [claim["at"]] if "at" in claim else []
        present, takes_point = all(map(self._present, own)), check not in ("equilibrium", "cycle")
        when = present and self.scope.meets(claim.get("when", []))
        if not self.scope.meets(self.table.get("assume", [])) or not (when or claim.get("iff")):
            return None
        try:
            if own and takes_point:
                if not present or not system.inside(self.state):
                    return None
                if not system.at_rest(self.state, self.period):
                    return False if when else None
            holds = getattr(self, f"_{check}")()
        except UndefinedError:
            return None
        return None if holds is None else bool(holds) == when

    def _equilibrium(self):
        return self.system.inside(self.state) and self.system.at_rest(self.state)

    def _cycle(self):
        states = [self._point(point) for point in self.claim["points"]]
        return (
            all(map(self.system.inside, states))
            and all(
                same(self.system.field(s), states[n - len(states) + 1])
                for n, s in enumerate(states)
            )
            and not any(same(*pair) for pair in combinations(states, 2))
        )

    def _listed(self):
        for point in filter(self._present, self.claim["points"]):
            try:
                yield self._point(point)
            except UndefinedError:
                continue

    def _equilibria(self):
        found = self.system.newton(self.period, 60)
        if self.system.at_rest(self._anywhere, self.period):
            found.append(self._anywhere)
        return all(any(same(state, other, 1e-7) for other in self._listed()) for state in found)

    def _count(self):
        """Newton's method can miss a point, so it shows only that a count is too low."""
        return False if len(self.system.newton(self.period, 60)) > self.claim["equals"] else None

    def _relation(self):
        holds = self.claim["holds"]
        if "at" not in self.claim:
            return all(self.scope([holds] if isinstance(holds, str) else holds))
        return self.system.at(self.state).meets(holds)

    def _jacobian(self):
        return all(map(same, self._at_point("matrix"), self.system.jacobian(self.state).tolist()))

    def _eigenvalues(self):
        true = self.system.eigenvalues(self.state)
        return any(same(order, true, EDGE) for order in permutations(self._at_point("values")))

    def _characteristic(self):
        printed = [1, *self._at_point("coefficients")]
        true = self.system.jacobian(self.state)
        probes = range(1, len(printed))
        return same(
            [mp.polyval(printed, x) for x in probes],
            [mp.det(x * mp.eye(true.rows) - true) for x in probes],
        )

    def _eigenvector(self):
        vector = mp.matrix(self._at_point("vector"))
        image = self.system.jacobian(self.state) * vector
        return side(mp.norm(vector)) and same(image, self._at_point("value") * vector)

    def _stability(self):
        growth = set(self.system.growth(self.state, self.period))
        word = self.claim["is"]
        if word == "globally stable":
            others = [s for s in self.system.newton(1, 60) if all(x > 0 for x in s)]
            return 1 not in growth and all(same(s, self.state, 1e-7) for s in others)
        if word in ("stable", "unstable"):
            return None if max(growth) == 0 else (max(growth) > 0) == (word == "unstable")
        wanted = {"sink": {-1}, "stable": {-1}, "source": {1}, "unstable": {1}, "saddle": {-1, 1}}
        values = self.system.eigenvalues(self.state, self.period)
        shape = "focus" if any(side(mp.im(value), EDGE) for value in values) else "node"
        kind, *shapes = word.split()
        return growth == wanted[kind] and shapes in ([], [shape])

    def _change(self, text, state, field):
        def value(state):
            return [self.system.at(state)(text)]

        if self.system.is_map:
            return value(field)[0] - value(state)[0]
        return rate_along(value, state, field)[0]

    def _lyapunov(self):
        system, claim, point, state = self.system, self.claim, self.state, self._anywhere
        radius = _NEARBY if claim["scope"] == "local" else 1
        near = [p + radius * (x - p) for x, p in zip(state, point, strict=True)]
        if same(state, point) or any(x == 0 for x in state):
            return None

        def change(state):
            field = system.field(state)
            if claim["scope"] == "linear":
                moved = system.jacobian(point) * (mp.matrix(state) - mp.matrix(point))
                field = list(moved + mp.matrix(point) * system.is_map)
            return self._change(claim["function"], state, field)

        printed = claim.get("derivative")
        if printed and not same([system.at(state)(printed)], [change(state)]):
            return False
        height = system.at(near)(claim["function"]) - system.at(point)(claim["function"])
        return side(change(near)) < (0 if claim.get("strict") else 1) and side(height) > 0

    def _solution(self):
        claim, time = self.claim, self.scope("t")

        def path(times):
            return self.scope.given({"t": times[0]})(claim["formulas"])

        if not same(rate_along(path, [time], [1]), self.system.field(path([time]))):
            return False
        if "initial" in claim and not same(path([0]), self.scope(claim["initial"])):
            return False
        time = self.scope(claim.get("time", "t"))
        return side(time) >= 0 and self.system.at(path([time])).meets(claim.get("holds", []))

    def _orbit(self):
        """The start is on the curve, and the motion there is along it."""
        gap = "({}) - ({})".format(*self.claim["curve"].split("=="))
        start = self.scope(self.claim["initial"])
        drift = self._change(gap, start, self.system.field(start))
        return same([self.system.at(start)(gap), drift], [0, 0])

    def _rescaling(self):
        claim, state = self.claim, self._anywhere
        names = {name: self.scope(text) for name, text in claim["parameters"].items()}
        target = Reference(self.models[claim["to"]], self.scope.values | names)
        new = [claim["variables"][name] for name in target.variables]
        rates = [self._change(text, state, self.system.field(state)) for text in new]
        pace = self.scope(claim.get("time", "1"))
        return same(rates, [pace * rate for rate in target.field(self.scope(new))])


def counterexample(table, claim, chance, models=(), tries=12, round_share=0.0):
    """Random exact values at which the claim is wrong, if any turn up."""
    tested = 0
    for _ in range(8 * tries):
        values = draw(table, chance, round_share)
        # A random point never meets an equation, so a parameter that one gives is set by it.
        for condition in claim.get("when", []):
            name, _, value = condition.partition(" == ")
            if value and name in table["parameters"]:
                try:
                    exact = Reference(table, numbers(values)).scope(value)
                except UndefinedError:
                    continue
                values[name] = "{}*2^({})".format(*exact.man_exp) if exact > 0 else "0"
        right = Reading(table, claim, values, models).is_right()
        if right is False:
            return values
        tested += right is True
        if tested == tries:
            break
    return None
