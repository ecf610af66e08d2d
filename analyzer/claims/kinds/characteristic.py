"""The characteristic polynomial at a point, by its coefficients after the leading 1."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from analyzer.algebra.conditions import (
    Condition,
    both,
)
from analyzer.claims.probing import Probe
from analyzer.claims.setting import Setting, label
from analyzer.claims.statement import Statement, matching
from analyzer.dynamics.spectrum import Spectrum
from analyzer.dynamics.system import State
from analyzer.model.keys import Form, Key, Shape

FORM = Form({"at": Key(Shape.POINT), "coefficients": Key(Shape.VECTOR)})


def _coefficients(setting: Setting) -> State:
    return Spectrum.of(setting.jacobian, setting.system.is_map, setting.domain).polynomial[1:]


def statement(setting: Setting, _: Condition) -> Statement:
    pairs = zip(setting["coefficients"], _coefficients(setting), strict=True)
    parts = tuple(
        matching(f"coefficient {position}", setting.at_point(printed), true, ["coefficients"])
        for position, (printed, true) in enumerate(pairs, 1)
    )
    says = f"These are the coefficients of the characteristic polynomial at {label(setting['at'])}."
    real = both(setting.guards("coefficients"), setting.system.smooth_at(setting.point))
    return Statement(parts, says, real)


def corrections(probe: Probe) -> Iterator[tuple[str, Any]]:
    setting = probe.setting
    yield "coefficients", tuple(map(probe.nearest, setting["coefficients"], _coefficients(setting)))
