"""A power swing before a fault, and what it would have become without the fault."""

import numpy as np

from linemath.finding import Finding
from linemath.network import ComplexArray
from linemath.signals.components import TO_SEQUENCE
from linemath.signals.gaps import bridged
from linemath.signals.waveforms import Waveforms, zero_filled

POWER_SWING = Finding(
    "power_swing",
    "The fault struck during a power swing. Its changes count from the swing's course.",
)

_STEPS = 6  # half a cycle apart
_GUARD_CYCLES = 0.1  # cycles before the inception
_MOVING, _LEAST_A = 0.004, 100.0  # in one step, of the apparent power; and the current
_EXTRAPOLATION_ERROR = 0.2  # of the trajectory's curvature


def is_swinging(waveforms: Waveforms, inception_s: float, frequency_hz: float) -> bool:
    """Whether the balanced load moved steadily in the last cycles."""
    if not (found := _trajectory(waveforms, inception_s, frequency_hz)):
        return False
    if abs((trajectory := found[0])[:, 1]).max() < _LEAST_A:
        return False
    volts, amperes = (trajectory / (abs(trajectory).max(axis=0) + 1e-9)).T
    # Power does not change where the frequency is merely off nominal.
    steps = np.diff(np.column_stack([volts * amperes.conj(), abs(amperes) ** 2]), axis=0)
    sizes, bends = (np.linalg.norm(each, axis=1) for each in (steps, np.diff(steps, axis=0)))
    return bool(sizes.min() > _MOVING and (bends < 0.7 * sizes.max()).all())


def extrapolated(
    waveforms: Waveforms, inception_s: float, at_s: float, frequency_hz: float
) -> ComplexArray | None:
    """The six phasors at a later time, and a bound on their error.

    Two sources make each a sum of two steady rotations, so two values predict the next.
    """
    if not (found := _trajectory(waveforms, inception_s, frequency_hz)):
        return None
    trajectory, phases = found
    scaled = trajectory / abs(trajectory).max(axis=0)
    earlier = np.column_stack([scaled[:-2].ravel(), scaled[1:-1].ravel()])
    weights = np.linalg.lstsq(earlier, scaled[2:].ravel())[0]
    ahead = 2 * (
        (at_s - inception_s) * frequency_hz + _GUARD_CYCLES + 0.5
    )  # of the last cycle's middle
    values = list(trajectory[-2:])
    while len(values) < ahead + 3:
        values.append(weights @ values[-2:])
    later = np.array([np.interp(ahead + 1, range(len(values)), x) for x in np.transpose(values)])
    bend = later - trajectory[-1] - ahead * (trajectory[-1] - trajectory[-2])
    return np.asarray(np.kron([later, _EXTRAPOLATION_ERROR * bend], phases))


def _trajectory(
    waveforms: Waveforms, inception_s: float, frequency_hz: float
) -> tuple[ComplexArray, ComplexArray] | None:
    """Phase A's voltage and current at each step, and each phase's turn, of a balanced load."""
    if inception_s * frequency_hz < _STEPS / 2 + 1:
        return None
    time_s, channels = waveforms.between(
        inception_s - (_GUARD_CYCLES + (_STEPS + 1) / 2) / frequency_hz,
        inception_s - _GUARD_CYCLES / frequency_hz,
    )
    cycles = (time_s - inception_s) * frequency_hz
    middles = -_GUARD_CYCLES - np.arange(_STEPS, 0, -1) / 2
    weights = np.cos(np.pi * (cycles[:, None] - middles).clip(-0.5, 0.5)) ** 2
    weights = weights * np.exp(-2j * np.pi * cycles)[:, None] / weights.sum(axis=0) * np.sqrt(2)
    samples = zero_filled(bridged(channels)).reshape(2, 3, -1)
    # [voltage or current, sequence, step]. A balanced set has no ripple in its own sequence.
    sequences = TO_SEQUENCE @ samples @ weights
    own = 1 + int(abs(sequences[0, 2]).sum() > abs(sequences[0, 1]).sum())
    sizes_a = abs(sequences[1]).max(axis=1)
    balanced = sizes_a.sum() < 1.1 * sizes_a[own]
    return (sequences[:, own].T, 3 * TO_SEQUENCE[own].conj()) if balanced else None
