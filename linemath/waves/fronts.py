"""Time wave fronts in the aerial modes of the currents, with a differentiator-smoother."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from linemath.errors import LineMathError
from linemath.network import FaultType, RealArray
from linemath.signals.components import AERIAL, EARTH
from linemath.signals.gaps import bridged
from linemath.signals.waveforms import Waveforms

LEAST_RATE_HZ = 200e3
# Half of each smoother's length.
_SHORT_SMOOTHER_S = 2e-6  # short enough to part a fault 1 km away from its echo
_LONG_SMOOTHER_S = 10e-6  # as relays use; it finds a front's steepest point
_SLOWEST_FRONT_S = 150e-6
_ABOVE_NOISE = 8.0
_LEAST_ECHO = 0.15  # of the first front, for an echo to count as clear
_QUIET_S = 200e-6  # at a record's start, in which its noise is measured
# Shares of the largest phase's change, which tell a fault's type.
_EARTH_MODE_SHARE = 0.12  # with more in the earth mode, it is to earth
_HEALTHY_SHARE = 0.05  # a phase with less takes no part in it


@dataclass(frozen=True, eq=False)
class Front:
    """The first wave at one end. Times are from the record's first sample."""

    arrival_s: float
    steepest_s: float  # later where a cable or a bus has slowed the front
    direction: RealArray  # of its step, in the plane of the aerial modes
    time_s: RealArray
    steps_a: RealArray  # the smoother's output along that direction, for the whole record
    noise_a: float

    @classmethod
    def reported(
        cls, arrival_s: float, steepest_s: float, direction: RealArray, rate_hz: float
    ) -> "Front":
        """One that another device has timed. It shows no echoes."""
        return cls(arrival_s, steepest_s, direction, np.arange(2) / rate_hz, np.zeros(2), 0.0)

    @property
    def sample_s(self) -> float:
        return float(self.time_s[1] - self.time_s[0])

    def echoes(
        self, earliest_s: float, latest_s: float, sign: int = 1
    ) -> list[tuple[float, float]]:
        """The delay and size of each later front of one polarity, between two delays."""
        steps_a = sign * self.steps_a
        delays_s = self.time_s - self.arrival_s
        first_a = float(np.interp(self.arrival_s, self.time_s, self.steps_a))
        sought = (delays_s >= max(earliest_s, 3 * _SHORT_SMOOTHER_S)) & (delays_s <= latest_s)
        peaks = _peaks(steps_a, max(_ABOVE_NOISE * self.noise_a, 0.01 * first_a))
        return [
            (_edge_s(self.time_s, steps_a, index) - self.arrival_s, float(steps_a[index]))
            for index in peaks[sought[peaks]]
        ]

    def clear_echoes(self, latest_s: float) -> list[tuple[float, float]]:
        """The strong, separate ones, with their shares of the first front. Ringing has none."""
        first_a = self.steps_a[abs(self.time_s - self.arrival_s) < _LONG_SMOOTHER_S / 2].max()
        clear: list[tuple[float, float]] = []
        for delay_s, size_a in sorted(self.echoes(0, latest_s), key=lambda each: -each[1]):
            if size_a > first_a:
                return []
            if size_a > _LEAST_ECHO * first_a and all(
                abs(delay_s - s) > 2 * _SHORT_SMOOTHER_S for s, _ in clear
            ):
                clear.append((delay_s, size_a / first_a))
        return clear


def first_front(waveforms: Waveforms) -> Front:
    aerial_a = AERIAL @ np.nan_to_num(bridged(waveforms.amperes))
    time_s, steps_a = _steps(aerial_a, waveforms.rate_hz, _SHORT_SMOOTHER_S)
    # The power-frequency current has a slope too. It shows in the quiet start of the record.
    quiet = max(20, min(round(_QUIET_S * waveforms.rate_hz), len(time_s) // 10))
    size_a = np.hypot(*steps_a)
    noise_a = float(steps_a[:, :quiet].std(axis=1).max())
    floor_a = float(np.median(size_a[:quiet])) + _ABOVE_NOISE * noise_a
    peaks = _peaks(size_a, max(floor_a, 0.1 * size_a.max()))
    if not len(peaks):
        raise LineMathError(
            "no_wave",
            "No wave front stands out of the noise. A fault near a voltage zero launches none: "
            "use the power-frequency record.",
        )
    direction = steps_a[:, peaks[0]] / size_a[peaks[0]]
    arrival_s = _edge_s(time_s, size_a, peaks[0])
    smoothed_s, smoothed_a = _steps(aerial_a, waveforms.rate_hz, _LONG_SMOOTHER_S)
    near = abs(smoothed_s - arrival_s) < _SLOWEST_FRONT_S
    rise_a = np.hypot(*smoothed_a) * near
    tops = _peaks(rise_a, 0.8 * rise_a.max())
    if not len(tops):
        raise LineMathError(
            "no_wave", "The record ends within the first wave's front. Export a longer one."
        )
    steepest_s = _apex_s(smoothed_s, rise_a, tops[0])
    along_a = direction @ steps_a
    return Front(arrival_s, steepest_s, direction, time_s, along_a - np.median(along_a), noise_a)


def classify_waves(ends: list[tuple[Waveforms, Front]]) -> FaultType:
    """The fault's type from the first milliseconds of current, too short a time for phasors."""
    changes_a = np.hstack(
        [
            smoothed_change(each.amperes, each.rate_hz, front.arrival_s, 100e-6)
            for each, front in ends
        ]
    )
    phases_a = np.linalg.norm(changes_a, axis=1)
    # Row k lies between the two phases other than k.
    between_a = np.linalg.norm(
        np.roll(changes_a, 1, axis=0) - np.roll(changes_a, 2, axis=0), axis=1
    )
    strongest, weakest = int(np.argmax(phases_a)), int(np.argmin(phases_a))
    pair = ("BC", "CA", "AB")[weakest]
    if np.linalg.norm(EARTH @ changes_a) > _EARTH_MODE_SHARE * phases_a.max():
        alone = (
            between_a[strongest] < 0.4 * between_a.max()
            and np.sort(phases_a)[1] < 0.6 * phases_a.max()
        )
        return FaultType(f"{'ABC'[strongest] if alone else pair}G")
    return FaultType(pair) if phases_a.min() < _HEALTHY_SHARE * phases_a.max() else FaultType.ABC


def smoothed_change(samples: RealArray, rate_hz: float, since_s: float, span_s: float) -> RealArray:
    """Means over spans of what the 3 ms after an arrival add to the trend before it."""
    first = int(since_s * rate_hz) - round(10e-6 * rate_hz)
    start = max(0, first - round(2e-3 * rate_hz))
    samples = np.nan_to_num(bridged(samples[:, start : first + round(3e-3 * rate_hz)]))
    turn = 2 * np.pi * 55.0 * np.arange(samples.shape[1]) / rate_hz  # serves 50 and 60 Hz alike
    trend = np.column_stack([np.cos(turn), np.sin(turn)])
    fitted = np.linalg.lstsq(trend[: first - start], samples[:, : first - start].T)[0]
    change = (samples - (trend @ fitted).T)[:, first - start :]
    block = min(round(span_s * rate_hz), change.shape[1])
    means: RealArray = (
        change[:, : change.shape[1] // block * block].reshape(3, -1, block).mean(axis=2)
    )
    return means


def _steps(samples: RealArray, rate_hz: float, half_s: float) -> tuple[RealArray, RealArray]:
    """The mean of what follows each instant less the mean of what precedes it."""
    half = max(1, round(half_s * rate_hz))
    if samples.shape[1] < 100 * half:
        raise LineMathError("short_record", "The record is too short to hold a travelling wave.")
    sums = np.cumsum(np.pad(samples, ((0, 0), (1, 0))), axis=1)
    steps = (sums[:, 2 * half :] - 2 * sums[:, half:-half] + sums[:, : -2 * half]) / half
    return (np.arange(steps.shape[1]) + half - 0.5) / rate_hz, steps


def _peaks(values: RealArray, least: float) -> NDArray[np.intp]:
    middle = values[1:-1]
    return np.flatnonzero((middle > least) & (middle >= values[:-2]) & (middle > values[2:])) + 1


def _edge_s(time_s: RealArray, values: RealArray, index: int) -> float:
    """When a peak passes half its height. A bus's capacitance shapes its top more than its edge."""
    start = max(0, index - 50)
    below = np.flatnonzero(values[start:index] < values[index] / 2)
    if not len(below):
        return float(time_s[index])
    pair = slice(start + below[-1], start + below[-1] + 2)
    return float(np.interp(values[index] / 2, values[pair], time_s[pair]))


def _apex_s(time_s: RealArray, values: RealArray, index: int) -> float:
    """The top of the parabola through a peak and its neighbours."""
    before, peak, after = values[index - 1 : index + 2]
    shift = (before - after) / (2 * (before - 2 * peak + after))
    return float(time_s[index] + shift * (time_s[1] - time_s[0]))
