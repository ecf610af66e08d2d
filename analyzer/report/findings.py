"""Everything that is known of one paper: the input of a report."""

from __future__ import annotations

from dataclasses import dataclass

from analyzer.claims.results import ClaimResult
from analyzer.dynamics.results import Derivation
from analyzer.model.data import Model, Paper


@dataclass(frozen=True)
class ModelFindings:
    """`verdicts` runs parallel to `model.claims`."""

    model: Model
    derivation: Derivation
    verdicts: tuple[ClaimResult, ...]


@dataclass(frozen=True)
class Findings:
    """`name` is the paper's id or, for a model with no paper, the model's."""

    name: str
    paper: Paper | None
    models: tuple[ModelFindings, ...]
