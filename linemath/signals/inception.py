"""When a fault began, from the samples alone."""

from typing import NamedTuple

import numpy as np

from linemath.errors import LineMathError
from linemath.network import RealArray
from linemath.signals.components import TO_SEQUENCE
from linemath.signals.waveforms import Waveforms

LEAST_SAMPLES_PER_CYCLE = 8
_DISTURBED = 0.02  # of the largest sample
_LEAST_DISTRESS = 0.01


class _Onset(NamedTuple):
    sample: int
    before: float  # how far from healthy the bay was
    after: float
    current_rise: float


def find_inception(waveforms: Waveforms, frequency_hz: float, trip_s: float | None = None) -> float:
    """The instant at which the first fault began, or with `trip_s` the one that led to that trip.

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
    changes = [_change(samples, cycle) for samples in (waveforms.volts, waveforms.amperes)]
    onsets = [_weigh(waveforms, index, cycle) for index in _onset_indices(changes, cycle)]
    if trip_s is not None:
        onsets = [each for each in onsets if each.sample <= trip_s * waveforms.rate_hz + 1]
    index = _choose(onsets, latest=trip_s is not None)
    if index is None:
        raise _no_fault(waveforms, cycle)
    return _refine(changes, index, cycle) / waveforms.rate_hz


def measure_frequency(volts: RealArray, rate_hz: float, nominal_hz: float) -> float:
    """From the first cycles in which the voltages are live and balanced; else the nominal one."""
    lag = round(rate_hz / nominal_hz)
    vector = TO_SEQUENCE[1] @ np.nan_to_num(volts)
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
    off_median = abs(angles - np.median(angles))
    advance = angles[off_median <= 5 * np.median(off_median) + 1e-9].mean()
    return float((1 + advance / (2 * np.pi)) * rate_hz / lag)


def _change(samples: RealArray, cycle: float) -> RealArray:
    """The largest departure of any phase from minus its value half a cycle before, per unit."""
    whole = int(cycle / 2)
    step, part = 2 * np.pi / cycle, cycle / 2 - whole
    # These two taps delay the fundamental exactly, where a straight line between them would not.
    delayed = (
        np.sin((1 - part) * step) * samples[:, 1:-whole]
        + np.sin(part * step) * samples[:, : -whole - 1]
    ) / np.sin(step)
    total = samples[:, whole + 1 :] + delayed
    change = np.full(samples.shape[1], np.nan)
    block = round(cycle / 3)
    blocks = total[:, : total.shape[1] // block * block].reshape(3, -1, block)
    unrest = np.ptp(blocks, axis=2).max(axis=0)
    if np.isfinite(unrest).any():
        peak = float(np.nanmax(np.abs(samples))) or 1.0
        # The instruments' own offsets are all that is left in the first calm stretch.
        calm = np.argmax(unrest <= 2 * np.nanmin(unrest) + 1e-5 * peak)
        offset = blocks[:, calm].mean(axis=1, keepdims=True)
        change[whole + 1 :] = np.abs(total - offset).max(axis=0) / peak
    return change


def _onset_indices(changes: list[RealArray], cycle: float) -> list[int]:
    """Where a disturbance follows a third of a cycle of calm.

    The voltages count by themselves too, since a current's offset may outlast an earlier event.
    """
    block = round(cycle / 3)
    volts, amperes = (change / _threshold(change, block) for change in changes)
    found: list[int] = []
    for level in (np.maximum(volts, amperes), volts):
        calm_so_far = np.concatenate([[0], np.cumsum(level <= 1)])
        after_calm = calm_so_far[block:-1] - calm_so_far[: -block - 1] == block
        found += (np.flatnonzero((level[block:] > 1) & after_calm) + block).tolist()
    indices = np.unique(found).astype(int)
    return [int(each) for each in indices[np.diff(indices, prepend=-block - 1) > block]]


def _threshold(change: RealArray, block: int) -> float:
    peaks = change[: len(change) // block * block].reshape(-1, block).max(axis=1)
    peaks = peaks[np.isfinite(peaks)]
    if not len(peaks):
        return _DISTURBED
    # The noise is that of the first cycles, since a dead line later on is quieter than a live one.
    # But a record may also begin in the midst of a disturbance.
    noise = min(peaks[:6].min(), 10 * np.sort(peaks)[len(peaks) // 10] + _DISTURBED)
    return max(_DISTURBED, 4 * float(noise))


def _sequences(samples: RealArray, first: int, cycle: float) -> RealArray:
    """Peak sizes of the zero, the stronger and the weaker rotating sequence over one cycle."""
    first = max(0, min(first, samples.shape[1] - round(cycle)))
    block = np.nan_to_num(samples[:, first : first + round(cycle)])
    phasors = block @ np.exp(-2j * np.pi * np.arange(block.shape[1]) / cycle) * 2 / cycle
    zero, positive, negative = np.abs(TO_SEQUENCE @ phasors)
    return np.array([zero, max(positive, negative), min(positive, negative)])


def _weigh(waveforms: Waveforms, index: int, cycle: float) -> _Onset:
    firsts = (index - round(1.1 * cycle), index + round(0.25 * cycle))
    volts = np.array([_sequences(waveforms.volts, first, cycle) for first in firsts])
    amperes = np.array([_sequences(waveforms.amperes, first, cycle) for first in firsts])
    volts /= volts[:, 1].max() or 1.0
    amperes /= amperes.sum(axis=1).max() or 1.0
    distress = volts[:, 0] + volts[:, 2] + 1 - volts[:, 1] + 0.2 * (amperes[:, 0] + amperes[:, 2])
    return _Onset(index, distress[0], distress[1], amperes[1].sum() - amperes[0].sum())


def _choose(onsets: list[_Onset], latest: bool) -> int | None:
    """A fault makes a healthy bay worse. A pole that opens in its course does not count."""
    faults = [
        each
        for each in onsets
        if each.after - each.before > _LEAST_DISTRESS
        and (each.current_rise > -0.5 or each.after < 0.9)  # not a line being switched off
    ]
    if not faults:
        # With VTs on the line's side, closing onto a fault starts from no voltage at all.
        faults = [each for each in onsets if each.before > 0.9 and each.current_rise > 0.9]
        return next((each.sample for each in faults if each.after > 0.1), None)
    healthiest = min(each.before for each in faults)
    faults = [each for each in faults if each.before - healthiest < 0.2 * (each.after - healthiest)]
    if latest:
        return faults[-1].sample
    worst = max(each.after - each.before for each in faults)
    return next(each.sample for each in faults if each.after - each.before > 0.1 * worst)


def _refine(changes: list[RealArray], index: int, cycle: float) -> float:
    """Follow the change back from where it was noticed to where it left the noise."""
    first, stop = max(0, index - round(0.3 * cycle)), index + round(0.5 * cycle)
    for change in changes:
        noise = np.nan_to_num(change[max(0, first - round(cycle / 2)) : first + 1]).max()
        rise = np.nan_to_num(change[first:stop])
        if rise.max() < max(15 * noise, 1e-3):
            continue
        level = max(2 * noise, 0.02 * rise.max())
        clear = int(np.argmax(rise > max(3 * noise, 0.1 * rise.max())))
        below = np.flatnonzero(rise[:clear] <= level)
        if len(below):
            last = int(below[-1])
            return first + last + float((level - rise[last]) / (rise[last + 1] - rise[last]))
    return index - 0.5


def _no_fault(waveforms: Waveforms, cycle: float) -> LineMathError:
    zero, stronger, weaker = _sequences(waveforms.volts, 0, cycle)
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
