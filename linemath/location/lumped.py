"""The papers' locators as printed, on series impedances alone.

Each returns metres from the terminal, or None where its denominator vanishes. On a line of several
sections the drop builds up section by section; on one section they are the printed formulas.
"""

from collections.abc import Mapping

import numpy as np

from linemath.location.loops import loop_weights
from linemath.network import ComplexArray, FaultType, Network, RealArray, Section, Terminal
from linemath.signals.components import TO_SEQUENCE
from linemath.signals.phasors import BayPhasors


def calero_m(
    network: Network,
    terminal: Terminal,
    bay: BayPhasors,
    fault_type: FaultType,
    parallel_residual_a: Mapping[int, complex],
) -> float | None:
    """Calero (2015), equations 28 and 29; without parallel currents, the modified Takagi method.

    One phase to earth is polarised by its negative sequence, other faults by the loop's change.
    """
    weights = loop_weights(fault_type, bay)
    polarising = complex(weights @ (bay.fault_a - bay.prefault_a))
    if len(fault_type.phases) == 1:
        polarising = TO_SEQUENCE[2] @ np.roll(bay.fault_a, -fault_type.phases[0])
    return _reactance_m(network, terminal, bay, weights, polarising, parallel_residual_a)


def dragomir_one_end_m(
    network: Network, terminal: Terminal, bay: BayPhasors, fault_type: FaultType
) -> float | None:
    """Dragomir and Dragomir (2017), equation 10: polarised by the pure-fault current."""
    weights = loop_weights(fault_type, bay)
    polarising = complex(weights @ (bay.fault_a - bay.prefault_a))
    return _reactance_m(network, terminal, bay, weights, polarising, {})


def dragomir_two_end_m(
    network: Network, terminal: Terminal, local: BayPhasors, remote: BayPhasors
) -> float | None:
    """The real part of Dragomir and Dragomir's equation 13, on phasors of one time base."""
    near_v, near_a, far_v, far_a = (
        TO_SEQUENCE[1] @ each
        for each in (local.fault_v, local.fault_a, remote.fault_v, remote.fault_a)
    )
    if near_a + far_a == 0:
        return None
    route = network.route_from(terminal)
    z1_ohm = np.array([section.z_sequence(terminal.circuit)[0] for section in route])
    to_fault_ohm = (near_v - far_v + z1_ohm.sum() * far_a) / (near_a + far_a)
    along = z1_ohm.sum().conjugate()
    return _reached_m(route, (z1_ohm * along).real, (to_fault_ohm * along).real)


def _reactance_m(
    network: Network,
    terminal: Terminal,
    bay: BayPhasors,
    weights: ComplexArray,
    polarising_a: complex,
    parallel_residual_a: Mapping[int, complex],
) -> float | None:
    route = network.route_from(terminal)
    drops_v = []
    for section in route:
        z1_ohm, z0_ohm = section.z_sequence(terminal.circuit)
        earth_v = (z0_ohm - z1_ohm) * bay.residual_a + sum(
            section.z_sequence(terminal.circuit, other)[1] * residual_a
            for other, residual_a in parallel_residual_a.items()
            if other in section.circuits
        )
        drops_v.append(weights @ (z1_ohm * bay.fault_a + earth_v / 3))
    turn = np.conj(polarising_a)
    return _reached_m(route, (np.array(drops_v) * turn).imag, (weights @ bay.fault_v * turn).imag)


def _reached_m(route: tuple[Section, ...], steps: RealArray, target: float) -> float | None:
    """How far along the route the steps add up to the target, running on past either end."""
    start_m = 0.0
    for index, (section, step) in enumerate(zip(route, steps, strict=True)):
        if step and (target / step <= 1 or index == len(route) - 1):
            return float(start_m + section.length_m * target / step)
        start_m += section.length_m
        target -= step
    return None
