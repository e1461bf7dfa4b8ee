"""What a tester receives: the relay's signals, and its own samples as they leave."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from processbus.codec.sv import decode_sv
from processbus.errors import ProcessBusError
from processbus.events import RecoveredEvent
from processbus.frames import STAMP, Frames
from processbus.streams import SvStream
from processbus.subscribe.subscriber import Subscriber
from processbus.wiring import Binding
from twinline.files.schema.plan.bench import PHASE_SUFFIXES
from twinline.runtime.mms.client import Sample
from twinline.testing.preparing.bench import whole_of

_NS = 1_000_000_000
_ROUNDING_NS = 2
_VALUE = "value "  # before a value's name, which a signal may have too
_OVERDUE_NS = 5_000_000  # past a frame's last sample, and past any lateness that a shot may have


class SignalChange(NamedTuple):
    time_ns: int
    signal: str
    on: bool
    good: bool


class Watcher:
    """Subscribes to the relay's signals. It accepts simulated and test GOOSE."""

    def __init__(self, bindings: Sequence[Binding], values: Sequence[Binding] = ()) -> None:
        renamed = (replace(each, signal=_VALUE + each.signal) for each in values)
        self._subscriber = Subscriber((), [*bindings, *renamed], accept_simulated=True)
        self._subscriber.accept_test = True
        self._gocb_refs = {each.signal: each.stream.gocb_ref for each in bindings}
        self._alarms: dict[tuple[str | None, str], str] = {}
        # A signal that is given as three phases is on while any of them is.
        self._of_phases = set(map(whole_of, self._gocb_refs)) - set(self._gocb_refs)
        self._on: set[str] = set()
        self.heartbeat_ns = max(each.stream.max_time_ns for each in bindings)

    def receive(self, now_ns: int, frames: Frames) -> list[SignalChange]:
        _, updates, alarms = self._subscriber.receive(now_ns, frames)
        for alarm in alarms:
            self._alarms[alarm.stream, alarm.code] = alarm.message
            if isinstance(alarm, RecoveredEvent):
                del self._alarms[alarm.stream, alarm.code]
        changes = []
        for at_ns, name, new in updates:
            if name in self._gocb_refs:
                changes.append(self._noted(SignalChange(at_ns, name, bool(new.value), new.good)))
                if (whole := whole_of(name)) in self._of_phases:
                    on = any(whole + each in self._on for each in PHASE_SUFFIXES)
                    if on != (whole in self._on):
                        changes.append(self._noted(SignalChange(at_ns, whole, on, True)))
        return changes

    def _noted(self, change: SignalChange) -> SignalChange:
        (self._on.add if change.on and change.good else self._on.discard)(change.signal)
        return change

    def is_on(self, signal: str) -> bool:
        return signal in self._on

    def sample(self, name: str) -> Sample:
        value, good = self._subscriber.signal(_VALUE + name)
        times = self._subscriber.times(_VALUE + name)
        return Sample(
            abs(value) if isinstance(value, complex) else value, good, times and times.t_ns
        )

    def unready(self) -> str | None:
        """Why no shot can start now, or None if one can."""
        for name in self._gocb_refs:
            if not self._subscriber.signal(name).good:
                return self.why_unusable(name)
            if self.is_on(name):
                return f"{name} is already on before the shot. Reset the relay."
        return None

    def why_unusable(self, signal: str) -> str:
        gocb_ref = self._gocb_refs[signal]
        causes = [text for (stream, _), text in self._alarms.items() if stream == gocb_ref]
        cause = " ".join(causes) or f"{gocb_ref} is silent."
        return f"{signal} is not heard, or not usable. {cause}"

    def frames_heard(self) -> dict[str, int]:
        """The number of frames received of each signal's stream."""
        status = self._subscriber.status()
        return {name: status[gocb_ref].frames for name, gocb_ref in self._gocb_refs.items()}


class Departures:
    """When the first sample at or after an instant left, by the stamp on our own frame.

    That stamp is from the clock that stamps the relay's GOOSE. A sample that is not seen in time,
    because an impairment withheld it, counts as sent when it was due.
    """

    def __init__(self, stream: SvStream, source_mac: bytes, count_offset: int) -> None:
        self._stream, self._count_offset = stream, count_offset
        self._addresses = stream.address.mac + source_mac
        self._awaited: dict[int, int] = {}  # smpCnt by instant
        self.sent_ns: dict[int, int] = {}

    def expect(self, instant_ns: int) -> None:
        rate_hz = self._stream.rate_hz
        index = -((_ROUNDING_NS - instant_ns) * rate_hz // _NS)
        self._awaited[instant_ns] = (index + self._count_offset) % rate_hz
        self.sent_ns[instant_ns] = index * _NS // rate_hz

    def receive(self, now_ns: int, frames: Frames) -> None:
        for instant_ns, smp_cnt in list(self._awaited.items()):
            stamps = frames.table[:, STAMP]
            near = (stamps >= instant_ns - _OVERDUE_NS // 5) & (stamps < instant_ns + _OVERDUE_NS)
            candidates = Frames(frames.buffer, frames.table[near]).stamped()
            found = next((at for at, frame in candidates if self._carries(frame, smp_cnt)), None)
            if found is not None:
                self.sent_ns[instant_ns] = found
            if found is not None or now_ns > instant_ns + _OVERDUE_NS:
                del self._awaited[instant_ns]

    def _carries(self, frame: bytes, smp_cnt: int) -> bool:
        if frame.startswith(self._addresses):
            with suppress(ProcessBusError):
                asdus = decode_sv(frame).asdus
                return (self._stream.sv_id, smp_cnt) in ((a.sv_id, a.smp_cnt) for a in asdus)
        return False
