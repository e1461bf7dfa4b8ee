"""Put channels on one even time base, with skews applied and nothing invented across a gap."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from faultrecords.errors import RecordError
from faultrecords.record import AnalogChannel, Record, Samples

_POINTS = 6  # of the interpolating polynomial: 5 parts in a million at 20 samples a cycle
_FEWEST_PER_CYCLE = 7.5  # slower stretches hold envelopes, not waveforms
# Samples that gaps may add, for each one recorded and in all. Those near the trigger are kept.
_MOST_ADDED_EACH, _MOST_ADDED = 50, 2_000_000


@dataclass(frozen=True, eq=False)
class TimeBase:
    rate_hz: float
    grid_s: Samples
    taken_s: Samples  # when the record's samples were really taken
    breaks: NDArray[np.bool_]  # for each step between them, whether it is too long to bridge

    @classmethod
    def of(cls, record: Record, frequency_hz: float) -> Self:
        """At the record's fastest rate."""
        pauses_s = np.zeros(len(record.time_s))
        for gap in record.gaps:
            pauses_s[gap.sample] = gap.length_s
        taken_s = record.time_s + np.cumsum(pauses_s)
        steps_s = np.diff(taken_s)
        if len(taken_s) < _POINTS or np.mean(steps_s <= 0) > 0.02:
            raise RecordError(
                "too_few_samples",
                f"{record.name}: it has too few samples, or too many at the same instant, to hold "
                "a waveform. Export the record again, with its sample rate.",
            )
        rising_s = steps_s[steps_s > 0]
        step_s = float(rising_s[rising_s < 1.25 * np.quantile(rising_s, 0.02)].mean())
        count = int(taken_s[-1] / step_s + 1e-3) + 1
        most = len(taken_s) + min(_MOST_ADDED_EACH * len(taken_s), _MOST_ADDED)
        trigger = int((record.trigger_ns - record.start_ns) * 1e-9 / step_s)
        first = max(0, min(trigger - most // 2, count - most))
        grid_s = (first + np.arange(min(count, most), dtype=np.float64)) * step_s
        longest_s = max(1.5 * step_s, 1 / (_FEWEST_PER_CYCLE * frequency_hz))
        return cls(1 / step_s, grid_s, taken_s, (steps_s > longest_s) | (pauses_s[1:] > 0))

    def resample(self, channel: AnalogChannel) -> Samples:
        taken_s = self.taken_s + channel.skew_s
        same_count = len(taken_s) == len(self.grid_s)
        if same_count and np.abs(taken_s - self.grid_s).max() * self.rate_hz < 1e-5:
            return channel.values
        return _interpolate(taken_s, channel.values, self.grid_s, self.breaks)


def _interpolate(
    taken_s: Samples, values: Samples, grid_s: Samples, breaks: NDArray[np.bool_]
) -> Samples:
    """Lagrange's polynomial through the nearest samples of the same unbroken stretch."""
    missing = np.isnan(values)
    breaks = breaks | (np.diff(taken_s) <= 0) | missing[1:] | missing[:-1]
    edges = np.concatenate([[0], np.flatnonzero(breaks) + 1, [len(values)]])
    slack_s = 0.5 * (grid_s[1] - grid_s[0])
    before = np.clip(np.searchsorted(taken_s, grid_s + slack_s) - 1, 0, None)
    stretch = np.searchsorted(edges, before, side="right") - 1
    start, end = edges[stretch], edges[stretch + 1]
    inside = (end - start >= _POINTS) & (grid_s <= taken_s[end - 1] + slack_s)
    inside &= grid_s >= taken_s[start] - slack_s
    first = np.clip(before - (_POINTS // 2 - 1), start, end - _POINTS)[inside]
    offsets_s = [taken_s[first + k] - grid_s[inside] for k in range(_POINTS)]
    total = np.zeros(len(first))
    for k, own_s in enumerate(offsets_s):
        term = values[first + k]
        for other_s in offsets_s[:k] + offsets_s[k + 1 :]:
            term *= other_s / (other_s - own_s)
        total += term
    result = np.full(len(grid_s), np.nan)
    result[inside] = total
    return result
