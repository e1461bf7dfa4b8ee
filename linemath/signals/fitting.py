"""The model of a fault's waveform: a fundamental, and offsets that decay at fixed rates."""

import math

import numpy as np

from linemath.network import ComplexArray, RealArray
from linemath.signals.waveforms import Waveforms, zero_filled

# In cycles, and in the order in which a longer window can afford them.
_TIME_CONSTANTS = np.array([8.0, 1.0, 2.5, 0.4, 0.15])


def fault_basis(cycles: RealArray, offsets: int) -> RealArray:
    """Columns for a fundamental, and for decaying offsets that start at the first sample."""
    angle, decays = 2 * np.pi * cycles, _TIME_CONSTANTS[:offsets, None]
    rows = np.empty((2 + len(decays), len(cycles)))
    rows[0], rows[1] = np.cos(angle), -np.sin(angle)
    rows[2:] = np.exp((cycles[0] - cycles) / decays)
    return rows.T


def one_cycle(
    waveforms: Waveforms, end_s: float, frequency_hz: float, harmonic: int = 1
) -> ComplexArray:
    """Rough rms phasors of the six channels, from the cycle that ends then or with the record."""
    end_s = min(end_s, waveforms.duration_s)
    time_s, channels = waveforms.between(end_s - 1 / frequency_hz + 0.5 / waveforms.rate_hz, end_s)
    turning = np.exp(-2j * np.pi * harmonic * frequency_hz * time_s)
    phasors: ComplexArray = zero_filled(channels) @ turning * math.sqrt(2) / max(1, len(time_s))
    return phasors


def harmonics_rms(
    waveforms: Waveforms, start_s: float, end_s: float, frequency_hz: float
) -> RealArray:
    """Each channel's second to fifth harmonics together, as far as the rate shows them."""
    time_s, channels = waveforms.known_between(start_s, end_s)
    cycles = (time_s - start_s) * frequency_hz
    if len(cycles) < 16 or (length := cycles[-1] - cycles[0]) < 1.1:
        return np.zeros(6)
    orders = np.arange(2, min(5.5, 0.45 * waveforms.rate_hz / frequency_hz))
    angles = 2 * np.pi * cycles * orders[:, None]
    rows = np.concatenate([np.cos(angles), np.sin(angles), fault_basis(cycles, 3).T])
    # Some taper keeps a slow oscillation out of the harmonics.
    taper = np.sqrt(np.sin(np.pi * (cycles - cycles[0] + 0.01) / (length + 0.02)))
    fitted = np.linalg.lstsq((rows * taper).T, (channels * taper).T)[0][: 2 * len(orders)]
    rms: RealArray = np.sqrt((fitted**2).sum(axis=0) / 2)
    return rms
