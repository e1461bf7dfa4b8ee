"""A host's bounded way out for events, and its way in for commands."""

from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import NamedTuple

from ied.events import LocationEvent, TripEvent
from processbus.events import Event, MeasurementsEvent, ReadyEvent, SignalsEvent
from twinline.runtime.clock import Clock
from twinline.runtime.process.helper import Helper
from twinline.runtime.process.link import Link

_ESSENTIAL = ReadyEvent | TripEvent | LocationEvent
_SNAPSHOT_LIMIT, _ORDINARY_LIMIT, _LIMIT = 256, 1024, 4096  # of events waiting
_RESTART_AFTER_NS = 1_000_000_000
_GRACE_S = 3.0

Server = Callable[[Clock, Link], None]  # given the clock of its host, the `main` of a `Listener`


class Tell(NamedTuple):
    """What the far end of an outlet sends to give a device a command, or to report an `Event`."""

    device: str
    message: object


class Outlet:
    """If the far end does not keep up, the events that matter least are dropped first.

    "signals" events pass only where they are wanted. Each holds changes, so they are never
    dropped: those that have to wait are merged.
    """

    def __init__(self, link: Link, signals: bool = False) -> None:
        self.dropped = self.restarts = 0
        self._wants_signals = signals
        self._all_signals: dict[str, SignalsEvent] = {}
        self._new_signals: dict[str, SignalsEvent] = {}
        self._link = link
        self._waiting: deque[Event] = deque()

    def put(self, events: Iterable[Event]) -> None:
        for event in events:
            if isinstance(event, SignalsEvent):
                if self._wants_signals:
                    _merge(self._all_signals, event)
                    _merge(self._new_signals, event)
            elif isinstance(event, MeasurementsEvent):
                if len(self._waiting) < _SNAPSHOT_LIMIT:
                    self._waiting.append(event)
            elif len(self._waiting) < (
                _LIMIT if isinstance(event, _ESSENTIAL) else _ORDINARY_LIMIT
            ):
                self._waiting.append(event)
            else:
                self.dropped += 1

    def exchange(self, now_ns: int) -> list[Tell]:
        link = self._link
        told = [message for message in link.receive() if isinstance(message, Tell)]
        while self._waiting and not link.backlog_bytes and not link.closed:
            link.send(self._waiting.popleft())
        while self._new_signals and not link.backlog_bytes and not link.closed:
            link.send(self._new_signals.popitem()[1])
        return told


def _merge(by_device: dict[str, SignalsEvent], event: SignalsEvent) -> None:
    earlier = by_device.get(event.device, event)
    by_device[event.device] = replace(event, changes={**earlier.changes, **event.changes})


class Listener(Outlet):
    """An outlet to a process of its own, which is started again if it dies.

    There `main` takes each `Event` from its link, announced or not, and may send `Tell`s back.
    A new process is first given the introduction, if there is one, and all the signals so far.
    """

    def __init__(self, main: Callable[[Link], None], signals: bool = False) -> None:
        self._introduction: object = None
        self._main = main
        self._helper = Helper(main, grace_s=_GRACE_S, fork=True)
        self._restart_ns = 0
        super().__init__(self._helper.link, signals)

    def introduce(self, message: object) -> None:
        self._introduction = message
        self._link.send(message)

    def exchange(self, now_ns: int) -> list[Tell]:
        if self._link.closed and now_ns >= self._restart_ns and self._has_ended():
            self._link.close()
            self._helper = Helper(self._main, grace_s=_GRACE_S)
            self._link = self._helper.link
            self.restarts += 1
            self._restart_ns = now_ns + _RESTART_AFTER_NS
            self._new_signals = dict(self._all_signals)
            if self._introduction is not None:
                self._link.send(self._introduction)
        return super().exchange(now_ns)

    def close(self) -> None:
        while self._waiting:
            self._link.send(self._waiting.popleft())
        self._helper.close()

    def _has_ended(self) -> bool:
        return self._helper.process.poll() is not None
