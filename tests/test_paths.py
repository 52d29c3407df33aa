"""Paths and permutations against brute force."""

from itertools import accumulate, islice, permutations, product
from xml.etree import ElementTree

import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from sympy.combinatorics import Permutation

from sympy_triangles import (
    LimitError,
    MotzkinPath,
    alternating_permutations,
    calabi,
    config,
    dyck_paths,
    motzkin_paths,
    nu,
    path_sum,
    phi,
    phi_preimages,
)


def all_paths(n):
    words = product((-1, 0, 1), repeat=n)
    return [word for word in words if sum(word) == 0 and min(accumulate(word, initial=0)) == 0]


@given(st.integers(0, 7), st.lists(st.integers(-1, 1), max_size=3), st.none() | st.integers(0, 4))
def test_families_of_paths_and_their_limit(n, ending, flats):
    expected = [
        path
        for path in all_paths(n)
        if len(ending) <= n and list(path[n - len(ending) :]) == ending
        if flats in (None, path.count(0))
    ]
    assert sorted(p.steps for p in motzkin_paths(n, ending=ending, flat_steps=flats)) == expected
    with config.override(max_enumeration=max(len(expected), 1)):
        assert path_sum(lambda _: 1, n, ending=ending, flat_steps=flats) == len(expected)
    if len(expected) > 1:
        with config.override(max_enumeration=len(expected) - 1), pytest.raises(LimitError):
            path_sum(nu, n, ending=ending, flat_steps=flats)


@pytest.mark.parametrize("n", range(7))
def test_permutations(n):
    every = list(permutations(range(1, n + 1)))
    down_up = [p for p in every if all((p[k] > p[k + 1]) == (k % 2 == 0) for k in range(n - 1))]
    assert list(alternating_permutations(n)) == down_up
    assert len(list(dyck_paths(n))) == sp.catalan(n)
    for path in motzkin_paths(n - 1) if n else ():
        fibre = [p for p in every if phi(p) == path]
        assert sorted(phi_preimages(path)) == fibre
        assert nu(path) == len(fibre)


@given(st.permutations(range(1, 10)))
def test_phi_counts_greater_neighbours(sigma):
    padded = [0, *sigma, 0]
    places = (padded.index(value) for value in range(1, 9))
    steps = tuple((padded[p - 1] > padded[p]) + (padded[p + 1] > padded[p]) - 1 for p in places)
    assert phi(sigma).steps == phi(Permutation([v - 1 for v in sigma])).steps == steps


def test_enumerations_are_lazy():
    assert len(next(motzkin_paths(5000))) == len(next(dyck_paths(2500))) == 5000
    assert len(next(alternating_permutations(5000))) == 5000
    path = next(dyck_paths(50))
    assert [phi(sigma) for sigma in islice(phi_preimages(path), 3)] == [path] * 3


def test_a_path_is_a_value_and_draws_itself():
    path = MotzkinPath([1, 0, -1])
    assert {path, MotzkinPath((1, 0, -1))} == {path}
    assert sp.pretty(path).splitlines() == [" _ ", "/ \\"]
    line = ElementTree.fromstring(path._repr_svg_()).find("{*}polyline")
    heights = [float(point.split(",")[1]) for point in line.get("points").split()]
    assert heights[0] == heights[3] > heights[1] == heights[2]
    assert MotzkinPath(()).ending == ()


def test_the_volume_against_direct_integration():
    a, b, c, d = sp.symbols("a b c d")
    # With a < c, both b and d lie below 1 - c.
    assert calabi.volume(4) == 2 * sp.integrate(
        1, (b, 0, 1 - c), (d, 0, 1 - c), (a, 0, c), (c, 0, 1)
    )
    assert calabi.xi([1, 3, 2]) == 2
