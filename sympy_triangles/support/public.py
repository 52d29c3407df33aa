"""The mark of a public name."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar

from sympy.core.parameters import evaluate, global_parameters

Public = TypeVar("Public", bound=Callable[..., Any])

PACKAGE = __name__.partition(".")[0]


def evaluating(function: Public) -> Public:
    """``function``, unharmed by ``with evaluate(False)``, under which 0*x is not 0."""

    @wraps(function)
    def wrapper(*arguments: Any, **keywords: Any) -> Any:
        if global_parameters.evaluate:
            return function(*arguments, **keywords)
        with evaluate(True):
            return function(*arguments, **keywords)

    return wrapper  # type: ignore[return-value]


def public(thing: Public) -> Public:
    """A function or a class that evaluates as usual, and pickles under the package's own name."""
    if not inspect.isclass(thing):
        thing = evaluating(thing)
    else:
        for name, member in list(vars(thing).items()):
            function = (
                member.fget if isinstance(member, property) else getattr(member, "__func__", member)
            )
            if not inspect.isfunction(function):
                continue
            function.__module__ = PACKAGE  # doctest looks for methods where their class is
            if not name.startswith("_") or name in ("__new__", "__getitem__", "__matmul__"):
                if inspect.isfunction(member):
                    setattr(thing, name, evaluating(function))
                elif isinstance(member, (classmethod, staticmethod)):
                    setattr(thing, name, type(member)(evaluating(function)))
    thing.__module__ = PACKAGE
    return thing
