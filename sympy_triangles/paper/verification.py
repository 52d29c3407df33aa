"""Runs the checks of the paper's statements."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from .. import catalog
from ..support.arguments import as_integer, within_limit
from ..support.configuration import config
from ..support.public import public
from ..support.text import brief
from ..triangle import GeneratedTriangle
from .statements import STATEMENTS, Statement
from .witnesses import Witnesses

DEFAULT_SIZE = 7
"""At this size all the statements together take only seconds."""


def _outcome(statement: Statement, witnesses: Witnesses, size: int) -> tuple[bool, str]:
    last = statement.first - 1
    for n in range(statement.first, max(int(statement.scale * size), statement.first) + 1):
        if n > statement.first and statement.cost(n) > config.max_enumeration:
            return True, f"n = {statement.first}..{last}, cut by config.max_enumeration"
        for place, left, right in statement.check(witnesses, n):
            if left != right:
                return False, f"at n = {n}, {place}: {brief(left, 40)} is not {brief(right, 40)}"
        last = n
    return True, f"n = {statement.first}..{last}"


@public
def verify(
    size: int = DEFAULT_SIZE,
    triangles: Mapping[str, GeneratedTriangle] | None = None,
    report: Callable[[str], object] = print,
) -> bool:
    """Check each numbered statement of the paper, report a line for each, and say if all hold.

    Enumerations run to about n = ``size``, and formulas four times as far. ``triangles`` puts
    other matrices in the place of the catalog's, by name.

    >>> from sympy_triangles import verify
    >>> verify(3)
    ok    Ex. 1      the rows against n!; n = 0..12
    ok    Ex. 2      the rows against 2**(n - m); n = 0..12
    ...
    True
    """
    size = as_integer(size, "the size", 1)
    within_limit(4 * size, "max_dimension", "four times the size")
    for name, triangle in (triangles or {}).items():
        if name not in catalog.names():
            raise ValueError(f"the catalog has no triangle {brief(name)}; see catalog.names()")
        if not isinstance(triangle, GeneratedTriangle):
            raise TypeError(f"{name} must be a GeneratedTriangle, not {brief(triangle)}")
    witnesses, all_hold = Witnesses(triangles or {}), True
    for statement in STATEMENTS:
        holds, extent = _outcome(statement, witnesses, size)
        report(
            f"{'ok' if holds else 'FAIL':5} {statement.number:10} {statement.compared}; {extent}"
        )
        all_hold &= holds
    return all_hold
