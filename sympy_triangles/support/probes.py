"""Indices of symbolic entries and numbers, which SymPy's own algorithms try at wrong values.

``simplify``, ``equals`` and ``Matrix.inv`` put 0 for a symbol whatever its assumptions, and
``limit`` puts 1/n and oo for n. For a user an index out of range is an error. For these
algorithms it must be a value that tells them nothing.
"""

from __future__ import annotations

import inspect
from typing import Any

import sympy as sp
from sympy import Expr

from .arguments import as_index, is_symbolic, whole_if_float

_PROBING_MODULES = (
    "sympy.simplify.",
    "sympy.series.limit",
    "sympy.series.gruntz",
    "sympy.series.order",
)
_PROBING_FUNCTIONS = (
    "is_constant",
    "equals",
    "is_convergent",
    "piecewise_simplify_arguments",
    "piecewise_simplify",
)


def is_called_by(functions: tuple[str, ...], modules: tuple[str, ...] = ()) -> bool:
    """Whether one of these functions or modules of SymPy is at work."""
    frame = inspect.currentframe()
    while frame := frame and frame.f_back:
        module = frame.f_globals.get("__name__", "")
        if module.startswith(modules):
            return True
        if module.startswith("sympy.") and frame.f_code.co_name in functions:
            return True
    return False


def index_or_nan(
    value: Any, what: str, minimum: int = 0, error: type[Exception] = ValueError
) -> Expr:
    """As ``as_index``; but where SymPy is probing, a number out of range is ``nan``."""
    try:
        return as_index(whole_if_float(value), what, minimum, error)
    except (TypeError, ValueError, IndexError):
        if not is_called_by(_PROBING_FUNCTIONS, _PROBING_MODULES):
            raise
        return value if is_symbolic(value) else sp.nan
