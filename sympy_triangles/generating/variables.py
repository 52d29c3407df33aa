"""The symbols in which formulas are derived, before they are renamed to the user's."""

from sympy import Dummy, Function

Z, Y = Dummy("z", positive=True), Dummy("y", positive=True)
"""The variables of the row and the column. The formulas are power series, so small and positive."""

F = Function("F")
"""The unknown of an equation."""
