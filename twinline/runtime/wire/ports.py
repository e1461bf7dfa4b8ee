"""A host's attachment to the bus: one port, or PRP's two."""

import socket
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple, Self

from processbus.frames import NO_FRAMES, STAMP, Frames
from processbus.publish.prp import PrpSender
from processbus.streams import Stream, SvStream
from twinline.runtime.clock import Clock
from twinline.runtime.frame_log import FrameLog
from twinline.runtime.wire.interfaces import link_state, raw_socket
from twinline.runtime.wire.lateness import Lateness
from twinline.runtime.wire.ring import Ring
from twinline.runtime.wire.selection import select_frames
from twinline.runtime.wire.sender import SendCounts, Sender

_RING_S = 0.5  # a busy machine was seen to stall a normal process for a third of a second
_BACKLOG_SHARE = 0.1  # of a ring. More is copied out, to make room while it is worked through
_TAP_FRAMES = 32768


class FrameFilter(NamedTuple):
    """What a host wants to receive."""

    macs: Collection[bytes]
    ring_frames: int
    everything: bool = False

    @classmethod
    def of(cls, streams: Iterable[Stream]) -> Self:
        distinct = set(streams)
        per_s = sum(s.rate_hz // s.asdus for s in distinct if isinstance(s, SvStream))
        return cls({stream.address.mac for stream in distinct}, int(_RING_S * per_s))

    @classmethod
    def of_everything(cls, expected: Iterable[Stream] = ()) -> Self:
        """All multicast, and any unicast address among the `expected` streams."""
        return cls(cls.of(expected).macs, _TAP_FRAMES, everything=True)


class Port:
    """Sends by a socket of its own, since a socket never hears what it sent itself."""

    def __init__(
        self,
        name: str,
        clock: Clock,
        frame_filter: FrameFilter,
        receiving: socket.socket,
        sending: socket.socket | None = None,
        lateness: Lateness | None = None,
    ) -> None:
        self.name = name
        self._interest, self._receiving, self._sending = frame_filter, receiving, sending
        self.sender = Sender(sending, clock, lateness) if sending else None
        self.ring = Ring(receiving, frame_filter.ring_frames, clock)
        self._index = 0
        self.is_up()

    def is_up(self) -> bool:
        """Also binds to an interface that was removed and has come back."""
        state = link_state(self._receiving, self.name)
        if state.index not in (0, self._index):
            macs, _, everything = self._interest
            with suppress(OSError):  # it has gone again
                select_frames(self._receiving, self.name, macs, everything)
                if self._sending:
                    self._sending.bind((self.name, 0))
                self._index = state.index
        return state.carrier and state.index == self._index

    def close(self) -> None:
        if self.sender and self._sending:
            self.sender.close()
            self._sending.close()
        self._receiving.close()


class Ports:
    """With two, each frame is sent on both, and both copies are handed to the subscriber."""

    def __init__(self, ports: Sequence[Port]) -> None:
        self.each = tuple(ports)
        self._senders = [port.sender for port in ports if port.sender]
        self._prp = PrpSender() if len(ports) == 2 else None
        self._copies = FrameLog()
        # Load the kernels now, and not on the first frame.
        self._copies.append(self._prp.tag(NO_FRAMES)[0] if self._prp else NO_FRAMES)

    @classmethod
    def open(
        cls,
        interfaces: Sequence[str],
        clock: Clock,
        frame_filter: FrameFilter,
        *,
        armed: bool,
    ) -> Self:
        """Unless `armed`, there is no socket to send by, and `send` does nothing."""
        return cls(
            [
                Port(name, clock, frame_filter, raw_socket(), raw_socket() if armed else None)
                for name in interfaces
            ]
        )

    def read(self) -> Frames:
        """Valid until the next read."""
        first = self.each[0].ring
        frames = first.read()
        if len(self.each) == 1 and frames.size < _BACKLOG_SHARE * first.size:
            return frames
        self._copies.clear()
        for port in self.each:
            self._copies.append(frames if port.ring is first else port.ring.read())
            port.ring.release()
        buffer, table = self._copies.rows()
        return Frames(buffer, table.take(table[:, STAMP].argsort(kind="stable"), axis=0))

    def send(self, frames: Frames, now_ns: int) -> None:
        copies = self._prp.tag(frames) if self._prp and self._senders else (frames,)
        for sender, copy in zip(self._senders, copies, strict=False):
            sender.send(copy, now_ns)

    def start_pacing(self) -> None:
        for sender in self._senders:
            sender.start_pacing()

    @property
    def waiting(self) -> int:
        return max((sender.waiting for sender in self._senders), default=0)

    def dropped(self) -> int:
        return sum(port.ring.dropped() for port in self.each)

    def send_counts(self) -> SendCounts:
        """Of the port that fared best, since under PRP either copy will do."""
        counts = [sender.counts() for sender in self._senders]
        return min(counts, key=lambda c: (c.lost, c.late), default=SendCounts(0, 0, 0, 0))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for port in self.each:
            port.close()
