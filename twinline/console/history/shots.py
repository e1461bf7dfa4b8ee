"""Follow each fault that the plant announces to its end, whoever fired it, and keep the shot."""

import asyncio
import base64
import math
import time
from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import replace
from operator import attrgetter
from typing import Literal

from linemath.network import CircuitState
from processbus.frames import Frames
from twinline.console.client import ConsoleClient
from twinline.console.events import shot_events
from twinline.console.history.capture import Cut
from twinline.console.history.shot_files import Comtrade, shot_files
from twinline.console.history.store import Filter, History, LoggedEvent
from twinline.console.mimic import Mimic
from twinline.errors import TwinlineError
from twinline.files.scenario import Scenario
from twinline.files.schema.plant import FaultTable, build_faults
from twinline.files.syntax.documents import TomlDocument
from twinline.lab.shot.prefault import voltage_notes
from twinline.lab.shot.result import Shot
from twinline.lab.shot.station import PLANT, Station
from twinline.lab.shot.tracker import MS, PREFAULT_NS, REMEMBERED_NS, ShotTracker
from twinline.lab.validity import heard_lateness_ns, lateness_error

Mode = Literal["live", "virtual"]

_POLL_S = 0.05
_SLOW_POLL_S = 1.0
_STANDSTILL_S = 20.0  # for devices whose time stands still
_RECONNECTING_S = 3.0  # for every device to find the broker again
_RECORDS_S = 5.0
_MOST_EVENTS = 2000
_SETTLED, _LOCATED = attrgetter("settled_ns"), attrgetter("located_ns")
_ASKING_NS = 800 * MS  # for news of the devices' time to come, and our request to reach them


class ShotArchiver:
    def __init__(
        self,
        scenario: Scenario,
        station: Station,
        mode: Mode,
        history: History,
        client: ConsoleClient,
        mimic: Mimic,
        cut: Cut | None,
        store_events: Callable[[], Awaitable[None]],
    ) -> None:
        self._store_events = store_events
        self._scenario, self._station, self._mode = scenario, station, mode
        self._history, self._client, self._mimic, self._cut = history, client, mimic, cut
        self._records: dict[int, dict[str, Comtrade]] = {}  # by inception, while they are awaited

    def take_record(self, entry: LoggedEvent) -> None:
        match entry.event:
            case {"ied": name, "trigger_ns": int(at_ns), "cfg": str(cfg), "dat": str(dat)}:
                if at_ns in self._records and any(r.name == name for r in self._station.relays):
                    with suppress(ValueError):
                        self._records[at_ns][name] = base64.b64decode(cfg), base64.b64decode(dat)

    async def follow(self, fault: LoggedEvent) -> None:
        scenario, inception_ns = self._scenario_of(fault), fault.time_ns
        records, frames = await asyncio.gather(
            self._record(scenario, inception_ns), self._capture(scenario, inception_ns)
        )
        tracker, waited_s = await self._wait(scenario, inception_ns, _LOCATED), 0.0
        while True:
            unheard = self._mimic.unheard(inception_ns, tracker.settled_ns)
            tracker = await self._track(scenario, inception_ns)
            if not unheard or waited_s > _RECONNECTING_S:
                break
            waited_s = await self._pause(inception_ns, waited_s)

        before = self._mimic.state_before(inception_ns)
        states = {int(number): CircuitState(state) for number, state in before["circuits"].items()}
        scenario = replace(scenario, network=scenario.network.with_states(states))
        shot = Shot(scenario, self._station, self._mode, inception_ns, tracker.events, frames)
        error = tracker.error(unheard)
        if frames and self._mode == "live":
            lateness_ns = heard_lateness_ns(frames, self._station.units, *tracker.timed_span_ns)
            error = error or lateness_error(lateness_ns)
        shot = replace(shot, error=error, notes=await asyncio.to_thread(voltage_notes, scenario))
        result, files = await asyncio.to_thread(shot_files, shot, fault, records)
        for name, outcome in result["ieds"].items():
            if not outcome["tripped"] and (tracker.interrupted or {name, PLANT} & set(unheard)):
                outcome["tripped"] = None
        if PLANT in unheard:  # it may have been of another line, before a restart
            result |= {"line": None}
        result |= before | {"automatic": self._mimic.fires_by_itself(inception_ns)}
        await asyncio.to_thread(self._history.add_shot, result["id"], inception_ns, result, files)

    def _scenario_of(self, fault: LoggedEvent) -> Scenario:
        documents = [
            TomlDocument(
                "the plant's fault", {k: each[k] for k in FaultTable.model_fields if k in each}
            )
            for each in (fault.event, *fault.event.get("further", ()))
        ]
        tables = [document.validate(FaultTable) for document in documents]
        with documents[0].refusing():
            faults = tuple(build_faults(tables, self._scenario.network))
        return replace(self._scenario, faults=faults)

    def _age_ns(self, inception_ns: int) -> int:
        return (self._mimic.time_ns if self._mode == "virtual" else time.time_ns()) - inception_ns

    async def _record(self, scenario: Scenario, inception_ns: int) -> dict[str, Comtrade]:
        """A long shot is recorded before its end, while the relays still hold its beginning."""
        await self._wait(scenario, inception_ns, _SETTLED, REMEMBERED_NS - _ASKING_NS)
        if self._age_ns(inception_ns) > REMEMBERED_NS:
            return {}
        return await self._ask_for_records(inception_ns)

    async def _capture(self, scenario: Scenario, inception_ns: int) -> Frames | None:
        tracker = await self._wait(scenario, inception_ns, _LOCATED, REMEMBERED_NS)
        await asyncio.sleep(2 * _POLL_S)  # for the last frames to be read
        last_ns = max([inception_ns + 100 * MS, *(each.time_ns for each in tracker.events)])
        frames = self._cut and self._cut(inception_ns - PREFAULT_NS, last_ns + 40 * MS)
        return frames if frames and frames.size else None

    async def _wait(
        self,
        scenario: Scenario,
        inception_ns: int,
        due_ns: Callable[[ShotTracker], int],
        most_age_ns: float = math.inf,
    ) -> ShotTracker:
        """Until the devices' time has come to that point of the shot, or stands still."""
        waited_s, limit_s = 0.0, _STANDSTILL_S + max(scenario.fault_times_s)
        limit_s += self._station.reclosing_s
        while True:
            tracker = await self._track(scenario, inception_ns)
            now_ns = max([self._mimic.time_ns, *(each.time_ns for each in tracker.events)])
            is_over = now_ns >= due_ns(tracker) or waited_s > limit_s
            if is_over or self._age_ns(inception_ns) > most_age_ns:
                return tracker
            waited_s = await self._pause(inception_ns, waited_s)

    async def _pause(self, inception_ns: int, waited_s: float) -> float:
        """Time does not count while the broker is away, since the devices keep their events."""
        pause_s = _SLOW_POLL_S if self._age_ns(inception_ns) > REMEMBERED_NS else _POLL_S
        await asyncio.sleep(pause_s)
        return 0.0 if self._client.connection_error else waited_s + pause_s

    async def _track(self, scenario: Scenario, inception_ns: int) -> ShotTracker:
        await self._store_events()
        bays = self._mimic.state_before(inception_ns)["bays"]
        were_open = {name for name, bay in bays.items() if bay["breaker"] == "open"}
        tracker = ShotTracker(scenario, self._station, inception_ns, were_open)
        wanted = Filter(since_ns=inception_ns, until_ns=tracker.latest_ns)
        entries = await asyncio.to_thread(self._history.events, wanted, _MOST_EVENTS)
        tracker.note(shot_events(reversed(entries)))
        return tracker

    async def _ask_for_records(self, inception_ns: int) -> dict[str, Comtrade]:
        now_s = time.monotonic()
        names = [r.name for r in self._station.relays if self._mimic.is_online(r.name, now_s)]
        since_ns = inception_ns - PREFAULT_NS
        command = {"command": "record", "since_ns": since_ns, "trigger_ns": inception_ns}
        records = self._records[inception_ns] = {}
        with suppress(TwinlineError):
            await asyncio.gather(*(self._client.send(name, command) for name in names))
            while len(records) < len(names) and time.monotonic() < now_s + _RECORDS_S:
                await asyncio.sleep(_POLL_S)
        self._records.pop(inception_ns, None)
        return records
