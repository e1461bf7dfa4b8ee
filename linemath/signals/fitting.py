"""The model of a fault's waveform: a fundamental, and offsets that decay at fixed rates."""

import numpy as np

from linemath.network import ComplexArray, RealArray
from linemath.signals.waveforms import Waveforms

# In cycles, and in the order in which a longer window can afford them.
_TIME_CONSTANTS = (8.0, 1.0, 2.5, 0.4, 0.15)


def fault_basis(cycles: RealArray, offsets: int) -> RealArray:
    """Columns for a fundamental, and for decaying offsets that start at the first sample."""
    angle = 2 * np.pi * cycles
    decays = [np.exp((cycles[0] - cycles) / each) for each in _TIME_CONSTANTS[:offsets]]
    return np.column_stack([np.cos(angle), -np.sin(angle), *decays])


def one_cycle(
    waveforms: Waveforms, end_s: float, frequency_hz: float, harmonic: int = 1
) -> ComplexArray:
    """Rough rms phasors of the six channels, from the cycle that ends then or with the record."""
    end_s = min(end_s, waveforms.duration_s)
    time_s, channels = waveforms.between(end_s - 1 / frequency_hz + 0.5 / waveforms.rate_hz, end_s)
    turning = np.exp(-2j * np.pi * harmonic * frequency_hz * time_s)
    phasors: ComplexArray = np.nan_to_num(channels) @ turning * np.sqrt(2) / max(1, len(time_s))
    return phasors


def harmonics_rms(
    waveforms: Waveforms, start_s: float, end_s: float, frequency_hz: float
) -> RealArray:
    """Each channel's second to fifth harmonics together, as far as the rate shows them."""
    time_s, channels = waveforms.between(start_s, end_s)
    known = np.isfinite(channels).all(axis=0)
    cycles = (time_s[known] - start_s) * frequency_hz
    if len(cycles) < 16 or np.ptp(cycles) < 1.1:
        return np.zeros(6)
    orders = np.arange(2, min(5.5, 0.45 * waveforms.rate_hz / frequency_hz))
    angles = 2 * np.pi * cycles[:, None] * orders
    basis = np.hstack([np.cos(angles), np.sin(angles), fault_basis(cycles, offsets=3)])
    # Some taper keeps a slow oscillation out of the harmonics.
    taper = np.sqrt(np.sin(np.pi * (cycles - cycles[0] + 0.01) / (np.ptp(cycles) + 0.02)))[:, None]
    fitted = np.linalg.lstsq(basis * taper, channels[:, known].T * taper)[0][: 2 * len(orders)]
    rms: RealArray = np.sqrt((fitted**2).sum(axis=0) / 2)
    return rms
