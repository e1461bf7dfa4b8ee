"""How long a wave takes to reach each place on a line, and how to measure that."""

from dataclasses import dataclass

import numpy as np

from linemath.errors import LineMathError
from linemath.network import Network, RealArray, Section, Terminal, sequence_values
from linemath.waves.fronts import Front

LIGHT_M_PER_S = 299_792_458.0
TIMING_S = 2e-6  # between two fronts: clocks, secondary cables and the fronts' shapes
_TYPICAL_M_PER_S = 0.985 * LIGHT_M_PER_S
# Tolerances of a velocity that is measured, worked out from L and C, or merely typical.
_MEASURED, _DERIVED, _ASSUMED = 0.002, 0.01, 0.015


@dataclass(frozen=True, eq=False)
class Travel:
    """The joints of the sections from one terminal, and when a wave from there passes each."""

    joints_m: RealArray
    joints_s: RealArray
    tolerance: float  # of the velocity, relative
    assumed: bool

    @property
    def whole_s(self) -> float:
        return float(self.joints_s[-1])

    def time_s(self, distance_m: float) -> float:
        return float(np.interp(distance_m, self.joints_m, self.joints_s))

    def distance_m(self, time_s: float) -> float:
        """Past either end it runs on at the line's mean velocity."""
        beyond_s = time_s - min(max(time_s, 0.0), self.whole_s)
        within_m = np.interp(time_s, self.joints_s, self.joints_m)
        return float(within_m + beyond_s * self.joints_m[-1] / self.whole_s)


def travel_from(network: Network, terminal: Terminal) -> Travel:
    route = network.route_from(terminal)
    velocities, tolerances = zip(
        *(aerial_velocity(network, each, terminal.circuit) for each in route), strict=True
    )
    lengths_m = np.array([0.0, *(each.length_m for each in route)])
    times_s = lengths_m / np.array([1.0, *velocities])
    return Travel(np.cumsum(lengths_m), np.cumsum(times_s), max(tolerances), _ASSUMED in tolerances)


def aerial_velocity(network: Network, section: Section, circuit: int) -> tuple[float, float]:
    """In metres a second, with its relative tolerance."""
    if section.velocity_m_per_s:
        return section.velocity_m_per_s, _MEASURED
    rows = section.rows(circuit)
    x1_ohm_per_m = sequence_values(section.z_ohm_per_m[rows, rows])[0].imag
    henries = x1_ohm_per_m / (2 * np.pi * network.frequency_hz)
    farads = sequence_values(section.c_f_per_m[rows, rows])[0].real
    if henries > 0 and farads > 0:
        return min(LIGHT_M_PER_S, float(1 / np.sqrt(henries * farads))), _DERIVED
    return _TYPICAL_M_PER_S, _ASSUMED


def transit_from_energisation_s(travel: Travel, front: Front) -> float:
    """Half the time that the wave of a closing pole takes to return from the open far end.

    An open end sends the current's step back reversed. The later poles launch fronts of their
    own, so the echo is sought only within a tenth of the time that the line file suggests.
    """
    echoes = front.echoes(1.8 * travel.whole_s, 2.2 * travel.whole_s, sign=-1)
    if not echoes:
        raise LineMathError(
            "no_echo",
            f"No reversed front returns about {2e6 * travel.whole_s:.0f} µs after the first. Use "
            "the record of closing onto the line with its far end open, and check the length.",
        )
    strongest_a = max(size_a for _, size_a in echoes)
    transit_s = next(delay_s for delay_s, size_a in echoes if size_a > strongest_a / 2) / 2
    return _slower_than_light(travel, transit_s, "that the far end was open")


def transit_from_external_fault_s(travel: Travel, near: Front, far: Front, lead_s: float) -> float:
    """`lead_s` is how much later the far record starts than the near one."""
    transit_s = abs(far.arrival_s + lead_s - near.arrival_s)
    if near.direction @ far.direction > 0 or not 0.9 < transit_s / travel.whole_s < 1.1:
        raise LineMathError(
            "not_external",
            f"The fronts are {transit_s * 1e6:.1f} µs apart, and crossing the line takes about "
            f"{travel.whole_s * 1e6:.0f} µs. The wave must enter one end and leave the other: use "
            "the records of a fault outside the line, from recorders locked to one clock.",
        )
    return _slower_than_light(travel, transit_s, "that the recorders' clocks are locked together")


def _slower_than_light(travel: Travel, transit_s: float, also_check: str) -> float:
    """On a short line, timing alone can make a true wave seem a little too fast."""
    length_m = float(travel.joints_m[-1])
    if transit_s + TIMING_S < length_m / LIGHT_M_PER_S:
        raise LineMathError(
            "faster_than_light",
            f"The wave seems to cross the line in {transit_s * 1e6:.1f} µs, but light takes "
            f"{length_m / LIGHT_M_PER_S * 1e6:.1f} µs over {length_m / 1e3:g} km. Check the "
            f"line's length, and {also_check}.",
        )
    return max(transit_s, length_m / LIGHT_M_PER_S)
