"""The electrical state of the plant as time passes, whatever works its switches."""

import functools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from linemath.network import ComplexArray, Fault, Network, Place, RealArray
from linemath.solver.graph import Graph, nodes_of
from merging_unit.options import Swing
from merging_unit.plant.electrical.mesh import Contact, Mesh
from merging_unit.plant.electrical.stepping import NO_STOP, TICKS, advance, build_ladder
from merging_unit.plant.electrical.swings import swing_rad, swing_row
from merging_unit.plant.electrical.topology import Switches, Topology, on_one_thread
from merging_unit.plant.electrical.varistors import varistor_table

# Of meshes and of topologies: about as many as one shot goes through. With more, memory would grow
# for hours, as poles open in ever rarer orders.
_CACHE_SIZE = 10
_NO_ROWS = np.zeros((0, 5))


class _MeshPlan(NamedTuple):
    network: Network
    frequency_hz: float
    refinement: float
    swinging: tuple[str, ...]
    places: frozenset[Place] = frozenset()
    arcing: frozenset[Fault] = frozenset()
    source_breakers: bool = False


@functools.lru_cache(_CACHE_SIZE)
def _mesh(plan: _MeshPlan) -> Mesh:
    """Plants share it, so a run of shots on one network builds the unfaulted mesh once."""
    graph = Graph(plan.network, sorted(plan.places, key=repr), source_breakers=plan.source_breakers)
    arcing = sorted(plan.arcing, key=repr)
    return Mesh(graph, plan.frequency_hz, plan.refinement, arcing, plan.swinging)


_topology = functools.lru_cache(_CACHE_SIZE)(Topology)


class Solver:
    """At rest it only rotates the outputs' phasors, which is cheap and never drifts.

    `wake` replaces that with the mesh in the same steady state, before anything is switched.
    """

    _mesh: Mesh  # while awake
    _mesh_plan: _MeshPlan

    def __init__(self, step_s: float, bays: int, channels: int, swings: Sequence[Swing]) -> None:
        self.tick = 0
        self.tick_s = step_s / TICKS
        self.omega = 0.0
        self._step_s, self._channels, self._swings = step_s, channels, swings
        self._partial = np.zeros(bays * channels)
        self._topology: Topology | None = None
        self._watched: list[Contact] = []
        self.stop_swings()

    def configure(self, network: Network, frequency_hz: float, refinement: float) -> None:
        """Take another network. `rest` must follow."""
        self.omega = math.tau * frequency_hz
        swinging = tuple(each.bus for each in self._swings)
        self._unfaulted_plan = _MeshPlan(network, frequency_hz, refinement, swinging)

    @property
    def time_s(self) -> float:
        return self.tick * self.tick_s

    def angle_rad(self, tick: int) -> float:
        """The angle that a source with no lead has at `tick`."""
        return self.omega * tick * self.tick_s % math.tau

    def start_swing(self, index: int) -> None:
        """A source that is still slipping from an earlier shot goes on as it was."""
        start_s, slip_hz = self._swing_rows[index, :2]
        if math.isinf(start_s) or not slip_hz:
            self._swing_rows[index] = swing_row(self._swings[index], self.time_s)

    def stop_swings(self) -> None:
        self._swing_rows = np.reshape([swing_row(each, math.inf) for each in self._swings], (-1, 5))

    @property
    def swings_rad(self) -> list[float]:
        """How far each swing has turned its source by now."""
        return [swing_rad(row, self.time_s) for row in self._swing_rows]

    @on_one_thread
    def steady_outputs(self, switches: Switches) -> ComplexArray:
        """The outputs' peak phasors at the present tick."""
        faults = [each.owner for each in switches.closed if isinstance(each.owner, Fault)]
        mesh = self._mesh if self._topology else _mesh(self._plan(faults, switches))
        return self._topology_for(mesh, switches).steady_outputs @ self._turns()

    @on_one_thread
    def steady_peak_a(self, contact: Contact) -> float:
        """The current that a closed contact would settle to."""
        assert self._topology is not None
        row = self._topology.current(contact)
        return float(abs(row @ self._topology.steady_state[: len(row)] @ self._turns()))

    def varistor(self, contact: Contact) -> RealArray:
        """Its row of the table, to read or to change. The solver must be awake."""
        row: RealArray = self._varistors[list(self._mesh.varistors).index(contact)]
        return row

    def rest(
        self, outputs: ComplexArray, fading: ComplexArray | None = None, tau_s: float = 1
    ) -> None:
        """Give these phasors, plus `fading` ones that die away with the time constant `tau_s`."""
        parts = [(outputs, 0.0)] if fading is None else [(outputs, 0.0), (fading, 1 / tau_s)]
        a = np.zeros((2 * len(parts), 2 * len(parts)))
        for first, (_, decay) in zip((0, 2), parts, strict=False):
            a[first : first + 2, first : first + 2] = [[-decay, -self.omega], [self.omega, -decay]]
        c = np.column_stack([part for each, _ in parts for part in (each.real, -each.imag)])
        self._ladder = build_ladder(a, c, self._step_s)
        self._state = np.tile([1.0, 0.0], len(parts))
        self._topology = None
        self._watch([])

    @on_one_thread
    def wake(self, switches: Switches, faults: Sequence[Fault]) -> None:
        """Have a mesh with a node at each of `faults`. A new one starts in its steady state."""
        plan = self._plan(faults, switches)
        if self._topology is None or plan != self._mesh_plan:
            self._mesh, self._mesh_plan = _mesh(plan), plan
            self._topology = self._topology_for(self._mesh, switches)
            self._state = (self._topology.steady_state @ self._turns()).real.copy()
            self._varistors = varistor_table(each.owner for each in self._mesh.varistors)

    @property
    def awake(self) -> bool:
        return self._topology is not None

    @on_one_thread
    def switch(self, switches: Switches, opening: Sequence[Contact]) -> None:
        """Go on from the present state with these switches, watching `opening` for a zero."""
        if switches.source_breakers and not self._mesh_plan.source_breakers:
            self._take_source_breakers()
        self._topology = self._topology_for(self._mesh, switches)
        self._ladder = self._topology.ladder
        self._watch(opening)

    def jump_to(self, tick: int) -> None:
        """Leave out the time between. `rest` must follow."""
        self.tick = tick
        self._partial[:] = 0

    def run(self, end_tick: int) -> tuple[RealArray, Contact | None, Contact | None]:
        """Each finished step's mean outputs up to `end_tick`, unless it stops sooner: then also the
        contact whose current passed zero, or else the one whose varistor passed its limit."""
        first_step = self.tick // TICKS
        means = np.empty((end_tick // TICKS - first_step, len(self._partial)))
        rows = (self._varistors, self._swing_rows) if self.awake else (_NO_ROWS, _NO_ROWS)
        system, change = (self._ladder, self._state, self._partial), np.empty(self._ladder.shape[2])
        self.tick, stop = advance(
            *system, self.tick, end_tick, self._currents, *rows, self.tick_s, means, change
        )
        means = means[: self.tick // TICKS - first_step]
        if stop < len(self._watched):
            return means, None if stop == NO_STOP else self._watched[stop], None
        return means, None, list(self._mesh.varistors)[stop - len(self._watched)]

    def _turns(self) -> ComplexArray:
        """Each oscillator's phasor at the present tick."""
        angles_rad = self.angle_rad(self.tick) + np.array([0.0, *self.swings_rad])
        return np.asarray(np.exp(1j * angles_rad), np.complex128)

    def _watch(self, contacts: Sequence[Contact]) -> None:
        self._watched = list(contacts)
        rows = [self._topology.current(each) for each in contacts] if self._topology else []
        self._currents = np.array(rows) if rows else _NO_ROWS

    def _take_source_breakers(self) -> None:
        """The new nodes follow those of the old graph, and start at their buses' voltages."""
        self._mesh_plan = plan = self._mesh_plan._replace(source_breakers=True)
        mesh = _mesh(plan)
        buses = nodes_of(*(mesh.graph.breakers[bus].bus for bus in plan.network.fed_buses))
        self._state = np.insert(self._state, 3 * self._mesh.graph.point_count, self._state[buses])
        self._mesh = mesh

    def _plan(self, faults: Sequence[Fault], switches: Switches) -> _MeshPlan:
        return self._unfaulted_plan._replace(
            places=frozenset(f.place for f in faults if f.place != Place(bus=f.bus)),
            arcing=frozenset(f for f in faults if f.transient and f.type.to_earth and f.circuit),
            source_breakers=switches.source_breakers,
        )

    def _topology_for(self, mesh: Mesh, switches: Switches) -> Topology:
        return _topology(mesh, switches, self._step_s, self._channels)
