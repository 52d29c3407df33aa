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


def with_evaluating_methods(cls: Public) -> Public:
    """The class, with ``evaluating`` on each method that users call."""
    for name, member in list(vars(cls).items()):
        if not name.startswith("_") or name in ("__new__", "__getitem__", "__matmul__"):
            if inspect.isfunction(member):
                setattr(cls, name, evaluating(member))
            elif isinstance(member, (classmethod, staticmethod)):
                setattr(cls, name, type(member)(evaluating(member.__func__)))
    return cls


def public(thing: Public) -> Public:
    """A function or a class that evaluates as usual, and pickles under the package's own name."""
    thing = with_evaluating_methods(thing) if inspect.isclass(thing) else evaluating(thing)
    thing.__module__ = PACKAGE
    for member in vars(thing).values() if inspect.isclass(thing) else ():
        function = getattr(member, "fget", None) or getattr(member, "__func__", member)
        if inspect.isfunction(function):
            function.__module__ = PACKAGE  # doctest looks for methods where their class is
    return thing
