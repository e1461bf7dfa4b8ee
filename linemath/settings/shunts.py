"""What a healthy circuit draws between its CTs: its capacitance, reactors and tapped loads."""

import math
from collections.abc import Iterator

from linemath.network import Network, Reactor, Transformer, sequence_values


def capacitive_admittance(network: Network, circuit: int) -> tuple[complex, complex]:
    """Positive and zero sequence, in siemens, with its taps."""
    y1 = y0 = 0j
    for section in (*network.route(circuit), *(tap.section for tap in network.taps_of(circuit))):
        rows, turns = section.rows(circuit), 2j * math.pi * network.frequency_hz * section.length_m
        c1, c0 = sequence_values(section.c_f_per_m[rows, rows])
        y1, y0 = y1 + turns * c1.real, y0 + turns * c0.real
    return y1, y0


def equipment_admittances(network: Network, circuit: int) -> Iterator[tuple[complex, complex]]:
    """The same of each reactor and tapped transformer."""
    for each in network.between_vts(circuit):
        if isinstance(each, Reactor | Transformer):
            z1, z0 = each.z_sequence(network.nominal_v_at(each.place))
            yield 1 / z1 if z1 else 0j, 1 / z0 if z0 else 0j


def largest_admittance(network: Network, circuit: int) -> float:
    """A bound on the current that a volt in one phase draws, whichever of them are in service."""
    pairs = [capacitive_admittance(network, circuit), *equipment_admittances(network, circuit)]
    return sum(max(abs(y1), abs(2 * y1 + y0) / 3) for y1, y0 in pairs)
