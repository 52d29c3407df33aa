"""Text into lines of exact numbers. Nothing is evaluated, and each step is linear in the length."""

from __future__ import annotations

import codecs
import os
import re
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from sympy import Expr, Rational

from ..support.arguments import within_limit
from ..support.configuration import config
from ..support.text import brief

_MARKS = (
    *(
        (codecs.BOM_UTF32_LE, "utf-32"),
        (codecs.BOM_UTF32_BE, "utf-32"),
        (codecs.BOM_UTF8, "utf-8-sig"),
    ),
    *((codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16")),
)
_PLAIN = str.maketrans(
    dict.fromkeys("\u2010\u2011\u2012\u2013\u2212\uff0d", "-")
    | dict.fromkeys("\u00a0\u2002\u2003\u2007\u2009\u202f\u3000", " ")
    | dict.fromkeys("\ufeff\u200b\x1a$", "")
    | dict.fromkeys("\u2026\u22ee\u22ef\u22f1", "...")
    | {"\u201c": '"', "\u201d": '"', "\u2019": "'", "\u2044": "/", "\u2502": "|"}
)
_NUMBER = re.compile(r"([+-]?)([0-9]+)(?:/([0-9]+)|\.([0-9]*))?")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([,.' ])[0-9]{3}(?:\1[0-9]{3})*")
_SCIENTIFIC = re.compile(r"[+-]?[0-9]+(?:[.,][0-9]*)?[eE][+-]?[0-9]+")
_LABEL = re.compile(
    r"\s*(?:(?:row|n)\s?=?\s?([0-9]+)\s*[:|)]?|\[\s*([0-9]+)\](?=\s*\[?[-0-9])|\(?([0-9]+)(?:\s*[:|]|\)(?=\s*[-0-9])|\.(?=\s+[-0-9])))",
    re.I,
)
_LONGEST_FLOAT = 30
"""In characters; a spreadsheet writes at most 17 digits."""
_RULE = re.compile(r"[\s\-=+_|:.,;*`~\"\u2500-\u257f]*")


@dataclass
class Line:
    """The cells of one row of the text, which starts on line ``number``."""

    number: int
    cells: list[str]
    is_labelled: bool = False
    is_cut: bool = False
    """Whether dots follow it, so that it may be incomplete."""
    is_open: bool = False
    """Whether it ends with a comma, as the lines of one long list do."""


def _decoded(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and b"\0" in data:
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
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


def is_number(cell: str) -> bool:
    """Whether a cell is meant as a number, even if it is a damaged one."""
    return bool(_NUMBER.fullmatch(cell) or _GROUPED.fullmatch(cell) or _SCIENTIFIC.fullmatch(cell))


def number_of(cell: str, line: int) -> Expr:
    if _SCIENTIFIC.fullmatch(cell):
        mantissa, _, exponent = cell.lower().replace(",", ".").partition("e")
        if len(cell) < _LONGEST_FLOAT and 0 <= int(exponent) <= len(mantissa.partition(".")[2]):
            return Rational(*Decimal(cell.replace(",", ".")).as_integer_ratio())  # no digit is lost
        raise ValueError(
            f"line {line}: {brief(cell)} has lost its digits, as in a spreadsheet; format the "
            f"cells as text and save again"
        )
    if grouped := _GROUPED.fullmatch(cell):
        if grouped[1] == "." and cell.count(".") == 1:
            raise ValueError(
                f"line {line}: {cell} may be a decimal or have a thousands separator; write it "
                f"as an integer or a fraction"
            )
        cell = cell.replace(grouped[1], "")
    if (parts := _NUMBER.fullmatch(cell)) is None:
        raise ValueError(
            f"line {line}: {brief(cell) if cell else 'an empty cell'} is not an integer, a "
            f"fraction or a decimal"
        )
    within_limit(len(cell), "max_digits", f"line {line}: the length of a number")
    sign, whole, below, decimals = parts.groups("")
    # Decimal has no limit on digits, as int has.
    top, bottom = (
        int(Decimal(sign + whole + decimals)),
        int(Decimal(below)) if below else 10 ** len(decimals),
    )
    if bottom == 0:
        raise ValueError(f"line {line}: {brief(cell)} divides by zero")
    return Rational(top, bottom)


def _from_latex(text: str) -> str:
    text = re.sub(
        r"\\begin\{(?:array|tabular)\}\s*\{[^{}]*\}|\\(?:begin|end)\{[^{}]*\}|%.*|\\[\[\]]",
        "",
        text,
    )
    text = re.sub(r"\\[dt]?frac\{(-?[0-9]+)\}\{([0-9]+)\}", r"\1/\2", text)
    text = re.sub(r"\\[lcvd]?dots", "...", text.replace("{,}", ",").replace("\\,", " "))
    text = re.sub(r"\\\\(?:\[[^\[\]]*\])?", "\0", text)
    return re.sub(
        r"- (?=[0-9])",
        "-",
        re.sub(r"\\(?:hline|[a-z]+rule|left[(\[]|right[)\]]|mathbf|textbf)|[{}]", "", text),
    )


def _pieces(text: str, separator: str) -> list[tuple[int, str]]:
    """The stretches between separators, each with the line on which it starts."""
    found, number = [], 1
    for piece in text.split(separator):
        start = number + piece.count("\n", 0, len(piece) - len(piece.lstrip()))
        found.append((start, piece))
        number += piece.count("\n") + (separator == "\n")
    return found


def _by_commas(text: str) -> list[str]:
    return [cell for part in text.split(",") for cell in part.split() or [""]]


def _delimiter(lines: list[str]) -> str | None:
    """The character between the cells of a table, where each cell holds one number."""
    for mark in "|", "\t", ";":
        tables = [
            cells
            for line in lines
            if len(cells := [cell.strip(' "*') for cell in line.split(mark)]) > 1
            and any(map(is_number, cells))
        ]
        full = [cells for cells in tables if sum(map(is_number, cells)) > 1]
        crowded = [
            cells
            for cells in tables
            if any(not is_number(c) and re.fullmatch(r"[-0-9/]+[, ][-0-9/, ]+", c) for c in cells)
        ]
        if (
            len(full) > 1
            and 2 * len(crowded) < len(full)
            and (mark != ";" or "[" not in "".join(lines))
        ):
            return mark
    return None


def _unquoted(text: str) -> str:
    """Quotes dropped, and with them the thousands separators that they protect."""

    def inner(match: re.Match[str]) -> str:
        cell = match[1].strip()
        grouped = _GROUPED.fullmatch(cell)
        return (
            cell.replace(grouped[1], "")
            if grouped and grouped[1] != "."
            else re.sub(r"[\s,;]+", "_", cell)
        )

    return re.sub(r'=?"([^"\n]*)"', inner, text)


def _table(lines: list[str], mark: str) -> list[Line]:
    found = []
    for number, line in enumerate(lines, 1):
        cells = [cell.strip(" *") for cell in line.split(mark)]
        if mark == ";" and (
            odd := next(
                (
                    c
                    for c in cells
                    if "," in c and is_number(c) and c.count(",") == 1 and "e" not in c.lower()
                ),
                None,
            )
        ):
            raise ValueError(
                f"line {number}: {odd} may be a decimal or have a thousands separator; write it "
                f"as an integer or a fraction"
            )
        found.append(
            Line(
                number,
                [
                    c.replace(",", ".")
                    if re.fullmatch(r"-?[0-9]+,[0-9]{1,2}", c) and mark == ";"
                    else c.rstrip(",;")
                    for c in cells
                ],
            )
        )
    return found


def _free_text(text: str) -> list[Line]:
    """Rows that end at a closing bracket, a semicolon or a line's end, with commas or spaces."""
    if nested := re.search(r"[\[{(]\s*[\[{(]\s*[-0-9]", text):
        end = max(map(text.rfind, "]})"))
        inner = re.sub(r"[\]})]", "\0", re.sub(r"[\[{(]", " ", text[nested.start() : end + 1]))
        pieces = [
            (n, piece.strip().lstrip(","))
            for n, piece in _pieces(
                "\n" * text.count("\n", 0, nested.start()) + re.sub(r"\0 ?,", "\0 ", inner), "\0"
            )
        ]
        return [Line(n, _by_commas(piece)) for n, piece in pieces]
    found: list[Line] = []
    is_open, uses_semicolons = False, text.count(";") > 1
    for number, line in enumerate(text.split("\n"), 1):
        line = (
            re.sub(r"^[^0-9]*?\w+(?:\(\[|\s?=\s?[\[{(])", "", line)
            if "[" in line[:80] or "{" in line[:80]
            else line
        )
        label = _LABEL.match(line)
        body = line[label.end() :] if label else line
        if not re.match(r"[\s\[{(,.+-]*[0-9]", body):  # a title, which may end with the first rows
            title, colon, rest = body.rpartition(":")
            found.append(Line(number, _by_commas(title if colon else body)))
            body = rest if colon else ""
        # Round brackets count only around a whole row, since a spreadsheet writes (3) for -3.
        body = re.sub(r"^\s*\(([^()]*)\)", r"\1", body)
        for place, piece in enumerate(re.sub(r"[\[\]{}]", " ", body).split(";") if body else ()):
            if is_open and place == 0 and not label:
                found[-1].cells += [piece]
            else:
                found.append(Line(number, [piece], is_labelled=bool(label) and place == 0))
            is_open = uses_semicolons and piece.rstrip().endswith(",")
    joined = [(line, " ".join(line.cells)) for line in found]
    # Where spaces alone part the numbers of some row, a comma within a number is for thousands.
    is_spaced = any(
        "," not in piece and len(cells := piece.split()) > 1 and all(map(is_number, cells))
        for _, piece in joined
    )
    for row, piece in joined:
        is_grouped = is_spaced and all(
            "," not in cell or _GROUPED.fullmatch(cell) for cell in piece.split()
        )
        row.cells = piece.split() if is_grouped else _by_commas(piece)
    return found


def lines_of(text: str) -> list[Line]:
    """The lines that hold numbers, without titles, headings, rules and notes."""
    text = re.sub(r"(?m)^[ \t]*(?:#|//|sep=).*$", "", text)
    if re.search(r"(?m)^%[STU] ", text):
        letters = "VWX" if re.search(r"(?m)^%V ", text) else "STU"  # older entries keep signs apart
        data = [
            (n, match[1])
            for n, line in enumerate(text.split("\n"), 1)
            if (match := re.match(rf"%[{letters}] +(?:A[0-9]+ )?(.*)", line))
        ]
        lines = [Line(n, _by_commas(cells)) for n, cells in data]
    elif "&" in text and "\\\\" in text:
        lines = [
            Line(n, [cell.strip() for cell in row.split("&")])
            for n, row in _pieces(_from_latex(text), "\0")
        ]
    else:
        text = _unquoted(text)
        mark = _delimiter(text.split("\n"))
        lines = _table(text.split("\n"), mark) if mark else _free_text(text)
    return _data(lines)


def _data(lines: list[Line]) -> list[Line]:
    data: list[Line] = []
    note = None
    for line in lines:
        cells = line.cells
        line.is_open = bool(cells) and not cells[-1]
        while cells and (not cells[-1] or set(cells[-1]) == {"."}):
            line.is_cut |= len(cells.pop()) > 1
        if cells and cells[-1].endswith(".."):
            cells[-1], line.is_cut = cells[-1].rstrip("."), True
        first = next((place for place, cell in enumerate(cells) if cell), len(cells))
        line.cells = cells = cells[first:]
        if all(map(_RULE.fullmatch, cells)):
            if data and line.is_cut:
                data[-1].is_cut = True
            continue
        if label := re.fullmatch(r"(?:row|n)[ _]?=?[ _]?[0-9]+:?", cells[0], re.I):
            line.cells, line.is_labelled = cells[1:], bool(label)
        cells = line.cells
        numbers = sum(map(is_number, cells))
        # A heading starts with a word. A damaged row starts with a number, or lies among rows.
        is_words = (
            not numbers
            or not re.match(r"[-+0-9]", cells[0])
            or (not data and 2 * numbers < len(list(filter(None, cells))))
        )
        if is_words and not (
            data
            and numbers > 1
            and numbers == len(cells) - 1 == len(data[-1].cells)
            and not cells[0].isalpha()
        ):
            note = note or (line if data else None)
        elif note:
            number_of(next(cell for cell in note.cells or [""] if not is_number(cell)), note.number)
        else:
            data.append(line)
    return data
