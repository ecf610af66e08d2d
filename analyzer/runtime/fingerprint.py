"""One digest of everything besides its input that a result depends on."""

from __future__ import annotations

import hashlib
import sys
from functools import cache
from importlib import metadata
from pathlib import Path

_LIBRARIES = (
    "sympy",
    "mpmath",
    "python-flint",
    "z3-solver",
    "numpy",
    "scipy",
    "matplotlib",
    "python-libsbml",
)


@cache
def fingerprint() -> str:
    """Covers this package's source, and the versions of Python and of the solvers."""
    digest = hashlib.sha256(repr((sys.version_info[:2], *map(_version, _LIBRARIES))).encode())
    package = Path(__file__).resolve().parent.parent
    for name in sorted(path.relative_to(package).as_posix() for path in package.rglob("*.py")):
        digest.update(name.encode() + b"\0" + (package / name).read_bytes())
    return digest.hexdigest()[:16]


def _version(distribution: str) -> str:
    try:
        return metadata.version(distribution)
    except metadata.PackageNotFoundError:
        return ""
