"""What can go wrong around a host's devices without their knowing."""

from collections.abc import Iterator, Sequence

from processbus.events import AlarmChange, AlarmEvent, RecoveredEvent
from twinline.runtime.clock import Clock
from twinline.runtime.process.outlet import Outlet
from twinline.runtime.wire.ports import Ports

_REPEAT_NS = 10_000_000_000
_STALL_NS = 50_000_000  # about as long as a breaker takes
_COUNTED = {
    "host_stalled": "The process stood still for {} ms. It was frozen, or the host is overloaded.",
    "frames_dropped": "{} frames found the receive ring full. The host is overloaded or stalled.",
    "frames_unsent": "{} frames could not be sent. The link is down, or the host stalled.",
    "frames_late": "{} frames left over 2 ms late. Grant real-time priority, or lighten the load.",
    "events_dropped": "{} events were dropped, because what reads them does not keep up.",
    "process_restarted": "{} restarts of the process for the log and MQTT, or for MMS. "
    "Events on their way to it were lost. Check the memory, and the --mms port.",
}


class HostHealth:
    def __init__(self, ports: Ports, clock: Clock, outlets: Sequence[Outlet]) -> None:
        self._ports, self._clock, self._outlets = ports, clock, outlets
        self._up = dict.fromkeys(ports.each, True)
        self._reported = dict.fromkeys(_COUNTED, (0, 0))  # the count, and when
        self._turn_ns = self._stalled_ms = 0

    def note_turn(self, now_ns: int) -> None:
        """Frames are stamped as they arrive, so a device cannot tell that it took them late."""
        if self._turn_ns and now_ns - self._turn_ns > _STALL_NS:
            self._stalled_ms += (now_ns - self._turn_ns) // 1_000_000
        self._turn_ns = now_ns

    def check(self, now_ns: int) -> Iterator[AlarmChange]:
        """What is new since the last call. It concerns every device, so it names none."""
        for port, was_up in self._up.items():
            self._up[port] = up = port.is_up()
            if up != was_up:
                state = "up again" if up else "down. Check its cable and switch"
                kind, message = (
                    RecoveredEvent if up else AlarmEvent,
                    f"Interface {port.name} is {state}.",
                )
                yield kind("", now_ns, "link_down", message, interface=port.name)
        if step_ns := self._clock.notice_step():
            yield AlarmEvent(
                "",
                now_ns,
                "clock_stepped",
                f"The host's clock stepped by {step_ns / 1e9:+.3f} s. Samples and timers run on "
                "unbroken; restart a publisher to align its smpCnt with the new second.",
            )
        sending = self._ports.send_counts()
        unread = sum(outlet.dropped for outlet in self._outlets)
        restarts = sum(outlet.restarts for outlet in self._outlets)
        stalled_ms, overflowed = self._stalled_ms, self._ports.dropped()
        counts = (stalled_ms, overflowed, sending.lost, sending.late, unread, restarts)
        for (code, message), count in zip(_COUNTED.items(), counts, strict=True):
            reported, reported_ns = self._reported[code]
            if count > reported and now_ns - reported_ns >= _REPEAT_NS:
                self._reported[code] = count, now_ns
                yield AlarmEvent("", now_ns, code, message.format(count - reported))
