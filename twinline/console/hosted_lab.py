"""A lab that the console runs itself. On the broker it looks just like the daemons."""

import threading
import time
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from itertools import product
from typing import Self

from merging_unit.events import FaultEvent
from processbus.device import Device
from processbus.events import Event
from processbus.frames import Frames
from twinline.console.history.capture import KEPT_S, RollingCapture, cut
from twinline.errors import TwinlineError
from twinline.lab.impairments import ImpairmentOrigin
from twinline.runtime.clock import Clock
from twinline.runtime.control.remote import CommandedPublisher, Control
from twinline.runtime.process.host import warm_up
from twinline.runtime.process.lab import LiveLab
from twinline.runtime.reporting.broker import Broker
from twinline.runtime.reporting.event_json import event_json
from twinline.runtime.virtual import TICK_NS, VirtualBus

_TURN_NS = 10_000_000
_CLOSE_WATCH_NS = 2_500_000_000  # after an inception: past the slowest back-up trip


class HostedLab:
    """Live if the machine allows. Else `why_virtual` says why not, and the same devices run in
    virtual time, paced by the clock. Use it in a `with` block.
    """

    def __init__(
        self,
        factories: Sequence[Callable[[], Device]],
        broker: Broker,
        control: Control,
        impaired: Sequence[str] = (),
    ) -> None:
        """`impaired` names the relays whose streams have impairments."""
        self._impaired, self._origin = impaired, ImpairmentOrigin()
        self.why_virtual: str | None = None
        self.failure: Exception | None = None
        self.wall_ahead_ns = 0
        self._factories, self._broker, self._control = factories, broker, control
        self._clock = Clock()
        self._messages: deque[tuple[str, object]] = deque()
        self._closing = threading.Event()
        self._inception_ns = 0

    def __enter__(self) -> Self:
        with ExitStack() as stack:
            self._bus: LiveLab | VirtualBus
            try:
                self._bus = stack.enter_context(LiveLab(self._factories, capture_s=KEPT_S))
                self._captured = self._bus.captured
            except TwinlineError as error:
                if error.code != "cannot_run_live":
                    raise
                self.why_virtual = error.message
                self._go_virtual()
            remote = CommandedPublisher(self._broker, self._control, self, self._post)
            self._remote = stack.enter_context(remote)
            driver = threading.Thread(target=self._drive, daemon=True)
            driver.start()
            stack.callback(driver.join)
            stack.callback(self._closing.set)
            self._cleanup = stack.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._cleanup.close()

    def now_ns(self) -> int:
        return self._bus.now_ns

    def cut(self, since_ns: int, until_ns: int) -> Frames:
        return cut(self._captured(), since_ns, until_ns, self.wall_ahead_ns)

    def _go_virtual(self) -> None:
        capture = RollingCapture()
        devices = [make() for make in self._factories]
        warm_up(devices)
        for device in devices:
            if job := getattr(device, "warm_up_job", None):
                job()
        self._bus = VirtualBus([*devices, capture], self._clock.now_ns())
        self._captured = capture.captured

    def _post(self, device: str, message: object) -> None:
        self._messages.append((device, message))

    def _drive(self) -> None:
        try:
            while not self._closing.is_set():
                while self._messages:
                    self._bus.tell(*self._messages.popleft())
                self._take_turn()
                self._clock.notice_step()
                self.wall_ahead_ns = self._clock.wall_ahead_ns
                events, self._bus.events = self._bus.events, []
                for event in events:
                    self._announce(event)
        except Exception as error:
            self.failure = error

    def _take_turn(self) -> None:
        until_ns = self._bus.now_ns + _TURN_NS
        if isinstance(self._bus, LiveLab):
            self._bus.run(until_ns)
            return
        watching = 0 < until_ns - self._inception_ns < _CLOSE_WATCH_NS
        self._bus.run(until_ns, TICK_NS if watching else _TURN_NS)
        # A machine that has fallen behind catches up, but leaves the web server its turns.
        time.sleep(max(until_ns - self._clock.now_ns(), TICK_NS) / 1e9)

    def _announce(self, event: Event) -> None:
        if isinstance(event, FaultEvent):
            self._inception_ns = event.time_ns
        for move, name in product(self._origin.moves([event]), self._impaired):
            self._post(name, move)
        if event.announced:
            self._remote.publish(event_json(event, self.wall_ahead_ns))
        else:
            self._remote.send_record(event)
