"""From numbers to a rule: the public ways in."""

from __future__ import annotations

import time
from typing import Any

from sympy import Expr, expand_func

from .algebra.series import expanded
from .guessing.series_fits import CLASSES, best_fit
from .reading.decoding import is_text
from .reading.rows import read_rows, read_terms
from .results.findings import report_of
from .results.generating_function import GeneratingFunction
from .results.report import Report
from .results.rule_search import Guess, best_guess
from .support.arguments import as_integer, as_list, as_symbol, as_terms
from .support.errors import NoClosedFormError
from .support.public import public
from .support.text import brief
from .triangle import GeneratedTriangle


@public
def guess(
    terms: Any, z: Any, *, search: str | None = None, spare: int | None = None
) -> GeneratingFunction:
    """A generating function that fits the terms, and predicts some that the fit did not use.

    The terms are a list, which may hold symbols, or text as for ``read_rows``. ``search`` names one
    class: "rational", "polynomial", "fraction", "hypergeometric", "algebraic", "differential",
    "recurrence", "tree" or "product". ``spare`` is how many terms a fit must predict; by default,
    enough to make a chance fit unlikely.

    >>> from sympy.abc import z
    >>> from sympy_triangles import guess
    >>> bell = guess([1, 1, 2, 5, 15, 52, 203, 877, 4140], z)
    >>> bell.expr, bell.kind, bell.proved
    (exp(exp(z) - 1), 'exponential', False)
    >>> bell.terms(11)[-2:]
    [21147, 115975]
    """
    values, z = as_terms(read_terms(terms) if is_text(terms) else terms), as_symbol(z, "z")
    if search is not None and search not in CLASSES:
        raise ValueError(
            f"there is no class {brief(search)} to search; choose from {', '.join(CLASSES)}"
        )
    spare = None if spare is None else as_integer(spare, "spare", 0)
    if not values:
        raise ValueError("the list of terms is empty; give ten or more if you can")
    if any(value.has(z) for value in values):
        raise ValueError(f"the terms hold {z}; choose another symbol for the series")
    if (fit := best_fit(values, search, spare)) is None:
        raise NoClosedFormError(
            f"no equation or continued fraction fits the {len(values)} terms with some to spare; "
            "give more terms, or look at jacobi_weights(terms)"
        )
    return GeneratingFunction(fit[0], z, False, fit[1])


def _guessed(source: Any) -> Guess:
    if is_text(source):
        source = read_rows(source)
    elif hasattr(source, "tolist"):
        source = source.tolist()
    rows: list[list[Expr]] = []
    for n, given in enumerate(as_list(source, "the rows", "max_dimension")):
        row = [expanded(expand_func(entry)) for entry in as_terms(given, f"row {n}")]
        if len(row) <= n or any(row[n + 1 :]):
            raise ValueError(f"row {n} must have {n + 1} entries, and it is {brief(row)}")
        rows.append(row[: n + 1])
    if not rows:
        raise ValueError("there are no rows; give eight or more if you can")
    if (found := best_guess(rows)) is None:
        raise NoClosedFormError(
            f"no recurrence, matrix, Riordan array, product of factorials or DELTA fits the "
            f"{len(rows)} rows with entries to spare; more rows may help"
        )
    return found


@public
def guess_triangle(rows: Any) -> GeneratedTriangle:
    """The simplest infinite triangle that starts with these rows, and predicts some of them.

    The rows are lists, which may hold symbols, or what ``read_rows`` takes. The rule is a guess;
    what is then proved is proved of that rule.

    >>> from sympy_triangles import guess_triangle
    >>> guess_triangle("1; 1,1; 1,3,1; 1,5,5,1; 1,7,13,7,1; 1,9,25,25,9,1")[20, 10]
    8097453
    """
    return GeneratedTriangle._of(_guessed(rows).definition)


@public
def describe(source: Any) -> Report:
    """All that is known of a triangle, or of the rule that some rows suggest, on one screen.

    >>> from sympy_triangles import describe
    >>> print(describe("1; 1,1; 1,2,1; 1,3,3,1; 1,4,6,4,1; 1,5,10,10,5,1"))
    The rule is a guess: a linear recurrence, which predicts ... spare entries.
    ...
    formula        binomial(n, k)  [proved]
    ...
    """
    if isinstance(source, GeneratedTriangle):
        return source.describe()
    start, found = time.monotonic(), _guessed(source)
    triangle = GeneratedTriangle._of(found.definition)
    return report_of(triangle, (found.method, found.spare), spent=time.monotonic() - start)
