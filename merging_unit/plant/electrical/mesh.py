"""A network as coupled π sections: the part of the state equations that no switch changes.

The state is every node's voltage, every series branch's current, every varistor's current, and
then the cosine and sine of the sources' angle: first the common one, then one for each swing.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from linemath.network import Capacitor, Fault, RealArray, Terminal
from linemath.solver.graph import Graph, nodes_of
from linemath.solver.nodal import emf_v
from merging_unit.plant.electrical.branches import (
    Series,
    pi_sections,
    shunt_series,
    slowness_s_per_m,
)

# The least capacitance of a node, about a bushing's. It stands in where the line has none.
_STRAY_F = 0.5e-9
# Enough to follow the ringing that passes a 1 kHz filter: 15 km of overhead line to a π.
_PI_TRAVEL_S = 50e-6
_MOST_SECTIONS = 6
_ACROSS = np.kron([[1, -1], [-1, 1]], np.eye(3))


class Contact(NamedTuple):
    """One phase of something that opens at a current zero: a bay's breaker, the source breaker of
    the bus of this name, a bank's bypass, or a fault."""

    owner: Terminal | str | Capacitor | Fault
    phase: int


class _Branch(NamedTuple):
    starts: list[int]  # nodes; none for a shunt
    ends: list[int]
    series: Series
    emf: tuple[int, RealArray] | None = None  # its oscillator, and the volts that each state gives


class Mesh:
    """`refinement` multiplies the number of π sections, for filters that pass more than 1 kHz.

    Each phase of `arcing` faults gets a varistor to earth, to be its secondary arc. `swinging`
    holds the bus of each swing's source.
    """

    def __init__(
        self,
        graph: Graph,
        frequency_hz: float,
        refinement: float,
        arcing: Sequence[Fault] = (),
        swinging: Sequence[str] = (),
    ) -> None:
        self.graph, self.omega = graph, math.tau * frequency_hz
        self._frequencies_hz = graph.network.frequency_hz, frequency_hz
        self._points = graph.point_count
        self._capacitances: list[tuple[list[int], RealArray]] = []
        branches = [*self._shunts(swinging), *self._lines(refinement)]
        self.nodes = 3 * self._points
        self._note_contacts(arcing)
        self.first_varistor = self.nodes + sum(len(each.ends) for each in branches)
        self.first_oscillator = self.first_varistor + len(self.varistors)
        self.size = self.first_oscillator + 2 * (1 + len(swinging))
        self.elastance = self._elastance()
        self.a = self._equations(branches)

    def _shunts(self, swinging: Sequence[str]) -> Iterator[_Branch]:
        for shunt in self.graph.shunts:
            emf = None
            if shunt.source:
                # Phase A is a sine, so that its angle counts from its rising zero.
                peak_v = -1j * math.sqrt(2) * emf_v(self.graph, shunt)
                swing = swinging.index(shunt.source.bus) if shunt.source.bus in swinging else -1
                emf = swing + 1, np.array([peak_v.real, -peak_v.imag]).T
            yield _Branch(
                [], nodes_of(shunt.point), shunt_series(shunt, *self._frequencies_hz), emf
            )

    def _lines(self, refinement: float) -> Iterator[_Branch]:
        travels_s = [
            [m * slowness_s_per_m(section, self._frequencies_hz[0]) for section, m in span.pieces]
            for span in self.graph.spans
        ]
        pi_travel_s = max(_PI_TRAVEL_S, sum(map(sum, travels_s)) / _MOST_SECTIONS) / refinement
        for span, own_s in zip(self.graph.spans, travels_s, strict=True):
            count = max(1, math.ceil(sum(own_s) / pi_travel_s - 0.25))
            starts = nodes_of(*span.starts)
            for number, pi in enumerate(pi_sections(span, own_s, count, *self._frequencies_hz), 1):
                ends = nodes_of(*span.ends) if number == count else self._new_nodes(len(span.ends))
                self._capacitances += [(starts, pi.c_start_f), (ends, pi.c_end_f)]
                yield _Branch(starts, ends, pi.series)
                starts = ends

    def _new_nodes(self, points: int) -> list[int]:
        self._points += points
        return nodes_of(*range(self._points - points, self._points))

    def _note_contacts(self, arcing: Sequence[Fault]) -> None:
        """`across` gives each contact's voltage from the nodes', as each varistor's row does."""
        graph, volts = self.graph, np.eye(self.nodes)
        points = {name: (each.bus, each.line) for name, each in graph.breakers.items()}
        banks = {each.capacitor: (each.start, each.end) for each in graph.banks}
        owners: list[Terminal | str | Capacitor] = [*points, *banks]
        starts, ends = zip(*points.values(), *banks.values(), strict=True)
        self.across = volts[nodes_of(*starts)] - volts[nodes_of(*ends)]
        contacts = (Contact(owner, phase) for owner in owners for phase in range(3))
        self.contacts = {contact: row for row, contact in enumerate(contacts)}
        self.varistors = {
            contact: self.across[row]
            for contact, row in self.contacts.items()
            if isinstance(contact.owner, Capacitor) and contact.owner.varistor_v
        }
        for fault in arcing:
            for phase in fault.type.phases:
                self.varistors[Contact(fault, phase)] = volts[3 * graph.point(fault.place) + phase]

    def _elastance(self) -> RealArray:
        """The inverse of the nodes' capacitance matrix."""
        farads = np.zeros((self.nodes, self.nodes))
        for bank in self.graph.banks:
            own_f = 1 / (math.tau * self._frequencies_hz[0] * bank.capacitor.x_ohm)
            self._capacitances.append((nodes_of(bank.start, bank.end), own_f * _ACROSS))
        for nodes, matrix in self._capacitances:
            farads[np.array(nodes)[:, None], nodes] += matrix
        farads += np.diag(np.maximum(_STRAY_F - farads.sum(axis=1), 0))
        return np.asarray(np.linalg.inv(farads), np.float64)

    def _equations(self, branches: list[_Branch]) -> RealArray:
        """A, with every contact open."""
        nodes, currents = self.nodes, slice(self.nodes, self.first_varistor)
        count = self.first_varistor - nodes
        across = np.zeros((count, self.size))  # each branch's voltage, from the state
        g, r, inverse_l = np.zeros((3, count, count))
        first = 0
        for branch in branches:
            rows = slice(first, first := first + len(branch.ends))
            g[rows, rows], r[rows, rows], inverse_l[rows, rows] = branch.series
            across[range(rows.start, rows.stop), branch.ends] = -1
            if branch.starts:
                across[range(rows.start, rows.stop), branch.starts] = 1
            if branch.emf:
                cosine = self.first_oscillator + 2 * branch.emf[0]
                across[rows, cosine : cosine + 2] = branch.emf[1]
        through = g @ across
        through[:, currents] = np.eye(count)
        a = np.zeros((self.size, self.size))
        leaving = across[:, :nodes].T @ through
        for index, row in enumerate(self.varistors.values(), self.first_varistor):
            leaving[:, index] = row
        a[:nodes] = -self.elastance @ leaving
        a[currents] = inverse_l @ across
        a[currents, currents] = -inverse_l @ r
        for cosine in range(self.first_oscillator, self.size, 2):
            a[cosine, cosine + 1], a[cosine + 1, cosine] = -self.omega, self.omega
        return a
