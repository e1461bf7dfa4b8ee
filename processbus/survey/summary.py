"""A survey's result, for programs and for people."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import NamedTuple

from processbus.codec import data
from processbus.codec.data import Data
from processbus.codec.goose import GooseFrame
from processbus.survey.layout import Layout
from processbus.survey.streams import SeenChannel, SeenGoose, SeenStream, SeenSv

_Table = tuple[str, Sequence[str], Sequence[Sequence[object]]]
_SHOWN_EVENTS = 30
_SHOWN_CHARACTERS = 72
_ADDRESS_HEADINGS = ("MAC", "APPID", "VLAN", "confRev", "Frames", "Lost")


class GooseEvent(NamedTuple):
    arrived_ns: int
    frame: GooseFrame

    def to_json(self) -> dict[str, object]:
        return {
            "arrived_ns": self.arrived_ns,
            "id": self.frame.gocb_ref,
            "st_num": self.frame.st_num,
            "sq_num": self.frame.sq_num,
            "t_ns": self.frame.t.ns,
            "values": [_plain(member) for member in self.frame.data],
        }


@dataclass(frozen=True)
class CaptureSummary:
    frames: int
    other_frames: int  # neither SV nor GOOSE
    undecodable: int
    streams: tuple[SeenStream, ...]
    events: tuple[GooseEvent, ...]  # each stream's first state, and each change
    events_left_out: int  # from the middle
    findings: tuple[tuple[str, str], ...]

    @property
    def start_ns(self) -> int:
        return min((seen.first_ns for seen in self.streams), default=0)

    @property
    def duration_s(self) -> float:
        return (max((seen.last_ns for seen in self.streams), default=0) - self.start_ns) / 1e9

    def to_json(self) -> dict[str, object]:
        return {
            "schema": 1,
            "kind": "capture",
            "frames": self.frames,
            "other_frames": self.other_frames,
            "undecodable": self.undecodable,
            "duration_s": self.duration_s,
            "streams": [seen.to_json() for seen in self.streams],
            "events": [event.to_json() for event in self.events],
            "events_left_out": self.events_left_out,
            "findings": [{"code": code, "message": message} for code, message in self.findings],
        }

    def lines(self) -> list[str]:
        line = f"{self.frames} frame{'s' * (self.frames != 1)}"
        if self.streams:
            start = datetime.fromtimestamp(self.start_ns // 10**9, UTC)
            line += f" in {self.duration_s:.3f} s from {start:%Y-%m-%d %H:%M:%S} UTC"
        return [f"{line}: {self.other_frames} of other protocols, {self.undecodable} undecodable."]

    def tables(self) -> list[_Table]:
        sv = [seen for seen in self.streams if isinstance(seen, SeenSv)]
        goose = [seen for seen in self.streams if isinstance(seen, SeenGoose)]
        is_assumed = any(seen.layout is Layout.ASSUMED for seen in sv)
        events = self.events[-_SHOWN_EVENTS:]
        total = len(self.events) + self.events_left_out
        tables: list[_Table] = [
            (
                "Sampled Values",
                ("svID", *_ADDRESS_HEADINGS, "Samples/s", "ASDUs", "smpSynch", "Jitter µs"),
                [_sv_row(seen) for seen in sv],
            ),
            (
                "Channels" + " (taken as 9-2LE's where no --scd names them)" * is_assumed,
                ("svID", "Channel", "RMS", "Last phasor", "Quality"),
                [
                    ("" if position else seen.id, *_channel_row(channel))
                    for seen in sv
                    for position, channel in enumerate(seen.channels)
                ],
            ),
            (
                "GOOSE",
                ("gocbRef", *_ADDRESS_HEADINGS, "Members", "stNum"),
                [_goose_row(seen) for seen in goose],
            ),
            (
                "GOOSE events" + (f" (the last {len(events)} of {total})" * (total > len(events))),
                ("Time s", "gocbRef", "stNum", "Values"),
                [_event_row(event, self.start_ns) for event in events],
            ),
        ]
        return [table for table in tables if table[2]]


def _address_cells(seen: SeenStream) -> tuple[object, ...]:
    address = seen.link.address
    name = seen.id + " (simulated)" * seen.link.simulate
    appid = f"{address.appid:04X}"
    return name, seen.destination, appid, address.vlan_id, seen.conf_rev, seen.frames, seen.lost


def _sv_row(seen: SeenSv) -> tuple[object, ...]:
    jitter = None if seen.jitter_ns is None else f"{seen.jitter_ns / 1e3:.1f}"
    return *_address_cells(seen), seen.rate_hz, seen.asdus_per_frame, seen.smp_synch, jitter


def _goose_row(seen: SeenGoose) -> tuple[object, ...]:
    return *_address_cells(seen), seen.size, f"{seen.first.st_num} to {seen.last_st_num}"


def _channel_row(channel: SeenChannel) -> tuple[object, ...]:
    rms = None if channel.rms is None else f"{channel.rms:.2f} {channel.unit}"
    phasor = None
    if channel.phasor is not None:
        phasor = f"{abs(channel.phasor):.2f} at {channel.angle_deg:.1f}°"
    counts = ((channel.invalid, "invalid"), (channel.questionable, "questionable"))
    quality = [f"{count} {word}" for count, word in counts if count] + list(channel.flags)
    return channel.name, rms, phasor, ", ".join(quality) or "good"


def _event_row(event: GooseEvent, start_ns: int) -> tuple[object, ...]:
    values = " ".join(map(_shown, event.frame.data))
    if len(values) > _SHOWN_CHARACTERS:
        values = values[: _SHOWN_CHARACTERS - 1] + "…"
    time_s = (event.arrived_ns - start_ns) / 1e9
    return f"{time_s:.6f}", event.frame.gocb_ref, event.frame.st_num, values


def _plain(member: Data) -> object:
    tag, value = member
    if tag in (data.STRUCTURE, data.ARRAY):
        return [_plain(inner) for inner in value]
    if tag == data.UTC_TIME:
        return {"time_ns": value.ns}
    if tag == data.FLOAT and not math.isfinite(value):
        return None
    return value.hex() if isinstance(value, bytes) else value


def _shown(member: Data) -> str:
    tag, value = member
    if tag in (data.STRUCTURE, data.ARRAY):
        inner = " ".join(map(_shown, value))
        return inner if len(value) == 1 else f"({inner})"
    if tag == data.UTC_TIME:
        return "t"
    if tag == data.BIT_STRING and len(value) == 13:
        return f"q={value}" if "1" in value else "q"
    if tag == data.BOOLEAN:
        return str(value).lower()
    return f"{value:.6g}" if tag == data.FLOAT else str(_plain(member))
