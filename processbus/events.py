"""What a device reports. Each kind of event is a dataclass, whose fields are its JSON."""

import dataclasses
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar

from processbus.wiring import Signal

Json = Mapping[str, object]


@dataclass(frozen=True)
class Event:
    kind: ClassVar[str]  # its name in JSON, and the end of its topic
    announced: ClassVar[bool] = True  # in the log and on MQTT. The others hold more than JSON can

    device: str
    time_ns: int

    @property
    def fields(self) -> dict[str, object]:
        """Its own keys in JSON. An optional one is left out while it is None."""
        values = ((each, getattr(self, each.name)) for each in dataclasses.fields(self)[2:])
        return {
            each.name: value
            for each, value in values
            if value is not None or each.default is not None
        }


@dataclass(frozen=True)
class ReadyEvent(Event):
    kind = "ready"
    units: Sequence[str] | None = None
    # How a daemon came up.
    interfaces: Sequence[str] | None = None
    armed: bool | None = None
    simulate: bool | None = None
    real_time: bool | None = None
    notices: Sequence[Json] | None = None


@dataclass(frozen=True)
class AlarmEvent(Event):
    kind = "alarm"
    code: str
    message: str
    stream: str | None = None  # svID or gocbRef
    interface: str | None = None


@dataclass(frozen=True)
class RecoveredEvent(Event):
    """An alarm has cleared."""

    kind = "recovered"
    code: str
    message: str
    stream: str | None = None
    interface: str | None = None


@dataclass(frozen=True)
class MeasurementsEvent(Event):
    """A device's periodic report. The next says all that a lost one did."""

    kind = "measurements"


@dataclass(frozen=True)
class SignalsEvent(Event):
    """Changes to a device's data model."""

    kind, announced = "signals", False
    changes: Mapping[str, Signal]


AlarmChange = AlarmEvent | RecoveredEvent
