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
from linemath.signals.fitting import harmonics_rms, one_cycle
from linemath.signals.inception import find_inception, measure_frequency
from linemath.signals.steadiness import is_one_state, steady_until_s, step_s
from linemath.signals.waveforms import Waveforms

SHORTEST_CYCLES = 0.6

# All in cycles.
_SETTLING = 0.5
_LATEST_END = 5.0
_USUAL_CLEARING = 3.0
_SHORTEST_STAGE = 1.5
_EARLY_END = 2.0

_GONE = 0.15  # of the largest change that the fault made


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
    whole = replace(window, end_s=min(latest_s, opened_s))
    window = _steady(waveforms, _one_stage(waveforms, whole))
    if not window.warnings and _long_enough(whole):
        window = _explained(waveforms, whole, window)
    if not _long_enough(window):
        raise LineMathError(
            "short_fault",
            f"Only {(window.end_s - inception_s) / cycle_s:.1f} cycles of the fault are recorded "
            f"before it ends or changes. Phasors need {_SETTLING + SHORTEST_CYCLES:.1f}.",
        )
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
    return saturation_error_a(_change(waveforms, window, end_s), harmonics)


def _long_enough(window: FaultWindow) -> bool:
    return (window.end_s - window.start_s) * window.frequency_hz >= SHORTEST_CYCLES


def _change(waveforms: Waveforms, window: FaultWindow, end_s: float) -> RealArray:
    """How far each of the six channels has moved from before the fault, in rms."""
    ends_s = (window.prefault_s[1], end_s)
    before, during = (one_cycle(waveforms, each, window.frequency_hz) for each in ends_s)
    return np.abs(during - before)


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
    return _either_stage(window, float(time_s[found[0]]), f"spreads to phase {found[1]}")


def _either_stage(window: FaultWindow, changed_s: float, how: str) -> FaultWindow:
    cycles = (changed_s - window.inception_s) * window.frequency_hz
    second_s = changed_s + _SETTLING / window.frequency_hz
    if cycles < _SHORTEST_STAGE and window.end_s - second_s > changed_s - window.start_s:
        window, stage = replace(window, start_s=second_s), "second"
    else:
        window, stage = replace(window, end_s=changed_s), "first"
    message = (
        f"The fault {how} about {cycles:.1f} cycles after it begins. "
        f"Its type and place are those of the {stage} stage."
    )
    return replace(window, warnings=(Caveat("evolving_fault", message),))


def _steady(waveforms: Waveforms, window: FaultWindow) -> FaultWindow:
    end_s = steady_until_s(waveforms, window.start_s, window.end_s, window.frequency_hz)
    return replace(window, end_s=end_s)


def _explained(waveforms: Waveforms, whole: FaultWindow, steady: FaultWindow) -> FaultWindow:
    """Tell a step in the fault from a series capacitor. Either cuts it short or makes it swing.

    `whole` runs until the fault ends here, and `steady` is its steady part.
    """
    hz, inception_s = whole.frequency_hz, whole.inception_s
    start_s = inception_s + 0.1 / hz
    early_s, usual_s = (
        max(steady.end_s, min(whole.end_s, inception_s + cycles / hz))
        for cycles in (_EARLY_END, _USUAL_CLEARING)
    )
    amperes = waveforms.between(start_s, early_s)[1][3:]
    swinging = swings(amperes, waveforms.rate_hz / hz)
    # A fast offset that gives way to a slow one of the other sign also looks like a swing.
    if steady.end_s == early_s and (not swinging or is_one_state(waveforms, start_s, early_s, hz)):
        return steady
    changed_s = step_s(waveforms, start_s, usual_s, hz, _change(waveforms, whole, usual_s))
    if changed_s is not None:
        stage = _steady(waveforms, _either_stage(whole, changed_s, "or its infeed changes"))
        if _long_enough(stage):
            return stage
    if swinging and _has_true_infeed(waveforms, steady, amperes):
        # The swing, and the capacitor's protection, look like changes but leave the line as it is.
        return replace(steady, end_s=usual_s, warnings=(SERIES_CAPACITOR,))
    return steady


def _has_true_infeed(waveforms: Waveforms, window: FaultWindow, amperes: RealArray) -> bool:
    """Whether the currents are more than ringing or noise, and come from unsaturated CTs."""
    change_a = _change(waveforms, window, window.end_s)[3:]
    if change_a.max() < 0.15 * np.nanmax(np.abs(amperes)):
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
        early = np.nan_to_num(current[round(0.5 * cycle) : round(1.5 * cycle)])
        still = np.concatenate([[0], np.cumsum(current < 0.03 * early.max(initial=0))])
        stopped = np.flatnonzero(still[span:] - still[:-span] == span)
        # Nor before its peak: a phase may carry little until it joins the fault.
        stopped = stopped[stopped > cycle / 2 + (early.argmax() if len(early) else 0)]
        openings.append(float(time_s[stopped[0] - 1]) if len(stopped) else np.inf)
    return openings
