"""Samples that a relay has already put through its one-cycle cosine filter."""

import math

import numpy as np

from linemath.signals.waveforms import Waveforms

_SAMPLES_PER_CYCLE = 32


def of_cosine_filter(sparse: Waveforms, frequency_hz: float) -> Waveforms:
    """Interpolate them, since a report may have as few as four a cycle.

    Next to nothing but the fundamental is left in them, and two neighbours give that exactly.
    """
    step_rad = 2 * np.pi * frequency_hz / sparse.rate_hz
    factor = math.ceil(_SAMPLES_PER_CYCLE * frequency_hz / sparse.rate_hz - 0.5)
    parts = np.arange(factor) / factor
    before, after = np.sin(step_rad * np.array([1 - parts, parts])) / np.sin(step_rad)
    volts, amperes = (
        (each[:, :-1, None] * before + each[:, 1:, None] * after).reshape(3, -1)
        for each in (sparse.volts, sparse.amperes)
    )
    return Waveforms(sparse.rate_hz * factor, volts, amperes, 1 / frequency_hz + 1 / sparse.rate_hz)
