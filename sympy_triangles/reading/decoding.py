"""A string, a path or an open file as plain text, whatever its encoding and typography."""

from __future__ import annotations

import codecs
import os
import re
from typing import Any

from ..support.arguments import within_limit
from ..support.configuration import config
from ..support.text import brief

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # first, since it starts with the mark of UTF-16
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_PLAIN = str.maketrans(
    dict.fromkeys("\u2010\u2011\u2012\u2013\u2212\uff0d", "-")
    | dict.fromkeys("\u00a0\u2002\u2003\u2007\u2009\u202f\u3000", " ")
    | dict.fromkeys("\ufeff\u200b\x1a$", "")
    | dict.fromkeys("\u2026\u22ee\u22ef\u22f1", "...")
    | {"\u201c": '"', "\u201d": '"', "\u2019": "'", "\u2044": "/", "\u2502": "|"}
)
"""Dashes, spaces, invisible marks, dots, quotes and bars, as one types them."""


def _decoded(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and b"\0" in data:
        # UTF-16 without a mark: the high byte of each digit is zero.
        first_bytes, second_bytes = data[::2], data[1::2]
        encoding = "utf-16-le" if second_bytes.count(0) > first_bytes.count(0) else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        # Digits and separators are the same in the legacy encodings, and the rest is only titles.
        return data.decode(encoding or "cp1252", errors="replace")


def is_text(source: Any) -> bool:
    return isinstance(source, (str, bytes, os.PathLike)) or hasattr(source, "read")


def text_of(source: Any) -> str:
    """The text of a string, a path or an open file, which is read no further than the limit."""
    if not is_text(source):
        raise TypeError(f"the source must be text, a Path or an open file, not {brief(source)}")
    if isinstance(source, os.PathLike):
        with open(source, "rb") as file:
            return text_of(file)
    if hasattr(source, "read"):
        try:
            source = source.read(config.max_text + 1)
        except UnicodeDecodeError:
            raise ValueError(
                "the file is not in the encoding that it was opened with; pass its Path"
            ) from None
    within_limit(len(source), "max_text", "the length of the text read so far")
    text = _decoded(source) if isinstance(source, bytes) else source
    return re.sub(r"\r\n?", "\n", text).translate(_PLAIN)
