"""A definition as the Python text that builds its triangle."""

from __future__ import annotations

from collections.abc import Callable
from hashlib import blake2b
from typing import Any

from sympy import Basic
from sympy.printing.repr import ReprPrinter

from ..support.text import brief, digits_of
from .base import Definition

_WIDEST_ARGUMENT = 56
"""With the name of the class and the indices, this fills a line."""


class _Repr(ReprPrinter):
    def _print_Integer(self, number: Basic) -> str:
        return f"Integer({digits_of(number.p)})"

    def _print_Rational(self, number: Basic) -> str:
        return f"Rational({digits_of(number.p)}, {digits_of(number.q)})"

    def _print_ExprCondPair(self, pair: Basic) -> str:
        # SymPy's own text for it names a class that ``from sympy import *`` does not bring.
        return self._print(pair.args)


def spelt(definition: Definition, show: Callable[[Any], str]) -> str:
    """The call, with each expression in it written by ``show``."""

    def text(value: Any) -> str:
        if isinstance(value, Definition):
            return spelt(value, show)
        return getattr(value, "__name__", None) or show(value)

    call = definition.call()
    parts = [text(value) for value in call.arguments]
    if call.name == "__matmul__":
        return f"({text(call.receiver)} @ {parts[0]})"
    parts += [f"{name}={text(value)}" for name, value in call.keywords.items()]
    owner = "GeneratedTriangle" if call.receiver is None else text(call.receiver)
    return f"{owner}{call.name and '.'}{call.name}({', '.join(parts)})"


def abridged(definition: Definition) -> str:
    """The call in a line or two. Where that leaves something out, a fingerprint tells it apart."""
    text = spelt(definition, lambda value: brief(value, _WIDEST_ARGUMENT))
    return f"{text}#{fingerprint(definition)}" if "..." in text or "<lambda>" in text else text


def fingerprint(definition: Definition) -> str:
    """Six hexadecimal digits, which two definitions share once in 16 million."""
    text = _Repr().doprint((type(definition).__name__, *definition._hashable_content()))
    return blake2b(text.encode(), digest_size=3).hexdigest()


def in_full(definition: Definition) -> str:
    return spelt(definition, _Repr().doprint)
