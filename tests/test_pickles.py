"""What was stored opens whole, and what is stored now names only the public interface."""

import io
import pickle
from pathlib import Path

import pytest
import sympy as sp
from sympy.abc import n, x, z

import sympy_triangles as st
from sympy_triangles import catalog

STORED = pickle.loads(Path(__file__).with_name("stored-0.1-results.pickle").read_bytes())
APERY = [
    sum((sp.binomial(m, k) * sp.binomial(m + k, k)) ** 2 for k in range(m + 1)) for m in range(33)
]
TERMS = {
    "proved": [sp.catalan(m) for m in range(15)],
    "bell": [sp.bell(m) for m in range(15)],
    "pattern": [1, 2, 10, 74, 706, 8162, 110410, 1708394],
    "equation": APERY,
    "finite": [1, 2] + [0] * 20,
}


class PublicOnly(pickle.Unpickler):
    def find_class(self, module, name):
        if module.startswith("sympy_triangles"):
            assert (module, name.partition(".")[0] in st.__all__) == ("sympy_triangles", True)
        return super().find_class(module, name)


def reopened(thing):
    return PublicOnly(io.BytesIO(pickle.dumps(thing))).load()


@pytest.mark.parametrize("name", TERMS)
def test_generating_functions_of_the_first_release(name):
    old = STORED[name]
    for found in old, reopened(old):
        assert type(found) is st.GeneratingFunction
        assert found.terms(len(TERMS[name])) == TERMS[name]
        assert (found.proved, found.equation, str(found)) == (
            name == "proved",
            old.equation,
            str(old),
        )
        assert not any(
            part.has(sp.Dummy) for part in (found.expr, found.equation) if part is not None
        )


@pytest.mark.parametrize("stored", [STORED, reopened(STORED)], ids=["as stored", "stored again"])
def test_other_objects_of_the_first_release(stored):
    assert stored["numbers"].subs(n, 4) == 272 + 1385 + 5 - sp.Rational(1, 30) + 5 + 4
    assert stored["polynomial"].subs(n, 4) == 64 * x**3 + 176 * x
    assert stored["path"] == st.MotzkinPath((1, 0, -1))
    assert stored["check"] == st.check_zeta(8)
    assert stored["sequence"][:6] == [1, 1, 2, 4, 9, 21]
    assert isinstance(stored["error"], st.LimitError)
    assert stored["functions"][:2] == (st.zeta_exact, st.guess)
    assert stored["config"].max_rows == 100_000
    assert stored["config"] is not st.config


def test_new_pickles_hold_public_names_alone():
    triangle = catalog.arregui(x)
    for thing in triangle, triangle[n, 0], triangle.continued_fraction(z, 3), st.check_beta(3):
        assert reopened(thing) == thing
    for thing in (
        triangle.row_sums(y=2),
        triangle.inverse() @ triangle.reverse(),
        st.check_dirichlet(1, [0, 1, -1]),
    ):
        assert reopened(thing) == thing
    assert reopened(st.guess([m**m for m in range(9)], z)).terms(10)[-1] == 9**9
    assert reopened(triangle.generating_function(z)).terms(4) == triangle.first_column(4)
