"""The running console: it hears every event, keeps it, and passes commands on."""

import asyncio
import time
import uuid
from collections import deque
from collections.abc import Callable, Coroutine
from contextlib import suppress
from itertools import product
from typing import Any

from twinline.console.client import ConsoleClient
from twinline.console.events import BULK, as_entry, read_entry
from twinline.console.history.capture import Cut
from twinline.console.history.shots import Mode, ShotArchiver
from twinline.console.history.store import SHOTS_KEPT, Filter, History, LoggedEvent
from twinline.console.hosted_lab import HostedLab
from twinline.console.layout import layout
from twinline.console.mimic import Mimic
from twinline.errors import TwinlineError, user_errors
from twinline.files.output.results import Json
from twinline.files.scenario import Scenario
from twinline.files.syntax.documents import shown, suggest
from twinline.lab.commands import SetCommand, as_document, read_command
from twinline.lab.shot.station import PLANT, Station

_ANSWER_S = 5.0
_EXPIRES_S = 3.0  # so that no command is obeyed once its sender has given up
_WATCH_S = 1.0
_MOST_UNSTORED = 20_000
_MOST_TASKS = 2 * SHOTS_KEPT
_REREAD_EVENTS = 1000


class Service:
    """Everything but `history` belongs to the event loop that runs `run`."""

    def __init__(
        self,
        scenario: Scenario,
        station: Station,
        history: History,
        client: ConsoleClient,
        lab: HostedLab | None,
        cut: Cut | None,
        warn: Callable[[str], None],
    ) -> None:
        self.history = history
        self._client, self._lab, self._warn = client, lab, warn
        self._relays = [each.name for each in station.relays]
        why_virtual = lab.why_virtual if lab else None
        mode: Mode = "virtual" if why_virtual else "live"
        self.layout: Json = {
            "schema": 1,
            "mode": mode,
            "why_virtual": why_virtual,
            "broker": str(client.broker),
            **layout(scenario, station),
        }
        self._mimic = Mimic(scenario.network, self._relays)
        self._shots = ShotArchiver(
            scenario, station, mode, history, client, self._mimic, cut, self._store_events
        )
        self._clock_ahead_s: dict[str, float] = {}  # of each device, against ours
        self._storing = asyncio.Lock()
        self._unstored: deque[LoggedEvent] = deque(maxlen=_MOST_UNSTORED)
        self._arrived = asyncio.Event()
        self._answers: dict[str, asyncio.Future[Json]] = {}
        self._tasks: set[asyncio.Task[None]] = set()
        self._problems: dict[str, str] = {}
        self._last_event: str | None = None
        self._last_shot: str | None = None

    async def run(self) -> None:
        """Until cancelled, or until a lab that the console runs has failed."""
        self._resume()
        loops = [self._client.listen(self._hear), self._store(), self._watch()]
        tasks = [asyncio.create_task(each) for each in loops]
        try:
            await asyncio.gather(*tasks)
        finally:
            for task in (*tasks, *self._tasks):
                task.cancel()
            await asyncio.gather(*tasks, *self._tasks, return_exceptions=True)
            with suppress(TwinlineError):
                self.history.add(list(self._unstored))

    def state(self) -> Json:
        return {
            "schema": 1,
            **self._mimic.to_json(time.monotonic()),
            "problems": list(self._problems.values()),
            "last_event": self._last_event,
            "last_shot": self._last_shot,
        }

    async def command(self, data: Json) -> Json:
        """The device's answer, if it accepts. Its refusal is raised."""
        command = read_command(data)
        device = command.ied if isinstance(command, SetCommand) else PLANT
        if isinstance(command, SetCommand) and device not in self._relays:
            remedy = suggest(device, self._relays)
            raise as_document(data).error(("ied",), f"is {shown(device)}. {remedy}")
        name = uuid.uuid4().hex
        self._answers[name] = asyncio.get_running_loop().create_future()
        expiry = {"expires": time.time() + self._clock_ahead_s.get(device, 0) + _EXPIRES_S}
        try:
            await self._client.send(device, command.model_dump(exclude_unset=True) | expiry, name)
            answer = await asyncio.wait_for(self._answers[name], _ANSWER_S)
        except TimeoutError:
            raise TwinlineError(
                "no_answer",
                f"{device} did not answer. Check that it runs, with this console's broker as its "
                "--mqtt and this console's token in its --token-file. The command has expired. "
                "If only the answer was lost, the history will show it.",
            ) from None
        finally:
            del self._answers[name]
        if not answer.get("accepted"):
            raise TwinlineError(str(answer.get("code")), str(answer.get("message")))
        return answer

    def _resume(self) -> None:
        """Carry on from the history, and finish any shot that a stop cut short."""
        # An alarm is raised once, and may stand for longer than the latest events reach back.
        for name, kind in product((PLANT, *self._relays), ("ready", "alarm", "recovered")):
            for entry in reversed(self.history.events(Filter(name, kind), _REREAD_EVENTS)):
                self._mimic.hear(entry, 0.0)
        for entry in reversed(self.history.events(Filter(), _REREAD_EVENTS)):
            self._mimic.hear(entry, 0.0)
            self._last_event = entry.event["id"]
        self._last_shot = next((shot["id"] for shot in self.history.shots(1)), None)
        for fault in self.history.events(Filter(PLANT, "fault"), SHOTS_KEPT):
            if self.history.shot(fault.event["id"]) is None:
                self._start(self._follow(fault))

    def _hear(self, device: str, kind: str, payload: bytes) -> None:
        if kind == "status" and device in (PLANT, *self._relays):
            self._mimic.heard_since(device, None)
            if payload == b"online":
                self._start(self._ask_for_journal(device))
            else:
                self._mimic.lost(device)
        elif (entry := read_entry(device, kind, payload)) is None:
            return
        elif kind == "comtrade":
            self._mimic.hear(entry, time.monotonic())
            self._shots.take_record(entry)
        elif kind != "journal":
            self._take(entry)
        elif isinstance(events := entry.event.get("events"), list):
            entries = list(filter(None, (as_entry(device, event) for event in events)))
            for each in entries:
                self._take(each)
            self._mimic.heard_since(device, entries[0].time_ns if entries else None)

    def _take(self, entry: LoggedEvent) -> None:
        self._mimic.hear(entry, time.monotonic())
        device, kind = entry.event["ied"], entry.event["event"]
        if kind == "measurements" and device in (PLANT, *self._relays) and not self._lab:
            self._clock_ahead_s[device] = entry.time_ns / 1e9 - time.time()
        waiting = self._answers.get(str(entry.event.get("command_id")))
        if waiting and not waiting.done():
            waiting.set_result(entry.event)
        if kind not in (*BULK, "measurements"):
            self._unstored.append(entry)
            self._arrived.set()

    async def _store(self) -> None:
        """What the disk will not take waits in memory."""
        while await self._arrived.wait():
            self._arrived.clear()
            try:
                await self._store_events()
            except TwinlineError as error:
                self._report("history", error.message)
                await asyncio.sleep(_WATCH_S)
                self._arrived.set()
            else:
                self._report("history", None)

    async def _store_events(self) -> None:
        async with self._storing:
            batch = [self._unstored.popleft() for _ in range(len(self._unstored))]
            try:
                new = await asyncio.to_thread(self.history.add, batch) if batch else []
            except TwinlineError:
                self._unstored = deque([*batch, *self._unstored], _MOST_UNSTORED)
                raise
        for entry in new:
            self._last_event = entry.event["id"]
            if (entry.event["ied"], entry.event["event"]) == (PLANT, "fault"):
                self._start(self._follow(entry))

    async def _watch(self) -> None:
        while True:
            await asyncio.sleep(_WATCH_S)
            self._report("broker", self._client.connection_error and self._client.outage_message)
            if self._lab and self._lab.failure:
                raise self._lab.failure

    async def _ask_for_journal(self, device: str) -> None:
        with suppress(TwinlineError):  # it is asked again when the broker is back
            await self._client.send(device, {"command": "resend"})

    async def _follow(self, fault: LoggedEvent) -> None:
        try:
            with user_errors():
                await self._shots.follow(fault)
        except (TwinlineError, LookupError, TypeError, ValueError) as error:
            self._report("shot", f"The shot of {fault.event['time']} was not kept: {error}")
        else:
            self._report("shot", None)
            self._last_shot = fault.event["id"]

    def _start(self, work: Coroutine[Any, Any, None]) -> None:
        if len(self._tasks) >= _MOST_TASKS:
            work.close()
            return
        self._tasks.add(task := asyncio.create_task(work))
        task.add_done_callback(self._tasks.discard)

    def _report(self, subject: str, problem: str | None) -> None:
        if not problem:
            self._problems.pop(subject, None)
            return
        if subject not in self._problems:
            self._warn(problem)
        self._problems[subject] = problem
