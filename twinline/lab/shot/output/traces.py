"""A relay's record of a shot, as the curves that reports and pages draw."""

from dataclasses import dataclass

import numpy as np

from ied.events import TripEvent
from ied.protection.diagram import impedance_path, zone_outlines
from linemath.network import ComplexArray, FaultType, RealArray
from linemath.settings.model import parallel_state
from merging_unit.events import BreakerEvent
from twinline.lab.shot.result import Shot

_SHOWN_BEFORE_MS = 40
_SHOWN_AFTER_MS = 40


@dataclass(frozen=True)
class Traces:
    time_ms: RealArray  # from the inception
    volts: RealArray  # [phase, sample]
    amperes: RealArray
    fault_type: FaultType  # whose loop the path is of
    path_ohm: ComplexArray  # with zone 1's K0, until the first breaker opens
    zones: dict[str, ComplexArray]
    line_ohm: complex


def traces(shot: Shot, name: str) -> Traces:
    record = shot.records[name]
    config = next(each for each in shot.station.relays if each.name == name)
    circuit = config.terminal.circuit
    trips = [each for each in shot.events if isinstance(each, TripEvent)]
    types = [*(each.type for each in shot.scenario.faults), *(each.fault_type for each in trips)]
    fault_type = FaultType(next(filter(None, types), FaultType.AG))
    group = config.protection.groups[parallel_state(shot.scenario.network, circuit)]

    samples = np.column_stack([channel.values for channel in record.analog])
    time_ms = record.time_s * 1e3 + shot.ms_at(record.start_ns)
    cycle_ms = 1e3 / record.frequency_hz
    per_cycle = round(cycle_ms / (record.time_s[1] * 1e3))
    path_ohm = impedance_path(samples, fault_type, group.zone1.k0, per_cycle)

    switched_ms = [shot.ms_at(e.time_ns) for e in shot.events if isinstance(e, BreakerEvent)]
    if shot.origins:  # a record tells of no breaker, and none opens within a cycle of a trip
        switched_ms = [shot.ms_at(each.time_ns) + n * cycle_ms for each in trips for n in (1.5, 5)]
    last_ms = max(switched_ms, default=time_ms[-1])
    shown = (time_ms > -_SHOWN_BEFORE_MS) & (time_ms < last_ms + _SHOWN_AFTER_MS)
    # Poles open up to half a cycle before a breaker reports, and the path is then meaningless.
    during = (time_ms > 0) & (time_ms < min(switched_ms, default=last_ms) - cycle_ms / 2)
    return Traces(
        time_ms[shown],
        samples[shown, :3].T,
        samples[shown, 3:].T,
        fault_type,
        path_ohm[during],
        zone_outlines(group, fault_type),
        config.network.z1_ohm(circuit),
    )
