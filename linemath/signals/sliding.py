"""The phasors of a whole record, from a window of one cycle that slides along it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from linemath.network import ComplexArray, RealArray
from linemath.signals.gaps import bridged
from linemath.signals.waveforms import Waveforms

WINDOWS_PER_CYCLE = 8


@dataclass(frozen=True, eq=False)
class SlidingPhasors:
    """Rms values, as [phase, window]. A window that meets a gap in the samples is NaN."""

    waveforms: Waveforms
    frequency_hz: float
    starts_s: RealArray
    length_s: float
    volts: ComplexArray
    amperes: ComplexArray

    @cached_property
    def rms_a(self) -> RealArray:
        return np.abs(self.amperes)

    @cached_property
    def rms_v(self) -> RealArray:
        return np.abs(self.volts)

    def after(self, time_s: float) -> int:
        """The first window that starts then or later, or else the last."""
        return min(int(self.starts_s.searchsorted(time_s)), len(self.starts_s) - 1)

    def before(self, time_s: float) -> int:
        """The last window that has ended by then, or else the first."""
        return max(int(self.starts_s.searchsorted(time_s - self.length_s)) - 1, 0)


def sliding_phasors(
    waveforms: Waveforms, frequency_hz: float, per_cycle: int = WINDOWS_PER_CYCLE
) -> SlidingPhasors:
    """Of the change over an eighth of a cycle, which holds next to nothing of a DC offset."""
    cycle = waveforms.rate_hz / frequency_hz
    count, lag = round(cycle), max(1, round(cycle / 8))
    samples = bridged(np.vstack([waveforms.volts, waveforms.amperes]), lag)
    waveforms = replace(waveforms, volts=samples[:3], amperes=samples[3:])
    change = samples[:, lag:] - samples[:, :-lag]
    firsts = np.arange(0, change.shape[1] - count + 0.5, cycle / per_cycle).astype(int)
    missing = np.isnan(change)
    turned = np.where(missing, 0, change) * np.exp(-2j * np.pi * np.arange(change.shape[1]) / cycle)

    def sums(values: ComplexArray) -> ComplexArray:
        running = np.cumsum(values, axis=1)
        return running[:, firsts + count - 1] - running[:, firsts] + values[:, firsts]

    phasors = sums(turned) * np.sqrt(2) / count / (np.exp(2j * np.pi * lag / cycle) - 1)
    if missing.any():
        phasors[sums(missing.astype(complex)) != 0] = np.nan
    starts_s, length_s = firsts / waveforms.rate_hz, (count + lag) / waveforms.rate_hz
    return SlidingPhasors(waveforms, frequency_hz, starts_s, length_s, phasors[:3], phasors[3:])
