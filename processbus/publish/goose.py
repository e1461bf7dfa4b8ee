"""Named signals to GOOSE frames, with the retransmissions of IEC 61850-8-1."""

import functools
from collections.abc import Mapping, Sequence
from operator import itemgetter

from processbus.codec import ber
from processbus.codec.data import ACCURACY_UNSPECIFIED, CLOCK_NOT_SYNCHRONISED, STRUCTURE, UtcTime
from processbus.codec.goose import GooseEncoder, GooseFrame, next_count
from processbus.codec.link import LinkHeader
from processbus.frames import NO_FRAMES, Frames, pack
from processbus.publish.members import Encoder, leaf_encoder, signal_name
from processbus.wiring import Leaf, Member, Publication, Signal

NEVER = 2**62
# Three gaps, so that one lost frame expires no subscriber; and more than a scheduling hiccup.
GAPS_TO_LIVE = 3
MIN_TIME_TO_LIVE_MS = 30
_MIN_GAP_NS = 1_000_000
_UNSET = Signal(0)

_Shape = int | tuple["_Shape", ...]  # a data set, with each leaf replaced by its number


class _DataSet:
    """Its leaves, numbered in the order in which they are sent."""

    def __init__(self, publication: Publication) -> None:
        members, self.size = publication.members, 0
        self.encoders: dict[str, list[tuple[int, Encoder]]] = {}  # of those that show each signal
        self._shape = tuple(map(self._number, members))
        self._is_flat = all(isinstance(each, Leaf) for each in members)

    def join(self, leaves: list[bytes]) -> bytes:
        return b"".join(leaves) if self._is_flat else _nested(self._shape, leaves)

    def _number(self, member: Member) -> _Shape:
        if not isinstance(member, Leaf):
            return tuple(map(self._number, member))
        self.encoders.setdefault(signal_name(member), []).append((self.size, leaf_encoder(member)))
        self.size += 1
        return self.size - 1


_data_set = functools.lru_cache(256)(_DataSet)  # each shot of a study builds its devices anew


def _nested(shapes: tuple[_Shape, ...], leaves: list[bytes]) -> bytes:
    return b"".join(
        [
            leaves[part] if isinstance(part, int) else ber.element(STRUCTURE, _nested(part, leaves))
            for part in shapes
        ]
    )


class PublishedBlock:
    """One stream's present state and its place on the retransmission curve."""

    def __init__(self, publication: Publication, source_mac: bytes, simulate: bool) -> None:
        self.stream = publication.stream
        self.data_set = _data_set(publication)
        self.st_num = self.sq_num = self.due_ns = 0
        self.changed: UtcTime | None = None  # a new state that has not been sent
        link = LinkHeader(self.stream.address, source_mac, simulate)
        self._encoder = GooseEncoder(_blank_frame(publication, link))
        self._leaves = [b""] * self.data_set.size
        self._gap_ns = 0
        self._first_gap_ns = max(self.stream.min_time_ns, _MIN_GAP_NS)
        self._last_gap_ns = max(self.stream.max_time_ns, _MIN_GAP_NS)
        longest_ms = GAPS_TO_LIVE * self._last_gap_ns // 1_000_000
        self._least_to_live_ms = min(MIN_TIME_TO_LIVE_MS, longest_ms)

    def show(self, name: str, signal: Signal, t: UtcTime, test: bool) -> None:
        for number, encode in self.data_set.encoders[name]:
            encoded = encode(signal, t, test)
            if encoded != self._leaves[number]:
                self._leaves[number] = encoded
                self.changed, self.due_ns = t, t.ns

    def transmit(self, now_ns: int) -> tuple[int, bytes]:
        if self.changed is None:
            self.sq_num = next_count(self.sq_num)
            self._gap_ns = min(2 * self._gap_ns, self._last_gap_ns)
        else:
            self.st_num, self.sq_num = next_count(self.st_num), 0
            self._encoder.set_state(self.changed, self.st_num, self.data_set.join(self._leaves))
            now_ns, self.changed = self.changed.ns, None
            self._gap_ns = self._first_gap_ns
        self.due_ns = now_ns + self._gap_ns
        to_live_ms = max(GAPS_TO_LIVE * self._gap_ns // 1_000_000, self._least_to_live_ms)
        return now_ns, self._encoder.encode(to_live_ms, self.sq_num)


def _blank_frame(publication: Publication, link: LinkHeader) -> GooseFrame:
    stream = publication.stream
    return GooseFrame(
        link=link,
        gocb_ref=stream.gocb_ref,
        time_allowed_to_live_ms=0,
        dat_set=stream.dat_set,
        go_id=stream.go_id,
        t=UtcTime(0),
        st_num=0,
        sq_num=0,
        simulation=link.simulate,
        conf_rev=stream.conf_rev,
        nds_com=not publication.members,
        entries=len(publication.members),
        data=(),
    )


@functools.lru_cache(64)
def _blocks_of(publications: tuple[Publication, ...]) -> Mapping[str, Sequence[int]]:
    """The positions of those that show each signal."""
    positions: dict[str, list[int]] = {}
    for position, publication in enumerate(publications):
        for name in _data_set(publication).encoders:
            positions.setdefault(name, []).append(position)
    return positions


class Publisher:
    """All of a device's GOOSE. Call `poll` after `set`, and again by `due_ns`."""

    def __init__(
        self, publications: Sequence[Publication], source_mac: bytes, simulate: bool
    ) -> None:
        self.test = False  # q.test of every member, from the next `set` or `poll` on
        self.clock_synchronised = False
        self.blocks = [PublishedBlock(each, source_mac, simulate) for each in publications]
        self.due_ns = 0 if self.blocks else NEVER
        self._blocks_of = _blocks_of(tuple(publications))
        self._signals = dict.fromkeys(self._blocks_of, _UNSET)
        self._shown_test: bool | None = None
        self._waiting: list[tuple[int, bytes]] = []
        self._polled_ns = 0

    def set(self, now_ns: int, signals: Mapping[str, Signal]) -> None:
        """Changes at one instant make one new state. Names in no data set are ignored."""
        if self.test != self._shown_test:
            self._show_all(now_ns)
        t = None
        for name, signal in signals.items():
            if self._signals.get(name, signal) != signal:
                self._signals[name], t = signal, t or self._time(now_ns)
                self._show(name, t)
        if t:
            self.due_ns = min(self.due_ns, now_ns)

    def poll(self, now_ns: int) -> Frames:
        if self.test != self._shown_test:
            self._show_all(now_ns)
        # After the clock has been stepped back, a repeat would wait for as long as the step.
        stepped_back = now_ns < self._polled_ns - 100_000_000
        self._polled_ns = now_ns
        if now_ns < self.due_ns and not stepped_back:
            return NO_FRAMES
        frames, self._waiting, self.due_ns = self._waiting, [], NEVER
        for block in self.blocks:
            if block.due_ns <= now_ns or stepped_back:
                frames.append(block.transmit(now_ns))
            if block.due_ns < self.due_ns:
                self.due_ns = block.due_ns
        frames.sort(key=itemgetter(0))
        return pack(frames)

    def _time(self, now_ns: int) -> UtcTime:
        unsynchronised = 0 if self.clock_synchronised else CLOCK_NOT_SYNCHRONISED
        return UtcTime(now_ns, ACCURACY_UNSPECIFIED | unsynchronised)

    def _show_all(self, now_ns: int) -> None:
        t = self._time(now_ns)
        self._shown_test = self.test
        for name in self._signals:
            self._show(name, t)
        if self._signals:
            self.due_ns = min(self.due_ns, now_ns)
        for block in self.blocks:
            if block.st_num == 0:  # even one with no members has a first state
                block.changed = t

    def _show(self, name: str, t: UtcTime) -> None:
        for position in self._blocks_of[name]:
            block = self.blocks[position]
            if block.changed is not None and block.changed.ns != t.ns:
                self._waiting.append(block.transmit(t.ns))
            block.show(name, self._signals[name], t, self.test)
