"""What the shape of the waveforms says about the instruments, the line and the fault."""

import numpy as np
from numpy.typing import NDArray

from linemath.finding import Finding
from linemath.network import ComplexArray, RealArray
from linemath.signals.waveforms import Waveforms, zero_filled

SERIES_CAPACITOR = Finding(
    "series_capacitor",
    "The current swings below the line frequency, or the source looks capacitive, as near a "
    "series capacitor. The range is widened for that.",
)
CAPACITOR_IN_LOOP = Finding(
    "capacitor_in_loop",
    "The voltage follows the current's charge, so a series capacitor lies between these VTs and "
    "the fault. The fault is further away than it looks, perhaps past the far bus.",
)
CVT_TRANSIENT = Finding(
    "cvt_transient",
    "The sagged voltage is still settling while the current is steady, as behind a capacitor VT "
    "or a lengthening arc. The range allows for it.",
)

MIMIC_ANGLE_RAD = np.radians(85.0)  # by which `mimic` advances the fundamental
_SATURATED = 0.015  # harmonics, of the fundamental
_LEAST_HARMONICS = 0.001
_ERROR_PER_HARMONIC = 3.0  # a bound on the fundamental's error, per ampere of harmonics
_UNSETTLED = 0.01  # of a voltage: its drift within the window


def mimic(waveforms: Waveforms, frequency_hz: float) -> RealArray:
    """The currents as their drop across one ohm of line.

    An oscillation then leaks into the current's phasor just as its drop leaks into the voltage's,
    and the two errors cancel.
    """
    step_rad = 2 * np.pi * frequency_hz / waveforms.rate_hz
    slope = np.gradient(waveforms.amperes, axis=1) / np.sin(step_rad)
    drop: RealArray = np.cos(MIMIC_ANGLE_RAD) * waveforms.amperes + np.sin(MIMIC_ANGLE_RAD) * slope
    return drop


def joining_phases(
    amperes: RealArray, prefault_a: RealArray, cycle: float
) -> tuple[int, str] | None:
    """The sample at which further phases join a fault, and their names.

    `amperes` start at the inception, and `prefault_a` is what they would have been without it.
    """
    reached = np.maximum.accumulate(zero_filled(abs(amperes - prefault_a)), axis=1)
    share = reached / np.maximum(reached.max(axis=0), 1e-9)
    # A pole that opens far away changes a healthy phase's current too, but does not raise it.
    raised = np.fmax.accumulate(abs(amperes), axis=1) > 2 * abs(prefault_a).max()
    settled = min(round(0.6 * cycle), share.shape[1] - 1)
    joined = (share > 0.6) & raised & (share[:, [settled]] < 0.35)
    joined[:, :settled] = False
    if not joined.any():
        return None
    seen = int(np.argmax(joined.any(axis=0)))
    quiet = np.flatnonzero(share[np.argmax(joined[:, seen]), :seen] < 0.35)
    return int(quiet[-1] - 0.15 * cycle), _named(joined.any(axis=1))


def saturation_error_a(change: RealArray, harmonics: RealArray) -> RealArray:
    """A bound on each current's error, from the six channels' changes and harmonics.

    A real harmonic current shows still more in the voltage. One that a CT adds does not.
    """
    share = harmonics / np.maximum(change, 1e-9)
    from_the_ct = (share[3:] > np.maximum(share[:3], _LEAST_HARMONICS)) & (
        change[3:] > 0.3 * change[3:].max()
    )
    error_a: RealArray = from_the_ct * _ERROR_PER_HARMONIC * harmonics[3:]
    return error_a


def saturated_phases(error_a: RealArray, change_a: RealArray) -> str:
    return _named(error_a > _SATURATED * _ERROR_PER_HARMONIC * change_a)


def judge_instruments(
    before: ComplexArray,
    during: ComplexArray,
    drift: ComplexArray,
    error_a: RealArray,
    restored: NDArray[np.bool_],
) -> list[Finding]:
    """Warn of a CT's saturation or a VT's transient. The phasors are voltages, then currents."""
    change_a = np.abs(during - before)[3:]
    if phases := saturated_phases(error_a, change_a):
        message = (
            f"The current of phase {phases} is distorted as by a saturating CT, which tends to put "
            "the fault too far away. The range is widened for it."
        )
        return [Finding("ct_saturation", message)]
    if restored.any():
        message = f"The CT of phase {_named(restored)} saturates, and its current was restored."
        return [Finding("ct_saturation", message)]
    share = abs(drift) / np.maximum(abs(during), 1e-9)
    sagged = (change_a > 0.5 * change_a.max()) & (abs(during[:3]) < 0.8 * abs(before[:3]))
    seen = abs(drift[:3]) > 0.05 * _UNSETTLED * abs(before[:3])
    unsettled = sagged & seen & (share[:3] > np.maximum(_UNSETTLED, 3 * share[3:]))
    return [CVT_TRANSIENT] if unsettled.any() else []


def _named(chosen: NDArray[np.bool_]) -> str:
    return " and ".join(phase for phase, each in zip("ABC", chosen, strict=True) if each)
