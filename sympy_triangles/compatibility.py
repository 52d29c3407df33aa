"""Lets pickles of release 0.1 open. They name modules that have moved, and private classes."""

from __future__ import annotations

import sys
from dataclasses import replace
from functools import partial
from importlib import import_module
from types import ModuleType
from typing import Any

import sympy as sp

from .algebra.closed_form import Kind
from .algebra.equations import Relation
from .algebra.variables import K, Z
from .guessing.continuations import ByEquation, ByFraction, BySequence, Continuation
from .results.generating_function import GeneratingFunction
from .structure.continued_fractions import ContinuedFraction
from .structure.weights import Weights
from .triangle import GeneratedTriangle

_MOVED = {
    "checking": "zeta.checking",
    "configuration": "support.configuration",
    "errors": "support.errors",
    "generating.forms": "algebra.closed_form",
    "generating.guessing": "discovery",
    "generating.inverse": "guessing.production",
    "generating.relations": "algebra.equations",
    "generating.result": "results.generating_function",
    "matrix.fractions": "structure.continued_fractions",
    "matrix.weights": "structure.weights",
    "numbers": "zeta.numbers",
    "paths.weights": "paths.path_weights",
    "plotting": "interface.plotting",
    "polynomial": "zeta.polynomial",
    "zeta": "zeta.values",
}


def _ours(*exprs: Any) -> tuple[Any, ...]:
    """The expressions in our z and k. In 0.1 each process had its own."""
    names = {Z.name: Z, K.name: K}
    old = sp.Tuple(*exprs).atoms(sp.Dummy)
    return tuple(e.xreplace({d: names.get(d.name, d) for d in old}) for e in exprs)


def _relation(old: Relation) -> Relation:
    return Relation(old.algebraic, _ours(*old.polynomials))


# A guess of 0.1 holds one of the next three, with its arguments, in a ``partial``.


def _continued(relation: Relation, kind: Kind, terms: list[Any]) -> Continuation:
    return ByEquation.of(_relation(relation), kind, terms)


def _padded(terms: list[Any]) -> Continuation:
    polynomial = sp.Add(*(term * Z**n for n, term in enumerate(terms)))
    return ByEquation(True, (-polynomial, sp.S.One), False, (*terms, sp.S.Zero))


class _View:
    head: tuple[Any, ...]
    scale: Any
    power: int

    def terms(self, old: ContinuedFraction) -> Continuation:
        b, lam = (Weights(w.head, _ours(*w.cycle)) for w in (old.b, old.lam))
        return ByFraction.of(self.head, self.scale, self.power, replace(old, b=b, lam=lam))


class _OldGeneratingFunction(GeneratingFunction):
    def __setstate__(self, state: dict[str, Any]) -> None:
        form, terms = state["_form"], state["_terms"]
        expr = None if form.expr is None else _ours(form.expr)[0]
        form = replace(form, expr=expr, equation=form.equation and _relation(form.equation))
        terms = terms() if isinstance(terms, partial) else terms
        self.__class__ = GeneratingFunction  # type: ignore[assignment]
        GeneratingFunction.__init__(
            self, form, state["_z"], state["proved"], terms, state["_equation"]
        )


_REPLACED = {
    "_continued": _continued,
    "_padded": _padded,
    "_View": _View,
    "GeneratingFunction": _OldGeneratingFunction,
}


def _find(module: str, name: str) -> Any:
    if name.startswith("__"):
        raise AttributeError(name)
    return _REPLACED.get(name) or getattr(import_module(f".{module}", __package__), name)


for _old, _new in _MOVED.items():
    _name = f"{__package__}.{_old}"
    # ``zeta`` is a package now, and every other name is free.
    _module = import_module(_name) if _old == "zeta" else ModuleType(_name)
    vars(sys.modules.setdefault(_name, _module))["__getattr__"] = partial(_find, _new)

# A proved generating function of 0.1 holds two methods of its triangle, by these names.
GeneratedTriangle._first_column = property(lambda triangle: BySequence(triangle.sequence()))
GeneratedTriangle._proved_equation = property(
    lambda triangle: triangle.first_column()._questions.proved_equation
)
