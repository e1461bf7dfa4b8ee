"""The electrical state of the plant as time passes, whatever works its switches."""

import math
from collections.abc import Sequence

import numpy as np

from linemath.network import ComplexArray, Fault, Network, RealArray
from merging_unit.plant.mesh import Mesh
from merging_unit.plant.stepping import NO_ZERO, TICKS, advance, build_ladder
from merging_unit.plant.topology import Contact, Switches, Topology, on_one_thread

# About as many as one shot goes through. With more, memory would creep for hours, as poles open in
# ever rarer orders.
_KEPT_TOPOLOGIES = 10


class Solver:
    """At rest it turns the outputs' phasors, which costs next to nothing and never drifts.

    `wake` replaces that with the mesh in the same steady state, before anything is switched.
    """

    _mesh: Mesh  # while awake

    def __init__(self, step_s: float, outputs: int) -> None:
        self.tick = 0
        self.tick_s = step_s / TICKS
        self.omega = 0.0
        self._step_s = step_s
        self._partial = np.zeros(outputs)
        self._topology: Topology | None = None
        self._watched: list[Contact] = []

    def configure(self, network: Network, frequency_hz: float, refinement: float) -> None:
        """Take another network. `rest` must follow."""
        self.omega = math.tau * frequency_hz
        self._network, self._refinement = network, refinement
        self._meshes: dict[frozenset[tuple[int, float]], Mesh] = {}
        self._topologies: dict[tuple[Mesh, Switches], Topology] = {}

    def angle_rad(self, tick: int) -> float:
        """The angle that a source with no lead has at `tick`."""
        return self.omega * tick * self.tick_s % math.tau

    @on_one_thread
    def steady_outputs(self, switches: Switches) -> ComplexArray:
        """The outputs' peak phasors at the present tick."""
        faults = [each.owner for each in switches.closed if isinstance(each.owner, Fault)]
        mesh = self._mesh if self._topology else self._mesh_for(faults)
        return self._topology_for(mesh, switches).steady_outputs * self._turn()

    def rest(
        self, outputs: ComplexArray, fading: ComplexArray | None = None, tau_s: float = 1
    ) -> None:
        """Give these phasors, plus `fading` ones that die away with the time constant `tau_s`."""
        parts = [(outputs, 0.0)] if fading is None else [(outputs, 0.0), (fading, 1 / tau_s)]
        turning = np.kron(np.eye(len(parts)), [[0, -self.omega], [self.omega, 0]])
        a = turning - np.diag(np.repeat([decay for _, decay in parts], 2))
        c = np.column_stack([part for each, _ in parts for part in (each.real, -each.imag)])
        self._ladder = build_ladder(a, c, self._step_s)
        self._state = np.tile([1.0, 0.0], len(parts))
        self._topology = None
        self._watch([])

    @on_one_thread
    def wake(self, switches: Switches, faults: Sequence[Fault]) -> None:
        """Have a mesh with a node at each of `faults`. A new one starts in its steady state."""
        mesh = self._mesh_for(faults)
        if self._topology is None or mesh is not self._mesh:
            self._mesh = mesh
            self._topology = self._topology_for(mesh, switches)
            self._state = (self._topology.steady_state * self._turn()).real.copy()

    @property
    def awake(self) -> bool:
        return self._topology is not None

    @on_one_thread
    def switch(self, switches: Switches, opening: Sequence[Contact]) -> None:
        """Go on from the present state with these switches, watching `opening` for a zero."""
        self._topology = self._topology_for(self._mesh, switches)
        self._ladder = self._topology.ladder
        self._watch(opening)

    def jump_to(self, tick: int) -> None:
        """Leave out the time between. `rest` must follow."""
        self.tick = tick
        self._partial[:] = 0

    def run(self, end_tick: int) -> tuple[RealArray, Contact | None]:
        """Each finished step's mean outputs, up to `end_tick` or a contact's current zero."""
        first_step = self.tick // TICKS
        means = np.empty((end_tick // TICKS - first_step, len(self._partial)))
        self.tick, zero = advance(
            self._ladder, self._state, self._partial, self.tick, end_tick, self._currents, means
        )
        contact = None if zero == NO_ZERO else self._watched[zero]
        return means[: self.tick // TICKS - first_step], contact

    def _turn(self) -> complex:
        return complex(np.exp(1j * self.angle_rad(self.tick)))

    def _watch(self, contacts: Sequence[Contact]) -> None:
        self._watched = list(contacts)
        rows = [self._topology.currents[each] for each in contacts] if self._topology else []
        self._currents = np.array(rows).reshape(len(rows), len(self._state))

    def _mesh_for(self, faults: Sequence[Fault]) -> Mesh:
        places = frozenset((f.circuit, f.distance_m) for f in faults if f.circuit is not None)
        if places not in self._meshes:
            if len(self._meshes) >= _KEPT_TOPOLOGIES:
                del self._meshes[next(iter(self._meshes))]
            self._meshes[places] = Mesh(self._network, faults, self.omega, self._refinement)
        return self._meshes[places]

    def _topology_for(self, mesh: Mesh, switches: Switches) -> Topology:
        key = mesh, switches
        known = self._topologies.pop(key) if key in self._topologies else None
        self._topologies[key] = known or Topology(*key, self._step_s)  # the newest goes last
        if len(self._topologies) > _KEPT_TOPOLOGIES:
            del self._topologies[next(iter(self._topologies))]
        return self._topologies[key]
