"""A folder that holds each relay's latest records."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from faultrecords.errors import RecordError
from faultrecords.record import Record
from ied.events import RecordEvent
from processbus.events import AlarmEvent, Event
from twinline.errors import TwinlineError
from twinline.files.output.staging import file_stem
from twinline.files.records.storage import write_record
from twinline.runtime.clock import Clock
from twinline.runtime.events import RecordStoredEvent
from twinline.runtime.reporting.event_json import utc

_WRITING_S = 5  # a record's two files are further apart in time only if one was edited


def store_record(event: RecordEvent, folder: Path, clock: Clock, kept: int) -> Event:
    """Gives the event or the alarm that says how it went."""
    record = on_wall_clock(event.record, clock.wall_ahead_ns)
    name = f"{file_stem(event.device)}_{utc(record.trigger_ns):%Y%m%dT%H%M%S_%f}Z.cfg"
    try:
        path = write_record(folder / name, record)
    except (TwinlineError, RecordError) as error:
        return AlarmEvent(event.device, event.time_ns, "record_not_written", str(error))
    with suppress(OSError):
        others = [each for each in stored_records(folder, event.device) if each != path]
        for each in others[: 1 - kept]:
            _remove_unless_edited(each)
    return RecordStoredEvent(event.device, event.time_ns, event.number, event.asked, str(path))


def on_wall_clock(record: Record, wall_ahead_ns: int) -> Record:
    """With its times moved by the steps that the wall clock has made since the device started."""
    start_ns, trigger_ns = record.start_ns + wall_ahead_ns, record.trigger_ns + wall_ahead_ns
    return replace(record, start_ns=start_ns, trigger_ns=trigger_ns)


def stored_records(folder: Path, device: str) -> list[Path]:
    """The .cfg files that are named as this device names its records, oldest first."""
    digit = "[0-9]"
    return sorted(folder.glob(f"{file_stem(device)}_{digit * 8}T{digit * 6}_{digit * 6}Z.cfg"))


def _remove_unless_edited(path: Path) -> None:
    data = path.with_suffix(".dat")
    if not data.exists() or abs(path.stat().st_mtime - data.stat().st_mtime) < _WRITING_S:
        path.unlink()
        data.unlink(missing_ok=True)
