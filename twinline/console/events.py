"""Events as they come from the broker, where anyone may have published anything."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import fields, replace
from datetime import UTC, datetime, timedelta
from typing import Any

from ied.events import LocationEvent, RecloseEvent, TripEvent, TripPhasesEvent
from merging_unit.events import (
    BreakerEvent,
    FaultEvent,
    PolesEvent,
    RestoredEvent,
    SourceBreakerEvent,
)
from processbus.events import AlarmEvent, Event
from twinline.console.history.store import Filter, History, LoggedEvent
from twinline.console.history.wording import summary
from twinline.errors import TwinlineError
from twinline.files.output.tables import csv_text
from twinline.runtime.control.signing import ID_FORM, read_object
from twinline.runtime.events import AnswerEvent

_MOST_BYTES = 64_000
_MOST_BULK_BYTES = 16_000_000
BULK = ("journal", "comtrade")
_DEEPEST = 12
_LONGEST_NAME = 128
_EXPORT_ROWS = 2000
LATEST_NS = (1 << 63) - 1
_OF_A_SHOT: dict[str, type[Event]] = {
    each.kind: each
    for each in (
        *(TripEvent, TripPhasesEvent, LocationEvent, RecloseEvent, AlarmEvent),
        *(FaultEvent, BreakerEvent, PolesEvent, SourceBreakerEvent, RestoredEvent, AnswerEvent),
    )
}


def unix_ns(time: datetime) -> int:
    """A time without a zone is UTC. The result is kept to what SQLite can hold."""
    elapsed = time.replace(tzinfo=time.tzinfo or UTC) - datetime.fromtimestamp(0, UTC)
    return min(max(elapsed // timedelta(microseconds=1) * 1000, 0), LATEST_NS)


def read_entry(device: str, kind: str, payload: bytes) -> LoggedEvent | None:
    """None unless it is an event of the device and the kind that its topic names."""
    with suppress(TwinlineError):
        event = read_object(payload, _MOST_BULK_BYTES if kind in BULK else _MOST_BYTES)
        if event.get("event") == kind and not _too_deep(event, _DEEPEST):
            return as_entry(device, event)
    return None


def as_entry(device: str, event: Any) -> LoggedEvent | None:
    match event:
        case {"id": str(name), "ied": str(ied), "event": str(kind), "time": str(time)} if (
            ied == device and ID_FORM.fullmatch(name) and _is_name(ied) and _is_name(kind)
        ):
            with suppress(ValueError):
                words = "" if kind in (*BULK, "measurements") else summary(event)
                return LoggedEvent(unix_ns(datetime.fromisoformat(time)), words, event)
    return None


def shot_events(entries: Iterable[LoggedEvent]) -> Iterator[Event]:
    """Those that make up a shot, as their classes. One that lacks a key is left out."""
    for time_ns, _, event in entries:
        if kind := _OF_A_SHOT.get(event["event"]):
            own = {each.name: event[each.name] for each in fields(kind)[2:] if each.name in event}
            with suppress(TypeError):
                yield kind(event["ied"], time_ns, **own)


def export_csv(history: History, wanted: Filter) -> Iterator[str]:
    """A little at a time, so that memory does not grow with the history."""
    yield "\ufeff"  # or Excel would not read it as UTF-8
    yield csv_text(("time", "ied", "event", "summary", "id"), [])
    while entries := history.events(wanted, _EXPORT_ROWS):
        first, *rest = [(e["time"], e["ied"], e["event"], text, e["id"]) for _, text, e in entries]
        yield csv_text(first, rest)
        wanted = replace(wanted, before=entries[-1].event["id"])


def _is_name(text: str) -> bool:
    return 0 < len(text) <= _LONGEST_NAME and text.isprintable()


def _too_deep(value: object, levels: int) -> bool:
    inner = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return any(not levels or _too_deep(each, levels - 1) for each in inner)
