"""Where a zone measures a bolted fault, with infeed and coupling."""

import cmath
import math
from typing import NamedTuple

import numpy as np

from linemath.network import ComplexArray, Fault, FaultType, Network, Place, Terminal
from linemath.solver.phasors import PhasorSolver

RelayPhasors = ComplexArray  # VA VB VC IA IB IC, against a pre-fault VA at angle zero


class ZoneSize(NamedTuple):
    """The settings of a zone that give its size."""

    reach_ohm: float
    angle_deg: float
    k0: complex
    earth_resistance_ohm: float
    phase_resistance_ohm: float


def reach_of(zone: ZoneSize) -> complex:
    return cmath.rect(zone.reach_ohm, math.radians(zone.angle_deg))


def phasors_for_faults(
    network: Network, terminal: Terminal, places: list[Place], fault: FaultType = FaultType.AG
) -> list[RelayPhasors]:
    """For a fault at each place in turn. `network` must be `without_load`."""
    solver = PhasorSolver(network, beyond=[each for each in places if each.bus])
    bays = solver.thevenin(places).faulted(Fault(fault))
    return list(bays[:, network.terminals.index(terminal), :, 0])


def share_of_reach(zone: ZoneSize, seen: RelayPhasors) -> float:
    """The fault's distance as a share of the zone, to phase A's mho polarised by memory."""
    volts, amperes = seen[:3], seen[3:]
    drop = reach_of(zone) * (amperes[0] + zone.k0 * amperes.sum())
    return float(volts[0].real / drop.real) if drop.real > 1.0 else np.inf
