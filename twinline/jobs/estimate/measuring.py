"""From an event's files to the phasors that the estimators take, without the line's impedances."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from linemath.caveat import Caveat
from linemath.estimation.correction import twin_of
from linemath.estimation.event import Event, KnownLine
from linemath.estimation.line_model import typical_z1_ohm
from linemath.network import Network, Terminal, sequence_values, transposed_matrix
from linemath.signals.phasors import BayPhasors
from linemath.waves.locating import locate_by_both_fronts
from twinline.errors import TwinlineError
from twinline.files.event_list import EventTable
from twinline.jobs.locate.answer import find_waves
from twinline.jobs.locate.event import End, measure_event
from twinline.jobs.locate.job import read_ends
from twinline.jobs.locate.polarity import with_polarity_corrected
from twinline.jobs.locate.recordings import EndFiles, EndRecordings, Recording

_UNEVEN_LINE = 0.02  # of the length: how far unlike sections may shift a fault's share of Z


@dataclass(frozen=True, eq=False)
class Measured:
    network: Network  # as the line file has it
    event: Event
    distance_by: str  # "user", "travelling_wave" or "two_ended"
    ends: list[tuple[End, Recording]]
    warnings: tuple[Caveat, ...]

    @property
    def terminal(self) -> Terminal:
        return self.ends[0][0].terminal


def measure(line: str | Path, given: EventTable, end: str | None, circuit: int) -> Measured:
    files = [
        _files(given.local, given.channels, given.parallel, given.parallel_channels, given.wave),
        _files(
            given.remote,
            given.remote_channels,
            given.remote_parallel,
            given.remote_parallel_channels,
            given.remote_wave,
        ),
    ]
    network, ends = read_ends(line, files, needs=(), end=end, circuit=circuit)
    other = twin_of(network, circuit)
    blind = _without_impedances(network)
    if given.parallel_state and other is None:
        message = f"{line}: has no parallel circuit, but an event gives its parallel_state. Add it."
        raise TwinlineError("no_parallel_circuit", message)
    if given.parallel_state and other:
        blind = blind.with_states({other: given.parallel_state})
    seen = with_polarity_corrected(blind, measure_event(blind, ends[0], ends[1]))
    assert seen.remote
    event = Event(
        seen.local.phasors,
        seen.remote.phasors,
        blind.circuit(other).state if other else None,
        _parallel_bay(seen.local, other),
        _parallel_bay(seen.remote, other),
        synchronised=seen.synchronised,
    )
    event, distance_by, warnings = _with_distance(event, blind, ends, given.distance_km)
    if len(network.route(circuit)) > 1:
        doubt_m = event.distance_doubt_m + _UNEVEN_LINE * network.length_m(circuit)
        event = replace(event, distance_doubt_m=doubt_m)
    pairs = zip((seen.local, seen.remote), ends, strict=True)
    shown = [(each, recordings.power) for each, recordings in pairs if recordings.power]
    for each, recording in shown:
        warnings += [
            Caveat(w.code, f"{recording.bay.name}: {w.message}") for w in each.phasors.warnings
        ]
        warnings += [Caveat(*finding) for finding in recording.bay.findings]
    return Measured(network, event, distance_by, shown, (*seen.warnings, *warnings))


def known_line(network: Network, circuit: int) -> KnownLine:
    route, length_m = network.route(circuit), network.length_m(circuit)

    def mean_f_per_m(other: int) -> tuple[float, float]:
        whole_f = np.zeros((3, 3))
        for section in (each for each in route if other in each.circuits):
            whole_f += (
                section.c_f_per_m[section.rows(circuit), section.rows(other)] * section.length_m
            )
        positive, zero = sequence_values(whole_f / length_m)
        return positive.real, zero.real

    c1, c0 = mean_f_per_m(circuit)
    c0m = next((mean_f_per_m(other)[1] for other in network.coupled_to(circuit)), None)
    return KnownLine(length_m, network.frequency_hz, c1 or None, c0 or None, c0m or None)


def _files(
    record: Path,
    channels: str | None,
    parallel: Path | None,
    its_channels: str | None,
    wave: Path | None,
) -> EndFiles:
    maps = [its_channels] if its_channels else []
    return EndFiles(record, channels, [parallel] if parallel else [], maps, wave)


def _without_impedances(network: Network) -> Network:
    """The same corridor strung with a typical line. Nothing past here can see the settings."""
    z1_ohm_per_m = (0.1 + 1j) * typical_z1_ohm(KnownLine(1.0, network.frequency_hz))
    sections = []
    for section in network.sections:
        count = len(section.circuits)
        z = z1_ohm_per_m * transposed_matrix(
            np.ones(count, complex), 1.5 * (np.eye(count) + 1).astype(complex)
        )
        sections.append(replace(section, z_ohm_per_m=z, c_f_per_m=0 * section.c_f_per_m))
    missing = network.missing | {"z1_ohm", "z0_ohm"}
    return replace(network, sections=tuple(sections), sources=(), missing=missing, z0m_known=False)


def _parallel_bay(end: End, circuit: int | None) -> BayPhasors | None:
    currents = end.parallel.get(circuit) if circuit else None
    if currents is None or currents.phases_a is None or currents.prefault_a is None:
        return None
    own = end.phasors
    return BayPhasors(
        own.prefault_v,
        currents.prefault_a,
        own.fault_v,
        currents.phases_a,
        own.frequency_hz,
        doubt_a=currents.doubt * currents.phases_a,
    )


def _with_distance(
    event: Event, network: Network, ends: list[EndRecordings], distance_km: float | None
) -> tuple[Event, str, list[Caveat]]:
    terminal = ends[0].terminal
    if distance_km is not None:
        length_km = network.length_m(terminal.circuit) / 1e3
        if not 0 <= distance_km <= length_km:
            raise TwinlineError(
                "bad_distance",
                f"The distance of {distance_km:g} km is not on the line. Give it from bus "
                f"{terminal.bus}, between 0 and {length_km:g} km.",
            )
        return replace(event, distance_m=1e3 * distance_km), "user", []
    (near, far), warnings = find_waves(ends)
    if near and far:
        lead_s = near.recording.lead_s(far.recording)
        found = locate_by_both_fronts(network, terminal, near.front, far.front, lead_s)
        warnings += found.warnings
        if found.distance_m is not None and found.range_m:
            doubt_m = max(abs(edge_m - found.distance_m) for edge_m in found.range_m)
            placed = replace(event, distance_m=found.distance_m, distance_doubt_m=doubt_m)
            return placed, "travelling_wave", warnings
    return event, "two_ended", warnings
