"""Cuts text into lines of cells, by its layout. Each step is linear in the length."""

from __future__ import annotations

import re
from dataclasses import dataclass
from itertools import dropwhile

from .numerals import GROUPED, check_unambiguous, is_number, number_of

_END = "\0"
"""Put where a row ends, in layouts whose rows need not be lines."""
_LABEL = re.compile(
    r"""\s*(?:
        (?:row|n)\s?=?\s?[0-9]+\s*[:|)]?        # row 3, n = 3:
      | \[\s*[0-9]+\](?=\s*\[?[-0-9])           # [3], before an entry
      | \(?[0-9]+(?:\s*[:|]                     # 3: and 3 |
          | \)(?=\s*[-0-9]) | \.(?=\s+[-0-9]))  # 3) and 3., before an entry
    )""",
    re.IGNORECASE | re.VERBOSE,
)
_LABEL_CELL = re.compile(r"(?:row|n)[ _]?=?[ _]?[0-9]+:?", re.IGNORECASE)
_CODE = re.compile(r"[^0-9]*?\w+(?:\(\[|\s?=\s?[\[{(])")
"""What stands before the rows in a program, such as ``T = [`` or ``Mat([``."""
_LONGEST_CODE = 80
"""In characters. It is sought no further, since the search takes the square of the length."""
_RULE = re.compile(r"[\s\-=+_|:.,;*`~\"\u2500-\u257f]*")
"""A line that is only drawn, as under a heading."""
_SEVERAL_NUMBERS = re.compile(r"[-0-9/]+[, ][-0-9/, ]+")
_DECIMAL_COMMA = re.compile(r"-?[0-9]+,[0-9]{1,2}")
_LATEX_TO_TEXT = (
    (r"\\begin\{(?:array|tabular)\}\s*\{[^{}]*\}|\\(?:begin|end)\{[^{}]*\}|%.*|\\[\[\]]", ""),
    (r"\\[dt]?frac\{(-?[0-9]+)\}\{([0-9]+)\}", r"\1/\2"),
    (r"\{,\}", ","),
    (r"\\,", " "),
    (r"\\[lcvd]?dots", "..."),
    (r"\\\\(?:\[[^\[\]]*\])?", _END),
    (r"\\(?:hline|[a-z]+rule|left[(\[]|right[)\]]|mathbf|textbf)|[{}]", ""),
    (r"- (?=[0-9])", "-"),
)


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


def _pieces(text: str, first_line: int = 1) -> list[tuple[int, str]]:
    """The stretches between the ends of rows, each with the line on which it starts."""
    found, number = [], first_line
    for piece in text.split(_END):
        indent = len(piece) - len(piece.lstrip())
        found.append((number + piece.count("\n", 0, indent), piece))
        number += piece.count("\n")
    return found


def _by_commas(text: str) -> list[str]:
    return [cell for part in text.split(",") for cell in part.split() or [""]]


def _oeis_lines(text: str) -> list[Line]:
    letters = "VWX" if re.search(r"(?m)^%V ", text) else "STU"  # older entries keep signs apart
    return [
        Line(number, _by_commas(match[1]))
        for number, line in enumerate(text.split("\n"), 1)
        if (match := re.match(rf"%[{letters}] +(?:A[0-9]+ )?(.*)", line))
    ]


def _latex_lines(text: str) -> list[Line]:
    for pattern, plain in _LATEX_TO_TEXT:
        text = re.sub(pattern, plain, text)
    return [Line(n, [cell.strip() for cell in row.split("&")]) for n, row in _pieces(text)]


def _unquoted(text: str) -> str:
    """Quotes dropped, and with them the thousands separators that they protect."""

    def inner(match: re.Match[str]) -> str:
        cell = match[1].strip()
        if (grouped := GROUPED.fullmatch(cell)) and grouped["mark"] != ".":
            return cell.replace(grouped["mark"], "")
        return re.sub(r"[\s,;]+", "_", cell)

    return re.sub(r'=?"([^"\n]*)"', inner, text)


def _is_table(text: str, mark: str) -> bool:
    """Whether the mark parts cells that hold one number each, and not whole rows or labels."""
    if mark == ";" and "[" in text:
        return False  # a matrix of PARI's
    full = crowded = 0
    for line in text.split("\n"):
        cells = [cell.strip(' "*') for cell in line.split(mark)]
        others = [cell for cell in cells if not is_number(cell)]
        numbers = len(cells) - len(others)
        if numbers > 1:
            full += 1
        if numbers and any(map(_SEVERAL_NUMBERS.fullmatch, others)):
            crowded += 1
    return full > 1 and 2 * crowded < full


def _table_lines(text: str, mark: str) -> list[Line]:
    def plain(cell: str, number: int) -> str:
        if mark == ";":  # the delimiter of countries that write a decimal comma
            check_unambiguous(cell, number, ",")
            if _DECIMAL_COMMA.fullmatch(cell):
                return cell.replace(",", ".")
        return cell.rstrip(",;")

    return [
        Line(number, [plain(cell.strip(" *"), number) for cell in line.split(mark)])
        for number, line in enumerate(text.split("\n"), 1)
    ]


def _nested_lines(text: str, start: int) -> list[Line]:
    """Rows that end at a closing bracket."""
    inner = text[start : max(map(text.rfind, "]})")) + 1]
    inner = re.sub(r"[\]})](?: ?,)?", _END, re.sub(r"[\[{(]", " ", inner))
    pieces = _pieces(inner, first_line=1 + text.count("\n", 0, start))
    return [Line(number, _by_commas(piece.strip().lstrip(","))) for number, piece in pieces]


def _free_rows(text: str) -> list[Line]:
    """Rows that end at a semicolon or a line's end. Their text is not yet cut into cells."""
    found: list[Line] = []
    goes_on, uses_semicolons = False, text.count(";") > 1
    for number, line in enumerate(text.split("\n"), 1):
        start = line[:_LONGEST_CODE]
        if ("[" in start or "{" in start) and (code := _CODE.match(start)):
            line = line[code.end() :]
        label = _LABEL.match(line)
        body = line[label.end() :] if label else line
        if not re.match(r"[\s\[{(,.+-]*[0-9]", body):  # a title, which may end with the first rows
            title, colon, rest = body.rpartition(":")
            found.append(Line(number, _by_commas(title if colon else body)))
            body = rest if colon else ""
        # Round brackets count only around a whole row, since a spreadsheet writes (3) for -3.
        body = re.sub(r"^\s*\(([^()]*)\)", r"\1", body)
        if not body:
            continue
        first, *others = pieces = re.sub(r"[\[\]{}]", " ", body).split(";")
        if goes_on and not label:
            found[-1].cells.append(first)
        else:
            found.append(Line(number, [first], is_labelled=bool(label)))
        found += [Line(number, [piece]) for piece in others]
        goes_on = uses_semicolons and pieces[-1].rstrip().endswith(",")
    return found


def _is_spaced(row: str) -> bool:
    cells = row.split()
    return "," not in row and len(cells) > 1 and all(map(is_number, cells))


def _free_lines(text: str) -> list[Line]:
    lines = _free_rows(text)
    rows = [" ".join(line.cells) for line in lines]
    # Where spaces alone part the numbers of some row, a comma within a number is for thousands.
    is_spaced = any(map(_is_spaced, rows))
    for line, row in zip(lines, rows, strict=True):
        words = row.split()
        is_grouped = is_spaced and all(GROUPED.fullmatch(word) for word in words if "," in word)
        line.cells = words if is_grouped else _by_commas(row)
    return lines


def _all_lines(text: str) -> list[Line]:
    if re.search(r"(?m)^%[STU] ", text):
        return _oeis_lines(text)
    if "&" in text and "\\\\" in text:
        return _latex_lines(text)
    text = _unquoted(text)
    for mark in "|", "\t", ";":
        if _is_table(text, mark):
            return _table_lines(text, mark)
    if nested := re.search(r"[\[{(]\s*[\[{(]\s*[-0-9]", text):
        return _nested_lines(text, nested.start())
    return _free_lines(text)


def _trim(line: Line) -> None:
    """Drop the empty cells and the dots at its ends, and note what they said."""
    cells = line.cells
    line.is_open = bool(cells) and not cells[-1]
    while cells and not cells[-1].strip("."):
        line.is_cut |= len(cells.pop()) > 1
    if cells and cells[-1].endswith(".."):
        cells[-1], line.is_cut = cells[-1].rstrip("."), True
    line.cells = list(dropwhile(lambda cell: not cell, cells))


def _is_words(cells: list[str], last_row: Line | None) -> bool:
    """A heading or a note starts with a word. A damaged row starts with a number, or fits in."""
    numbers = sum(map(is_number, cells))
    if not numbers:
        return True
    starts_with_a_word = not re.match(r"[-+0-9]", cells[0])
    if last_row is None:
        return starts_with_a_word or 2 * numbers < sum(map(bool, cells))
    fits_in = 1 < numbers == len(cells) - 1 == len(last_row.cells) and not cells[0].isalpha()
    return starts_with_a_word and not fits_in


def lines_of(text: str) -> list[Line]:
    """The lines that hold numbers, without titles, headings, rules and notes."""
    data: list[Line] = []
    note = None
    for line in _all_lines(re.sub(r"(?m)^[ \t]*(?:#|//|sep=).*$", "", text)):
        _trim(line)
        if all(map(_RULE.fullmatch, line.cells)):
            if data and line.is_cut:
                data[-1].is_cut = True
            continue
        if _LABEL_CELL.fullmatch(line.cells[0]):
            line.cells, line.is_labelled = line.cells[1:], True
        if _is_words(line.cells, data[-1] if data else None):
            if data and not note:
                note = line
        elif note:
            # The rows go on, so the note was a damaged row; this raises the error for it.
            number_of(next((c for c in note.cells if not is_number(c)), ""), note.number)
        else:
            data.append(line)
    return data
