"""Antiderivatives by a short list of rules, so the work is bounded."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

import sympy as sp
from sympy import Dummy, Expr, Poly, Symbol
from sympy.integrals.rationaltools import ratint_ratpart

from .origin import at_origin
from .tidy import (
    circular,
    factored,
    is_small,
    masked,
    shortest,
    split,
    tidy,
)
from .variables import Z

_HIGHEST_DEGREE = 30
"""Partial fractions of a higher degree, or with that many symbols, take seconds."""
_HIGHEST_MULTIPLE = 12
"""A multiple of the rate becomes the degree of a polynomial."""
_T = Dummy("t", positive=True)


def exponential_polynomial(expr: Expr, z: Symbol) -> dict[tuple[Expr, int], Expr] | None:
    """The coefficient of ``z**k*exp(rate*z)`` for each ``(rate, k)``, if there is nothing else."""
    found: dict[tuple[Expr, int], Expr] = defaultdict(lambda: sp.S.Zero)
    plain, meaning = masked(expr)
    names = [name for name, node in meaning.items() if node.has(z)]
    if not all(isinstance(meaning[name], sp.exp) for name in names):
        return None
    top, bottom = sp.fraction(sp.together(plain))
    below = Poly(bottom, z, *names)
    if not below.is_monomial or below.degree(z):
        return None
    for (k, *powers), c in Poly(top, z, *names).terms():
        counts = zip(powers, below.monoms()[0][1:], names, strict=True)
        exponent = sp.expand(sum((p - q) * meaning[name].exp for p, q, name in counts))
        if (rate := sp.cancel(exponent.diff(z))).has(z):
            return None
        found[rate, k] += (c / below.LC()).xreplace(meaning) * sp.exp(exponent.subs(z, 0))
    return found


def partial_fractions(expr: Expr, z: Symbol) -> list[tuple[Poly, Poly, int]] | None:
    """Triples for ``top/base**power``, where the bases are monic, of degree at most 2."""
    _, factors = sp.factor_list(sp.denom(sp.cancel(expr)), z)
    if any(sp.degree(f, z) > 2 for f, _ in factors) or not is_small(expr):
        return None
    found = []
    for term in sp.Add.make_args(sp.apart(expr, z)):
        number, bottom = sp.denom(term).as_independent(z, as_Add=False)
        base, power = bottom.as_base_exp()
        base = Poly(base, z, field=True)
        found.append(
            (Poly(sp.numer(term) / number / base.LC() ** power, z), base.monic(), int(power))
        )
    return found


def _rational(expr: Expr, z: Symbol) -> Expr | None:
    plain, meaning = masked(expr)
    top, bottom = (Poly(part, z, field=True) for part in sp.fraction(sp.cancel(plain)))
    if max(top.degree(), bottom.degree() * len(plain.free_symbols)) > _HIGHEST_DEGREE:
        return None
    if bottom.eval(0) == 0:
        return None
    whole, top = top.div(bottom)
    exact, rest = (sp.S.Zero, sp.S.Zero) if top.is_zero else ratint_ratpart(top, bottom, z)
    total = factored(whole.integrate().as_expr() + exact - exact.subs(z, 0))
    if (parts := partial_fractions(rest, z) if rest else []) is None:
        return None
    for top, base, _ in parts:
        lead = top.nth(base.degree() - 1) / base.degree()
        total += sp.factor(lead) * sp.log((base.as_expr() / base.eval(0)).expand())
        if base.degree() == 2:
            beta, delta = base.nth(1) / base.nth(0), 1 / base.nth(0)
            w, cosine, _ = circular(sp.cancel(delta - beta**2 / 4))
            angle = (sp.atan if cosine is sp.cos else sp.atanh)(
                factored(w * z / (1 + beta * z / 2))
            )
            total += sp.factor((top.nth(0) - lead * base.nth(1)) * delta) * angle / w
    return total.xreplace(meaning)


def _direct(expr: Expr, z: Symbol) -> Expr | None:
    """The integral from 0 of a rational function or of an exponential polynomial."""
    if expr.is_rational_function(z):
        return _rational(expr, z)
    if (terms := exponential_polynomial(expr, z)) is None:
        return None
    total: dict[Expr, Expr] = defaultdict(lambda: sp.S.Zero)
    for (rate, k), c in terms.items():
        if rate == 0:
            total[rate] += c * z ** (k + 1) / (k + 1)
            continue
        total[rate] += sum(
            c * sp.ff(k, p) * z ** (k - p) / rate / (-rate) ** p for p in range(k + 1)
        )
        total[sp.S.Zero] -= c * sp.factorial(k) / rate / (-rate) ** k
    return sp.Add(*(factored(poly) * sp.exp(rate * z) for rate, poly in total.items()))


def common_rate(nodes: set[Expr]) -> Expr | None:
    """The largest rate of which those of the functions are whole multiples."""
    rates = [sp.cancel(node.args[0] / Z) for node in sorted(nodes, key=sp.default_sort_key)]
    ratios = [sp.cancel(rate / rates[0]) for rate in rates]
    if not rates or rates[0].has(Z) or not all(ratio.is_Rational for ratio in ratios):
        return None
    unit = sp.gcd(ratios) if len(ratios) > 1 else sp.S.One
    return (
        rates[0] * unit if max(abs(ratio / unit) for ratio in ratios) <= _HIGHEST_MULTIPLE else None
    )


def _substitutions(expr: Expr) -> Iterator[tuple[Expr, Expr]]:
    """Integrands in ``_T``, each with the value of ``_T``, which is 0 at z = 0."""
    powers = [p for p in expr.atoms(sp.Pow) if not p.exp.is_Integer] + [*expr.atoms(sp.log)]
    bases = {node.args[0] for node in powers if node.args[0].has(Z)}
    base = bases.pop() if len(bases) == 1 else sp.S.Zero
    if at_origin(base) == 1 and not (slope := base.diff(Z)).has(Z):
        grown = expr.xreplace({base: sp.exp(_T)}).xreplace({Z: (sp.exp(_T) - 1) / slope})
        yield grown * sp.exp(_T) / slope, sp.log(base)
    linear = {node for node in expr.atoms(sp.exp) if node.has(Z) and not (node.exp / Z).has(Z)}
    if rate := common_rate(linear):
        plain = expr.xreplace({e: (1 + _T) ** sp.cancel(e.exp / Z / rate) for e in linear})
        yield plain / (rate * (1 + _T)), sp.exp(rate * Z) - 1
    for node in expr.atoms(sp.exp) - linear:
        if node.has(Z) and not (factor := sp.cancel(expr / node / node.exp.diff(Z))).has(Z):
            yield factor * sp.exp(_T + at_origin(node.exp)), node.exp - at_origin(node.exp)


def _trigonometric(expr: Expr, cos: type, sin: type, tan: type) -> Expr | None:
    expr = expr.replace(tan, lambda u: sin(u) / cos(u))
    nodes = {node for node in expr.atoms(cos, sin) if node.has(Z)}
    if (rate := common_rate(nodes)) is None:
        return None
    sign, angle, c = 1 if cos is sp.cos else -1, Dummy(), Dummy()
    multiple = {n: sp.expand_trig(n.func(sp.cancel(n.args[0] / Z / rate) * angle)) for n in nodes}
    expr, meaning = masked(
        expr.xreplace(multiple), lambda node: node.has(angle) and node.is_Function
    )
    if expr.has(Z) or any(node.has(Z, angle) for node in meaning.values()):
        return None
    norm = 1 + sign * _T**2
    even, odd = split(expr.xreplace({sin(angle): _T * c, cos(angle): c}), c, 1 / norm)
    if odd == 0:
        found, back = _rational(even / (rate * norm), _T), rate * Z
    else:
        halved = expr.xreplace({sin(angle): 2 * _T / norm, cos(angle): (2 - norm) / norm})
        found, back = _rational(2 * halved / (rate * norm), _T), rate * Z / 2
    if found is None:
        return None
    found = found.xreplace({(sp.atan if sign > 0 else sp.atanh)(_T): back})
    candidates = [found.xreplace({sp.log(norm): -2 * sp.log(cos(back)), _T: tan(back)})]
    if found.is_rational_function(_T):
        s = Dummy()
        a, b = split(found.xreplace({_T: s / (1 + c)}), s, sign * (1 - c**2))
        whole = sp.expand(a) + sp.expand(b * s * c) / c
        candidates.append(whole.xreplace({c: cos(2 * back), s: sin(2 * back)}))
        candidates[-1] = candidates[-1].subs(sin(2 * back) / cos(2 * back), tan(2 * back))
    return shortest(candidates).xreplace(meaning)


def antiderivative(expr: Expr) -> Expr | None:
    """The integral of ``expr`` from 0 to z, if one of the rules applies."""
    if not is_small(expr):
        return None
    found = _direct(expr, Z)
    for integrand, value in _substitutions(expr) if found is None else ():
        if not integrand.has(Z) and (found := _direct(integrand, _T)) is not None:
            found = found.xreplace({_T: value})
            break
    for functions in (sp.cos, sp.sin, sp.tan), (sp.cosh, sp.sinh, sp.tanh):
        found = _trigonometric(expr, *functions) if found is None else found
    if found is None and expr.is_Add:
        parts = [antiderivative(term) for term in expr.args]
        found = None if None in parts else sp.Add(*parts)
    return None if found is None else tidy(found)
