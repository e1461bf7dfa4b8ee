"""Publish events on MQTT from a thread of its own, whether or not the broker is there yet."""

import asyncio
import errno
import json
import logging
import ssl
import threading
import uuid
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any, Self

import aiomqtt

from processbus.events import Event
from twinline.runtime.reporting.broker import Broker, topic
from twinline.runtime.reporting.event_json import EventJson, event_json

_RETRY_S = 1.0
_KEEPALIVE_S = 5
_TIMEOUT_S = 5.0
# For the events that are still queued at the end.
_SHUTDOWN_S = 2.0  # of a daemon or a live lab, which has been sending all along
_FINISHED_RUN_S = 30.0  # of a run whose events are all queued at once, before it has connected
_QUEUE_LENGTH = 1000  # in each of a device's two queues

# Outages reach the user as alarms, so the client's own log lines would only repeat them.
_LOGGER = logging.getLogger(__name__)
_LOGGER.addHandler(logging.NullHandler())

# Told a device's name, and why it has lost the broker, or None once it has it again.
OutageHandler = Callable[[str, str | None], None]
# Told a device's name, and a payload from its command topic.
CommandHandler = Callable[[str, bytes], None]


def _ignore_closed_sockets(loop: asyncio.AbstractEventLoop, context: dict[str, Any]) -> None:
    """aiomqtt has the loop watch a socket a turn later, by when the broker may have hung up."""
    error = context.get("exception")
    if not ("handle" in context and isinstance(error, OSError) and error.errno == errno.EBADF):
        loop.default_exception_handler(context)


def new_client(broker: Broker, **options: Any) -> aiomqtt.Client:
    asyncio.get_running_loop().set_exception_handler(_ignore_closed_sockets)
    return aiomqtt.Client(
        broker.host,
        broker.port,
        username=broker.username,
        password=broker.password,
        tls_context=ssl.create_default_context() if broker.tls else None,
        keepalive=_KEEPALIVE_S,
        timeout=_TIMEOUT_S,
        logger=_LOGGER,
        **options,
    )


def publish_events(broker: Broker, events: Sequence[Event]) -> int:
    """Publish a finished run's events. Returns how many did not reach the broker."""
    devices = sorted({event.device for event in events})
    with MqttPublisher(broker, devices, shutdown_s=_FINISHED_RUN_S) as publisher:
        for event in events:
            if event.announced:
                publisher.publish(event_json(event))
    return publisher.undelivered


class MqttPublisher:
    """Each device has a connection of its own, since a connection has only one last will.

    Use it in a `with` block. `publish` never waits, and closing waits up to `shutdown_s`.
    """

    def __init__(
        self,
        broker: Broker,
        devices: Sequence[str],
        on_outage: OutageHandler = lambda *_: None,
        on_command: CommandHandler | None = None,
        shutdown_s: float = _SHUTDOWN_S,
    ) -> None:
        self._shutdown_s = shutdown_s
        self._sessions = {name: _Session(broker, name, on_outage, on_command) for name in devices}
        self._loop = asyncio.new_event_loop()
        self._closing = asyncio.Event()
        self._thread = threading.Thread(target=self._run, daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._loop.call_soon_threadsafe(self._closing.set)
        self._thread.join(self._shutdown_s + 0.5)

    @property
    def undelivered(self) -> int:
        return sum(session.undelivered for session in self._sessions.values())

    def publish(self, event: EventJson) -> None:
        if session := self._sessions.get(str(event["ied"])):
            with suppress(RuntimeError):  # the loop has ended
                self._loop.call_soon_threadsafe(session.put, event)

    def _run(self) -> None:
        with asyncio.Runner(loop_factory=lambda: self._loop) as runner:
            runner.run(self._serve())

    async def _serve(self) -> None:
        tasks = [asyncio.create_task(session.serve()) for session in self._sessions.values()]
        await self._closing.wait()
        for session in self._sessions.values():
            session.close()
        if tasks:
            await asyncio.wait(tasks, timeout=self._shutdown_s)


class _Session:
    """An event stays queued until the broker acknowledges it, so it arrives at least once."""

    def __init__(
        self,
        broker: Broker,
        device: str,
        on_outage: OutageHandler,
        on_command: CommandHandler | None,
    ) -> None:
        self._broker, self._device, self._on_outage = broker, device, on_outage
        self._status, self._commands = topic(device, "status"), topic(device, "command")
        self._on_command = on_command
        self._identifier = f"twinline{uuid.uuid4().hex[:15]}"  # MQTT 3.1.1 promises only 23
        # Apart, so that no flood of alarms can push a trip out.
        self._trips_and_locations: deque[EventJson] = deque(maxlen=_QUEUE_LENGTH)
        self._others: deque[EventJson] = deque(maxlen=_QUEUE_LENGTH)
        self._measurements: deque[EventJson] = deque(maxlen=1)
        self._has_work = asyncio.Event()
        self._closing = self._in_outage = False

    @property
    def undelivered(self) -> int:
        return len(self._trips_and_locations) + len(self._others)

    def put(self, event: EventJson) -> None:
        queues = {"trip": self._trips_and_locations, "location": self._trips_and_locations}
        queues["measurements"] = self._measurements
        queues.get(str(event["event"]), self._others).append(event)
        self._has_work.set()

    def close(self) -> None:
        self._closing = True
        self._has_work.set()

    async def serve(self) -> None:
        while True:
            last_try = self._closing
            try:
                async with self._client() as client:
                    await self._run_connection(client)
                return
            except (aiomqtt.MqttError, OSError) as error:
                if not self._in_outage:
                    self._on_outage(self._device, str(error))
                self._in_outage = True
            if last_try:
                return
            for _ in range(10):
                await asyncio.sleep(0 if self._closing else _RETRY_S / 10)

    def _client(self) -> aiomqtt.Client:
        return new_client(
            self._broker,
            identifier=self._identifier,
            will=aiomqtt.Will(self._status, "offline", qos=1, retain=True),
            max_queued_incoming_messages=_QUEUE_LENGTH,
        )

    async def _run_connection(self, client: aiomqtt.Client) -> None:
        if self._on_command:
            await client.subscribe(self._commands)
        await client.publish(self._status, "online", qos=1, retain=True)
        if self._in_outage:
            self._in_outage = False
            self._on_outage(self._device, None)
        tasks = [asyncio.create_task(work(client)) for work in (self._deliver, self._receive)]
        try:
            done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
            done.pop().result()
        finally:
            for task in tasks:
                task.cancel()
            await asyncio.gather(*tasks, return_exceptions=True)
        # A broker sends no will for a client that disconnects cleanly.
        await client.publish(self._status, "offline", qos=1, retain=True)

    async def _deliver(self, client: aiomqtt.Client) -> None:
        while (
            queue := self._trips_and_locations or self._others or self._measurements
        ) or not self._closing:
            if not queue:
                self._has_work.clear()
                await self._has_work.wait()
                continue
            event = queue[0]
            kind = str(event["event"])
            await client.publish(
                topic(self._device, kind),
                json.dumps(event),
                qos=0 if queue is self._measurements else 1,
                retain=kind == "location",
            )
            if queue[0] is event:
                queue.popleft()

    async def _receive(self, client: aiomqtt.Client) -> None:
        """Take commands, and undo an earlier run's last will if it comes after our `online`.

        Waiting for messages is also what notices a lost connection at once.
        """
        await client.subscribe(self._status)
        async for message in client.messages:
            if message.topic.value == self._status and message.payload == b"offline":
                await client.publish(self._status, "online", qos=1, retain=True)
            elif message.topic.value == self._commands and self._on_command and not message.retain:
                self._on_command(self._device, message.payload)
