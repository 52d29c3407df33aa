"""The rows of a triangle, or the terms of a sequence, as people paste and save them."""

from __future__ import annotations

from dataclasses import replace
from itertools import dropwhile, pairwise
from typing import Any

from sympy import Expr

from ..support.public import public
from .decoding import text_of
from .numerals import number_of
from .text_lines import Line, lines_of

_FEWEST_NUMBERED = 3
"""Fewer lines count upwards by chance."""
_LONGEST_LABEL = 9
"""In digits. No table has more rows, and longer numbers are slow to convert."""


def _values(line: Line, gaps: bool = False) -> list[Expr]:
    return [number_of(cell, line.number) for cell in line.cells if cell or not gaps]


def _counts_up(cells: list[str]) -> bool:
    cells = [cell.removesuffix(".0") for cell in cells]
    if not all(cell.lstrip("-").isdecimal() and len(cell) <= _LONGEST_LABEL for cell in cells):
        return False
    return len(cells) >= _FEWEST_NUMBERED and all(int(b) == int(a) + 1 for a, b in pairwise(cells))


def _is_numbered(lines: list[Line]) -> bool:
    return _counts_up([line.cells[0] for line in lines])


def _lines(source: Any) -> list[Line]:
    if lines := lines_of(text_of(source)):
        return lines
    if isinstance(source, str) and "\n" not in source:
        raise ValueError("the text holds no numbers; to read a file, pass pathlib.Path(name)")
    raise ValueError("the text holds no numbers")


def _b_file(lines: list[Line]) -> list[Expr] | None:
    """The terms, if each line is an index and a term."""
    start = lines[:_FEWEST_NUMBERED]
    if any(len(line.cells) != 2 for line in start) or not _is_numbered(start):
        return None
    for index, line in enumerate(lines, int(start[0].cells[0])):
        if len(line.cells) != 2 or number_of(line.cells[0], line.number) != index:
            raise ValueError(
                f"line {line.number}: a b-file needs the index {index} and one term here"
            )
    return [number_of(line.cells[1], line.number) for line in lines]


def read_terms(source: Any) -> list[Expr]:
    """The numbers of a b-file, or of a list on any number of lines."""
    lines = _lines(source)
    return _b_file(lines) or [value for line in lines for value in _values(line)]


def _folded(terms: list[Expr]) -> list[list[Expr]]:
    """Rows from their entries in the order of reading. An incomplete last row is dropped."""
    rows: list[list[Expr]] = []
    used = 0
    while used + len(rows) < len(terms):
        rows.append(terms[used : used + len(rows) + 1])
        used += len(rows)
    return rows


def _rows(lines: list[Line]) -> list[list[Expr]]:
    rows: list[list[Expr]] = []
    for n, line in enumerate(lines):
        # In a centred pyramid, every other cell is empty.
        row = _values(line, gaps=not any(line.cells[1::2]) and len(line.cells) == 2 * n + 1)
        if len(row) <= n and line.is_cut and line is lines[-1] and rows:
            break
        if len(row) <= n or any(row[n + 1 :]):
            entries, fault = "entries" if n else "entry", "short" if len(row) <= n else "long"
            raise ValueError(
                f"line {line.number}: row {n} must have {n + 1} {entries}, and it has {len(row)}; "
                f"it is too {fault}, or a row before it is missing"
            )
        rows.append(row[: n + 1])
    return rows


def _is_padded(lines: list[Line]) -> bool:
    """Whether the lines make a square, with zeros beside the diagonal."""
    beside = [line.cells[n + 1] for n, line in enumerate(lines) if len(line.cells) > n + 1]
    return len(lines[0].cells) == len(lines[1].cells) and set(beside) == {"0"}


def _without_labels(lines: list[Line]) -> list[Line]:
    """The lines less a first column that counts the rows, where row 0 is too long with it."""
    first = lines[0]
    if first.is_labelled or len(first.cells) < 2:
        return lines
    if not _is_numbered(lines[:_FEWEST_NUMBERED]) or _is_padded(lines):
        return lines
    for index, line in enumerate(lines, int(first.cells[0])):
        if number_of(line.cells[0], line.number) != index:
            raise ValueError(
                f"line {line.number}: the rows are numbered, and this one should be {index}"
            )
    bare = ([*dropwhile(lambda cell: not cell, line.cells[1:])] for line in lines)
    return [replace(line, cells=cells) for line, cells in zip(lines, bare, strict=True)]


def _numbers_the_columns(heading: Line, below: list[Line]) -> bool:
    cells = heading.cells
    return 1 < len(below) <= len(cells) and cells[0] in ("0", "1") and _counts_up(cells)


def _is_one_list(lines: list[Line]) -> bool:
    """Whether the lines mean nothing: there is one, or a term on each, or they are wrapped."""
    if len(lines) == 1 or (len(lines) > 2 and all(len(line.cells) == 1 for line in lines)):
        return True
    # Row 0 has one entry, after a label at most, and then zeros.
    is_too_long = sum(value != 0 for value in _values(lines[0], gaps=True)[2:]) > 1
    is_labelled = lines[0].is_labelled or _is_numbered(lines)
    return is_too_long and not is_labelled and all(line.is_open for line in lines[:-1])


@public
def read_rows(source: Any) -> list[list[Expr]]:
    """The rows of a triangle, from text (a ``str``), a ``Path`` or an open file.

    It reads numbers only, and evaluates nothing. An error names the line and the cause.

    >>> from sympy_triangles import read_rows
    >>> read_rows("1; 1, 1/2; 1, -3, 1; ...")
    [[1], [1, 1/2], [1, -3, 1]]
    >>> read_rows("1, 1, 1, 1, 2, 1, 1, 3")
    [[1], [1, 1], [1, 2, 1]]
    """
    lines = _lines(source)
    if _numbers_the_columns(lines[0], lines[1:]):
        lines = lines[1:]
    if terms := _b_file(lines):
        return _folded(terms)
    if _is_one_list(lines):
        return _folded([value for line in lines for value in _values(line)])
    return _rows(_without_labels(lines))
