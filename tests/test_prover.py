"""Everything proved rests on the cells, so they are held against the rule, point by point."""

from itertools import product
from unittest.mock import patch

import pytest
import sympy as sp
from hypothesis import given, reject
from hypothesis import strategies as st
from oracles import has_series, hessenberg, plain_rows, tridiagonal
from strategies import families, grammar, wild
from sympy import KroneckerDelta, binomial
from sympy.abc import i, j, k, n, x, z

from sympy_triangles import GeneratedTriangle, NoClosedFormError
from sympy_triangles.structure import branches
from sympy_triangles.structure.branches import DIRECTIONS, Undecided
from sympy_triangles.structure.cells import Entry, Opaque, Prover, R, S
from sympy_triangles.structure.matrices import SymbolicRule

BOX = 9


@given(st.one_of(wild, families, grammar), st.booleans())
def test_the_cells_tile_the_matrix_and_hold_its_values(entry, keep_signs):
    entry = entry.xreplace({n: sp.S(3)})
    try:
        # The spot check is left out, as it would hide a mistake behind an open question.
        with patch("sympy_triangles.structure.cells.agrees_with_rule", return_value=True):
            prover = Prover(SymbolicRule(entry, (n, i, j)), keep_signs)
            cells = list(prover.cells(Entry(R, S), (R, S)))
    except Undecided:
        reject()
    covered = []
    for cell in cells:
        places = {}
        for point in product([*range(BOX), 23], repeat=2):
            places[tuple(int(cell.position[name](*point, 0)) for name in (R, S))] = point
        covered += [place for place in places if max(place) < BOX]
        for (r, s), point in list(places.items())[::7] if not cell.value.has(Opaque) else ():
            value = cell.value.xreplace(dict(zip(DIRECTIONS, map(sp.S, point), strict=False)))
            wanted = entry.xreplace({i: sp.S(r + 1), j: sp.S(s + 1)})
            found, wanted = (side.subs(x, sp.Rational(2, 7)).evalf(40) for side in (value, wanted))
            assert abs(found - wanted) <= (1 + abs(wanted)) / 10**30
    assert sorted(covered) == list(product(range(BOX), repeat=2))


@given(grammar, st.sampled_from([hessenberg, lambda entry: tridiagonal(1, entry, 1)]))
def test_rows_and_proofs_follow_plain_substitution(entry, shape):
    entry = shape(entry).subs(x, sp.Rational(2, 7))
    triangle, rows = GeneratedTriangle(entry, (i, j)), plain_rows(entry, 16)
    assert (triangle[15, 0], triangle.row(15)) == (rows[15][0], rows[15])
    try:
        found = triangle.generating_function(z)
    except NoClosedFormError:
        return
    shape = found.kind == "exponential", found.stride, found.offset
    assert found.expr is None or has_series(found.expr, [row[0] for row in rows], *shape)


@pytest.mark.parametrize(
    "entry",
    [
        binomial(3 + (-1) ** i, j),
        sp.rf(-2 + (-1) ** j, i),
        sp.ff(2 ** sp.Mod(i, 2), j),
        KroneckerDelta(i, j, (2, 5)) + KroneckerDelta(i + 1, j),
        sp.Piecewise((1, 0.1 * i >= 0.1 * j - 0.1), (0, True)),
    ],
    ids=str,
)
def test_functions_at_their_exceptions(entry):
    assert GeneratedTriangle(entry, (i, j)).row(15) == plain_rows(entry, 16)[15]


def test_a_wrong_branch_leaves_the_question_open(monkeypatch):
    entry = tridiagonal(1, sp.Abs(i - 3), 1)
    monkeypatch.setitem(branches.FUNCTIONS, sp.Abs, lambda value: branches.RING.one)
    triangle = GeneratedTriangle(entry, (i, j))
    assert triangle[20, 0] == plain_rows(entry, 21)[20][0]
    with pytest.raises(NoClosedFormError):
        triangle.ogf(z)


def test_rounding_in_a_condition_proves_nothing():
    with pytest.raises(NoClosedFormError):
        GeneratedTriangle(sp.Piecewise((1, 0.1 * i >= 0.1 * j - 0.1), (0, True)), (i, j)).ogf(z)


def test_an_integer_parameter_may_meet_a_pole():
    p = sp.Symbol("p", integer=True, positive=True)
    prover = Prover(SymbolicRule(binomial(p, i), (n, i, j)))
    assert all(cell.value.has(Opaque) for cell in prover.cells(Entry(R, S), (R, S)))


def test_which_denominators_are_never_zero():
    t = DIRECTIONS[0]
    for value in x * t + 1, (t + 1) * sp.exp(t), x ** (t + 1), (t + x) ** 2:
        assert branches.is_nonzero(value)
    with pytest.raises(branches.Split):
        branches.is_nonzero(x * t + t)
    with pytest.raises(Undecided):
        branches.is_nonzero(sp.sqrt(2) * t - 2 * sp.sqrt(2))
    with pytest.raises(Exception, match="undefined"):
        GeneratedTriangle.from_dyck_weights(1 / (x * k - 20 * x), k).ogf(z)
