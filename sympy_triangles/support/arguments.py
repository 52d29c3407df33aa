"""Checks on what users pass in. Strings are refused here, so none is ever parsed."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Mapping, Set
from itertools import islice
from typing import Any

import sympy as sp
from sympy import Basic, Expr, Poly, Symbol, SympifyError, sympify

from .configuration import config
from .errors import LimitError
from .text import brief


def as_expression(value: Any, what: str) -> Expr:
    """Return ``value`` as a commutative scalar expression."""
    if isinstance(value, (str, bytes)):
        raise TypeError(
            f"{what} is the string {brief(value)}; strings are never evaluated, "
            "so pass a number or a SymPy expression"
        )
    try:
        result = value.as_expr() if isinstance(value, Poly) else sympify(value, strict=True)
    except SympifyError:
        result = None
    if not isinstance(result, Expr) or result.is_Matrix:
        raise TypeError(
            f"{what} must be a number or a SymPy expression, "
            f"not the {type(value).__name__} {brief(value)}"
        )
    if result.is_commutative is False:
        raise TypeError(f"{what} must be commutative, and {brief(result)} is not")
    return result


def as_list(values: Any, what: str, limit: str = "max_rows") -> list[Any]:
    """Return the items of an ordered collection, which is read no further than the limit."""
    ordered = isinstance(values, Iterable) or getattr(values, "is_Matrix", False)
    if not ordered or isinstance(values, (str, bytes, Set, Mapping)):
        raise TypeError(f"{what} must be a list, not the {type(values).__name__} {brief(values)}")
    items = list(islice(values, getattr(config, limit) + 1))
    within_limit(len(items), limit, f"the count of {what} read so far", "pass fewer")
    return items


def as_expressions(values: Any, what: str, limit: str = "max_dimension") -> list[Expr]:
    """Return a list of expressions; an error names the position of a bad one."""
    return [
        as_expression(value, f"item {position} of {what}")
        for position, value in enumerate(as_list(values, what, limit))
    ]


def as_symbol(value: Any, what: str) -> Symbol:
    """Return ``value`` if it is a symbol."""
    if not isinstance(value, Symbol):
        raise TypeError(f"{what} must be a SymPy Symbol, not {brief(value)}; use sympy.symbols")
    return value


def as_new_symbol(value: Any, what: str, taken: Set[Basic]) -> Symbol:
    """Return ``value`` if it is a symbol that has no meaning yet."""
    if as_symbol(value, what) in taken:
        raise ValueError(f"{value} is in use in the definition; choose another symbol for {what}")
    return value


def as_integer(
    value: Any, what: str, minimum: int | None = None, error: type[Exception] = ValueError
) -> int:
    """Return ``value`` as an int; one below ``minimum`` raises ``error``."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        fractional = hasattr(value, "denominator") and value.denominator != 1
        raise (ValueError if fractional else TypeError)(
            f"{what} must be an integer, not {brief(value)}"
        )
    result = operator.index(value)
    if minimum is not None and result < minimum:
        raise error(f"{what} must be at least {minimum}, not {brief(result)}")
    return result


def whole_if_float(value: Any) -> Any:
    """An integer for a float without a fraction, as ``evalf`` and ``lambdify`` pass indices."""
    is_float = isinstance(value, float) or (hasattr(value, "_mpf_") and not hasattr(value, "q"))
    return int(value) if is_float and value % 1 in (0, 0.0) else value


def is_symbolic(value: Any) -> bool:
    """Whether ``value`` is an expression that still waits for a substitution."""
    return isinstance(value, Basic) and bool(value.free_symbols)


def as_index(value: Any, what: str, minimum: int = 0, error: type[Exception] = ValueError) -> Expr:
    """Return an integer, or a symbolic expression that can still become a valid one."""
    if not is_symbolic(value):
        return sympify(as_integer(value, what, minimum, error))
    result = as_expression(value, what)
    if result.is_integer is False:
        raise ValueError(f"{what} must be an integer, and {brief(result)} never is")
    if (result - minimum).is_negative:
        raise error(f"{what} must be at least {minimum}, and {brief(result)} never is")
    return result


def within_limit(value: int, setting: str, what: str, advice: str = "") -> int:
    """Return ``value`` unless it is past the limit called ``setting``."""
    limit = getattr(config, setting)
    if value > limit:
        raise LimitError(
            f"{what} is {brief(value)}, past the limit of {limit}; "
            f"{advice and advice + ', or '}raise sympy_triangles.config.{setting}"
        )
    return value


def as_finite(terms: Any, what: str = "the terms", limit: str = "max_dimension") -> list[Expr]:
    values = as_expressions(terms, what, limit)
    for place, value in enumerate(values):
        if value.has(sp.nan, sp.zoo) or value.is_infinite:
            raise ValueError(f"item {place} of {what} is {value}, and each must be finite")
    return values


def as_terms(terms: Any, what: str = "the terms", limit: str = "max_dimension") -> list[Expr]:
    """A list of finite expressions, with floats read as decimal fractions."""
    return [as_decimals(value) for value in as_finite(terms, what, limit)]


def as_decimals(value: Any) -> Any:
    """``value`` with each float replaced by the decimal fraction that it prints as."""
    return value.xreplace({f: sp.Rational(str(f)) for f in value.atoms(sp.Float)})
