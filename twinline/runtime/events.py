"""The events that a runtime adds to its devices' own."""

from collections.abc import Sequence
from dataclasses import dataclass

from processbus.events import Event, Json


@dataclass(frozen=True)
class RecordStoredEvent(Event):
    kind = "record"
    number: int
    asked: bool
    path: str


@dataclass(frozen=True)
class ControlEvent(Event):
    """An MMS client has changed something."""

    kind = "control"
    message: str


@dataclass(frozen=True)
class AnswerEvent(Event):
    """To a command. One that was refused may have had any values."""

    kind = "answer"
    command: object
    command_id: object
    accepted: bool
    code: str | None
    message: str


@dataclass(frozen=True)
class JournalEvent(Event):
    """A device's recent events, sent again."""

    kind = "journal"
    events: Sequence[Json]


@dataclass(frozen=True)
class ComtradeEvent(Event):
    """A record that was asked for, with its files in base64."""

    kind = "comtrade"
    trigger_ns: int
    cfg: str
    dat: str
