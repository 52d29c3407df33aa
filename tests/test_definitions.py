"""Each kind of definition against a naive oracle, and each operation against ``Matrix``."""

import copy
import pickle
from functools import cache

import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from oracles import has_series, row_polynomials
from strategies import nonzero, small
from sympy import Eq, Piecewise, Sum, binomial, exp, factorial, oo, sqrt
from sympy.abc import i, j, k, m, n, x, y, z
from sympy.functions.combinatorial.numbers import stirling

import sympy_triangles
from sympy_triangles import GeneratedTriangle as G
from sympy_triangles import UndefinedEntryError, catalog

F = sp.Function("T")
PASCAL = Eq(F(n, k), F(n - 1, k) + F(n - 1, k - 1))


def naive_rows(right, keys, count):
    @cache
    def entry(row, column):
        if not 0 <= column <= row:
            return sp.S.Zero
        names = [F(row, column), F(n, column), F(n, n - (row - column))]
        rules = [sp.S(keys[name]) for name in names if name in keys]
        if row == 0:
            rule = next((rule for rule in rules if not rule.has(F)), sp.S.One)
        else:
            rule = rules[0] if rules else right
        return sp.cancel(rule.subs({n: row, k: column}).doit().replace(F, entry))

    return [[entry(row, column) for column in range(row + 1)] for row in range(count)]


def is_same(rows, others):
    return all(
        sp.cancel(a - b) == 0
        for pair in zip(rows, others, strict=True)
        for a, b in zip(*pair, strict=True)
    )


coefficients = st.one_of(
    small, st.sampled_from([n, k + 1, n - k, x, sp.Rational(1, 2), 1 / (k + 1), 1 / x])
)
reaches = st.sampled_from(
    [
        F(n - 1, k),
        F(n - 1, k - 1),
        F(n - 1, k + 1),
        F(n - 2, k - 1),
        F(n - 3, k),
        F(n - 1, k - 2),
        F(n - 1, n - k),
        Sum(F(n - 1, j), (j, k - 1, n - 1)),
        Sum(j * F(n - j, k - 1), (j, 1, n)),
        sp.S.One,
        F(n - 1, k) * F(n - 2, k - 1),
    ]
)
keys = st.dictionaries(
    st.sampled_from([F(0, 0), F(2, 1), F(n, 0), F(n, 1), F(n, n), F(n, n - 1)]),
    st.sampled_from([2, 0, n + 1, x, 3 * F(n - 1, 0) + F(n - 1, 1)]),
    max_size=3,
).map(
    lambda found: {
        key: value for key, value in found.items() if key.has(n) or not sp.S(value).has(n)
    }
)


@given(
    st.lists(st.tuples(coefficients, reaches), min_size=1, max_size=3),
    st.sampled_from([0, F(n, k - 1), F(n, k + 1)]),
    keys,
)
def test_recurrences(terms, same_row, given_keys):
    right = sp.Add(same_row, *(c * entry for c, entry in terms))
    triangle = G.from_recurrence(Eq(F(n, k), right, evaluate=False), given_keys)
    assert is_same(triangle.rows(6), naive_rows(right, given_keys, 6))


def test_a_recurrence_in_its_many_spellings():
    rows = catalog.pascal().rows(16)
    for equation, given_keys, start in [
        (Eq(F(n + 1, k + 1), F(n, k + 1) + F(n, k)), {}, 0),
        (Eq(k * F(n + 1, k), (n + 1) * F(n, k - 1)), {F(m, 0): 1}, 0),
        (PASCAL.reversed, {F(1, 1): 1}, 1),
        (PASCAL.lhs - PASCAL.rhs, [Eq(F(n, 0), 1)], (3, 0)),
        (Eq(F(n, k), Sum(F(n - j, k - 1), (j, 1, oo))), {F(n + 1, 0): F(n, 0)}, 0),
    ]:
        assert G.from_recurrence(equation, given_keys, start).rows(16) == rows


def test_long_chains_need_no_recursion():
    leftwards = G.from_recurrence(Eq(F(n, k), F(n, k + 1) + 1))
    assert leftwards[1100, 0] == 1101


def test_a_recurrence_on_the_row_above_is_a_matrix():
    tangent = G.from_recurrence(
        Eq(F(n, k), (k + 1) * (k + 2) * Sum(F(n - 1, j), (j, k - 1, n - 1)))
    )
    assert tangent.row(20) == catalog.tangent().row(20)
    assert tangent.egf(z, stride=2, offset=1) == sp.tan(z)
    assert tangent.matrix(3) == catalog.tangent().matrix(3)


@pytest.mark.parametrize(
    "formula",
    [
        Sum(binomial(n, j) * Sum(x**i, (i, j, k)), (j, 0, k)),
        sp.Product(j + x, (j, k, n)) / factorial(k),
        sp.fibonacci(n - k) + sp.totient(k + 1) + 1 / factorial(n - 2 * k),
        Piecewise((1, Eq(k, 0)), (n / k * binomial(n + k - 1, 2 * k - 1), True)),
    ],
    ids=str,
)
def test_formulas(formula):
    def plain(expr):
        if isinstance(expr, (Sum, sp.Product)):
            index, low, high = expr.limits[-1]
            inner = (
                expr.func(expr.function, *expr.limits[:-1]) if expr.limits[1:] else expr.function
            )
            if low > high + 1:
                return -plain(Sum(inner, (index, high + 1, low - 1)))
            join = sp.Add if isinstance(expr, Sum) else sp.Mul
            return join(*(plain(inner.subs(index, value)) for value in range(low, high + 1)))
        return expr.func(*map(plain, expr.args)) if expr.has(Sum, sp.Product) else expr

    expected = [
        [plain(formula.xreplace({n: sp.S(a), k: sp.S(b)})) for b in range(a + 1)] for a in range(6)
    ]
    assert is_same(G.from_formula(formula, (n, k)).rows(6), expected)


def test_formulas_with_series_and_other_triangles():
    assert G.from_formula(sp.hyper([-k, k - n], [1], 2), (n, k)).row(4) == [1, 7, 13, 7, 1]
    shifted = G.from_formula(catalog.stirling_second()[n - 1, k - 1], (n, k))
    assert shifted.row(5) == [0] + [stirling(4, column) for column in range(5)]
    assert G.from_formula(n + 10 * k, (n, k), start=(2, 1)).rows(2) == [[12], [13, 23]]


@pytest.mark.parametrize(
    ("make", "series", "entry"),
    [
        (G.from_ogf, 1 / (1 - x * z - y * z), binomial(n, k) * x ** (n - k)),
        (G.from_ogf, 1 / sqrt((1 - z - y * z) ** 2 - 4 * y * z**2), binomial(n, k) ** 2),
        (
            G.from_ogf,
            Sum(factorial(m) * (z + y * z) ** m, (m, 0, oo)),
            factorial(n) * binomial(n, k),
        ),
        (
            G.from_ogf,
            sp.Product(1 / (1 - y * z**m), (m, 1, oo)),
            lambda a, b: sp.functions.combinatorial.numbers.nT(a, b) if a else 1,
        ),
        (
            G.from_egf,
            sp.Derivative(exp(y * (exp(z) - 1)), z) / y,
            lambda a, b: stirling(a + 1, b + 1),
        ),
        (
            G.from_egf,
            exp(-y * sp.LambertW(-z)),
            lambda a, b: binomial(a - 1, b - 1) * a ** (a - b) if a else 1,
        ),
        (
            G.from_egf,
            exp(y * z) * sp.besseli(0, 2 * z),
            lambda a, b: binomial(a, b) * binomial(a - b, (a - b) // 2) * ((a - b + 1) % 2),
        ),
        (
            G.from_egf,
            (1 - y) / (1 - y * exp(z * (1 - y))),
            lambda a, b: catalog.eulerian()[a, a - b],
        ),
        (
            G.from_egf,
            sp.Si(y * z).diff(z) / y * exp(z),
            lambda a, b: binomial(a, b) * sp.cos(sp.pi * b / 2) / (b + 1),
        ),
    ],
)
def test_series(make, series, entry):
    entry = sp.Lambda((n, k), entry) if isinstance(entry, sp.Expr) else entry
    assert make(series, z, y).rows(10) == [[entry(a, b) for b in range(a + 1)] for a in range(10)]


@given(st.lists(small, min_size=5, max_size=5), st.lists(small, min_size=5, max_size=5))
def test_delta_against_its_fraction(r, s):
    fraction = sp.S.One
    for a, b in reversed(list(zip(r, s, strict=True))):
        fraction = 1 / (1 - (a + b * y) * z * fraction)
    triangle = G.from_delta(r, s)
    assert has_series(fraction, row_polynomials(triangle.rows(6)))
    with pytest.raises(IndexError):
        triangle.row(6)


@pytest.mark.parametrize("make", [G.from_jacobi_weights, G.from_motzkin_weights, G.from_delta])
def test_weights_in_every_form(make):
    first = int(make != G.from_delta)
    expected = make(k + x, 1 + k % 2, k).rows(5)
    for one, other in [
        (lambda level: level + x, sp.SeqPer((1, 2))),
        (sp.sequence(m + x, (m, 0, oo)), [1 + level % 2 for level in range(first, 6)]),
        ([level + x for level in range(5)], sp.Lambda(m, 1 + m % 2)),
    ]:
        triangle = make(one, other, k)
        assert (triangle.rows(5), triangle.free_symbols) == (expected, {x})
        assert triangle.subs(x, 2).row(4) == [entry.subs(x, 2) for entry in expected[4]]


def test_lists_and_ragged_blocks_give_the_rows_that_they_determine():
    assert G([[1, 1], [1, 1, 1], [0, 1, 1, 1]]).rows(4) == catalog.motzkin().rows(4)
    for triangle, last in (
        (G.from_jacobi_weights([1, 1, 1], [1, 1]), 3),
        (G.from_dyck_weights([1, 1, 1]), 2),
    ):
        assert triangle[last, 0] in (4, 2)
        with pytest.raises(IndexError):
            triangle.row(last + 1)


def test_stretched_and_formal_riordan_arrays():
    assert G.from_riordan(2 / (1 - z), z**2 / (1 - z), z).row(5) == [
        2 * binomial(5 - c, c) for c in range(6)
    ]
    formal = Sum(factorial(m) * z**m, (m, 0, oo))
    assert G.from_riordan(formal, z * formal, z).row(4) == [24, 16, 9, 4, 1]


invertible = st.builds(
    lambda a, b, corner: G.from_formula(
        Piecewise((corner, Eq(n, k)), (a * n + b * k + 1, True)), (n, k)
    ),
    small,
    st.sampled_from([1, x]),
    nonzero | st.just(x + 1),
) | st.sampled_from([catalog.pascal(), catalog.hermite(), catalog.arregui(x)])


@given(invertible, invertible)
def test_operations_against_matrix_arithmetic(left, right):
    one, other = left.as_matrix(5), right.as_matrix(5)
    assert (left.inverse().as_matrix(5) * one).applyfunc(sp.cancel) == sp.eye(5)
    assert ((left @ right).as_matrix(5) - one * other).applyfunc(sp.cancel) == sp.zeros(5)
    assert left.reverse().row(4) == list(reversed(left.row(4)))


def weight(level):
    return level + x


def every_kind():
    return [
        G.from_recurrence(
            Eq(k * F(n + 1, k), x * F(n, k) + Sum(F(n, j), (j, 0, k))), {F(n, 1): x}, start=1
        ),
        G.from_formula(Sum(x**j, (j, k, n)), (n, k), start=(1, 0)),
        G.from_ogf(1 / (1 - x * z - y * z), z, y),
        G.from_egf(exp(x * z + y * z), z, y),
        G.from_delta(x + k, 1, k),
        G.from_delta([x, 1, 2], [1, 1, 1], k),
        G.from_jacobi_weights([x, 1, 2], k, k),
        catalog.arregui(x).inverse(),
        (catalog.pascal() @ catalog.narayana(x)).reverse(),
    ]


@pytest.mark.parametrize(
    "triangle", [*every_kind(), G.from_delta(weight, k, k).subs(y, 1)], ids=str
)
def test_each_kind_is_a_sympy_object(triangle):
    row = triangle.row(2)
    for twin in (
        triangle.func(*triangle.args),
        pickle.loads(pickle.dumps(triangle)),
        copy.deepcopy(triangle),
    ):
        assert (twin, hash(twin), twin.row(2)) == (triangle, hash(triangle), row)
    assert triangle.free_symbols == {x}
    for new in 3, j, n, k, z, y:
        changed = pickle.loads(pickle.dumps(triangle.subs(x, new)))
        assert is_same([changed.row(2)], [[entry.subs(x, new) for entry in row]])
    assert sp.limit(triangle[n, 0], x, 2).subs(n, 2).doit() == row[0].subs(x, 2)


@pytest.mark.parametrize("triangle", every_kind(), ids=str)
def test_each_kind_reads_back(triangle):
    assert eval(sp.srepr(triangle), vars(sp) | vars(sympy_triangles)) == triangle


def test_printing_as_written():
    assert (
        str(G.from_recurrence(PASCAL, {F(n, 0): 2}))
        == f"GeneratedTriangle.from_recurrence({PASCAL}, {{T(n, 0): 2}})"
    )
    assert (
        str(G.from_formula(Sum(j, (j, k, n)), (n, k)).inverse())
        == "GeneratedTriangle.from_formula(Sum(j, (j, k, n)), (n, k)).inverse()"
    )


def solved(right, *more):
    return G.from_recurrence(Eq(F(n, k), right), *more)


@pytest.mark.parametrize(
    ("mistake", "error", "message"),
    [
        (
            lambda: solved(2 * F(n, k) + 1).row(1),
            UndefinedEntryError,
            r"T\(1, 0\) needs its own value",
        ),
        (
            lambda: solved(F(n, k - 1) + F(n, k + 1)).row(1),
            UndefinedEntryError,
            r"own value, through T\(1, 1\)",
        ),
        (
            lambda: solved(F(n + 1, k)).row(1),
            UndefinedEntryError,
            r"T\(2, 0\), which is in a later row",
        ),
        (
            lambda: solved(F(n - 1, k - 1) / k).row(1),
            UndefinedEntryError,
            r"T\(1, 0\).*zero.*T\(n, 0\): ",
        ),
        (
            lambda: solved(1 / F(n - 1, k), {}, 1).row(1),
            UndefinedEntryError,
            r"T\(2, 2\).*T\(n, n\): ",
        ),
        (lambda: solved(1, {F(1, 2): 1}), ValueError, "outside the triangle"),
        (lambda: solved(1, {F(2 * n, n): 1}), ValueError, "a column or a diagonal"),
        (lambda: solved(1, {(0, 0): 1}), TypeError, "each key"),
        (lambda: solved(F(n - 1)), ValueError, "a row and a column"),
        (lambda: G.from_recurrence("T(n, k) = 1"), TypeError, "equation"),
        (lambda: G.from_recurrence(Eq(n, k)), ValueError, "must hold the entry"),
        (lambda: G.from_formula(1 / k, (n, k)).row(0), UndefinedEntryError, r"\(0, 0\).*Piecewise"),
        (lambda: G.from_formula("n", (n, k)), TypeError, "string"),
        (lambda: G.from_ogf(1 / (1 - z * y**2), z, y), ValueError, r"\(1, 2\), to the right"),
        (lambda: G.from_ogf(1 / (1 - z - y), z, y), ValueError, "no polynomial in y"),
        (lambda: G.from_egf(sp.log(z), z, y), ValueError, "singular"),
        (lambda: G.from_ogf(Sum(z / (m + 1), (m, 0, oo)), z, y), ValueError, "higher powers"),
        (
            lambda: catalog.eulerian().inverse().row(3),
            UndefinedEntryError,
            r"\(1, 1\) on the diagonal",
        ),
        (lambda: catalog.secant_tangent().inverse(), ValueError, "lower triangular"),
        (lambda: catalog.pascal() @ catalog.secant_tangent(), ValueError, "lower triangular"),
        (lambda: G.from_delta(k, 1), TypeError, "pass that symbol"),
        (lambda: G.from_formula(n - k, (n, k)).matrix(2), ValueError, r"\(0, 0\) is 0"),
    ],
)
def test_the_error_names_the_cause_and_the_entry(mistake, error, message):
    with pytest.raises(error, match=message):
        mistake()
