"""The plant's clock, which counts ticks, and what is due when."""

import heapq
import itertools
from collections.abc import Callable
from typing import NamedTuple

from merging_unit.source import NS


class _Entry(NamedTuple):
    tick: int
    order: int
    action: Callable[[], None]
    survives_restore: bool


class Schedule:
    def __init__(self, origin_ns: int, ticks_per_s: int, nominal_hz: float) -> None:
        self._origin_ns, self._ticks_per_s, self._nominal_hz = origin_ns, ticks_per_s, nominal_hz
        self._entries: list[_Entry] = []
        self._order = itertools.count()

    def at(self, tick: int, action: Callable[[], None], survives_restore: bool = False) -> None:
        heapq.heappush(self._entries, _Entry(tick, next(self._order), action, survives_restore))

    def run(self, tick: int, end_tick: int) -> int:
        """Do what is due by `tick`, and say when more is, or else `end_tick`."""
        entries = self._entries
        while entries and entries[0].tick <= tick:
            heapq.heappop(entries).action()
        return min(entries[0].tick, end_tick) if entries else end_tick

    def cancel_from(self, tick: int) -> None:
        """Drop what is due from then on, unless it `survives_restore`."""
        self._entries[:] = sorted(e for e in self._entries if e.tick < tick or e.survives_restore)

    def seconds(self, seconds: float) -> int:
        return round(seconds * self._ticks_per_s)

    def cycles(self, cycles: float) -> int:
        return self.seconds(cycles / self._nominal_hz)

    def tick(self, time_ns: int) -> int:
        return -((self._origin_ns - time_ns) * self._ticks_per_s // NS)

    def ns(self, tick: int) -> int:
        return self._origin_ns + tick * NS // self._ticks_per_s
