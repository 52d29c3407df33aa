"""Makes a formula for entries read as in a paper, in the user's own letters."""

from __future__ import annotations

import sympy as sp
from sympy import Expr, Symbol

from ..algebra.factorials import is_nonnegative, never_vanishes
from ..algebra.tidy import size
from ..algebra.variables import COLUMN, ROW
from .extraction import INDICES


def polished(formula: Expr) -> Expr:
    formula = _rectangular(_with_one_power(formula))
    formula = formula.replace(lambda node: isinstance(node, sp.Sum), _without_ones)
    return formula.replace(lambda node: isinstance(node, sp.KroneckerDelta), _unless_never)


def _unless_never(delta: sp.KroneckerDelta) -> Expr:
    gap = delta.args[0] - delta.args[1]
    is_never = gap.free_symbols <= {ROW, COLUMN} and never_vanishes(gap)
    return sp.S.Zero if is_never else delta


def _without_ones(total: sp.Sum) -> Expr:
    """Drop ``binomial(a, a)``, which is 1 or else 0, where the limits keep ``a`` from falling."""

    def at_its_lowest(a: Expr) -> Expr:
        for index, low, high in total.limits:
            bound = high.args[0] if isinstance(high, sp.floor) else high
            a = a.xreplace({index: bound if a.diff(index).is_negative else low})
        return a

    equal = [node for node in total.atoms(sp.binomial) if node.args[0] == node.args[1]]
    ones = [node for node in equal if is_nonnegative(at_its_lowest(node.args[0]))]
    return total.xreplace(dict.fromkeys(ones, sp.S.One))


def _rectangular(formula: Expr) -> Expr:
    """Inner sums run to n, where their limits held an outer index; their terms end by themselves.

    SymPy would try to close such a sum symbolically, which is slow and can be wrong at an edge.
    """

    def widened(node: sp.Sum) -> Expr:
        limits = [
            (i, 0, ROW) if sp.Tuple(low, high).has(*indices) else (i, low, high)
            for i, low, high in node.limits
        ]
        return sp.Sum(node.function, *limits)

    indices = {index for node in formula.atoms(sp.Sum) for index in node.variables}
    return formula.replace(lambda node: isinstance(node, sp.Sum), widened) if indices else formula


def _with_one_power(formula: Expr) -> Expr:
    """Powers of one base joined, and factorials that make a binomial written as one."""

    def joined(node: Expr) -> Expr:
        whole = sp.factorial(ROW) / (sp.factorial(COLUMN) * sp.factorial(ROW - COLUMN))
        if set(whole.args) <= set(node.args):
            node = node / whole * sp.binomial(ROW, COLUMN)
        return sp.powsimp(node, combine="exp")

    def shorter(top: Expr, bottom: Expr) -> Expr:
        if top == bottom:
            return sp.S.One if is_nonnegative(top, INDICES) else sp.binomial(top, top)
        is_symmetric = is_nonnegative(top, INDICES)
        return sp.binomial(top, min(bottom, top - bottom, key=size) if is_symmetric else bottom)

    return formula.replace(lambda node: node.is_Mul, joined).replace(sp.binomial, shorter)


def for_user(formula: Expr, n: Expr, k: Expr) -> Expr:
    """The formula in the user's indices, with plain letters for the variables of its sums."""
    summed = {index for node in formula.atoms(sp.Sum, sp.Product) for index in node.variables}
    taken = {
        symbol.name
        for symbol in (formula.free_symbols - {ROW, COLUMN}) | n.free_symbols | k.free_symbols
        if symbol.is_Symbol
    }
    letters = (letter + "_" * marks for marks in range(len(taken) + 1) for letter in "jmrst")
    unused = (Symbol(letter, integer=True) for letter in letters if letter not in taken)
    names = dict(zip(sorted(summed, key=sp.default_sort_key), unused, strict=False))
    return formula.xreplace(names | {ROW: n, COLUMN: k})
