"""From the arguments of the constructors to the definition by a matrix."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from typing import Any

import sympy as sp
from sympy import Basic, Dummy, Expr

from ..support.arguments import as_expression, as_integer, as_list
from ..support.text import brief
from .base import Definition, check_bound
from .matrix import ByBlock, ByExpression, ByFunction


def read_rule(entry: Any, indices: Any, step: Any, start: Any, growth: Any) -> Definition:
    """The rule for the arguments of ``GeneratedTriangle``."""
    start, growth = as_integer(start, "start"), as_integer(growth, "growth", 1)
    if start not in (0, 1):
        raise ValueError(f"start must be 1 (as in the paper) or 0 (as in the OEIS), not {start}")
    is_block = (
        isinstance(entry, (list, tuple, sp.MatrixBase, sp.NDimArray))
        or getattr(entry, "ndim", 0) == 2
    )
    is_function = isinstance(entry, sp.Lambda) or (callable(entry) and not isinstance(entry, Basic))
    if not (is_block or is_function):
        return _symbolic_rule(as_expression(entry, "the entry"), indices, step, start, growth)
    if indices is not None or step is not None:
        raise TypeError("indices and step go with an expression; a function or a block takes none")
    if is_block:
        return ByBlock(_block(entry, start, growth), start, growth)
    if isinstance(entry, sp.FunctionClass):
        pair = Dummy("i"), Dummy("j")
        entry = sp.Lambda(pair, entry(*pair))
    if not isinstance(entry, sp.Lambda):
        return ByFunction(entry, _takes_step(_arity(entry)), start, growth)
    step = entry.variables[0] if _takes_step(len(entry.variables)) else None
    body = as_expression(entry.expr, "the entry")
    return _symbolic_rule(body, entry.variables[-2:], step, start, growth)


def _arity(function: Callable[..., Any]) -> int:
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:  # some built-in functions have no signature
        return 2
    positional = [p for p in parameters if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)]
    required = sum(p.default is p.empty for p in positional)
    takes_two = len(positional) >= 2 or any(p.kind == p.VAR_POSITIONAL for p in parameters)
    return max(required, 2) if takes_two else required


def _takes_step(arity: int) -> bool:
    if arity not in (2, 3):
        raise TypeError(f"the function must take (i, j) or (n, i, j), not {arity} argument(s)")
    return arity == 3


def _block(entry: Any, start: int, growth: int) -> sp.ImmutableMatrix:
    listed = entry.tolist() if hasattr(entry, "tolist") else entry
    rows = [as_list(row, "each row of a block") for row in listed]
    if not any(rows):
        raise ValueError("the block is empty; give at least one row of two entries")
    width = max(map(len, rows))
    if any(len(row) < width for row in rows):  # a ragged block: missing entries are 0
        width = max(width, growth * len(rows) + 1)
    for i, row in enumerate(rows, start):
        row += [0] * (width - len(row))
        row[:] = [
            as_expression(value, f"the matrix entry at (i, j) = ({i}, {j})")
            for j, value in enumerate(row, start)
        ]
    return sp.ImmutableMatrix(rows)


def _symbolic_rule(entry: Expr, indices: Any, step: Any, start: int, growth: int) -> Definition:
    if indices is None:
        raise TypeError("the indices are missing; write GeneratedTriangle(entry, (i, j))")
    if not isinstance(indices, (tuple, list, sp.Tuple)):
        raise TypeError(f"the indices must be a pair of symbols (i, j), not {brief(indices)}")
    if len(indices) != 2:
        raise ValueError(
            f"the indices must be two symbols (i, j), not {brief(indices)}; a step goes in step="
        )
    bound = (Dummy("n") if step is None else step, *indices)
    check_bound(indices if step is None else bound, [entry])
    return ByExpression(entry, bound, start, growth)


def read_path_weights(k: Any, step: Any, **weights: Any) -> list[Callable[[Expr], Expr]]:
    """Each weight as a function of its level."""
    expressions = [as_expression(weight, f"the weight {name}") for name, weight in weights.items()]
    check_bound([k] if step is None else [k, step], expressions)
    return [sp.Lambda(k, expr) for expr in expressions]
