"""Mend what word processors and pasting do to TOML, where only one thing can be meant."""

from __future__ import annotations

import re

from analyzer.model.alphabet import KNOWN_COMMANDS
from analyzer.model.rewriting import Rewritten

STRING = (
    r'"""(?:[^"\\]++|\\[\s\S]|"(?!""))*+"{3,5}'
    r"|'''(?:[^']++|'(?!''))*+'{3,5}"
    r'|"(?:[^"\\\n]++|\\.)*+"'
    r"|'[^'\n]*+'"
)
COMMENT = r"#[^\n]*+"

_AFTER_STRING = r"(?=[^\S\n]*+(?:[,\]}#=.\n]|\Z))"
_CURLY = re.compile(
    rf"{COMMENT}|(?:{STRING}){_AFTER_STRING}"
    r"|[“”]{3}(?P<long>[^“”]*+)[“”]{3}"
    rf'|["“”„«](?P<double>[^\n]{{0,2000}}?)["“”»]{_AFTER_STRING}'
    rf"|['‘’‚](?P<single>[^\n]{{0,2000}}?)['‘’]{_AFTER_STRING}"
)
_NUMERAL = r"[-+−–]?(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eE][-+−]?[0-9]++)?"
_BARE = re.compile(
    rf"{COMMENT}|{STRING}|(?P<space>[^\S\n \t]|[\u200b\ufeff])"
    rf"|(?<![\w.+-])(?P<value>{_NUMERAL}(?:[ ]?/[ ]?{_NUMERAL})?|True|False|TRUE|FALSE)"
    r"(?=[^\S\n]*+(?:[,\]}#\n]|\Z))"
    r"|(?P<key>[\w-]++)"
)
_TOML_NUMBER = re.compile(r"[-+]?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?")
_STRINGS = re.compile(f"{COMMENT}|{STRING}")
_ESCAPE = re.compile(r'\\(?:u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8}|["\\]|[ \t]*\n|([A-Za-z]+|.))')
_TEXT_COMMANDS = frozenset({"ref", "to", "texttt", "textsc", "newline", "rightarrow", "nabla"})


def repair(text: str) -> Rewritten:
    source = Rewritten(text)
    if re.search("[“”„«‘’‚]", text):
        source.replace(_CURLY, _straighten)
    source.replace(_BARE, _bare)
    if "\\" in text:
        source.replace(_STRINGS, _protect_latex)
    return source


def _straighten(match: re.Match[str]) -> str:
    if match["long"] is not None:
        return f'"""{match["long"]}"""'
    if match["double"] is not None:
        return f'"{match["double"]}"'
    return match.group() if match["single"] is None else f"'{match['single']}'"


def _bare(match: re.Match[str]) -> str:
    """Quote the keys and numbers that TOML does not take bare: α, 1/3, .5 and −2."""
    text = match.group()
    if match["space"]:
        return " "
    if match["value"] and text.isalpha():
        return text.lower() if match.string[: match.start()][-8:].rstrip().endswith("=") else text
    if match["value"]:
        # In [0,05] the comma may be a decimal one, so a leading zero stays an error.
        keep = _TOML_NUMBER.fullmatch(text) or re.match("0[0-9]", text)
        return text if keep else f'"{text}"'
    return f'"{text}"' if match["key"] and not text.isascii() else text


def _protect_latex(match: re.Match[str]) -> str:
    """In double quotes TOML would read the start of \\beta or \\frac as a control character."""
    return _ESCAPE.sub(_escape, match.group()) if match.group().startswith('"') else match.group()


def _escape(match: re.Match[str]) -> str:
    word = match[1]
    if word is None:
        return match.group()
    is_white_space = word[0] in "nrt" and word not in KNOWN_COMMANDS and word not in _TEXT_COMMANDS
    return match.group() if is_white_space else "\\" + match.group()
