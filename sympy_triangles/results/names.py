"""The names of triangles."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

NAMED: dict[str, Callable[..., Any]] = {}
"""The makers of the triangles that print by name. The catalog lists its own here."""


def name_of(triangle: Any) -> str | None:
    """The name under which the catalog has this very definition, with any symbol for its x."""

    def find(definition: Any) -> str | None:
        for name, make in NAMED.items():
            takes = len(make.__wrapped__.__defaults__ or ())  # type: ignore[attr-defined]
            if takes == len(definition.parameters) and make(*definition.parameters) == triangle:
                return name
        return None

    definition = triangle._definition
    return definition.helper(find, key=name_of)
