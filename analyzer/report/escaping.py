"""Any text, written so that LaTeX or Typst prints it and never reads it as markup."""

from __future__ import annotations

import re
import unicodedata

GREEK = dict(
    zip(
        "alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu "  # noqa: SIM905
        "xi pi varpi rho varrho sigma varsigma tau upsilon phi varphi chi psi omega "
        "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega".split(),
        "αβγδϵεζηθϑικλμνξπϖρϱσςτυϕφχψωΓΔΘΛΞΠΣΥΦΨΩ",
        strict=True,
    )
)

# Base TeX installations have no Cyrillic encoding, only the AMS fonts. This is their layout.
_CYRILLIC = (
    dict(zip("ЊЉЏЭІЄЂЋњљџэієђћЮЖЙЁѴѲЅЯюжйёѵѳѕя", range(32), strict=True))
    | dict(zip("АБЦДЕФГХИЈКЛМНОПЧРСТУВЩШЫЗ", range(65, 91), strict=True))
    | dict(zip("абцдефгхијклмнопчрстувщшыз", range(97, 123), strict=True))
    | {"Ь": 94, "Ъ": 95, "ь": 126, "ъ": 127, "Ѣ": 35, "ѣ": 43, "Ґ": 71, "ґ": 103}
)

_SIGNS = {
    "−": "-", "≤": r"\leq", "≥": r"\geq", "≠": r"\neq", "≈": r"\approx", "≡": r"\equiv",
    "∞": r"\infty", "√": r"\surd", "∂": r"\partial", "∈": r"\in", "∑": r"\Sigma", "∫": r"\smallint",
    "↔": r"\leftrightarrow", "↦": r"\mapsto", "⇒": r"\Rightarrow", "⇔": r"\Leftrightarrow",
    "′": "{}'", "″": "{}''", "∗": "*", "⋅": r"\cdot", "∼": r"\sim", "∝": r"\propto",
    "∆": r"\Delta", "ℓ": r"\ell", "ℝ": r"\mathbb{R}", "▯": r"\square", "□": r"\square", "ο": "o",
}  # fmt: skip

_LATEX = (
    {sign: "\\" + sign for sign in "#$%&_{}"}
    # Braces keep these from joining a ligature or opening an optional argument.
    | {sign: "{" + sign + "}" for sign in "[]<>*"}
    | {
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "`": r"\textasciigrave{}",
        '"': r"\textquotedbl{}",
        "\xa0": "~",
        "\u200b": r"\allowbreak{}",
        "…": r"\dots{}",
        "Ħ": "H",
        "ħ": r"\ensuremath{\hbar}",
    }
    | {letter: rf"\ensuremath{{\{name}}}" for name, letter in GREEK.items()}
    | {sign: rf"\ensuremath{{{command}}}" for sign, command in _SIGNS.items()}
    | dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX", strict=True))
    | {letter: rf"\cyrillic{{{slot}}}{{{ord(letter):04X}}}" for letter, slot in _CYRILLIC.items()}
)

# What every LaTeX since 2018 reads directly in the T1 and TS1 encodings.
_NATIVE = re.compile("[ -~¡-ÿĐđıŁłŊŋŒœĄąĘęĮįŲų‐–—‘’‚“”„†‡•‰‹›€№™←↑→↓]")

_ACCENTS = {
    "\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0304": "=", "\u0306": "u",
    "\u0307": ".", "\u0308": '"', "\u030a": "r", "\u030b": "H", "\u030c": "v", "\u0323": "d",
    "\u0326": "textcommabelow", "\u0327": "c", "\u0328": "k", "\u0331": "b",
}  # fmt: skip

# The characters that the fonts inside the Typst wheel are known to hold.
_TYPST_GLYPHS = re.compile(
    "[ -~\xa0-\u024f\u0300-\u0333\u0386-\u03ce\u03d1\u03d5\u03d6\u03f1\u03f5\u0400-\u04ff"
    "\u1e00-\u1eff\u200b\u2010-\u2026\u2030-\u203a\u2070-\u208e€№™ℓℝ\u2190-\u22ff▯□]"
)

_LONG_WORD = re.compile(r"[^\s\u200b]{21,}")


def printable(text: str) -> str:
    """The text on one line, without control characters."""
    spaced = re.sub(r"[^\S\xa0]+", " ", unicodedata.normalize("NFC", text))
    return "".join(c for c in spaced if c == "\u200b" or unicodedata.category(c)[0] != "C")


def breakable(text: str) -> str:
    """Let a line break inside any word that might be wider than a table's column."""
    return _LONG_WORD.sub(lambda word: split_word(word[0]), text)


def split_word(word: str) -> str:
    """Allow a break after each separator, and at least every ten characters."""
    return "\u200b".join(re.findall(r"[^-_/.]{1,10}[-_/.]?|.", word))


def latex_text(text: str) -> str:
    escaped = "".join(map(_latex_character, printable(text)))
    return re.sub(r"([-,'])(?=\1)", r"\1{}", escaped)


def typst_string(text: str) -> str:
    """A Typst string literal."""
    shown = "".join(map(_typst_character, printable(text)))
    return '"' + shown.replace("\\", "\\\\").replace('"', '\\"') + '"'


def _code_point(character: str) -> str:
    """What stands for a character that no font holds, so that nothing vanishes silently."""
    return f"(U+{ord(character):04X})\u200b"


def _typst_character(character: str) -> str:
    if _TYPST_GLYPHS.match(character):
        return character
    plain = unicodedata.normalize("NFKC", character)
    return _code_point(character) if plain == character else "".join(map(_typst_character, plain))


def _latex_character(character: str) -> str:
    if character in _LATEX:
        return _LATEX[character]
    if _NATIVE.match(character):
        return character
    if unicodedata.combining(character):
        return ""
    base, *marks = list(unicodedata.normalize("NFD", character))
    if marks and base.isalpha():
        return _accented(base, [mark for mark in marks if mark in _ACCENTS])
    plain = unicodedata.normalize("NFKC", character)
    if plain == character:
        return latex_text(_code_point(character))
    form = unicodedata.decomposition(character).partition(" ")[0]
    command = {"<sub>": r"\textsubscript", "<super>": r"\textsuperscript"}.get(form, "")
    return f"{command}{{{latex_text(plain)}}}"


def _accented(base: str, marks: list[str]) -> str:
    letter = _latex_character(base)
    for index, mark in enumerate(marks):
        # TeX's own accents stand over one plain letter only.
        if base.isascii() and index == 0:
            letter = rf"\{_ACCENTS[mark]}{{{letter}}}"
        else:
            lift = 0.45 * index + 0.5 * base.isupper()
            letter = rf"\overaccent{{\raisebox{{{lift}ex}}{{\{_ACCENTS[mark]}{{}}}}}}{{{letter}}}"
    return letter
