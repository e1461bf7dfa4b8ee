"""Fire and restore by the clock, for a lab that nobody attends."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from linemath.network import Fault
from merging_unit.commands import Fire, Restore
from merging_unit.errors import PlantError
from merging_unit.events import PLANT
from merging_unit.source import NS
from processbus.events import AlarmEvent

_LEAST_PERIOD_S = 2.0
_SETTLING_NS = NS  # for the last relay heard to fill its buffers


@dataclass(frozen=True)
class Cycle:
    shots: Sequence[tuple[Fault, ...]]  # the faults of each, fired in turn
    period_s: float = 20.0  # the line is restored half-way through each
    timeout_s: float = 30.0  # with relays that stay silent

    def __post_init__(self) -> None:
        if not _LEAST_PERIOD_S <= self.period_s <= 1e6:
            raise PlantError(
                "bad_period",
                f"A fault cannot repeat every {self.period_s:g} s. "
                f"Give {_LEAST_PERIOD_S:g} s to 1,000,000 s.",
            )


class Timer:
    def __init__(self, cycle: Cycle, start_ns: int) -> None:
        self._cycle, self._shots = cycle, itertools.cycle(cycle.shots)
        self._waiting = True
        self._fired = False
        self.due_ns = start_ns + round(cycle.timeout_s * NS)

    def all_heard(self, now_ns: int) -> None:
        if self._waiting:
            self._waiting, self.due_ns = False, now_ns + _SETTLING_NS

    def poll(self, now_ns: int, unheard: Sequence[str]) -> Iterator[Fire | Restore | AlarmEvent]:
        """Call it once `due_ns` has come."""
        if self._waiting:
            self._waiting = False
            message = (
                f"Nothing was heard from {', '.join(unheard)} in {self._cycle.timeout_s:g} s, so "
                "the fault is applied without. Check that each IED runs, on this bus and this SCD."
            )
            yield AlarmEvent(PLANT, now_ns, "ied_unheard", message)
        self._fired = not self._fired
        half_ns = round(self._cycle.period_s * NS / 2)
        # After a stall the beat starts afresh, so that a shot is never cut short.
        self.due_ns = (self.due_ns if now_ns - self.due_ns < half_ns // 4 else now_ns) + half_ns
        yield Fire(next(self._shots)) if self._fired else Restore()
