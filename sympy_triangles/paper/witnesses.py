"""What the statements are held against: brute force and calculus, with no triangle in them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from functools import cache
from itertools import accumulate, permutations, product

from sympy import Dummy, Poly

from .. import catalog
from ..paths.path import Steps
from ..paths.permutations import alternating_permutations, phi
from ..triangle import GeneratedTriangle

_T = Dummy("t")


@cache
def _derivative(n: int, of_secant: bool) -> Poly:
    """Derivative n of tan, or of sec over sec, as a polynomial in t = tan."""
    if n == 0:
        return Poly(1 if of_secant else _T, _T)
    earlier = _derivative(n - 1, of_secant)
    return earlier.diff() * (1 + _T**2) + earlier * _T * int(of_secant)


class Witnesses:
    """The triangles under test, and the independent values, each computed once for a run."""

    def __init__(self, triangles: Mapping[str, GeneratedTriangle]) -> None:
        self.triangle = cache(lambda name: triangles.get(name) or getattr(catalog, name)())
        self.paths, self.fibres, self.entringer = cache(_paths), cache(_fibres), cache(_entringer)

    @staticmethod
    def zigzag(n: int) -> int:
        """Derivative n of sec + tan at 0."""
        values = [_derivative(order, n % 2 == 0) for order in range(n + 1)]  # no deep recursion
        return int(values[-1].eval(0))


def _paths(n: int) -> set[Steps]:
    words = product((1, 0, -1), repeat=n)
    return {word for word in words if sum(word) == 0 and min(accumulate(word), default=0) >= 0}


def _fibres(n: int) -> Counter[Steps]:
    return Counter(phi(sigma).steps for sigma in permutations(range(1, n + 2)))


def _entringer(n: int) -> list[int]:
    starts = Counter(sigma[0] for sigma in alternating_permutations(n + 1))
    return [starts[first] for first in range(1, n + 2)]
