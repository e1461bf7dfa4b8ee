"""What a record holds, and what is wrong with it."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import NamedTuple

import numpy as np

from faultrecords.channels.bay import select_bay
from faultrecords.errors import RecordError
from faultrecords.record import AnalogChannel, Record
from faultrecords.relay_report import RelayReport
from linemath.finding import Finding
from twinline.analysis.inspection.result import InspectionTable
from twinline.errors import user_errors
from twinline.files.records.storage import open_record
from twinline.reports.relay import relay_answer, relay_settings

_MOST_CHANGES_SHOWN = 40


class AnalogSummary(NamedTuple):
    id: str
    unit: str
    min: float | None  # as stored; None where every sample is missing
    max: float | None
    missing: int
    values: str | None  # "primary" or "secondary"; None where the record does not say
    primary: float
    secondary: float


class StatusChange(NamedTuple):
    id: str
    time_ms: float  # of its first change, from the trigger
    becomes: bool


@dataclass(frozen=True)
class RecordInspection:
    station: str
    device: str
    format: str
    frequency_hz: float | None
    start: str
    trigger: str
    samples: int
    duration_s: float
    analog: tuple[AnalogSummary, ...]
    status_channels: int
    status_changes: tuple[StatusChange, ...]
    channels: dict[str, str] | None  # what `locate` would use, with no channel map
    why_no_channels: str | None
    findings: tuple[Finding, ...]
    filtered: bool
    relay: RelayReport | None

    def to_json(self) -> dict[str, object]:
        lists = ("analog", "status_changes", "findings")
        rows = {name: [each._asdict() for each in getattr(self, name)] for name in lists}
        relay = self.relay and self.relay.to_json()
        return {"schema": 1, "kind": "comtrade", **vars(self), **rows, "relay": relay}

    def lines(self) -> list[str]:
        frequency = f", {self.frequency_hz:g} Hz" if self.frequency_hz else ""
        chosen = ", ".join(f"{role} = {terms}" for role, terms in (self.channels or {}).items())
        return [
            f"{self.format}{frequency}: station {self.station}, device {self.device}",
            f"{self.samples} samples over {self.duration_s:.6g} s; {len(self.analog)} analog and "
            f"{self.status_channels} status channels",
            f"Start {self.start}, trigger {self.trigger}",
            f"Channels for locate: {chosen or self.why_no_channels}",
            *(_relay_lines(self.relay) if self.relay else ()),
        ]

    def tables(self) -> list[InspectionTable]:
        analog: list[list[object]] = [
            [
                *(f"#{number}", each.id, each.unit),
                *(None if end is None else f"{end:.6g}" for end in (each.min, each.max)),
                *(each.values, f"{each.primary:g}/{each.secondary:g}", each.missing),
            ]
            for number, each in enumerate(self.analog, start=1)
        ]
        headings = ["", "id", "unit", "min", "max", "values", "ratio", "missing"]
        shown = self.status_changes[:_MOST_CHANGES_SHOWN]
        changes: list[list[object]] = [[c.id, f"{c.time_ms:.1f}", int(c.becomes)] for c in shown]
        title = f"First changes of status ({len(shown)} of {len(self.status_changes)})"
        tables: list[InspectionTable] = [
            ("Analog channels", headings, analog),
            (title, ["id", "ms from trigger", "becomes"], changes),
        ]
        return [table for table in tables if table[2]]


@user_errors()
def inspect_record(path: str | Path) -> RecordInspection:
    record = open_record(path)
    channels, why_not, findings = None, None, tuple(map(Finding._make, record.findings))
    try:
        bay = select_bay(record)
        channels = dict(bay.choice)
        known = {finding.code for finding in findings}
        findings += tuple(Finding(code, text) for code, text in bay.findings if code not in known)
    except RecordError as error:
        why_not = str(error).removeprefix(f"{record.name}: ")
    return RecordInspection(
        record.station,
        record.device,
        record.format,
        record.frequency_hz or None,
        _iso(record.start_ns),
        _iso(record.trigger_ns),
        len(record.time_s),
        record.duration_s,
        tuple(map(_summary, record.analog)),
        len(record.status),
        _changes(record),
        channels,
        why_not,
        findings,
        record.filtered,
        record.relay,
    )


def _relay_lines(relay: RelayReport) -> Iterator[str]:
    names = {"sid": relay.sid, "rid": relay.rid}
    named = ", ".join(f"{key} {name}" for key, name in names.items() if name)
    who = (relay.model or "The relay") + (f" ({named})" if named else "")
    yield f"{who} says: {relay_answer(relay, 'its end')}"
    if settings := relay_settings(relay):
        yield f"Its settings, in primary values: {settings}"


def _summary(channel: AnalogChannel) -> AnalogSummary:
    missing = int(np.isnan(channel.values).sum())
    low, high = (
        float(extreme(channel.values)) if missing < len(channel.values) else None
        for extreme in (np.nanmin, np.nanmax)
    )
    side = {True: "primary", False: "secondary", None: None}[channel.is_primary]
    ratio = channel.primary, channel.secondary
    return AnalogSummary(channel.id, channel.unit, low, high, missing, side, *ratio)


def _changes(record: Record) -> tuple[StatusChange, ...]:
    trigger_s = (record.trigger_ns - record.start_ns) * 1e-9
    changes = []
    for channel in record.status:
        values = channel.values
        if at := int(np.argmax(values != values[0])):
            time_s = record.time_s[at] + sum(g.length_s for g in record.gaps if g.sample <= at)
            changes.append(StatusChange(channel.id, 1e3 * float(time_s - trigger_s), not values[0]))
    return tuple(sorted(changes, key=lambda change: change.time_ms))


def _iso(time_ns: int) -> str:
    moment = datetime.fromtimestamp(0, UTC) + timedelta(microseconds=time_ns // 1000)
    return f"{moment:%Y-%m-%dT%H:%M:%S.%f}"
