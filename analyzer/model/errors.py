"""What is wrong with an input, and where."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

EXCERPT_WIDTH = 100
MOST_PROBLEMS_SHOWN = 100


class FormulaError(ValueError):
    """A formula cannot be read. `start` and `end` index its text."""

    def __init__(self, cause: str, start: int = 0, end: int = 0) -> None:
        super().__init__(cause)
        self.cause = cause
        self.start = start
        self.end = max(end, start + 1)


@dataclass(frozen=True)
class Problem:
    """One fault. `excerpt` is a line of the input, and `column` counts from 0 along it."""

    cause: str
    file: str = ""
    key: str = ""
    line: int | None = None
    excerpt: str = ""
    column: int = 0
    width: int = 1

    def __str__(self) -> str:
        place = self.file if self.line is None else f"{self.file}:{self.line}"
        heading = printable(": ".join(part for part in (place, self.key, self.cause) if part))
        heading = heading.replace("\n", "\\n") if self.key else heading
        return "\n".join([heading, *self._pointer()])

    def _pointer(self) -> list[str]:
        if not self.excerpt.strip():
            return []
        first = 0 if self.column < EXCERPT_WIDTH - 20 else self.column - EXCERPT_WIDTH // 2
        last = first + EXCERPT_WIDTH
        before = ("..." if first else "") + printable(self.excerpt[first : self.column])
        marked = printable(self.excerpt[self.column : min(self.column + self.width, last)])
        after = printable(self.excerpt[self.column + self.width : last])
        cut = "..." if len(self.excerpt) > last else ""
        caret = " " * _columns(before) + "^" * max(1, _columns(marked))
        return [f"    {before}{marked}{after}{cut}", f"    {caret}"]


class InputError(ValueError):
    """Bad input. Its text is the whole message for the user: every problem, with its place."""

    def __init__(self, *problems: Problem | str) -> None:
        super().__init__(*problems)
        self.problems = tuple(Problem(p) if isinstance(p, str) else p for p in problems)

    def __str__(self) -> str:
        lines = [str(problem) for problem in self.problems[:MOST_PROBLEMS_SHOWN]]
        if len(self.problems) >= MOST_PROBLEMS_SHOWN:
            lines.append("reading stopped here, after so many problems")
        return "\n".join(lines)


def printable(text: str) -> str:
    """Spell out control characters, so that a message cannot steer the terminal."""
    return "".join(
        character
        if character.isprintable() or character == "\n"
        else " "
        if character == "\t" or unicodedata.category(character) == "Zs"
        else ascii(character)[1:-1]
        for character in text
    )


def quoted(text: object) -> str:
    shown = str(text).replace("\n", " ")
    return f"'{shown}'" if len(shown) <= 80 else f"'{shown[:77]}...'"


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence to append: the nearest known words or, failing that, some of them."""
    from difflib import get_close_matches

    options = list(dict.fromkeys(known))
    word = word[:100]
    near = [option for option in options if option.lower() == word.lower()]
    near = near or get_close_matches(
        word, options[:2000], n=3, cutoff=0.5 if len(word) < 4 else 0.6
    )
    if near:
        return f"; did you mean {' or '.join(map(quoted, near))}?"
    if not options:
        return ""
    return f"; the choices are {', '.join(options[:24])}{', ...' if len(options) > 24 else ''}"


def _columns(text: str) -> int:
    return sum(
        0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1
        for c in text
    )
