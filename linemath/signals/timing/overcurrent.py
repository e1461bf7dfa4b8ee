"""The stretches of a record in which a bay carries a fault's current."""

from typing import NamedTuple

import numpy as np

from linemath.signals.gaps import runs
from linemath.signals.sliding import WINDOWS_PER_CYCLE, SlidingPhasors

_RISE = 2.0  # of the current before, or of the load if that is more
_LEAST_A = 100.0
_SAGGED = 0.92
_FALLEN = 0.25  # of the rise
_MEASURED_CYCLES = 4


class Overcurrent(NamedTuple):
    start_s: float
    fallen_s: float | None  # by when most of it has gone
    phases: tuple[int, ...]
    amperes: float  # rms, in the phase that has most


def find_overcurrents(sliding: SlidingPhasors, load_a: float, live_v: float) -> list[Overcurrent]:
    """Each abrupt rise that is unbalanced, or drags a voltage down from `live_v`."""
    rms_a, cycle = np.nan_to_num(sliding.rms_a), WINDOWS_PER_CYCLE
    largest_a, lag = rms_a.max(axis=0), cycle + cycle // 2
    before_a = np.maximum(largest_a[:-lag], load_a)
    # A window that holds a switching transient is followed by one that does not.
    held_a = np.minimum(largest_a, np.roll(largest_a, -cycle // 2))[lag:]
    found, free = list[Overcurrent](), 0
    for first, _ in runs(held_a > np.maximum(_RISE * before_a, _LEAST_A)):
        if first < free:
            continue
        risen = first + lag
        top = risen + int(largest_a[risen : risen + 2 * cycle].argmax())
        level_a = before_a[first] + _FALLEN * (largest_a[top] - before_a[first])
        low = runs(largest_a[top:] < level_a)
        fell = next((top + a for a, b in low if b - a >= cycle or top + b == len(largest_a)), None)
        free = len(largest_a) if fell is None else fell - cycle // 2
        start_s = _start_s(sliding, int(rms_a[:, top].argmax()), first, top)
        early = min(sliding.after(start_s + sliding.waveforms.filter_s), top)
        during = slice(
            early, max(top + 1, min(free - cycle // 2, early + _MEASURED_CYCLES * cycle))
        )
        amperes = np.median(rms_a[:, during], axis=1)
        volts = np.median(np.nan_to_num(sliding.rms_v[:, during]), axis=1)
        phases = np.flatnonzero(amperes > 0.6 * amperes.max())
        if amperes.min() < 0.5 * amperes.max() or volts.min() < _SAGGED * live_v:
            fallen_s = None if fell is None else sliding.starts_s[fell] + sliding.length_s
            found.append(Overcurrent(start_s, fallen_s, tuple(phases.tolist()), amperes.max()))
    return found


def _start_s(sliding: SlidingPhasors, phase: int, quiet: int, top: int) -> float:
    """Where the current leaves its course of a cycle before, for good."""
    waveforms = sliding.waveforms
    cycle = round(waveforms.rate_hz / sliding.frequency_hz)
    first = max(cycle, round(sliding.starts_s[quiet] * waveforms.rate_hz) + cycle // 2)
    stop = round((sliding.starts_s[top] + sliding.length_s) * waveforms.rate_hz)
    current = np.nan_to_num(waveforms.amperes[phase, first - cycle : stop])
    change = abs(current[cycle:] - current[:-cycle])
    clear = int(np.argmax(change > 0.3 * change.max()))
    small = np.flatnonzero(change[:clear] < 0.03 * change.max())
    return float(first + (small[-1] if len(small) else 0)) / waveforms.rate_hz
