"""Measure a line's wave velocity from an energisation or from a fault outside it."""

from dataclasses import dataclass
from pathlib import Path

from linemath.events.alignment import lead_s
from linemath.waves.fronts import first_front
from linemath.waves.travel import (
    LIGHT_M_PER_S,
    transit_from_energisation_s,
    transit_from_external_fault_s,
    travel_from,
)
from twinline.analysis.locate.recordings import EndFiles, read_ends, too_slow_for_waves
from twinline.errors import user_errors
from twinline.files.records.storage import RecordSource


@dataclass(frozen=True)
class WaveVelocity:
    """The mean velocity over the line file's length, which cancels an error in that length."""

    event: str  # "energisation" or "external_fault"
    transit_us: float
    velocity_km_per_s: float

    @property
    def of_light(self) -> float:
        return self.velocity_km_per_s * 1e3 / LIGHT_M_PER_S

    def to_json(self) -> dict[str, object]:
        return {
            "schema": 1,
            "event": self.event,
            "transit_us": round(self.transit_us, 3),
            "velocity_km_per_s": round(self.velocity_km_per_s),
            "of_light": round(self.of_light, 5),
        }


@user_errors()
def measure_velocity(
    line: str | Path,
    local: RecordSource,
    *,
    remote: RecordSource | None = None,
    circuit: int = 1,
    channels: str | None = None,
    remote_channels: str | None = None,
) -> WaveVelocity:
    """From one end's record of closing onto the open line, or both ends' of an external fault."""
    files = [EndFiles(local, channels), *([EndFiles(remote, remote_channels)] if remote else [])]
    own, ends, *_ = read_ends(line, files, circuit=circuit, needs=())
    network = own.network
    travel = travel_from(network, ends[0].terminal)
    recordings, fronts = [], []
    for end in ends:
        if end.wave is None:
            assert end.power
            raise too_slow_for_waves(end.power)
        recordings.append(end.wave)
        with end.wave.named(volts=False):
            fronts.append(first_front(end.wave.waveforms))
    with recordings[0].named(volts=False):
        if remote:
            transit_s = transit_from_external_fault_s(
                travel, fronts[0], fronts[1], lead_s(*recordings)
            )
        else:
            transit_s = transit_from_energisation_s(travel, fronts[0])
    event = "external_fault" if remote else "energisation"
    return WaveVelocity(event, transit_s * 1e6, network.length_m(circuit) / transit_s / 1e3)
