"""The optional libraries. One that is too old counts as absent."""

from __future__ import annotations

import re
from functools import cache
from importlib import import_module
from typing import Any

OLDEST = {"flint": (0, 9), "gmpy2": (2, 3), "matplotlib": (3, 7), "tqdm": (4, 60)}
"""The versions that the extras in setup.cfg ask for."""


def if_recent(name: str) -> Any:
    """The module, or None."""
    try:
        module = import_module(name)
    except ImportError:
        return None
    version = tuple(map(int, re.findall(r"\d+", getattr(module, "__version__", ""))))
    return module if version >= OLDEST[name] else None


optional = cache(if_recent)
