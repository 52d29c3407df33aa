"""Rows and entries against plain matrix products, on every route through the engine."""

from fractions import Fraction

import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from oracles import ARREGUI, POINT, hessenberg, plain_rows, tridiagonal
from strategies import families, wild
from sympy import Eq, KroneckerDelta, Lambda, Mod, Piecewise, Rational, sqrt
from sympy.abc import i, j, k, n, x, y, z

from sympy_triangles import GeneratedTriangle, catalog
from sympy_triangles.engine import checkpoints, products

b = sp.IndexedBase("b")
KINDS = [
    i - 2 * j,
    Rational(1, 3) * i / j,
    x * i + y**2,
    j / x + x,
    (x + i) / (y + j),
    1 / (1 - x),
    b[i - j],
    b[n, j],
    sp.sin(x) + j,
    sqrt(2) * i + 1,
    1 / (1 + sqrt(2)),
    sqrt(x) + sp.I,
    sp.binomial(i, j),
    sp.Sum(k * x, (k, 1, i)),
    x**j,
    sp.exp(x * (i - j)),
    sp.Function("f")(i + j),
]


def at_the_point(value):
    return value.xreplace(POINT).expand()


def is_same(left, right):
    return left == right or sp.cancel(sp.radsimp(left - right).expand()) == 0


@given(
    st.lists(st.sampled_from(KINDS), min_size=2, max_size=2),
    st.sampled_from([i >= j - 1, i < j, Eq(Mod(i + j, 2), 0), i + j > n]),
)
def test_every_kind_of_entry_agrees_with_matrix_products(entries, test):
    entry = Piecewise((entries[0], test), (entries[1], True))
    found = GeneratedTriangle(entry, (i, j), step=n).rows(4)
    for ours, theirs in zip(found, plain_rows(entry, 4), strict=True):
        assert all(is_same(a, b) for a, b in zip(ours, theirs, strict=True))


@pytest.mark.parametrize("kind", KINDS[:4] + KINDS[8:10] + KINDS[12:16], ids=str)
def test_results_are_expanded(kind):
    entry = hessenberg(kind)
    assert GeneratedTriangle(entry, (i, j)).rows(5) == plain_rows(entry, 5)


@given(wild, st.sampled_from([0, 1]))
def test_proved_layouts_agree_with_matrix_products(entry, start):
    triangle = GeneratedTriangle(entry, (i, j), step=n, start=start)
    expected = plain_rows(entry, 19, start)
    assert triangle[18, 0] == expected[18][0]
    assert triangle.rows(19) == expected


@given(families, st.sampled_from([None, (1, 1), (7, 7), (8, 7), (9, 4), (14, 15), (5, 9)]))
def test_fast_paths_agree_with_matrix_products(entry, changed):
    if changed:
        entry += KroneckerDelta(i, changed[0]) * KroneckerDelta(j, changed[1])
    triangle = GeneratedTriangle(entry, (i, j), step=n)
    expected = plain_rows(entry.xreplace(POINT), 17)
    for row in 16, 13, 15:
        assert at_the_point(triangle[row, 0]) == expected[row][0]
    assert list(map(at_the_point, triangle.row(16))) == expected[16]


@pytest.mark.parametrize(
    "entry",
    [
        ARREGUI,
        tridiagonal(1, i * (x + y), i * (i - 1) * x * y),
        tridiagonal(1, x + i / y, j * (j + y)),
        tridiagonal(1 / x, y, Rational(2, 3)),
        tridiagonal(sqrt(2), i, j),
        tridiagonal(1, x, 4 - i),
        tridiagonal(1, 2, Piecewise((2, Eq(j, 1)), (1, True))),
        hessenberg(j * (j + x)),
        hessenberg(j**3 + x),
        hessenberg(i - j + 2),
        hessenberg(2 ** (i - j) * x),
    ],
    ids=str,
)
def test_each_route_to_the_first_column(entry):
    triangle = GeneratedTriangle(entry, (i, j))
    assert triangle.first_column(16) == [row[0] for row in plain_rows(entry, 16)]


@pytest.mark.parametrize("late", [0, Rational(1, 2), x])
def test_a_dense_matrix_whose_ring_changes_late(late):
    def entry(r, s):
        return (r * s + r) % 7 + 1 + (late if (r, s) == (45, 3) else 0)

    row = [1]
    for step in range(1, 51):
        row = [sum(v * entry(r, s) for r, v in enumerate(row, 1)) for s in range(1, step + 2)]
        row = [sp.expand(value) for value in row]
    assert GeneratedTriangle(entry).row(50) == row


def test_one_far_entry_changes_the_numbers():
    changed = GeneratedTriangle(
        tridiagonal(1, 1, 1) + KroneckerDelta(i, 40) * KroneckerDelta(j, 40), (i, j)
    )
    assert changed[78, 0] == catalog.motzkin()[78, 0]
    assert changed[79, 0] == catalog.motzkin()[79, 0] + 1


def test_growth_start_and_floats():
    entry = sp.Min(i + 2, j + 1)
    triangle = GeneratedTriangle(entry, (i, j), start=0, growth=2)
    assert triangle.rows(15) == plain_rows(entry, 15, 0, 2)
    assert triangle.matrix(2).shape == (3, 5)
    value = GeneratedTriangle(hessenberg(0.1 * x), (i, j))[20, 0].coeff(x, 20)
    assert value.is_Float
    assert abs(value / (sp.catalan(20) / 10**20) - 1) < 1e-13


def test_every_spelling_gives_one_triangle():
    expected = plain_rows(hessenberg(x), 3)
    r, s = sp.symbols("r s", integer=True, positive=True)
    for triangle in (
        GeneratedTriangle(Piecewise((x, r >= s - 1), (0, True)), (r, s)),
        GeneratedTriangle(Lambda((i, j), hessenberg(x))),
        GeneratedTriangle(Lambda((n, i, j), hessenberg(x))),
        GeneratedTriangle(lambda i, j: x if i >= j - 1 else 0),
        GeneratedTriangle(lambda n, i, j: x if i.is_Integer and i >= j - 1 else Fraction(0)),
        GeneratedTriangle([[x, x, 0], [x, x, x]]),
        GeneratedTriangle(sp.Matrix([[x, x, 0], [x, x, x]])),
        GeneratedTriangle.from_dyck_weights(x, k),
        GeneratedTriangle.from_riordan(*(w * 2 / (1 + sqrt(1 - 4 * x * z)) for w in (1, x * z)), z),
    ):
        assert triangle.rows(3) == expected


@pytest.mark.parametrize("exponential", [False, True])
@pytest.mark.parametrize(
    ("d", "h"),
    [(1 / (1 - x * z), z / (1 - z) ** 2), (sp.cos(z), 2 * sp.log(1 + z)), (1, sp.tan(z))],
)
def test_from_riordan_against_sympy_series(d, h, exponential):
    triangle = GeneratedTriangle.from_riordan(d, h, z, exponential)
    for m in 0, 1, 3:
        series = sp.series(d * h**m, z, 0, 7).removeO().expand()
        scales = [sp.factorial(r) / sp.factorial(m) if exponential else 1 for r in range(7)]
        expected = [(series.coeff(z, r) * scales[r]).expand() for r in range(7)]
        assert triangle.column(m, 7) == expected


def test_the_views_of_a_triangle():
    triangle, expected = GeneratedTriangle(ARREGUI, (i, j)), plain_rows(ARREGUI, 6)
    assert triangle[2, 7] == 0
    assert triangle.column(2, 4) == [0, 0, expected[2][2], expected[3][2]]
    assert triangle.row_sums(6) == [sum(row) for row in expected]
    polynomial = sum(entry * (y / 2) ** m for m, entry in enumerate(expected[5]))
    assert triangle.row_polynomial(5, y / 2) == polynomial.expand()
    assert list(triangle.as_matrix(6)[4, :]) == [*expected[4], 0]
    assert triangle.matrix(2) == sp.Matrix([[2 * x, 1 / x, 0], [2 * x, 0, 4 * x]])
    assert triangle.rows(0) == triangle.first_column(0) == []
    triangle.row(3).clear()
    assert triangle.row(3) == expected[3]


def test_rows_in_order_repeat_no_step_and_old_rows_are_dropped(monkeypatch):
    steps, step = [], products.Products.step
    monkeypatch.setattr(checkpoints, "BUDGET", 20_000)
    monkeypatch.setattr(
        products.Products, "step", lambda s, row, n: steps.append(n) or step(s, row, n)
    )
    triangle = catalog.pascal()
    for row in range(100):
        assert triangle.row(row)[row // 2] == sp.binomial(row, row // 2)
    assert steps == list(range(1, 100))
    assert triangle[37, 5] == sp.binomial(37, 5)
    assert 99 < len(steps) < 99 + 37


def test_deep_rows_need_no_recursion():
    assert catalog.pascal()[1500, 2] == 1500 * 1499 // 2
