"""A device whose outgoing frames are lost, delayed or altered on purpose."""

import random
from collections import deque
from collections.abc import Sequence
from typing import NamedTuple

from processbus.codec import ber, data
from processbus.codec.data import Data
from processbus.codec.goose import MAX_COUNTER, decode_goose, encode_goose
from processbus.codec.quality import quality_bits, quality_word
from processbus.codec.sv import SV_ID, Asdu, decode_sv, encode_sv, pack_sample
from processbus.device import Device, Output
from processbus.frames import STAMP, Frames, pack
from processbus.impairments import Impairment, Kind
from processbus.streams import Stream, SvStream, stream_id

NOT_YET_NS = 1 << 62  # an origin at which impairments wait for a `MoveOrigin`
_AHEAD_NS = 100_000_000  # a sender's queue is short, so delayed frames wait here until then


class MoveOrigin(NamedTuple):
    """A message: count the impairments' times from here."""

    origin_ns: int


def applies_to(impairment: Impairment, device: Device) -> bool:
    return any(_is_named(impairment, device, stream) for stream in device.published)


def _is_named(impairment: Impairment, device: Device, stream: Stream) -> bool:
    return impairment.stream in (device.name, stream_id(stream))


class _Target:
    """One stream and what is done to it."""

    def __init__(self, stream: Stream, impairments: list[Impairment], seed: int) -> None:
        self.stream = stream
        self.impairments = impairments
        self.name = ber.element(SV_ID, stream_id(stream).encode())  # gocbRef has the same tag
        # Its own generator, so that batching and other streams do not change its draws.
        self.random_source = random.Random(f"{seed} {stream_id(stream)}")
        self.held_until_ns = 0
        self.held: deque[tuple[int, bytes]] = deque()

    def impair(self, stamp_ns: int, frame: bytes, origin_ns: int) -> list[tuple[int, bytes]]:
        copies, delay_ns = 1, 0
        for each in self.impairments:
            start_ns = origin_ns + round(each.start_s * 1e9)
            if not 0 <= stamp_ns - start_ns < each.duration_s * 1e9:
                continue
            if each.kind == Kind.LOSS:
                copies *= self.random_source.random() >= each.size
            elif each.kind == Kind.DUPLICATE:
                copies *= 1 + (self.random_source.random() < each.size)
            elif each.kind == Kind.DELAY:
                delay_ns += round(each.size * 1e9)
            elif isinstance(self.stream, SvStream):
                frame = _impair_sv(frame, each, self.stream.rate_hz)
            else:
                frame = _impair_goose(frame, each)
        # As in a switch's queue, no frame overtakes one that was held up.
        due_ns = max(stamp_ns + delay_ns, self.held_until_ns)
        self.held_until_ns = due_ns if due_ns > stamp_ns else 0
        return [(due_ns, frame)] * copies


class Impaired:
    def __init__(
        self, device: Device, impairments: Sequence[Impairment], origin_ns: int, seed: int = 0
    ) -> None:
        self.device = device
        self._origin_ns = origin_ns
        self._impairments = [each for each in impairments if applies_to(each, device)]
        self._targets = [
            _Target(stream, own, seed)
            for stream in device.published
            if (own := [each for each in impairments if _is_named(each, device, stream)])
        ]

    @property
    def name(self) -> str:
        return self.device.name

    @property
    def subscribed(self) -> Sequence[Stream]:
        return self.device.subscribed

    @property
    def published(self) -> Sequence[Stream]:
        return self.device.published

    def step(self, now_ns: int, frames: Frames, messages: Sequence[object] = ()) -> Output:
        if messages:
            for message in messages:
                if isinstance(message, MoveOrigin):
                    self._origin_ns = message.origin_ns
            messages = [message for message in messages if not isinstance(message, MoveOrigin)]
        output = self.device.step(now_ns, frames, messages)
        if not (self._targets and (output.frames or any(each.held for each in self._targets))):
            return output
        batches = [self._withhold(batch) for batch in output.frames if batch.size]
        due_ns = output.due_ns
        for target in self._targets:
            ready = []
            while target.held and target.held[0][0] <= now_ns + _AHEAD_NS:
                ready.append(target.held.popleft())
            if ready:
                batches.append(pack(ready))
            if target.held:
                due_ns = min(due_ns, target.held[0][0] - _AHEAD_NS // 2)
        return output._replace(due_ns=due_ns, frames=[batch for batch in batches if batch.size])

    def _withhold(self, batch: Frames) -> Frames:
        """Gives the frames that pass untouched. The others go to their targets, impaired."""
        if not self._may_touch(batch):
            return batch
        passed = []
        for stamp_ns, frame in batch.stamped():
            for target in self._targets:
                if frame.startswith(target.stream.address.mac) and target.name in frame:
                    target.held += target.impair(stamp_ns, frame, self._origin_ns)
                    break
            else:
                passed.append((stamp_ns, frame))
        return pack(passed)

    def _may_touch(self, batch: Frames) -> bool:
        stamps = batch.table[:, STAMP].tolist()
        first_s, last_s = (
            (ns - self._origin_ns) / 1e9 for ns in (min(stamps) - 1, max(stamps) + 1)
        )
        return any(target.held_until_ns or target.held for target in self._targets) or any(
            each.start_s <= last_s and first_s < each.start_s + each.duration_s
            for each in self._impairments
        )


def _impair_sv(frame: bytes, impairment: Impairment, rate_hz: int) -> bytes:
    amount = round(impairment.size)

    def impair(asdu: Asdu) -> Asdu:
        if impairment.kind == Kind.COUNTER_JUMP:
            return asdu._replace(smp_cnt=(asdu.smp_cnt + amount) % rate_hz)
        if impairment.kind == Kind.LOST_SYNC:
            return asdu._replace(smp_synch=0)
        return asdu._replace(sample=pack_sample(asdu.values, [q | amount for q in asdu.qualities]))

    decoded = decode_sv(frame)
    return encode_sv(decoded._replace(asdus=tuple(map(impair, decoded.asdus))))


def _impair_goose(frame: bytes, impairment: Impairment) -> bytes:
    amount = round(impairment.size)

    def impair(member: Data) -> Data:
        tag, value = member
        if tag in (data.STRUCTURE, data.ARRAY):
            return Data(tag, tuple(map(impair, value)))
        if tag == data.BIT_STRING and len(value) == 13:
            return Data(tag, quality_bits(quality_word(value) | amount))
        return member

    decoded = decode_goose(frame)
    if impairment.kind == Kind.COUNTER_JUMP:
        return encode_goose(decoded._replace(sq_num=(decoded.sq_num + amount) % MAX_COUNTER))
    if impairment.kind == Kind.LOST_SYNC:
        quality = decoded.t.quality | data.CLOCK_NOT_SYNCHRONISED
        return encode_goose(decoded._replace(t=data.UtcTime(decoded.t.ns, quality)))
    return encode_goose(decoded._replace(data=tuple(map(impair, decoded.data))))
