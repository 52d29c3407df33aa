"""The adjustable limits and switches."""

from __future__ import annotations

import copy
import operator
import pkgutil
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, fields, replace
from typing import Any


class _TheConfig:
    """Pickles as the public name ``config``; its class has no public name."""

    def __reduce__(self) -> tuple[Any, ...]:
        return pkgutil.resolve_name, ("sympy_triangles:config",)

    def __copy__(self) -> Config:
        return replace(config)


@dataclass
class Config:
    """Limits and switches. Assign to one, or change some for a ``with`` block.

    >>> from sympy_triangles import config
    >>> with config.override(max_rows=10**6, progress=False):
    ...     config.max_rows
    1000000
    >>> config.max_rows
    100000
    """

    max_rows: int = 100_000
    max_digits: int = 100_000
    max_enumeration: int = 1_000_000
    max_dimension: int = 500
    max_depth: int = 50
    max_column: int = 50
    max_monomials: int = 1000
    max_period: int = 1000
    max_exponent: int = 1000
    max_text: int = 5_000_000
    max_megabytes: int = 8000
    progress: bool = True

    def __setattr__(self, name: str, value: Any) -> None:
        names = [field.name for field in fields(self)]
        if name not in names:
            raise AttributeError(f"there is no setting {name!r}; choose from {', '.join(names)}")
        if name == "progress":
            if not isinstance(value, bool):
                raise TypeError(f"config.progress must be True or False, not {value!r}")
        elif isinstance(value, bool) or not hasattr(value, "__index__"):
            raise TypeError(f"config.{name} must be an integer, not {value!r}")
        elif (value := operator.index(value)) < 1:
            raise ValueError(f"config.{name} must be at least 1, not {value}")
        super().__setattr__(name, value)

    def __reduce__(self) -> tuple[Any, ...]:
        return copy.copy, (_TheConfig(),), dict(vars(self))

    def __copy__(self) -> Config:
        return replace(self)

    @contextmanager
    def override(self, **changes: int | bool) -> Iterator[None]:
        """Change settings until the ``with`` block ends.

        >>> from sympy_triangles import config, tangent_number
        >>> with config.override(progress=False):
        ...     tangent_number(4)
        272
        """
        before = dict(vars(self))
        try:
            for name, value in changes.items():
                setattr(self, name, value)
            yield
        finally:
            vars(self).update(before)


config = Config()
