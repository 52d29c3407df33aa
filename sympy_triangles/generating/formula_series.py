"""Closed forms for a triangle whose entry is a hypergeometric term, or one sum of such.

The prover cuts the range of n, k and the index of summation into cones, on each of which the term
is a product of gamma functions. In the directions of a cone the sums are independent.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

import sympy as sp
from sympy import Dummy, Expr

from ..algebra.bivariate_series import neat
from ..algebra.closed_form import Form, Kind
from ..algebra.evaluation import is_undefined
from ..algebra.multiple_sums import multiple_sum
from ..algebra.variables import COLUMN, ROW, K, Y, Z
from ..structure.branches import DIRECTIONS, Opaque, Undecided
from ..structure.cells import Cell, Entry, N, Prover, R, S
from ..structure.matrices import SymbolicRule
from ..structure.summation import sum_of_entries

_INDEX = Dummy("j")
_MOST_CONES = 8
"""Each cone adds a summand, and more of them come from a poor choice of directions."""
_MOST_BASES = 12
"""Each choice of directions costs a run of the prover."""


def of_terms(term: Expr, first: int) -> Expr | None:
    """The sum of ``term*z**ROW`` from ``ROW = first`` on."""
    if term == 0:
        return term
    prover = Prover(SymbolicRule(term, (Dummy(), ROW, Dummy()), start=0), keep_signs=True)
    found = sum_of_entries(prover, Entry(K + first, 0))
    return None if found is None else found * Z**first


def _at_least_zero(bound: Expr) -> Expr | None:
    """A linear form with whole coefficients that is nonnegative just where ``bound`` is."""
    for node in bound.atoms(sp.floor, sp.ceiling):
        top, bottom = sp.fraction(sp.together(node.args[0]))
        if not bottom.is_Integer or bound.coeff(node) not in (1, -1):
            return None
        rounds_out = isinstance(node, sp.ceiling) == (bound.coeff(node) == 1)
        bound = bound.xreplace({node: top / bottom}) + (1 - 1 / bottom if rounds_out else 0)
    poly = bound.as_poly(ROW, COLUMN, _INDEX)
    if poly is None or poly.total_degree() != 1 or not (poly.domain.is_ZZ or poly.domain.is_QQ):
        return None
    return poly.clear_denoms()[1].as_expr()


def _summands(formula: Expr) -> list[tuple[Expr, list[Expr]]] | None:
    """Terms in n, k and an index, each with the forms that are nonnegative where it counts."""
    if not formula.has(sp.Sum):
        return [(formula, [_INDEX, -_INDEX])]
    if formula.is_Add or isinstance(formula, sp.Piecewise):
        parts = formula.args if formula.is_Add else [pair.expr for pair in formula.args]
        found = []
        for place, part in enumerate(parts):
            if (inner := _summands(part)) is None:
                return None
            for term, forms in inner:
                if not formula.is_Add:
                    term = sp.Piecewise(
                        *((term if m == place else 0, p.cond) for m, p in enumerate(formula.args))
                    )
                found.append((term, forms))
        return found
    factor, rest = formula.as_independent(sp.Sum, as_Add=False)
    if rest != formula:
        inner = _summands(rest)
        return inner and [(factor * term, forms) for term, forms in inner]
    if not isinstance(formula, sp.Sum) or len(formula.limits) > 1 or formula.function.has(sp.Sum):
        return None
    index, low, high = formula.limits[0]
    forms = [_at_least_zero(_INDEX - low), _at_least_zero(high - _INDEX)]
    # Reversed limits would make a negative sum.
    gap = sp.Piecewise((0, high >= low - 1), (1, True))
    ordered = Prover(SymbolicRule(gap, (_INDEX, ROW, COLUMN), start=0)).vanishes(
        Entry(R + S, S), (R, S)
    )
    if None in forms or not ordered:
        return None
    return [(formula.function.xreplace({index: _INDEX}), forms)]  # type: ignore[list-item]


def _support(term: Expr) -> Iterator[Expr]:
    """Forms that may well be nonnegative wherever the term is not zero."""
    for node in term.atoms(sp.binomial):
        yield from (node.args[1], node.args[0] - node.args[1])
    for node in term.atoms(sp.factorial):
        yield node.args[0]
    for node in term.atoms(sp.gamma):
        yield node.args[0] - 1


def _bases(forms: Sequence[Expr]) -> Iterator[tuple[dict[Expr, Expr], Sequence[Expr]]]:
    """n, k and the index in terms of three of the forms, where those reach every whole point."""
    variables = ROW, COLUMN, _INDEX
    for chosen in combinations(forms, 3):
        matrix, constants = sp.linear_eq_to_matrix(chosen, variables)
        if abs(matrix.det()) == 1:
            values = matrix.inv() * (sp.Matrix([R, S, N]) + constants)
            yield dict(zip(variables, values, strict=True)), chosen


def _cones(term: Expr, limits: list[Expr]) -> tuple[list[Cell], dict[Expr, Expr]] | None:
    """The fewest cones that cover the term's support, and n and k in the variables of the cones."""
    prover = Prover(SymbolicRule(term, (_INDEX, ROW, COLUMN), start=0), keep_signs=True)
    entry, limits = Entry(ROW, COLUMN, _INDEX), [*limits, COLUMN, ROW - COLUMN]
    if (plain := next(_bases(limits), None)) is None:
        return None

    def is_needed(form: Expr) -> bool:
        where = [f.xreplace(plain[0]) for f in (*limits, -form - 1)]
        return prover.vanishes(entry.xreplace(plain[0]), (R, S, N), where)

    candidates = {f for form in _support(term) if (f := _at_least_zero(form.expand())) is not None}
    forms = [*filter(is_needed, sorted(candidates - set(limits), key=sp.default_sort_key)), *limits]

    def is_cut(basis: dict[Expr, Expr]) -> int:
        """How many of the forms cut the cone of this basis."""
        return sum(any(c < 0 for c in sp.Poly(f.xreplace(basis), R, S, N).coeffs()) for f in forms)

    for basis in sorted((basis for basis, _ in _bases(forms)), key=is_cut)[:_MOST_BASES]:
        where = [form.xreplace(basis) for form in forms]
        try:
            cells = [
                c for c in prover.cells(entry.xreplace(basis), (R, S, N), where) if c.value != 0
            ]
        except Undecided:
            continue
        if len(cells) <= _MOST_CONES and not any(
            c.value.has(Opaque) or is_undefined(c.value) for c in cells
        ):
            return cells, basis
        return None
    return None


def of_formula(formula: Expr, kind: Kind) -> Iterator[Form]:
    """The series of the whole triangle."""
    total = sp.S.Zero
    if (summands := _summands(formula) if formula != 0 else []) is None:
        return
    for term, limits in summands:
        if (cones := _cones(term, limits)) is None:
            return
        cells, basis = cones
        for cell in cells:
            position = {name: poly.as_expr() for name, poly in cell.position.items()}
            n, k = (basis[index].xreplace(position) for index in (ROW, COLUMN))
            directions = [t for t in DIRECTIONS if sp.Tuple(*position.values()).has(t)]
            value = cell.value / sp.gamma(n + 1) if kind.exponential else cell.value
            if (found := multiple_sum(value, {Z: n, Y: k}, directions)) is None:
                return
            total += found
    yield Form(neat(total), "sum of hypergeometric terms", kind)
