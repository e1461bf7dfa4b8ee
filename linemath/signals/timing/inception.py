"""When a fault began, from the samples alone."""

import math
from collections.abc import Sequence
from itertools import pairwise, takewhile
from typing import NamedTuple

import numpy as np

from linemath.errors import LineMathError
from linemath.network import ComplexArray, RealArray
from linemath.signals.components import TO_SEQUENCE
from linemath.signals.waveforms import Waveforms, zero_filled

LEAST_SAMPLES_PER_CYCLE = 8
_DISTURBED = 0.02  # the least change that counts, as a share of the largest sample
_LARGE = 5  # a large change of current, as a multiple of the least that counts
_CLEARED_CYCLES = 4  # by which all ends have opened, once one has
_BLOCKS_BACK = np.array([[1], [2], [3]])  # the thirds of the cycle before
_LEAST_SEVERITY = 0.005  # of an onset, for it to be a fault
_LEAST_REACTOR_OHM = 200.0  # an inductive load under this is a fault, not a shunt reactor
LEAST_LOAD_OHM = 50.0  # a seventh of an overhead line's surge impedance
# Levels of an onset's `current_rise`.
_SLIGHT_RISE = 0.2  # as much as the other phases may take over when a pole opens
_DEAD_TIME_RISE = 0.3  # from which an onset after the clearing is a new fault
_LARGE_RISE = 0.5  # the current has doubled
_NEW_CURRENT_RISE = 0.8  # next to nothing flowed before
# Levels of an onset's `before` and `after`, which are 0 for a healthy bay and 1 for a dead one.
_DEAD = 0.9
_UNHEALTHY = 0.1
OPEN_POLE_SHARE = 0.03  # of its current, that is still measured in a phase whose pole is open
_MINOR_SHARE = 0.1  # of the record's worst severity, under which an onset is no fault


class _Onset(NamedTuple):
    sample: int
    before: float  # how far from healthy the bay was
    after: float
    unbalance_rise: float  # the rise of the unbalance alone, which a power swing does not cause
    current_rise: float  # as a share of the larger of the currents before and after
    current_left: float  # the least share of its current that a loaded phase keeps
    short_circuit: bool  # afterwards, a phase sees less impedance than any load or reactor has
    gradual: bool
    current_step: float  # of the record's largest current

    @property
    def opens(self) -> bool:
        switched_off = self.current_rise < -_LARGE_RISE and self.after > _DEAD
        pole_open = self.current_rise < _SLIGHT_RISE and self.current_left < OPEN_POLE_SHARE
        return switched_off or pole_open

    @property
    def severity(self) -> float:
        """Closing onto a fault makes the voltages healthier, as may a capacitor behind them."""
        closing = self.before > _DEAD and self.after > _UNHEALTHY
        overcurrent = self.current_rise > _LARGE_RISE and (self.short_circuit or closing)
        return max(
            self.after - self.before, self.unbalance_rise, overcurrent * self.current_rise / 2
        )


def find_inception(waveforms: Waveforms, frequency_hz: float, trip_s: float | None = None) -> float:
    """When the first fault began, or with `trip_s` the one that led to that trip."""
    found_s = find_inceptions(waveforms, frequency_hz, trip_s)
    if not found_s:
        raise no_fault_error(waveforms, frequency_hz)
    return found_s[0 if trip_s is None else -1]


def find_inceptions(
    waveforms: Waveforms, frequency_hz: float, until_s: float | None = None, or_any: bool = False
) -> list[float]:
    """When each fault began. With `or_any` and no fault, any abrupt change until a pole opens.

    It is timed on the voltages wherever they show it, so two bays of one bus agree.
    """
    cycle = waveforms.rate_hz / frequency_hz
    if cycle < LEAST_SAMPLES_PER_CYCLE:
        raise LineMathError(
            "rate_too_low",
            f"{cycle:.1f} samples a cycle are too few to locate a fault. "
            f"Export the record with at least {LEAST_SAMPLES_PER_CYCLE}.",
        )
    if waveforms.count < 2 * cycle:
        raise LineMathError(
            "short_record",
            f"The record lasts {waveforms.count / cycle:.2f} cycles. "
            "Locating needs a cycle before the fault and more than one of the fault.",
        )
    cycle = waveforms.rate_hz / measure_frequency(waveforms.volts, waveforms.rate_hz, frequency_hz)
    samples = np.array([waveforms.volts, waveforms.amperes], np.float64)
    changes = _changes(samples, cycle)
    last = np.inf if until_s is None else until_s * waveforms.rate_hz + 1
    indices = (each for each in _onset_indices(changes, cycle) if each <= last)
    onsets = [_describe(samples, changes, each, cycle) for each in indices]
    if not waveforms.filter_s:  # a filter smooths every step
        onsets = [each for each in onsets if not each.gradual]
    found = _faults(onsets, cycle) or takewhile(lambda each: or_any and not each.opens, onsets)
    return [_refine(changes, each.sample, cycle) / waveforms.rate_hz for each in found]


def measure_frequency(volts: RealArray, rate_hz: float, nominal_hz: float) -> float:
    """From the first cycles in which the voltages are live and balanced; else the nominal one."""
    lag = round(rate_hz / nominal_hz)
    vector = TO_SEQUENCE[1] @ zero_filled(volts)
    now, earlier = vector[lag:], vector[:-lag]
    size = np.abs(vector)
    quarter_ago = size[lag - lag // 4 : len(size) - lag // 4]
    steady = (size[lag:] > 0.3 * size.max(initial=0)) & (
        np.maximum(abs(size[lag:] - size[:-lag]), abs(size[lag:] - quarter_ago)) < 0.1 * size[lag:]
    )
    chosen = np.flatnonzero(steady)[: 3 * lag]
    if len(chosen) < lag / 4:
        return nominal_hz
    turns = now[chosen] * earlier[chosen].conj()
    if np.sum(vector[chosen + 1] * vector[chosen].conj()).imag < 0:  # phase order A, C, B
        turns = turns.conj()
    angles = np.angle(turns)
    off_median = abs(angles - _median(angles))
    advance = angles[off_median <= 5 * _median(off_median) + 1e-9].mean()
    return float((1 + advance / (2 * np.pi)) * rate_hz / lag)


def _median(values: RealArray) -> float:
    """On arrays this short it takes a tenth of the time of `np.median`."""
    ordered = np.sort(values)
    return float(ordered[len(values) // 2] + ordered[(len(values) - 1) // 2]) / 2


def _changes(samples: RealArray, cycle: float) -> RealArray:
    """The largest departure of any phase from minus its value half a cycle before, per unit.

    `samples` are indexed [voltages or currents, phase, sample], and this has no axis of phases.
    """
    total, lag = _with_half_cycle_before(samples, cycle), int(cycle / 2) + 1
    peaks = np.fmax.reduce(abs(samples), axis=(1, 2))[:, None]
    peaks[peaks == 0] = 1
    block = round(cycle / 3)
    blocks = total[..., : total.shape[-1] // block * block].reshape(2, 3, -1, block)
    ripple = (blocks.max(axis=3) - blocks.min(axis=3)).max(axis=1)
    # The instruments' own offsets are all that is left in the first quiet stretch.
    least = np.fmin.reduce(ripple, axis=1, keepdims=True)
    quiet = (ripple <= 2 * least + 1e-5 * peaks).argmax(axis=1)
    total -= blocks[[0, 1], :, quiet].mean(axis=2, keepdims=True)
    changes = np.full((2, samples.shape[-1]), np.nan)
    changes[:, lag:] = abs(total).max(axis=1) / peaks
    # A swing all but vanishes when that is done twice more, and a fault begins just as before.
    thrice = _with_half_cycle_before(_with_half_cycle_before(total, cycle), cycle)
    lesser, later = abs(thrice).max(axis=1) / peaks, changes[:, 3 * lag :]
    np.copyto(later, lesser, where=lesser < later)
    return changes


def _with_half_cycle_before(samples: RealArray, cycle: float) -> RealArray:
    whole = int(cycle / 2)
    step, part = 2 * np.pi / cycle, cycle / 2 - whole
    # These two taps delay the fundamental exactly, where a straight line between them would not.
    newer, older = (math.sin(step * each) / math.sin(step) for each in (1 - part, part))
    total: RealArray = newer * samples[..., 1:-whole]
    total += older * samples[..., : -whole - 1]
    total += samples[..., whole + 1 :]
    return total


def _onset_indices(changes: RealArray, cycle: float) -> list[int]:
    """Where a disturbance follows a quiet third of a cycle.

    The voltages count by themselves too, since a current's offset may outlast an earlier event. So
    does a large change of current, since an open phase's voltage rings on.
    """
    block = round(cycle / 3)
    volts, amperes = (change / _threshold(change, block) for change in changes)
    # In a power swing nothing is quiet, but a fault still stands out from the cycle before.
    either = np.maximum(volts, amperes)
    peaks = np.fmax.reduceat(either, np.arange(0, len(either), block))
    recent = np.fmax.reduce(peaks.take(np.arange(len(peaks)) - _BLOCKS_BACK, mode="wrap"))
    in_swing = either / np.fmax(1, 4 * np.repeat(recent, block)[: len(either)])

    def onsets_after_quiet(level: RealArray) -> list[int]:
        disturbed = (~(level <= 1)).nonzero()[0]
        quiet_before = disturbed - np.concatenate([[0], disturbed[:-1] + 1])
        return list(disturbed[(quiet_before >= block) & (level[disturbed] > 1)].tolist())

    levels = either, volts, in_swing
    indices = sorted({n for each in levels for n in onsets_after_quiet(each)})
    found = [n for last, n in pairwise([-block - 1, *indices]) if n - last > block]
    for index in onsets_after_quiet(amperes):
        is_new = all(abs(index - each) > 2 * cycle for each in found)
        if is_new and np.nanmax(amperes[index : index + 2 * block]) > _LARGE:
            found.append(index)
    return sorted(found)


def _threshold(change: RealArray, block: int) -> float:
    peaks = change[: len(change) // block * block].reshape(-1, block).max(axis=1)
    peaks = peaks[np.isfinite(peaks)]
    if not len(peaks):
        return _DISTURBED
    # The noise is that of the first cycles, since a dead line later on is quieter than a live one.
    # But a record may also begin in the midst of a disturbance.
    noise = min(peaks[:6].min(), 10 * np.sort(peaks)[len(peaks) // 10] + _DISTURBED)
    return max(_DISTURBED, 4 * float(noise))


def _phasors(samples: RealArray, firsts: Sequence[int], cycle: float) -> ComplexArray:
    """Of the cycle from each of `firsts`, indexed [cycle, voltages or currents, phase]."""
    count = min(round(cycle), samples.shape[-1])
    firsts = [max(0, min(each, samples.shape[-1] - count)) for each in firsts]
    blocks = zero_filled(np.array([samples[..., each : each + count] for each in firsts]))
    turning = np.exp(-2j * np.pi * np.add.outer(firsts, np.arange(count)) / cycle)
    return np.asarray((blocks @ turning[:, None, :, None])[..., 0])


def _sequences(phasors: ComplexArray) -> RealArray:
    """The sizes of the zero, the stronger and the weaker rotating sequence."""
    sizes: RealArray = np.abs(phasors @ TO_SEQUENCE.T)
    sizes[..., :0:-1].sort()
    return sizes


def _is_gradual(stages: ComplexArray, jumps: bool) -> bool:
    """Whether a change creeps in, or is balanced and goes on as it began, as a swing's does."""
    first, second = stages[1:] - stages[:-1]
    (_, volts, _), (zero_a, stronger_a, weaker_a) = _sequences(first).tolist()
    if not zero_a < 0.05 * stronger_a:
        return False
    going_on = np.vecdot(first, second).real > 0.5 * np.vecdot(first, first).real
    stepped_v = not going_on[0] and volts > _DISTURBED * _sequences(stages[0, 0])[1]
    steady = going_on[1] and not stepped_v and weaker_a < 0.2 * stronger_a
    return bool(steady or not jumps)


def _describe(samples: RealArray, changes: RealArray, index: int, cycle: float) -> _Onset:
    third = round(cycle / 3)
    near = zero_filled(changes[:, index - third : index + 2 * third])
    jumps = bool((near[:, third:].max(axis=1) > 2.5 * near[:, : third // 2].max(axis=1)).any())
    stages = _phasors(samples, [index + round(n * cycle) for n in (-1.1, 0.25, 1.25)], cycle)
    phases_v, phases_a = stages[:2, 0], stages[:2, 1]
    volts, amperes = _sequences(stages[:2]).swapaxes(0, 1)
    volts /= volts[:, 1].max() or 1.0
    amperes /= amperes.sum(axis=1).max() or 1.0
    unbalance = volts[:, ::2].sum(axis=1) + 0.2 * amperes[:, ::2].sum(axis=1)
    before, after = unbalance + 1 - volts[:, 1]
    before_a, after_a = abs(phases_a)
    loaded = before_a > 0.3 * before_a.max()
    left = (after_a[loaded] / before_a[loaded]).min(initial=1.0)
    ohm = phases_v[1][after_a.argmax()] / (phases_a[1][after_a.argmax()] or 1e-9)
    shorted = abs(ohm) < (_LEAST_REACTOR_OHM if abs(ohm.real) < ohm.imag else LEAST_LOAD_OHM)
    rise = amperes[1].sum() - amperes[0].sum()
    gradual = _is_gradual(stages, jumps)
    # A voltage that comes back with a little unbalance comes from a breaker's closing.
    from_balance = (unbalance[1] - unbalance[0]) * (
        rise < _NEW_CURRENT_RISE and unbalance[0] < _UNHEALTHY
    )
    return _Onset(index, before, after, from_balance, rise, left, shorted, gradual, near[1].max())


def _faults(onsets: list[_Onset], cycle: float) -> list[_Onset]:
    """The onsets that begin a fault, without those that come from its clearing at either end."""
    faults: list[_Onset] = []
    opened = np.inf  # the first pole since the last fault
    for each in onsets:
        opened = min(opened, each.sample) if each.opens else opened
        if each.severity < _LEAST_SEVERITY or each.opens:
            continue
        in_dead_time = each.sample > opened + _CLEARED_CYCLES * cycle
        in_dead_time &= each.current_rise > _DEAD_TIME_RISE and each.current_step > 2 * _DISTURBED
        if faults and each.current_rise < _NEW_CURRENT_RISE and not in_dead_time:
            last = faults[-1]
            fault_still_on = each.before - min(last.before, last.after) > last.severity / 2
            fault_still_on |= each.sample - last.sample < 1.1 * cycle
            far_end_opens = each.current_rise < _SLIGHT_RISE and each.current_left < 0.5
            cleared = each.current_rise < -_SLIGHT_RISE
            if cleared or (fault_still_on and (far_end_opens or each.severity < 4 * last.severity)):
                continue
        faults.append(each)
        opened = np.inf
    worst = max((each.severity for each in faults), default=0.0)
    return [each for each in faults if each.severity > _MINOR_SHARE * worst]


def _refine(changes: RealArray, index: int, cycle: float) -> float:
    """Follow the change back from where it was noticed to where it left the noise."""
    first, stop = max(0, index - round(0.3 * cycle)), index + round(0.5 * cycle)
    for change in changes:
        noise = zero_filled(change[max(0, first - round(cycle / 2)) : first + 1]).max()
        rise = zero_filled(change[first:stop])
        if rise.max() < max(15 * noise, 1e-3):
            continue
        level = max(2 * noise, 0.02 * rise.max())
        clear = int(np.argmax(rise > max(3 * noise, 0.1 * rise.max())))
        below = np.flatnonzero(rise[:clear] <= level)
        if len(below):
            last = int(below[-1])
            return first + last + float((level - rise[last]) / (rise[last + 1] - rise[last]))
    return index - 0.5


def no_fault_error(waveforms: Waveforms, frequency_hz: float) -> LineMathError:
    cycle = waveforms.rate_hz / frequency_hz
    zero, stronger, weaker = _sequences(_phasors(waveforms.volts[None], [0], cycle)[0, 0])
    if zero + weaker > 0.1 * stronger:
        return LineMathError(
            "no_prefault",
            "The voltages are unbalanced from the first cycle on, so no start of a fault is seen. "
            "Use a record with a healthy cycle before the fault, and check the voltage channels.",
        )
    return LineMathError(
        "no_fault",
        "No fault is seen: no voltage sags and no unbalance sets in. "
        "Check that this is the record of the fault, and that the channels are the line's.",
    )
