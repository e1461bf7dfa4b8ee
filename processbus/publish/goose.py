"""Named signals to GOOSE frames, with the retransmissions of IEC 61850-8-1."""

from collections.abc import Mapping, Sequence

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


class PublishedBlock:
    """One stream's data set and its place on the retransmission curve."""

    def __init__(self, publication: Publication, source_mac: bytes, simulate: bool) -> None:
        self.stream = publication.stream
        self.st_num = self.sq_num = self.due_ns = 0
        self.changed: UtcTime | None = None  # a new state that has not been sent
        self.encoders: dict[str, list[tuple[int, Encoder]]] = {}
        link = LinkHeader(self.stream.address, source_mac, simulate)
        self._encoder = GooseEncoder(_blank_frame(publication, link))
        self._leaves: list[bytes] = []
        self._shape = tuple(map(self._number, publication.members))
        self._gap_ns = 0
        longest_ms = GAPS_TO_LIVE * max(self.stream.max_time_ns, _MIN_GAP_NS) // 1_000_000
        self._least_to_live_ms = min(MIN_TIME_TO_LIVE_MS, longest_ms)

    def _number(self, member: Member) -> _Shape:
        if not isinstance(member, Leaf):
            return tuple(map(self._number, member))
        number = len(self._leaves)
        self._leaves.append(b"")
        self.encoders.setdefault(signal_name(member), []).append((number, leaf_encoder(member)))
        return number

    def show(self, name: str, signal: Signal, t: UtcTime, test: bool) -> None:
        for number, encode in self.encoders[name]:
            encoded = encode(signal, t, test)
            if encoded != self._leaves[number]:
                self._leaves[number] = encoded
                self.changed, self.due_ns = t, t.ns

    def transmit(self, now_ns: int) -> tuple[int, bytes]:
        stream = self.stream
        if self.changed is None:
            self.sq_num = next_count(self.sq_num)
            self._gap_ns = max(min(2 * self._gap_ns, stream.max_time_ns), _MIN_GAP_NS)
        else:
            self.st_num, self.sq_num = next_count(self.st_num), 0
            self._encoder.set_state(self.changed, self.st_num, self._join(self._shape))
            now_ns, self.changed = self.changed.ns, None
            self._gap_ns = max(stream.min_time_ns, _MIN_GAP_NS)
        self.due_ns = now_ns + self._gap_ns
        to_live_ms = max(GAPS_TO_LIVE * self._gap_ns // 1_000_000, self._least_to_live_ms)
        return now_ns, self._encoder.encode(to_live_ms, self.sq_num)

    def _join(self, shapes: tuple[_Shape, ...]) -> bytes:
        leaves = self._leaves
        return b"".join(
            [
                leaves[part] if isinstance(part, int) else ber.element(STRUCTURE, self._join(part))
                for part in shapes
            ]
        )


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


class Publisher:
    """All of a device's GOOSE. Call `poll` after `set`, and again by `due_ns`."""

    def __init__(
        self, publications: Sequence[Publication], source_mac: bytes, simulate: bool
    ) -> None:
        self.test = False  # q.test of every member, from the next `set` or `poll` on
        self.clock_synchronised = False
        self.blocks = [PublishedBlock(each, source_mac, simulate) for each in publications]
        self.due_ns = 0 if self.blocks else NEVER
        self._blocks_of: dict[str, list[PublishedBlock]] = {}
        for block in self.blocks:
            for name in block.encoders:
                self._blocks_of.setdefault(name, []).append(block)
        self._signals = dict.fromkeys(self._blocks_of, _UNSET)
        self._shown_test: bool | None = None
        self._waiting: list[tuple[int, bytes]] = []
        self._polled_ns = 0

    def set(self, now_ns: int, signals: Mapping[str, Signal]) -> None:
        """Changes at one instant make one new state. Names in no data set are ignored."""
        if self.test != self._shown_test:
            self._show_all(now_ns)
        for name, signal in signals.items():
            if self._signals.get(name, signal) != signal:
                self._signals[name] = signal
                self._show(name, self._time(now_ns))

    def poll(self, now_ns: int) -> Frames:
        if self.test != self._shown_test:
            self._show_all(now_ns)
        # After the clock has been stepped back, a repeat would wait for as long as the step.
        stepped_back = now_ns < self._polled_ns - 100_000_000
        self._polled_ns = now_ns
        if now_ns < self.due_ns and not stepped_back:
            return NO_FRAMES
        due = [block for block in self.blocks if block.due_ns <= now_ns or stepped_back]
        frames, self._waiting = self._waiting + [block.transmit(now_ns) for block in due], []
        self.due_ns = min((block.due_ns for block in self.blocks), default=NEVER)
        return pack(sorted(frames, key=lambda stamped: stamped[0]))

    def _time(self, now_ns: int) -> UtcTime:
        unsynchronised = 0 if self.clock_synchronised else CLOCK_NOT_SYNCHRONISED
        return UtcTime(now_ns, ACCURACY_UNSPECIFIED | unsynchronised)

    def _show_all(self, now_ns: int) -> None:
        t = self._time(now_ns)
        self._shown_test = self.test
        for name in self._signals:
            self._show(name, t)
        for block in self.blocks:
            if block.st_num == 0:  # even one with no members has a first state
                block.changed = t

    def _show(self, name: str, t: UtcTime) -> None:
        for block in self._blocks_of[name]:
            if block.changed is not None and block.changed.ns != t.ns:
                self._waiting.append(block.transmit(t.ns))
            block.show(name, self._signals[name], t, self.test)
        self.due_ns = min(self.due_ns, t.ns)
