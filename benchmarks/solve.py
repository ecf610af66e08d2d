"""`python -m benchmarks.solve FILE MODEL` times our solver alone, then checks its answer."""

from __future__ import annotations

import sys
import time

import z3  # noqa: F401 - As for the peers, loading a library is not timed.

import analyzer
from analyzer.api.documents import derivation_document
from analyzer.dynamics.derivation import find_orbits
from analyzer.dynamics.results import Derivation, Outline
from benchmarks.oracle import faults

if __name__ == "__main__":
    model = analyzer.load(sys.argv[1]).models[sys.argv[2]]
    start = time.perf_counter()
    equilibria = find_orbits(model, 1)
    cycles = find_orbits(model, 2) if model.kind == "map" else None
    seconds = time.perf_counter() - start
    document = derivation_document(model, Derivation(model.id, Outline(), equilibria, cycles))
    fault = next(faults(model, document), None) if document["complete"] else "not complete"
    print(fault or seconds)
    sys.exit(bool(fault))
