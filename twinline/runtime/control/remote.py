"""The devices' side of the station bus: events out, and signed commands in."""

import base64
import threading
import time
from collections import deque
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol, Self

from faultrecords.comtrade.writer import encode_comtrade
from faultrecords.errors import RecordError
from ied.commands import MakeRecord
from ied.events import RecordEvent
from merging_unit.events import PLANT
from processbus.events import Event
from twinline.errors import TwinlineError
from twinline.files.output.results import Json
from twinline.runtime.control.signing import CommandVerifier, unverified
from twinline.runtime.events import AnswerEvent, ComtradeEvent, JournalEvent
from twinline.runtime.reporting.broker import Broker, topic
from twinline.runtime.reporting.event_json import EventJson, event_json
from twinline.runtime.reporting.mqtt import MqttPublisher, OutageHandler
from twinline.runtime.reporting.record_store import on_wall_clock

JOURNAL_LENGTH = 500  # for each device


class Interpreted(NamedTuple):
    summary: str
    messages: Sequence[object]


class Interpreter(Protocol):
    """Turns one device's commands into its messages."""

    def observe(self, event: EventJson) -> None: ...

    def interpret(self, command: Json, now_ns: int) -> Interpreted:
        """Raises `TwinlineError` to refuse."""
        ...


class DeviceClock(Protocol):
    wall_ahead_ns: int

    def now_ns(self) -> int: ...


@dataclass(frozen=True)
class Control:
    token: str = field(repr=False)
    interpreters: Mapping[str, Interpreter]  # by device; picklable


class CommandedPublisher:
    """A publisher that also takes commands. Use it in a `with` block.

    A broker can lose an event that it has acknowledged, or pass it on before the console is back.
    So each device keeps a journal, which the console asks for whenever the two meet again.
    """

    def __init__(
        self,
        broker: Broker,
        control: Control,
        clock: DeviceClock,
        tell: Callable[[str, object], None],
        on_outage: OutageHandler = lambda *_: None,
    ) -> None:
        """`tell` is called from the publisher's thread."""
        self._interpreters, self._clock, self._tell = control.interpreters, clock, tell
        self._verifier = CommandVerifier(control.token, int(time.time()))
        self._journals = {
            name: deque[EventJson](maxlen=JOURNAL_LENGTH) for name in self._interpreters
        }
        self._publisher = MqttPublisher(broker, list(self._journals), on_outage, self._on_command)
        self._lock = threading.RLock()

    def __enter__(self) -> Self:
        self._publisher.__enter__()
        return self

    def __exit__(self, *_: object) -> None:
        self._publisher.__exit__()

    def publish(self, event: EventJson) -> None:
        device = str(event["ied"])
        with self._lock:
            self._interpreters[device].observe(event)
            if event["event"] != "measurements":
                self._journals[device].append(event)
        self._publisher.publish(event)

    def send_record(self, event: Event) -> None:
        """Send a record that was asked for. Any other event is left alone."""
        if isinstance(event, RecordEvent) and event.asked:
            record = on_wall_clock(event.record, self._clock.wall_ahead_ns)
            with suppress(RecordError):  # the console says that none came
                cfg, dat = (base64.b64encode(each).decode() for each in encode_comtrade(record))
                now_ns = self._clock.now_ns()
                sent = ComtradeEvent(event.device, now_ns, record.trigger_ns, cfg, dat)
                self._publisher.publish(self._json(sent))

    def _on_command(self, device: str, payload: bytes) -> None:
        try:
            command = self._verifier.verified(topic(device, "command"), payload)
            self._verifier.admit(command, time.time())
            with self._lock:
                if not self._serve_request(device, command):
                    self._forward(device, command)
        except TwinlineError as error:
            # Refusals stay out of the journal, or unsigned commands could push the trips out of it.
            refusal = self._answer(device, unverified(payload), error.code, error.message)
            self._publisher.publish(refusal)

    def _serve_request(self, device: str, command: Json) -> bool:
        """Whether it was a console's request for the journal or for a record."""
        match command:
            case {"command": "resend"}:
                journal = JournalEvent(device, self._clock.now_ns(), list(self._journals[device]))
                self._publisher.publish(self._json(journal))
            case {"command": "record", "since_ns": int(since_ns), "trigger_ns": int(trigger_ns)}:
                ahead_ns = self._clock.wall_ahead_ns
                if device == PLANT or not 0 < since_ns <= trigger_ns < 1 << 62:
                    return False
                self._tell(device, MakeRecord(since_ns - ahead_ns, trigger_ns - ahead_ns))
            case _:
                return False
        return True

    def _forward(self, device: str, command: Json) -> None:
        content = {k: value for k, value in command.items() if k not in ("id", "time", "expires")}
        summary, messages = self._interpreters[device].interpret(content, self._clock.now_ns())
        self.publish(self._answer(device, command, None, summary))
        for message in messages:
            self._tell(device, message)

    def _answer(self, device: str, command: Json, code: str | None, message: str) -> EventJson:
        names = command.get("command"), command.get("id")
        now_ns = self._clock.now_ns()
        return self._json(AnswerEvent(device, now_ns, *names, code is None, code, message))

    def _json(self, event: Event) -> EventJson:
        return event_json(event, self._clock.wall_ahead_ns)
