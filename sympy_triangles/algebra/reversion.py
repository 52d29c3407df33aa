"""Inverse functions, by a short list of rules."""

from __future__ import annotations

from collections.abc import Iterator

import sympy as sp
from sympy import Dummy, Expr, Poly

from .calculus import common_rate
from .roots import roots
from .tidy import factored
from .variables import Z

_T = Dummy("t", positive=True)
_INVERSES = {sp.exp: sp.log, sp.log: sp.exp, sp.atan: sp.tan, sp.atanh: sp.tanh}
_INVERSES |= {sp.tan: sp.atan, sp.tanh: sp.atanh, sp.sin: sp.asin, sp.sinh: sp.asinh}


def inverses(expr: Expr) -> Iterator[Expr]:
    """Candidates for the inverse function of ``expr``, which starts with z."""
    left, right = expr.xreplace({Z: _T}), Z
    while left != _T:
        if left.is_rational_function(_T):
            yield from roots(left - right, _T)
            return
        constant, rest = left.as_independent(_T)
        logs = [term.as_independent(_T, as_Add=False) for term in sp.Add.make_args(left)]
        if rest != left:
            left, right = rest, right - constant if left.is_Add else right / constant
        elif left.is_Pow and not left.exp.has(_T):
            left, right = left.base, right ** (1 / left.exp)
        elif not left.is_Function and (found := _by_one_exponential(left, right)):
            yield from found
            return
        elif left.func in _INVERSES:
            left, right = left.args[0], _INVERSES[left.func](right)
        elif left.is_Add and all(isinstance(log, sp.log) for _, log in logs):
            unit = min((c for c, _ in logs), key=lambda c: abs(c.as_coeff_Mul()[0]))
            left = sp.Mul(*(log.args[0] ** sp.cancel(c / unit) for c, log in logs))
            right = sp.exp(right / unit)
        else:
            yield from _by_lambert(left, right)
            return
    yield right


def _by_one_exponential(left: Expr, right: Expr) -> list[Expr]:
    """Candidates for the t with ``left = right``, where ``left`` is rational in one exponential."""
    nodes, w = {node for node in left.atoms(sp.exp) if node.has(_T)}, Dummy()
    if not (rate := common_rate({node.xreplace({_T: Z}) for node in nodes})):
        return []
    plain = left.xreplace({node: w ** sp.cancel(node.exp / _T / rate) for node in nodes})
    if plain.has(_T) or not plain.is_rational_function(w):
        return []
    return [sp.log(root) / rate for root in roots(plain - right, w)]


def lambert_solutions(p: Expr, q: Expr, value: Expr) -> Iterator[Expr]:
    """Both real candidates for the w with ``p*log(w) + q*(w - 1) = value``."""
    ratio = factored(q / p)
    for branch in 0, -1:
        yield sp.LambertW(ratio * sp.exp(factored(ratio + value / p)), branch) / ratio


def _by_lambert(left: Expr, right: Expr) -> Iterator[Expr]:
    """Candidates for the t with ``left = right``, where t is both inside and outside exp or log."""
    u = Dummy()
    for node in left.atoms(sp.log, sp.exp):
        inner, plain = node.args[0], left.xreplace({node: u})
        if not node.has(_T) or (rate := inner.diff(_T)).has(_T) or not plain.is_polynomial(_T, u):
            continue
        poly, start = Poly(plain, _T, u), inner.subs(_T, 0)
        constant, line, outer, both = (poly.coeff_monomial(m) for m in (1, _T, u, _T * u))
        if max(poly.degree_list()) > 1:
            continue
        if isinstance(node, sp.log) and both == 0 and start == 1:  # w = 1 + rate*t
            yield from (
                (w - 1) / rate for w in lambert_solutions(outer, line / rate, right - constant)
            )
        elif isinstance(node, sp.exp) and both == 0 and start == 0:  # w = exp(rate*t)
            value = right - constant - outer
            yield from (
                (value - outer * (w - 1)) / line
                for w in lambert_solutions(line / rate, outer, value)
            )
        elif isinstance(node, sp.exp) and line == 0 and start == 0:
            shift = outer / both
            argument = rate * sp.exp(rate * shift) * (right - constant) / both
            yield from (sp.LambertW(argument, branch) / rate - shift for branch in (0, -1))
