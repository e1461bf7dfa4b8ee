"""Phasor states and recordings, and their values at any instant."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from linemath.network import RealArray, Terminal

Phasors = Mapping[Terminal, Sequence[complex]]  # rms VA VB VC IA IB IC; a bay left out is dead
Waveform = Callable[[RealArray], RealArray]  # from seconds since its start to [n, bay, 6]

_SAME_RATE = 0.05  # a recorder that tracks the frequency is this near to its nominal rate
_FILTER_HALF_SAMPLES = 12  # of the stream: flat to 0.38 of its rate, and 70 dB down from 0.62


@dataclass(frozen=True)
class State:
    """Steady phasors. Their angle is that of a cosine, and runs on unbroken between states."""

    phasors: Phasors
    duration_s: float = math.inf
    dc_time_constant_s: float = 0.0  # above 0, currents start from where they were
    frequency_hz: float | None = None  # None: nominal
    harmonics: Mapping[int, Phasors] = field(default_factory=dict)  # by their order


@dataclass(frozen=True, eq=False)
class RecordedSignals:
    """Samples in primary V and A, as [n, VA VB VC IA IB IC]. NaN is sent as invalid."""

    samples: Mapping[Terminal, RealArray]
    rate_hz: float
    inception_s: float = 0.0

    @property
    def length(self) -> int:
        return max(map(len, self.samples.values()), default=0)


def band_limited(recording: RecordedSignals, rate_hz: float) -> RecordedSignals:
    """Without what a stream at `rate_hz` would alias. Nothing is delayed."""
    if recording.rate_hz <= rate_hz * (1 + _SAME_RATE):
        return recording
    from scipy.signal import firwin

    half = math.ceil(_FILTER_HALF_SAMPLES * recording.rate_hz / rate_hz)
    taps = firwin(2 * half + 1, rate_hz / 2, window="blackman", fs=recording.rate_hz)
    samples = {
        terminal: np.column_stack([_filtered(values, taps) for values in each.T])
        for terminal, each in recording.samples.items()
    }
    return replace(recording, samples=samples)


def _filtered(values: RealArray, taps: RealArray) -> RealArray:
    """Missing samples stay missing, and spoil no others."""
    from scipy.signal import oaconvolve

    known = np.flatnonzero(np.isfinite(values))
    if len(known) < 2:
        return values
    bridged = np.interp(np.arange(len(values)), known, values[known])
    padded = np.pad(bridged, len(taps) // 2, "reflect", reflect_type="odd")
    return np.where(np.isfinite(values), oaconvolve(padded, taps, "valid"), np.nan)


def steady_state(recording: RecordedSignals, frequency_hz: float, last: bool = False) -> State:
    """The phasors of a recording's first or last cycle, with angles as at its first sample."""
    length, count = recording.length, round(recording.rate_hz / frequency_hz)
    rows = np.arange(max(length - count, 0), length) if last else np.arange(min(count, length))
    angle = rows * (math.tau * frequency_hz / recording.rate_hz)
    basis = np.column_stack([np.cos(angle), -np.sin(angle)])
    phasors = {}
    for terminal, samples in recording.samples.items():
        fits = [
            np.linalg.lstsq(basis[np.isfinite(x)], x[np.isfinite(x)])[0] for x in samples[rows].T
        ]
        phasors[terminal] = [complex(*fit) / math.sqrt(2) for fit in fits]
    return State(phasors)


def steady(state: State, terminals: Sequence[Terminal], omega: float, angle_rad: float) -> Waveform:
    parts = {1: state.phasors, **state.harmonics}
    rms = [[phasors.get(each, (0,) * 6) for each in terminals] for phasors in parts.values()]
    peaks = np.array(rms, np.complex128).reshape(len(parts), -1) * math.sqrt(2)
    orders = 1j * np.array(list(parts))

    def values(time_s: RealArray) -> RealArray:
        turned = np.exp((angle_rad + omega * time_s)[:, None] * orders)
        return np.reshape((turned @ peaks).real, (len(time_s), len(terminals), 6))

    return values


def recorded(
    recording: RecordedSignals, terminals: Sequence[Terminal], frequency_hz: float
) -> Waveform:
    """The recording, and then its last cycle for ever."""
    dead = np.zeros((recording.length, 6))
    samples = np.stack([recording.samples.get(each, dead) for each in terminals], 1)
    last = steady_state(recording, frequency_hz, last=True)
    after = steady(last, terminals, math.tau * frequency_hz, 0.0)

    def values(time_s: RealArray) -> RealArray:
        position = time_s * recording.rate_hz
        inside = (position < len(samples) - 1 + 1e-6)[:, None, None]
        return np.where(inside, _interpolated(samples, position), after(time_s))

    return values


def with_offset(values: Waveform, offset: RealArray, tau_s: float) -> Waveform:
    return lambda time_s: values(time_s) + np.exp(-time_s / tau_s)[:, None, None] * offset


def _interpolated(samples: RealArray, position: RealArray) -> RealArray:
    """By the cubic through the four nearest samples."""
    first = np.clip(np.floor(position + 1e-6).astype(np.int64) - 1, 0, len(samples) - 4)
    x = (position - first)[:, None, None]
    result = np.zeros((len(position), *samples.shape[1:]))
    for node in range(4):
        weight = math.prod((x - other) / (node - other) for other in range(4) if other != node)
        # A missing sample spoils only the values that lean on it.
        result += np.where(np.abs(weight) > 1e-5, weight * samples[first + node], 0)
    return result
