"""What the code that ``lambdify`` writes calls, for an entry or a named number."""

from __future__ import annotations

import itertools
from collections.abc import Callable
from typing import Any

import mpmath
from sympy import Expr

from .arguments import as_expression

_WAITING: dict[str, Callable[..., Any]] = {}
_SERIAL = itertools.count()
_GUARD_DIGITS = 5
"""So that rounding twice gives what rounding once would."""


def __getattr__(name: str) -> Callable[..., Any]:
    """``lambdify`` imports each function once. From then on only its result keeps that alive."""
    if name not in _WAITING:
        raise AttributeError(name)
    return _WAITING.pop(name)


def name_for(function: Callable[..., Any], printer: Any) -> str:
    """A name by which the printer's code can call ``function``."""
    name = f"triangle_function_{next(_SERIAL)}"
    _WAITING[name] = function
    return printer._module_format(f"{__name__}.{name}")


def to_mpmath(value: Expr) -> Any:
    """``value`` as a number at mpmath's current precision."""
    return mpmath.mpmathify(value.evalf(mpmath.mp.dps + _GUARD_DIGITS)._to_mpmath(mpmath.mp.prec))


def _to_float(value: Expr) -> float | complex:
    number = complex(value)
    return number if number.imag else number.real


def numerical(exact: Callable[..., Expr], printer: Any) -> Callable[..., Any]:
    """``exact``, taking and giving the numbers of the module that the printer writes for."""
    module = printer.printmethod
    convert: Any = {"_mpmathcode": to_mpmath, "_sympycode": lambda value: value}.get(
        module, _to_float
    )

    def function(*values: Any) -> Any:
        return convert(exact(*(as_expression(value, "an argument") for value in values)))

    if module != "_numpycode":
        return function
    import numpy

    return lambda *values: numpy.vectorize(function)(*values)[()]


class Lambdifiable:
    """Gives each of the printers of ``lambdify`` the method ``_code``."""

    def _code(self, printer: Any) -> str:
        raise NotImplementedError

    def _pythoncode(self, printer: Any) -> str:
        return self._code(printer)

    _mpmathcode = _numpycode = _lambdacode = _sympycode = _pythoncode
