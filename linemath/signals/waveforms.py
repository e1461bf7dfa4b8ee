"""One bay's sampled voltages and currents."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from linemath.network import RealArray


@dataclass(frozen=True, eq=False)
class Waveforms:
    """Primary values at a uniform rate, a row per phase. NaN is a missing sample.

    Time is 0 at the first sample, and currents flow from the bus into the line.
    """

    rate_hz: float
    volts: RealArray
    amperes: RealArray
    filter_s: float = 0.0  # how long a change takes to pass a relay's filter, if they have been

    @property
    def count(self) -> int:
        return int(self.amperes.shape[1])

    @property
    def time_s(self) -> RealArray:
        return np.arange(self.count) / self.rate_hz

    @property
    def duration_s(self) -> float:
        return (self.count - 1) / self.rate_hz

    def rewired(self, wiring: RealArray) -> Self:
        """`wiring` reorders and reverses the six channels. A missing sample spoils only its own."""
        channels = np.vstack([self.volts, self.amperes])[abs(wiring).argmax(axis=1)]
        channels *= wiring.sum(axis=1, keepdims=True)
        return replace(self, volts=channels[:3], amperes=channels[3:])

    def between(self, start_s: float, end_s: float) -> tuple[RealArray, RealArray]:
        """The times of the samples in a span, and their six channels: voltages, then currents."""
        first = max(0, math.ceil(start_s * self.rate_hz))
        stop = max(first, min(self.count, math.floor(end_s * self.rate_hz + 1e-6) + 1))
        channels = np.concatenate([self.volts[:, first:stop], self.amperes[:, first:stop]])
        return np.arange(first, stop) / self.rate_hz, channels

    def known_between(self, start_s: float, end_s: float) -> tuple[RealArray, RealArray]:
        """The same, without the times at which any channel is missing."""
        time_s, channels = self.between(start_s, end_s)
        if (finite := np.isfinite(channels)).all():
            return time_s, channels
        known = finite.all(axis=0)
        return time_s[known], channels[:, known]


def zero_filled(samples: RealArray) -> RealArray:
    """With zeros for missing samples. It is the same array if there are none, as is usual."""
    return samples if np.isfinite(samples).all() else np.nan_to_num(samples)
