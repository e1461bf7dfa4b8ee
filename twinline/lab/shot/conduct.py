"""Fire a scenario's fault on a running bus, live or virtual, and see it through."""

from collections.abc import Callable
from typing import Protocol

from ied.commands import MakeRecord
from ied.events import RecordEvent
from merging_unit.commands import Fire
from merging_unit.events import ShotEvent, WaveRecordEvent
from processbus.events import Event
from twinline.errors import TwinlineError
from twinline.files.scenario import Scenario
from twinline.lab.impairments import ImpairmentOrigin, prelude_ns
from twinline.lab.shot.station import PLANT, Station
from twinline.lab.shot.tracker import MS, PREFAULT_NS, ShotTracker

_QUIET_WAKE_NS = 10 * MS  # where no decision is being made, virtual time can take long strides
_ANSWER_NS = 3000 * MS  # for a device to obey


class ShotRuntime(Protocol):
    @property
    def now_ns(self) -> int: ...

    @property
    def events(self) -> list[Event]: ...

    def tell(self, device_name: str, message: object) -> None: ...

    def run(
        self, until_ns: int, wake_ns: int = ..., stop: Callable[[list[Event]], bool] | None = None
    ) -> None: ...


def conduct(
    bus: ShotRuntime, station: Station, scenario: Scenario, record: bool, recorded_ns: int = 0
) -> ShotTracker:
    """Run one shot to its end. With `record`, every relay is asked for a record of it."""
    read = fired = len(bus.events)
    waves = len(scenario.wave_bays) if record and scenario.faults else 0
    tracker = ShotTracker(scenario, station, _fire(bus, station, scenario))

    def run_until(time_ns: Callable[[], int], wake_ns: int) -> None:
        def is_due(events: list[Event]) -> bool:
            nonlocal read
            if len(events) > read:
                tracker.note(events[read:])
                read = len(events)
            return bus.now_ns >= time_ns()

        if not is_due(bus.events):
            bus.run(tracker.latest_ns, wake_ns, is_due)

    bus.run(tracker.inception_ns, _QUIET_WAKE_NS)
    run_until(lambda: min(tracker.cleared_ns, tracker.record_ns), MS)
    run_until(lambda: max(tracker.record_ns, tracker.inception_ns + recorded_ns), 2 * MS)
    asked = len(bus.events)
    names = [relay.name for relay in station.relays if record]
    for name in names:
        bus.tell(name, MakeRecord(tracker.inception_ns - PREFAULT_NS, tracker.inception_ns))
    run_until(lambda: tracker.settled_ns, MS)
    run_until(lambda: tracker.over_ns, _QUIET_WAKE_NS)

    def all_recorded(events: list[Event]) -> bool:
        made = sum(isinstance(e, RecordEvent) and e.asked for e in events[asked:])
        wave_records = sum(isinstance(e, WaveRecordEvent) for e in events[fired:])
        return made >= len(names) and wave_records >= waves

    if not all_recorded(bus.events):
        bus.run(bus.now_ns + _ANSWER_NS, _QUIET_WAKE_NS, all_recorded)
    return tracker


def _fire(bus: ShotRuntime, station: Station, scenario: Scenario) -> int:
    """Gives the inception. The relays get some cycles of undisturbed load before anything."""
    read = len(bus.events)

    def scheduled(events: list[Event]) -> list[Event]:
        return [each for each in events[read:] if isinstance(each, ShotEvent)]

    lead_ns = round(1e9 * scenario.plant.lead_s(scenario.network.terminals))
    not_before_ns = bus.now_ns + PREFAULT_NS + max(prelude_ns(scenario.impairments), lead_ns)
    bus.tell(PLANT, Fire(scenario.faults, not_before_ns))
    bus.run(not_before_ns + _ANSWER_NS, _QUIET_WAKE_NS, lambda events: bool(scheduled(events)))
    if not (events := scheduled(bus.events)):
        raise TwinlineError("no_fault", "The plant did not apply the fault. Run the shot again.")
    for move in ImpairmentOrigin().moves(events):
        for name in station.impaired_relays(scenario):
            bus.tell(name, move)
    return events[0].time_ns
