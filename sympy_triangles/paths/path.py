"""The Motzkin path, and how it draws itself."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate
from typing import Any

from sympy.printing.pretty.stringpict import prettyForm

from ..support.arguments import as_list
from ..support.public import public
from ..support.text import brief

Steps = tuple[int, ...]

_UNIT, _WIDEST, _MARGIN = 24, 720, 6  # pixels


def as_steps(steps: Any) -> Steps:
    """A path's steps, or any sequence of 1, 0 and -1."""
    if isinstance(steps, MotzkinPath):
        return steps.steps
    listed = as_list(steps, "the steps")
    for place, step in enumerate(listed, 1):
        if isinstance(step, bool) or not hasattr(step, "__index__") or step not in (-1, 0, 1):
            raise ValueError(f"step {place} is {brief(step)}, and each must be 1, 0 or -1")
    return tuple(map(int, listed))


def fault_of(steps: Steps) -> str | None:
    """Where the steps fail to be a Motzkin path, if they do."""
    for place, height in enumerate(accumulate(steps), 1):
        if height < 0:
            return f"step {place} goes below the axis"
    return f"it ends at height {sum(steps)} after step {len(steps)}" if sum(steps) else None


def ending_of(steps: Steps) -> Steps:
    """The last step that is not down, and all that follow it."""
    start = next((k for k in reversed(range(len(steps))) if steps[k] >= 0), 0)
    return steps[start:]


@public
@dataclass(frozen=True, order=True, init=False, repr=False)
class MotzkinPath:
    r"""Steps of 1, 0 and -1 that never go below the axis, and end on it.

    >>> from sympy import pprint
    >>> from sympy_triangles import MotzkinPath
    >>> path = MotzkinPath((1, 0, 1, -1, 0, -1))
    >>> path.heights, path.flat_steps, path.is_dyck, path.ending
    ((0, 1, 1, 2, 1, 1, 0), 2, False, (0, -1))
    >>> pprint(path)
     _/\_
    /    \
    """

    steps: Steps

    def __init__(self, steps: Any) -> None:
        steps = as_steps(steps)
        if fault := fault_of(steps):
            raise ValueError(f"{brief(steps)} is not a Motzkin path: {fault}")
        object.__setattr__(self, "steps", steps)

    @classmethod
    def _trusted(cls, steps: Steps) -> MotzkinPath:
        path = object.__new__(cls)
        object.__setattr__(path, "steps", steps)
        return path

    @property
    def heights(self) -> tuple[int, ...]:
        """The height at each of the n + 1 points."""
        return tuple(accumulate(self.steps, initial=0))

    @property
    def flat_steps(self) -> int:
        """How many steps are flat."""
        return self.steps.count(0)

    @property
    def is_dyck(self) -> bool:
        """Whether no step is flat."""
        return 0 not in self.steps

    @property
    def ending(self) -> Steps:
        """Its class in Prop. 2.2: the last step that is not down, and all that follow it."""
        return ending_of(self.steps)

    def __len__(self) -> int:
        return len(self.steps)

    def __iter__(self) -> Iterator[int]:
        return iter(self.steps)

    def __repr__(self) -> str:
        return f"MotzkinPath({self.steps})"

    def _pretty(self, printer: Any) -> prettyForm:
        levels = [height + min(step, 0) for height, step in zip(self.heights, self, strict=False)]
        grid = [[" "] * len(self) for _ in range(max(levels, default=0) + 1)]
        for place, (level, step) in enumerate(zip(levels, self, strict=True)):
            grid[level][place] = "_/\\"[step]
        lines = ["".join(line) or "." for line in reversed(grid)]
        return prettyForm("\n".join(lines), baseline=len(lines) - 1)

    def _repr_svg_(self) -> str:
        unit, top = min(_UNIT, _WIDEST / max(len(self), 1)), max(self.heights)
        width, height = len(self) * unit + 2 * _MARGIN, top * unit + 2 * _MARGIN
        points = [
            (round(_MARGIN + k * unit, 2), round(_MARGIN + (top - h) * unit, 2))
            for k, h in enumerate(self.heights)
        ]
        line = " ".join(f"{x},{y}" for x, y in points)
        dots = "".join(f'<circle cx="{x}" cy="{y}" r="{unit / 8:g}"/>' for x, y in points)
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:g}" height="{height:g}">'
            f'<path d="M0 {height - _MARGIN:g} H{width:g}" stroke="#999"/>'
            f'<polyline points="{line}" fill="none" stroke="#1f77b4" stroke-width="2"/>'
            f'<g fill="#1f77b4">{dots}</g></svg>'
        )
