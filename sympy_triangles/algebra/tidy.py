"""Makes formulas look as they would in a paper: a few rewritings, of which the shortest wins."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import reduce
from typing import Any

import sympy as sp
from sympy import Dummy, Expr, Symbol
from sympy.polys.fields import FracField
from sympy.polys.monomials import monomial_gcd
from sympy.polys.polyerrors import BasePolynomialError
from sympy.polys.rings import PolyElement

from .identities import degree_bound
from .origin import at_origin
from .series import SeriesError
from .variables import Z

LARGEST = 400
"""Formulas with more operations than this are left as they are."""
_HIGHEST_POWER = 12
"""A product of more sums than this can expand to thousands of terms."""
_MOST_DEGREE_TIMES_SYMBOLS = 36
"""The same bound where there are more than three symbols."""
_HARDEST_FACTORING = 700
"""Terms times symbols squared. Past this, SymPy's factoring takes seconds."""
_HARDEST_RATIONALISING = 6000
"""Nodes times symbols squared. Past this, the gcds that clear a root take seconds."""

BEYOND_THE_ALGEBRA = (BasePolynomialError, ZeroDivisionError, NotImplementedError, SeriesError)
"""What SymPy's algebra raises on an expression that it cannot take. It means "not found"."""


def shortest(candidates: Iterable[Expr]) -> Expr:
    """The first of the shortest."""
    return min(candidates, key=size)


def size(expr: Expr, is_below: bool = False) -> int:
    """The number of nodes less the signs, with a penalty for a fraction within a fraction."""
    if expr.is_Pow and expr.exp.is_negative:
        return 1 + 5 * is_below + size(expr.base, True) + (expr.exp != -1)
    parts = [part for part in expr.args if not (expr.is_Mul and part == -1)]
    return 1 + sum(size(part, is_below and not expr.is_Function) for part in parts)


def is_small(expr: Expr) -> bool:
    """Whether expanding ``expr`` is sure to be quick."""
    if size(expr) > LARGEST:
        return False
    # SymPy stores a polynomial densely, so one high power of z makes it slow to factor.
    if any(p.base == Z and p.exp.is_Integer and p.exp > _HIGHEST_POWER for p in expr.atoms(sp.Pow)):
        return False
    degree = degree_bound(expr)
    return (
        degree <= _HIGHEST_POWER and degree * len(expr.free_symbols) <= _MOST_DEGREE_TIMES_SYMBOLS
    )


def masked(expr: Expr, keep: Callable[[Expr], bool] = lambda _: False) -> tuple[Expr, dict]:
    """``expr`` with a symbol for each part that is not rational, and what the symbols mean."""
    names: dict[Expr, Symbol] = {}

    def walk(node: Expr) -> Expr:
        if node.is_Symbol or node.is_Rational or keep(node):
            return node
        if isinstance(node, (sp.Add, sp.Mul, sp.Tuple)) or (node.is_Pow and node.exp.is_Integer):
            return node.func(*map(walk, node.args))
        base, power = node.as_base_exp()
        if node.is_Pow and power.is_Rational:
            return names.setdefault(base ** sp.Rational(1, power.q), Dummy()) ** power.p
        return names.setdefault(node, Dummy())

    return walk(expr), {name: node for node, name in names.items()}


def _starts_negative(factor: Expr) -> bool:
    start = at_origin(factor)
    if start.is_number and start != 0:
        return bool(start.is_extended_negative)
    constant = factor.as_coeff_Add()[0]
    return bool(constant < 0) and not factor.has(sp.exp)


def _field_of(*exprs: Expr) -> FracField:
    """The rational functions in the symbols; far quicker than ``cancel`` on expressions."""
    return FracField(sorted(sp.Tuple(Z, *exprs).free_symbols, key=sp.default_sort_key), sp.ZZ)


def _factors(poly: PolyElement) -> list[tuple[PolyElement, int]]:
    monomial = poly.ring.term_new(reduce(monomial_gcd, poly), poly.content())
    rest = poly.quo_term(monomial.LT)
    if len(rest) * sum(degree > 0 for degree in rest.degrees()) ** 2 > _HARDEST_FACTORING:
        return [(monomial, 1), (rest, 1)]
    content, factors = rest.factor_list()
    return [(monomial * content, 1), *factors]


def factored(expr: Expr) -> Expr:
    """``expr`` as a product, with ``1 - z`` where SymPy would write ``z - 1``."""
    plain, meaning = masked(expr)
    field = _field_of(plain)
    number, powers = sp.S.One, dict[Expr, int]()
    for part in sp.Mul.make_args(plain):
        base, exponent = part.as_base_exp()
        if not (value := field.from_expr(base)):
            return sp.S.Zero**exponent
        for poly, side in (value.numer, exponent), (value.denom, -exponent):
            for factor, power in _factors(poly):
                content, primitive = factor.as_expr().as_coeff_Mul()
                number *= content ** (side * power)
                powers[primitive] = powers.get(primitive, 0) + side * power
    parts = []
    for factor, power in powers.items():
        factor = sp.collect(factor, list(meaning), sp.factor_terms).xreplace(meaning)
        if _starts_negative(factor):
            factor, number = -factor, number * (-1) ** power
        parts.append(factor**power)
    odd = next((k for k, part in enumerate(parts) if part.is_Add), None)
    if number < 0 and odd is not None:
        parts[odd], number = -parts[odd], -number
    return sp.Mul(number, *parts)


def square_root(value: Expr) -> Expr:
    """One of the two square roots, with the square factors taken out."""
    outside = inside = sp.S.One
    for factor in sp.Mul.make_args(sp.factor(value)):
        base, power = factor.as_base_exp()
        if factor.is_Rational:
            base, power, root = sp.sign(factor), sp.S.One, sp.sqrt(abs(factor))
            number, rest = root.as_coeff_Mul()
            outside, inside = outside * number, inside * rest**2
        elif not power.is_Integer:
            base, power = factor, sp.S.One
        outside, inside = outside * base ** (power // 2), inside * base ** (power % 2)
    return outside * sp.sqrt(inside.expand())


def is_square(value: Expr) -> bool:
    def roots(expr: Expr) -> set[Expr]:
        return {p for p in expr.atoms(sp.Pow) if not p.exp.is_Integer} | expr.atoms(type(sp.I))

    return roots(square_root(value)) <= roots(value)


def circular(square: Expr) -> tuple[Expr, type, type]:
    """A frequency with this square and its cos and sin; or, to avoid I, cosh and sinh."""
    if square.is_negative or is_square(-square):
        return square_root(-square), sp.cosh, sp.sinh
    return square_root(square), sp.cos, sp.sin


def split(expr: Expr, root: Symbol, square: Expr) -> tuple[Expr, Expr]:
    """``(a, b)`` such that the rational function ``expr`` is ``a + b*root``."""
    (expr, square), meaning = masked(sp.Tuple(expr, square))
    field = _field_of(expr, square)
    radicand = field.from_expr(square)

    def times(left: Any, right: Any) -> tuple[Any, Any]:
        (a, b), (c, d) = left, right
        return a * c + b * d * radicand, a * d + b * c

    def value(node: Expr) -> tuple[Any, Any]:
        if node == root or not node.has(root):
            return (field.zero, field.one) if node == root else (field.from_expr(node), field.zero)
        if node.is_Mul:
            return reduce(times, map(value, node.args))
        if node.is_Add:
            rationals, multiples = zip(*map(value, node.args), strict=True)
            return sum(rationals), sum(multiples)
        a, b = value(node.base)
        if node.exp < 0:
            norm = a * a - b * b * radicand
            a, b = a / norm, -b / norm
        return reduce(times, [(a, b)] * abs(node.exp))

    a, b = (part.as_expr().xreplace(meaning) for part in value(expr))
    return a, b


def as_quadratic(expr: Expr) -> tuple[Expr, Expr, Expr] | None:
    """``(a, b, square)``, rational in z, such that ``expr`` is ``a + b*sqrt(square)``."""
    plain, meaning = masked(expr)
    roots = [name for name, node in meaning.items() if node.has(Z)]
    if not roots:
        return expr, sp.S.Zero, sp.S.One
    square = meaning[roots[0]] ** 2
    if len(roots) > 1 or not square.is_rational_function(Z) or not is_small(expr):
        return None
    if size(expr) * len(plain.free_symbols | square.free_symbols) ** 2 > _HARDEST_RATIONALISING:
        return None
    try:
        a, b = split(plain, roots[0], square)
    except ZeroDivisionError:  # the root was rational after all
        return None
    return a.xreplace(meaning), b.xreplace(meaning), square


def _radical_forms(expr: Expr) -> list[Expr]:
    """The forms with the root only above, and only below, the line."""
    forms = []
    for side in 1, -1:
        if (parts := as_quadratic(expr**side)) is None or parts[1] == 0:
            break
        forms.append(factored((parts[0] + parts[1] * sp.sqrt(parts[2])) ** side))
    return forms


def _is_one(base: Expr) -> bool:
    return base.has(Z) and sp.cancel(at_origin(base)) == 1


def _denested(node: Expr) -> Expr:
    """Identities of powers and logarithms, which hold because their bases start at 1."""
    if isinstance(node, sp.exp):
        result, rest = sp.S.One, sp.S.Zero
        for term in sp.Add.make_args(sp.expand_mul(node.args[0]) if node.has(sp.log) else node.exp):
            logs = [f for f in sp.Mul.make_args(term) if isinstance(f, sp.log)]
            if len(logs) == 1:
                result *= _denested(logs[0].args[0] ** (term / logs[0]))
            else:
                rest += term
        return sp.powsimp(result, combine="exp") * sp.exp(_polished(rest))
    if isinstance(node, sp.log) or (node.is_Pow and not node.exp.is_Integer):
        inner = node.args[0]
        pairs = [factor.as_base_exp() for factor in sp.Mul.make_args(_polished(inner))]
        if not all(_is_one(base) or (base == sp.E and at_origin(e) == 0) for base, e in pairs):
            return node
        if isinstance(node, sp.log):
            return sp.Add(*(power * sp.log(base) for base, power in pairs))
        if len(pairs) == 1 or any(base == sp.E for base, _ in pairs):
            return sp.Mul(*(base ** _polished(power * node.exp) for base, power in pairs))
    return node


def _polished(expr: Expr) -> Expr:
    if expr.is_Atom or not is_small(expr):
        return expr
    product, best = factored(expr), shortest([expr, sp.expand_mul(expr)])
    return product if size(product) <= size(best) + 1 else best


def tidy(expr: Expr) -> Expr:
    """An equal formula that is no longer."""
    if not is_small(expr):
        return expr
    expr = expr.replace(lambda node: isinstance(node, Expr) and node.has(Z), _denested)
    expr = sp.powsimp(expr, combine="exp")
    quotients = {node: sp.sin(*node.args) / sp.cos(*node.args) for node in expr.atoms(sp.tan)}
    candidates = map(_polished, [expr, expr.xreplace(quotients)] if quotients else [expr])
    best = shortest(sp.powsimp(candidate, combine="exp") for candidate in candidates)
    if forms := _radical_forms(expr):
        # People expect the root in the numerator, and will bear a little length for that.
        best = shortest([best, *forms])
        return forms[0] if size(forms[0]) <= size(best) + 4 else best
    return best
