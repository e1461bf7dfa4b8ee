"""Hold the line file against the records and against real lines, and say where it is wrong."""

import math
from collections.abc import Iterator
from dataclasses import replace

from linemath.events.measuring import End
from linemath.finding import Finding
from linemath.location.parallel import ParallelCurrents, is_idle
from linemath.location.result import MAY_BE_BEYOND, Location, not_on_line
from linemath.network import CircuitState, Network, Section, sequence_values
from linemath.waves.travel import LIGHT_M_PER_S

# Gas-insulated lines have about 0.2 mH/km, and widely spaced single conductors 1.5.
_INDUCTANCE_H_PER_M = (0.15e-6, 1.8e-6)
_LEAST_OVERHEAD_H_PER_M = 0.6e-6
_MOST_R_PER_X = 4.0
# Of overhead lines: the velocity that L and C give, of light's; and Z0 over Z1.
_VELOCITY = (0.8, 1.12)
_Z0_OVER_Z1 = (1.4, 6.5)
_LOADED = 0.5  # of this circuit's load: far more than coupling induces
_CHARGING = 0.1  # the most active power that goes with charging, for each var
_FLOWING = 0.02  # of this circuit's fault current: less leaves Z0 unobservable in any state
_ABOVE_NOISE = 0.001  # the drop that a current makes along the line, of the voltage
_OVERHEAD_F_PER_M = 25e-12  # as much as 3I0 can see, in a circuit that is open at its far end
_IN_STEP = 0.3  # how far the phases of an earthed circuit's induced current may differ

NO_Z0 = Finding("z0_unknown", "One end alone cannot place it without z0_ohm in the line file.")


def judged_by_line_data(network: Network, location: Location) -> Location:
    """An answer that rests on impedances such as no line has may lie anywhere."""
    circuit = location.terminal.circuit
    to_earth = location.fault_type is not None and len(location.fault_type.phases) == 1
    for section in network.route(circuit):
        for key, problem in _implausible(network, section, circuit):
            location = location.warned(Finding("unusual_impedance", f"The line file's {problem}"))
            if key == "z1_ohm" or (to_earth and location.method != "two_ended"):
                location = location.widened(0, location.length_m)
    return _judged_by_own_state(network, location)


def _implausible(network: Network, section: Section, circuit: int) -> Iterator[tuple[str, str]]:
    """Ohms per km, secondary ohms, and [X, R] or [size, angle], all pass for [R, X] in a file."""
    z1_ohm, z0_ohm = section.z_sequence(circuit)
    henries = z1_ohm.imag / section.length_m / (math.tau * network.frequency_hz)
    rows = section.rows(circuit)
    farads = sequence_values(section.c_f_per_m[rows, rows])[0].real
    per_km = z1_ohm / section.length_m * 1e3
    z1_text = f"Z1 comes to {per_km.real:.3g} + j{per_km.imag:.3g} ohms per km"
    check = "Check the length, and that impedances are [R, X] in primary ohms for the whole line."
    least, most = _INDUCTANCE_H_PER_M
    if not least <= henries <= most or z1_ohm.real > _MOST_R_PER_X * z1_ohm.imag:
        yield "z1_ohm", f"{z1_text}, which is unlike any transmission line. {check}"
        return
    overhead = farads < _OVERHEAD_F_PER_M if farads else henries > _LEAST_OVERHEAD_H_PER_M
    if not overhead:
        return
    if farads and not _VELOCITY[0] < (henries * farads) ** -0.5 / LIGHT_M_PER_S < _VELOCITY[1]:
        yield "z1_ohm", f"{z1_text}, which no line with {farads * 1e12:.3g} nF/km has. {check}"
    if "z0_ohm" in network.missing:
        return
    ratio = abs(z0_ohm / z1_ohm)
    z0_text = f"Z0 is {ratio:.2f} times its Z1, where overhead lines have 2 to 5."
    if ratio < _Z0_OVER_Z1[0]:
        yield "z0_ohm", f"{z0_text} K0 = (Z0 - Z1) / 3Z1 was probably given for Z0/Z1: use k0."
    elif ratio > _Z0_OVER_Z1[1]:
        yield "z0_ohm", f"{z0_text} Z0/Z1 was probably given for K0: use z0_over_z1."
    elif z0_ohm.real > z0_ohm.imag:
        yield "z0_ohm", f"Z0 has more resistance than reactance. {check}"
    for other in set(section.circuits) - {circuit}:
        z0m_ohm = section.z_sequence(circuit, other)[1]
        if abs(z0m_ohm) > 1.2 * abs(z0_ohm - z1_ohm) or z0m_ohm.real > z0m_ohm.imag + 1e-6:
            yield "z0m_ohm", f"Z0m is more than Z0 - Z1, or is not inductive. {check}"


def with_states_shown(network: Network, end: End) -> tuple[Network, list[Finding]]:
    """The parallel circuits in the states that their currents show, whatever the line file says."""
    states, warnings = {}, []
    for number, currents in end.parallel.items():
        said = network.circuit(number).state
        if said is not CircuitState.IN_SERVICE and _carried_load(network, end, currents):
            states[number], why = CircuitState.IN_SERVICE, "load before the fault"
        elif said is CircuitState.OPEN and (shown := _state_in_fault(network, end, currents)):
            states[number], why = shown, "current during the fault"
        else:
            continue
        message = (
            f"The line file has circuit {number} {said.value}, but it carried {why}. "
            f"It was taken to be {states[number].value.replace('_', ' ')}."
        )
        warnings.append(Finding("state_differs", message))
    return network.with_states(states), warnings


def is_flowing(network: Network, end: End, amperes: float) -> bool:
    """Whether a parallel circuit's current is more than noise, and than it takes to charge it."""
    own, circuit = end.phasors, end.terminal.circuit
    drop_v = amperes * abs(network.z1_ohm(circuit))
    farads = sum(
        max(each.c_f_per_m.max(), _OVERHEAD_F_PER_M) * each.length_m
        for each in network.route(circuit)
    )
    charging_a = math.tau * own.frequency_hz * farads * abs(own.fault_v - own.prefault_v).max()
    return bool(
        amperes > _FLOWING * abs(own.fault_a).max() + charging_a
        and drop_v > _ABOVE_NOISE * abs(own.prefault_v).max()
    )


def _carried_load(network: Network, end: End, currents: ParallelCurrents) -> bool:
    if currents.prefault_a is None or is_idle(network, end.terminal, end.phasors):
        return False
    power_va = (end.phasors.prefault_v * currents.prefault_a.conj()).sum()
    if abs(power_va.real) < _CHARGING * -power_va.imag:  # as when it is open at its far end
        return False
    return bool(abs(currents.prefault_a).min() > _LOADED * abs(end.phasors.prefault_a).max())


def _state_in_fault(network: Network, end: End, currents: ParallelCurrents) -> CircuitState | None:
    """An earthed circuit carries one current in all its phases. 3I0 alone cannot show that."""
    if currents.phases_a is None or currents.prefault_a is None:
        return None
    change_a = currents.phases_a - currents.prefault_a
    largest_a = abs(change_a).max()
    if not is_flowing(network, end, largest_a):
        return None
    in_step = abs(change_a - change_a.mean()).max() < _IN_STEP * largest_a
    return CircuitState.EARTHED if in_step else CircuitState.IN_SERVICE


def _judged_by_own_state(network: Network, location: Location) -> Location:
    """A circuit that is out of service still shows its neighbour's fault, by coupling.

    The locators take it to be switched onto a fault. Only a clear answer bears that out.
    """
    own = network.circuit(location.terminal.circuit)
    if own.state is CircuitState.IN_SERVICE or location.distance_m is None:
        return location
    said = f"the line file has circuit {own.number} {own.state.value}"
    if location.has(MAY_BE_BEYOND.code, "ends_disagree"):
        reason = not_on_line(f"{said}, and its record shows no clear fault of its own")
        return replace(location, warnings=()).refused(reason)
    message = (
        f"The fault shows on this circuit, though {said}. Correct that: parallel_state is "
        "circuit 2's, and [[circuit]] tables give each circuit its own state."
    )
    return location.warned(Finding("state_differs", message))
