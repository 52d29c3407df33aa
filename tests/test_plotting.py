"""The pictures hold the right numbers."""

import math
import sys

import pytest
from matplotlib.figure import Figure

from sympy_triangles import (
    LimitError,
    catalog,
    motzkin_paths,
    plot_paths,
    plot_polynomials,
    plot_triangle,
)


def test_the_gallery():
    figure = Figure()
    assert plot_paths([(1, 0, -1), (0, 0, 0)], lambda path: path.flat_steps, figure) is figure
    assert [ax.get_title() for ax in figure.axes] == ["$1$", "$3$"]
    assert list(figure.axes[0].lines[1].get_ydata()) == [0, 1, 1, 0]
    with pytest.raises(LimitError):
        plot_paths(motzkin_paths(100))


def test_the_heat_map():
    ax = Figure().add_subplot()
    assert plot_triangle(catalog.pascal(), 6, modulus=3, ax=ax) is ax
    assert list(ax.images[0].get_array()[5]) == [1, 2, 1, 1, 2, 1]
    sizes = plot_triangle(catalog.all_ones(), 181).images[0].get_array()
    assert sizes[180, 0] == pytest.approx(math.log10(math.factorial(180)))
    with pytest.raises(ValueError, match="give each symbol a value"):
        plot_triangle(catalog.arregui(), 3)


def test_the_curves():
    (line,) = plot_polynomials([4], (0, 1), scaled=False).lines
    assert (line.get_ydata()[0], line.get_ydata()[-1]) == (16, 120)
    ax = plot_polynomials([200], scaled=False)
    assert "10^{377}" in ax.get_ylabel()
    assert ax.lines[0].get_ydata()[-1] == pytest.approx(math.factorial(201) / 10**377)


def test_the_error_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(ImportError, match=r"sympy-triangles\[plot\]"):
        plot_triangle(catalog.pascal())
