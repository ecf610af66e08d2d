"""Files and folders that appear whole or not at all."""

from __future__ import annotations

import re
import secrets
import shutil
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)
_LONGEST_NAME_BYTES = 120


def write_whole(path: Path, content: bytes) -> None:
    draft = _hidden_beside(path)
    try:
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def staged(target: Path) -> Iterator[Path]:
    """Give an empty folder beside `target`, and remove it afterwards unless it was swapped in."""
    staging = _hidden_beside(target)
    try:
        staging.mkdir(parents=True)
        yield staging
    finally:
        shutil.rmtree(staging, ignore_errors=True)


def swap_in(staging: Path, target: Path) -> None:
    """Put `staging` in the place of `target`; if that is cut short, `target` stays as it was."""
    previous = _hidden_beside(target)
    try:
        if target.exists():
            target.rename(previous)
        staging.rename(target)
    finally:
        if previous.exists() and not target.exists():
            previous.rename(target)
        shutil.rmtree(previous, ignore_errors=True)


def folder_names(ids: Iterable[str], reserved: Iterable[str] = ()) -> list[str]:
    """One plain folder name for each id, distinct even where the file system ignores case."""
    taken = set(reserved)
    names = []
    for identifier in ids:
        name = stem = _plain(identifier)
        copies = 1
        while name.casefold() in taken:
            copies += 1
            name = f"{stem}-{copies}"
        taken.add(name.casefold())
        names.append(name)
    return names


def _plain(identifier: str) -> str:
    name = re.sub(r"[^\w.+-]+", "_", unicodedata.normalize("NFC", identifier))
    name = name.encode()[:_LONGEST_NAME_BYTES].decode(errors="ignore").strip(".")
    return f"_{name}" if not name or name[0] == "-" or _DEVICES.fullmatch(name) else name


def _hidden_beside(path: Path) -> Path:
    return path.with_name(f".{path.name}.{secrets.token_hex(4)}")
