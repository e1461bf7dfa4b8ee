"""Restore the current of a CT that saturates, from the parts of each cycle in which it does not.

A CT's flux follows the integral of the current that it passes. What it loses is slight until that
flux nears its extreme, and then grows steeply. So the fault's current is fitted together with such
a loss, and the samples count for less the more they have lost. No data of the CT are needed.
"""

from dataclasses import replace

import numpy as np

from linemath.network import RealArray
from linemath.signals.fitting import fault_basis
from linemath.signals.waveforms import Waveforms

_KNEES = np.geomspace(0.012, 0.2, 7)  # of the flux's span: over which the loss grows e-fold
_PEAK_SHARE, _LOSS_SHARE = 0.003, 0.15  # a sample's error: of the peak, and of what it has lost
_OFFSETS = 5
_DEVIATIONS = 3.0  # in a bound: neighbouring samples' errors are alike
_EXPLAINED = 0.3  # the most that may be left of the misfit with no loss
_FEWEST_SAMPLES = 40
_SLIGHT = 0.004  # of the peak: an error that is not worth restoring
# Of a recorder's range: how flat a clipped peak is, and how high it must have been.
_FLAT, _CUT_OFF, _LEAST_RANGE_A = 1e-4, 1.01, 100.0
_FLANK = 0.12  # in cycles


def restored_currents(
    waveforms: Waveforms, start_s: float, end_s: float, frequency_hz: float, error_a: RealArray
) -> tuple[Waveforms, RealArray]:
    """Over a span in which the fault stays the same. `error_a` bounds each phase's error, and a
    phase is restored only if that makes it smaller."""
    time_s, channels = waveforms.between(start_s, end_s)
    amperes, error_a = waveforms.amperes, error_a.copy()
    if len(time_s) < _FEWEST_SAMPLES or waveforms.filter_s or np.isnan(channels[3:]).any():
        return waveforms, error_a
    basis = fault_basis((time_s - start_s) * frequency_hz, _OFFSETS)
    peaks_a = abs(channels[3:]).max(axis=1)
    for phase in np.flatnonzero((error_a > _SLIGHT * peaks_a) & (peaks_a > 0)):
        recorded_a = channels[3 + phase]
        fits = (_fit(basis, recorded_a, knee) for knee in _KNEES)
        misfit_a, bound_a, true_a = min(fits, key=lambda each: each[0])
        plain_a = np.std(recorded_a - basis @ np.linalg.lstsq(basis, recorded_a)[0])
        if bound_a < error_a[phase] / 2 and misfit_a < _EXPLAINED * plain_a:
            amperes, first = amperes.copy(), round(time_s[0] * waveforms.rate_hz)
            amperes[phase, first : first + len(time_s)], error_a[phase] = true_a, bound_a
    return replace(waveforms, amperes=amperes), error_a


def unclipped(amperes: RealArray, samples_per_cycle: float) -> RealArray:
    """With the peaks that a recorder's range cut off, each from the samples on its two sides."""
    restored, side = amperes, max(3, round(_FLANK * samples_per_cycle))
    for phase, row in enumerate(amperes):
        limit_a = np.fmax.reduce(abs(row), initial=0)
        flat = abs(row) >= (1 - _FLAT) * limit_a
        runs = np.flatnonzero(np.diff(flat, prepend=False, append=False)).reshape(-1, 2)
        longest = np.diff(runs).max(initial=0)
        if limit_a < _LEAST_RANGE_A or not 3 <= longest < samples_per_cycle:
            continue
        for first, stop in runs:
            at = np.arange(max(0, first - side), min(len(row), stop + side))
            sound = ~flat[at] & np.isfinite(row[at])
            basis = fault_basis(at / samples_per_cycle, offsets=1)
            true_a = basis @ np.linalg.lstsq(basis[sound], row[at][sound])[0]
            peak_a = true_a[first - at[0] : stop - at[0]]
            if sound.sum() == 2 * side and abs(peak_a).max() > _CUT_OFF * limit_a:
                restored = amperes.copy() if restored is amperes else restored
                restored[phase, first:stop] = peak_a
    return restored


def _fit(basis: RealArray, amperes: RealArray, knee: float) -> tuple[float, float, RealArray]:
    """The misfit, a bound on the fundamental's error, and the current without its loss."""
    flux = np.cumsum(amperes) - amperes / 2
    depths = np.array([flux.max() - flux, flux - flux.min()]) / (knee * np.ptp(flux))
    terms = np.hstack([basis, np.exp(-depths).T, (depths * np.exp(-depths)).T])
    weights = np.minimum(depths.min(axis=0) / 3 + 0.02, 1)
    for _ in range(3):
        inverse = np.linalg.pinv(terms * weights[:, None])
        fitted = inverse @ (amperes * weights)
        true_a = basis @ fitted[: basis.shape[1]]
        weights = 1 / np.hypot(
            1, _LOSS_SHARE * (true_a - amperes) / (_PEAK_SHARE * abs(amperes).max())
        )
    left_a = (terms @ fitted - amperes) * weights
    misfit_a = float(np.sqrt(left_a @ left_a / max(1, weights @ weights - len(fitted))))
    bound_a = _DEVIATIONS * misfit_a * float(np.linalg.norm(inverse[:2]))
    # A core only ever takes current in the direction of its flux.
    lost_a = (terms @ fitted - true_a) * np.sign(depths[0] - depths[1])
    gained_a = float(np.sqrt(np.mean(lost_a.clip(max=0) ** 2)))
    return misfit_a + gained_a, bound_a + _DEVIATIONS * gained_a, true_a
