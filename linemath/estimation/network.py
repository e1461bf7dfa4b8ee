"""Estimate one circuit of a network, and keep only what the fit's uniform line can show of it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from linemath.errors import LineMathError
from linemath.estimation import correction
from linemath.estimation.estimate import Estimate, estimate_impedances
from linemath.estimation.observation import KnownLine, Observation
from linemath.finding import Finding
from linemath.network import (
    CircuitState,
    Network,
    Reactor,
    Terminal,
    sequence_values,
    transposed_matrix,
)

_OTHER_COUPLING = Finding(
    "coupling_not_modelled",
    "Z0 and Z0m are not given: they can be estimated only with no parallel circuit, or with one "
    "that runs beside this one all the way between the same buses.",
)
_OPEN_WITH_REACTOR = Finding(
    _OTHER_COUPLING.code,
    "Z0 and Z0m are not given: the parallel circuit was open, but its reactors let earth current "
    "flow in it. Use only faults with that circuit in service or earthed.",
)
_SECTIONS = Finding(
    "uniform_line_assumed",
    "The line has several sections, and was fitted as if uniform. Z1 holds for the whole; Z0 "
    "leans towards the sections that carried most earth current, the more so with a cable.",
)
UNLIKE = Finding(
    "unlike_circuits",
    "The line file has the two circuits differ, and the fit takes them to be alike, so what rests "
    "on that is not given. A fault with the parallel circuit open shows this one's Z1 and Z0.",
)


def estimate_circuit(network: Network, local: Terminal, events: Sequence[Observation]) -> Estimate:
    circuit = local.circuit
    events = [_without_reactors(network, local, each) for each in events]
    found = estimate_impedances(known_line(network, circuit), events)
    found = _within_the_model(found, network, circuit, events)
    return _despite_an_unlike_twin(found, correction.unlike_twin(network, circuit), events)


def _without_reactors(network: Network, local: Terminal, event: Observation) -> Observation:
    """The currents of those at the ends are taken off the bays'. The fit takes nothing else."""
    remote, others = network.remote(local), network.coupled_to(local.circuit)
    bays = {local: "local", remote: "remote"}
    if twin := correction.twin_of(network, local.circuit):
        bays |= {Terminal(bay.bus, twin): f"{name}_parallel" for bay, name in bays.items()}
    for number in (local.circuit, *others):
        for each in network.between_vts(number):
            place = each.place if isinstance(each, Reactor) else None
            at = [b for b in bays if place and place.is_at(network.place_of(b))]
            if not (at and isinstance(each, Reactor)):
                raise LineMathError(
                    "equipment_not_modelled",
                    f"Circuit {number} has a {type(each).__name__.lower()} between its ends, and "
                    "the estimate is of a uniform line. Only reactors at its ends are allowed for.",
                )
            # The voltages are the bus's, which a parallel circuit out of service does not have.
            live = number == local.circuit or event.parallel_state == CircuitState.IN_SERVICE
            if live and (bay := getattr(event, bays[at[0]])):
                z1, z0 = each.z_sequence(network.nominal_v(local.bus))
                siemens = np.linalg.inv(transposed_matrix(np.array([z1]), np.array([[z0]])))
                before_a = bay.prefault_a - siemens @ bay.prefault_v
                bay = replace(bay, prefault_a=before_a, fault_a=bay.fault_a - siemens @ bay.fault_v)
                event = replace(event, **{bays[at[0]]: bay})
    return event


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


def _within_the_model(
    found: Estimate, network: Network, circuit: int, events: Sequence[Observation]
) -> Estimate:
    route, others = network.route(circuit), network.coupled_to(circuit)
    if len(route) > 1:
        found = replace(found, warnings=(*found.warnings, _SECTIONS))
    twin = correction.twin_of(network, circuit)
    was_open = any(each.parallel_state == CircuitState.OPEN for each in events)
    if not others or (twin and not (was_open and network.between_vts(twin))):
        return found
    why = _OPEN_WITH_REACTOR if twin else _OTHER_COUPLING
    figures = {name: figure for name, figure in found.figures.items() if name == "z1"}
    return replace(found, figures=figures, warnings=(*found.warnings, why))


def _despite_an_unlike_twin(
    found: Estimate, unlike: set[str], events: Sequence[Observation]
) -> Estimate:
    coupled = [each for each in events if each.coupled]
    if not (unlike and coupled):
        return found
    # The twin's measured currents tie its impedances to this circuit's. Unmeasured, they are free.
    tied = any(event.local_parallel or event.remote_parallel for event in coupled)
    holding = () if tied and "z1" in unlike else ("z1",)
    figures = {name: each for name, each in found.figures.items() if name in holding}
    return replace(found, figures=figures, warnings=(*found.warnings, UNLIKE))
