"""A file's text, however an editor saved it."""

from __future__ import annotations

import codecs
import re
import unicodedata
from contextlib import suppress
from pathlib import Path

from analyzer.model.errors import InputError, Problem, suggestion

# The marks of UTF-32 begin with those of UTF-16, so they come first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = {
    b"{\\rtf": "rich text (RTF)",
    b"PK\x03\x04": "a zip archive or an office document",
    b"\xd0\xcf\x11\xe0": "an office document",
    b"%PDF": "a PDF",
    b"\x1f\x8b": "compressed with gzip",
}
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]{0,100}encoding=["']([A-Za-z][\w.-]{0,40})""")
# Western languages put no three accented letters in a row, but other code pages read that way.
_NOT_WESTERN = re.compile("[^\x00-\x7f\xa0“”‘’„«»–—…×·÷±°µ¹²³¼½¾]{3}|\ufffd")
_FINAL_COMMENT = re.compile(r"""^((?:[^#"']|"[^"]*+"|'[^']*+')*+)#.*""")


def read_text(path: Path, most_bytes: int) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(most_bytes + 1)
    except (OSError, ValueError) as error:
        raise InputError(Problem(_why_unreadable(path, error), str(path))) from None
    check_size(len(data), most_bytes, str(path))
    return decode(data, str(path))


def check_size(size: int, most_bytes: int, name: str) -> None:
    if size > most_bytes:
        cause = f"the file is too large: the limit is {most_bytes // 10**6} MB; split it"
        raise InputError(Problem(cause, name))


def decode(data: bytes, name: str) -> str:
    """UTF-8, UTF-16 or UTF-32, with or without a mark. Other bytes are Windows-1252."""
    for start, what in _NOT_TEXT.items():
        if data.startswith(start):
            raise InputError(Problem(f"the file is {what}; save it as plain text", name))
    if encoding := _wide_encoding(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            cause = f"the file looks like {encoding}, but is cut short or damaged; save it as UTF-8"
            raise InputError(Problem(cause, name)) from None
    elif b"\0" in data.rstrip(b"\0"):
        raise InputError(Problem("the file is not text; save it as plain text in UTF-8", name))
    else:
        text = _decode_narrow(data, name)
    return tidy(text)


def _decode_narrow(data: bytes, name: str) -> str:
    with suppress(UnicodeDecodeError):
        return data.decode("utf-8")
    if declared := _XML_ENCODING.match(data):
        with suppress(LookupError, UnicodeError):
            return data.decode(declared[1].decode())
    # Line by line, as a file that two editors have worked on holds both encodings.
    lines = []
    for number, raw in enumerate(data.splitlines(), 1):
        try:
            lines.append(raw.decode("utf-8"))
        except UnicodeDecodeError:
            lines.append(raw.decode("cp1252", "replace"))
            if _NOT_WESTERN.search(_FINAL_COMMENT.sub(r"\1", lines[-1], count=1)):
                cause = "the encoding is neither Unicode nor Windows-1252; save the file as UTF-8"
                raise InputError(Problem(cause, name, line=number)) from None
    return "\n".join(lines)


def tidy(text: str) -> str:
    """One kind of line end, one form of each accented letter, and no marks at either end."""
    text = re.sub("\r{1,2}\n|\r", "\n", text)
    text = text.removeprefix("ï»¿").lstrip("\ufeff").rstrip("\x1a\0")
    # In short runs, because normalising a long run of accents takes quadratic time.
    return re.sub(".?[^\x00-\x7f]{1,100}", lambda run: unicodedata.normalize("NFC", run[0]), text)


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:200]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 > min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _why_unreadable(path: Path, error: Exception) -> str:
    if isinstance(error, FileNotFoundError):
        neighbours = sorted(other.name for other in path.parent.glob("*.*"))
        hint = suggestion(path.name, neighbours)
        return f"no such file{hint if hint.endswith('?') else ''}"
    if isinstance(error, IsADirectoryError):
        return "this is a folder; name the model file in it"
    return f"cannot read the file: {getattr(error, 'strerror', None) or error}"
