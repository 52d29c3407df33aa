"""Pictures, with the extra ``plot`` (matplotlib)."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from typing import Any

import mpmath
import sympy as sp
from sympy import Expr

from ..paths.path import MotzkinPath
from ..paths.path_weights import nu
from ..support.arguments import as_expression, as_integer, as_list
from ..support.extras import if_recent
from ..support.public import public
from ..support.text import brief
from ..triangle import GeneratedTriangle
from ..zeta.polynomial import arregui_polynomial

_SAMPLES = 201
"""Enough for a smooth curve, and odd so that the middle is among them."""
_GALLERY_COLUMNS = 7
"""So many paths fit the width of a notebook."""
_LARGEST_DRAWN = 10**300
"""Floats end at 10**308, and the axes need some room."""


def _pyplot() -> Any:
    if not if_recent("matplotlib"):
        raise ImportError(
            "pictures need a recent matplotlib; install the extra: "
            'pip install "sympy-triangles[plot]"'
        )
    from matplotlib import pyplot

    return pyplot


def _axes(ax: Any) -> Any:
    return _pyplot().figure(layout="constrained").add_subplot() if ax is None else ax


@public
def plot_paths(
    paths: Iterable[Any], weight: Callable[[MotzkinPath], Any] | None = nu, figure: Any = None
) -> Any:
    """A gallery of paths, each under its ``weight``. It takes and returns a ``Figure``.

    >>> from sympy_triangles import motzkin_paths, plot_paths
    >>> [ax.get_title() for ax in plot_paths(motzkin_paths(3)).axes]
    ['$8$', '$4$', '$8$', '$4$']
    """
    listed = [paths] if isinstance(paths, MotzkinPath) else paths
    shown = [MotzkinPath(path) for path in as_list(listed, "the paths", "max_dimension")]
    if not shown:
        raise ValueError("there are no paths to draw")
    titles = [weight and f"${sp.latex(as_expression(weight(p), 'a weight'))}$" for p in shown]
    rows = math.ceil(len(shown) / _GALLERY_COLUMNS)
    columns = math.ceil(len(shown) / rows)
    width, top = max(1, *map(len, shown)), max(1, *(max(path.heights) for path in shown))
    if figure is None:
        size = 1.3 * columns, rows * (0.45 + 1.3 * top / width)
        figure = _pyplot().figure(figsize=size, layout="constrained")
    for place, (path, title) in enumerate(zip(shown, titles, strict=True), 1):
        ax = figure.add_subplot(rows, columns, place, aspect="equal")
        ax.plot([0, len(path)], [0, 0], color="0.75", linewidth=1)
        ax.plot(path.heights, marker="o", markersize=3)
        ax.set(xlim=(-0.3, width + 0.3), ylim=(-0.3, top + 0.3))
        ax.set_title(title or "", fontsize=10)
        ax.set_axis_off()
    return figure


def _shade(entry: Expr, modulus: int | None) -> float:
    if modulus is None and entry.is_number:
        return float(sp.log(abs(entry.evalf()), 10).evalf()) if entry != 0 else math.nan
    if modulus is not None and entry.is_Rational and math.gcd(entry.q, modulus) == 1:
        return entry.p * pow(entry.q, -1, modulus) % modulus
    advice = "; give each symbol a value with subs" * bool(entry.free_symbols)
    raise ValueError(f"the entry {brief(entry)} has no {'residue' if modulus else 'size'}{advice}")


@public
def plot_triangle(
    triangle: GeneratedTriangle, count: int = 32, modulus: int | None = None, ax: Any = None
) -> Any:
    """The first rows as a heat map, by size or by residue. It takes and returns an ``Axes``.

    >>> from sympy_triangles import catalog, plot_triangle
    >>> plot_triangle(catalog.pascal(), 16, modulus=2).images[0].get_array().sum().item()
    81.0
    """
    if not isinstance(triangle, GeneratedTriangle):
        raise TypeError(f"the first argument must be a GeneratedTriangle, not {brief(triangle)}")
    pyplot, modulus = _pyplot(), None if modulus is None else as_integer(modulus, "the modulus", 2)
    rows = [
        [_shade(e, modulus) for e in row]
        for row in triangle.rows(as_integer(count, "the count", 1))
    ]
    ax = _axes(ax)
    style: dict[str, Any] = {"cmap": "viridis"}
    if modulus:
        style = {
            "cmap": pyplot.get_cmap("viridis", min(modulus, 256)),
            "vmin": -0.5,
            "vmax": modulus - 0.5,
        }
    padded = [row + [math.nan] * (len(rows[-1]) - len(row)) for row in rows]
    image = ax.imshow(padded, interpolation="nearest", **style)
    label = f"residue modulo {modulus}" if modulus else r"$\log_{10}$ of the absolute value"
    ticks = pyplot.MaxNLocator(integer=True) if modulus else None
    ax.figure.colorbar(image, ax=ax, label=label, ticks=ticks)
    ax.set(xlabel="column", ylabel="row")
    ax.locator_params(integer=True)
    return ax


@public
def plot_polynomials(
    degrees: Iterable[int] = range(1, 7),
    interval: tuple[float, float] = (-1, 1),
    scaled: bool = True,
    ax: Any = None,
) -> Any:
    """The curves P_n(x), over (n + 1)! if ``scaled``. It takes and returns an ``Axes``.

    >>> from sympy_triangles import plot_polynomials
    >>> [line.get_label() for line in plot_polynomials([2, 4]).lines]
    ['$P_{2}$', '$P_{4}$']
    """
    x, curves, wide = sp.Symbol("x"), {}, mpmath.MPContext()  # its floats never overflow
    ends = [
        as_expression(end, "an end of the interval") for end in as_list(interval, "the interval")
    ]
    if len(ends) != 2 or not all(end.is_number and end.is_real for end in ends):
        raise ValueError(f"the interval must be two real numbers, not {brief(ends)}")
    low, high = map(float, ends)
    places = [low + (high - low) * k / (_SAMPLES - 1) for k in range(_SAMPLES)]
    for n in (as_integer(n, "each degree", 0) for n in as_list(degrees, "the degrees")):
        polynomial = arregui_polynomial(n, x) / (sp.factorial(n + 1) if scaled else 1)
        coefficients = [wide.mpf(c.p) / c.q for c in sp.Poly(polynomial, x).all_coeffs()]
        curves[n] = [wide.polyval(coefficients, place) for place in places]
    # Values past the range of a float are drawn in units of a power of ten.
    largest = int(max((abs(value) for values in curves.values() for value in values), default=0))
    unit = int(math.log10(largest)) if largest > _LARGEST_DRAWN else 0
    label = "P_n(x)/(n+1)!" if scaled else "P_n(x)"
    ax = _axes(ax)
    for n, values in curves.items():
        ax.plot(places, [float(value / 10**unit) for value in values], label=f"$P_{{{n}}}$")
    ax.set(xlabel="$x$", ylabel=f"${label}/10^{{{unit}}}$" if unit else f"${label}$")
    ax.grid(alpha=0.3)
    ax.legend()
    return ax
