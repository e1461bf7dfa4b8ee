"""The linear system that a mesh makes with its switches in one position."""

import functools
from collections.abc import Callable
from typing import NamedTuple, ParamSpec, TypeVar

import numpy as np
from threadpoolctl import ThreadpoolController

from linemath.network import ComplexArray, Fault, RealArray, Terminal
from merging_unit.plant.mesh import Mesh
from merging_unit.plant.stepping import build_ladder

CONTACT_OHM = 1e-4  # of a closed pole, an earthing switch and a bolted fault
_LEAST_ARC_A = 100.0
_OSCILLATOR = np.array([1, -1j])  # the phasors of the cosine and the sine

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


class Contact(NamedTuple):
    """One phase of a breaker or of a fault: something that opens at a current zero."""

    owner: Terminal | Fault
    phase: int


class Switches(NamedTuple):
    closed: frozenset[Contact]
    earthed: frozenset[Terminal]
    line_side_vts: frozenset[Terminal]


def on_one_thread(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """BLAS is ten times slower on matrices this small when it starts threads."""

    @functools.wraps(function)
    def limited(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        with _blas().limit(limits=1):
            return function(*args, **kwargs)

    return limited


@functools.cache
def _blas() -> ThreadpoolController:
    return ThreadpoolController().select(user_api="blas")


class Topology:
    """dx/dt = A·x. The outputs C·x are VA VB VC IA IB IC of each terminal in turn."""

    def __init__(self, mesh: Mesh, switches: Switches, step_s: float) -> None:
        self._mesh, self._switches, self._step_s = mesh, switches, step_s
        owners = {contact.owner for contact in switches.closed}
        # In a set order, so that rounding is the same on every run.
        arcs_ohm = dict.fromkeys(sorted((f for f in owners if isinstance(f, Fault)), key=repr), 0.0)
        self._assemble(arcs_ohm)
        if any(fault.arc_length_m for fault in arcs_ohm):
            self._settle_arcs(arcs_ohm)

    @functools.cached_property
    def ladder(self) -> RealArray:
        return build_ladder(self._a, self._c, self._step_s)

    @functools.cached_property
    def steady_state(self) -> ComplexArray:
        """The state's peak phasors."""
        return self._solve()

    @property
    def steady_outputs(self) -> ComplexArray:
        return self._c @ self.steady_state

    def _solve(self) -> ComplexArray:
        a = self._a
        system = 1j * self._mesh.omega * np.eye(len(a) - 2) - a[:-2, :-2]
        return np.concatenate([np.linalg.solve(system, a[:-2, -2:] @ _OSCILLATOR), _OSCILLATOR])

    def _settle_arcs(self, arcs_ohm: dict[Fault, float]) -> None:
        """Each arc takes the resistance that its steady current in this topology gives it."""
        for _ in range(30):
            state, before = self._solve(), list(arcs_ohm.values())
            for fault in arcs_ohm:
                legs = [row for contact, row in self.currents.items() if contact.owner == fault]
                rms_a = float(np.abs(np.array(legs) @ state).max()) / np.sqrt(2)
                arcs_ohm[fault] = arc_resistance_ohm(fault.arc_length_m, rms_a)
            self._assemble(arcs_ohm)
            if np.allclose(before, list(arcs_ohm.values()), rtol=1e-3):
                return

    def _assemble(self, arcs_ohm: dict[Fault, float]) -> None:
        mesh, size = self._mesh, len(self._mesh.a)
        terminals = mesh.network.terminals
        self.currents: dict[Contact, RealArray] = {}  # each as a row that multiplies the state
        self._c = np.zeros((6 * len(terminals), size))
        leaving = np.zeros((len(mesh.elastance), size))  # each node's current into the switches
        for index, terminal in enumerate(terminals):
            self._add_bay(terminal, self._c[6 * index : 6 * index + 6], leaving)
        for fault, arc_ohm in arcs_ohm.items():
            self._add_fault(fault, arc_ohm, leaving)
        self._a = mesh.a.copy()
        self._a[: len(leaving)] -= mesh.elastance @ leaving

    def _add_bay(self, terminal: Terminal, outputs: RealArray, leaving: RealArray) -> None:
        """The CT lies on the line's side of the earthing switch, and so sees its current."""
        first_bus, first_end = self._mesh.bus_node(terminal.bus), self._mesh.end_node(terminal)
        for phase in range(3):
            bus, end = first_bus + phase, first_end + phase
            outputs[phase, end if terminal in self._switches.line_side_vts else bus] = 1
            current = outputs[3 + phase]
            if (contact := Contact(terminal, phase)) in self._switches.closed:
                current[bus], current[end] = 1 / CONTACT_OHM, -1 / CONTACT_OHM
                self.currents[contact] = current.copy()
                leaving[bus] += current
            if terminal in self._switches.earthed:
                current[end] -= 1 / CONTACT_OHM
            leaving[end] -= current

    def _add_fault(self, fault: Fault, arc_ohm: float, leaving: RealArray) -> None:
        """A star with a leg to each faulted phase, and perhaps one to earth."""
        phases = [p for p in fault.type.phases if Contact(fault, p) in self._switches.closed]
        leg_ohm, earth_ohm = _star_ohm(fault, arc_ohm)
        nodes = self._mesh.fault_node(fault) + np.array(phases)
        share = 1 / (len(phases) + (0 if earth_ohm is None else leg_ohm / earth_ohm))
        for phase, node in zip(phases, nodes, strict=True):
            current = np.zeros(leaving.shape[1])
            current[nodes] = -share / leg_ohm
            current[node] += 1 / leg_ohm
            self.currents[Contact(fault, phase)] = current
            leaving[node] += current


def _star_ohm(fault: Fault, arc_ohm: float) -> tuple[float, float | None]:
    """The resistance of each phase's leg, and of the one to earth."""
    count = len(fault.type.phases)
    if not fault.type.to_earth:
        leg_ohm = (fault.rf_ohm / 2 if count == 2 else fault.rf_ohm) + arc_ohm / 2
        return max(leg_ohm, CONTACT_OHM), None
    leg_ohm = arc_ohm if count == 1 else (fault.rf_phase_ohm + arc_ohm) / 2
    return max(leg_ohm, CONTACT_OHM), max(fault.rf_ohm, CONTACT_OHM)


def arc_resistance_ohm(length_m: float, rms_a: float) -> float:
    """Warrington's formula for an arc in still air, held constant below 100 A."""
    return float(28_710 * length_m / max(rms_a, _LEAST_ARC_A) ** 1.4)
