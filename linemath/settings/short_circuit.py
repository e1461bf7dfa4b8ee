"""A bolted fault from phase A to earth, in the steady state, with no load and no capacitance."""

import math
from typing import NamedTuple

import numpy as np

from linemath.network import CircuitState, ComplexArray, Network, Terminal, transposed_matrix

_FAULT = "fault"  # a node: buses have names in capitals
_EARTH = "earth"
_BOLTED_S = 1e6
_LEAK_S = 1e-9  # gives a bus with no earthed source a defined voltage
_END_GAP = 1e-5  # of the line, between a fault at its end and the bus


class _Branch(NamedTuple):
    circuit: int
    from_node: str
    to_node: str
    from_m: float
    to_m: float


def earth_fault_seen(
    network: Network, relay: Terminal, share: float
) -> tuple[ComplexArray, ComplexArray]:
    """The relay's phase voltages and currents, against a pre-fault VA at angle zero.

    The fault lies on its circuit, at `share` of the length from the `from_bus`.
    """
    branches = _branches(network, relay.circuit, min(max(share, _END_GAP), 1 - _END_GAP))
    nodes = [*(bus.name for bus in network.buses), _FAULT]
    ends = [[(b.from_node == node) - (b.to_node == node) for node in nodes] for b in branches]
    incidence = np.kron(ends, np.eye(3))
    impedance = np.block([[_mutual_ohm(network, a, b) for b in branches] for a in branches])
    to_currents = np.linalg.solve(impedance, incidence)
    admittance = incidence.T @ to_currents + _LEAK_S * np.eye(3 * len(nodes))
    admittance[-3, -3] += _BOLTED_S
    injected = np.zeros(3 * len(nodes), complex)
    for source in network.sources:
        rows = _rows(nodes.index(source.bus))
        zero_s = 0j if source.z0_ohm is None else 1 / source.z0_ohm
        own = transposed_matrix(np.array([1 / source.z1_ohm]), np.array([[zero_s]]))
        emf = network.nominal_v(source.bus) / math.sqrt(3) * np.exp(-2j * np.pi / 3 * np.arange(3))
        admittance[rows, rows] += own
        injected[rows] += own @ emf
    volts = np.linalg.solve(admittance, injected)
    index = next(
        n
        for n, branch in enumerate(branches)
        if branch.circuit == relay.circuit and relay.bus in (branch.from_node, branch.to_node)
    )
    sign = 1 if branches[index].from_node == relay.bus else -1
    return volts[_rows(nodes.index(relay.bus))], sign * (to_currents @ volts)[_rows(index)]


def _rows(index: int) -> slice:
    return slice(3 * index, 3 * index + 3)


def _branches(network: Network, faulted: int, share: float) -> list[_Branch]:
    branches = []
    for circuit in network.circuits:
        number, length_m = circuit.number, network.length_m(circuit.number)
        if number == faulted:
            branches.append(_Branch(number, circuit.from_bus, _FAULT, 0.0, share * length_m))
            branches.append(_Branch(number, _FAULT, circuit.to_bus, share * length_m, length_m))
        elif circuit.state is CircuitState.IN_SERVICE:
            branches.append(_Branch(number, circuit.from_bus, circuit.to_bus, 0.0, length_m))
        elif circuit.state is CircuitState.EARTHED:
            branches.append(_Branch(number, _EARTH, _EARTH, 0.0, length_m))
    return branches


def _mutual_ohm(network: Network, a: _Branch, b: _Branch) -> ComplexArray:
    """Summed over the stretches where both run; of a branch with itself, its own impedance."""
    total = np.zeros((3, 3), complex)
    passed_m = {circuit.number: 0.0 for circuit in network.circuits}
    for section in network.sections:
        if a.circuit in section.circuits and b.circuit in section.circuits:
            first_m = max(0.0, *(each.from_m - passed_m[each.circuit] for each in (a, b)))
            last_m = min(section.length_m, *(each.to_m - passed_m[each.circuit] for each in (a, b)))
            block = section.z_ohm_per_m[section.rows(a.circuit), section.rows(b.circuit)]
            total += block * max(last_m - first_m, 0.0)
        for number in section.circuits:
            passed_m[number] += section.length_m
    return total
