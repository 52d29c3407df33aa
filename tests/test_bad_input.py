"""Each mistake gets an error that names it, and leaves the triangle usable."""

import itertools

import pytest
import sympy as sp
from oracles import ARREGUI, hessenberg, plain_rows
from sympy import Rational
from sympy.abc import i, j, k, n, x, z

import sympy_triangles as st
from sympy_triangles import GeneratedTriangle, LimitError, UndefinedEntryError, config

T = GeneratedTriangle(ARREGUI, (i, j))
BLOCK = GeneratedTriangle([[x, 1 / x, 0], [x, 0, x]])
G = GeneratedTriangle

MISTAKES = [
    (lambda: G("i + j", (i, j)), TypeError, "string"),
    (lambda: G([["x", 1]]), TypeError, r"\(1, 1\) is the string"),
    (lambda: G(lambda i, j: "1").row(1), TypeError, "string"),
    (lambda: G(lambda i, j: None).row(1), TypeError, "NoneType"),
    (lambda: G(lambda i: 1), TypeError, r"\(i, j\) or \(n, i, j\)"),
    (lambda: G(i + j), TypeError, "indices are missing"),
    (lambda: G(i + j, (i, i)), ValueError, "distinct"),
    (lambda: G(i + j, (i, j), step=i), ValueError, "distinct"),
    (lambda: G(i + j, (i, 2)), TypeError, "Symbol"),
    (lambda: G(i + j, ("i", "j")), TypeError, "Symbol"),
    (lambda: G(i + j, (i,)), ValueError, "two symbols"),
    (lambda: G(i + j, sp.symbols("i j", integer=True)), ValueError, "assumptions differ"),
    (lambda: G(i > j, (i, j)), TypeError, "expression"),
    (lambda: G(sp.Symbol("A", commutative=False), (i, j)), TypeError, "commutative"),
    (lambda: G(i, (i, j), start=2), ValueError, "start"),
    (lambda: G(i, (i, j), growth=0), ValueError, "growth"),
    (lambda: G.from_dyck_weights("k", k), TypeError, "string"),
    (lambda: G.from_riordan(1, 1 + z, z), ValueError, "h must be"),
    (lambda: G.from_riordan(1 / z, z, z), ValueError, "singular"),
    (lambda: G.from_riordan(1, sp.sqrt(z), z), ValueError, "fractional power"),
    (lambda: T[3], TypeError, "T.row"),
    (lambda: T[1.5, 0], TypeError, "integer"),
    (lambda: T[Rational(1, 2), 0], ValueError, "integer"),
    (lambda: T[n, 0].subs(n, Rational(1, 2)), ValueError, "integer"),
    (lambda: T[-1, 0], IndexError, "at least 0"),
    (lambda: T[2, -1], IndexError, "column"),
    (lambda: T[n, -1], IndexError, "column"),
    (lambda: T["2", 0], TypeError, "integer"),
    (lambda: T.rows(-1), ValueError, "count"),
    (lambda: BLOCK[3, 0], IndexError, "rows 0 to 2"),
    (lambda: BLOCK.rows(4), IndexError, "finite block"),
    (lambda: T.subs(x, 0)[2, 0], UndefinedEntryError, r"\(1, 2\).*limit"),
    (lambda: T.subs(x, 0)[50, 0], UndefinedEntryError, r"\(1, 2\).*limit"),
    (lambda: T.subs(x, 0).egf(z), UndefinedEntryError, r"\(1, 2\)"),
    (lambda: G(hessenberg(j / (j - 20)), (i, j))[30, 0], UndefinedEntryError, r"\(19, 20\)"),
    (lambda: G(sp.Piecewise((1, i >= j)), (i, j)).row(1), UndefinedEntryError, "last branch"),
    (lambda: T[10**9, 0], LimitError, "max_rows"),
    (lambda: T.rows(10**5000), LimitError, "max_rows"),
    (lambda: T.matrix(10**9), LimitError, "max_rows"),
    (lambda: T.ogf(x), ValueError, "another symbol"),
    (lambda: T.ogf("z"), TypeError, "Symbol"),
    (lambda: T.ogf(z, z), ValueError, "mark the columns"),
    (lambda: T.ogf(z, sp.Symbol("m", integer=True)), ValueError, "mark the columns"),
    (lambda: T.ogf(z, 10**6), LimitError, "max_column"),
    (lambda: T.egf(z, stride=0), ValueError, "stride"),
    (lambda: T.continued_fraction(z, 10**4), LimitError, "max_depth"),
    (lambda: T.recurrence(x, n), TypeError, "Function"),
    (lambda: st.zeta_exact(7), ValueError, "even"),
    (lambda: st.zeta_exact(1), ValueError, "pole"),
    (lambda: st.zeta_exact("2"), TypeError, "integer"),
    (lambda: st.zeta_exact(2 * sp.Symbol("n", integer=True) + 1), ValueError, "even"),
    (lambda: st.zeta_exact(4, "euler"), ValueError, "choose from tangent"),
    (lambda: st.zeta_exact(2 * n, "paths"), ValueError, "needs a number"),
    (lambda: st.zeta_exact(10**9), LimitError, "max_rows"),
    (lambda: st.zeta_exact(100, "paths"), LimitError, "tangent"),
    (lambda: st.zeta_exact(10**4, "polytope"), LimitError, "max_dimension"),
    (lambda: st.beta_exact(2), ValueError, "odd"),
    (lambda: st.beta_exact(10**9 + 1), LimitError, "max_rows"),
    (lambda: st.check_zeta(3), ValueError, "even"),
    (lambda: st.check_zeta(2, digits=0), ValueError, "digits"),
    (lambda: st.check_zeta(2, digits=10**9), LimitError, "max_digits"),
    (lambda: st.check_zeta(2, value="pi**2/6"), TypeError, "string"),
    (lambda: st.check_zeta(2, value=x), ValueError, "number"),
    (lambda: st.tangent_number(0), ValueError, "at least 1"),
    (lambda: st.tangent_number("1 + 1"), TypeError, "integer"),
    (lambda: st.bernoulli_number(10**9), LimitError, "max_rows"),
    (lambda: st.arregui_polynomial(-1, x), ValueError, "at least 0"),
    (lambda: st.arregui_polynomial(2, "x"), TypeError, "string"),
    (lambda: st.catalog.arregui("x"), TypeError, "string"),
    (lambda: st.tangent_by_floor(1), ValueError, "fails at n = 1"),
    (lambda: st.MotzkinPath((1, -1, -1, 1)), ValueError, "step 3 goes below"),
    (lambda: st.MotzkinPath((1, 0)), ValueError, "ends at height 1"),
    (lambda: st.nu((0, 2)), ValueError, "step 2 is 2"),
    (lambda: st.phi((1, 3, 3)), ValueError, "position 3 holds 3 again"),
    (lambda: st.phi((0, 1)), ValueError, "position 1 holds 0"),
    (lambda: st.phi_preimages((-1, 1)), ValueError, "step 1"),
    (lambda: st.motzkin_paths(-1), ValueError, "at least 0"),
    (lambda: st.path_sum(st.nu, 5000), LimitError, "from_motzkin_weights"),
    (lambda: st.permutation_sum(len, 50), LimitError, "from_motzkin_weights"),
    (lambda: st.guess({1, 2, 3}, z), TypeError, "list"),
    (lambda: st.guess([1, "2"], z), TypeError, "item 1"),
    (lambda: st.guess([1, z], z), ValueError, "another symbol"),
    (lambda: st.guess(itertools.count(), z), LimitError, "pass fewer"),
    (lambda: st.guess([], z), ValueError, "empty"),
    (lambda: st.jacobi_weights([0, 1, 1]), ValueError, "first term"),
    (lambda: st.jacobi_weights([1, 0, 0, 1, 0]), ValueError, "no J-fraction"),
    (lambda: st.production_matrix([[2], [1, 1]]), ValueError, "row 0"),
    (lambda: st.production_matrix([[1], [1, 1], [1, 2]]), ValueError, "row 2"),
    (lambda: st.production_matrix([[1], [1, 0], [2, 0, 0]]), ValueError, "no matrix"),
    (lambda: st.verify(triangles={"nonsense": T}), ValueError, "no triangle"),
    (lambda: setattr(config, "max_row", 5), AttributeError, "max_rows"),
    (lambda: setattr(config, "max_rows", 0), ValueError, "at least 1"),
]


@pytest.mark.parametrize(("mistake", "error", "message"), MISTAKES)
def test_the_error_names_the_cause(mistake, error, message):
    with pytest.raises(error, match=message):
        mistake()
    assert T[2, 0] == 4 * x**2 + 2


def test_limits_are_adjustable():
    with config.override(max_rows=5):
        assert T.row(5)
        with pytest.raises(LimitError):
            T.row(6)
    assert len(T.row(6)) == 7


@pytest.mark.parametrize("error", [KeyboardInterrupt, ZeroDivisionError])
@pytest.mark.parametrize("call", [1, 7, 20, 41])
def test_an_interrupted_function_does_no_harm(error, call):
    calls = []

    def entry(i, j):
        calls.append((i, j))
        if len(calls) == call:
            raise error
        return x * i + j / x if j > 3 else i

    triangle = GeneratedTriangle(entry)
    with pytest.raises(error):
        triangle.row(6)
    expected = plain_rows(sp.Piecewise((x * i + j / x, j > 3), (i, True)), 7)
    assert triangle.rows(7) == expected


def test_rows_before_an_undefined_entry_stay_right():
    triangle = GeneratedTriangle(hessenberg(1 / (j - 16)), (i, j))
    with pytest.raises(UndefinedEntryError):
        triangle.row(20)
    assert triangle.rows(15) == plain_rows(hessenberg(1 / (j - 16)), 15)
