"""The stretch of a fault over which the network stays the same."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from linemath.errors import LineMathError
from linemath.finding import Finding
from linemath.network import RealArray
from linemath.signals.components import AERIAL, TO_SEQUENCE
from linemath.signals.distortion import (
    CAPACITOR_IN_LOOP,
    SERIES_CAPACITOR,
    joining_phases,
    saturated_phases,
    saturation_error_a,
)
from linemath.signals.fitting import harmonics_rms, one_cycle
from linemath.signals.saturation import restored_currents
from linemath.signals.swing import POWER_SWING, is_swinging
from linemath.signals.timing.inception import OPEN_POLE_SHARE, find_inception, measure_frequency
from linemath.signals.timing.steadiness import (
    fits_one_steady_state,
    has_capacitor_in_loop,
    misfit_with_oscillations,
    steady_until_s,
    step_s,
)
from linemath.signals.waveforms import Waveforms, zero_filled

SHORTEST_CYCLES = 0.6

# All in cycles.
_SETTLING = 0.5  # from the inception to the window's start
_LATEST_END = 5.0  # of the window, from the inception
_USUAL_CLEARING = 3.0  # by when a breaker may have opened
_SHORTEST_STAGE = 1.5  # of an evolving fault, for the first to be preferred to a longer second
_EARLY_END = 2.0  # before any breaker opens
_PREFAULT = 2.1  # from the start of the pre-fault window to the inception
_MARGIN = 0.1  # that a window keeps from the inception, which is not timed exactly
_FIRST_WAVES = 0.05  # that are left out of a saturating CT's fit
_RESTORED = (1.9, 1.2)  # the lengths of window over which a saturated current is tried

_NOISE_A, _LEAST_LOAD_A = 30.0, 2.0
_EXTINCT_SHARE = 0.15  # of the largest change that the fault made
# The share of a steady-state fit's misfit that is left once one oscillation is fitted too, and
# once two are. A step in the fault leaves more.
_CLEAR_OSCILLATION, _LIKELY_OSCILLATIONS = 0.17, 0.2

GROWING_FAULT = Finding(
    "growing_fault",
    "The fault grows slowly, as through a tree. Its last cycles are set against the first.",
)


@dataclass(frozen=True)
class FaultWindow:
    """Times are in seconds from the first sample. The frequency is the measured one."""

    inception_s: float
    start_s: float
    end_s: float
    frequency_hz: float
    warnings: tuple[Finding, ...] = ()

    @property
    def prefault_s(self) -> tuple[float, float]:
        return (
            self.inception_s - _PREFAULT / self.frequency_hz,
            self.inception_s - _MARGIN / self.frequency_hz,
        )

    def shifted(self, seconds: float) -> Self:
        return replace(
            self,
            inception_s=self.inception_s + seconds,
            start_s=self.start_s + seconds,
            end_s=self.end_s + seconds,
        )


def find_fault(
    waveforms: Waveforms,
    frequency_hz: float,
    trip_s: float | None = None,
    compensated: bool = False,
) -> FaultWindow:
    """The window from half a cycle after inception until a pole opens or the fault changes."""
    inception_s = find_inception(waveforms, frequency_hz, trip_s)
    return checked_length(window_after(waveforms, frequency_hz, inception_s, trip_s, compensated))


def window_after(
    waveforms: Waveforms,
    frequency_hz: float,
    inception_s: float,
    trip_s: float | None = None,
    compensated: bool = False,
) -> FaultWindow:
    """Of a fault that spreads, `trip_s` chooses the stage that led to that trip.

    `compensated` says that a series capacitor is known to lie between the line's VTs.
    """
    healthy_until_s = inception_s - _MARGIN / frequency_hz
    _, healthy = waveforms.between(inception_s - 4 / frequency_hz, healthy_until_s)
    live = np.nanmax(abs(healthy[:3]), initial=0) > 0.2 * np.nanmax(abs(waveforms.volts))
    measured_hz = measure_frequency(healthy[:3] * live, waveforms.rate_hz, frequency_hz)
    cycle_s = 1 / measured_hz
    latest_s = max(inception_s + _LATEST_END * cycle_s, (trip_s or 0) + _EARLY_END * cycle_s)
    latest_s = min(latest_s, waveforms.duration_s)
    start_s = inception_s + max(_SETTLING * cycle_s, waveforms.filter_s)
    window = FaultWindow(inception_s, start_s, latest_s, measured_hz)
    opened_s = min(pole_openings_s(waveforms, window, latest_s + cycle_s))
    if is_swinging(waveforms, inception_s, measured_hz):  # nothing is steady, so it is kept short
        end_s = min(latest_s, opened_s, start_s + _SHORTEST_STAGE * cycle_s)
        warnings = (POWER_SWING, *[SERIES_CAPACITOR] * compensated)
        return replace(window, end_s=end_s, warnings=warnings)
    opened_s = min(opened_s, _self_extinction_s(waveforms, window, min(latest_s, opened_s)))
    whole = replace(window, end_s=min(latest_s, opened_s))
    stage = _one_stage(waveforms, whole, trip_s)
    if compensated:  # its oscillation and its varistor only look like changes of the fault
        end_s = min(stage.end_s, stage.start_s + (_USUAL_CLEARING - _SETTLING) * cycle_s)
        return replace(stage, end_s=end_s, warnings=(*stage.warnings, SERIES_CAPACITOR))
    waveforms, stage = _with_saturation_restored(waveforms, stage)
    window = _steady(waveforms, stage)
    if is_long_enough(whole):
        window = _step_or_capacitor(waveforms, whole if stage.warnings else stage, window)
    return window


def checked_length(window: FaultWindow) -> FaultWindow:
    if not is_long_enough(window):
        cycles = (window.end_s - window.inception_s) * window.frequency_hz
        raise LineMathError(
            "short_fault",
            f"Only {cycles:.1f} cycles of the fault are recorded before it ends or changes. "
            f"Phasors need {_SETTLING + SHORTEST_CYCLES:.1f}.",
        )
    return window


def growing_fault(waveforms: Waveforms, frequency_hz: float) -> FaultWindow | None:
    """The last cycles of an earth fault that has no clear start, and may precede the record."""
    hz = measure_frequency(waveforms.volts, waveforms.rate_hz, frequency_hz)
    ends_s = np.arange(1, waveforms.duration_s * hz, 0.5) / hz
    sizes = np.abs([TO_SEQUENCE @ one_cycle(waveforms, each, hz)[3:] for each in ends_s])
    earth_a = sizes[:, 0]
    steps_a = abs(sizes[2:] - sizes[:-2]).max(axis=1)
    # It lasts until the currents jump, when a pole opens or the fault flashes over.
    jumps = np.flatnonzero(steps_a > 0.2 * sizes[:-2].sum(axis=1))
    last = jumps[0] if len(jumps) else len(steps_a)
    if last < 10:
        return None
    growth_a = earth_a[last] - earth_a[0]
    if growth_a <= max(0.03 * sizes[last].sum(), 2.5 * steps_a[: last - 1].max()):
        return None
    end_s = float(ends_s[last])
    return FaultWindow(_PREFAULT / hz, end_s - _EARLY_END / hz, end_s, hz, (GROWING_FAULT,))


def differential_stage(
    ends: Sequence[tuple[Waveforms, float]], first: FaultWindow
) -> FaultWindow | None:
    """After a fault outside the line, the cycles in which its ends feed one within it.

    Each end comes with the time of its first sample.
    """
    hz = first.frequency_hz

    def differential_and_largest_a(ends_s: RealArray) -> tuple[RealArray, float]:
        aerial_a = [
            np.array([one_cycle(each, end_s - start_s, hz)[3:] for end_s in ends_s]).reshape(-1, 3)
            @ (AERIAL.T * np.exp(-2j * np.pi * hz * start_s))
            for each, start_s in ends
        ]
        largest_a = np.linalg.norm(aerial_a, axis=2).max(initial=0)
        return np.linalg.norm(sum(aerial_a), axis=1), largest_a

    differential_a, largest_a = differential_and_largest_a(np.array([first.start_s + 1 / hz]))
    if differential_a[0] > largest_a / 2:  # the first one was within it
        return None
    until_s = min(each.duration_s + start_s for each, start_s in ends)
    ends_s = np.arange(first.inception_s + 1 / hz, until_s, 0.25 / hz)
    differential_a, largest_a = differential_and_largest_a(ends_s)
    if differential_a.max(initial=0) <= largest_a / 2:
        return None
    inside_s = ends_s[differential_a > 0.6 * differential_a.max()]
    inside_s = inside_s[inside_s < inside_s[0] + _USUAL_CLEARING / hz]
    message = "A fault outside the line came first. The type and place are those of the second."
    stage = replace(first, start_s=inside_s[0], end_s=inside_s[-1] - _SETTLING / hz)
    kept = (each for each in first.warnings if each is SERIES_CAPACITOR)
    return replace(stage, warnings=(*kept, Finding("evolving_fault", message)))


def breaker_opened(waveforms: Waveforms, window: FaultWindow, until_s: float) -> bool:
    """Whether a phase's current stopped by then, and did not just return to a light load."""
    hz = window.frequency_hz
    before_a = abs(one_cycle(waveforms, window.prefault_s[1], hz)[3:])
    for phase, stopped_s in enumerate(pole_openings_s(waveforms, window, until_s)):
        if stopped_s < until_s:
            after_a = abs(one_cycle(waveforms, stopped_s + 2.5 / hz, hz)[3 + phase])
            if not _LEAST_LOAD_A < before_a[phase] / 2 < after_a < 2 * before_a[phase]:
                return True
    return False


def cleared_elsewhere(waveforms: Waveforms, window: FaultWindow) -> bool:
    """Whether the fault went away while all three poles here stayed closed."""
    if breaker_opened(waveforms, window, waveforms.duration_s):
        return False
    ends_s = (window.prefault_s[1], window.end_s, waveforms.duration_s)
    before, during, last = (one_cycle(waveforms, each, window.frequency_hz)[3:] for each in ends_s)
    return bool(abs(last - before).max() < 0.5 * abs(during - before).max() and last.all())


def saturation_bound_a(waveforms: Waveforms, window: FaultWindow) -> RealArray:
    """A bound on each phase's error from a saturating CT.

    Saturation that sets in early also cuts the window short, so it is sought a little past that.
    """
    if {SERIES_CAPACITOR, POWER_SWING} & {*window.warnings}:  # their own distortion is real
        return np.zeros(3)
    cycle_s = 1 / window.frequency_hz
    end_s = max(window.end_s, window.inception_s + _EARLY_END * cycle_s)
    end_s = window.end_s if window.warnings else end_s  # it was cut short for another cause
    harmonics = harmonics_rms(waveforms, window.start_s, end_s, window.frequency_hz)
    return saturation_error_a(_change(waveforms, window, end_s), harmonics)


def with_currents_restored(
    waveforms: Waveforms, window: FaultWindow
) -> tuple[Waveforms, RealArray]:
    """With a bound on the error that saturation leaves in each phase."""
    from_s = window.start_s - (_SETTLING - _FIRST_WAVES) / window.frequency_hz
    error_a = saturation_bound_a(waveforms, window)
    return restored_currents(waveforms, from_s, window.end_s, window.frequency_hz, error_a)


def _with_saturation_restored(
    waveforms: Waveforms, whole: FaultWindow
) -> tuple[Waveforms, FaultWindow]:
    """Restored currents hide any change in the fault, so they are kept to its first cycles."""
    ends_s = (min(whole.end_s, whole.start_s + n / whole.frequency_hz) for n in _RESTORED)
    trials = []
    for window in (replace(whole, end_s=each) for each in ends_s):
        corrected, error_a = with_currents_restored(waveforms, window)
        if corrected.amperes is not waveforms.amperes:
            trials.append((error_a.max(), corrected, window))
        elif not saturated_phases(error_a, _change(waveforms, window, window.end_s)[3:]):
            break
    return min(trials, key=lambda each: each[0])[1:] if trials else (waveforms, whole)


def saturates(waveforms: Waveforms, window: FaultWindow) -> bool:
    change_a = _change(waveforms, window, window.end_s)[3:]
    return bool(saturated_phases(saturation_bound_a(waveforms, window), change_a))


def is_long_enough(window: FaultWindow) -> bool:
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


def _self_extinction_s(waveforms: Waveforms, window: FaultWindow, until_s: float) -> float:
    """When a fault went out by itself, before a breaker could have cleared it; else infinity."""
    cycle_s = 1 / window.frequency_hz
    until_s = min(until_s, window.inception_s + _USUAL_CLEARING * cycle_s)
    time_s, channels = waveforms.between(window.inception_s, until_s)
    if until_s - window.inception_s < cycle_s:
        return np.inf
    change = zero_filled(channels - _undisturbed(waveforms, window, time_s))
    change_v, change_a = change[:3], change[3:]
    largest_a = abs(change_a).max()
    faulted = (phase for phase in abs(change_a) if phase.max() >= 0.5 * largest_a)
    ends_s = [float(time_s[phase >= _EXTINCT_SHARE * largest_a][-1]) for phase in faulted]
    last = time_s > until_s - cycle_s / 2
    # An end without a source feeds only the first discharge, but its voltage stays down.
    left_v = 2 * abs(change_v[:, last] @ np.exp(-2j * np.pi * time_s[last] / cycle_s)) / last.sum()
    recovered = left_v.max() < _EXTINCT_SHARE * abs(change_v).max()
    gone = max(ends_s) < until_s - cycle_s / 2 and recovered
    return min(ends_s) - waveforms.filter_s if gone else np.inf


def _one_stage(waveforms: Waveforms, window: FaultWindow, trip_s: float | None) -> FaultWindow:
    """Of a fault that spreads to another phase: its first stage, or else its second."""
    cycle_s = 1 / window.frequency_hz
    time_s, channels = waveforms.between(window.inception_s, window.end_s)
    if window.end_s - window.inception_s < cycle_s or waveforms.filter_s:
        return window
    prefault_a = _undisturbed(waveforms, window, time_s)[3:]
    found = joining_phases(channels[3:], prefault_a, waveforms.rate_hz * cycle_s)
    if found is None:
        return replace(window, end_s=min(window.end_s, window.inception_s + _LATEST_END * cycle_s))
    changed_s = float(time_s[found[0]])
    tripped_later = trip_s is not None and trip_s > changed_s
    return _either_stage(window, changed_s, f"spreads to phase {found[1]}", tripped_later)


def _either_stage(
    window: FaultWindow, changed_s: float, how: str, second: bool = False
) -> FaultWindow:
    cycles = (changed_s - window.inception_s) * window.frequency_hz
    second_s = changed_s + _SETTLING / window.frequency_hz
    longer = cycles < _SHORTEST_STAGE and window.end_s - second_s > changed_s - window.start_s
    if longer or (second and is_long_enough(replace(window, start_s=second_s))):
        window, stage = replace(window, start_s=second_s), "second"
    else:
        window, stage = replace(window, end_s=changed_s), "first"
    message = (
        f"The fault {how} about {cycles:.1f} cycles after it begins. "
        f"Its type and place are those of the {stage} stage."
    )
    return replace(window, warnings=(Finding("evolving_fault", message),))


def _steady(waveforms: Waveforms, window: FaultWindow) -> FaultWindow:
    end_s = steady_until_s(waveforms, window.start_s, window.end_s, window.frequency_hz)
    return replace(window, end_s=end_s)


def _step_or_capacitor(
    waveforms: Waveforms, whole: FaultWindow, steady: FaultWindow
) -> FaultWindow:
    """Tell a step in the fault from a series capacitor. Either spoils the steady state.

    `whole` runs until the fault ends here, and `steady` is its steady part.
    """
    hz, inception_s = whole.frequency_hz, whole.inception_s + waveforms.filter_s
    start_s = inception_s + _MARGIN / hz
    early_s, later_s, usual_s, last_s = (
        min(whole.end_s, inception_s + cycles / hz)
        for cycles in (_EARLY_END, 2.6, _USUAL_CLEARING, 4)
    )
    change = _change(waveforms, whole, usual_s)
    peak_a = np.nanmax(abs(waveforms.between(start_s, early_s)[1][3:]), initial=_NOISE_A)
    if change[3:].max() < 0.15 * peak_a:
        return steady  # an end without a source carries only the line's ringing
    # The oscillation, and the capacitor's protection, only look like changes of the fault.
    oscillating = replace(whole, end_s=usual_s, warnings=(SERIES_CAPACITOR,))
    left = {
        end_s: misfit_with_oscillations(waveforms, start_s, end_s, hz)
        for end_s in {early_s, later_s, last_s}
        if not fits_one_steady_state(waveforms, start_s, end_s, hz)
    }
    if not {early_s, later_s} & set(left):  # only a slow oscillation takes longer to show
        return oscillating if left and left[last_s][0] < _CLEAR_OSCILLATION / 3 else steady
    prefault_a = _undisturbed(waveforms, whole, waveforms.time_s)[3:]
    if has_capacitor_in_loop(waveforms, start_s, later_s, hz, prefault_a):
        return replace(oscillating, warnings=(SERIES_CAPACITOR, CAPACITOR_IN_LOOP))
    by_one = min(left[each][0] for each in (early_s, later_s) if each in left)
    by_two = min(each[1] for each in left.values())
    if steady.warnings and by_one >= _CLEAR_OSCILLATION:  # a further phase has joined
        return steady
    if by_one < _CLEAR_OSCILLATION:
        return oscillating
    if early_s not in left and steady.end_s >= early_s:
        return steady
    if (changed_s := step_s(waveforms, start_s, usual_s, hz, change)) is not None:
        stage = _steady(waveforms, _either_stage(whole, changed_s, "or its infeed changes"))
        if is_long_enough(stage):
            return stage
    return oscillating if by_two < _LIKELY_OSCILLATIONS else steady


def pole_openings_s(waveforms: Waveforms, window: FaultWindow, until_s: float) -> list[float]:
    """When each phase's current stopped for most of a cycle, or infinity where it did not."""
    time_s, channels = waveforms.between(window.inception_s, until_s)
    cycle = waveforms.rate_hz / window.frequency_hz
    # A saturated CT gives no current for part of each cycle, but never for this long.
    span = round(0.75 * cycle)
    currents, openings = np.abs(channels[3:]), []
    # Not from the start: a load that the fault itself takes away is no pole opening.
    early = zero_filled(currents[:, round(0.5 * cycle) : round(1.5 * cycle)])
    least_a = OPEN_POLE_SHARE * early.max(axis=1, initial=0, keepdims=True)
    still = np.zeros((3, len(time_s) + 1), int)
    (currents < least_a).cumsum(axis=1, out=still[:, 1:])
    for quiet, own in zip(still[:, span:] - still[:, :-span] == span, early, strict=True):
        stopped = quiet.nonzero()[0]
        # Nor before its peak: a phase may carry little until it joins the fault.
        stopped = stopped[stopped > cycle / 2 + (own.argmax() if len(own) else 0)]
        openings.append(float(time_s[stopped[0] - 1]) if len(stopped) else np.inf)
    return [each - waveforms.filter_s for each in openings]
