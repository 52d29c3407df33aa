"""One cell of text as an exact number. Nothing is evaluated."""

from __future__ import annotations

import re
from decimal import Decimal

from sympy import Expr, Rational

from ..support.arguments import within_limit
from ..support.text import brief

_NUMBER = re.compile(r"([+-]?)([0-9]+)(?:/([0-9]+)|\.([0-9]*))?")
GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}(?P<mark>[,.' ])[0-9]{3}(?:(?P=mark)[0-9]{3})*")
"""An integer with thousands separators."""
_SCIENTIFIC = re.compile(r"[+-]?[0-9]+(?:[.,][0-9]*)?[eE][+-]?[0-9]+")
_LONGEST_FLOAT = 30
"""In characters; a spreadsheet writes at most 17 digits."""


def is_number(cell: str) -> bool:
    """Whether a cell is meant as a number, even if it is a damaged one."""
    return bool(_NUMBER.fullmatch(cell) or GROUPED.fullmatch(cell) or _SCIENTIFIC.fullmatch(cell))


def check_unambiguous(cell: str, line: int, decimal_mark: str) -> None:
    """Refuse a cell such as ``1.234``, whose one mark may also be for thousands."""
    if GROUPED.fullmatch(cell) and cell.count(decimal_mark) == 1:
        raise ValueError(
            f"line {line}: {cell} may be a decimal or have a thousands separator; "
            "write it as an integer or a fraction"
        )


def _scientific(cell: str, line: int) -> Expr:
    """The value, if the mantissa reaches down to the units."""
    plain = cell.lower().replace(",", ".")
    mantissa, _, exponent = plain.partition("e")
    _, _, decimals = mantissa.partition(".")
    if len(cell) >= _LONGEST_FLOAT or not 0 <= int(exponent) <= len(decimals):
        raise ValueError(
            f"line {line}: {brief(cell)} has lost its digits, as in a spreadsheet; "
            "format the cells as text and save again"
        )
    return Rational(*Decimal(plain).as_integer_ratio())


def number_of(cell: str, line: int) -> Expr:
    if _SCIENTIFIC.fullmatch(cell):
        return _scientific(cell, line)
    if grouped := GROUPED.fullmatch(cell):
        check_unambiguous(cell, line, ".")
        cell = cell.replace(grouped["mark"], "")
    if (parts := _NUMBER.fullmatch(cell)) is None:
        name = brief(cell) if cell else "an empty cell"
        raise ValueError(f"line {line}: {name} is not an integer, a fraction or a decimal")
    within_limit(len(cell), "max_digits", f"line {line}: the length of a number")
    sign, whole, below, decimals = parts.groups("")
    # Decimal has no limit on digits, as int has.
    top = int(Decimal(sign + whole + decimals))
    bottom = int(Decimal(below)) if below else 10 ** len(decimals)
    if bottom == 0:
        raise ValueError(f"line {line}: {brief(cell)} divides by zero")
    return Rational(top, bottom)
