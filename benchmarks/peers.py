"""General solvers, given the same equations with their denominators cleared.

Each runs in a fresh process, times only its solver, and prints "TIMED seconds solutions".
`python -m benchmarks.peers PEER FILE MODEL` is that process.
"""

from __future__ import annotations

import contextlib
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from benchmarks.measure import ROOT

CAP_SECONDS = 25
_START_SECONDS = 4


@dataclass(frozen=True)
class Peer:
    name: str
    program: str

    @property
    def installed(self) -> bool:
        return self.program == "sympy" or bool(shutil.which(self.program))

    def seconds(self, file: Path, model: str, solutions: int) -> float | None:
        """None where it passes the cap, fails, or misses a solution. It may add poles."""
        words = [sys.executable, "-m", "benchmarks.peers", self.program, str(file), model]
        pipes: dict[str, Any] = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
        with subprocess.Popen(words, cwd=ROOT, text=True, start_new_session=True, **pipes) as peer:
            try:
                output, _ = peer.communicate(timeout=CAP_SECONDS + _START_SECONDS)
            except subprocess.TimeoutExpired:
                return None
            finally:
                with contextlib.suppress(OSError):
                    os.killpg(peer.pid, signal.SIGKILL)
        found = re.search(r"^TIMED\s+(\S+)\s+(\d+)", output, re.MULTILINE)
        if found and float(found[1]) <= CAP_SECONDS and int(found[2]) >= solutions:
            return float(found[1])
        return None


PEERS = (
    Peer("sympy's `solve`", "sympy"),
    Peer("Maxima's `algsys`", "maxima"),
    Peer("Singular's `minAssGTZ`", "Singular"),
)

_MAXIMA = """
display2d: false$ system: [{equations}]$ start: elapsed_real_time()$
found: algsys(system, [{variables}])$
print("TIMED", elapsed_real_time() - start, length(found))$
"""
_SINGULAR = """
LIB "primdec.lib"; system("--ticks-per-sec", 1000);
ring R = (0, {parameters}), ({variables}), dp; ideal I = {equations};
int start = rtimer; list parts = minAssGTZ(I); int took = rtimer - start;
int found; int k; ideal basis;
for (k = 1; k <= size(parts); k++) {{
  basis = std(parts[k]); if (dim(basis) == 0) {{ found = found + vdim(basis); }}
}}
print("TIMED " + string(took) + "e-3 " + string(found)); quit;
"""


def _run(program: str, file: str, name: str) -> None:
    import sympy

    import analyzer

    model = analyzer.load(file).models[name]
    # Neutral names, since a peer may have a meaning for the model's own.
    variables = sympy.symbols(f"v:{len(model.variables)}")
    parameters = sympy.symbols(f"p:{len(model.parameters)}")
    names = map(sympy.Symbol, (*model.variables, *model.parameters))
    neutral = dict(zip(names, (*variables, *parameters), strict=True))
    right = [formula.expr.xreplace(neutral) for formula in model.equations.values()]
    if model.kind == "map":
        step = dict(zip(variables, right, strict=True))
        right = [step[variable].xreplace(step) - variable for variable in variables]
    equations = [sympy.expand(sympy.numer(sympy.together(side))) for side in right]
    if program == "sympy":
        start = time.perf_counter()
        found = sympy.solve(equations, variables, dict=True)
        print("TIMED", time.perf_counter() - start, len(found))
        return
    lists = {"equations": equations, "variables": variables, "parameters": parameters}
    texts = {key: ", ".join(map(str, items)).replace("**", "^") for key, items in lists.items()}
    script, flag = (_MAXIMA, "--very-quiet") if program == "maxima" else (_SINGULAR, "-q")
    subprocess.run([program, flag], input=script.format(**texts), text=True, check=False)


if __name__ == "__main__":
    _run(*sys.argv[1:])
