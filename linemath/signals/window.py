"""The stretch of a fault over which the network stays the same."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from linemath.caveat import Caveat
from linemath.errors import LineMathError
from linemath.network import RealArray
from linemath.signals.distortion import (
    SERIES_CAPACITOR,
    joining,
    saturated_phases,
    saturation_error_a,
    swings,
)
from linemath.signals.fitting import fault_basis, harmonics_rms, one_cycle
from linemath.signals.inception import find_inception, measure_frequency
from linemath.signals.waveforms import Waveforms

# All in cycles.
_SETTLING = 0.5
_LATEST_END = 5.0
_USUAL_CLEARING = 3.0
_SHORTEST_STAGE = 1.5
_EARLY_END = 2.0
_SHORTEST = 0.6
_SMOOTHING = 0.25
_NOTICE = 0.4  # how long a slight change may take to show through the smoothing
_STEP = 1 / 16

_GONE = 0.15  # of the largest change that the fault made
_JUMP = 4.0  # a misfit this many times the recent one is a change in the network
# Of the largest voltage and current. A capacitor VT swings slowly, and must not end the window.
_LEAST_MISFIT = np.array([0.01, 0.002])


@dataclass(frozen=True)
class FaultWindow:
    """Times are in seconds from the first sample. The frequency is the measured one."""

    inception_s: float
    start_s: float
    end_s: float
    frequency_hz: float
    warnings: tuple[Caveat, ...] = ()

    @property
    def prefault_s(self) -> tuple[float, float]:
        return (
            self.inception_s - 2.1 / self.frequency_hz,
            self.inception_s - 0.1 / self.frequency_hz,
        )

    def shifted(self, seconds: float) -> Self:
        return replace(
            self,
            inception_s=self.inception_s + seconds,
            start_s=self.start_s + seconds,
            end_s=self.end_s + seconds,
        )


def find_fault(
    waveforms: Waveforms, frequency_hz: float, trip_s: float | None = None
) -> FaultWindow:
    """The window from half a cycle after inception until a pole opens or the fault changes."""
    inception_s = find_inception(waveforms, frequency_hz, trip_s)
    _, healthy = waveforms.between(inception_s - 4 / frequency_hz, inception_s - 0.1 / frequency_hz)
    measured_hz = measure_frequency(healthy[:3], waveforms.rate_hz, frequency_hz)
    cycle_s = 1 / measured_hz
    latest_s = min(inception_s + _LATEST_END * cycle_s, waveforms.duration_s)
    window = FaultWindow(inception_s, inception_s + _SETTLING * cycle_s, latest_s, measured_hz)
    opened_s = min(pole_openings_s(waveforms, window, latest_s + cycle_s))
    opened_s = min(opened_s, _went_out_s(waveforms, window, min(latest_s, opened_s)))
    window = _one_stage(waveforms, replace(window, end_s=min(latest_s, opened_s)))
    window = replace(window, end_s=_steady_until_s(waveforms, window))
    if window.end_s - window.start_s < _SHORTEST * cycle_s:
        raise LineMathError(
            "short_fault",
            f"Only {(window.end_s - inception_s) / cycle_s:.1f} cycles of the fault are recorded "
            f"before it ends or changes. Phasors need {_SETTLING + _SHORTEST:.1f}.",
        )
    if not window.warnings and _near_capacitor(waveforms, window, opened_s):
        # The swing, and the capacitor's protection, look like changes but leave the line as it is.
        usual_s = min(latest_s, opened_s, inception_s + _USUAL_CLEARING * cycle_s)
        window = replace(window, end_s=max(window.end_s, usual_s), warnings=(SERIES_CAPACITOR,))
    return window


def cleared_elsewhere(waveforms: Waveforms, window: FaultWindow) -> bool:
    """Whether the fault went away while all three poles here stayed closed."""
    if min(pole_openings_s(waveforms, window, waveforms.duration_s)) < np.inf:
        return False
    ends_s = (window.prefault_s[1], window.end_s, waveforms.duration_s)
    before, during, last = (one_cycle(waveforms, each, window.frequency_hz)[3:] for each in ends_s)
    return bool(abs(last - before).max() < 0.5 * abs(during - before).max() and last.all())


def saturation_doubt_a(waveforms: Waveforms, window: FaultWindow) -> RealArray:
    """A bound on each phase's error from a saturating CT.

    Saturation that sets in early also cuts the window short, so it is sought a little past that.
    """
    cycle_s = 1 / window.frequency_hz
    end_s = max(window.end_s, window.inception_s + _EARLY_END * cycle_s)
    end_s = window.end_s if window.warnings else end_s  # it was cut short for another cause
    harmonics = harmonics_rms(waveforms, window.start_s, end_s, window.frequency_hz)
    ends_s = (window.prefault_s[1], end_s)
    before, during = (one_cycle(waveforms, each, window.frequency_hz) for each in ends_s)
    return saturation_error_a(np.abs(during - before), harmonics)


def _undisturbed(waveforms: Waveforms, window: FaultWindow, time_s: RealArray) -> RealArray:
    """The six channels as they would have been without the fault."""
    before = one_cycle(waveforms, window.prefault_s[1], window.frequency_hz)
    turning = np.exp(2j * np.pi * window.frequency_hz * time_s)
    channels: RealArray = np.sqrt(2) * np.outer(before, turning).real
    return channels


def _went_out_s(waveforms: Waveforms, window: FaultWindow, until_s: float) -> float:
    """When a fault went out by itself, before a breaker could have cleared it; else infinity."""
    cycle_s = 1 / window.frequency_hz
    until_s = min(until_s, window.inception_s + _USUAL_CLEARING * cycle_s)
    time_s, channels = waveforms.between(window.inception_s, until_s)
    if until_s - window.inception_s < cycle_s:
        return np.inf
    change_v, change_a = np.split(
        np.nan_to_num(channels - _undisturbed(waveforms, window, time_s)), 2
    )
    largest_a = abs(change_a).max()
    faulted = (phase for phase in abs(change_a) if phase.max() >= 0.5 * largest_a)
    ends_s = [float(time_s[phase >= _GONE * largest_a][-1]) for phase in faulted]
    last = time_s > until_s - cycle_s / 2
    # An end without a source feeds only the first discharge, but its voltage stays down.
    left_v = 2 * abs(change_v[:, last] @ np.exp(-2j * np.pi * time_s[last] / cycle_s)) / last.sum()
    gone = max(ends_s) < until_s - cycle_s / 2 and left_v.max() < _GONE * abs(change_v).max()
    return min(ends_s) if gone else np.inf


def _one_stage(waveforms: Waveforms, window: FaultWindow) -> FaultWindow:
    """Of a fault that spreads to another phase: its first stage, or else its second."""
    cycle_s = 1 / window.frequency_hz
    time_s, channels = waveforms.between(window.inception_s, window.end_s)
    if window.end_s - window.inception_s < cycle_s:
        return window
    prefault_a = _undisturbed(waveforms, window, time_s)[3:]
    found = joining(channels[3:], prefault_a, waveforms.rate_hz * cycle_s)
    if found is None:
        return window
    joined_s = float(time_s[found[0]])
    cycles = (joined_s - window.inception_s) / cycle_s
    second_s = joined_s + _SETTLING * cycle_s
    if cycles < _SHORTEST_STAGE and window.end_s - second_s > joined_s - window.start_s:
        window, stage = replace(window, start_s=second_s), "second"
    else:
        window, stage = replace(window, end_s=joined_s), "first"
    message = (
        f"The fault spreads to phase {found[1]} about {cycles:.1f} cycles after it begins. "
        f"Its type and place are those of the {stage} stage."
    )
    return replace(window, warnings=(Caveat("evolving_fault", message),))


def _near_capacitor(waveforms: Waveforms, window: FaultWindow, opened_s: float) -> bool:
    cycle_s = 1 / window.frequency_hz
    until_s = min(opened_s, max(window.end_s, window.inception_s + _EARLY_END * cycle_s))
    _, channels = waveforms.between(window.inception_s + 0.1 * cycle_s, until_s)
    if not swings(channels[3:], waveforms.rate_hz * cycle_s):
        return False
    ends_s = (window.prefault_s[1], window.end_s)
    before, during = (one_cycle(waveforms, each, window.frequency_hz)[3:] for each in ends_s)
    change_a = np.abs(during - before)
    if change_a.max() < 0.15 * np.nanmax(np.abs(channels[3:])):  # ringing or noise, and no infeed
        return False
    return not saturated_phases(saturation_doubt_a(waveforms, window), change_a)


def pole_openings_s(waveforms: Waveforms, window: FaultWindow, until_s: float) -> list[float]:
    """When each phase's current stopped for most of a cycle, or infinity where it did not."""
    time_s, channels = waveforms.between(window.inception_s, until_s)
    cycle = waveforms.rate_hz / window.frequency_hz
    # A saturated CT gives no current for part of each cycle, but never for this long.
    span = round(0.75 * cycle)
    openings = []
    for current in np.abs(channels[3:]):
        # Not from the start: a load that the fault itself takes away is no pole opening.
        peak = np.nan_to_num(current[round(0.5 * cycle) : round(1.5 * cycle)]).max(initial=0)
        still = np.concatenate([[0], np.cumsum(current < 0.03 * peak)])
        stopped = np.flatnonzero(still[span:] - still[:-span] == span)
        stopped = stopped[stopped > cycle / 2]
        openings.append(float(time_s[stopped[0] - 1]) if len(stopped) else np.inf)
    return openings


def _steady_until_s(waveforms: Waveforms, window: FaultWindow) -> float:
    """Where the samples stop fitting one fundamental with decaying offsets.

    Ringing and instrument transients only fade, so a misfit that jumps is a switching, here or
    at the far end, or a change in the fault. Smoothing first keeps ringing from hiding it.
    """
    cycle = waveforms.rate_hz / window.frequency_hz
    time_s, channels = waveforms.between(window.start_s - 0.2 / window.frequency_hz, window.end_s)
    kernel = np.hanning(round(_SMOOTHING * cycle) + 2)[1:-1]
    stride = max(1, round(_STEP * cycle))
    if len(time_s) < 1.2 * cycle:
        return window.end_s
    blocks = np.lib.stride_tricks.sliding_window_view(channels, len(kernel), axis=1)
    smooth = blocks[:, ::stride] @ (kernel / kernel.sum())
    time_s = time_s[len(kernel) - 1 :: stride]
    known = np.isfinite(smooth).all(axis=0)
    time_s, smooth = time_s[known], smooth[:, known]
    cycles = (time_s - window.start_s) * window.frequency_hz + _SETTLING
    if len(cycles) < cycle / stride:
        return window.end_s
    misfit = _misfit_added(fault_basis(cycles, 4), smooth)
    peaks = np.abs(smooth).reshape(2, -1).max(axis=1)
    for index in np.flatnonzero(cycles > 1.5):
        recent = (cycles > max(0.95, cycles[index] - 1.0)) & (cycles < cycles[index] - 0.15)
        if not recent.any():
            continue
        usual = _JUMP**2 * misfit[:, recent].mean(axis=1) + (_LEAST_MISFIT * peaks) ** 2
        if (misfit[:, index] > usual).any():
            return float(time_s[index]) - _NOTICE / window.frequency_hz
    return window.end_s


def _misfit_added(basis: RealArray, channels: RealArray) -> RealArray:
    """What each sample adds to the squared residual of a growing fit: voltages, then currents."""
    gram = np.cumsum(basis[:, :, None] * basis[:, None, :], axis=0) + 1e-8 * np.eye(basis.shape[1])
    moments = np.cumsum(basis[:, :, None] * channels.T[:, None, :], axis=0)
    explained = (moments * np.linalg.solve(gram, moments)).sum(axis=1)
    residual = np.cumsum(channels.T**2, axis=0) - explained
    added: RealArray = np.diff(residual, axis=0, prepend=0).T.reshape(2, 3, -1).sum(axis=1)
    return added
