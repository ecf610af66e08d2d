"""The table that ends a run over many files: a row for each model, and for each bad file."""

from __future__ import annotations

import csv
import dataclasses
import io
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from analyzer.api.checking import verdict_counts
from analyzer.api.documents import to_json
from analyzer.api.overview import is_complete
from analyzer.api.publishing import SUMMARY_FILES
from analyzer.claims.results import ClaimResult
from analyzer.dynamics.results import Derivation
from analyzer.runtime.files import write_whole


@dataclass(frozen=True)
class Row:
    """A column that the command did not compute is None."""

    file: str
    model: str | None = None
    proved: int | None = None
    supported: int | None = None
    refuted: int | None = None
    undecided: int | None = None
    equilibria: int | None = None
    cycles: int | None = None
    complete: bool | None = None
    report: str | None = None
    error: str | None = None

    def with_verdicts(self, results: Sequence[ClaimResult]) -> Row:
        counts: dict[str, Any] = verdict_counts(results)
        return replace(self, **counts)

    def with_derivation(self, derivation: Derivation) -> Row:
        return replace(
            self,
            equilibria=len(derivation.equilibria.orbits),
            cycles=len(derivation.cycles.orbits) if derivation.cycles else None,
            complete=is_complete(derivation),
        )


def write_summary(rows: Sequence[Row], folder: Path) -> list[Path]:
    table = io.StringIO()
    writer = csv.writer(table)
    writer.writerow(field.name for field in dataclasses.fields(Row))
    writer.writerows(map(_cell, dataclasses.astuple(row)) for row in rows)
    folder.mkdir(parents=True, exist_ok=True)
    paths = [folder / name for name in SUMMARY_FILES]
    for path, text in zip(paths, (table.getvalue(), to_json(list(map(vars, rows)))), strict=True):
        write_whole(path, text.encode(errors="backslashreplace"))
    return paths


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return str(value).lower()
    # A spreadsheet would take such a name for a formula.
    if isinstance(value, str) and value.startswith(("=", "+", "-", "@", "\t", "\r")):
        return f"'{value}"
    return value
