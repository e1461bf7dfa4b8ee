"""The events of the plant and its merging units."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from faultrecords.record import Record
from linemath.network import Terminal
from merging_unit.source import Position
from processbus.device import Job
from processbus.events import Event, Json, MeasurementsEvent

PLANT = "plant"  # the device that they all come from


@dataclass(frozen=True)
class HeardEvent(Event):
    """Something has come from every relay."""

    kind = "heard"


@dataclass(frozen=True)
class ShotEvent(Event):
    """A shot is scheduled, with `time_ns` as its inception."""

    kind = "shot"

    @property
    def fields(self) -> dict[str, object]:
        return {"inception_ns": self.time_ns}


@dataclass(frozen=True)
class FaultEvent(ShotEvent):
    kind = "fault"
    faults: Sequence[Json] = ()  # none where waveforms are played

    @property
    def fields(self) -> dict[str, object]:
        described = {**self.faults[0], "further": list(self.faults[1:])} if self.faults else {}
        return super().fields | described


@dataclass(frozen=True)
class BreakerEvent(Event):
    kind = "breaker"
    terminal: str
    closed: bool


@dataclass(frozen=True)
class PolesEvent(Event):
    """A breaker stays with only some of its poles open."""

    kind = "poles"
    terminal: str
    open_poles: str


@dataclass(frozen=True)
class SourceBreakerEvent(Event):
    kind = "source_breaker"
    bus: str
    closed: bool


@dataclass(frozen=True)
class BypassEvent(Event):
    """Of one phase of a series capacitor."""

    kind = "bypass"
    place: Json
    phase: str
    closed: bool


@dataclass(frozen=True)
class ArcOutEvent(Event):
    """A secondary arc has gone out."""

    kind = "arc_out"
    phase: str
    current_a: float
    duration_ms: float


@dataclass(frozen=True)
class PositionEvent(Event):
    """From a source to its units: any move of a bay's switches, which they publish."""

    kind, announced = "position", False
    terminal: Terminal
    position: Position


@dataclass(frozen=True)
class WaveTriggerEvent(Event):
    """From the plant to its units: the wave recorders have triggered, and `job` makes their
    records."""

    kind, announced = "wave_trigger", False
    job: Job


@dataclass(frozen=True)
class WaveRecordEvent(Event):
    kind, announced = "wave_record", False
    terminal: str
    record: Record


@dataclass(frozen=True)
class StateEvent(Event):
    """The next state or recording of a sequence has begun."""

    kind = "state"
    number: int


@dataclass(frozen=True)
class PlayedEvent(Event):
    kind = "played"


@dataclass(frozen=True)
class RestoredEvent(Event):
    kind = "restored"


@dataclass(frozen=True)
class PlantMeasurementsEvent(MeasurementsEvent):
    bays: Mapping[str, Json]
    automatic: bool
