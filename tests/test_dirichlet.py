"""Dirichlet series and rational sums, against mpmath and the class number formula."""

import math
import pickle

import mpmath
import pytest
import sympy as sp
from hypothesis import assume, given
from hypothesis import strategies as st
from sympy import I, Rational, log, oo, pi, sqrt
from sympy.abc import a, k

from sympy_triangles import (
    LimitError,
    NoClosedFormError,
    check_dirichlet,
    dirichlet_exact,
    sum_exact,
    zeta_exact,
)


def is_close(exact, number):
    assert not exact.has(sp.Float)
    return abs(complex(exact.evalf(30)) - complex(number)) < 1e-12 * (1 + abs(complex(number)))


@given(
    st.integers(2, 9),
    st.lists(
        st.sampled_from([0, 1, -1, 3, Rational(1, 2), I, sqrt(2) - I]), min_size=1, max_size=16
    ),
)
def test_lists_against_mpmath(s, values):
    chi = [sp.S(value) + (-1) ** s * values[-r] for r, value in enumerate(values)]
    assert is_close(dirichlet_exact(s, chi), mpmath.dirichlet(s, list(map(complex, chi))))
    assert check_dirichlet(s, chi, 30)


@pytest.mark.parametrize("d", [-3, -4, -7, -8, -15, -20, -23, -47, -84])
def test_the_class_number_formula(d):
    forms = [
        (p, q)
        for p in range(1, -d)
        for q in range(1 - p, p + 1)
        if (q * q - d) % (4 * p) == 0
        and ((r := (q * q - d) // (4 * p)) > p or (r == p and q >= 0))
        and math.gcd(p, q, r) == 1
    ]
    chi = [sp.kronecker_symbol(d, m) for m in range(-d)]
    assert dirichlet_exact(1, chi) == 2 * pi * len(forms) / ({-3: 6, -4: 4}.get(d, 2) * sqrt(-d))
    assert check_dirichlet(1, chi, 30)


def test_real_characters_give_one_square_root():
    for s, d in (2, 5), (4, 12), (3, -3), (2, 40), (100, 101):
        chi = [sp.kronecker_symbol(d, m) for m in range(abs(d))]
        assert (dirichlet_exact(s, chi) / pi**s / sqrt(abs(d))).is_Rational
        assert check_dirichlet(s, chi, 20)
    assert dirichlet_exact(4, [1]) == pi**4 / 90
    assert dirichlet_exact(3, [0, 1, 0, -1] * 3) == pi**3 / 32


def test_a_complex_character():
    chi = [0] * 7
    for power in range(6):
        chi[3**power % 7] = sp.exp(pi * I * power / 3)
    assert is_close(dirichlet_exact(3, chi), mpmath.dirichlet(3, list(map(complex, chi))))


@pytest.mark.parametrize("s", [51, 401])
def test_the_check_can_fail(s):
    check = check_dirichlet(s, [0, 1, -1])
    assert pickle.loads(pickle.dumps(check)) == check
    assert f"ok: 100 of 100 digits of L({s}) - 1" in str(check)
    assert not check_dirichlet(s, [0, 1, -1], value=1)
    assert (
        check_dirichlet(
            s, [0, 1, -1], value=1 + (check.exact - 1) * (1 + Rational(3, 10**90))
        ).digits
        == 89
    )


def test_zeta_to_the_left():
    assert [zeta_exact(-s) for s in range(20)] == [sp.zeta(-s) for s in range(20)]


poles = st.lists(
    st.tuples(st.integers(1, 4), st.integers(-5, 7), st.integers(1, 3)), min_size=1, max_size=3
)
periodic = st.sampled_from(
    [sp.S.One, (-1) ** k, sp.cos(2 * pi * k / 3), k % 3 - 1, I**k, (-1) ** (k * (k + 1) / 2)]
)


@given(poles, periodic, st.sampled_from([(6, oo), (-oo, oo), (-oo, -8)]))
def test_sums_against_mpmath(factors, sign, ends):
    if ends[0] == 6 or ends[1] == -8:  # simple poles, so that there is a closed form
        factors = list({Rational(q, p): (p, q, 1) for p, q, _ in factors}.values())
    else:
        factors = [(p + 1, (p + 1) * q + 1, s) for p, q, s in factors]
    rational = 1 / sp.prod((p * k + q) ** s for p, q, s in factors)
    assume(sp.degree(sp.denom(rational), k) > 1)
    function, total = sp.lambdify(k, rational, "mpmath"), 0
    with mpmath.workdps(25):
        for r in range(12):
            # Hurwitz-like tails of one residue are smooth, so Richardson's extrapolation is exact.
            for first, step in (
                [(ends[0] + r, 12)]
                if ends[0] == 6
                else [(ends[1] - r, -12)]
                if ends[1] == -8
                else [(r, 12), (-1 - r, -12)]
            ):
                tail = mpmath.nsum(
                    lambda m, a=first, b=step: function(a + b * m), [0, mpmath.inf], method="r"
                )
                total += complex(sign.subs(k, first)) * tail
    assert is_close(sum_exact(sign * rational, (k, *ends)), total)


@pytest.mark.parametrize(
    ("term", "low", "value"),
    [
        ((-1) ** k / (2 * k + 1) ** 5, 0, 5 * pi**5 / 1536),
        ((-1) ** (k + 1) / k, 1, log(2)),
        (1 / (k * (k + 1)), 1, 1),
        (1 / (k**2 * (k + 1) ** 2), 1, pi**2 / 3 - 3),
        (1 / k**3 - 1 / (k + 2) ** 3, 1, Rational(9, 8)),
        (1 / (2 * k + 1) ** 2, -2, pi**2 / 8 + Rational(10, 9)),
        (k % 2 / k**2, -oo, pi**2 / 4),
        ((-1) ** k / (2 * k + 1), -oo, pi / 2),
    ],
    ids=str,
)
def test_known_sums(term, low, value):
    assert sum_exact(term, (k, low, oo)) == value


def test_a_symbolic_pole():
    for term in 1 / (k + a) ** 5, (-1) ** k / (k + a), 1 / ((k + a) * (2 * k + 1) ** 2):
        special = sum_exact(term.subs(a, Rational(2, 7)), (k, -oo, oo))
        assert is_close(sum_exact(term, (k, -oo, oo)).subs(a, Rational(2, 7)), special.evalf())


@pytest.mark.parametrize(
    ("mistake", "error", "message"),
    [
        (lambda: dirichlet_exact(3, [1]), NoClosedFormError, "parity"),
        (lambda: dirichlet_exact(2, [0, 1, 0, -1]), NoClosedFormError, "Catalan"),
        (lambda: dirichlet_exact(1, [0, 1]), ValueError, "diverges"),
        (lambda: dirichlet_exact(0, [1]), ValueError, "at least 1"),
        (lambda: dirichlet_exact(2, []), ValueError, "empty"),
        (lambda: dirichlet_exact(2, "0,1"), TypeError, "list"),
        (lambda: dirichlet_exact(10**6, [1]), LimitError, "max_exponent"),
        (lambda: dirichlet_exact(2, [1] * 10**4), LimitError, "max_period"),
        (lambda: sum_exact(1 / k**3, (k, 1, oo)), NoClosedFormError, r"zeta\(3\)"),
        (lambda: sum_exact(1 / (k**2 + 1), (k, 1, oo)), NoClosedFormError, "not rational"),
        (lambda: sum_exact(1 / (k + a) ** 2, (k, 1, oo)), NoClosedFormError, "rational poles"),
        (lambda: sum_exact(2**-k / k, (k, 1, oo)), NoClosedFormError, "periodic"),
        (lambda: sum_exact(sp.sin(k) / k, (k, 1, oo)), NoClosedFormError, "periodic"),
        (lambda: sum_exact(1 / k, (k, 1, oo)), ValueError, "diverges"),
        (lambda: sum_exact(1 / (2 * k + 1), (k, -oo, oo)), ValueError, "diverges"),
        (lambda: sum_exact((-1) ** k, (k, 1, oo)), ValueError, "diverges"),
        (lambda: sum_exact(1 / (k - 3) ** 2, (k, 1, oo)), ValueError, "pole at k = 3"),
        (lambda: sum_exact(1 / k**2, (k, 1, 5)), ValueError, "infinite"),
        (lambda: sum_exact("1/k**2", (k, 1, oo)), TypeError, "string"),
    ],
)
def test_refusals(mistake, error, message):
    with pytest.raises(error, match=message):
        mistake()
