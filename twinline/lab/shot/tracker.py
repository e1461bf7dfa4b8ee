"""Follow a shot by its events, and say when it is over and whether it ran its course.

It does no I/O and reads no clock.
"""

import math
from collections import Counter
from collections.abc import Iterable, Sequence

from ied.events import LocationEvent, RecloseEvent, TripEvent
from ied.sampling.history import DEPTH_S
from merging_unit.events import BreakerEvent, FaultEvent, PolesEvent, RestoredEvent
from processbus.events import AlarmEvent, Event
from twinline.files.scenario import Scenario
from twinline.lab.shot.station import Station
from twinline.runtime.events import AnswerEvent

MS = 1_000_000
PREFAULT_NS = 140 * MS  # seven cycles at 50 Hz
REMEMBERED_NS = (1000 * DEPTH_S - 300) * MS  # how long after a fault a relay can still record it
_LONGEST_FAULT_NS = 2000 * MS  # past the slowest back-up trip
_RECLOSING_NS = 300 * MS  # for the breaker to close, and to trip again
_BUS_TRIP_NS = 60 * MS  # besides the time of the breakers that it opens
_AFTERMATH_NS = 50 * MS
_LOCATING_NS = 3000 * MS  # past the longest wait for a reply
_RECOVERY_NS = 800 * MS  # for an impairment's alarm to clear
_TIMED_BEFORE_NS = 20 * MS
_TIMED_AFTER_NS = 100 * MS
_SWITCHING_S = 0.1  # for the relays to answer one
_FUSE_CYCLES = 55  # for a relay on an idle line to call a fuse blown
_NEVER_NS = 1 << 62
_IDLE_S = 0.2  # of a scenario in which nothing happens
_OPERATIONS = (TripEvent, RecloseEvent, AlarmEvent, BreakerEvent, PolesEvent)


class ShotTracker:
    """Its times are the latest that the events so far allow, so each event may move them."""

    def __init__(
        self, scenario: Scenario, station: Station, inception_ns: int, were_open: Iterable[str] = ()
    ) -> None:
        """`were_open` names bays whose breakers need not be waited for."""
        self.inception_ns = inception_ns
        self.events: list[Event] = []  # the shot's own
        self._planned_ns = inception_ns + _planned_ns(scenario)
        self._recovered_ns = inception_ns + _impaired_ns(scenario)
        reclosing_s = station.reclosing_s
        self._reclosing_ns = round(reclosing_s * 1e9) + _RECLOSING_NS if reclosing_s else 0
        self._limit_ns = self._planned_ns + _LONGEST_FAULT_NS + self._reclosing_ns
        plant, bays = scenario.plant, scenario.network.terminals
        cycles = max(
            each.open_cycles for each in (plant.breaker, *(plant.bay(b).breaker for b in bays))
        )
        self._bus_trip_ns = round(1e9 * cycles / scenario.network.frequency_hz) + _BUS_TRIP_NS
        lasting = [each for each in scenario.faults if each.duration_s is None]
        self._faulted = {
            bay.name: {"ABC"[n] for f in lasting if f.circuit == bay.circuit for n in f.type.phases}
            for bay in bays
        }
        self._to_open = {bay for bay, phases in self._faulted.items() if phases}
        self._bays = {relay.name: relay.terminal.name for relay in station.relays}
        self._were_open = set(were_open)
        self._opened_ns: dict[str, int] = {}  # when each bay's breaker answered its last trip
        self._one_pole: set[str] = set()  # the bays whose last trip was of the one faulted pole
        self._failed: set[str] = set()  # and those whose breakers may never answer
        self._reclosed_ns: dict[str, int] = {}  # when each relay will have done with reclosing
        self._unlocated: Counter[str] = Counter()
        self._last_trip_ns: int | None = None
        self._restored_ns = _NEVER_NS
        self.cleared_ns = self._clearing_ns()

    def note(self, events: Iterable[Event]) -> None:
        """They come in order, and may run on into the next shot."""
        for event in events:
            if event.time_ns > self.inception_ns and _begins_afresh(event):
                self._restored_ns = min(self._restored_ns, event.time_ns)
            if isinstance(event, LocationEvent):  # it follows its trip, even into the next shot
                if self._unlocated[event.device]:
                    self._unlocated[event.device] -= 1
                    self.events.append(event)
            elif event.time_ns < self._restored_ns:
                self.events.append(event)
                if isinstance(event, _OPERATIONS):
                    self._note_operation(event)

    @property
    def interrupted(self) -> bool:
        """By a restore or the next shot, before the protection had finished."""
        return self._restored_ns < self.cleared_ns

    @property
    def settled_ns(self) -> int:
        """A little after the faulted circuits and tripped breakers are open, and any reclosure."""
        return min(self.cleared_ns + _AFTERMATH_NS, self._restored_ns)

    @property
    def located_ns(self) -> int:
        return self.settled_ns + _LOCATING_NS * any(self._unlocated.values())

    @property
    def over_ns(self) -> int:
        """Once the alarms that impairments raise have had time to clear, too."""
        return max(self.located_ns, min(self._recovered_ns, self._restored_ns))

    @property
    def latest_ns(self) -> int:
        """No event after this can be the shot's, whatever happens."""
        return max(self._limit_ns + _AFTERMATH_NS + _LOCATING_NS, self._recovered_ns)

    @property
    def record_ns(self) -> int:
        """When to ask the relays for their records, of the whole shot or all that they can hold."""
        return min(self.settled_ns, self.inception_ns + REMEMBERED_NS - _AFTERMATH_NS)

    @property
    def timed_span_ns(self) -> tuple[int, int]:
        """The samples that the trip times rest on, which must not be late."""
        last_ns = max(self._last_trip_ns or 0, self.inception_ns + _TIMED_AFTER_NS)
        return self.inception_ns - _TIMED_BEFORE_NS, last_ns

    def error(self, unheard: Sequence[str] = ()) -> str | None:
        """Why a shot that is over did not run its course. `unheard` may have done more."""
        if unheard:
            return (
                f"It was interrupted: {', '.join(unheard)} stopped or could not be heard before "
                "it ended. Fire again once every device is online."
            )
        if self.interrupted:
            after_ms = (self._restored_ns - self.inception_ns) // MS
            return (
                f"It was interrupted: the line was restored {after_ms} ms after the fault, before "
                "the protection had finished. Fire again, and wait."
            )
        located = (each for each in self.events if isinstance(each, LocationEvent))
        late = [each.device for each in located if each.time_ns > self.settled_ns + _LOCATING_NS]
        if unlocated := self._unlocated + Counter(late):
            return (
                f"No location came in time from {', '.join(unlocated)}. Fire again, on a quieter "
                "machine."
            )
        return None

    def _note_operation(self, event: Event) -> None:
        bay, time_ns = self._bays.get(event.device, event.device), event.time_ns
        match event:
            case TripEvent(fault_type=fault_type, poles=poles):
                self._unlocated[event.device] += fault_type is not None
                self._last_trip_ns = max(self._last_trip_ns or 0, time_ns)
                self._to_open.add(bay)
                if bay not in self._failed:
                    self._opened_ns.pop(bay, None)
                enough = len(poles) == 1 and self._faulted[bay] <= set(poles)
                (self._one_pole.add if enough else self._one_pole.discard)(bay)
            case RecloseEvent(state=state):
                waits_ns = {"started": self._reclosing_ns, "closing": _RECLOSING_NS}
                self._reclosed_ns[bay] = time_ns + waits_ns.get(state, 0)
            case AlarmEvent(code="breaker_failure" | "pole_discrepancy"):
                self._failed.add(bay)
                self._opened_ns[bay] = time_ns + self._bus_trip_ns
            case BreakerEvent(terminal=terminal, closed=True):
                self._were_open.discard(terminal)
            case BreakerEvent(terminal=terminal):
                self._opened_ns.setdefault(terminal, time_ns)
            case PolesEvent(terminal=terminal) if terminal in self._one_pole:
                self._opened_ns.setdefault(terminal, time_ns)
        self.cleared_ns = self._clearing_ns()

    def _clearing_ns(self) -> int:
        """A breaker that does not answer is waited for as long as the slowest back-up takes."""
        given_up_ns = max(
            self._planned_ns + _LONGEST_FAULT_NS, (self._last_trip_ns or 0) + self._bus_trip_ns
        )
        opened_ns = [
            self._opened_ns.get(bay, given_up_ns) for bay in self._to_open - self._were_open
        ]
        return min(max([self._planned_ns, *opened_ns, *self._reclosed_ns.values()]), self._limit_ns)


def _begins_afresh(event: Event) -> bool:
    if isinstance(event, AnswerEvent):
        return event.accepted and event.command in ("fire", "restore")
    return isinstance(event, FaultEvent | RestoredEvent)


def _planned_ns(scenario: Scenario) -> int:
    """From the inception until the relays have answered the last thing that the scenario does."""
    answer_s = _SWITCHING_S if scenario.faults else _FUSE_CYCLES / scenario.network.frequency_hz
    times_s = [each + answer_s for each in scenario.plant.delays_s(scenario.network.terminals)]
    for fault in scenario.faults:
        last_s = fault.delay_s + (fault.duration_s or 0)
        times_s.append(last_s + answer_s if last_s else 0)
    return round(max(times_s, default=_IDLE_S) * 1e9)


def _impaired_ns(scenario: Scenario) -> int:
    ends_s = [
        each.start_s + (each.duration_s if math.isfinite(each.duration_s) else 0)
        for each in scenario.impairments
    ]
    return round(max(ends_s) * 1e9) + _RECOVERY_NS if ends_s else 0
