"""The names of triangles."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from inspect import signature
from typing import Any

NAMED: dict[str, Callable[..., Any]] = {}
"""The makers of the triangles that print by name. The catalog lists its own here."""


def named_with(symbols: Collection[Any]) -> Iterator[tuple[str, Any]]:
    """The named triangles that take just so many symbols, made with these."""
    for name, make in NAMED.items():
        if len(signature(make).parameters) == len(symbols):
            yield name, make(*symbols)


def name_of(triangle: Any) -> str | None:
    """The name under which the catalog has this very definition, with any symbol for its x."""

    def find(definition: Any) -> str | None:
        others = named_with(definition.parameters)
        return next((name for name, other in others if other == triangle), None)

    definition = triangle._definition
    return definition.helper(find, key=name_of)
