"""Entries and named numbers under SymPy's own tools, and under threads."""

import gc
import sys
import weakref
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest
import sympy as sp
from oracles import hessenberg, plain_rows
from sympy import Eq, Limit, Piecewise, limit, oo
from sympy.abc import i, j, k, n, x, y, z

import sympy_triangles as st
from sympy_triangles import (
    GeneratedTriangle,
    arregui_polynomial,
    catalog,
    tangent_number,
    zeta_exact,
)
from sympy_triangles.support.extras import if_recent

p = sp.Symbol("p", integer=True, positive=True)


def test_limits_in_the_index_are_right():
    assert limit(zeta_exact(2 * p, "limit"), p, oo) == limit(zeta_exact(2 * n, "limit"), n, oo) == 1
    assert limit(tangent_number(p) / 2**p, p, oo) == oo


@pytest.mark.parametrize(
    "expr",
    [
        zeta_exact(2 * p),
        catalog.catalan()[p, 0] / 4**p,
        st.bernoulli_number(2 * p) / 2**p,
        st.entringer_number(p, 2) / p,
    ],
    ids=str,
)
def test_other_limits_in_the_index_stay_open(expr):
    assert isinstance(limit(expr, p, oo), Limit)


@pytest.mark.parametrize("end", [1, -1])
def test_the_slope_of_the_polynomial_at_an_end(end):
    quotient = (arregui_polynomial(n, x) - arregui_polynomial(n, end)) / (x - end)
    assert limit(quotient, x, end).subs(n, 2).doit() == 8 * end


@pytest.mark.parametrize(
    ("function", "targets"),
    [
        (tangent_number, [sp.bernoulli, sp.euler, sp.andre, sp.zeta]),
        (st.secant_number, [sp.bernoulli, sp.euler, sp.andre]),
        (st.zigzag_number, [sp.euler, sp.andre]),
        (st.bernoulli_number, [sp.bernoulli, sp.zeta]),
        (st.euler_number, [sp.euler, sp.andre]),
    ],
)
def test_rewriting_to_sympys_numbers(function, targets):
    for target in targets:
        found, places = function(n).rewrite(target), range(function.minimum, 7)
        assert found.has(target)
        assert [found.subs(n, m) for m in places] == [function(m) for m in places]


def test_sympy_may_probe_an_index_and_users_may_not():
    for value in tangent_number(n), catalog.pascal()[n - 1, 0]:
        with pytest.raises((ValueError, IndexError)):
            value.subs(n, 0)
        assert sp.simplify(Piecewise((0, Eq(n, 0)), (value, True))).subs(n, 1) == 1
    sp.core.cache.clear_cache()
    matrix = sp.Matrix([[tangent_number(p), 1], [1, tangent_number(p + 1)]])
    assert matrix.inv().subs(p, 2) == matrix.subs(p, 2).inv()
    with pytest.raises(NotImplementedError):
        sp.Sum(catalog.catalan()[n, 0] / n**2, (n, 1, oo)).is_convergent()


def test_evaluate_false_does_not_reach_inside():
    triangle = catalog.arregui(y)
    with sp.evaluate(False):
        found = (
            triangle.row(2),
            zeta_exact(6),
            tangent_number(7, evaluate=True),
            catalog.motzkin().ogf(z),
        )
    assert found == ([4 * y**2 + 2, 2, 4], sp.zeta(6), sp.andre(13), catalog.motzkin().ogf(z))


@pytest.mark.parametrize("modules", [None, "math", "mpmath", "sympy"])
@pytest.mark.parametrize("cse", [False, True])
def test_lambdify(modules, cse):
    triangle = catalog.arregui(x)
    expr = (
        triangle[n, 0] + triangle[n, 1] + sp.exp(tangent_number(n) - 2) + arregui_polynomial(n, x)
    )
    assert float(sp.lambdify((n, x), expr, modules, cse=cse)(2, 0.5)) == 9


def test_lambdify_takes_arrays():
    numpy = pytest.importorskip("numpy")
    assert list(sp.lambdify(n, catalog.catalan()[n, 0], "numpy")(numpy.arange(5))) == [
        1,
        1,
        2,
        5,
        14,
    ]


def test_lambdify_keeps_nothing_alive():
    # ``lambdify`` keeps a copy of its caller's variables, so the caller must have returned.
    def use_one():
        triangle = GeneratedTriangle(hessenberg(19 * x), (i, j))
        sp.lambdify((n, x), triangle[n, 0], "mpmath")
        return weakref.ref(triangle._definition)

    watched = use_one()
    sp.core.cache.clear_cache()
    gc.collect()
    assert watched() is None


@pytest.mark.parametrize("family", [sp.IndexedBase("b").__getitem__, sp.Function("b")])
def test_one_weight_of_a_family(family):
    changed = GeneratedTriangle.from_dyck_weights(family(k), k).subs(family(1), 5)
    assert changed[2, 0] == family(0) ** 2 + 5 * family(0)


def test_a_fraction_within_a_sum():
    assert (
        catalog.motzkin().continued_fraction(z, 2) + x * y == 1 / (1 - z - z**2 / (1 - z)) + x * y
    )


@pytest.mark.parametrize("printer", [str, sp.pretty, sp.latex])
def test_entries_print_apart(printer):
    long = [GeneratedTriangle(sum(x**m * i for m in range(30)) + c * x**15, (i, j)) for c in (1, 2)]
    triangles = [catalog.pascal(), catalog.arregui(x), catalog.arregui(y), *long]
    triangles += [GeneratedTriangle(lambda i, j: 1), GeneratedTriangle(lambda i, j: 2)]
    texts = [printer(triangle[n, 0]) for triangle in triangles]
    assert len(set(texts)) == len(texts)
    assert "pascal" in texts[0]
    assert "arregui" in texts[2]


def test_results_print_in_every_way():
    found = st.guess([1, 2, 10, 74, 706, 8162, 110410], z)
    assert r"a_{k}\text{ = k + 2}" in sp.latex(found)
    assert "a_k = k + 2" in sp.pretty(found)
    proved = catalog.tangent().generating_function(z)
    assert r"\frac{z^{2 n}}{(2 n)!} = \frac{1}{\cos^{2}{\left(z \right)}}" in proved._repr_latex_()
    assert "proved: S-fraction" in sp.pretty(proved)


def test_threads_may_share_a_triangle():
    entry, interval = hessenberg(1 / j), sys.getswitchinterval()
    expected = GeneratedTriangle(entry, (i, j)).rows(60)
    sys.setswitchinterval(1e-5)
    try:
        for _ in range(5):
            with ThreadPoolExecutor(4) as pool:
                assert (
                    list(pool.map(GeneratedTriangle(entry, (i, j)).row, range(56, 60)))
                    == expected[56:]
                )
    finally:
        sys.setswitchinterval(interval)


def test_a_library_that_is_too_old_is_absent(monkeypatch):
    for version, is_used in ("0.7.1", False), ("0.10.0", True):
        monkeypatch.setitem(sys.modules, "flint", SimpleNamespace(__version__=version))
        assert bool(if_recent("flint")) == is_used


def test_awkward_entries():
    root = (1 + sp.I) ** sp.Rational(-3, 2)
    assert abs((GeneratedTriangle(root, (i, j))[1, 0] - root).evalf()) < 1e-12
    hidden = sp.GoldenRatio**2 - sp.GoldenRatio - 1
    assert GeneratedTriangle.from_jacobi_weights(1, hidden, k)[14, 0].expand(func=True) == 1
    assert GeneratedTriangle(sp.Array([[x, 1, 0], [x, x, 1]])).rows(3) == plain_rows(
        Piecewise((x, j <= i), (1, Eq(j, i + 1)), (0, True)), 3
    )
