"""Pieces for an author's own manuscript: displays and tables to `\\input`, and a BibTeX entry."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from analyzer.model.data import Paper
from analyzer.report.composition import chapters_of
from analyzer.report.document import Block, Display, Table
from analyzer.report.escaping import printable
from analyzer.report.findings import Findings
from analyzer.report.ledger import Ledger
from analyzer.report.sections import claims, equilibria, model, numerics, stability
from analyzer.report.sections.chapter import Chapter
from analyzer.report.statements import model_name

_PARTS: dict[str, Callable[[Chapter], Sequence[Block]]] = {
    "equations": model.equations,
    "equilibria": equilibria.listing,
    "jacobian": stability.jacobian,
    "scenarios": lambda chapter: numerics.scenario_table([chapter]),
}
_BIBTEX = {sign: "\\" + sign for sign in "#$%&_"} | {
    # BibTeX counts braces even after a backslash.
    "{": r"\textbraceleft{}",
    "}": r"\textbraceright{}",
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
}


def fragments(findings: Findings) -> Iterator[tuple[str, list[Block]]]:
    """Each fragment's file name and blocks. None refers to a label outside itself."""
    ledger = Ledger(findings)
    if ledger.entries:
        yield (
            "claims",
            [replace(claims.claims_table(ledger), label=f"{slug(findings.name)}:claims")],
        )
    taken: set[str] = set()
    for number, chapter in enumerate(chapters_of(ledger), 1):
        stem = slug(chapter.model.id)
        stem += f"-{number}" if stem.lower() in taken else ""
        taken.add(stem.lower())
        chapter.system = model_name(chapter.model)
        for part, build in _PARTS.items():
            # A fragment cannot lean on a name that another one defines.
            chapter.parts.defined.clear()
            if blocks := build(chapter):
                yield f"{stem}-{part}", [_labelled(block, f"{stem}:{part}") for block in blocks]


def bibtex(paper: Paper) -> str:
    """The paper's entry, in UTF-8."""
    authors = [f"{{{_field(a)}}}" if " and " in a.lower() else _field(a) for a in paper.authors]
    fields = {
        "author": " and ".join(authors),
        "title": f"{{{_field(paper.title)}}}" if paper.title else "",
        "journal": _field(paper.journal),
        "year": _field(paper.year),
        "doi": re.sub(r"[{}\\\s]", "", printable(paper.doi)),
    }
    lines = [f"  {key} = {{{value}}},\n" for key, value in fields.items() if value]
    return f"@{'article' if paper.journal else 'misc'}{{{slug(paper.id)},\n{''.join(lines)}}}\n"


def slug(identifier: str) -> str:
    """An id that is safe as a file's name, a label and a citation key."""
    return re.sub(r"[^A-Za-z0-9]+", "-", identifier).strip("-")[:60] or "model"


def _labelled(block: Block, label: str) -> Block:
    return (
        replace(block, label=label) if isinstance(block, Display | Table) and block.label else block
    )


def _field(text: str) -> str:
    return "".join(_BIBTEX.get(character, character) for character in printable(text))
