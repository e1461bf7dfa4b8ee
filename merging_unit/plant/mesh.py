"""A network as coupled π sections: the part of the state equations that no switch changes.

The state is every node's voltage, every series branch's current, and the cosine and sine of the
sources' angle. Each bus and each point on a circuit has three nodes, A, B and C in turn.
"""

import itertools
import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from linemath.network import (
    ComplexArray,
    Fault,
    Network,
    RealArray,
    Section,
    Source,
    Terminal,
    sequence_values,
)
from merging_unit.errors import PlantError

# The least capacitance of a node, about a bushing's. It stands in where the line has none.
_STRAY_F = 0.5e-9
# A resistor across each inductance damps a mode of frequency f by the ratio f / 2·_DAMPING_HZ.
_DAMPING_HZ = 200_000.0
_SAME_PLACE_M = 1.0
# Enough to follow the ringing that passes a 1 kHz filter: 15 km of overhead line to a π.
_PI_TRAVEL_S = 50e-6
_MOST_PIS = 6


class _Branch(NamedTuple):
    starts: list[int]  # nodes; none for a source
    ends: list[int]
    admittance: ComplexArray
    c_end_f: RealArray  # at each end
    emf_v: ComplexArray  # peak


class Mesh:
    """`refinement` multiplies the number of π sections, for filters that pass more than 1 kHz."""

    def __init__(
        self, network: Network, faults: Iterable[Fault], omega: float, refinement: float
    ) -> None:
        self.network, self.omega = network, omega
        self._buses = {bus.name: 3 * index for index, bus in enumerate(network.buses)}
        self._node_count = 3 * len(self._buses)
        # Each circuit's points so far: the distance from its from_bus, and phase A's node.
        self._points = {each.number: [(0.0, self._new_point())] for each in network.circuits}
        places = [(each.circuit, each.distance_m) for each in faults if each.circuit is not None]
        travel_s = sum(map(self._travel_s, network.sections))
        pi_travel_s = max(_PI_TRAVEL_S, travel_s / _MOST_PIS) / refinement
        branches = [self._source(source) for source in network.sources]
        for section in network.sections:
            for length_m in self._pi_lengths(section, places, pi_travel_s):
                branches.append(self._pi(section, length_m))
        self.a, self.elastance = self._equations(branches)

    def bus_node(self, bus: str) -> int:
        return self._buses[bus]

    def end_node(self, terminal: Terminal) -> int:
        near = self.network.circuit(terminal.circuit).from_bus == terminal.bus
        return self._points[terminal.circuit][0 if near else -1][1]

    def fault_node(self, fault: Fault) -> int:
        if fault.circuit is None:
            return self._buses[fault.bus or ""]
        points = self._points[fault.circuit]
        return min(points, key=lambda point: abs(point[0] - fault.distance_m))[1]

    def _new_point(self) -> int:
        self._node_count += 3
        return self._node_count - 3

    def _travel_s(self, section: Section) -> float:
        l1 = sequence_values(section.z_ohm_per_m[:3, :3])[0].imag / self._nominal_omega
        c1 = sequence_values(section.c_f_per_m[:3, :3])[0].real
        return section.length_m * math.sqrt(max(l1 * c1, 0.0))

    @property
    def _nominal_omega(self) -> float:
        return math.tau * self.network.frequency_hz

    def _at_actual_frequency(self, z_ohm: ComplexArray) -> ComplexArray:
        return z_ohm.real + 1j * z_ohm.imag * (self.omega / self._nominal_omega)

    def _pi_lengths(
        self, section: Section, places: list[tuple[int, float]], pi_travel_s: float
    ) -> list[float]:
        inside = (m - self._points[n][-1][0] for n, m in places if n in section.circuits)
        cuts = [0.0]
        for offset_m in sorted(inside):
            if cuts[-1] + _SAME_PLACE_M <= offset_m <= section.length_m - _SAME_PLACE_M:
                cuts.append(offset_m)
        pis_per_m = self._travel_s(section) / pi_travel_s / section.length_m
        lengths = []
        for start_m, end_m in itertools.pairwise([*cuts, section.length_m]):
            count = max(1, math.ceil((end_m - start_m) * pis_per_m - 0.25))
            lengths += [(end_m - start_m) / count] * count
        return lengths

    def _pi(self, section: Section, length_m: float) -> _Branch:
        """With the long-line correction, so that few sections are exact at power frequency."""
        starts, ends = [], []
        for circuit in section.circuits:
            points = self._points[circuit]
            points.append((points[-1][0] + length_m, self._new_point()))
            starts += range(points[-2][1], points[-2][1] + 3)
            ends += range(points[-1][1], points[-1][1] + 3)
        z = self._at_actual_frequency(section.z_ohm_per_m) * length_m
        c = section.c_f_per_m * length_m
        zy = z @ c * (1j * self.omega)
        admittance = np.linalg.inv(z + zy @ z / 6 + zy @ zy @ z / 120).astype(np.complex128)
        c_end = (c - c @ zy.real / 12) / 2
        return _Branch(starts, ends, admittance, c_end, np.zeros(len(z), np.complex128))

    def _source(self, source: Source) -> _Branch:
        z1, z0 = self._at_actual_frequency(np.array([source.z1_ohm, source.z0_ohm or 1]))
        common = np.full((3, 3), 1 / 3)
        admittance = (np.eye(3) - common) / z1 + (common / z0 if source.z0_ohm else 0)
        peak_v = source.emf_pu * self.network.nominal_v(source.bus) * math.sqrt(2 / 3)
        # Phase A is a sine, so that its angle counts from its rising zero.
        angles = source.angle_rad - math.pi / 2 - np.arange(3) * math.tau / 3
        first = self._buses[source.bus]
        ends = list(range(first, first + 3))
        return _Branch([], ends, admittance, np.zeros((3, 3)), peak_v * np.exp(1j * angles))

    def _equations(self, branches: list[_Branch]) -> tuple[RealArray, RealArray]:
        """A with every switch open, and the inverse of the nodes' capacitance matrix."""
        nodes = self._node_count
        size = nodes + sum(len(branch.ends) for branch in branches) + 2
        a, capacitance = np.zeros((size, size)), np.zeros((nodes, nodes))
        for rows, branch in _with_rows(branches, nodes):
            damping, inverse_l, r = self._elements(branch.admittance)
            # The voltage across the branch, and then the current through it, from the state.
            across = np.zeros((len(r), size))
            phases = np.arange(len(r))
            across[phases, branch.ends] = -1
            across[:, -2], across[:, -1] = branch.emf_v.real, -branch.emf_v.imag
            if branch.starts:
                across[phases, branch.starts] = 1
            through = damping @ across
            through[:, rows] = np.eye(len(r))
            a[rows] = inverse_l @ across
            a[rows, rows] = -inverse_l @ r
            a[branch.ends] += through
            if branch.starts:
                a[branch.starts] -= through
                for end in (branch.starts, branch.ends):
                    capacitance[np.ix_(end, end)] += branch.c_end_f
        to_earth = capacitance.sum(axis=1)
        capacitance += np.diag(np.maximum(_STRAY_F - to_earth, 0))
        elastance = np.linalg.inv(capacitance).astype(np.float64)
        a[:nodes] = elastance @ a[:nodes]
        a[-2, -1], a[-1, -2] = -self.omega, self.omega
        return a, elastance

    def _elements(self, admittance: ComplexArray) -> tuple[RealArray, RealArray, RealArray]:
        """G, L⁻¹ and R, such that G beside R + jωL has this admittance.

        An unearthed source has none in the zero sequence, hence the pseudo-inverses.
        """
        damping = -admittance.imag * (self.omega / (math.tau * _DAMPING_HZ))
        z = np.linalg.pinv(admittance - damping, rcond=1e-10)
        values, vectors = np.linalg.eigh(z.real)
        if values[0] < -0.02 * np.abs(z).max():
            raise PlantError(
                "active_line",
                "The line's resistances would make it generate power. Check that the resistance "
                "of z0m_ohm is less than that of z0_ohm.",
            )
        r = (vectors * np.maximum(values, 0)) @ vectors.T
        return damping, np.linalg.pinv(z.imag, rcond=1e-10, hermitian=True) * self.omega, r


def _with_rows(branches: list[_Branch], first: int) -> Iterator[tuple[slice, _Branch]]:
    for branch in branches:
        yield slice(first, first + len(branch.ends)), branch
        first += len(branch.ends)
