"""A fault's cycles on one time grid, as samples and as a spectrum of a few harmonics."""

import math

import numpy as np

from linemath.network import ComplexArray, RealArray
from linemath.signals.gaps import bridged
from linemath.signals.phasors import BayPhasors
from linemath.signals.resampling import with_lead_in
from linemath.signals.timing.window import FaultWindow

PER_CYCLE = 64
_HARMONICS = 7

# All in cycles.
_BEFORE = 2.6
_FADE_IN, _FADE_OUT = 0.45, 0.15
_BLUR = 0.055  # the deviation of a Gaussian that passes half the power at 2.4 times the frequency
_UNSPOILT = 0.35  # before the end, which neither fading nor blurring reaches
_STEP = 1 / 16


class Grid:
    """It runs from some cycles before the inception to the window's end, and fades at both."""

    def __init__(self, window: FaultWindow) -> None:
        self.frequency_hz = hz = window.frequency_hz
        self._end = (window.end_s - window.inception_s) * hz
        count = 2 * math.ceil((_BEFORE + self._end + 0.5) * PER_CYCLE / 2)
        self.cycles = np.arange(count) / PER_CYCLE - _BEFORE
        self.s_pu: ComplexArray = np.arange(0, _HARMONICS, PER_CYCLE / count) * np.complex128(1j)
        self.window = window.shifted(_BEFORE / hz - window.inception_s)
        first = int(self.cycles.searchsorted(-1.3))
        self.prefault = slice(first, first + PER_CYCLE)
        # The line's equations hold through the inception too, so the fit starts before the window.
        start = max(0.0, (window.start_s - window.inception_s) * hz - 0.5)
        at = np.arange(start, self._end - _UNSPOILT, _STEP)
        weights = np.sin(np.pi * (at - start + _STEP) / (np.ptp(at) + 2 * _STEP))[:, None]
        self._totals, before = (weights * self._blur(each) for each in (at, (at + 0.4) % 1 - 1.4))
        self._changes = self._totals - before

    def spectrum_of(self, bay: BayPhasors) -> ComplexArray:
        """Indexed [frequency, VA VB VC IA IB IC], from samples at any rate."""
        assert bay.waveforms and bay.window
        waveforms, hz, inception_s = bay.waveforms, self.frequency_hz, bay.window.inception_s
        if (lacking := math.ceil((_BEFORE / hz - inception_s) * waveforms.rate_hz)) > 0:
            waveforms = with_lead_in(waveforms, lacking, hz)
            inception_s += lacking / waveforms.rate_hz
        time_s, channels = waveforms.between(
            inception_s - _BEFORE / hz, inception_s + self._end / hz
        )
        cycles = (time_s - inception_s) * hz
        turns = np.vander(
            np.exp(-math.tau * self.s_pu[1] * (cycles + _BEFORE)), len(self.s_pu), True
        )
        spectrum = turns.T @ (np.nan_to_num(bridged(channels)) * self._fade(cycles)).T
        seen = self.s_pu.imag < 0.45 * waveforms.rate_hz / hz
        return np.asarray(spectrum * seen[:, None] * PER_CYCLE * hz / waveforms.rate_hz)

    def spectrum(self, samples: RealArray) -> ComplexArray:
        return np.asarray(np.fft.rfft(samples * self._fade(self.cycles))[:, : len(self.s_pu)].T)

    def samples(self, spectrum: ComplexArray) -> RealArray:
        return np.fft.irfft(spectrum.T, len(self.cycles))

    def totals(self, samples: RealArray) -> RealArray:
        """What is fitted: smoothed, thinned, and weighted towards the middle of the fault."""
        return np.asarray(samples @ self._totals.T)

    def changes(self, samples: RealArray) -> RealArray:
        """The same, less what went before the fault."""
        return np.asarray(samples @ self._changes.T)

    def phasors(self, fitted: RealArray) -> ComplexArray:
        """Rough rms phasors of what `totals` or `changes` gave."""
        waves = self.totals(
            np.array([np.cos(math.tau * self.cycles), -np.sin(math.tau * self.cycles)])
        )
        pairs = fitted @ np.linalg.pinv(waves) / math.sqrt(2)
        return np.asarray(pairs[..., 0] + 1j * pairs[..., 1])

    def _blur(self, at: RealArray) -> RealArray:
        kernel = np.exp(-0.5 * ((self.cycles - at[:, None]) / _BLUR) ** 2)
        return np.asarray(kernel / kernel.sum(axis=1, keepdims=True))

    def _fade(self, cycles: RealArray) -> RealArray:
        edge = np.minimum((cycles + _BEFORE) / _FADE_IN, (self._end - cycles) / _FADE_OUT)
        return np.asarray(np.sin(np.pi / 2 * edge.clip(0, 1)) ** 2)
