"""Models from other programs' files, as the text of a model file."""

from __future__ import annotations

from os import PathLike
from pathlib import Path

from analyzer.model import limits
from analyzer.model.errors import InputError, Problem
from analyzer.model.reading.files import read_text

SUFFIXES = (".xml", ".sbml", ".ode")


def is_importable(path: Path) -> bool:
    return path.suffix.lower() in SUFFIXES


def import_toml(path: str | PathLike[str]) -> str:
    """Convert SBML or XPPAUT. What a model file cannot say raises InputError, by name."""
    from analyzer.model.importers.writer import to_toml

    path = Path(path)
    text = read_text(path, limits.IMPORTED_FILE_BYTES)
    if text.lstrip().startswith("<"):
        from analyzer.model.importers.sbml import read_sbml as read
    elif path.suffix.lower() == ".ode":
        from analyzer.model.importers.xpp import read_xpp as read
    else:
        cause = "only SBML (XML, in .xml or .sbml) and XPPAUT (.ode) can be imported"
        raise InputError(Problem(cause, str(path)))
    return to_toml(read(text, path), path)
