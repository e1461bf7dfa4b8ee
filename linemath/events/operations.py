"""What a bay's breaker did, as far as its samples and its relay's trip signals show it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from linemath.network import Network, Terminal
from linemath.signals.sliding import SlidingPhasors
from linemath.signals.timing.interruptions import LEAST_CURRENT_A, find_interruptions

_SAME_OPERATION_CYCLES = 4
_AFTER_TRIP_CYCLES = 10
_LIVE = 0.5  # of the voltage


@dataclass(frozen=True)
class Operation:
    """Currents that stop, or start, together. Times are from the record's first sample."""

    closes: bool
    times_s: dict[int, float]  # by phase, in their order
    # If not, another breaker may have done it, as when this end has no source.
    by_breaker: bool
    flowing: tuple[int, ...]  # the phases that carry current after it

    @property
    def first_s(self) -> float:
        return min(self.times_s.values())

    @property
    def last_s(self) -> float:
        return max(self.times_s.values())


def find_operations(
    network: Network,
    terminal: Terminal,
    sliding: SlidingPhasors,
    live_v: float,
    faulted: Sequence[int],
    trips_s: Sequence[float],
) -> list[Operation]:
    """`faulted` are the phases of a fault on this circuit, whose current only this end can stop."""
    cycle_s = 1 / sliding.frequency_hz
    interruptions = find_interruptions(sliding)
    changes = [
        (time_s, closes, each.phase)
        for each in interruptions
        for closes, time_s in enumerate((each.stops_s, each.starts_s))
        if time_s is not None
    ]
    flowing = {0, 1, 2} - {each.phase for each in interruptions if each.stops_s is None}
    # With only the far end open, the line's charging current would still be seen here.
    charging_a = math.tau * network.frequency_hz * network.c1_f(terminal.circuit) * live_v
    telling = range(3) if charging_a > 2 * LEAST_CURRENT_A else faulted
    abrupt = {(each.phase, each.starts_s) for each in interruptions if each.starts_abruptly}
    # A phase that began with no current may have only what a fault elsewhere drives through it.
    induced = {0, 1, 2} - flowing - set(faulted)
    operations, opened = [], set[int]()
    for closes, times_s in _grouped(sorted(changes), _SAME_OPERATION_CYCLES * cycle_s):
        if closes:
            by_breaker = any(p in opened and (p, t) in abrupt for p, t in times_s.items())
            opened, flowing = opened - set(times_s), flowing | set(times_s)
        else:
            first_s = min(times_s.values())
            by_breaker = any(
                0 < first_s - t < _AFTER_TRIP_CYCLES * cycle_s for t in trips_s
            ) or any(
                _feeds(sliding, at_s) or _stays_live(sliding, phase, at_s, live_v)
                for phase, at_s in times_s.items()
                if phase in telling and phase not in induced
            )
            opened |= set(times_s) if by_breaker else set()
            flowing = flowing - set(times_s)
        operations.append(Operation(closes, times_s, by_breaker, tuple(sorted(flowing))))
    return operations


def _grouped(
    changes: Iterable[tuple[float, int, int]], span_s: float
) -> list[tuple[bool, dict[int, float]]]:
    groups: list[tuple[bool, dict[int, float]]] = []
    for time_s, closes, phase in changes:
        kind, times_s = groups[-1] if groups else (None, {})
        if kind != closes or phase in times_s or time_s - min(times_s.values()) > span_s:
            groups.append((bool(closes), times_s := {}))
        times_s[phase] = time_s
    return groups


def _feeds(sliding: SlidingPhasors, until_s: float) -> bool:
    """Whether power, real or inductive, flows into the line. It does only from a source."""
    window = sliding.before(until_s)
    power_va = np.vdot(sliding.amperes[:, window], sliding.volts[:, window])
    return bool(power_va.real + power_va.imag > 0)


def _stays_live(sliding: SlidingPhasors, phase: int, from_s: float, live_v: float) -> bool:
    window = sliding.after(from_s + sliding.waveforms.filter_s)
    return bool(sliding.rms_v[phase, window] > _LIVE * live_v)
