"""The residual compensation factors of a coupled line.

Calero, "Mutual Impedance in Parallel Lines", 2015 revision, equations 36, 37, 39 and 43. Each
multiplies 3I0, and assumes that the parallel circuit's 3I0 is a fixed multiple of this one's.
"""

import numpy as np

from linemath.network import Network, Terminal
from linemath.settings.options import K0Rule


def k0_factors(network: Network, circuit: int) -> dict[K0Rule, complex]:
    """The four factors. With several parallel circuits, all are taken to be in the same state."""
    z1, z0 = network.z1_ohm(circuit), network.z0_ohm(circuit)
    others = network.coupled_to(circuit)
    mutual = np.array([network.z0m_ohm(circuit, other) for other in others], dtype=complex)
    among = np.array([network.z0m_ohm(a, b) for a in others for b in others], dtype=complex)
    # Equation 43's Z0m²/Z0, for any number of earthed loops.
    screening = mutual @ np.linalg.solve(among.reshape(len(others), len(others)), mutual)
    shifts = {
        K0Rule.SINGLE: 0j,
        K0Rule.PARALLEL: mutual.sum(),
        K0Rule.OPPOSED: -mutual.sum(),
        K0Rule.EARTHED: -screening,
    }
    return {rule: complex(z0 - z1 + shift) / (3 * z1) for rule, shift in shifts.items()}


def mutual_factor(network: Network, terminal: Terminal) -> complex:
    """K0m = Z0m / 3Z1, to the first circuit whose 3I0 this bay can have, or else the first."""
    others = [bay.circuit for bay in network.neighbours(terminal)]
    others += network.coupled_to(terminal.circuit)
    if not others:
        return 0j
    return network.z0m_ohm(terminal.circuit, others[0]) / (3 * network.z1_ohm(terminal.circuit))


def k0_earthed_at_reach(network: Network, circuit: int, reach: float) -> complex:
    """Equation 43 for a fault at `reach`, in lengths of the line, and not at the far bus.

    The earthed circuit returns (Z0m/Z0)·(m·I0 − (1 − m)·I0 of the far end). That is most with no
    far infeed, so this factor never reaches past `reach`, whatever the sources; equation 43 itself
    can fall short of it by a quarter. Where coupling is partial, equation 43 is kept.
    """
    factors = k0_factors(network, circuit)
    throughout = len({section.circuits for section in network.route(circuit)}) == 1
    share = min(reach, 1.0) if throughout else 1.0
    return factors[K0Rule.SINGLE] + share * (factors[K0Rule.EARTHED] - factors[K0Rule.SINGLE])
