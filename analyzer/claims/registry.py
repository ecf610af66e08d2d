"""The kinds of claim. Each is a module of `kinds` with a `FORM` and a `judge`."""

from functools import cache
from importlib import import_module
from types import ModuleType

from analyzer.model.keys import Form

KINDS = (
    "equilibrium",
    "equilibria",
    "distinct",
    "count",
    "cycle",
    "jacobian",
    "eigenvalues",
    "eigenvector",
    "characteristic",
    "stability",
    "relation",
    "lyapunov",
    "value",
    "crossing",
    "extinction",
    "r0",
    "bifurcation",
    "solution",
    "orbit",
    "rescaling",
    "discretisation",
    "limit",
)


def kind(name: str) -> ModuleType:
    return import_module(f"analyzer.claims.kinds.{name}")


@cache
def forms() -> dict[str, Form]:
    """The keys of every kind, for the loader."""
    return {name: kind(name).FORM for name in KINDS}
