"""The Jacobian, at a point or in general."""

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
from analyzer.model.keys import Form, Key, Shape

FORM = Form({"matrix": Key(Shape.MATRIX), "at": Key(Shape.POINT, required=False)})


def statement(setting: Setting, _: Condition) -> Statement:
    system = setting.system
    parts = [
        matching(
            f"the entry in row {i} and column {j}", setting.at_point(printed), true, ["matrix"]
        )
        for i, rows in enumerate(zip(setting["matrix"], setting.jacobian, strict=True), 1)
        for j, (printed, true) in enumerate(zip(*rows, strict=True), 1)
    ]
    where = f" at {label(setting['at'])}" if setting["at"] else ""
    says = f"Each entry is the partial derivative of the equations{where}."
    smooth = system.smooth_at(setting.point)
    if setting["at"]:
        return Statement(tuple(parts), says, real=both(setting.guards("matrix"), smooth))
    given = both(system.region, smooth)
    return Statement(tuple(parts), says, setting.guards("matrix"), given, system.variables)


def corrections(probe: Probe) -> Iterator[tuple[str, Any]]:
    rows = zip(probe.setting["matrix"], probe.setting.jacobian, strict=True)
    yield "matrix", tuple(tuple(map(probe.nearest, printed, true)) for printed, true in rows)
