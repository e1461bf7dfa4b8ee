"""Devices in processes of their own, on real frames in a private network."""

import os
import threading
import time
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing, suppress
from dataclasses import dataclass
from functools import partial
from itertools import groupby
from typing import Self

from processbus.device import Device
from processbus.events import Event
from processbus.frames import STAMP, Frames
from twinline.errors import TwinlineError
from twinline.runtime.clock import Clock
from twinline.runtime.frame_log import FrameLog
from twinline.runtime.priority import real_time_is_granted
from twinline.runtime.process.helper import Helper
from twinline.runtime.process.host import load_kernels
from twinline.runtime.process.lab_device import START, serve_device
from twinline.runtime.process.outlet import Tell
from twinline.runtime.reporting.broker import parse_broker
from twinline.runtime.reporting.event_json import event_json
from twinline.runtime.reporting.mqtt import MqttPublisher
from twinline.runtime.wire.interfaces import need_linux
from twinline.runtime.wire.lateness import RECORD_BYTES, Lateness
from twinline.runtime.wire.namespace import INTERFACE, PrivateNetwork
from twinline.runtime.wire.ports import FrameFilter, Port

Factory = Callable[[], Device]

_POLL_S = 0.005
_UNREAD_EVENTS = 100_000


@dataclass
class _Member:
    helper: Helper
    lateness: Lateness
    name: str = ""


class LiveLab:
    """Use it in a `with` block. Entering raises `cannot_run_live` with the reason, or returns
    as all the devices take their first step.

    Each factory must be picklable. The capture holds at least the last `capture_s` seconds.
    """

    def __init__(
        self, factories: Sequence[Factory], mqtt_url: str | None = None, capture_s: float = 30.0
    ) -> None:
        self.events: list[Event] = []
        self.real_time = False
        self._factories = factories
        self._broker = parse_broker(mqtt_url) if mqtt_url else None
        self._capture_ns = capture_s * 1e9
        self._clock = Clock()
        self._members: list[_Member] = []
        self._log = FrameLog()
        self._unread: deque[Event] = deque(maxlen=_UNREAD_EVENTS)
        self._failure: TwinlineError | None = None
        self._mqtt: MqttPublisher | None = None
        self._lock = threading.Lock()  # over the links and the capture
        self._closing = threading.Event()

    def __enter__(self) -> Self:
        with ExitStack() as stack:
            try:
                need_linux()
                self._network = stack.enter_context(closing(PrivateNetwork()))
                everything = FrameFilter.of_everything()
                self._tap = Port(INTERFACE, self._clock, everything, self._network.raw_socket())
            except TwinlineError as error:
                raise TwinlineError("cannot_run_live", error.message) from error
            stack.callback(self._tap.close)
            stack.callback(self._end_devices)
            self.real_time = real_time_is_granted()
            self._build_devices()
            if self._broker:
                self._mqtt = stack.enter_context(MqttPublisher(self._broker, list(self.pids)))
            for member in self._members:
                member.helper.link.send(START)
            pump = threading.Thread(target=self._pump, daemon=True)
            pump.start()
            stack.callback(pump.join)
            stack.callback(self._closing.set)
            self._cleanup = stack.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._cleanup.close()

    @property
    def now_ns(self) -> int:
        return self._clock.now_ns()

    @property
    def pids(self) -> dict[str, int]:
        """Each device's process."""
        return {member.name: member.helper.process.pid for member in self._members}

    @property
    def undelivered(self) -> int:
        """How many events the broker has not taken. It is final once the lab is closed."""
        return self._mqtt.undelivered if self._mqtt else 0

    def tell(self, device_name: str, message: object) -> None:
        link = {member.name: member.helper.link for member in self._members}[device_name]
        with self._lock:
            link.send(Tell(device_name, message))

    def run(
        self, until_ns: int, wake_ns: int = 0, stop: Callable[[list[Event]], bool] | None = None
    ) -> None:
        """Wait, adding to `events`. Every few milliseconds `stop` is shown them all.

        The devices run on between calls, and `events` is the caller's to empty. `wake_ns` has no
        effect: it lets one caller drive this or a `VirtualBus`.
        """
        while True:
            while self._unread:
                self.events.append(self._unread.popleft())
            if self._failure:
                raise self._failure
            if (stop is not None and stop(self.events)) or self.now_ns >= until_ns:
                return
            time.sleep(_POLL_S)

    def captured(self) -> Frames:
        """Every frame once, as it was on the wire."""
        with self._lock:
            self._read_tap()
            return self._log.rows()

    def lateness_ns(self, from_ns: int, to_ns: int) -> int:
        """The worst of the paced frames due in that span, which lies in the last two minutes."""
        return max(
            max(each.behind_ns(to_ns, self.now_ns), each.worst_ns(from_ns, to_ns))
            for each in (member.lateness for member in self._members)
        )

    def clear(self) -> None:
        """Forget the events and the capture so far."""
        with self._lock:
            self._read_tap()
            self._log.forget(self._log.size)
            self._unread.clear()
        self.events = []

    def _spawn(self, factory: Factory) -> _Member:
        with (
            self._network.raw_socket() as receiving,
            self._network.raw_socket() as sending,
            open(os.memfd_create("lateness"), "wb") as record,
        ):
            record.truncate(RECORD_BYTES)
            descriptors = (receiving.fileno(), sending.fileno(), record.fileno())
            lateness = Lateness(record.fileno())
            main = partial(serve_device, factory, self._clock, descriptors)
            helper = Helper(main, descriptors, fork=True)
        return _Member(helper, lateness)

    def _build_devices(self) -> None:
        """Devices of one kind share their kernels. They are loaded once, for all to inherit."""
        for _, kind in groupby(self._factories, lambda each: getattr(each, "func", each)):
            factories = list(kind)
            if len(factories) > 1:
                with suppress(Exception):  # its own process will meet the same, and report it
                    load_kernels(factories[0]())
            self._members += map(self._spawn, factories)
        self._read_tap()
        while not all(member.name for member in self._members):
            time.sleep(_POLL_S)
            self._read_links()
            if self._failure:
                raise self._failure

    def _pump(self) -> None:
        while not self._closing.wait(_POLL_S):
            with self._lock:
                self._clock.notice_step()
                self._read_tap()
                self._read_links()
        self._read_links()

    def _read_tap(self) -> None:
        self._log.append(self._tap.ring.read())
        stamps = self._log.rows().table[:, STAMP]
        # Forgetting copies what is kept, so it is done seldom.
        if len(stamps) and stamps[-1] - stamps[0] > 1.5 * self._capture_ns + 1e9:
            self._log.forget(int(stamps.searchsorted(stamps[-1] - int(self._capture_ns))))

    def _read_links(self) -> None:
        for member in self._members:
            for message in member.helper.link.receive():
                match message:
                    case Event():
                        self._unread.append(message)
                        if self._mqtt and message.announced:
                            self._mqtt.publish(event_json(message))
                    case TwinlineError():
                        self._failure = self._failure or message
                    case str():
                        member.name = message
            if member.helper.link.closed and not self._failure:
                self._failure = TwinlineError(
                    "device_failed",
                    f"the process of {member.name or 'a device'} ended unasked. "
                    "Check that the machine has memory to spare, and run again.",
                )

    def _end_devices(self) -> None:
        """All at once, so that none lives to report the loss of another."""
        for member in self._members:
            member.helper.link.close()
        for member in self._members:
            member.helper.close()
