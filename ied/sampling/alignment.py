"""Line up a relay's streams by smpCnt.

The stream that carries the relay's own IA leads. A sample is released when every other stream has
delivered it too, or the leader has run `WAIT_S` past it. Only the order of arrival decides that,
so batching changes nothing. A stream that is silent or not on the leader's clock is not waited for.

A lost sample is waited for where a second LAN may bring it. Else it is bridged, which costs no
time, since a loss only shows when the next sample has come. The history keeps it as missing.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ied.errors import IedError
from ied.protection.arithmetic import COLUMNS, SYNC_COLUMN
from ied.sampling.history import OWN_CHANNELS, SampleHistory
from linemath.network import RealArray
from processbus.codec.parser import kernel, part
from processbus.streams import SvStream
from processbus.subscribe.subscriber import (
    ARRIVAL,
    INDEX,
    STREAM,
    SYNCH,
    TWO_LANS,
    UNUSABLE,
    VALUES,
)
from scl.config import SampleInput

IntArray = NDArray[np.int64]

WAIT_S = 0.002
_LONGEST_GAP_S = 0.02  # filled with missing samples; after a longer one the relay starts afresh
_BRIDGED_CYCLES = 0.1
_LEADING_CHANNEL = 3

_CHANNEL = np.dtype(
    [("stream", "i8"), ("position", "i8"), ("scale", "f8"), ("column", "i8"), ("weight", "f8")]
)
# Places in the state array. _TWO_LANS has a bit for each stream, and the newest sample of stream n
# is at _NEWEST + n.
_RATE, _WAIT, _GAP, _CYCLE, _NEXT, _LEADER_SYNCH, _TWO_LANS, _NEWEST = range(8)


class SampleBlock(NamedTuple):
    """Consecutive samples. The arrays are reused for the next block."""

    first_index: int
    samples: (
        RealArray  # VA VB VC IA IB IC, the parallel circuits' weighted 3I0, and the other columns
    )
    released_ns: IntArray
    after_break: bool


class Aligner:
    def __init__(
        self,
        own: Sequence[SampleInput],
        parallel: Sequence[tuple[SampleInput, float]],
        frequency_hz: float,
        sync: SampleInput | None = None,
        wait_s: float = WAIT_S,
    ) -> None:
        """`parallel` holds the other circuits' phase currents, each with its weight in the 3I0."""
        placed = [(each, column, 1.0) for column, each in enumerate(own)]
        placed += [(each, OWN_CHANNELS, weight) for each, weight in parallel]
        placed += [(sync, SYNC_COLUMN, 1.0)] if sync else []
        leader = own[_LEADING_CHANNEL].stream
        self.streams = tuple(dict.fromkeys([leader, *(each.stream for each, *_ in placed)]))
        self.rate_hz = rate_hz = leader.rate_hz
        for stream in self.streams:
            if stream.rate_hz != rate_hz:
                raise IedError(
                    "mixed_rates",
                    f"stream {stream.sv_id} has {stream.rate_hz} samples a second and "
                    f"{leader.sv_id} has {rate_hz}. Bind the relay to streams of one rate.",
                )
        self._channels = np.array(
            [(self.streams.index(c.stream), c.channel, c.scale, *place) for c, *place in placed],
            _CHANNEL,
        )
        self.follow(self.streams)
        self.history = SampleHistory(rate_hz, self._channels["stream"])
        self._state = np.zeros(_NEWEST + len(self.streams), np.int64)
        cycle = round(rate_hz / frequency_hz)
        self._state[:_NEXT] = rate_hz, wait_s * rate_hz, _LONGEST_GAP_S * rate_hz, cycle
        self._ready = np.empty((rate_hz // 10 + self._state[_WAIT], max(COLUMNS, len(own))))
        self._released_ns = np.empty(len(self._ready), np.int64)

    @property
    def used_channels(self) -> list[int]:
        """For each stream, a bit for every channel that the relay reads."""
        masks = [0] * len(self.streams)
        for stream, position, *_ in self._channels.tolist():
            masks[stream] |= 1 << position
        return masks

    def follow(self, subscribed: Sequence[SvStream]) -> None:
        """Take the samples of a subscriber to these streams, and pass over those of no use."""
        own = self.streams
        self._positions = np.array([own.index(each) if each in own else -1 for each in subscribed])

    def release(self, table: IntArray) -> Iterator[SampleBlock]:
        """Take a subscriber's samples, and give those that are now complete."""
        history, row = self.history, 0
        while row < len(table):
            row, first, count, after_break = _align(
                table,
                row,
                self._positions,
                self._channels,
                self._state,
                history.values,
                history.held,
                history.arrival_ns,
                history.smp_synch,
                self._ready,
                self._released_ns,
            )
            if count or after_break:
                yield SampleBlock(first, self._ready[:count], self._released_ns, after_break)


@kernel
def _align(
    table: IntArray,
    row: int,
    positions: IntArray,
    channels: NDArray[np.void],
    state: IntArray,
    values: RealArray,
    held: IntArray,
    arrival_ns: IntArray,
    smp_synch: NDArray[np.uint8],
    ready: RealArray,
    released_ns: IntArray,
) -> tuple[int, int, int, bool]:
    """Work from `row` until the table ends, `ready` may fill, or the leader breaks off."""
    count, after_break = 0, False
    while row < len(table) and count + state[_GAP] + state[_WAIT] < len(ready):
        stream, index, synch = positions[table[row, STREAM]], table[row, INDEX], table[row, SYNCH]
        if stream == 0:
            if index - state[_NEWEST] > state[_GAP]:
                if count:
                    break
                state[_NEXT], after_break = index, True
            state[_LEADER_SYNCH] = synch
            arrival_ns[index % len(held)] = table[row, ARRIVAL]
            smp_synch[index % len(held)] = synch
        else:
            index = _on_leaders_count(index, synch, state) if stream > 0 else 0
        if index:
            slot = index % len(held)
            held[slot, stream] = index
            state[_NEWEST + stream] = max(state[_NEWEST + stream], index)
            state[_TWO_LANS] = state[_TWO_LANS] & ~(1 << stream) | table[row, TWO_LANS] << stream
            _store(table[row], stream, channels, values[slot])
            while _is_complete(state, held):
                _gather(state, channels, values, held, ready[count])
                released_ns[count] = table[row, ARRIVAL]
                state[_NEXT] += 1
                count += 1
        row += 1
    return row, state[_NEXT] - count, count, after_break


@part
def _on_leaders_count(index: int, synch: int, state: IntArray) -> int:
    """The leader's number for the sample with this smpCnt, or 0 if they share no clock."""
    rate = state[_RATE]
    ahead = (index - state[_NEWEST] + rate // 2) % rate - rate // 2
    near = abs(ahead) <= max(state[_GAP], state[_WAIT])
    shared = synch != 0 and synch == state[_LEADER_SYNCH] and near
    return int(state[_NEWEST] + ahead) if shared else 0


@part
def _store(asdu: IntArray, stream: int, channels: NDArray[np.void], slot: RealArray) -> None:
    for number in range(len(channels)):
        channel = channels[number]
        if channel["stream"] == stream:
            unusable = asdu[UNUSABLE] >> channel["position"] & 1
            value = asdu[VALUES + channel["position"]] * channel["scale"]
            slot[number] = np.nan if unusable else value


@part
def _is_complete(state: IntArray, held: IntArray) -> bool:
    index, wait = state[_NEXT], state[_WAIT]
    if index > state[_NEWEST]:
        return False
    if state[_NEWEST] - index >= wait:
        return True
    for stream in range(len(state) - _NEWEST):
        newest = state[_NEWEST + stream]
        if index - wait <= newest < index:
            return False
        skipped = newest > index and held[index % len(held), stream] != index
        if skipped and state[_TWO_LANS] >> stream & 1:
            return False
    return True


@part
def _gather(
    state: IntArray,
    channels: NDArray[np.void],
    values: RealArray,
    held: IntArray,
    sample: RealArray,
) -> None:
    index = state[_NEXT]
    slot = index % len(held)
    for column in range(OWN_CHANNELS, COLUMNS):
        sample[column] = np.nan
    for number in range(len(channels)):
        channel = channels[number]
        value = values[slot, number]
        if held[slot, channel["stream"]] != index:
            value = _bridged(state, channel["stream"], number, values, held)
        column = channel["column"]
        adds = number > 0 and channels[number - 1]["column"] == column
        sample[column] = channel["weight"] * value + (sample[column] if adds else 0.0)


@part
def _bridged(state: IntArray, stream: int, number: int, values: RealArray, held: IntArray) -> float:
    """On the sinusoid through the samples either side of a short gap. NaN in a long one."""
    index, slots, most = state[_NEXT], len(held), int(_BRIDGED_CYCLES * state[_CYCLE])
    if state[_NEWEST + stream] < index:
        return np.nan
    back = ahead = 1
    while back <= most and held[(index - back) % slots, stream] != index - back:
        back += 1
    while ahead <= most and held[(index + ahead) % slots, stream] != index + ahead:
        ahead += 1
    if back + ahead - 1 > most:
        return np.nan
    step_rad = 2 * math.pi / state[_CYCLE]
    before, after = values[(index - back) % slots, number], values[(index + ahead) % slots, number]
    mixed = before * math.sin(ahead * step_rad) + after * math.sin(back * step_rad)
    return float(mixed / math.sin((back + ahead) * step_rad))
