"""What a survey has learnt of each stream."""

import cmath
import math
from dataclasses import dataclass
from typing import ClassVar

from processbus.codec.goose import GooseFrame
from processbus.codec.link import LinkHeader, format_mac
from processbus.codec.sv import Asdu
from processbus.survey.layout import Layout

NO_DESTINATION = bytes(6)  # in a cooked capture


@dataclass(frozen=True)
class SeenStream:
    kind: ClassVar[str]
    id: str
    link: LinkHeader  # of its first frame
    frames: int
    first_ns: int
    last_ns: int
    conf_rev: int  # of its last frame
    conf_rev_changes: int
    size: int  # the channels or members of its last frame
    size_changes: int
    lost: int  # this and the next three count samples for SV, and frames for GOOSE
    duplicates: int
    redundant: int  # second copies by PRP or HSR
    out_of_order: int
    jumps: int
    wrong_lengths: int  # frames whose Length is not their PDU's

    @property
    def destination(self) -> str | None:
        mac = self.link.address.mac
        return None if mac == NO_DESTINATION else format_mac(mac)

    def to_json(self) -> dict[str, object]:
        address = self.link.address
        return {
            "kind": self.kind,
            "id": self.id,
            "appid": address.appid,
            "frames": self.frames,
            "mac": self.destination,
            "source_mac": format_mac(self.link.source),
            "vlan_id": address.vlan_id,
            "vlan_priority": None if address.vlan_id is None else address.vlan_priority,
            "simulated": self.link.simulate,
            "conf_rev": self.conf_rev,
            "first_ns": self.first_ns,
            "last_ns": self.last_ns,
            "duplicates": self.duplicates,
            "redundant": self.redundant,
            "out_of_order": self.out_of_order,
            "counter_jumps": self.jumps,
        }


@dataclass(frozen=True)
class SeenChannel:
    name: str
    unit: str  # "A", "V", or "count" where the layout is unknown
    scale: float  # of the unit, per count
    rms: float | None  # in the unit, over all the samples that are not invalid
    phasor: complex | None  # rms, over the last two cycles
    invalid: int
    questionable: int
    flags: tuple[str, ...]  # the other quality bits that were ever set

    @property
    def angle_deg(self) -> float | None:
        return None if self.phasor is None else math.degrees(cmath.phase(self.phasor))


@dataclass(frozen=True)
class SeenSv(SeenStream):
    kind: ClassVar[str] = "sv"
    first: Asdu
    asdus: int
    asdus_per_frame: int
    last_smp_cnt: int
    rate_hz: int | None  # the nominal rate, where it shows
    wrap: int | None
    arrival_rate_hz: float | None
    interval_ns: tuple[int, float, int] | None  # least, mean and greatest, from frame to frame
    jitter_ns: float | None  # their standard deviation
    smp_synch: int
    unsynchronised: int
    frequency_hz: float | None
    layout: Layout
    channels: tuple[SeenChannel, ...]  # none unless the samples are pairs of INT32 and quality

    def to_json(self) -> dict[str, object]:
        interval = self.interval_ns and [ns / 1e3 for ns in self.interval_ns]
        return super().to_json() | {
            "asdus": self.asdus,
            "asdus_per_frame": self.asdus_per_frame,
            "lost_samples": self.lost,
            "first_smp_cnt": self.first.smp_cnt,
            "last_smp_cnt": self.last_smp_cnt,
            "smp_synch": self.smp_synch,
            "rate_hz": self.rate_hz,
            "arrival_rate_hz": self.arrival_rate_hz,
            "interval_us": interval and dict(zip(("min", "mean", "max"), interval, strict=True)),
            "jitter_us": None if self.jitter_ns is None else self.jitter_ns / 1e3,
            "frequency_hz": self.frequency_hz,
            "layout": self.layout.value,
            "first_values": self.first.values,
            "first_quality": self.first.qualities,
            "rms": [channel.rms for channel in self.channels],
            "channels": [
                {
                    "name": channel.name,
                    "unit": channel.unit,
                    "scale": channel.scale,
                    "magnitude": None if channel.phasor is None else abs(channel.phasor),
                    "angle_deg": channel.angle_deg,
                    "invalid_samples": channel.invalid,
                    "questionable_samples": channel.questionable,
                    "flags": list(channel.flags),
                }
                for channel in self.channels
            ],
        }


@dataclass(frozen=True)
class SeenGoose(SeenStream):
    kind: ClassVar[str] = "goose"
    first: GooseFrame
    last_st_num: int
    states: int
    expiries: int  # gaps that outlasted the time allowed to live
    silent_changes: int  # the data changed and stNum did not
    nds_com_frames: int

    def to_json(self) -> dict[str, object]:
        return super().to_json() | {
            "dat_set": self.first.dat_set,
            "go_id": self.first.go_id,
            "entries": self.size,
            "first_st_num": self.first.st_num,
            "last_st_num": self.last_st_num,
            "states": self.states,
            "lost_frames": self.lost,
            "expiries": self.expiries,
        }
