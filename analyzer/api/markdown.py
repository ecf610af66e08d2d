"""Markdown with typeset mathematics, for Jupyter. Users' text stays text."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from analyzer.model.formula import Formula


def text(words: str) -> str:
    escaped = re.sub(r"[\\`*_\[\]<>|#&~!]", lambda hit: f"&#{ord(hit[0])};", words)
    # MathJax pairs dollar signs within one element only.
    return " ".join(escaped.split()).replace("$", "<span>&#36;</span>")


def tex(formula: str) -> str:
    from analyzer.report.mathematics import latex

    # A bar would end a table's cell.
    return latex(Formula(formula)).replace("|", r"\vert ")


def mathematics(formula: str) -> str:
    return f"${tex(formula)}$"


def point(coordinates: Iterable[str]) -> str:
    return r"$\left(" + r",\; ".join(map(tex, coordinates)) + r"\right)$"


def matrix(rows: Iterable[Iterable[str]]) -> str:
    body = r" \\ ".join(" & ".join(map(tex, row)) for row in rows)
    return rf"\begin{{pmatrix}} {body} \end{{pmatrix}}"


def sentence(words: str) -> str:
    """Typeset a result's sentence, in which backticks mark formulas."""
    pieces = re.split("`([^`]+)`", words)
    return "".join(
        mathematics(piece) if index % 2 else re.sub(r"\S+", lambda word: text(word[0]), piece)
        for index, piece in enumerate(pieces)
    ).replace("\n", " ")


def table(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    if not rows:
        return ""
    lines = (headings, ["---"] * len(headings), *rows)
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def blocks(*parts: str) -> str:
    return "\n\n".join(filter(None, parts))
