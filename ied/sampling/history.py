"""The last few seconds of a relay's samples."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from linemath.network import RealArray
from linemath.signals.waveforms import Waveforms

DEPTH_S = 4
OWN_CHANNELS = 6
# A synchronised sample arrives this soon after it was taken. Else its unit's clock is not ours.
_SAME_CLOCK_NS = 5_000_000


@dataclass(frozen=True)
class Excerpt:
    """A run of samples: VA VB VC IA IB IC, then IA IB IC of each subscribed parallel circuit."""

    first_index: int
    rate_hz: int
    start_ns: int  # by the relay's clock
    smp_synch: int  # 0 unless every sample has the same
    values: RealArray  # [channel, sample], primary; NaN where missing or invalid

    @property
    def past_second_s(self) -> float:
        """How long after the top of its second, by smpCnt, the first sample was taken."""
        return self.first_index % self.rate_hz / self.rate_hz

    def own(self) -> Waveforms:
        return Waveforms(self.rate_hz, self.values[:3], self.values[3:OWN_CHANNELS])

    def parallel(self, position: int) -> Waveforms:
        first = OWN_CHANNELS + 3 * position
        return Waveforms(self.rate_hz, self.values[:3], self.values[first : first + 3])

    def seconds_at(self, index: int) -> float:
        return (index - self.first_index) / self.rate_hz


class SampleHistory:
    """A ring, filled by the aligner. Sample n lies in slot n modulo its length."""

    def __init__(self, rate_hz: int, channel_streams: NDArray[np.int64]) -> None:
        slots = DEPTH_S * rate_hz
        self.rate_hz = rate_hz
        self._channel_streams = channel_streams
        self.values = np.empty((slots, len(channel_streams)))
        # Which sample of each stream a slot holds. Sample numbers are never 0 in practice.
        self.held = np.zeros((slots, channel_streams.max() + 1), np.int64)
        self.arrival_ns = np.empty(slots, np.int64)  # these two are of the leading stream
        self.smp_synch = np.empty(slots, np.uint8)

    def excerpt(self, first: int, end: int) -> Excerpt:
        """The samples from `first` up to `end`, less any at the front that are not held."""
        indices = np.arange(max(first, end - len(self.held) + self.rate_hz // 10), end)
        slots = indices % len(self.held)
        held = self.held.take(slots, axis=0) == indices[:, None]
        lead = int(held[:, 0].argmax())
        indices, slots, held = indices[lead:], slots[lead:], held[lead:]
        heard = slots[held[:, 0]]
        clocks = self.smp_synch[heard]
        smp_synch = int(clocks[0]) if heard.size and (clocks == clocks[0]).all() else 0
        values = self.values.take(slots, axis=0).T.copy()
        values[~held.T[self._channel_streams]] = np.nan

        first = int(indices[0])
        counted_ns = first * 1_000_000_000 // self.rate_hz
        # The sample that was least delayed on its way says best when the run began.
        since_ns = np.flatnonzero(held[:, 0]) * 1_000_000_000 // self.rate_hz
        arrived_ns = int((self.arrival_ns[heard] - since_ns).min()) if heard.size else counted_ns
        same_clock = smp_synch and abs(arrived_ns - counted_ns) < _SAME_CLOCK_NS
        start_ns = counted_ns if same_clock else arrived_ns
        return Excerpt(first, self.rate_hz, start_ns, smp_synch, values)
