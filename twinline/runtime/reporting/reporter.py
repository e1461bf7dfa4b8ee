"""The process that takes a daemon's events to its log, its disk and its broker."""

import signal
import threading
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from ied.events import EarlierFaultsEvent, RecordEvent
from linemath.finding import Finding
from processbus.events import AlarmEvent, Event, MeasurementsEvent, ReadyEvent, RecoveredEvent
from twinline.errors import TwinlineError
from twinline.runtime.clock import Clock
from twinline.runtime.process.link import Link
from twinline.runtime.process.outlet import Tell
from twinline.runtime.reporting.broker import Broker
from twinline.runtime.reporting.event_json import EventJson, event_json
from twinline.runtime.reporting.record_store import store_record
from twinline.runtime.wire.safety import Access

if TYPE_CHECKING:
    from twinline.runtime.control.remote import Control

RECORDS_KEPT = 2000  # for each device; about half a day of the lab's shots


@dataclass(frozen=True)
class Reporting:
    show: Callable[[EventJson], None]  # picklable
    folder: Path | None = None
    broker: Broker | None = None
    control: "Control | None" = None  # to take commands from the broker


class StartUp(NamedTuple):
    """How the daemon came up. Each device's "ready" event says so."""

    interfaces: Sequence[str]
    access: Access
    real_time: bool
    notices: Sequence[Finding]

    def added_to(self, ready: ReadyEvent) -> ReadyEvent:
        return replace(
            ready,
            interfaces=self.interfaces,
            armed=self.access.armed,
            simulate=self.access.simulate,
            real_time=self.real_time,
            notices=[notice.to_json() for notice in self.notices],
        )


def report(reporting: Reporting, devices: list[str], clock: Clock, link: Link) -> None:
    # Its link closing ends it, once all is written. A signal to the whole group must not.
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    if not isinstance(start := link.next_message(), StartUp):
        return
    reporter = _Reporter(reporting, start, clock)
    with ExitStack() as stack:
        if reporting.broker and reporting.control:
            from twinline.runtime.control.remote import CommandedPublisher

            upward = Link(link.channel)  # the publisher's thread sends, while this one receives
            remote = CommandedPublisher(
                reporting.broker,
                reporting.control,
                clock,
                lambda device, message: upward.send(Tell(device, message)),
                reporter.note_outage,
            )
            reporter.publish, reporter.send_record = remote.publish, remote.send_record
            stack.enter_context(remote)
        elif reporting.broker:
            from twinline.runtime.reporting.mqtt import MqttPublisher

            publisher = MqttPublisher(reporting.broker, devices, reporter.note_outage)
            reporter.publish = publisher.publish
            stack.enter_context(publisher)
        while isinstance(event := link.next_message(), Event):
            reporter.take(event)


class _Reporter:
    def __init__(self, reporting: Reporting, start: StartUp, clock: Clock) -> None:
        self.publish: Callable[[EventJson], None] = lambda _: None
        self.send_record: Callable[[Event], None] = lambda _: None
        self._reporting, self._start, self._clock = reporting, start, clock
        self._showing = threading.Lock()

    def take(self, event: Event) -> None:
        self._clock.notice_step()
        self.send_record(event)
        if isinstance(event, ReadyEvent):
            self._announce(self._start.added_to(event))
        elif event.announced:
            self._announce(event)
        elif isinstance(event, RecordEvent) and not event.asked and self._reporting.folder:
            self._announce(store_record(event, self._reporting.folder, self._clock, RECORDS_KEPT))
        elif isinstance(event, EarlierFaultsEvent) and self._reporting.folder:
            self._keep(event, self._reporting.folder)

    def note_outage(self, device: str, reason: str | None) -> None:
        state = f"cannot be reached ({reason}). Events are kept for it" if reason else "is back"
        kind = AlarmEvent if reason else RecoveredEvent
        message = f"The broker at {self._reporting.broker} {state}."
        self._announce(kind(device, self._clock.now_ns(), "broker_away", message))

    def _keep(self, event: EarlierFaultsEvent, folder: Path) -> None:
        from twinline.files.earlier_faults import write_earlier_faults

        try:
            write_earlier_faults(folder, event.device, event.faults)
        except TwinlineError as error:
            self._announce(AlarmEvent(event.device, event.time_ns, error.code, error.message))

    def _announce(self, event: Event) -> None:
        message = event_json(event, self._clock.wall_ahead_ns)
        self.publish(message)
        if isinstance(event, MeasurementsEvent):
            return
        # If nobody reads the log, or its disk is full, the rest must go on.
        with self._showing, suppress(OSError):
            self._reporting.show(message)
