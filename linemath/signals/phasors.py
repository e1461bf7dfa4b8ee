"""Least-squares phasors of a bay before and during a fault."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Self

import numpy as np

from linemath.errors import LineMathError
from linemath.finding import Finding
from linemath.network import ComplexArray, RealArray
from linemath.signals.components import TO_SEQUENCE, balanced_without
from linemath.signals.distortion import (
    CVT_TRANSIENT,
    MIMIC_ANGLE_RAD,
    SERIES_CAPACITOR,
    judge_instruments,
    mimic,
)
from linemath.signals.fitting import fault_basis, harmonics_rms
from linemath.signals.swing import POWER_SWING, extrapolated
from linemath.signals.timing.window import FaultWindow, with_currents_restored
from linemath.signals.waveforms import Waveforms, zero_filled

_IDENTITY = np.eye(3)
_COLLAPSED = 0.2  # of the voltage before the fault: under it, the angle is no reference
_USUAL_HARMONICS = 0.02
_IDLE = 0.05  # of the other phases' load
_PART_SHARE = 0.75  # of the window, for the early and the late fit


def _zeros() -> ComplexArray:
    return np.zeros(3, dtype=complex)


@dataclass(frozen=True, eq=False)
class BayPhasors:
    """Complex rms values of phases A, B and C. Angles refer to a cosine at the inception."""

    prefault_v: ComplexArray
    prefault_a: ComplexArray
    fault_v: ComplexArray
    fault_a: ComplexArray
    frequency_hz: float
    drift_v: ComplexArray = field(default_factory=_zeros)  # late in the window, less early
    drift_a: ComplexArray = field(default_factory=_zeros)
    error_a: ComplexArray = field(default_factory=_zeros)  # a bound on each current's further error
    warnings: tuple[Finding, ...] = ()
    # Ways in which the six channels' ratios may be wrong together, each as six relative bounds.
    ratio_errors: tuple[RealArray, ...] = ()
    error_v: ComplexArray = field(default_factory=_zeros)  # as `error_a`
    prefault_inferred: bool = False  # so that it does not share each channel's error
    wiring: RealArray | None = None  # from the six channels as recorded, if they were rewired
    # What they were fitted to, for the methods that need more than phasors.
    waveforms: Waveforms | None = None
    window: FaultWindow | None = None

    @property
    def before(self) -> ComplexArray:
        """The three voltages, then the three currents."""
        return np.concatenate([self.prefault_v, self.prefault_a])

    @property
    def during(self) -> ComplexArray:
        return np.concatenate([self.fault_v, self.fault_a])

    @cached_property
    def was_dead(self) -> bool:
        """Whether a phase had no steady supply before, so that a pole has closed onto the fault."""
        weaker_v, other_v, stronger_v = np.sort(abs(TO_SEQUENCE @ self.prefault_v))
        before_a, during_a = abs(self.prefault_a), abs(self.fault_a)
        faulted_a = before_a[during_a.argmax()]
        if stronger_v < 0.8 * abs(TO_SEQUENCE @ self.fault_v).max():
            return bool(faulted_a < 0.01 * during_a.max())
        # One pole recloses, or the dead line still rings.
        beside_load = max(faulted_a / _IDLE, 0.001 * during_a.max()) < sorted(before_a)[1]
        ringing = weaker_v + other_v > 0.2 * stronger_v and faulted_a < 0.001 * during_a.max()
        return bool(beside_load or ringing)

    @cached_property
    def open_phase(self) -> int | None:
        """One whose pole is open throughout, as in the dead time of a single-pole trip."""
        before_a, before_v = abs(self.prefault_a), abs(self.prefault_v)
        phase = int(abs(self.fault_a).argmin())
        idle = max(before_a[phase], abs(self.fault_a[phase])) < _IDLE * sorted(before_a)[1]
        dead = before_v[phase] < 0.6 * sorted(before_v)[1] and before_a[phase] == before_a.min()
        return phase if idle or (dead and abs(self.fault_a[phase]) < sorted(before_a)[1]) else None

    @property
    def residual_a(self) -> complex:
        return complex(self.fault_a.sum())

    @property
    def current_error(self) -> float:
        """The largest of `error_a`, as a share of the largest current."""
        return float(abs(self.error_a).max() / (abs(self.fault_a).max() or 1.0))

    @property
    def prefault_reference_v(self) -> complex:
        return complex(TO_SEQUENCE[1] @ self.prefault_v)

    @property
    def reference_v(self) -> complex:
        """What bays of one bus share: its positive sequence, from before if that collapses."""
        during = complex(TO_SEQUENCE[1] @ self.fault_v)
        before = self.prefault_reference_v
        return during if abs(during) > _COLLAPSED * abs(before) else before

    def turned(self, angle_rad: float) -> Self:
        turn = np.exp(1j * angle_rad) * np.eye(3)
        return self._mixed(turn, turn)

    def rewired(self, volts: RealArray = _IDENTITY, amperes: RealArray = _IDENTITY) -> Self:
        """Each matrix takes the channels as recorded to the true phases."""
        step = np.block([[volts, 0 * _IDENTITY], [0 * _IDENTITY, amperes]])
        wiring = step if self.wiring is None else step @ self.wiring
        waveforms = self.waveforms and self.waveforms.rewired(step)
        return replace(self, wiring=wiring, waveforms=waveforms)._mixed(volts, amperes)

    def reordered(self, volts: Sequence[int], amperes: Sequence[int]) -> Self:
        """With phases A, B and C taken from these channels."""
        return self.rewired(_IDENTITY[list(volts)], _IDENTITY[list(amperes)])

    def with_currents_times(self, signs: float | RealArray) -> Self:
        return self.rewired(amperes=signs * _IDENTITY)

    def with_ratio_errors(self, *bounds: RealArray) -> Self:
        return replace(self, ratio_errors=(*self.ratio_errors, *bounds))

    def without_prefault(self) -> Self:
        return replace(self, prefault_v=_zeros(), prefault_a=_zeros())

    def healthy_before(self, phase: int) -> Self:
        """As it was before a fault in this phase began to grow, by the other two."""
        volts, amperes = (balanced_without(x, phase) for x in (self.prefault_v, self.prefault_a))
        return replace(self, prefault_v=volts, prefault_a=amperes, prefault_inferred=True)

    def with_swing_continued(self) -> Self:
        """With what the swing would have become by the window, in the place of what it was."""
        assert self.waveforms and self.window
        window = self.window
        at_s = (window.start_s + window.end_s) / 2
        drops, turn = _as_drops(self.waveforms, window)
        if (expected := extrapolated(drops, window.inception_s, at_s, window.frequency_hz)) is None:
            return self  # only another end's record shows the swing
        before, error = turn * expected
        return replace(
            self,
            prefault_v=before[:3],
            prefault_a=before[3:],
            drift_v=error[:3],
            drift_a=error[3:],
            prefault_inferred=True,
        )

    def _mixed(self, volts: ComplexArray | RealArray, amperes: ComplexArray | RealArray) -> Self:
        return replace(
            self,
            prefault_v=volts @ self.prefault_v,
            fault_v=volts @ self.fault_v,
            drift_v=volts @ self.drift_v,
            error_v=volts @ self.error_v,
            prefault_a=amperes @ self.prefault_a,
            fault_a=amperes @ self.fault_a,
            drift_a=amperes @ self.drift_a,
            error_a=amperes @ self.error_a,
        )


def fit_phasors(waveforms: Waveforms, window: FaultWindow) -> BayPhasors:
    """Hann-weighted least squares of the fundamental and up to four decaying offsets."""
    samples, error_a = with_currents_restored(waveforms, window)
    corrected = (samples.amperes != waveforms.amperes) & np.isfinite(samples.amperes)
    waveforms = samples
    swinging, turn = POWER_SWING in window.warnings, np.ones(6, dtype=complex)
    if swinging or SERIES_CAPACITOR in window.warnings:
        waveforms, turn = _as_drops(waveforms, window)
    before = turn * fit_prefault(waveforms, window) if swinging else fit_prefault(samples, window)
    start_s, end_s = window.start_s, min(window.end_s, waveforms.duration_s)
    length = (end_s - start_s) * window.frequency_hz
    # Offsets that a short window cannot tell from the fundamental would only amplify noise.
    offsets = 4 if length > 1.5 else 3 if length > 1.2 else 2 if length > 0.9 else 1
    distortion = _distortion(samples, window) if length < 2.2 else 0.0
    fit = partial(_fit, waveforms, window, distortion=distortion)
    during = turn * fit(start_s, end_s, offsets)
    part_s, fewer = _PART_SHARE * (end_s - start_s), offsets if length > 2 else max(1, offsets - 1)
    early, late = fit(start_s, start_s + part_s, fewer), fit(end_s - part_s, end_s, fewer)
    # The two parts of a short window are nearly the same samples, and so hide most of the drift.
    drift_factor = 1.0 if SERIES_CAPACITOR in window.warnings else max(1.0, 1.3 / length) ** 3
    drift = turn * (late - early) * drift_factor
    warnings = judge_instruments(
        before, during, (not swinging) * drift, error_a, corrected.any(axis=1)
    )
    if SERIES_CAPACITOR in window.warnings:
        # What the oscillation does to voltages and currents alike leaves their ratio as it is.
        drift -= during * np.vdot(during[3:], drift[3:]) / (np.vdot(during[3:], during[3:]) or 1)
    return BayPhasors(
        prefault_v=before[:3],
        prefault_a=before[3:],
        fault_v=during[:3],
        fault_a=during[3:],
        frequency_hz=window.frequency_hz,
        drift_v=drift[:3],
        drift_a=drift[3:],
        error_a=error_a * np.exp(1j * np.angle(during[3:])),
        # A VT's transient turns as it fades, so its drift does not give the error's angle.
        error_v=(abs(drift[:3]) * (CVT_TRANSIENT in warnings)).astype(np.complex128),
        warnings=(*window.warnings, *warnings),
        waveforms=samples,
        window=window,
    )


def _as_drops(waveforms: Waveforms, window: FaultWindow) -> tuple[Waveforms, ComplexArray]:
    """With the currents as `mimic` gives them, and the factors that turn the six phasors back."""
    drops = replace(waveforms, amperes=mimic(waveforms, window.frequency_hz))
    return drops, np.repeat([1, np.exp(-1j * MIMIC_ANGLE_RAD)], 3)


def fit_prefault(waveforms: Waveforms, window: FaultWindow) -> ComplexArray:
    """The three voltages and three currents before the fault."""
    start_s, end_s = window.prefault_s
    known_s, _ = waveforms.known_between(start_s, end_s)
    return _fit(waveforms, window, known_s[0] if len(known_s) else start_s, end_s, offsets=1)


def _distortion(waveforms: Waveforms, window: FaultWindow) -> float:
    """The currents' low harmonics as a share of the currents, past what any fault has."""
    span_s = window.start_s, window.end_s
    harmonics_a = harmonics_rms(waveforms, *span_s, window.frequency_hz)[3:]
    rms_a = zero_filled(waveforms.between(*span_s)[1][3:]).std(axis=1)
    share = float(np.linalg.norm(harmonics_a) / (np.linalg.norm(rms_a) or 1.0))
    return max(0.0, share - _USUAL_HARMONICS)


def _fit(
    waveforms: Waveforms,
    window: FaultWindow,
    start_s: float,
    end_s: float,
    offsets: int,
    distortion: float = 0.0,
) -> ComplexArray:
    """Large offsets that all but cancel can mimic a changing arc, and so falsify the fundamental.

    Their sizes therefore count as misfit, as far as the samples show `distortion`.
    """
    time_s, channels = waveforms.known_between(start_s, end_s)
    wanted = max(0.7 * (end_s - start_s), 0.35 / window.frequency_hz) * waveforms.rate_hz
    if len(time_s) < max(wanted, offsets + 3):
        raise LineMathError(
            "missing_samples",
            f"Too few samples are present from {start_s * 1e3:.1f} to {end_s * 1e3:.1f} ms "
            "to measure phasors.",
        )
    root_weight = np.sin(np.pi * (time_s - start_s) / (end_s - start_s))
    basis = fault_basis((time_s - window.inception_s) * window.frequency_hz, offsets)
    basis, wanted_rows = basis * root_weight[:, None], (channels * root_weight).T
    if distortion:
        penalty = distortion * np.linalg.norm(root_weight) * np.eye(2 + offsets)[2:]
        basis = np.concatenate([basis, penalty])
        wanted_rows = np.concatenate([wanted_rows, np.zeros((offsets, 6))])
    fitted = np.linalg.lstsq(basis, wanted_rows)[0]
    phasors: ComplexArray = (fitted[0] + 1j * fitted[1]) / math.sqrt(2)
    return phasors
