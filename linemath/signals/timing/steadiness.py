"""When a fault's samples stop fitting one fundamental with decaying offsets."""

import functools

import numpy as np
from numpy.typing import NDArray

from linemath.network import RealArray
from linemath.signals.components import AERIAL
from linemath.signals.distortion import mimic
from linemath.signals.fitting import fault_basis
from linemath.signals.waveforms import Waveforms

# All in cycles.
_SMOOTHING = 0.25
_DETECTION_DELAY = 0.4  # how long a slight change may take to show through the smoothing
_STEP = 1 / 16
_TRANSITION = 0.375  # what the smoothing mixes of two stages

_JUMP = 4.0  # a misfit this many times the recent one is a change in the network
# Of the largest voltage and current. A capacitor VT rings slowly, and must not end the window.
_LEAST_MISFIT = np.array([0.01, 0.002])
_LEFT_BY_ONE_STATE = 0.015  # of the currents
_LEFT_BY_TWO_STAGES = 0.08  # of the misfit that one leaves
_LEAST_STEP = 0.05  # of the largest current
_IN_VOLTAGE = 0.6  # the source makes a true step the same share of both changes
# The frequencies, of the line's, and time constants, in cycles, at which a series capacitor's
# subsynchronous oscillation is sought.
_OSCILLATION_RATES = np.add.outer(
    2j * np.pi * np.arange(0.15, 0.96, 0.05), -1 / np.array([0.7, 1.5, 4, 20])
)
_VARISTOR_LEVELS = np.array([np.inf, 0.7, 0.5, 0.35, 0.25, 0.15])  # of the charge's amplitude
_MORE_THAN_AN_ARC = 0.1  # in rms, of the peak voltage
_LEFT_BY_A_LINE = 0.1  # of its drop: an arc or a capacitor VT leaves less


def steady_until_s(
    waveforms: Waveforms, start_s: float, end_s: float, frequency_hz: float
) -> float:
    """The first change after a cycle of steady samples from `start_s`, or else `end_s`.

    Ringing and instrument transients only fade, so a misfit that jumps is a switching, here or
    at the far end, or a change in the fault. Smoothing first keeps ringing from hiding it.
    """
    time_s, smooth = _smoothed(waveforms, start_s - 0.2 / frequency_hz, end_s, frequency_hz)
    if not len(time_s):
        return end_s
    cycles = (time_s - start_s) * frequency_hz
    residuals = _growing_residuals(fault_basis(cycles, 4), smooth)
    misfit = np.diff(residuals, axis=0, prepend=0).T.reshape(2, 3, -1).sum(axis=1)
    peaks = np.abs(smooth).reshape(2, -1).max(axis=1)
    first = cycles.searchsorted(np.maximum(0.45, cycles - 1.0), "right")  # of the recent ones
    stop = cycles.searchsorted(cycles - 0.15)
    sums = np.concatenate([np.zeros((2, 1)), misfit.cumsum(axis=1)], axis=1)
    usual = _JUMP**2 * (sums[:, stop] - sums[:, first]) / np.maximum(stop - first, 1)
    jumps = (misfit > usual + (_LEAST_MISFIT * peaks)[:, None] ** 2).any(axis=0)
    jumps &= (cycles > 1.0) & (stop > first)
    return float(time_s[jumps.argmax()]) - _DETECTION_DELAY / frequency_hz if jumps.any() else end_s


def fits_one_steady_state(
    waveforms: Waveforms, start_s: float, end_s: float, frequency_hz: float
) -> bool:
    """Whether one fundamental and decaying offsets leave next to nothing of the currents."""
    time_s, smooth = _smoothed(waveforms, start_s, end_s, frequency_hz)
    if not len(time_s):
        return False
    basis, amperes = fault_basis((time_s - start_s) * frequency_hz, 4), smooth[3:].T
    whole = (amperes**2).sum()
    left = whole - _explained(basis.T @ basis, basis.T @ amperes).sum()
    return bool(left < _LEFT_BY_ONE_STATE**2 * whole)


def misfit_with_oscillations(
    waveforms: Waveforms, start_s: float, end_s: float, frequency_hz: float
) -> RealArray:
    """The share of one steady state's misfit that one, and two, damped oscillations leave."""
    time_s, smooth = _smoothed(waveforms, start_s, end_s, frequency_hz)
    if not len(time_s):
        return np.ones(2)
    cycles, amperes = (time_s - start_s) * frequency_hz, (AERIAL @ smooth[3:]).T
    oscillations = np.exp(_OSCILLATION_RATES.reshape(-1, 1) * cycles)
    oscillations = np.stack([oscillations.real, oscillations.imag], axis=-1)
    basis, left = fault_basis(cycles, 2), []
    for _ in range(2):
        trials = np.concatenate(
            [np.broadcast_to(basis, (len(oscillations), *basis.shape)), oscillations], -1
        )
        misfits = _misfit(trials, amperes)
        basis = trials[misfits.argmin()]
        left.append(misfits.min())
    shares: RealArray = np.array(left) / (_misfit(fault_basis(cycles, 4), amperes) or 1.0)
    return shares


def has_capacitor_in_loop(
    waveforms: Waveforms, start_s: float, end_s: float, frequency_hz: float, prefault_a: RealArray
) -> bool:
    """Whether v = R·i + L·di/dt needs the voltage of a bank, with or without a varistor.

    `prefault_a` continues the load. A typical K0 serves, since the bank's size is not sought.
    """
    rate_hz, amperes = waveforms.rate_hz, np.nan_to_num(waveforms.amperes)
    drops = mimic(waveforms, frequency_hz)
    span = slice(
        max(0, round((start_s - 0.5 / frequency_hz) * rate_hz)), round(end_s * rate_hz) + 1
    )
    first, cycle = round(start_s * rate_hz) - span.start, rate_hz / frequency_hz
    signals = np.vstack([waveforms.volts, drops + 2 * drops.mean(axis=0), amperes - prefault_a])
    ends, smooth = _means(signals[:, span][:, first:], cycle)
    if not (smooth.size and amperes[:, span].any()):
        return False
    sizes = smooth[6:].std(axis=1)
    loops = np.eye(3)[sizes >= 0.6 * sizes.max()]
    if len(loops) > 1:
        loops -= np.roll(loops, 1, axis=0)

    def in_loops(means: RealArray) -> RealArray:
        found = loops @ means.reshape(-1, 3, len(ends))
        return np.asarray((found - found.mean(-1, keepdims=True)).reshape(len(found), -1))

    volts, drop, change = in_loops(smooth)
    without = _misfit(np.column_stack([drop, change]), volts[:, None])
    if without <= _LEFT_BY_A_LINE / 2 * np.linalg.norm(volts):
        return False
    gaps = 0 * signals[:, span].sum(axis=0)  # so that the same means are left out
    charges = np.vstack([*_held_charges(amperes[:, span])]) + gaps
    banks = in_loops(_means(charges[:, first:], cycle)[1])
    trials = np.array([np.column_stack([drop, change, each]) for each in banks])
    left = _misfit(trials, volts[:, None]) / without
    # An arc's voltage has a varistor's shape, but is far smaller.
    best = int(left.argmin()) if left.min() < 0.5 else 0
    drop_v, _, bank_v = np.linalg.lstsq(trials[best], volts)[0] * np.linalg.norm(
        trials[best], axis=0
    )
    line_v = max(np.linalg.norm(volts), drop_v)
    least_v = _MORE_THAN_AN_ARC * np.nanmax(waveforms.volts) * np.sqrt(len(volts))
    if left[best] < 0.5 and bank_v > max(line_v / 4, least_v):
        return bool(without > _LEFT_BY_A_LINE / 2 * line_v)
    return bool(left[0] < 0.7 and bank_v > 0.3 * line_v and without > _LEFT_BY_A_LINE * line_v)


def _held_charges(amperes: RealArray) -> RealArray:
    """The currents' integrals, as varistors of several levels would hold them."""
    steps = (amperes[:, 1:] + amperes[:, :-1]).T / 2
    limits = np.ptp(steps.cumsum(axis=0), axis=0).max() / 2 * _VARISTOR_LEVELS[:, None]
    charges = np.zeros((len(steps) + 1, len(limits), 3))
    for index, step in enumerate(steps):
        np.minimum(np.maximum(charges[index] + step, -limits), limits, out=charges[index + 1])
    return np.moveaxis(charges, 0, -1)


def _misfit(basis: RealArray, channels: RealArray) -> RealArray:
    """The size of what a fit leaves. `basis` may hold several along its first axis."""
    orthonormal = np.linalg.qr(basis).Q
    left = channels - orthonormal @ (orthonormal.swapaxes(-1, -2) @ channels)
    sizes: RealArray = np.linalg.norm(left, axis=(-2, -1))
    return sizes


def step_s(
    waveforms: Waveforms, start_s: float, end_s: float, frequency_hz: float, change: RealArray
) -> float | None:
    """When the currents stepped from one steady state to another, if they did just that.

    A series capacitor's oscillation changes no fundamental, and a saturated CT no voltage.
    `change` is the size of what the whole fault does to each of the six channels.
    """
    time_s, smooth = _smoothed(waveforms, start_s, end_s, frequency_hz)
    if not len(time_s):
        return None
    cycles, amperes = (time_s - start_s) * frequency_hz, smooth[3:]
    basis = fault_basis(cycles, 2)  # more offsets would also fit half of an oscillation
    before = _growing_residuals(basis, amperes).sum(axis=1)
    after = _growing_residuals(basis[::-1], amperes[:, ::-1]).sum(axis=1)[::-1]
    resumed = np.searchsorted(cycles, cycles + _TRANSITION)
    resumed = resumed[resumed < len(cycles)]
    left = before[: len(resumed)] + after[resumed]
    last = int(np.argmin(left))
    if left[last] > _LEFT_BY_TWO_STAGES**2 * before[-1]:
        return None
    first, second = (
        np.linalg.lstsq(basis[part], smooth[:, part].T)[0][:2]
        for part in (slice(last + 1), slice(resumed[last], None))
    )
    step_v, step_a = np.hypot(*(second - first)).reshape(2, 3).max(axis=1)
    in_voltage = step_v * change[3:].max() > _IN_VOLTAGE * step_a * change[:3].max()
    return float(time_s[last]) if in_voltage and step_a > _LEAST_STEP * abs(amperes).max() else None


def _smoothed(
    waveforms: Waveforms, start_s: float, end_s: float, frequency_hz: float
) -> tuple[RealArray, RealArray]:
    """When each mean ends, and its six channels. Both are empty with under a cycle of means."""
    time_s, channels = waveforms.between(start_s, end_s)
    ends, smooth = _means(channels, waveforms.rate_hz / frequency_hz)
    return time_s[ends], smooth


def _means(channels: RealArray, cycle: float) -> tuple[NDArray[np.intp], RealArray]:
    if channels.shape[1] < 1.2 * cycle:
        return np.arange(0), channels[:, :0]
    kernel, stride = _kernel(round(_SMOOTHING * cycle)), max(1, round(_STEP * cycle))
    ends = np.arange(len(kernel) - 1, channels.shape[1], stride)
    smooth = channels.take(ends[:, None] + np.arange(1 - len(kernel), 1), axis=1) @ kernel
    known = np.isfinite(smooth).all(axis=0)
    known &= known.sum() >= cycle / stride
    return ends[known], smooth[:, known]


@functools.lru_cache(8)
def _kernel(length: int) -> RealArray:
    weights = np.hanning(length + 2)[1:-1]
    return np.asarray(weights / weights.sum())


def _growing_residuals(basis: RealArray, channels: RealArray) -> RealArray:
    """Each channel's squared residual from a fit up to each sample, indexed [sample, channel]."""
    gram = (basis[:, :, None] * basis[:, None, :]).cumsum(axis=0)
    moments = (basis[:, :, None] * channels.T[:, None, :]).cumsum(axis=0)
    residuals: RealArray = (channels.T**2).cumsum(axis=0) - _explained(gram, moments)
    return residuals


def _explained(gram: RealArray, moments: RealArray) -> RealArray:
    """How much of each channel's sum of squares a fit takes away, from its normal equations."""
    fitted = np.linalg.solve(gram + 1e-8 * np.eye(gram.shape[-1]), moments)
    explained: RealArray = (moments * fitted).sum(axis=-2)
    return explained
