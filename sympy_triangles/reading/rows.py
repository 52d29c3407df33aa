"""The rows of a triangle, or the terms of a sequence, as people paste and save them."""

from __future__ import annotations

from dataclasses import replace
from itertools import dropwhile, pairwise
from typing import Any

from sympy import Expr

from ..support.public import public
from .number_text import Line, lines_of, number_of, text_of

_FEWEST_NUMBERED = 3
"""Fewer lines count upwards by chance."""


def _values(line: Line, gaps: bool = False) -> list[Expr]:
    return [number_of(cell, line.number) for cell in line.cells if cell or not gaps]


def _counts_up(cells: list[str]) -> bool:
    cells = [cell.removesuffix(".0") for cell in cells]
    if not all(cell.lstrip("-").isdecimal() and len(cell) < 10 for cell in cells):
        return False
    return len(cells) >= _FEWEST_NUMBERED and all(int(b) == int(a) + 1 for a, b in pairwise(cells))


def _lines(source: Any) -> list[Line]:
    if not (lines := lines_of(text_of(source))):
        hint = (
            "; to read a file, pass pathlib.Path(name)"
            if isinstance(source, str) and "\n" not in source
            else ""
        )
        raise ValueError(f"the text holds no numbers{hint}")
    return lines


def _b_file(lines: list[Line]) -> list[Expr] | None:
    """The terms, if each line is an index and a term."""
    start = lines[:_FEWEST_NUMBERED]
    if not all(len(line.cells) == 2 for line in start) or not _counts_up(
        [line.cells[0] for line in start]
    ):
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
            raise ValueError(
                f"line {line.number}: row {n} must have {n + 1} {'entries' if n else 'entry'}, "
                f"and it has "
                f"{len(row)}; it is too {'short' if len(row) <= n else 'long'}, or a row before "
                f"it is missing"
            )
        rows.append(row[: n + 1])
    return rows


def _without_labels(lines: list[Line]) -> list[Line]:
    """The lines less a first column that counts the rows, where row 0 is too long with it."""
    first = lines[0]
    if (
        first.is_labelled
        or len(first.cells) < 2
        or not _counts_up([line.cells[0] for line in lines[:_FEWEST_NUMBERED]])
    ):
        return lines
    if (
        first.cells[1] == "0"
        and len(lines[1].cells) == len(first.cells)
        and all(line.cells[n + 1 : n + 2] in ([], ["0"]) for n, line in enumerate(lines))
    ):
        return lines  # it is padded with zeros
    for index, line in enumerate(lines, int(first.cells[0])):
        if number_of(line.cells[0], line.number) != index:
            raise ValueError(
                f"line {line.number}: the rows are numbered, and this one should be {index}"
            )
    bare = ([*dropwhile(lambda cell: not cell, line.cells[1:])] for line in lines)
    return [replace(line, cells=cells) for line, cells in zip(lines, bare, strict=True)]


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
    if (
        len(lines) > 2
        and _counts_up(lines[0].cells)
        and lines[0].cells[0] in "01"
        and len(lines[0].cells) >= len(lines) - 1
    ):
        lines = lines[1:]  # it numbers the columns
    if terms := _b_file(lines):
        return _folded(terms)
    first = _values(lines[0], gaps=True)
    is_one_column = len(lines) > 2 and all(len(line.cells) == 1 for line in lines)
    # A first line with several entries that are not zero is no row 0, so the lines mean nothing.
    is_wrapped = (
        sum(map(bool, first[2:])) > 1
        and not lines[0].is_labelled
        and not _counts_up([line.cells[0] for line in lines])
    )
    if (
        len(lines) == 1
        or is_one_column
        or (is_wrapped and all(line.is_open for line in lines[:-1]))
    ):
        return _folded([value for line in lines for value in _values(line)])
    return _rows(_without_labels(lines))
