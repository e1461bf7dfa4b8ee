"""The linear system that a mesh makes with its switches in one position."""

import functools
from collections.abc import Callable
from typing import NamedTuple, ParamSpec, TypeVar

import numpy as np
from threadpoolctl import ThreadpoolController

from linemath.network import ComplexArray, Fault, RealArray, Terminal
from linemath.solver.faults import CONTACT_OHM, arc_resistance_ohm, fault_siemens
from linemath.solver.graph import nodes_of
from merging_unit.plant.electrical.mesh import Contact, Mesh
from merging_unit.plant.electrical.stepping import build_ladder

_PHASES = np.eye(3)
_MOST_ARC_ITERATIONS = 30
_OSCILLATOR = np.array([[1], [-1j]])  # the phasors of the cosine and the sine

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


class Switches(NamedTuple):
    closed: frozenset[Contact]
    earthed: frozenset[Terminal]
    line_side_vts: frozenset[Terminal]
    # Source breakers cost nodes, so a mesh has none until one of them moves.
    source_breakers: bool


def on_one_thread(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Keep BLAS to one thread: on matrices this small, more make it ten times slower."""

    @functools.wraps(function)
    def limited(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        if all(each.num_threads == 1 for each in _blas().lib_controllers):
            return function(*args, **kwargs)
        with _blas().limit(limits=1):
            return function(*args, **kwargs)

    return limited


@functools.cache
def _blas() -> ThreadpoolController:
    return ThreadpoolController().select(user_api="blas")


class Topology:
    """dx/dt = A·x. The outputs are the first `channels` of VA VB VC IA IB IC VS, for each
    terminal in turn. VS is phase A's voltage on the other side of the breaker."""

    def __init__(self, mesh: Mesh, switches: Switches, step_s: float, channels: int) -> None:
        self._mesh, self._switches, self._step_s = mesh, switches, step_s
        self._channels = channels
        closed = np.array([each in switches.closed for each in mesh.contacts])
        self._contacts_a = mesh.across * (closed[:, None] / CONTACT_OHM)  # from the nodes' voltages
        self._earthed = nodes_of(*(mesh.graph.breakers[each].line for each in switches.earthed))
        owners = {contact.owner for contact in switches.closed}
        # In a set order, so that rounding is the same on every run.
        arcs_ohm = dict.fromkeys(sorted((f for f in owners if isinstance(f, Fault)), key=repr), 0.0)
        self._assemble(arcs_ohm)
        if any(fault.arc_length_m for fault in arcs_ohm):
            self._settle_arcs(arcs_ohm)

    @functools.cached_property
    def ladder(self) -> RealArray:
        """Its outputs end with the voltage across each varistor."""
        c = np.vstack([self._outputs, *self._mesh.varistors.values()])
        return build_ladder(self._a, c, self._step_s)

    def current(self, contact: Contact) -> RealArray:
        """The row that gives a closed contact's current from the nodes' voltages."""
        if not isinstance(fault := contact.owner, Fault):
            return np.asarray(self._contacts_a[self._mesh.contacts[contact]])
        row, first = np.zeros(self._mesh.nodes), 3 * self._mesh.graph.point(fault.place)
        row[first : first + 3] = self._faults_s[fault][contact.phase]
        return row

    @functools.cached_property
    def steady_state(self) -> ComplexArray:
        """The state's peak phasors, in a column for each oscillator. No varistor conducts."""
        return self._solve()

    @property
    def steady_outputs(self) -> ComplexArray:
        return self._outputs @ self.steady_state[: self._mesh.nodes]

    def _solve(self) -> ComplexArray:
        mesh, a, free = self._mesh, self._a, self._mesh.first_varistor
        state = np.zeros((mesh.size, (mesh.size - mesh.first_oscillator) // 2), np.complex128)
        for column, cosine in enumerate(range(mesh.first_oscillator, mesh.size, 2)):
            state[cosine : cosine + 2, column : column + 1] = _OSCILLATOR
        system = 1j * mesh.omega * np.eye(free) - a[:free, :free]
        state[:free] = np.linalg.solve(system, a[:free, free:] @ state[free:])
        return state

    def _settle_arcs(self, arcs_ohm: dict[Fault, float]) -> None:
        """Each arc takes the resistance that its steady current in this topology gives it."""
        for _ in range(_MOST_ARC_ITERATIONS):
            volts, before = self._solve()[: self._mesh.nodes].sum(axis=1), list(arcs_ohm.values())
            for fault in arcs_ohm:
                legs = [self.current(Contact(fault, phase)) for phase in fault.type.phases]
                rms_a = float(np.abs(np.array(legs) @ volts).max()) / np.sqrt(2)
                arcs_ohm[fault] = arc_resistance_ohm(fault.arc_length_m, rms_a)
            self._assemble(arcs_ohm)
            if np.allclose(before, list(arcs_ohm.values()), rtol=1e-3):
                return

    def _assemble(self, arcs_ohm: dict[Fault, float]) -> None:
        mesh, self._faults_s = self._mesh, {}
        siemens = mesh.across.T @ self._contacts_a
        siemens[self._earthed, self._earthed] += 1 / CONTACT_OHM
        for fault, arc_ohm in arcs_ohm.items():
            phases = [p for p in fault.type.phases if Contact(fault, p) in self._switches.closed]
            self._faults_s[fault] = own = fault_siemens(fault, phases, arc_ohm)
            first = 3 * mesh.graph.point(fault.place)
            siemens[first : first + 3, first : first + 3] += own
        self._a = mesh.a.copy()
        self._a[: mesh.nodes, : mesh.nodes] -= mesh.elastance @ siemens

    @functools.cached_property
    def _outputs(self) -> RealArray:
        """From the nodes' voltages. A CT lies on the line's side of its earthing switch."""
        mesh, switches, terminals = self._mesh, self._switches, self._mesh.graph.network.terminals
        outputs = np.zeros((len(terminals), 7, mesh.nodes))
        for own, terminal in zip(outputs, terminals, strict=True):
            bus, line, vts = mesh.graph.breakers[terminal]
            if vts is None:
                vts = line if terminal in switches.line_side_vts else bus
            own[:3, 3 * vts : 3 * vts + 3] = _PHASES
            first = mesh.contacts[Contact(terminal, 0)]
            own[3:6] = self._contacts_a[first : first + 3]
            own[6, 3 * (line if vts == bus else bus)] = 1
            if terminal in switches.earthed:
                own[3:6, 3 * line : 3 * line + 3] -= _PHASES / CONTACT_OHM
        return outputs[:, : self._channels].reshape(-1, mesh.nodes)
