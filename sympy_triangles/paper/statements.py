"""One check for each numbered statement of J. L. Arregui, arXiv:math/0109108.

A check yields ``(place, left, right)``, and computes the two sides by routes that share nothing.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import accumulate, pairwise, permutations, product
from math import comb, factorial, prod
from typing import Any

import sympy as sp
from sympy import Rational, pi
from sympy.abc import f, k, x

from ..paths import calabi
from ..paths.enumeration import dyck_paths, motzkin_paths, path_sum, paths_by_ending
from ..paths.path_weights import dyck_weight, motzkin_weight, nu, rho
from ..paths.permutations import alternating_permutations, phi
from ..triangle import GeneratedTriangle
from ..zeta.checking import check_beta, check_zeta
from .witnesses import Witnesses

Comparisons = Iterator[tuple[Any, Any, Any]]


@dataclass(frozen=True)
class Statement:
    """The last n is ``scale`` times the size. ``cost`` is about how many objects n enumerates."""

    number: str
    compared: str
    first: int
    scale: float
    cost: Callable[[int], int]
    check: Callable[[Witnesses, int], Comparisons]


STATEMENTS: list[Statement] = []


def _statement(
    number: str, compared: str, first: int = 0, scale: float = 1, cost: Any = lambda n: 0
) -> Callable[[Any], Any]:
    def register(check: Callable[[Witnesses, int], Comparisons]) -> None:
        STATEMENTS.append(Statement(number, compared, first, scale, cost, check))

    return register


def _words(n: int) -> int:
    return 3**n


def _permutations(n: int) -> int:
    return factorial(n + 1)


def _zeta(n: int, value: Any) -> tuple[str, bool, bool]:
    return f"zeta({2 * n}) to 50 digits", check_zeta(2 * n, 50, value=value).ok, True


@_statement("Ex. 1", "the rows against n!", scale=4)
def _(w: Witnesses, n: int) -> Comparisons:
    yield "the row", w.triangle("all_ones").row(n), [factorial(n)] * (n + 1)


@_statement("Ex. 2", "the rows against 2**(n - m)", scale=4)
def _(w: Witnesses, n: int) -> Comparisons:
    yield "the row", w.triangle("powers_of_two").row(n), [2 ** (n - m) for m in range(n + 1)]


@_statement("Ex. 3", "the rows against binomial coefficients", scale=4)
def _(w: Witnesses, n: int) -> Comparisons:
    yield "the row", w.triangle("pascal").row(n), [comb(n, m) for m in range(n + 1)]


@_statement("Ex. 4", "the first column against a count of Motzkin paths", cost=_words)
def _(w: Witnesses, n: int) -> Comparisons:
    yield "column 0", w.triangle("motzkin")[n, 0], len(w.paths(n))


@_statement("Ex. 5", "the rows against the ballot formula", scale=4)
def _(w: Witnesses, n: int) -> Comparisons:
    ballots = [comb(2 * n - m, n) * (m + 1) // (n + 1) for m in range(n + 1)]
    yield "the row", w.triangle("catalan").row(n), ballots


@_statement("Eq. (1)", "zigzag numbers from a triangle against mpmath's sums", 1, 4)
def _(w: Witnesses, n: int) -> Comparisons:
    total = w.triangle("entringer")[n - 1, 0] * (pi / 2) ** n / (2 * factorial(n - 1))
    if n % 2:
        yield f"beta({n}) to 50 digits", check_beta(n, 50, total).ok, True
    else:
        yield _zeta(n // 2, total / (1 - Rational(1, 2**n)))


@_statement("Thm 1.1", "the first column against derivatives of tan", scale=4)
def _(w: Witnesses, n: int) -> Comparisons:
    yield "column 0", w.triangle("tangent")[n, 0], w.zigzag(2 * n + 1)


@_statement("Prop. 2.1", "both moves, on all words in 1, 0, -1", 1, cost=lambda n: 3 ** (n + 1))
def _(w: Witnesses, n: int) -> Comparisons:
    shorter, longer = w.paths(n), w.paths(n + 1)
    for word, cut in product(product((1, 0, -1), repeat=n), range(n + 1)):
        left, right = word[:cut], word[cut:]
        yield word, (*left, 0, *right) in longer, word in shorter
        if right[:1] == (0,):
            yield word, (*left, 1, -1, *right[1:]) in longer, word in shorter


@_statement("Prop. 2.2", "the n classes by ending against all paths", 1, cost=_words)
def _(w: Witnesses, n: int) -> Comparisons:
    classes = [[path.steps for path in paths] for paths in paths_by_ending(n).values()]
    yield "the nonempty classes", sum(map(bool, classes)), n
    yield "the union", sorted(path for paths in classes for path in paths), sorted(w.paths(n))


@_statement(
    "Thm 2.3", "rows against sums over paths; b[n, k], c[n, k] symbolic", 1, cost=lambda n: 5**n
)
def _(w: Witnesses, n: int) -> Comparisons:
    step = sp.Symbol("n")
    b, c = sp.IndexedBase("b")[step, k], sp.IndexedBase("c")[step, k]
    row = GeneratedTriangle.from_motzkin_weights(b, c, k, step).row(n)

    def total(length: int, ending: Any = ()) -> Any:
        return path_sum(lambda path: motzkin_weight(path, b, c, k, step, f), length, ending=ending)

    yield "column 0", (f * row[0]).expand(), (b.subs({step: n, k: 0}) * total(n)).expand()
    for entry, ending in zip(row, paths_by_ending(n + 1), strict=True):
        yield ending, (f * entry).expand(), total(n + 1, ending)


@_statement("Cor. 2.4", "the rows against counts of paths by ending", cost=lambda n: 3 ** (n + 1))
def _(w: Witnesses, n: int) -> Comparisons:
    counts = [sum(p[-len(end) :] == end for p in w.paths(n + 1)) for end in paths_by_ending(n + 1)]
    yield "the row", w.triangle("motzkin_endings").row(n), counts
    yield "column 0", counts[0], len(w.paths(n))


@_statement(
    "Thm 3.1", "rows against sums over Dyck paths; a[n, k] symbolic", 1, cost=lambda n: 6**n
)
def _(w: Witnesses, n: int) -> Comparisons:
    step = sp.Symbol("n")
    a = sp.IndexedBase("a")[step, k]
    row = GeneratedTriangle.from_dyck_weights(a, k, step).row(n)

    def total(length: int, ending: Any = ()) -> Any:
        return path_sum(
            lambda p: dyck_weight(p, a, k, step, f), length, ending=ending, flat_steps=0
        )

    yield "column 0", (f * row[0]).expand(), (a.subs({step: n, k: 0}) * total(2 * n)).expand()
    for m, entry in enumerate(row):
        yield f"column {m}", (f * entry).expand(), total(2 * n + 2, (1,) + (-1,) * (m + 1))


@_statement("Thm 3.2", "the first column against paths counted by flat steps", cost=_words)
def _(w: Witnesses, n: int) -> Comparisons:
    yield "column 0", w.triangle("flat_steps")[n, 0], sp.Add(*(x ** p.count(0) for p in w.paths(n)))


@_statement("Jacobian", "SymPy's determinant against the product of tangents", 1)
def _(w: Witnesses, n: int) -> Comparisons:
    angles = sp.symbols(f"u:{n}")
    squares = prod(sp.tan(u) ** 2 for u in angles)
    yield "the determinant", calabi.jacobian(angles), 1 + (-1) ** (n + 1) * squares


@_statement("Eq. (2)", "the polytope's volume against mpmath's zeta", 1, 2)
def _(w: Witnesses, n: int) -> Comparisons:
    yield _zeta(n, calabi.volume(2 * n) * pi ** (2 * n) / (4**n - 1))


@_statement("Eq. (3)", "the integral of xi against mpmath's zeta", 1, cost=factorial)
def _(w: Witnesses, n: int) -> Comparisons:
    yield _zeta(n, calabi.xi_integral(n) * pi ** (2 * n) / (4**n - 1))


@_statement("Eq. (4)", "n times (n - 1)! simplices against all n! of them", 1, cost=factorial)
def _(w: Witnesses, n: int) -> Comparisons:
    total = sp.S.Zero
    for ranks in permutations(range(n)):
        minima = Counter(map(min, pairwise((*ranks, ranks[0]))))
        total += Rational(1, prod(accumulate(minima[rank] + 1 for rank in range(n))))
    yield "the integral", calabi.xi_integral(n), total


@_statement("Def. 4.1", "the product for nu against a count of permutations", cost=_permutations)
def _(w: Witnesses, n: int) -> Comparisons:
    for word in product((1, 0, -1), repeat=n):
        yield word, nu(word), w.fibres(n)[word]


@_statement("Lemma 4.2", "both rules, on counts of permutations", 2, cost=_permutations)
def _(w: Witnesses, n: int) -> Comparisons:
    shorter, longer = w.fibres(n - 1), w.fibres(n)
    for word in product((1, 0, -1), repeat=n - 1):
        lowered = [(s, (*word[:j], s - 1, *word[j + 1 :])) for j, s in enumerate(word) if s >= 0]
        yield (*word, 0), longer[(*word, 0)], 2 * shorter[word]
        yield (*word, -1), longer[(*word, -1)], sum((2 - s) * shorter[low] for s, low in lowered)


@_statement("Thm 4.3", "the image of phi against the Motzkin paths", 1, cost=_permutations)
def _(w: Witnesses, n: int) -> Comparisons:
    yield "the image", set(w.fibres(n)), w.paths(n)


@_statement(
    "Def. 4.4", "rho against the iterated integral that it stands for", 1, 0.75, lambda n: 8**n
)
def _(w: Witnesses, n: int) -> Comparisons:
    for path in motzkin_paths(n):
        integral = sp.Poly(x**2, x).integrate()
        for power in (*(step + 1 for step in path), 0):
            integral = (integral * x**power).integrate()
        yield path.steps, integral.eval(1), 1 / (6 * (n + 2) * rho(path))


@_statement("Eq. (5)", "the sum of nu/rho over paths against the integral of xi", 3, cost=factorial)
def _(w: Witnesses, n: int) -> Comparisons:
    yield "the sum", path_sum(lambda path: nu(path) / rho(path), n - 2) / 6, calabi.xi_integral(n)


@_statement("Eq. (6)", "the sum of nu/rho over paths against mpmath's zeta", 3, 1.5, _words)
def _(w: Witnesses, n: int) -> Comparisons:
    total = path_sum(lambda path: nu(path) / rho(path), n - 2)
    yield _zeta(n, total * pi ** (2 * n) / (6 * (4**n - 1)))


@_statement("Prop. 4.5", "both rules, on counts of permutations", 2, cost=_permutations)
def _(w: Witnesses, n: int) -> Comparisons:
    def count(*word: int) -> int:
        return w.fibres(len(word))[word]

    for m in range(n):
        for word in product((1, 0, -1), repeat=n - m - 1):
            downs = (-1,) * m
            yield (word, m), count(*word, 0, *downs), 2 * (m + 1) * count(*word, *downs)
            if m:
                rise = count(*word, 1, *downs)
                yield (word, m), rise, m * (m + 1) * count(*word, *downs[1:])
                yield (word, m), 2 * rise, (m + 1) * count(*word, 0, *downs[1:])


@_statement("Cor. 4.6", "the first column against (n + 1)!", scale=4)
def _(w: Witnesses, n: int) -> Comparisons:
    yield "column 0", w.triangle("factorials")[n, 0], factorial(n + 1)


@_statement("Prop. 4.7", "rho against the three products", 1, cost=_words)
def _(w: Witnesses, n: int) -> Comparisons:
    for path, m in product(sorted(w.paths(n)), range(n)):
        start, downs = path[: n - m], (-1,) * m
        longer = prod(range(2 * n + 5 - m, 2 * n + 6))
        if path[n - m :] == downs:
            yield (path, m), rho((*start, 0, *downs)), rho(start) * longer
            yield (path, m), rho(path), rho(start) * prod(range(2 * n + 4 - m, 2 * n + 4))
        if path[n - m :] == (0, *downs[1:]):
            yield (path, m), rho((*start, 1, *downs)), rho(start) * longer


@_statement("Thm 4.8", "b_n against mpmath's zeta, SymPy's B_2n and derivatives of tan", 3, 4)
def _(w: Witnesses, n: int) -> Comparisons:
    b = w.triangle("genocchi")[n - 2, 0]
    yield f"B_{2 * n}", (-1) ** (n + 1) * b / (2 * (4**n - 1)), sp.bernoulli(2 * n)
    yield "the tangent number", 4 ** (n - 1) * b / n, w.zigzag(2 * n - 1)
    yield _zeta(n, b * pi ** (2 * n) * 4 ** (n - 1) / (factorial(2 * n) * (4**n - 1)))


@_statement(
    "Prop. 5.1",
    "preimages of Dyck paths against alternating permutations",
    1,
    0.5,
    lambda n: factorial(2 * n + 1),
)
def _(w: Witnesses, n: int) -> Comparisons:
    found = [sigma for sigma in permutations(range(1, 2 * n + 2)) if phi(sigma).is_dyck]
    yield "the permutations", found, list(alternating_permutations(2 * n + 1))


@_statement(
    "Cor. 5.2", "the sum of nu over Dyck paths against derivatives of tan", cost=lambda n: 4**n
)
def _(w: Witnesses, n: int) -> Comparisons:
    yield "the sum", sum(map(nu, dyck_paths(n))), w.zigzag(2 * n + 1)


@_statement(
    "Thm 5.3", "P_n(x) against permutations, (n + 1)! and derivatives of tan", cost=_permutations
)
def _(w: Witnesses, n: int) -> Comparisons:
    polynomial = w.triangle("arregui")[n, 0]
    yield "P_n", polynomial, sum(count * x ** p.count(0) for p, count in w.fibres(n).items())
    yield "P_n(1)", polynomial.subs(x, 1), factorial(n + 1)
    yield "the limit", sp.limit(polynomial, x, 0), 0 if n % 2 else w.zigzag(n + 1)


@_statement("Remark", "the floor of P_n(1/(n + 1)!) against derivatives of tan", 2, 4)
def _(w: Witnesses, n: int) -> Comparisons:
    value = w.triangle("arregui")[n, 0].subs(x, Rational(1, factorial(n + 1)))
    yield "the floor", sp.floor(value), 0 if n % 2 else w.zigzag(n + 1)


@_statement("Eq. (7)", "Entringer's recurrence, on counts of permutations", 1, cost=_permutations)
def _(w: Witnesses, n: int) -> Comparisons:
    yield "the row", w.entringer(n)[1:], list(accumulate(reversed(w.entringer(n - 1))))


@_statement("Prop. 5.4", "the rows against counts of permutations", cost=_permutations)
def _(w: Witnesses, n: int) -> Comparisons:
    row = w.triangle("entringer").row(n)
    yield "the row", row, w.entringer(n + 1)[1:]
    yield "its ends", (row[0], row[-1]), (w.zigzag(n), w.zigzag(n + 1))


@_statement("Cor. 5.5", "the ends of the rows against derivatives of sec and tan", scale=4)
def _(w: Witnesses, n: int) -> Comparisons:
    row = w.triangle("secant_tangent").row(n)
    yield "the ends", (row[0], row[-1]), (w.zigzag(2 * n), w.zigzag(2 * n + 1))


@_statement("Prop. 5.6", "the rows against counts of permutations", cost=_permutations)
def _(w: Witnesses, n: int) -> Comparisons:
    row = w.triangle("entringer_interleaved").row(n)
    yield "column 0", row[0], w.zigzag(n + 1)
    yield "the row", row[1::2] + row[::2][::-1], w.entringer(n + 1)[1:]
