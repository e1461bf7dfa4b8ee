"""A record at other instants than its own, with nothing of a fault showing before it begins."""

import math
from dataclasses import replace

import numpy as np

from linemath.network import ComplexArray, RealArray
from linemath.signals.components import TO_SEQUENCE
from linemath.signals.gaps import bridged
from linemath.signals.waveforms import Waveforms

_NODES = 4
_LONGEST_GAP = 0.06  # in cycles, between the samples on its two sides
_DISTURBED = 0.1  # of the largest voltage, or current, in the first two cycles
_LEAST_A = 50.0  # a smaller change of current is the noise of an idle line
_LEAST_CYCLES = 0.125  # of load, from which a whole cycle can be told; a fault shows within it


def values_at(waveforms: Waveforms, time_s: RealArray, frequency_hz: float) -> RealArray:
    """The six channels, each from the next sample and the three before it.

    The curve through those is a ramp and a sinusoid, so the fundamental is exact at any rate.
    """
    step_rad = math.tau * frequency_hz / waveforms.rate_hz

    def basis(x: RealArray) -> RealArray:
        return np.stack([np.ones_like(x), x, np.cos(step_rad * x), np.sin(step_rad * x)])

    position = time_s * waveforms.rate_hz
    first = (np.ceil(position - 1e-6).astype(int) - _NODES + 1).clip(0, waveforms.count - _NODES)
    weights = np.linalg.solve(basis(np.arange(float(_NODES))), basis(position - first))
    channels, values = _channels(waveforms), np.zeros((6, len(time_s)))
    for node, weight in enumerate(weights):
        # A missing sample spoils only the values that lean on it.
        values += np.where(abs(weight) > 1e-5, weight * channels[:, first + node], 0)
    return values


def repeated(
    waveforms: Waveforms, time_s: RealArray, from_s: float, frequency_hz: float
) -> RealArray:
    """The cycle that begins at `from_s`, over and over, with its harmonics and unbalance."""
    within_s = from_s + (time_s - from_s) % (1 / frequency_hz)
    return values_at(_waveforms(waveforms, bridged(_channels(waveforms))), within_s, frequency_hz)


def with_lead_in(waveforms: Waveforms, count: int, frequency_hz: float) -> Waveforms:
    """With `count` samples in front, which run into its first without a step.

    They repeat its first cycle. If a fault begins within that, they are the load before the fault.
    """
    cycle = waveforms.rate_hz / frequency_hz
    time_s = np.arange(-count, 0) / waveforms.rate_hz
    head = _waveforms(waveforms, bridged(_channels(waveforms))[:, : math.ceil(2 * cycle) + 1])
    phasors, steady = _balanced_start(head, frequency_hz)
    if 0 < steady / cycle - _LEAST_CYCLES < 1 and not _is_periodic(head, frequency_hz):
        turns = np.exp(1j * math.tau * (frequency_hz * time_s - np.arange(3)[:, None] / 3))
        lead = np.vstack([(each * turns).real for each in phasors])
    else:
        lead = repeated(head, time_s, 0.0, frequency_hz)
    return _waveforms(waveforms, np.hstack([lead, _channels(waveforms)]))


def low_passed(waveforms: Waveforms, cut_off_hz: float) -> Waveforms:
    """Through a second-order Butterworth filter. Missing samples stay so, and spoil no others."""
    from scipy.signal import butter, sosfilt  # slow to import, and no locator needs it

    values = sosfilt(
        butter(2, cut_off_hz, fs=waveforms.rate_hz, output="sos"), bridged(_channels(waveforms))
    )
    return _waveforms(waveforms, np.where(np.isnan(_channels(waveforms)), np.nan, values))


def low_pass_delay_s(rate_hz: float, cut_off_hz: float) -> float:
    """Of `low_passed`, at power frequency."""
    return math.sqrt(2) / (2 * rate_hz * math.tan(math.pi * cut_off_hz / rate_hz))


def _balanced_start(head: Waveforms, frequency_hz: float) -> tuple[list[complex], int]:
    """Phase A's peak voltage and current at time 0, and for how many samples the set is so."""
    back: ComplexArray = np.exp(-1j * math.tau * frequency_hz * head.time_s)
    few = math.ceil(_LEAST_CYCLES * head.rate_hz / frequency_hz / 2)
    vectors, steady = [], head.count
    for phases, least in ((head.volts, 0.0), (head.amperes, _LEAST_A)):
        zero, positive, _ = TO_SEQUENCE @ phases
        vectors.append(vector := 2 * positive * back)
        change = abs(vector - vector[:few].mean()) + abs(zero)
        disturbed = change > max(_DISTURBED * abs(phases).max(), least)
        steady = min(steady, int(disturbed.argmax())) if disturbed.any() else steady
    return [complex(each[: max(steady - 2 * few, few)].mean()) for each in vectors], steady


def _is_periodic(head: Waveforms, frequency_hz: float) -> bool:
    change = abs(_channels(head) - repeated(head, head.time_s, 0.0, frequency_hz))
    least_a = max(_DISTURBED * abs(head.amperes).max(), _LEAST_A)
    return bool(
        change[:3].max() <= _DISTURBED * abs(head.volts).max() and change[3:].max() <= least_a
    )


def _channels(waveforms: Waveforms) -> RealArray:
    return np.vstack([waveforms.volts, waveforms.amperes])


def _waveforms(like: Waveforms, channels: RealArray) -> Waveforms:
    return replace(like, volts=channels[:3], amperes=channels[3:])


def short_gaps_bridged(channels: RealArray, samples_per_cycle: float) -> RealArray:
    """With the fundamental through their neighbours in the place of a few missing samples."""
    missing = np.isnan(channels)
    if not missing.any():
        return channels
    channels, step_rad = channels.copy(), 2 * np.pi / samples_per_cycle
    for row, lacks in zip(channels, missing, strict=True):
        known, lost = np.flatnonzero(~lacks), np.flatnonzero(lacks)
        lost = lost[(lost > known.min(initial=len(row))) & (lost < known.max(initial=0))]
        before, after = (known[np.searchsorted(known, lost) + side] for side in (-1, 0))
        short = after - before <= max(2, _LONGEST_GAP * samples_per_cycle)
        lost, before, after = lost[short], before[short], after[short]
        weights = np.sin(step_rad * np.array([after - lost, lost - before, after - before]))
        row[lost] = (weights[0] * row[before] + weights[1] * row[after]) / weights[2]
    return channels
