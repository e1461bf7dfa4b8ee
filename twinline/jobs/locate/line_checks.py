"""Hold the line file against the records and against real lines, and say where it is doubtful."""

import math
from dataclasses import replace

from linemath.caveat import Caveat
from linemath.location.parallel import is_idle
from linemath.location.result import MAY_BE_BEYOND, Location, not_on_line
from linemath.network import CircuitState, Network
from twinline.jobs.locate.event import End

# Gas-insulated lines have about 0.2 mH/km, and widely spaced single conductors 1.5.
_INDUCTANCE_H_PER_M = (0.15e-6, 2e-6)
_MOST_R_PER_X = 4.0
_LOADED = 0.5  # of this circuit's load: far more than coupling induces


def unusual_impedance(network: Network, circuit: int) -> list[Caveat]:
    """Ohms per km, secondary ohms, and [X, R] or [size, angle], all pass for [R, X] in a file."""
    z1_ohm_per_m = network.z1_ohm(circuit) / network.length_m(circuit)
    least, most = (2 * math.pi * network.frequency_hz * each for each in _INDUCTANCE_H_PER_M)
    if max(least, z1_ohm_per_m.real / _MOST_R_PER_X) <= z1_ohm_per_m.imag <= most:
        return []
    message = (
        f"The line file's Z1 comes to {z1_ohm_per_m.real * 1e3:.3g} + j"
        f"{z1_ohm_per_m.imag * 1e3:.3g} ohms per km, which is unlike any transmission line. Check "
        "the length, and that impedances are [R, X] in primary ohms for the whole line."
    )
    return [Caveat("unusual_impedance", message)]


def with_states_shown(network: Network, end: End) -> tuple[Network, list[Caveat]]:
    """A parallel circuit that carried load was in service, whatever the line file says."""
    if is_idle(network, end.terminal, end.phasors):
        return network, []
    least_a = _LOADED * abs(end.phasors.prefault_a).max()
    loaded = [
        network.circuit(number)
        for number, each in end.parallel.items()
        if network.circuit(number).state is not CircuitState.IN_SERVICE
        and each.prefault_a is not None
        and abs(each.prefault_a).min() > least_a
    ]
    warnings = [
        Caveat(
            "state_differs",
            f"The line file has circuit {each.number} {each.state.value}, but it carried load "
            "before the fault. It was taken to be in service.",
        )
        for each in loaded
    ]
    in_service = {each.number: CircuitState.IN_SERVICE for each in loaded}
    return network.with_states(in_service), warnings


def judged_by_own_state(network: Network, location: Location) -> Location:
    """A circuit that is out of service still shows its neighbour's fault, by coupling.

    The locators take it to be switched onto a fault. Only a clear answer bears that out.
    """
    own = network.circuit(location.terminal.circuit)
    if own.state is CircuitState.IN_SERVICE or location.distance_m is None:
        return location
    said = f"the line file has circuit {own.number} {own.state.value}"
    if {each.code for each in location.warnings} & {MAY_BE_BEYOND.code, "ends_disagree"}:
        reason = not_on_line(f"{said}, and its record shows no clear fault of its own")
        return replace(location, warnings=()).refused(reason)
    message = (
        f"The fault shows on this circuit, though {said}. Correct that: parallel_state is "
        "circuit 2's, and [[circuit]] tables give each circuit its own state."
    )
    return location.warned(Caveat("state_differs", message))
