"""Rows as text, as two-dimensional text and as LaTeX, shortened to stay readable."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from sympy import Expr
from sympy.printing.pretty.stringpict import prettyForm

from .text import FullLatexPrinter, FullPrinter, brief, brief_latex

MOST_ROWS = 6
"""Enough to recognise a triangle by, and quick for any definition."""
WIDTH = 78
"""A terminal has 80 columns."""
WIDEST_ENTRY = 36
"""Two such entries fit on a line."""

B_FILE_DIGITS = 1000
"""The OEIS asks for no longer terms."""

RowAt = Callable[[int], list[Expr]]
Cell = list[str]
"""The lines of one entry."""


def _lines(rows: Sequence[Sequence[Cell]]) -> list[str]:
    """The cells side by side, in columns that are flush right."""
    widths: dict[int, int] = {}
    for row in rows:
        for m, cell in enumerate(row):
            widths[m] = max(widths.get(m, 0), *map(len, cell))
    spaced = any(len(cell) > 1 for row in rows for cell in row)
    lines = []
    for row in rows:
        for depth in range(max(map(len, row)) + spaced):
            parts = (cell[depth] if depth < len(cell) else "" for cell in row)
            lines.append("  ".join(part.rjust(widths[m]) for m, part in enumerate(parts)).rstrip())
    return lines[: len(lines) - spaced]


def rows_as_text(rows: Iterable[Sequence[Expr]]) -> str:
    """The rows in full, one to a line."""
    return "\n".join(_lines([[[FullPrinter().doprint(entry)] for entry in row] for row in rows]))


def _array(rows: Sequence[Sequence[str]]) -> str:
    columns = "r" * max(map(len, rows), default=1)
    body = r" \\ ".join(" & ".join(row) for row in rows)
    return rf"\begin{{array}}{{{columns}}} {body} \end{{array}}"


def rows_as_latex(rows: Iterable[Sequence[Expr]]) -> str:
    """The rows in full, as an array."""
    return _array([[FullLatexPrinter().doprint(entry) for entry in row] for row in rows])


def _is_wide(entry: Expr, width: int = WIDEST_ENTRY) -> bool:
    text = brief(entry, 2 * width)
    return len(text) > width or "..." in text


def short_latex(entry: Expr, width: int = WIDEST_ENTRY) -> str:
    """LaTeX in which the middle of each long sum is left out."""
    if not _is_wide(entry, width):
        return brief_latex(entry)
    if entry.is_Add and len(entry.args) > 2:
        first, *_, last = entry.as_ordered_terms()
        sign, last = ("-", -last) if last.could_extract_minus_sign() else ("+", last)
        return rf"{short_latex(first, width)} + \cdots {sign} {short_latex(last, width)}"
    top, bottom = entry.as_numer_denom()
    if entry.is_Mul and bottom != 1:
        return rf"\frac{{{short_latex(top, width)}}}{{{short_latex(bottom, width)}}}"
    return brief_latex(entry)


def words_as_latex(words: str) -> str:
    """Text for a formula, in which ``a_k`` gets its subscript and ``k**2`` its power."""
    words = re.sub(r"([%#&${}])", r"\\\1", words)
    words = re.sub(r"\b(lam|[a-z])_(k|n|\d+)\b", r"}\1_{\2}\\text{", words)
    words = re.sub(r"\*\*(\w+|\([^()]*\))", r"}^{\1}\\text{", words)
    words = re.sub(r"_(?!\{)", r"}\\_\\text{", words.replace("}lam_", r"}\lambda_"))
    return rf"\text{{{words}}}".replace(r"\text{}", "")


def _preview(row_at: RowAt, last: int | None) -> tuple[list[list[Expr]], str]:
    """The first rows that fit a screen, and what follows: more rows, an error or nothing."""
    rows: list[list[Expr]] = []
    for n in range(MOST_ROWS):
        try:
            row = row_at(n)
        except Exception as error:  # a display must not fail; asking for the row raises it
            return rows, f"row {n} raises {type(error).__name__}"
        cells = [[[brief(entry, WIDEST_ENTRY).replace("**", "")] for entry in row]]
        if n > 2 and len(_lines(cells)[0]) > WIDTH - len(row):
            break
        rows.append(row)
        if n == last:
            return rows, ""
    return rows, "..."


def _pretty_cells(row: list[Expr], width: int, printer: Any) -> list[Cell]:
    forms = [
        prettyForm(brief(entry, width)) if _is_wide(entry, width) else printer._print(entry)
        for entry in row
    ]
    top = max(form.baseline for form in forms)
    return [[""] * (top - form.baseline) + form.picture for form in forms]


def pretty_triangle(row_at: RowAt, last_row: int | None, printer: Any) -> prettyForm:
    rows, sequel = _preview(row_at, last_row)
    for width in WIDEST_ENTRY, WIDTH // len(rows[-1]) - 2:
        lines = _lines([_pretty_cells(row, width, printer) for row in rows])
        if max(map(len, lines)) <= WIDTH:
            break
    if sequel:
        lines.append(sequel)
    return prettyForm("\n".join(line.ljust(max(map(len, lines))) for line in lines))


def latex_triangle(row_at: RowAt, last_row: int | None) -> str:
    rows, sequel = _preview(row_at, last_row)
    cells = [[short_latex(entry) for entry in row] for row in rows]
    if sequel:
        cells.append([r"\vdots" if sequel == "..." else rf"\text{{{sequel}}}"])
    return _array(cells)


def b_file(terms: Iterable[Expr], offset: int) -> str:
    """The OEIS's b-file format: on each line an index, a space and an integer."""
    lines, too_long = [], None
    for index, term in enumerate(terms, offset):
        if not term.is_Integer:
            raise ValueError(
                f"a b-file holds integers only, and term {index} is {brief(term)}; "
                "give each symbol a value with subs, or scale the matrix"
            )
        lines.append(f"{index} {FullPrinter().doprint(term)}\n")
        if too_long is None and abs(term.p) >= 10**B_FILE_DIGITS:
            too_long = index
    if too_long is not None:
        warnings.warn(
            f"term {too_long} has over {B_FILE_DIGITS} digits, which the OEIS discourages in a "
            "b-file; stop before it if you mean to submit this one",
            stacklevel=4,
        )
    return "".join(lines)
