"""Where each key and value stands in well-formed TOML. `tomllib` keeps no positions."""

from __future__ import annotations

import re
import tomllib
from typing import NamedTuple

from analyzer.model.reading.repairs import COMMENT, STRING

Path = tuple[str | int, ...]

_TOKEN = re.compile(rf"{COMMENT}|({STRING}|[\[\]{{}},=]|[^\s\[\]{{}},=#\"']++)")
_STRING_PART = re.compile(r"\\[ \t]*\n\s*|\\u.{4}|\\U.{8}|\\.|[\s\S]")


class Position(NamedTuple):
    key: tuple[int, int]
    value: tuple[int, int]


def find_positions(text: str) -> dict[Path, Position]:
    scanner = _Scanner(text)
    scanner.document()
    return scanner.positions


def within_string(literal: str, start: int, end: int) -> tuple[int, int]:
    """The span of a string as written that holds a span of its value."""
    opening = 3 if literal.startswith(('"""', "'''")) else 1
    opening += literal.startswith("\n", opening)
    if literal[0] == "'":
        return opening + start, opening + end
    parts = _STRING_PART.finditer(literal, opening)
    offsets = [part.start() for part in parts if not re.match(r"\\[ \t]*\n", part.group())]
    return offsets[min(start, len(offsets) - 1)], offsets[min(end, len(offsets) - 1)]


class _Scanner:
    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens = [match for match in _TOKEN.finditer(text) if match[1]][::-1]
        self.positions: dict[Path, Position] = {}
        self.lengths: dict[Path, int] = {}

    def peek(self) -> str:
        return self.tokens[-1].group() if self.tokens else ""

    def document(self) -> None:
        table: Path = ()
        while self.tokens:
            if self.peek() == "[":
                table = self.header()
            else:
                self.pair(table)

    def header(self) -> Path:
        self.tokens.pop()
        is_array = self.peek() == "["
        if is_array:
            self.tokens.pop()
        keys, span = self.key("]")
        path: Path = ()
        for index, key in enumerate(keys, 1):
            path = (*path, key)
            self.positions.setdefault(path, Position(span, span))
            if is_array and index == len(keys):
                self.lengths[path] = self.lengths.get(path, 0) + 1
            if path in self.lengths:
                path = (*path, self.lengths[path] - 1)
        if is_array:
            self.tokens.pop()
        self.positions[path] = Position(span, span)
        return path

    def key(self, closing: str) -> tuple[list[str], tuple[int, int]]:
        start = end = self.tokens[-1].start()
        while (token := self.tokens.pop()).group() != closing:
            end = token.end()
        keys, nested = [], tomllib.loads(f"{self.text[start:end]} = 0")
        while nested:
            ((key, nested),) = nested.items()
            keys.append(key)
        return keys, (start, end)

    def pair(self, table: Path) -> None:
        keys, span = self.key("=")
        for length in range(1, len(keys)):
            self.positions.setdefault((*table, *keys[:length]), Position(span, span))
        self.value((*table, *keys), span)

    def value(self, path: Path, key: tuple[int, int] | None) -> None:
        first = last = self.tokens.pop()
        if first.group() in ("[", "{"):
            index = 0
            while self.peek() not in ("]", "}"):
                if self.peek() == ",":
                    self.tokens.pop()
                elif first.group() == "{":
                    self.pair(path)
                else:
                    self.value((*path, index), None)
                    index += 1
            last = self.tokens.pop()
        elif self.peek()[2:3] == ":" and self.peek()[:2].isdigit():
            last = self.tokens.pop()  # the time of day after a date
        span = (first.start(), last.end())
        self.positions[path] = Position(key or span, span)
