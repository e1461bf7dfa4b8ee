"""All of a device's subscriptions: frames in; samples, signal changes and alarms out."""

import functools
from collections.abc import Mapping, Sequence
from operator import itemgetter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from processbus.codec.link import GOOSE_TYPE, SV_TYPE
from processbus.codec.parser import new_spans
from processbus.codec.quality import TEST, unusable_mask
from processbus.events import AlarmChange
from processbus.frames import STAMP, Frames
from processbus.streams import GooseStream, Stream, SvStream, stream_id
from processbus.subscribe import alarms, dispatch
from processbus.subscribe import state as s
from processbus.subscribe.sampled import sample_time_ns
from processbus.subscribe.signals import (
    UNHEARD,
    BoundStream,
    GooseState,
    SignalTimes,
    StreamBindings,
    Update,
)
from processbus.subscribe.state import ARRIVAL, INDEX, STREAM, SYNCH, TWO_LANS, UNUSABLE, VALUES
from processbus.wiring import Binding, Signal

__all__ = [
    "ARRIVAL",
    "INDEX",
    "STREAM",
    "SYNCH",
    "TWO_LANS",
    "UNUSABLE",
    "VALUES",
    "Received",
    "SignalTimes",
    "StreamStatus",
    "Subscriber",
]

START_TIMEOUT_NS = 2_000_000_000
HOLD_NS = 500_000_000


class Received(NamedTuple):
    # A row for each ASDU, in the order of arrival. It is valid until the next call. Indices rise,
    # but for a sample that one LAN lost and the slower one brought.
    samples: NDArray[np.int64]
    updates: list[Update]
    alarms: list[AlarmChange]


class StreamStatus(NamedTuple):
    """What an LSVS or LGOS shows, then counters. Those of SV count samples, except `frames`."""

    st: bool
    sim_st: bool
    nds_com: bool
    conf_rev_num: int
    rx_conf_rev_num: int
    last_st_num: int
    frames: int
    missing: int
    duplicates: int
    redundant: int  # second copies by PRP or HSR
    malformed: int
    rejected: int


class Subscriber:
    def __init__(
        self,
        sv_streams: Sequence[SvStream],
        bindings: Sequence[Binding],
        accept_simulated: bool,
        used_channels: Sequence[int] | None = None,
        device: str = "",
    ) -> None:
        """`used_channels` has a bit mask for each SV stream. Other channels raise no alarm.

        `device` is the name that the alarms come from.
        """
        self._device, self._now_ns = device, 0
        by_stream = _by_stream(tuple(bindings))
        self.streams: tuple[Stream, ...] = (*sv_streams, *by_stream)
        self._bound = {
            position: BoundStream(*pair)
            for position, pair in enumerate(by_stream.items(), start=len(sv_streams))
        }
        self._bound_of = {b.signal: each for each in self._bound.values() for b in each.bindings}
        self._state, self._octets = (each.copy() for each in _tables(self.streams))
        self._state[: len(sv_streams), s.USED] = -1 if used_channels is None else used_channels
        self._state[:, s.ACCEPT_SIMULATED] = accept_simulated
        channels = max((stream.channels for stream in sv_streams), default=0)
        self.quality_column = VALUES + channels
        self._samples = np.empty((256, VALUES + 2 * channels), np.int64)
        self._notices = np.empty((1 + s.NOTICES_PER_STREAM * len(self.streams), 5), np.int64)
        self._spans = new_spans()
        self._accept_simulated = accept_simulated
        self._unusable_bits = unusable_mask(accept_test=False)
        self.due_ns = s.NEVER + 1  # when a stream will count as lost if nothing arrives
        self._started = False
        self._settled = False  # false while the next call has more to do than take frames

    @property
    def accept_simulated(self) -> bool:
        """LPHD.Sim. A stream that has gone over to simulated frames stays there until cleared."""
        return self._accept_simulated

    @accept_simulated.setter
    def accept_simulated(self, accept: bool) -> None:
        self._accept_simulated, self._settled = accept, False

    @property
    def accept_test(self) -> bool:
        """Whether data that is marked as test counts, as it does in the test modes."""
        return not self._unusable_bits & TEST

    @accept_test.setter
    def accept_test(self, accept: bool) -> None:
        self._unusable_bits, self._settled = unusable_mask(accept), False

    def receive(self, now_ns: int, frames: Frames) -> Received:
        buffer, table = frames
        self._now_ns = now_ns
        updates: list[Update] = []
        alarms_out: list[AlarmChange] = []
        if not self._settled:
            first_ns = min(now_ns, int(table[0, STAMP])) if len(table) else now_ns
            self._settle(first_ns, updates, alarms_out)
        row = 0
        while True:
            row, samples, notices, deadline_ns = dispatch.receive(
                buffer,
                table,
                row,
                now_ns,
                self._state,
                self._octets,
                self._spans,
                self._notices,
                self._samples,
            )
            if notices:
                self._act_on(self._notices[1 : notices + 1].tolist(), frames, updates, alarms_out)
            if row == len(table):
                break
            if not notices:
                self._samples = np.concatenate([self._samples, self._samples])
        self.due_ns = deadline_ns + 1
        if updates:
            updates.sort(key=itemgetter(0))
        return Received(self._samples[:samples], updates, alarms_out)

    def signal(self, name: str) -> Signal:
        bound = self._bound_of.get(name)
        return bound.signals.get(name, UNHEARD) if bound else UNHEARD

    def times(self, name: str) -> SignalTimes | None:
        bound = self._bound_of.get(name)
        return bound.times(name) if bound else None

    def lateness_ns(self, position: int, index: int) -> int:
        """How long ago an SV stream's sample would have arrived, with its usual delay."""
        rate_hz, usual_ns = self._state[position, [s.RATE, s.BASELINE]].tolist()
        return int(self._now_ns - usual_ns - sample_time_ns(index, rate_hz))

    def status(self) -> dict[str, StreamStatus]:
        statuses = {}
        mismatch = 1 << alarms.CONF_REV_MISMATCH | 1 << alarms.DATA_SET_MISMATCH
        mismatch |= 1 << alarms.NEEDS_COMMISSIONING
        for stream, row in zip(self.streams, self._state[:, : s.SEEN].tolist(), strict=True):
            # An SV stream that does not match is never live. A GOOSE stream is, but is not used.
            goose = isinstance(stream, GooseStream)
            nds_com = bool(row[s.STANDING if goose else s.RAISED] & mismatch)
            live = bool(row[s.LIVE]) and not (goose and nds_com)
            statuses[stream_id(stream)] = StreamStatus(
                live,
                live and bool(row[s.SIMULATED]),
                nds_com and not live,
                row[s.CONF_REV],
                row[s.RX_CONF_REV],
                row[s.ST_NUM],
                *row[s.FRAMES : s.REJECTED + 1],
            )
        return statuses

    def _settle(self, now_ns: int, updates: list[Update], alarms_out: list[AlarmChange]) -> None:
        """Start the supervision, and apply a change of mode."""
        state = self._state
        if not self._started:
            state[:, s.DEADLINE] = now_ns + state[:, s.START_TIMEOUT]
        state[:, s.ACCEPT_SIMULATED] = self._accept_simulated
        state[:, s.UNUSABLE_BITS] = self._unusable_bits
        if not self._accept_simulated:
            for position in np.flatnonzero(state[:, s.SIMULATED]).tolist():
                state[position, [s.SIMULATED, s.LIVE, s.SOURCE]] = 0, 0, s.NO_SOURCE
                state[position, s.DEADLINE] = now_ns + state[position, s.START_TIMEOUT]
                if position in self._bound:
                    self._bound[position].state = None
        if self._started:
            for position in self._bound:
                self._evaluate(now_ns, position, updates, alarms_out)
        self._started = self._settled = True

    def _act_on(
        self,
        notices: list[list[int]],
        frames: Frames,
        updates: list[Update],
        alarms_out: list[AlarmChange],
    ) -> None:
        for stamp_ns, position, kind, subject, seen in notices:
            if kind == s.RAISE:
                name, of_sim = stream_id(self.streams[position]), self._of_sim(position)
                alarms_out.append(
                    alarms.raised(self._device, self._now_ns, subject, name, seen, of_sim)
                )
            elif kind == s.CLEAR:
                alarms_out.append(
                    alarms.cleared(
                        self._device, self._now_ns, subject, stream_id(self.streams[position])
                    )
                )
            elif bound := self._bound.get(position):
                if kind == s.NEW_STATE:  # and the kernel has stopped at that frame
                    bound.state = GooseState.parsed(frames.buffer, self._spans, bound.state)
                else:
                    bound.state = None
                bound.arrived_ns = stamp_ns
                self._evaluate(stamp_ns, position, updates, alarms_out)

    def _of_sim(self, position: int) -> str:
        """How LPHD.Sim has kept frames from a stream since it was last heard, if it has."""
        row = self._state[position]
        if row[s.SEEN + alarms.IGNORED_BY_SIM] <= max(row[s.HEARD], 0):
            return ""
        return alarms.SIM_ON if row[s.SIMULATED] else alarms.SIM_OFF

    def _evaluate(
        self, stamp_ns: int, position: int, updates: list[Update], alarms_out: list[AlarmChange]
    ) -> None:
        bound, row = self._bound[position], self._state[position]
        before = bound.problems
        bound.evaluate(stamp_ns, self._unusable_bits, updates)
        if not (before or bound.problems):
            return
        for condition in before:
            row[s.SEEN + condition] = stamp_ns
        row[s.STANDING] = sum(1 << condition for condition in bound.problems)
        for condition, seen in bound.problems.items():
            if not row[s.RAISED] >> condition & 1:
                alarms_out.append(
                    alarms.raised(
                        self._device, self._now_ns, condition, bound.stream.gocb_ref, seen
                    )
                )
        row[s.RAISED] |= row[s.STANDING]


@functools.lru_cache(64)  # each shot of a study builds its devices anew
def _by_stream(bindings: tuple[Binding, ...]) -> Mapping[GooseStream, StreamBindings]:
    grouped: dict[GooseStream, list[Binding]] = {}
    for binding in bindings:
        grouped.setdefault(binding.stream, []).append(binding)
    return {stream: StreamBindings.of(each) for stream, each in grouped.items()}


@functools.lru_cache(64)
def _tables(streams: tuple[Stream, ...]) -> tuple[NDArray[np.int64], NDArray[np.uint8]]:
    """As they are before the first frame."""
    state = np.zeros((len(streams), s.COLUMNS), np.int64)
    octets = bytearray(1)
    for row, stream in zip(state, streams, strict=True):
        name = stream_id(stream).encode()
        row[s.DESTINATION], row[s.APPID] = int.from_bytes(stream.address.mac), stream.address.appid
        row[s.NAME_AT], row[s.NAME_SIZE], row[s.CONF_REV] = len(octets), len(name), stream.conf_rev
        row[s.SOURCE], row[s.HEARD], row[s.DEADLINE] = s.NO_SOURCE, -s.NEVER, s.NEVER
        octets += name
        if isinstance(stream, SvStream):
            row[s.ETHER_TYPE], row[s.RATE], row[s.CHANNELS] = (
                SV_TYPE,
                stream.rate_hz,
                stream.channels,
            )
            row[s.START_TIMEOUT], row[s.HOLD] = START_TIMEOUT_NS, HOLD_NS
        else:
            row[s.ETHER_TYPE], row[s.KEPT_AT] = GOOSE_TYPE, len(octets)
            row[s.START_TIMEOUT] = max(START_TIMEOUT_NS, 3 * stream.max_time_ns)
            # A fault in every heartbeat must not clear between two of them.
            row[s.HOLD] = max(HOLD_NS, 3 * stream.max_time_ns // 2)
            octets += bytes(s.KEPT_OCTETS)
    last_octets = [0, *(stream.address.mac[-1] for stream in streams)]  # 0 in a cooked capture
    state[:1, s.ADDRESS_BITS] = np.bitwise_or.reduce(s.address_bit(np.array(last_octets)))
    state[:, s.CHAIN_START] = s.NO_STREAM
    for position in reversed(range(len(state))):
        head = state[state[position, s.APPID] % len(state)]
        state[position, s.NEXT_IN_CHAIN], head[s.CHAIN_START] = head[s.CHAIN_START], position
    return state, np.frombuffer(octets, np.uint8)
