"""Random matrices: of each family in varied spellings, and of no family at all."""

import sympy as sp
from hypothesis import settings
from hypothesis import strategies as st
from sympy import Abs, Eq, KroneckerDelta, Max, Min, Mod, Piecewise, binomial, factorial, floor
from sympy.abc import i, j, n, x

fewer = settings(max_examples=settings().max_examples // 2)
"""For properties whose examples each take seconds."""

small = st.integers(-3, 4).map(sp.S)
nonzero = small.filter(bool)
weight = st.one_of(
    small,
    small,
    st.sampled_from([x, 1 + x, sp.Rational(1, 2), -2 * x, 1 / x, 1 / (1 + x), 1 / sp.sqrt(2)]),
)
nonzero_weight = weight.filter(lambda w: w != 0)


def on_diagonal(d):
    """Ways to write 1 where i - j = d, and 0 elsewhere."""
    return st.sampled_from(
        [
            KroneckerDelta(i, j + d),
            Piecewise((1, Eq(i - j, d)), (0, True)),
            Piecewise((0, i - j > d), (0, i < j + d), (1, True)),
            Max(0, 1 - Abs(i - j - d)),
            binomial(0, i - j - d),
        ]
    )


def below(d):
    """Ways to write 1 where i - j >= d, and 0 elsewhere."""
    return st.sampled_from(
        [
            Piecewise((1, i >= j + d), (0, True)),
            Piecewise((0, j > i - d), (1, True)),
            Min(1, Max(0, i - j - d + 1)),
            sp.Heaviside(i - j - d, 1),
        ]
    )


def is_odd(k):
    return st.sampled_from(
        [Mod(k, 2), k - 2 * floor(k / 2), (1 - (-1) ** k) / 2, KroneckerDelta(Mod(k, 2), 1)]
    )


@st.composite
def banded(draw, *diagonals):
    return sp.Add(*(entry * draw(on_diagonal(d)) for d, entry in enumerate(diagonals, -1)))


@st.composite
def periodic(draw, k):
    odd = draw(is_odd(k))
    first = draw(st.sampled_from([0, 1])) * KroneckerDelta(k, 1)
    return draw(nonzero_weight) * odd + draw(nonzero) * (1 - odd) + first


@st.composite
def periodic_fractions(draw):
    if draw(st.booleans()):
        return draw(periodic(j)) * draw(below(-1))
    return draw(banded(draw(nonzero), draw(periodic(i)), draw(nonzero_weight)))


@st.composite
def meixner(draw):
    level = draw(weight) + draw(weight) * (i - 1)
    up, down = draw(st.sampled_from([(1, j), (i, 1), (2, j)]))
    return draw(banded(up, level, down * (draw(small) + draw(small) * j)))


@st.composite
def motzkin_rules(draw):
    odd = draw(is_odd(j))
    b, c = draw(nonzero_weight) * (j + 1), draw(nonzero) * (j + 2 * draw(st.integers(0, 2)))
    return odd * b * draw(below(-1)) + (1 - odd) * c * draw(on_diagonal(-1))


@st.composite
def riordan(draw):
    """Both sequences are geometric after their first terms."""
    tail = draw(weight) * draw(nonzero) ** (i - j) * draw(below(0))
    first = draw(small) * draw(nonzero) ** i * KroneckerDelta(j, 1)
    return draw(nonzero) * draw(on_diagonal(-1)) + tail + first + draw(small) * draw(on_diagonal(0))


@st.composite
def exponential_riordan(draw):
    c, r = draw(weight), draw(nonzero)
    return draw(
        st.sampled_from(
            [
                r ** (i - j + 1) * binomial(i - 1, j - 2) + c * draw(on_diagonal(0)),
                c * r ** (i - j) * binomial(i - 1, j - 1) + draw(on_diagonal(-1)),
                Piecewise(
                    (1, Eq(j, i + 1)),
                    (factorial(i - 1) / factorial(j - 1) * r ** (i - j) * (c + r * j), j <= i),
                    (0, True),
                ),
                draw(banded(1, c + r * i, draw(small) * j, draw(small) * j * (j + 1))),
            ]
        )
    )


@st.composite
def bidiagonal(draw):
    a, b, c, d = (draw(small) for _ in range(4))
    stay, move = draw(
        st.sampled_from(
            [(a * n + b * i, c * i), (a * (n - i), c * n + d * i), (b * i, c * (n - i))]
        )
    )
    return draw(banded(move + draw(nonzero_weight), stay + draw(weight)))


ordinary_families = st.one_of(periodic_fractions(), riordan())
exponential_families = st.one_of(meixner(), exponential_riordan(), bidiagonal())
families = st.one_of(ordinary_families, exponential_families, motzkin_rules())

_forms = st.builds(
    lambda a, b, c, step: a * i + b * j + c + step * n,
    st.integers(-2, 2),
    st.integers(-2, 2),
    st.integers(-15, 15),
    st.sampled_from([0, 0, 0, 0, -1]),
)
_tests = st.one_of(
    st.builds(lambda form: form >= 0, _forms),
    st.builds(lambda form: Eq(form, 0), _forms),
    st.builds(lambda form, m: Eq(Mod(form, m), 1), _forms, st.integers(2, 3)),
    st.sampled_from([i >= j - 1, Abs(i - j) <= 1, Eq(j, 1), i * j < 30]),
)
_leaves = st.one_of(
    small,
    st.sampled_from([i, j, sp.Rational(1, 2), (-1) ** i, 2**j]),
    st.builds(lambda form: KroneckerDelta(form, 0), _forms),
    st.builds(lambda form, m: floor(form / m), _forms, st.integers(2, 3)),
    st.builds(lambda form: Min(Abs(form), 3), _forms),
    st.builds(lambda top, form: binomial(top, form), st.integers(0, 3), _forms),
)
wild = st.recursive(
    _leaves,
    lambda parts: st.one_of(
        st.builds(sp.Add, parts, parts),
        st.builds(sp.Mul, parts, parts),
        st.builds(lambda a, test, b: Piecewise((a, test), (b, True)), parts, _tests, parts),
    ),
    max_leaves=4,
)


def _is_defined(entry):
    return not entry.has(sp.nan, sp.zoo)  # SymPy makes zoo of binomial(-1, j)


def _relations(parts):
    kinds = st.sampled_from([sp.Eq, sp.Ne, sp.Ge, sp.Gt, sp.Le, sp.Lt])
    simple = st.builds(lambda kind, a, b: kind(a, b), kinds, parts, parts)
    joins = st.sampled_from([sp.And, sp.Or, sp.Xor, sp.Implies])
    return simple | st.builds(lambda join, a, b: join(a, b), joins, simple, simple)


def _whole_valued(parts):
    """Every function that the prover reads and that keeps integers whole, and small."""
    bounded = st.builds(lambda a, m: Mod(a, m) - 1, parts, st.integers(2, 4))
    return st.one_of(
        st.builds(
            lambda f, a, b: f(a, b),
            st.sampled_from([sp.Add, Min, Max, KroneckerDelta]),
            parts,
            parts,
        ),
        st.builds(lambda f, a: f(a), st.sampled_from([Abs, sp.sign, lambda a: -a]), parts),
        st.builds(
            lambda f, a, m: f(a / m), st.sampled_from([floor, sp.ceiling]), parts, st.integers(2, 3)
        ),
        st.builds(
            lambda a, b, low: KroneckerDelta(a, b, (low, low + 3)), parts, parts, st.integers(-1, 3)
        ),
        st.builds(lambda a, middle: sp.Heaviside(a, middle), parts, st.integers(0, 1)),
        st.builds(lambda a: (-1) ** a, parts),
        st.builds(lambda a: sp.cos(sp.pi * a) + sp.sin(sp.pi * a / 2), parts),
        st.builds(
            lambda a, test, b: Piecewise((a, test), (b, True)), parts, _relations(_lines), parts
        ),
        st.builds(binomial, bounded, parts).filter(_is_defined),
        st.builds(sp.Mul, bounded, parts),
        bounded,
    )


_lines = st.builds(
    lambda a, b, c: a * i + b * j + c, st.integers(-1, 2), st.integers(-1, 1), st.integers(-4, 4)
)
_whole = st.recursive(_lines, _whole_valued, max_leaves=3)
_growing = st.one_of(
    st.builds(binomial, _whole | st.sampled_from([x, i + x, i / 2]), _whole),
    st.builds(lambda f, a, b: f(a, Abs(b)), st.sampled_from([sp.rf, sp.ff]), _whole, _whole),
    st.builds(
        lambda f, a: f(Abs(a) + 1),
        st.sampled_from([factorial, sp.gamma, sp.catalan, sp.fibonacci, sp.lucas]),
        _whole,
    ),
    st.builds(lambda base, a: base**a, st.sampled_from([2, -2, x]), _whole),
)
grammar = st.one_of(_whole, _growing, st.builds(sp.Mul, _whole, _growing)).filter(_is_defined)
"""Every function that the prover reads, nested."""
