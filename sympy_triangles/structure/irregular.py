"""The four matrices of the paper that have none of the general shapes.

The catalog builds its triangles from them, and ``generating.cited`` compares users' rules to them.
"""

from __future__ import annotations

from sympy import Eq, Min, Mod, Piecewise, symbols

from .matrices import SymbolicRule

n, i, j = INDICES = symbols("n i j")


def genocchi() -> SymbolicRule:
    """Thm 4.8, whose A^(n + 2) is our step n."""
    entry = Piecewise(
        ((j + 1) * (4 * n - j + 9) / 8, Eq(Mod(j, 2), 1) & (i >= j - 1)),
        ((j + 2) * (4 * n - j + 8) / 32, Eq(Mod(j, 2), 0) & Eq(i, j - 1)),
        (0, True),
    )
    return SymbolicRule(entry, INDICES)


def entringer() -> SymbolicRule:
    """Prop. 5.4."""
    return SymbolicRule(Piecewise((1, i + j > n), (0, True)), INDICES)


def secant_tangent() -> SymbolicRule:
    """Cor. 5.5."""
    return SymbolicRule(Min(i + 1, j), INDICES, growth=2)


def entringer_interleaved() -> SymbolicRule:
    """Prop. 5.6."""
    ones = (Eq(Mod(i, 2), 1) & (i <= j)) | (Eq(Mod(j, 2), 1) & (j <= i + 1))
    return SymbolicRule(Piecewise((1, ones), (0, True)), INDICES)
