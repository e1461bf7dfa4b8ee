"""The loop that drives devices from real ports and the real clock."""

import gc
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from itertools import groupby, repeat

from processbus.device import Device
from processbus.events import AlarmEvent, Event
from processbus.frames import STAMP, Frames
from processbus.impaired import Impaired
from processbus.streams import SvStream
from twinline.runtime import priority
from twinline.runtime.clock import Clock
from twinline.runtime.process.forking import unshare_memory
from twinline.runtime.process.health import HostHealth
from twinline.runtime.process.outlet import Outlet, Tell
from twinline.runtime.process.worker import Worker
from twinline.runtime.wire.ports import Ports

_WAKE_NS = 1_000_000
_ALERT_WAKE_NS = 210_000  # about a sample
_PUT_OFF_NS = 8_000_000  # the longest that all but frames waits, while a device is alert
_IDLE_NS = 3_500_000  # and that a command does, since asking for one costs as much as a turn
_GIVE_WAY_NS = 50_000_000  # after an alert, to relays that may not have tripped yet
_LEAST_SLEEP_NS = 100_000  # so that an overloaded real-time loop cannot lock its core
_YIELD_NS = 10_000  # enough while alert, which is brief: the deciding sample may be waiting
_STALE_NS = 500_000_000
_CHORES_NS = 250_000_000
_CHORES_PER_FULL_COLLECTION = 240

# Looks at the machine a few times a second, and says what the devices should be told.
Watch = Callable[[Clock], Sequence[Tell]]


def warm_up(devices: Sequence[Device]) -> None:
    """Have kernels loaded and memory copied now, and not at the first sample."""
    for device in devices:
        load_kernels(device)
    unshare_memory()


def load_kernels(device: Device) -> None:
    getattr(unwrapped(device), "warm_up", lambda: None)()


def worker_for(devices: Sequence[Device]) -> Worker:
    """A device that has jobs may offer a `warm_up_job`, which loads what they need."""
    cores = map(unwrapped, devices)
    jobs = {type(device): getattr(device, "warm_up_job", None) for device in cores}
    return Worker(filter(None, jobs.values()))


def unwrapped(device: Device) -> Device:
    return unwrapped(device.device) if isinstance(device, Impaired) else device


class Host:
    def __init__(
        self,
        devices: Sequence[Device],
        ports: Ports,
        clock: Clock,
        outlets: Sequence[Outlet],
        worker: Worker,
        is_last: Callable[[Event], bool] = lambda _: False,
        watch: Watch | None = None,
        route: Callable[[Frames], Iterable[Frames]] = repeat,
    ) -> None:
        """It stops by itself after an event that `is_last`. `route` gives each device's frames."""
        self._route = route
        self._is_last, self._finished, self._watch = is_last, False, watch
        self._devices, self._ports, self._clock = devices, ports, clock
        self._outlets, self._worker = outlets, worker
        self._health = HostHealth(ports, clock, outlets)
        self._messages: dict[str, list[object]] = {}
        self._unreported: list[Event] = []
        self._chores_done = self._chores_ns = 0
        self._priority, self._give_way_until_ns = priority.DEVICES, 0
        self._sends_samples = any(
            isinstance(stream, SvStream) for device in devices for stream in device.published
        )
        if self._sends_samples:
            ports.start_pacing()

    def run(self, stop: Callable[[], bool]) -> None:
        clock = self._clock
        with closing(self._worker), _undisturbed():
            self._ports.read()  # what came while the devices were being made is stale
            wake_ns = caught_up_ns = clock.now_ns()
            was_alert, quiet_turn_ns = False, 0
            while not (self._finished or stop()):
                frames = self._ports.read()
                now_ns = clock.now_ns()
                alert = self._step_devices(now_ns, _since(frames, now_ns - _STALE_NS))
                if not (alert or was_alert):
                    quiet_turn_ns += (clock.now_ns() - now_ns - quiet_turn_ns) // 8
                was_alert = alert
                self._set_priority(now_ns, alert)
                self._health.note_turn(now_ns)
                pressing = not alert and (self._unreported or self._worker.busy)
                if pressing or now_ns - caught_up_ns > (_PUT_OFF_NS if alert else _IDLE_NS):
                    caught_up_ns = now_ns
                    self._catch_up(now_ns)
                wake_ns += _alert_period_ns(quiet_turn_ns) if alert else _WAKE_NS
                wake_ns = max(wake_ns, clock.now_ns() + (_YIELD_NS if alert else _LEAST_SLEEP_NS))
                clock.sleep_until(wake_ns)
            self._report(self._unreported)

    def _step_devices(self, now_ns: int, frames: Frames) -> bool:
        """Returns whether any of them is alert."""
        any_alert = False
        for device, own in zip(self._devices, self._route(frames), strict=False):
            messages = self._messages.pop(device.name, ())
            _, batches, events, jobs, alert = device.step(now_ns, own, messages)
            any_alert |= alert
            for batch in batches:
                if batch.size:
                    self._ports.send(batch, now_ns)
            self._unreported += events
            for job in jobs:
                if not self._worker.submit(device.name, job):
                    self._job_failed(device.name, "too many are waiting")
        return any_alert

    def _set_priority(self, now_ns: int, alert: bool) -> None:
        """A quiet relay keeps the higher one. Else relays that saw a fault first would preempt the
        very step in which it sees it.
        """
        if alert:
            self._give_way_until_ns = now_ns + _GIVE_WAY_NS
        gives_way = not alert and (self._sends_samples or now_ns < self._give_way_until_ns)
        if (wanted := priority.DEVICES if gives_way else priority.PROTECTION) != self._priority:
            self._priority = wanted
            priority.change_priority(wanted)

    def _catch_up(self, now_ns: int) -> None:
        """All that no trip waits for."""
        events, self._unreported = self._unreported, []
        for _, of_one_turn in groupby(events, lambda each: each.time_ns):
            self._report(list(of_one_turn))
            self._exchange(now_ns)  # so that a short signal is not merged with its reset
        if now_ns >= self._chores_ns:
            self._do_chores(now_ns)
            self._chores_ns = now_ns + _CHORES_NS
        self._exchange(now_ns)

    def _exchange(self, now_ns: int) -> None:
        for name, result, failure in self._worker.poll(now_ns):
            if failure:
                self._job_failed(name, failure)
            else:
                self._messages.setdefault(name, []).append(result)
        for outlet in self._outlets:
            for name, message in outlet.exchange(now_ns):
                if isinstance(message, Event):
                    self._report([message])
                else:
                    self._messages.setdefault(name, []).append(message)

    def _do_chores(self, now_ns: int) -> None:
        for alarm in self._health.check(now_ns):
            self._report([replace(alarm, device=device.name) for device in self._devices])
        for name, message in self._watch(self._clock) if self._watch else ():
            self._messages.setdefault(name, []).append(message)
        # Right after a step, and only what is young: that takes microseconds.
        self._chores_done += 1
        gc.collect(1 if self._chores_done % _CHORES_PER_FULL_COLLECTION else 2)

    def _job_failed(self, name: str, failure: str) -> None:
        message = f"A calculation failed ({failure}). Protection goes on."
        self._report([AlarmEvent(name, self._clock.now_ns(), "job_failed", message)])

    def _report(self, events: Sequence[Event]) -> None:
        self._finished |= any(map(self._is_last, events))
        for outlet in self._outlets:
            outlet.put(events)


def _alert_period_ns(quiet_turn_ns: int) -> int:
    """The extra wakes leave half of the core to others.

    A turn in a fault is no guide: it is long with the GOOSE that the very next sample may trip on.
    """
    return min(max(2 * quiet_turn_ns, _ALERT_WAKE_NS), _WAKE_NS)


def _since(frames: Frames, earliest_ns: int) -> Frames:
    """After a freeze, the ring may hold a fault that is long over. It must trip nothing."""
    buffer, table = frames
    if len(table) and table.item(STAMP) < earliest_ns:
        return Frames(buffer, table[table[:, STAMP].searchsorted(earliest_ns) :])
    return frames


@contextmanager
def _undisturbed() -> Iterator[None]:
    """Real-time priority if granted, and a collector that runs only when it is told to."""
    gc.disable()
    gc.freeze()
    priority.ask_for_real_time(priority.DEVICES)
    try:
        yield
    finally:
        priority.give_up_real_time()
        gc.unfreeze()
        gc.enable()
