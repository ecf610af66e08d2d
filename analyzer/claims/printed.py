"""Whether a true value agrees with a number as printed, whose digits count."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction

from analyzer.claims.results import Severity
from analyzer.model.data import Claim


@dataclass(frozen=True)
class Printed:
    """It agrees with a value that rounds or truncates to it, or is within `tolerance` of it."""

    text: str
    tolerance: Fraction = Fraction(0)

    @classmethod
    def of(cls, claim: Claim, key: str) -> Printed | None:
        """None where the claim's tolerance is not a number from 0 up."""
        if (formula := claim.keys.get("tolerance")) is None:
            return cls(claim.keys[key])
        tolerance = formula.expr
        if not tolerance.is_Rational or tolerance < 0:
            return None
        return cls(claim.keys[key], Fraction(tolerance.p, tolerance.q))

    @property
    def value(self) -> Fraction:
        return Fraction(Decimal(self.text))

    @property
    def unit(self) -> Fraction:
        """The worth of the last printed digit."""
        return Fraction(10) ** int(Decimal(self.text).as_tuple().exponent)

    def agrees(self, low: Fraction, high: Fraction) -> bool | None:
        """Whether a value between `low` and `high` agrees; None where that depends on which."""
        ends = self._place(low), self._place(high)
        return ends[0] == 0 if ends[0] == ends[1] else None

    def _place(self, true: Fraction) -> int:
        """0 where `true` agrees, and otherwise the side on which it lies."""
        value, unit = self.value, self.unit
        rounds = abs(true - value) <= unit / 2
        truncates = true * value >= 0 and 0 <= abs(true) - abs(value) < unit
        if rounds or truncates or abs(true - value) <= self.tolerance * abs(value):
            return 0
        return 1 if true > value else -1

    def severity(self, true: Fraction) -> Severity:
        scale = max(abs(true), abs(self.value))
        return Severity.MINOR if abs(true - self.value) <= scale / 100 else Severity.MAJOR

    def corrected(self, low: Fraction, high: Fraction) -> str | None:
        """The true value to the printed decimal places, and to two significant digits at least."""
        middle = (low + high) / 2
        context = Context(prec=len(self.text) + 60, rounding=ROUND_HALF_UP)
        true = context.divide(middle.numerator, middle.denominator)
        exponent = int(Decimal(self.text).as_tuple().exponent)
        if low > 0 or high < 0:
            exponent = max(min(exponent, true.adjusted() - 1), true.adjusted() - context.prec + 2)
        for places in range(exponent, exponent + 4):
            rounded = true.quantize(Decimal(1).scaleb(places), context=context)
            text = f"{rounded if rounded else abs(rounded):f}"
            if Printed(text).agrees(low, high):
                return text
        return None


BAD_TOLERANCE = "The tolerance must be a plain number from 0 up, such as 0.01 for one per cent."
