"""The states of a recurrence, kept within a budget of memory."""

from __future__ import annotations

from threading import RLock
from typing import Generic, Protocol, TypeVar

from ..support.progress import tracked

State = TypeVar("State")

BUDGET = 32 * 2**20
"""Roughly how many bytes of earlier states are kept for one recurrence."""


class Recurrence(Protocol[State]):
    """``step`` makes state n from state n - 1, and leaves that one as it was."""

    def start(self) -> State: ...

    def step(self, state: State, n: int) -> State: ...

    def size(self, state: State) -> int: ...


class Checkpoints(Generic[State]):
    """Keeps the furthest state, the one last asked for, and evenly spaced earlier ones.

    A state is stored only when it is complete, so an interrupted step does no harm.
    """

    def __init__(self, recurrence: Recurrence[State]) -> None:
        self._recurrence = recurrence
        self._furthest = self._recent = 0, recurrence.start()
        self._kept = {0: (self._recent[1], 0)}
        self._spacing = 1
        self._used = 0
        self.lock = RLock()

    def at(self, n: int) -> State:
        """State ``n``. One thread steps at a time, since a recurrence may keep working data."""
        with self.lock:
            return self._at(n)

    def _at(self, n: int) -> State:
        kept, checkpoint = self._kept, n - n % self._spacing
        known = [self._furthest, self._recent, (0, kept[0][0])]
        if checkpoint in kept:
            known.append((checkpoint, kept[checkpoint][0]))
        done, state = max((pair for pair in known if pair[0] <= n), key=lambda pair: pair[0])
        del known, kept
        for index in tracked(range(done + 1, n + 1), "rows"):
            state = self._recurrence.step(state, index)
            self._recent = index, state
            if index > self._furthest[0]:
                self._furthest = self._recent
                self._keep(index, state)
        return state

    def _keep(self, index: int, state: State) -> None:
        if index % self._spacing:
            return
        size = self._recurrence.size(state)
        self._kept[index] = state, size
        self._used += size
        if self._used > BUDGET:
            self._spacing *= 2
            self._kept = {k: kept for k, kept in self._kept.items() if k % self._spacing == 0}
            self._used = sum(size for _, size in self._kept.values())
