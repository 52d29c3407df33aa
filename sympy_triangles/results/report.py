"""A report of all that is known of a triangle, as text, LaTeX or JSON."""

from __future__ import annotations

import json
import textwrap
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from operator import methodcaller
from typing import Any

import sympy as sp
from sympy import Symbol

from ..definitions.spelling import as_python
from ..support.errors import TriangleError
from ..support.printing import rows_as_latex, rows_as_text, short_latex, words_as_latex
from ..support.text import FullPrinter, brief
from .formula_checks import for_user
from .formulas import Formulas
from .names import NAMED

_WIDTH, _MARGIN = 80, 15
"""The columns of a terminal, and those of the longest label."""
_ROWS, _SMALL_ROWS, _TERMS, _LEVELS = 6, 4, 8, 3
"""How much of each thing is shown, so that all fits one screen."""
_LONGEST_FORMULA = 190
"""In characters: three lines. A longer formula shows only its ends."""
_NAMING_ROWS = 10
"""No two triangles of the catalog agree so far."""
_SECONDS = 4
"""No further search starts after this, since one may take as long again."""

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
        state = (
            self._guess,
            [(i.label, i.value, i.status) for i in self._items],
            self._missing,
            self._untried,
        )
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

    def __repr__(self) -> str:
        lines = [line for text in self._opening for line in textwrap.wrap(text, _WIDTH)]
        for item in self._items:
            body = _as_lines(item.value)
            if len(body[-1]) + len(item.status) + 4 > _WIDTH - _MARGIN:
                body.append("")
            body[-1] = f"{body[-1]}  [{item.status}]" if body[-1] else f"[{item.status}]"
            lines += [
                (_short(item.label) if place == 0 else "").ljust(_MARGIN) + line
                for place, line in enumerate(body)
            ]
        # The line is broken within its brackets or after a semicolon, so that it can be pasted.
        lines += [
            "Python:",
            *(line for part in self.python.split("; ") for line in _wrapped_code(part)),
        ]
        return "\n".join(
            lines + [line for text in self._closing for line in textwrap.wrap(text, _WIDTH)]
        )

    def _pretty(self, printer: Any) -> Any:
        return printer.emptyPrinter(
            "\n".join(line.ljust(_WIDTH) for line in repr(self).split("\n"))
        )

    def _latex(self, printer: Any = None) -> str:
        def words(texts: list[str]) -> list[str]:
            return [words_as_latex(line) for text in texts for line in textwrap.wrap(text, _WIDTH)]

        table = r" \\[4pt] ".join(
            rf"{words_as_latex(_short(item.label))} & \displaystyle {_as_latex(item.value)} & "
            rf"\text{{{item.status}}}"
            for item in self._items
        )
        lines = [
            *words(self._opening),
            rf"\begin{{array}}{{lll}} {table} \end{{array}}",
            *words(self._closing),
        ]
        return r"\begin{array}{l} " + r" \\ ".join(lines) + r" \end{array}"

    def _repr_markdown_(self) -> str:
        rows = (
            f"| {_short(item.label)} | {_as_markdown(item.value)} | {item.status} |"
            for item in self._items
        )
        table = "\n".join(["| | | |", "|:--|:--|:--|", *rows])
        code = "\n".join(line for part in self.python.split("; ") for line in _wrapped_code(part))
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


def _wrapped_code(text: str) -> list[str]:
    """Breaks only within the brackets of a call, where Python allows them."""
    start, bracket, rest = text.partition("(")
    if len(text) <= _WIDTH or "symbols" in start:
        return [text]
    lines = textwrap.wrap(rest, _WIDTH - 4, break_long_words=False, break_on_hyphens=False)
    return [start + bracket, *(f"    {line}" for line in lines)]


def _as_lines(value: Any) -> list[str]:
    width = _WIDTH - _MARGIN
    if isinstance(value, list):
        return [
            line if len(line) <= width else brief(line, width).strip("'")
            for line in rows_as_text(value).split("\n")
        ]
    if isinstance(value, tuple):
        shown = [brief(term, width // 3) for term in value]
        while len(", ".join(shown)) > width - len(", ...  [proved]"):
            shown.pop()
        return [", ".join([*shown, "..."])]
    if isinstance(value, sp.Eq):
        value = f"{brief(value.lhs, _LONGEST_FORMULA)} = {brief(value.rhs, _LONGEST_FORMULA)}"
    return textwrap.wrap(value if isinstance(value, str) else brief(value, _LONGEST_FORMULA), width)


def _as_latex(value: Any) -> str:
    if isinstance(value, list):
        return rows_as_latex(value)
    if isinstance(value, tuple):
        return ",\\ ".join(
            [*map(short_latex, value[: len(_as_lines(value)[0].split(", ")) - 1]), r"\ldots"]
        )
    return words_as_latex(value) if isinstance(value, str) else short_latex(value, _LONGEST_FORMULA)


def _as_markdown(value: Any) -> str:
    return (
        value
        if isinstance(value, str)
        else "$\\displaystyle " + _as_latex(value).replace("|", r"\vert ") + "$"
    )


def _with_status(label: str, ask: Callable[[bool], Any], deadline: float) -> Item:
    with suppress(TriangleError):
        return Item(label, ask(False))
    if time.monotonic() > deadline:
        raise TriangleError
    return Item(label, ask(True), GUESSED)


def _series(triangle: Any, z: Symbol, y: Symbol) -> Item:
    for guess, status in (False, PROVED), (True, GUESSED):
        for name in "ogf", "egf":
            with suppress(TriangleError):
                return Item(name, getattr(triangle, name)(z, y, guess=guess), status)
    raise TriangleError


def _name(triangle: Any, count: int) -> Item:
    for name, make in NAMED.items():
        symbols = tuple(triangle.free_symbols)
        if len(symbols) == len(make.__wrapped__.__defaults__ or ()):  # type: ignore[attr-defined]
            other = make(*symbols)
            if all(other.row(n) == triangle.row(n) for n in range(count)):
                return Item("catalog", name, PROVED if other == triangle else GUESSED)
    raise TriangleError


def _of_sequence(label: str, line: Callable[[], Any], n: Symbol, z: Symbol) -> Item:
    """A sequence's formula if it has no sum, and otherwise its series."""
    sequence = line()
    found = sequence.generating_function(z, guess=True)
    formulas = Formulas.of(sequence._triangle._definition)
    if found.proved and (formula := formulas.plain_term(sequence._part)) is not None:
        return Item(label, sp.Eq(sp.Function("a")(n), for_user(formula, n, n), evaluate=False))
    status, name = (
        PROVED if found.proved else GUESSED,
        "egf" if found.kind == "exponential" else "ogf",
    )
    if found.expr is None:
        return Item(label, found.equation, status)
    power = found.stride * n + found.offset
    unit = z**power / (sp.factorial(power) if name == "egf" else 1)
    return Item(
        label,
        sp.Eq(
            sp.Function(name)(z)
            if power == n
            else sp.Sum(sp.Function("a")(n) * unit, (n, 0, sp.oo)),
            found.expr,
            evaluate=False,
        ),
        status,
    )


def _questions(triangle: Any, deadline: float) -> Iterator[tuple[str, bool, Callable[[], Item]]]:
    """Each line's name, whether it needs a search, and how it is found."""
    definition, taken = (
        triangle._definition,
        {symbol.name for symbol in triangle.free_symbols if symbol.is_Symbol},
    )
    n, k, z, y = (Symbol(name + "_" * (name in taken)) for name in "nkzy")

    def within(count: int) -> int:
        return count if definition.last_row is None else min(count, definition.last_row + 1)

    def first_terms(label: str, line: Callable[[], Any]) -> Item:
        return Item(label, tuple(line()[:_TERMS]))

    def shapes() -> Item:
        if not (names := definition.structure.names()):
            raise TriangleError
        return Item("shapes", "; ".join(names))

    yield "rows", False, lambda: Item("rows", triangle.rows(within(_ROWS)))
    yield "catalog name", False, lambda: _name(triangle, within(_NAMING_ROWS))
    yield "shapes", False, shapes
    yield (
        "production matrix",
        False,
        lambda: Item("matrix", triangle.matrix(within(_SMALL_ROWS + 1) - 1).tolist()),
    )
    yield "generating function", True, lambda: _series(triangle, z, y)
    yield (
        "explicit formula",
        True,
        lambda: _with_status(
            "formula", lambda guess: triangle.explicit_formula(n, k, guess), deadline
        ),
    )
    yield (
        "continued fraction",
        False,
        lambda: Item("fraction", triangle.continued_fraction(z, _LEVELS)),
    )
    lines = {
        "first column": triangle.first_column,
        "row sums": triangle.row_sums,
        "diagonal": triangle.diagonal,
        "antidiagonals": triangle.antidiagonal_sums,
    }
    for label, line in lines.items():
        yield label, False, partial(first_terms, label, line)
        yield (
            f"a formula for the {label}",
            True,
            partial(_of_sequence, f"{label} formula", line, n, z),
        )
    yield "inverse", False, lambda: Item("inverse", triangle.inverse().rows(within(_SMALL_ROWS)))


def report_of(triangle: Any, guess: tuple[str, int] | None = None, spent: float = 0) -> Report:
    """The report; ``spent`` is the time that guessing the rule has taken already."""
    items, missing, untried, deadline = [], [], [], time.monotonic() + max(_SECONDS - spent, 1)
    triangle.row(0)
    for name, is_a_search, find in _questions(triangle, deadline):
        if is_a_search and time.monotonic() > deadline:
            untried.append(name)
            continue
        try:
            items.append(find())
        except (TriangleError, ValueError, IndexError):
            missing += [name] if name != "catalog name" else []
    return Report(triangle, guess, items, missing, untried)
