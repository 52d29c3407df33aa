"""A recurrence in the user's own function and index."""

from __future__ import annotations

from typing import Any

import sympy as sp
from sympy import Expr, Symbol
from sympy.core.function import UndefinedFunction

from ..algebra.variables import K
from ..support.text import brief


def as_function(a: Any) -> Any:
    if not isinstance(a, UndefinedFunction):
        raise TypeError(f'a must be an undefined function, sympy.Function("a"), not {brief(a)}')
    return a


def written(multipliers: list[Expr], a: Any, n: Symbol) -> Expr:
    return sp.Add(*(c.xreplace({K: n}) * a(n + k) for k, c in enumerate(multipliers)))
