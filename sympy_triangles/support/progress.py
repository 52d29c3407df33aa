"""A progress bar for long loops, where a person is watching and tqdm is installed."""

from __future__ import annotations

import sys
import time
from collections.abc import Iterator

from .configuration import config
from .extras import optional

DELAY = 1.0
"""Seconds of work before a bar appears."""


def _is_watched() -> bool:
    ipython = sys.modules.get("IPython")
    in_notebook = ipython is not None and hasattr(ipython.get_ipython(), "kernel")
    return in_notebook or (sys.stderr is not None and sys.stderr.isatty())


def tracked(steps: range, label: str) -> Iterator[int]:
    """Yield the steps, with a bar once they have taken ``DELAY`` seconds."""
    deadline = time.monotonic() + DELAY
    done = 0
    while done < len(steps) and time.monotonic() < deadline:
        yield steps[done]
        done += 1
    if done < len(steps) and config.progress and _is_watched() and optional("tqdm"):
        # The text bar also works in notebooks, and needs no widget package there.
        from tqdm import tqdm

        yield from tqdm(steps[done:], label, total=len(steps), initial=done, leave=False)
    else:
        yield from steps[done:]
