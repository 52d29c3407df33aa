"""From numbers to a rule: the public ways in."""

from __future__ import annotations

from typing import Any

from .guessing.series_fits import best_fit
from .results.generating_function import GeneratingFunction
from .support.arguments import as_symbol, as_terms
from .support.errors import NoClosedFormError
from .support.public import public


@public
def guess(terms: Any, z: Any) -> GeneratingFunction:
    """A generating function that fits the terms, and predicts some that the fit did not use.

    It tries rational, algebraic and linear differential equations, and continued fractions whose
    weights follow a pattern. The terms may hold symbols.

    >>> from sympy.abc import z
    >>> from sympy_triangles import guess
    >>> bell = guess([1, 1, 2, 5, 15, 52, 203, 877, 4140], z)
    >>> bell.expr, bell.kind, bell.proved
    (exp(exp(z) - 1), 'exponential', False)
    >>> bell.terms(11)[-2:]
    [21147, 115975]
    """
    values, z = as_terms(terms), as_symbol(z, "z")
    if not values:
        raise ValueError("the list of terms is empty; give ten or more if you can")
    if any(value.has(z) for value in values):
        raise ValueError(f"the terms hold {z}; choose another symbol for the series")
    if (fit := best_fit(values)) is None:
        raise NoClosedFormError(
            f"no equation or continued fraction fits the {len(values)} terms with some to spare; "
            "give more terms, or look at jacobi_weights(terms)"
        )
    return GeneratingFunction(fit[0], z, False, fit[1])
