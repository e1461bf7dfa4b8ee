"""From an event's files to the phasors that the estimators take, without the line's impedances."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from linemath.estimation.correction import twin_of
from linemath.estimation.estimate import estimate_impedances
from linemath.estimation.line_model import typical_z1_ohm
from linemath.estimation.network import known_line
from linemath.estimation.observation import KnownLine, Observation
from linemath.events.by_waves import find_waves, locate_by_clocks
from linemath.events.line_data import is_flowing, with_states_shown
from linemath.events.measuring import End, measure_faults
from linemath.events.recording import EndRecordings, Recording
from linemath.events.wiring import check_wiring
from linemath.finding import Finding
from linemath.network import CircuitState, Network, Terminal, sequence_values, transposed_matrix
from linemath.signals.phasors import BayPhasors
from twinline.analysis.locate.recordings import EndFiles, read_ends
from twinline.errors import TwinlineError
from twinline.files.event_list import EventTable
from twinline.files.line import LineFile

_UNEVEN_LINE = 0.02  # of the length: how far unlike sections may shift a fault's share of Z
_CABLE_F_PER_M = 30e-12  # no overhead line has this much
_WAVES_UNCHECKED = Finding(
    "waves_unchecked",
    "The phasors alone cannot place this fault, so nothing checks the travelling waves' distance. "
    "The result holds only if both recorders' clocks are locked to one source.",
)
_CABLE_UNTIMED = Finding(
    "velocity_unknown",
    "The travelling waves were not used: a section has a cable's capacitance and no "
    "velocity_km_per_s. Add that, which cannot be worked out from the impedances under test.",
)


@dataclass(frozen=True, eq=False)
class MeasuredEvent:
    line: LineFile
    event: Observation
    distance_by: str  # "user", "travelling_wave" or "two_ended"
    ends: list[tuple[End, Recording]]
    warnings: tuple[Finding, ...]

    @property
    def terminal(self) -> Terminal:
        return self.ends[0][0].terminal


def measure(
    line: str | Path, given: EventTable, end: str | None, circuit: int | None
) -> MeasuredEvent:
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
    own, ends, *_ = read_ends(line, files, needs=(), end=end, circuit=circuit)
    network, circuit = own.network, ends[0].terminal.circuit
    other = twin_of(network, circuit)
    blind = _without_impedances(network)
    if given.parallel_state and other is None:
        message = f"{line}: has no parallel circuit, but an event gives its parallel_state. Add it."
        raise TwinlineError("no_parallel_circuit", message)
    if given.parallel_state and other:
        blind = blind.with_states({other: given.parallel_state})
    seen = next(measure_faults(blind, ends))
    blind, switched = _with_states_shown(line, blind, seen.ends, other)
    seen = check_wiring(blind, seen)
    local, remote = seen.ends
    event = Observation(
        local.phasors,
        remote.phasors,
        blind.circuit(other).state if other else None,
        _parallel_bay(local, other),
        _parallel_bay(remote, other),
        synchronised=seen.alignments[remote.terminal].synchronised,
    )
    event, distance_by, warnings = _with_distance(event, network, ends, given.distance_km)
    margin_m = event.distance_error_m + _unevenness_m(network, circuit)
    event = replace(event, distance_error_m=margin_m)
    pairs = zip(seen.ends, ends, strict=True)
    shown = [(each, recordings.power) for each, recordings in pairs if recordings.power]
    for each, recording in shown:
        warnings += [
            Finding(w.code, f"{recording.name}: {w.message}") for w in each.phasors.warnings
        ]
        warnings += recording.warnings
    return MeasuredEvent(own, event, distance_by, shown, (*seen.warnings, *switched, *warnings))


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
    """The corridor with typical impedances, so that the settings cannot leak in."""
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


def _with_states_shown(
    line: str | Path, network: Network, ends: tuple[End, ...], twin: int | None
) -> tuple[Network, list[Finding]]:
    """Set the parallel circuit's state from its currents.

    Otherwise one that is given as open, but carried current, would add its Z0m to Z0 unnoticed.
    """
    warnings = []
    for end in ends:
        network, switched = with_states_shown(network, end)
        warnings += switched
    if twin and network.circuit(twin).state is CircuitState.OPEN:
        for end in (each for each in ends if twin in each.parallel):
            currents = end.parallel[twin]
            unsorted = currents.phases_a is None or currents.prefault_a is None
            if unsorted and is_flowing(network, end, abs(currents.residual_a)):
                raise TwinlineError(
                    "state_differs",
                    f"{line}: circuit {twin} is given as open, but its record at bus "
                    f"{end.terminal.bus} shows earth current. Set its state to in_service or "
                    "earthed, as it was during this fault.",
                )
    return network, warnings


def _unevenness_m(network: Network, circuit: int) -> float:
    return _UNEVEN_LINE * network.length_m(circuit) if len(network.route(circuit)) > 1 else 0.0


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
        error_a=currents.error * currents.phases_a,
    )


def _with_distance(
    event: Observation, network: Network, ends: list[EndRecordings], distance_km: float | None
) -> tuple[Observation, str, list[Finding]]:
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
    if not (near and far):
        return event, "two_ended", warnings
    if _has_untimed_cable(network, terminal.circuit):
        return event, "two_ended", [*warnings, _CABLE_UNTIMED]
    found = locate_by_clocks(_without_impedances(network), terminal, near, far)
    warnings += found.warnings
    if found.distance_m is None or found.range_m is None:
        return event, "two_ended", warnings
    margin_m = max(abs(edge_m - found.distance_m) for edge_m in found.range_m)
    # With its distance left free, the fit is a locator that needs no settings.
    fitted = estimate_impedances(known_line(network, terminal.circuit), [event])
    (free,), poor = fitted.events, any(each.code == "poor_fit" for each in fitted.warnings)
    if poor or free.distance_m is None or free.distance_uncertainty_m is None:
        warnings.append(_WAVES_UNCHECKED)
    else:
        allowed_m = (
            margin_m + free.distance_uncertainty_m + _unevenness_m(network, terminal.circuit)
        )
        if abs(found.distance_m - free.distance_m) > allowed_m:
            return event, "two_ended", [*warnings, _rejected(found.distance_m, free.distance_m)]
    placed = replace(event, distance_m=found.distance_m, distance_error_m=margin_m)
    return placed, "travelling_wave", warnings


def _has_untimed_cable(network: Network, circuit: int) -> bool:
    for section in network.route(circuit):
        rows = section.rows(circuit)
        c1_f_per_m = sequence_values(section.c_f_per_m[rows, rows])[0].real
        if c1_f_per_m > _CABLE_F_PER_M and not section.velocity_m_per_s:
            return True
    return False


def _rejected(waves_m: float, phasors_m: float) -> Finding:
    return Finding(
        "waves_rejected",
        f"The travelling waves put the fault at {waves_m / 1e3:.1f} km and the phasors at "
        f"{phasors_m / 1e3:.1f} km, so the waves were not used. Check that both recorders' "
        "clocks are locked to one source, and the line's length and velocity.",
    )
