"""A definition as the Python text that builds its triangle."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sympy import Basic
from sympy.printing.repr import ReprPrinter

from ..support.text import brief
from .base import Definition

_WIDEST_ARGUMENT = 60
"""With the name of the class and the indices, this fills a line."""


class _Repr(ReprPrinter):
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
    parts += [f"{name}={text(value)}" for name, value in call.keywords.items()]
    owner = "GeneratedTriangle" if call.receiver is None else text(call.receiver)
    return f"{owner}{call.name and '.'}{call.name}({', '.join(parts)})"


def abridged(definition: Definition) -> str:
    return spelt(definition, lambda value: brief(value, _WIDEST_ARGUMENT))


def in_full(definition: Definition) -> str:
    return spelt(definition, _Repr().doprint)
