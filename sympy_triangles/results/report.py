"""A report on a triangle, as text, Markdown, LaTeX or JSON."""

from __future__ import annotations

import json
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from operator import methodcaller
from typing import Any

import sympy as sp

from ..definitions.spelling import as_python
from ..support.printing import rows_as_latex, rows_as_text, short_latex, words_as_latex
from ..support.text import FullPrinter, brief

_WIDTH, _MARGIN = 80, 15
"""The columns of a terminal, and those of the longest label."""
_LONGEST_TERM = 30
"""In characters. A longer term shows only its ends, which leaves room for another."""
_LONGEST_FORMULA = 190
"""In characters: three lines. A longer formula shows only its ends."""

PROVED, GUESSED = "proved", "guessed"


@dataclass(frozen=True)
class Item:
    """One finding. Its value is text, an expression, a tuple of terms, or a list of rows."""

    label: str
    value: Any
    status: str = PROVED


class Report:
    """What ``describe`` returns. ``report[label]`` is the value of a line."""

    def __init__(
        self,
        triangle: Any,
        guess: tuple[str, int] | None,
        items: list[Item],
        missing: list[str],
        untried: list[str],
    ) -> None:
        self.triangle, self.python = triangle, as_python(triangle._definition)
        self._guess, self._items, self._missing, self._untried = guess, items, missing, untried

    def __getitem__(self, label: str) -> Any:
        return {item.label: item.value for item in self._items}[label]

    __iter__ = None

    def __reduce__(self) -> tuple[Any, ...]:
        items = [(item.label, item.value, item.status) for item in self._items]
        state = self._guess, items, self._missing, self._untried
        return methodcaller("describe"), (self.triangle,), state

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._guess, items, self._missing, self._untried = state
        self._items = [Item(*item) for item in items]

    @property
    def _opening(self) -> list[str]:
        if self._guess is None:
            return []
        method, spare = self._guess
        return [
            f"The rule is a guess: {method}, which predicts {spare} spare entries.",
            '"Proved" below means proved of that rule.',
        ]

    @property
    def _closing(self) -> list[str]:
        lists = ("Not found", self._missing), ("Not tried, for lack of time", self._untried)
        text = " ".join(f"{title}: {', '.join(labels)}." for title, labels in lists if labels)
        return [text] if text else []

    @property
    def _code(self) -> list[str]:
        """The Python line, broken within its brackets or at a semicolon, so that it can be run."""
        return [line for part in self.python.split("; ") for line in _wrapped_code(part)]

    def __repr__(self) -> str:
        lines = _wrapped(self._opening)
        for item in self._items:
            *body, last = _as_lines(item.value)
            status = f"[{item.status}]"
            if len(f"{last}  {status}") > _WIDTH - _MARGIN:
                body += [last, status]
            else:
                body.append(f"{last}  {status}")
            lines.append(_short(item.label).ljust(_MARGIN) + body[0])
            lines += [" " * _MARGIN + line for line in body[1:]]
        return "\n".join([*lines, "Python:", *self._code, *_wrapped(self._closing)])

    def _pretty(self, printer: Any) -> Any:
        return printer.emptyPrinter(
            "\n".join(line.ljust(_WIDTH) for line in repr(self).split("\n"))
        )

    def _latex(self, printer: Any = None) -> str:
        table = r" \\[4pt] ".join(
            rf"{words_as_latex(_short(item.label))} & \displaystyle {_as_latex(item.value)} & "
            rf"\text{{{item.status}}}"
            for item in self._items
        )
        lines = [
            *map(words_as_latex, _wrapped(self._opening)),
            rf"\begin{{array}}{{lll}} {table} \end{{array}}",
            *map(words_as_latex, _wrapped(self._closing)),
        ]
        return r"\begin{array}{l} " + r" \\ ".join(lines) + r" \end{array}"

    def _repr_markdown_(self) -> str:
        rows = (
            f"| {_short(item.label)} | {_as_markdown(item.value)} | {item.status} |"
            for item in self._items
        )
        table = "\n".join(["| | | |", "|:--|:--|:--|", *rows])
        code = "\n".join(self._code)
        return "\n\n".join(
            [" ".join(self._opening), table, f"```python\n{code}\n```", *self._closing]
        )

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self._latex()}$"

    def as_latex(self) -> str:
        """The report as one LaTeX formula, with the Python line in a comment."""
        return f"% {self.python}\n{self._latex()}"

    def as_json(self) -> str:
        """The report with every value in full, as text."""

        def plain(value: Any) -> Any:
            if isinstance(value, (list, tuple)):
                return list(map(plain, value))
            return value if isinstance(value, str) else FullPrinter().doprint(value)

        return json.dumps(
            {
                "guess": self._guess and dict(zip(("method", "spare"), self._guess, strict=True)),
                "items": {
                    item.label: {"value": plain(item.value), "status": item.status}
                    for item in self._items
                },
                "python": self.python,
                "not found": self._missing,
                "not tried": self._untried,
            },
            indent=1,
        )


def _short(label: str) -> str:
    """A sequence's formula stands under its terms, and needs no label of its own."""
    return "" if label.endswith(" formula") else label


def _wrapped(texts: list[str]) -> list[str]:
    return [line for text in texts for line in textwrap.wrap(text, _WIDTH)]


def _wrapped_code(text: str) -> list[str]:
    """Breaks only within the brackets of a call, where Python allows them."""
    start, bracket, rest = text.partition("(")
    if len(text) <= _WIDTH or "symbols" in start:
        return [text]
    lines = textwrap.wrap(rest, _WIDTH - 4, break_long_words=False, break_on_hyphens=False)
    return [start + bracket, *(f"    {line}" for line in lines)]


def _fitting_terms(terms: Sequence[sp.Expr]) -> list[str]:
    """The first terms as text: as many as fit one line with its ending."""
    shown = [brief(term, _LONGEST_TERM) for term in terms]
    while len(", ".join(shown) + f", ...  [{PROVED}]") > _WIDTH - _MARGIN:
        shown.pop()
    return shown


def _as_table(rows: list[list[sp.Expr]]) -> list[str]:
    """Aligned columns where they fit, and otherwise the start of each row, with commas."""
    lines = rows_as_text(rows).split("\n")
    if max(map(len, lines)) <= _WIDTH - _MARGIN:
        return lines
    lines = []
    for row in rows:
        shown = _fitting_terms(row)
        lines.append(", ".join(shown if len(shown) == len(row) else [*shown, "..."]))
    return lines


def _as_lines(value: Any) -> list[str]:
    width = _WIDTH - _MARGIN
    if isinstance(value, list):
        return _as_table(value)
    if isinstance(value, tuple):
        return [", ".join([*_fitting_terms(value), "..."])]
    if isinstance(value, sp.Eq):
        value = f"{brief(value.lhs, _LONGEST_FORMULA)} = {brief(value.rhs, _LONGEST_FORMULA)}"
    return textwrap.wrap(value if isinstance(value, str) else brief(value, _LONGEST_FORMULA), width)


def _as_latex(value: Any) -> str:
    if isinstance(value, list):
        return rows_as_latex(value)
    if isinstance(value, tuple):
        shown = value[: len(_fitting_terms(value))]
        return r",\ ".join([*map(short_latex, shown), r"\ldots"])
    return words_as_latex(value) if isinstance(value, str) else short_latex(value, _LONGEST_FORMULA)


def _as_markdown(value: Any) -> str:
    if isinstance(value, str):
        return value
    formula = _as_latex(value).replace("|", r"\vert ")  # a bar would end the table's cell
    return rf"$\displaystyle {formula}$"
