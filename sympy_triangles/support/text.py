"""Text for values of any size. Python refuses ``str`` of an integer past 4,300 digits."""

from __future__ import annotations

from decimal import Decimal
from typing import Any

from sympy import Basic, Rational
from sympy.printing.latex import LatexPrinter
from sympy.printing.str import StrPrinter

from .extras import optional

LONGEST_NUMBER = 40
"""Abridged output shortens integers with more digits than this."""


def digits_of(number: int) -> str:
    """All the digits of an integer, whatever the interpreter's limit."""
    gmpy2 = optional("gmpy2")  # its conversion is not quadratic
    return gmpy2.mpz(number).digits() if gmpy2 else str(Decimal(number))


def _abridged(number: int, pattern: str) -> str:
    digits = digits_of(abs(number))
    if len(digits) > LONGEST_NUMBER:
        digits = pattern.format(head=digits[:8], tail=digits[-8:], count=len(digits))
    return "-" * (number < 0) + digits


class FullPrinter(StrPrinter):
    """``str`` for expressions that may hold very long integers."""

    def _print_int(self, number: int) -> str:
        return digits_of(number)

    def _print_Rational(self, number: Rational) -> str:
        return self._print_int(number.p) + ("/" + self._print_int(number.q)) * (number.q != 1)

    _print_Integer = _print_Rational


class _AbridgedPrinter(FullPrinter):
    def _print_int(self, number: int) -> str:
        return _abridged(number, "{head}...({count} digits)...{tail}")


class FullLatexPrinter(LatexPrinter):
    """``latex`` for expressions that may hold very long integers."""

    def _print_int(self, number: int) -> str:
        return digits_of(number)

    def _print_Rational(self, number: Rational) -> str:
        if number.q == 1:
            return self._print_int(number.p)
        top, bottom = self._print_int(abs(number.p)), self._print_int(number.q)
        return "- " * (number.p < 0) + rf"\frac{{{top}}}{{{bottom}}}"


class _AbridgedLatexPrinter(FullLatexPrinter):
    def _print_int(self, number: int) -> str:
        return _abridged(number, r"\underbrace{{{head}\ldots{tail}}}_{{{count}\text{{ digits}}}}")


def brief(value: Any, width: int = 80) -> str:
    """One line of at most ``width`` characters that describes ``value``."""
    mathematical = isinstance(value, (Basic, int, list, tuple, dict)) and not isinstance(
        value, bool
    )
    text = " ".join((_AbridgedPrinter().doprint(value) if mathematical else repr(value)).split())
    if len(text) <= width:
        return text
    half = max((width - 5) // 2, 1)
    return f"{text[:half]} ... {text[-half:]}"


def brief_latex(value: Basic) -> str:
    """LaTeX in which long integers are abridged."""
    return _AbridgedLatexPrinter().doprint(value)
