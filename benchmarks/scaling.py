"""Ten times the work. No two generated models or claims are alike, so none is a free repeat."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import tomli_w

from benchmarks.measure import Bench, Row, Run, expect


def _model(number: int, claims: list[dict[str, Any]]) -> dict[str, Any]:
    equations = {"x": f"x*(r - x - {number}*a*y)", "y": "y*(b*x - m)"}
    parameters = ["r", "a", "b", "m"]
    return {"kind": "ode", "parameters": parameters, "equations": equations, "claims": claims}


def _claims(number: int, margin: int) -> list[dict[str, Any]]:
    """Coexistence is at x = m/b, y = (r - m/b)/(number*a); it is a sink wherever y > 0."""
    inside = {"at": ["m/b", f"(r - m/b)/({number}*a)"], "when": [f"b*r > {margin}*m"]}
    return [
        {"id": f"rest-{margin}", "check": "equilibrium", **inside},
        {"id": f"sink-{margin}", "check": "stability", "is": "sink", **inside},
        {
            "id": f"saddle-{margin}",
            "check": "stability",
            "is": "saddle",
            **inside,
            "at": ["r", "0"],
        },
        {"id": f"wrong-{margin}", "check": "equilibrium", "at": [f"{margin + 1}*r", "0"]},
    ]


def _many_models(count: int) -> dict[str, Any]:
    return {f"m{number}": _model(number, _claims(number, 1)) for number in range(1, count + 1)}


def _many_claims(count: int) -> dict[str, Any]:
    return {"m": _model(1, [c for margin in range(count // 4) for c in _claims(1, margin + 1)])}


def _checked(bench: Bench, models: dict[str, Any]) -> Run:
    file = bench.folder / "generated.toml"
    file.write_text(tomli_w.dumps({"format": 1, "models": models}), encoding="utf-8")
    run = bench.typical("check", file, "--json", "--no-cache")
    expect(len(run.models) == len(models), "a model is missing")
    for claim in (claim for model in run.models for claim in model["claims"]):
        right = "refuted" if claim["id"].startswith("wrong") else "proved"
        expect(claim["verdict"] == right, f"{claim['id']} is {claim['verdict']}")
    return run


def tenfold(bench: Bench) -> Iterator[Row]:
    for noun, generate, count in (("models", _many_models, 20), ("claims", _many_claims, 80)):
        small, large = (_checked(bench, generate(size)) for size in (count, 10 * count))
        ratio = large.seconds / small.seconds
        yield Row(
            f"`check`, {10 * count} {noun} against {count}",
            f"{ratio:.1f} times",
            "11 times, 1 GB",
            ratio <= 11 and large.megabytes < 1000,
            f"{large.detail}; against {small.seconds:.2f} s",
        )
