"""The system frequency and the phasors in the last samples of a stream."""

import numpy as np
from numpy.typing import NDArray

SYSTEM_FREQUENCIES_HZ = (50.0, 60.0)
_LEAST_EXPLAINED = 0.5  # of the channels' power: with less, they carry no power-frequency signal


def fit_phasors(
    time_s: NDArray[np.float64], counts: NDArray[np.float64], rate_hz: int
) -> tuple[float | None, list[complex | None]]:
    """The nominal frequency that fits better, and each channel's rms phasor at it.

    A least-squares fit over the last two cycles. An angle is that of a cosine at `time_s` 0.
    `counts` has a row for each time, and NaN where a value is invalid.
    """
    recent = time_s > time_s.max(initial=-np.inf) - 2 / min(SYSTEM_FREQUENCIES_HZ)
    time_s, counts = time_s[recent], counts[recent]
    usable = ~np.isnan(counts).any(axis=0)
    phasors: list[complex | None] = [None] * len(usable)
    waves = counts[:, usable]
    if len(time_s) < max(0.75 * rate_hz / max(SYSTEM_FREQUENCIES_HZ), 8):
        return None, phasors
    power = np.square(waves - waves.mean(axis=0)).sum()
    fits = []
    for frequency_hz in SYSTEM_FREQUENCIES_HZ:
        angle = 2 * np.pi * frequency_hz * time_s
        basis = np.column_stack([np.cos(angle), -np.sin(angle), np.ones_like(angle)])
        parts = np.linalg.lstsq(basis, waves, rcond=None)[0]
        fits.append((np.square(waves - basis @ parts).sum(), frequency_hz, parts))
    residual, frequency_hz, parts = min(fits, key=lambda fit: fit[0])
    if not residual < (1 - _LEAST_EXPLAINED) * power:
        return None, phasors
    for channel, (real, imaginary, _) in zip(np.flatnonzero(usable), parts.T, strict=True):
        phasors[channel] = complex(real, imaginary) / 2**0.5
    return frequency_hz, phasors
