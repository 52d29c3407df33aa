"""A definition as the Python text that builds its triangle."""

from __future__ import annotations

from collections.abc import Callable
from hashlib import blake2b
from typing import Any

import sympy as sp
from sympy import Basic, flatten
from sympy.core.function import AppliedUndef
from sympy.printing.repr import ReprPrinter

from ..support.text import FullPrinter, brief, digits_of
from .base import Definition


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
    text = spelt(definition, lambda value: brief(value, definition.widest_argument))
    return f"{text}#{fingerprint(definition)}" if "..." in text or "<lambda>" in text else text


def fingerprint(definition: Definition) -> str:
    """Six hexadecimal digits, which two definitions share once in 16 million."""
    text = _Repr().doprint((type(definition).__name__, *definition._hashable_content()))
    return blake2b(text.encode(), digest_size=3).hexdigest()


class _Python(FullPrinter):
    def _print_Rational(self, number: Basic) -> str:
        # In Python, 1/2 would be a float.
        return f"Rational({digits_of(number.p)}, {digits_of(number.q)})"


def as_python(definition: Definition) -> str:
    """One line that builds the triangle, after ``import *`` from SymPy and from this package."""
    seen: list[Basic] = []

    def show(value: Any) -> str:
        seen.extend(
            part
            for part in flatten([list(value.items()) if isinstance(value, dict) else value])
            if isinstance(part, Basic)
        )
        return _Python().doprint(value)

    call, parts = spelt(definition, show), sp.Tuple(*seen)
    bases = {base.name for base in parts.atoms(sp.IndexedBase)}
    names = sorted({symbol.name for symbol in parts.atoms(sp.Symbol)} - bases)
    lines = [f'{", ".join(names)} = symbols("{" ".join(names)}")'] if names else []
    lines += [f'{name} = IndexedBase("{name}")' for name in sorted(bases)]
    lines += [
        f'{name} = Function("{name}")'
        for name in sorted({node.name for node in parts.atoms(AppliedUndef)})
    ]
    return "; ".join([*lines, f"triangle = {call}"])


def in_full(definition: Definition) -> str:
    return spelt(definition, _Repr().doprint)
