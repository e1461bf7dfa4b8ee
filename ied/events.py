"""A relay's events."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from faultrecords.record import Record
from processbus.events import Event, Json, MeasurementsEvent

if TYPE_CHECKING:
    from linemath.estimation.earlier_fault import EarlierFault


@dataclass(frozen=True)
class TripEvent(Event):
    kind = "trip"
    element: str
    fault_type: str | None  # None where a breaker has failed: no location follows
    smpCnt: int  # of the sample that decided it
    poles: str = "ABC"


@dataclass(frozen=True)
class TripPhasesEvent(Event):
    """The phasors name the fault otherwise than a trip did from its first milliseconds."""

    kind = "trip_phases"
    fault_type: str
    smpCnt: int  # the trip's


@dataclass(frozen=True)
class LocationEvent(Event):
    kind = "location"
    location: Json  # as `locate` prints it
    estimate: Json | None = None  # the line as this fault shows it, where waves have placed it


@dataclass(frozen=True)
class EarlierFaultsEvent(Event):
    """All that the relay now has to learn the far source from. It is given them back at a start."""

    kind, announced = "earlier_faults", False
    faults: Sequence["EarlierFault"]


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
