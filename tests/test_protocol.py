"""A triangle and its entries as SymPy objects."""

import copy
import pickle
from pathlib import Path

import mpmath
import pytest
import sympy as sp
from oracles import ARREGUI, hessenberg, plain_rows
from sympy import Limit, Sum, limit
from sympy.abc import i, j, k, m, n, x, y, z

import sympy_triangles
from sympy_triangles import GeneratedTriangle, arregui_polynomial, catalog, zeta_exact

T = GeneratedTriangle(ARREGUI, (i, j))


def by_function(i, j):
    return x if i >= j - 1 else 0


def symbolic_triangles():
    return [
        GeneratedTriangle(ARREGUI, (i, j)),
        GeneratedTriangle(n * x + sp.IndexedBase("b")[i], (i, j), step=n, start=0, growth=2),
        GeneratedTriangle(Sum(x**k, (k, 0, i)), (i, j)),
        GeneratedTriangle([[x, 1 / x, 0], [x, 0, x]]),
        GeneratedTriangle.from_riordan(sp.exp(x * z), sp.tan(z), z, exponential=True),
        GeneratedTriangle(ARREGUI, (i, j)).subs(x, x + i),
    ]


@pytest.mark.parametrize(
    "triangle", [*symbolic_triangles(), GeneratedTriangle(by_function)], ids=str
)
def test_rebuilding_and_substituting(triangle):
    row = triangle.row(2)
    for twin in (
        triangle.func(*triangle.args),
        pickle.loads(pickle.dumps(triangle)),
        copy.deepcopy(triangle),
    ):
        assert (twin, hash(twin), twin.row(2)) == (triangle, hash(triangle), row)
    assert x in triangle.free_symbols
    assert triangle.has(x)
    for new in 3, j, n, z, k:
        expected = [entry.subs(x, new).expand() for entry in row]
        for changed in triangle.subs(x, new), triangle.xreplace({x: sp.S(new)}):
            assert [sp.cancel(a - b) for a, b in zip(changed.row(2), expected, strict=True)] == [
                0
            ] * len(row)
            assert pickle.loads(pickle.dumps(changed)).row(2) == changed.row(2)
            assert x not in changed.free_symbols


@pytest.mark.parametrize("triangle", symbolic_triangles(), ids=str)
def test_srepr_reads_back(triangle):
    names = vars(sp) | vars(sympy_triangles)
    assert eval(sp.srepr(triangle), names) == triangle
    assert eval(sp.srepr(triangle[m, 0]), names) == triangle[m, 0]


def test_stored_pickles_still_open():
    triangles, entry = pickle.loads(Path(__file__).with_name("stored-0.1.pickle").read_bytes())
    assert triangles == symbolic_triangles()
    assert triangles[0].rows(4) == plain_rows(ARREGUI, 4)
    assert entry.subs(n, 2) == 4 * x**2 + 2


def test_indices_are_bound():
    r, s = sp.symbols("r s", integer=True)
    assert GeneratedTriangle(ARREGUI.subs({i: r, j: s}), (r, s)) == T
    assert T.free_symbols == {x}
    assert T.subs(i, 2) == T != T.subs(x, y)
    assert GeneratedTriangle(i, (i, j)) != GeneratedTriangle(i, (j, i))
    assert GeneratedTriangle(i, (i, j)) != GeneratedTriangle(i, (i, j), start=0)
    swapped = GeneratedTriangle(x + 2 * y, (i, j)).subs({x: y, y: x}, simultaneous=True)
    assert swapped[1, 0] == y + 2 * x


def test_a_triangle_inside_a_triangle():
    nested = GeneratedTriangle(catalog.flat_steps(j)[i, 0], (i, j))
    assert nested.free_symbols == set()
    assert nested.matrix(2) == sp.Matrix([[1, 2, 3], [2, 5, 10]])


def test_symbolic_entries():
    assert T[n, 0].subs(n, 4) == T[4, m].subs(m, 0) == 16 * x**4 + 88 * x**2 + 16
    assert T[n, 0].subs(x, 1).subs(n, 4) == 120
    assert Sum(T[n, 0], (n, 0, 2)).doit() == 4 * x**2 + 2 * x + 3
    assert Sum(catalog.pascal()[120, m], (m, 0, 120)).doit() == 2**120
    assert T[n, 0].diff(x).subs(n, 3).doit() == 24 * x**2 + 16
    assert T[n, 0].evalf(subs={n: 3, x: 0.5}) == 9.0
    assert sp.simplify(x * T[n, 0] + T[n, 0]).subs(n, 1).expand() == 2 * x**2 + 2 * x
    assert sp.cse(T[n, 0] + T[n, 1])[0][0][1] == T


@pytest.mark.parametrize(("factor", "value"), [(1, 0), (1 / x, 16), (x, 0)])
def test_the_limit_of_a_symbolic_entry_waits(factor, value):
    waiting = limit(factor * T[n, 0], x, 0)
    assert isinstance(waiting, Limit)
    assert waiting.subs(n, 3).doit() == value


def test_it_is_not_iterable():
    with pytest.raises(TypeError):
        iter(T)


def test_printing():
    assert len(str(T)) < 100
    lines = sp.pretty(catalog.tangent()).splitlines()
    assert [line.split() for line in lines[:3]] == [["1"], ["2", "6"], ["16", "48", "72"]]
    assert lines[1].index("2") == lines[2].index("6") == lines[0].index("1")
    assert r"2 x & \frac{1}{x} \\" in T._repr_latex_()
    assert r"\vdots" not in sp.latex(GeneratedTriangle([[1, 2]]))
    assert "UndefinedEntryError" in sp.pretty(T.subs(x, 0))


@pytest.mark.parametrize(
    "entry",
    [sp.IndexedBase("b")[i, j], 10**5000, (x + y + i) ** 6],
    ids=["indexed", "huge", "long"],
)
def test_wide_triangles_are_shortened(entry):
    triangle = GeneratedTriangle(hessenberg(entry), (i, j))
    assert max(map(len, sp.pretty(triangle, wrap_line=False).splitlines())) <= 80
    assert len(sp.latex(triangle)) < 1500
    assert len(str(triangle)) < 100


def test_lambdify_keeps_mpmath_precision():
    with mpmath.workdps(50):
        third = mpmath.mpf(1) / 3
        for expr in T[n, 0], arregui_polynomial(n, x):
            assert abs(sp.lambdify((n, x), expr, "mpmath")(2, third) - 4 * third**2 - 2) < 1e-48
        assert abs(sp.lambdify(n, zeta_exact(2 * n), "mpmath")(4) - mpmath.zeta(8)) < 1e-48


def test_sequences_and_b_files():
    assert catalog.pascal().sequence(2)[:6] == [0, 0, 1, 3, 6, 10]
    assert list(GeneratedTriangle([[2, 1, 0], [3, 4, 5]]).sequence()) == [1, 2, 7]
    assert catalog.pascal().b_file(3) == "0 1\n1 1\n2 1\n3 1\n4 2\n5 1\n"
    with pytest.warns(UserWarning, match="term 2 has over 1000 digits"):
        huge = GeneratedTriangle(-(10**5000), (i, j)).b_file(2, column=0, offset=1)
    assert huge == "1 1\n2 -1" + "0" * 5000 + "\n"
    with pytest.raises(ValueError, match="term 2 is 5/4"):
        catalog.genocchi().b_file(2)
