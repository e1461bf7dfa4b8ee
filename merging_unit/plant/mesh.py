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
# A resistor across an inductance damps a mode of frequency f by the ratio f / 2·corner. On a line
# it stands for the skin effect. A source is a grid of lines, and meets a surge with their 300 Ω.
_LINE_CORNER_HZ = 200_000.0
_SOURCE_CORNER_HZ = 1_500.0
_SAME_PLACE_M = 1.0
# Enough to follow the ringing that passes a 1 kHz filter: 15 km of overhead line to a π.
_PI_TRAVEL_S = 50e-6
_MOST_PIS = 6


class _Series(NamedTuple):
    """A conductance beside a resistance and an inductance in series."""

    g: RealArray
    r: RealArray
    inverse_l: RealArray


class _Branch(NamedTuple):
    starts: list[int]  # nodes; none for a source
    ends: list[int]
    series: _Series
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
            for count, length_m in list(self._stretches(section, places, pi_travel_s)):
                branches += self._pis(section, count, length_m / count)
        self.a, self.elastance = self._equations(branches)

    def bus_node(self, bus: str) -> int:
        return self._buses[bus]

    def end_node(self, terminal: Terminal) -> int:
        return self._points[terminal.circuit][0 if self.network.runs_from(terminal) else -1][1]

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
        scaled = z_ohm.real + 1j * z_ohm.imag * (self.omega / self._nominal_omega)
        return np.asarray(scaled, np.complex128)

    def _stretches(
        self, section: Section, places: list[tuple[int, float]], pi_travel_s: float
    ) -> Iterator[tuple[int, float]]:
        """The parts of a section between faults: how many π sections each gets, and its length."""
        inside = (m - self._points[n][-1][0] for n, m in places if n in section.circuits)
        cuts = [0.0]
        for offset_m in sorted(inside):
            if cuts[-1] + _SAME_PLACE_M <= offset_m <= section.length_m - _SAME_PLACE_M:
                cuts.append(offset_m)
        pis_per_m = self._travel_s(section) / pi_travel_s / section.length_m
        for start_m, end_m in itertools.pairwise([*cuts, section.length_m]):
            yield max(1, math.ceil((end_m - start_m) * pis_per_m - 0.25)), end_m - start_m

    def _pis(self, section: Section, count: int, length_m: float) -> Iterator[_Branch]:
        """With the long-line correction, so that few sections are exact at power frequency."""
        z = self._at_actual_frequency(section.z_ohm_per_m) * length_m
        c = section.c_f_per_m * length_m
        zy = z @ c * (1j * self.omega)
        series = _line_series(z + zy @ z / 6 + zy @ zy @ z / 120, self.omega)
        c_end = (c - c @ zy.real / 12) / 2
        for _ in range(count):
            starts: list[int] = []
            ends: list[int] = []
            for circuit in section.circuits:
                points = self._points[circuit]
                points.append((points[-1][0] + length_m, self._new_point()))
                starts += range(points[-2][1], points[-2][1] + 3)
                ends += range(points[-1][1], points[-1][1] + 3)
            yield _Branch(starts, ends, series, c_end, np.zeros(len(z), np.complex128))

    def _source(self, source: Source) -> _Branch:
        z1, z0 = self._at_actual_frequency(np.array([source.z1_ohm, source.z0_ohm or 0]))
        common = np.full((3, 3), 1 / 3)
        sequences = zip(_source_series(z1, self.omega), _source_series(z0, self.omega), strict=True)
        series = _Series(
            *(positive * (np.eye(3) - common) + zero * common for positive, zero in sequences)
        )
        peak_v = source.emf_pu * self.network.nominal_v(source.bus) * math.sqrt(2 / 3)
        # Phase A is a sine, so that its angle counts from its rising zero.
        angles = source.angle_rad - math.pi / 2 - np.arange(3) * math.tau / 3
        first = self._buses[source.bus]
        ends = list(range(first, first + 3))
        return _Branch([], ends, series, np.zeros((3, 3)), peak_v * np.exp(1j * angles))

    def _equations(self, branches: list[_Branch]) -> tuple[RealArray, RealArray]:
        """A with every switch open, and the inverse of the nodes' capacitance matrix."""
        nodes = self._node_count
        size = nodes + sum(len(branch.ends) for branch in branches) + 2
        a, capacitance = np.zeros((size, size)), np.zeros((nodes, nodes))
        for rows, branch in _with_rows(branches, nodes):
            g, r, inverse_l = branch.series
            # The voltage across the branch, and then the current through it, from the state.
            across = np.zeros((len(r), size))
            phases = np.arange(len(r))
            across[phases, branch.ends] = -1
            across[:, -2], across[:, -1] = branch.emf_v.real, -branch.emf_v.imag
            if branch.starts:
                across[phases, branch.starts] = 1
            through = g @ across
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


def _line_series(z_ohm: ComplexArray, omega: float) -> _Series:
    """The elements that have this impedance at `omega`."""
    admittance = np.linalg.inv(z_ohm)
    g = -admittance.imag * (omega / (math.tau * _LINE_CORNER_HZ))
    rest = np.linalg.inv(admittance - g)
    values, vectors = np.linalg.eigh(rest.real)
    if values[0] < -0.02 * np.abs(rest).max():
        raise PlantError(
            "active_line",
            "The line's resistances would make it generate power. Check that the resistance "
            "of z0m_ohm is less than that of z0_ohm.",
        )
    r = (vectors * np.maximum(values, 0)) @ vectors.T
    return _Series(g, r, np.linalg.inv(rest.imag) * omega)


def _source_series(z_ohm: complex, omega: float) -> tuple[float, float, float]:
    """The same for one sequence of a source; zero ohms stand for an unearthed one."""
    if not z_ohm:
        return 0.0, 0.0, 0.0
    admittance = 1 / z_ohm
    least, most = (
        -admittance.imag * omega / (math.tau * hz) for hz in (_LINE_CORNER_HZ, _SOURCE_CORNER_HZ)
    )
    # It takes at most a quarter of the losses, which lengthens a DC offset by a third at most.
    g = min(max(admittance.real / 4, least), most)
    rest = 1 / (admittance - g)
    return g, max(rest.real, 0), omega / rest.imag


def _with_rows(branches: list[_Branch], first: int) -> Iterator[tuple[slice, _Branch]]:
    for branch in branches:
        yield slice(first, first + len(branch.ends)), branch
        first += len(branch.ends)
