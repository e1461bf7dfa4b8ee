"""What came of a shot."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Literal, NamedTuple, Self

from ied.events import LocationEvent, RecloseEvent, RecordEvent, TripEvent, TripPhasesEvent
from linemath.network import Fault
from linemath.paths import distance_m
from merging_unit.events import BreakerEvent, PolesEvent, SourceBreakerEvent, WaveRecordEvent
from processbus.events import AlarmEvent, Event
from processbus.frames import Frames
from twinline.files.output.results import Json
from twinline.files.scenario import Scenario
from twinline.lab.shot.station import Station
from twinline.reports.display import Cells, Tabular
from twinline.reports.fault import describe_fault
from twinline.reports.record import Record

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class RecordOrigin(NamedTuple):
    """What a relay's times count from in a playback."""

    record: str
    first_sample_ns: int
    inception_ns: int
    has_inception: bool  # if not, the first sample stands in


@dataclass(frozen=True)
class IedOutcome:
    """One relay's part in a shot. Each entry of the lists has `time_ms`, from the inception."""

    trips: tuple[Json, ...]
    locations: tuple[Json, ...]
    alarms: tuple[Json, ...]
    reclose: tuple[Json, ...]
    origin: RecordOrigin | None = field(default=None, kw_only=True)

    @property
    def tripped(self) -> bool:
        return bool(self.trips)

    @property
    def trip_ms(self) -> float | None:
        return self.trips[0]["time_ms"] if self.trips else None

    @property
    def inception_s(self) -> float | None:
        """In a playback, from the first sample of this relay's record."""
        if not (self.origin and self.origin.has_inception):
            return None
        return round((self.origin.inception_ns - self.origin.first_sample_ns) / 1e9, 6)

    @property
    def trip_s(self) -> float | None:
        """In a playback, from the first sample of this relay's record."""
        return self.trips[0].get("time_s") if self.trips else None

    @property
    def element(self) -> str | None:
        return self.trips[0]["element"] if self.trips else None

    @property
    def estimate(self) -> Json | None:
        """The line's impedances as the first fault shows them, where waves have placed it."""
        return self.locations[0].get("estimate") if self.locations else None

    @property
    def location(self) -> Json | None:
        return self.locations[0]["location"] if self.locations else None

    def to_json(self) -> Json:
        played = self.origin and {
            "record": self.origin.record,
            "inception_s": self.inception_s,
            "trip_s": self.trip_s,
        }
        return {
            **(played or {}),
            "tripped": self.tripped,
            "trip_ms": self.trip_ms,
            "element": self.element,
            "location": self.location,
            "estimate": self.estimate,
            "trips": list(self.trips),
            "locations": [each["location"] for each in self.locations],
            "alarms": list(self.alarms),
            "reclose": list(self.reclose),
        }


@dataclass(frozen=True, eq=False)
class Shot(Tabular):
    scenario: Scenario = field(repr=False)
    station: Station = field(repr=False)
    mode: Literal["live", "virtual", "playback"]
    inception_ns: int
    events: Sequence[Event] = field(repr=False)
    frames: Frames | None = field(default=None, repr=False)
    error: str | None = None  # why the shot is not valid
    notes: tuple[str, ...] = ()
    lateness_ms: float | None = None  # of the latest sample around a live fault
    origins: Mapping[str, RecordOrigin] = field(default_factory=dict, repr=False)  # by relay

    @property
    def valid(self) -> bool:
        return self.error is None

    @property
    def ieds(self) -> Mapping[str, IedOutcome]:
        return {relay.name: self._outcome(relay.name) for relay in self.station.relays}

    @property
    def records(self) -> Mapping[str, Record]:
        """Each relay's record of the whole shot."""
        return {
            event.device: Record.of(event.record)
            for event in self.events
            if isinstance(event, RecordEvent) and event.asked
        }

    @property
    def wave_records(self) -> Mapping[str, Record]:
        """By bay, where the scenario gives `wave_rate_hz`."""
        return {
            e.terminal: Record.of(e.record) for e in self.events if isinstance(e, WaveRecordEvent)
        }

    def noting(self, *notes: str) -> Self:
        return replace(self, notes=(*self.notes, *notes))

    def ms_at(self, time_ns: int) -> float:
        return round((time_ns - self.inception_ns) / 1e6, 3)

    def true_km(self, name: str, at_ms: float | None = None) -> float | None:
        """How far the first fault on a relay's own circuit lies from it, or the last by `at_ms`."""
        network = self.scenario.network
        terminal = next(each.terminal for each in self.station.relays if each.name == name)
        faults = [each for each in self.scenario.faults if each.circuit == terminal.circuit]
        if not faults:
            return None
        struck = [each for each in faults if at_ms is not None and 1e3 * each.delay_s <= at_ms]
        fault = max(struck, key=lambda each: each.delay_s, default=faults[0])
        return distance_m(network, terminal, fault.place) / 1e3

    def to_json(self) -> Json:
        faults = [_fault_json(each) for each in self.scenario.faults]
        return {
            "schema": 1,
            "mode": self.mode,
            "valid": self.valid,
            "error": self.error,
            "notes": list(self.notes),
            "lateness_ms": self.lateness_ms,
            "fault": faults[0] if faults else None,
            "faults": faults,
            "ieds": {name: outcome.to_json() for name, outcome in self.ieds.items()},
            "breakers": list(self._timed(BreakerEvent)),
            "open_poles": list(self._timed(PolesEvent)),
            "source_breakers": list(self._timed(SourceBreakerEvent)),
        }

    def plot(self) -> "Figure":
        """The impedance that each relay measured, against its zones."""
        from twinline.lab.shot.output.report import draw_impedances
        from twinline.lab.shot.output.traces import traces

        return draw_impedances({name: traces(self, name) for name in self.records})

    def _rows(self) -> Iterator[Cells]:
        from twinline.lab.shot.output.table import trip_rows

        return (row.cells() for row in trip_rows(self))

    def _summary(self) -> Iterator[str]:
        from twinline.lab.shot.output.table import origins, remarks

        yield from (f"{describe_fault(f, self.scenario.network)}." for f in self.scenario.faults)
        yield from [f"This shot is invalid. {self.error}"] if self.error else ()
        yield from (*origins(self), *self.notes, *(": ".join(each) for each in remarks(self)))

    def _outcome(self, name: str) -> IedOutcome:
        named = {each["smpCnt"]: each["fault_type"] for each in self._timed(TripPhasesEvent, name)}
        trips = tuple(
            {**trip, "fault_type": named.get(trip["smpCnt"], trip["fault_type"])}
            for trip in self._timed(TripEvent, name)
        )
        others = (self._timed(kind, name) for kind in (LocationEvent, AlarmEvent, RecloseEvent))
        return IedOutcome(trips, *others, origin=self.origins.get(name))

    def _timed(self, kind: type[Event], device: str | None = None) -> tuple[Json, ...]:
        return tuple(
            {**self._times(event), **event.fields}
            for event in self.events
            if isinstance(event, kind) and device in (None, event.device)
        )

    def _times(self, event: Event) -> Json:
        if (origin := self.origins.get(event.device)) is None:
            return {"time_ms": self.ms_at(event.time_ns)}
        return {
            "time_ms": round((event.time_ns - origin.inception_ns) / 1e6, 3),
            "time_s": round((event.time_ns - origin.first_sample_ns) / 1e9, 6),
        }


def blank_shot_json(scenario: Scenario) -> Json:
    """The keys of a shot that could not be taken, with nothing in them but the faults."""
    untaken = Shot(scenario, Station(b"", (), ()), "virtual", 0, (), error="It was not taken.")
    names = (terminal.name for terminal in scenario.network.terminals)
    return untaken.to_json() | {"ieds": {n: IedOutcome((), (), (), ()).to_json() for n in names}}


def _fault_json(fault: Fault) -> Json:
    on_line = fault.circuit is not None
    return {
        "type": fault.type.value,
        "circuit": fault.circuit,
        "distance_km": round(fault.distance_m / 1e3, 6) if on_line else None,
        "bus": fault.bus,
        "beyond_km": None if on_line else round(fault.distance_m / 1e3, 6),
        "leg": fault.leg,
        "rf_ohm": fault.rf_ohm,
        "inception_angle_deg": round(math.degrees(fault.inception_angle_rad), 6),
    }
