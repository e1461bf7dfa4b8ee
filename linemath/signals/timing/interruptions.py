"""When each phase's current stops and starts again, to about a sample."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from linemath.network import RealArray
from linemath.signals.gaps import runs
from linemath.signals.sliding import WINDOWS_PER_CYCLE, SlidingPhasors

LEAST_CURRENT_A = 3.0  # less than it takes to charge a few kilometres of line
_ABOVE_NOISE = 6
_ABRUPT = 6  # a load that passes through zero, as in a swing, falls by less in a cycle
_LEAST_DEAD_CYCLES = 2


class Interruption(NamedTuple):
    """A phase without current. A time is None where it lies outside the record."""

    phase: int
    stops_s: float | None
    starts_s: float | None
    starts_abruptly: bool = False  # if not, it grew slowly or while samples were missing


def find_interruptions(sliding: SlidingPhasors) -> list[Interruption]:
    """A spike is no current, but half a cycle's restrike is."""
    found: list[Interruption] = []
    for each in (each for phase in range(3) for each in _interruptions(sliding, phase)):
        last = found[-1] if found and found[-1].phase == each.phase else None
        if last and (each.stops_s or 0) - (last.starts_s or 0) < 0.25 / sliding.frequency_hz:
            each = each._replace(stops_s=found.pop().stops_s)
        found.append(each)
    return found


def _interruptions(sliding: SlidingPhasors, phase: int) -> Iterator[Interruption]:
    waveforms, rms_a = sliding.waveforms, sliding.rms_a[phase]
    current, rate_hz = waveforms.amperes[phase], waveforms.rate_hz
    cycle, span = rate_hz / sliding.frequency_hz, int(1.25 * WINDOWS_PER_CYCLE)
    least_a = max(LEAST_CURRENT_A, _ABOVE_NOISE * _noise_a(current, cycle))
    # Neither a burst of noise nor a missing sample ends a run.
    for begin, end in runs(~(rms_a > 3 * least_a)):
        dead = begin + np.flatnonzero(rms_a[begin:end] < least_a)
        returns = end < len(rms_a)
        if len(dead) < (_LEAST_DEAD_CYCLES * WINDOWS_PER_CYCLE if returns else 1):
            continue
        live_a = max(_ABRUPT * np.median(rms_a[dead]), 1.5 * least_a)
        dead_from, stops_s = round(sliding.starts_s[dead[0]] * rate_hz), None
        if dead[0] > 0:
            flowed_a = rms_a[max(dead[0] - span, 0) : dead[0]].max()
            # The tail of a CT that was saturated may hide the stop for a few cycles.
            tail = _slope(current, dead_from - cycle, dead_from, cycle)
            if not (flowed_a > live_a or (begin and _is_one_way(tail))):
                continue
            stops_s = _stop(current, dead_from, cycle) / rate_hz - waveforms.filter_s
        if not returns:
            yield Interruption(phase, stops_s, None)
        elif rms_a[dead[-1] + 1 : dead[-1] + 1 + span].max() > live_a:
            dead_until = round((sliding.starts_s[dead[-1]] + sliding.length_s) * rate_hz)
            yield Interruption(phase, stops_s, _start(current, dead_until, cycle) / rate_hz, True)
        else:
            yield Interruption(phase, stops_s, float(sliding.starts_s[end]))


def _noise_a(current: RealArray, cycle: float) -> float:
    """What the quietest cycle's noise makes of a phasor."""
    count = round(cycle)
    notched = current[2:] + current[:-2] - 2 * np.cos(2 * np.pi / cycle) * current[1:-1]
    blocks = notched[: len(notched) // count * count].reshape(-1, count)
    variances = np.sort((blocks**2).mean(axis=1) / 6)
    variances = variances[np.isfinite(variances)]
    return float(np.sqrt(2 * variances[len(variances) // 20] / count)) if len(variances) else 0.0


def _slope(current: RealArray, first: float, stop: float, cycle: float) -> RealArray:
    """Each sample's change from a little before."""
    lag = max(1, round(cycle / 16))
    part = np.nan_to_num(current[max(round(first) - lag, 0) : max(round(stop), 0)])
    return part[lag:] - part[:-lag]


def _is_one_way(slope: RealArray) -> bool:
    """An alternating current's turns in every half cycle. A CT's tail decays without turning."""
    return bool(abs(slope.sum()) > 0.9 * abs(slope).sum())


def _stop(current: RealArray, dead_from: int, cycle: float) -> float:
    """A breaker interrupts at a current zero, where the slope ends at its steepest."""
    at = float(dead_from)
    while at > cycle and _is_one_way(_slope(current, at - 0.9 * cycle, at, cycle)):
        at -= cycle / 4
    stop = min(round(at + 0.5 * cycle), len(current))
    slope = abs(_slope(current, at - 0.8 * cycle, stop, cycle))
    quiet = abs(_slope(current, stop, stop + 0.6 * cycle, cycle)).max(initial=0)
    level = min(max(2 * quiet, 0.15 * slope.max()), 0.7 * slope.max())
    last = stop - len(slope) + int(np.flatnonzero(slope >= level)[-1])
    return last - max(1, round(cycle / 16)) + 1


def _start(current: RealArray, dead_until: int, cycle: float) -> float:
    first, stop = dead_until - round(0.5 * cycle), min(dead_until + round(cycle / 2), len(current))
    slope = abs(_slope(current, first, stop, cycle))
    quiet = abs(_slope(current, first - cycle, first, cycle)).max(initial=0)
    level = min(max(2 * quiet, 0.01 * slope.max()), 0.7 * slope.max())
    return stop - len(slope) + int(np.argmax(slope >= level)) - 0.5
