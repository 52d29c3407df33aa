"""The symbols in which formulas are derived, before they are renamed to the user's."""

from sympy import Dummy, Function

# The indices are fixed, so that a symbol is the same in every process.
Z, Y = (Dummy(name, dummy_index=0, real=True, zero=False, polar=True) for name in "zy")
"""The variables of the row and the column. The formulas are power series, so small and positive.

They are declared polar, so that ``sqrt(z**2)`` is z, and not positive: SymPy would then find the
roots of a polynomial in z whenever it wonders about its sign, which with surds can take minutes.
"""

K = Dummy("k", dummy_index=0)
"""The level in a formula for weights, and the index in a recurrence for a sequence."""

F = Function("F")
"""The unknown of an equation."""


ROW, COLUMN = Dummy("n", dummy_index=-1), Dummy("k", dummy_index=-1)
"""The row and the column of an entry, from 0, in a recurrence or a formula for a triangle."""
