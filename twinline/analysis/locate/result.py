"""What `locate` returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from pathlib import Path
from typing import NamedTuple

from faultrecords.relay_report import RelayReport
from linemath.finding import Finding
from linemath.location.result import Location
from linemath.network import Network, Terminal
from linemath.signals.timing.window import FaultWindow
from twinline.analysis.locate.display import LocationDisplay
from twinline.analysis.story.result import Story
from twinline.files.schema.impedances import M_PER_MILE
from twinline.files.tower_list import Patrol

METHODS = {
    "takagi": "one end, not compensated for coupling (Calero 28 without its mutual term)",
    "takagi_incremental": "one end, polarised by the pure-fault current (Dragomir 10)",
    "mutual": "one end, compensated with the parallel 3I0 (Calero 28 and 29)",
    "remote_source": "one end, long-line equations and the far source",
    "learnt_source": "one end, fitted with earlier faults, which show the far source",
    "open_far_end": "one end, long-line equations with the far breaker open",
    "mutual_difference": "one end, long-line equations and the parallel circuit's far voltage",
    "two_ended_lumped": "both ends, series impedance only (Dragomir 13)",
    "two_ended": "both ends, long-line equations in phase quantities",
    "time_domain": "all ends, on waveforms, with each series capacitor's voltage worked out",
    "travelling_wave": "travelling waves (Shrestha 1, or one end's echo)",
}
_ALIGNED_BY = {
    "shared_voltage": "by the shared voltage",
    "load_flow": "by the inception and the load flow",
    "clock": "taken on trust",
}


@dataclass(frozen=True)
class RecordUsed:
    bay: str
    file: str
    station: str
    start_ns: int
    rate_hz: float
    channels: Mapping[str, str]
    offset_s: float | None = None  # how far its clock is ahead of the local record's
    aligned_by: str | None = None
    arrival_s: float | None = None  # of its first travelling wave, from its first sample

    @property
    def timing(self) -> str:
        if self.arrival_s is not None:
            return f"first wave at {self.arrival_s * 1e6:.2f} µs"
        if self.offset_s is None or self.aligned_by is None:
            return "reference"
        return f"clock {self.offset_s:+.6f} s, {_ALIGNED_BY[self.aligned_by]}"

    @property
    def channel_text(self) -> str:
        return ", ".join(
            role if role == terms else f"{role} = {terms}" for role, terms in self.channels.items()
        )

    def to_json(self) -> dict[str, object]:
        return {
            "bay": self.bay,
            "file": self.file,
            "station": self.station,
            "rate_hz": round(self.rate_hz, 4),
            "channels": dict(self.channels),
            "offset_s": None if self.offset_s is None else round(self.offset_s, 7),
            "aligned_by": self.aligned_by,
            "arrival_s": None if self.arrival_s is None else round(self.arrival_s, 9),
        }


class FurtherFault(NamedTuple):
    """A later fault on the line, such as in a dead time or on reclosing."""

    delay_s: float  # from the first's inception
    location: Location

    def to_json(self) -> dict[str, object]:
        return self.location.to_json() | {"delay_ms": round(1e3 * self.delay_s, 1)}


@dataclass(frozen=True)
class LocatedFault(LocationDisplay):
    """The best answer, each end's own, and what they rest on."""

    network: Network
    location: Location
    ends: tuple[Location, ...]  # single-ended, each from its own bus
    window: FaultWindow | None  # in the local record's time; None with travelling waves alone
    records: tuple[RecordUsed, ...]
    patrol: Patrol | None = None
    line_name: str = ""
    relays: Mapping[Terminal, RelayReport] = field(default_factory=dict)  # their own answers
    story: Story = field(default_factory=Story)
    further_faults: tuple[FurtherFault, ...] = ()
    report: Path | None = None

    @property
    def fault_type(self) -> str | None:
        return self.location.fault_type and self.location.fault_type.value

    @property
    def distance_km(self) -> float | None:
        distance_m = self.location.distance_m
        return None if distance_m is None else distance_m / 1e3

    @property
    def range_km(self) -> tuple[float, float] | None:
        range_m = self.location.range_m
        return range_m and (range_m[0] / 1e3, range_m[1] / 1e3)

    @property
    def leg(self) -> str | None:
        return self.location.leg

    @property
    def method(self) -> str | None:
        return self.location.method

    @property
    def methods_km(self) -> dict[str, float]:
        return {name: each / 1e3 for name, each in self.location.methods_m.items()}

    @property
    def warnings(self) -> tuple[Finding, ...]:
        return self.location.warnings

    @property
    def time(self) -> str | None:
        """The time of the inception or the first wave, by the local record's clock."""
        record = self.records[0]
        since_s = self.window.inception_s if self.window else record.arrival_s
        if since_s is None:
            return None
        elapsed = timedelta(microseconds=record.start_ns // 1000, seconds=since_s)
        return (datetime(1970, 1, 1) + elapsed).isoformat(timespec="milliseconds")

    def to_json(self) -> dict[str, object]:
        network, circuit = self.network, self.location.terminal.circuit
        impedances = {"z1_ohm": network.z1_ohm(circuit), "z0_ohm": network.z0_ohm(circuit)}
        distance_m, range_m, window = self.location.distance_m, self.location.range_m, self.window
        return self.location.to_json() | {
            "distance_mi": None if distance_m is None else round(distance_m / M_PER_MILE, 4),
            "range_mi": range_m and [round(each / M_PER_MILE, 4) for each in range_m],
            "time": self.time,
            "line": {
                "name": self.line_name,
                "length_km": round(self.location.length_m / 1e3, 4),
                **{
                    key: None if key in network.missing else [round(z.real, 4), round(z.imag, 4)]
                    for key, z in impedances.items()
                },
                "z1_tolerance_percent": round(100 * network.z1_tolerance, 4),
                "z0_tolerance_percent": round(100 * network.z0_tolerance, 4),
            },
            "tower": self.patrol and self.patrol.to_json(),
            "single_ended": [each.to_json() for each in self.ends],
            "further_faults": [each.to_json() for each in self.further_faults],
            "window": window
            and {
                "inception_s": round(window.inception_s, 6),
                "start_ms": round((window.start_s - window.inception_s) * 1e3, 2),
                "end_ms": round((window.end_s - window.inception_s) * 1e3, 2),
                "frequency_hz": round(window.frequency_hz, 3),
            },
            "relays": [{"bay": bay.name} | each.to_json() for bay, each in self.relays.items()],
            "records": [each.to_json() for each in self.records],
            "story": self.story.to_json(),
        }
