"""A relay's events."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from faultrecords.record import Record
from processbus.events import Event, Json, MeasurementsEvent


@dataclass(frozen=True)
class TripEvent(Event):
    kind = "trip"
    element: str
    fault_type: str | None  # None where a breaker has failed: no location follows
    smpCnt: int  # of the sample that decided it
    poles: str = "ABC"


@dataclass(frozen=True)
class LocationEvent(Event):
    kind = "location"
    location: Json  # as `locate` prints it
    estimate: Json | None = None  # the line as this fault shows it, where waves have placed it


@dataclass(frozen=True)
class RecloseEvent(Event):
    kind = "reclose"
    state: str
    message: str


@dataclass(frozen=True)
class SettingsGroupEvent(Event):
    kind = "settings_group"
    group: str


@dataclass(frozen=True)
class RecordEvent(Event):
    kind, announced = "record", False
    number: int
    asked: bool  # by a command, whose sender keeps it
    record: Record


@dataclass(frozen=True)
class RelayMeasurementsEvent(MeasurementsEvent):
    valid: bool
    frequency_hz: float
    p_mw: float
    q_mvar: float
    phasors: Mapping[str, Json]
    subscriptions: Sequence[Json]
    mode: str
    simulation: bool
    settings_group: str
