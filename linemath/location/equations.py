"""What the measured bays say of the whole corridor, for a fault at each of some places.

The solver gives every bay's phasors from the voltages at all of them and from the fault's
currents. Each bay then has three equations, such as a measured current or a bus that it shares,
which settle those voltages. The equations that are left to spare show the fault's currents.

An equation is a row over the channels of all bays, at which the solver's values less the measured
ones are zero. Where nothing is measured, the equation is of the change that the fault makes.
"""

import functools
from collections.abc import Mapping, Sequence
from dataclasses import fields, replace
from typing import Any, NamedTuple

import numpy as np

from linemath.location.parallel import ParallelCurrents
from linemath.location.tolerances import CHANNEL_BOUNDS, Bounds, LineVariants, bay_errors
from linemath.network import (
    CircuitState,
    ComplexArray,
    Network,
    Place,
    RealArray,
    Terminal,
    sequence_values,
)
from linemath.signals.components import AERIAL, EARTH
from linemath.signals.phasors import BayPhasors
from linemath.solver.adjacent import Ohms
from linemath.solver.phasors import PhasorSolver, Thevenin

Rows = RealArray | ComplexArray

_UNMEASURED_BOUNDS = (1.5, 0.4)  # of the own 3I0, in a circuit that nothing ties to this one
_DRIFT_APART = (0.3, 0.3)  # a fault that changes makes all ends drift together
_ANY_CLOCK = (0.0, 1.0)
_HEAVY_LOAD_OHM = 250.0  # as much as an end that nobody measured may draw
_NO_PATH_OHM = 1e7
_NONE = np.zeros(3, complex)
_KEPT = 8


class Response(NamedTuple):
    """As if no current left the line at each place, and what each ampere that does adds.

    Indexed [variant, place, row, column].
    """

    prefault_v: ComplexArray
    change_v: ComplexArray
    change_v_per_a: ComplexArray
    mismatch: ComplexArray  # in each channel's change, as worked out less as measured
    mismatch_per_a: ComplexArray

    def exact(self) -> "Response":
        """Of the line as given and the measurements as they are, with no axis of variants."""
        volts, change_v, per_a, mismatch, mismatch_per_a = (each[0] for each in self)
        return Response(volts[..., :1], change_v[..., :1], per_a, mismatch[..., :1], mismatch_per_a)


class SecondFault(NamedTuple):
    """One on a twin circuit whose phases are all measured."""

    place: Place
    phases: tuple[int, ...]


class Equations:
    """`ends` are the measured bays of one circuit, the local one first. `far` takes what
    load the others leave, and its own measurements are to spare.

    Unless `tied`, no other circuit in service is taken to share this one's far voltages.
    """

    def __init__(
        self,
        line: LineVariants,
        ends: Mapping[Terminal, BayPhasors],
        far: Terminal,
        parallel: Mapping[int, ParallelCurrents],
        tied: bool = True,
        second: SecondFault | None = None,
    ) -> None:
        self.line, self.network, self.terminal = line, line.network, next(iter(ends))
        self.local, self._tied, self._second = ends[self.terminal], tied, second
        network, own = self.network, self.terminal.circuit
        self._channels = np.eye(6 * len(network.terminals)).reshape(len(network.terminals), 6, -1)
        self._columns: list[tuple[Rows, Rows]] = []  # before and during
        self._bounds: list[Bounds] = []
        self._rows: list[Rows] = [self.volts(self.terminal), self.amperes(self.terminal)]
        self._rows_before = self._rows[:]
        self._worked_out = np.zeros(self._channels.shape[-1])  # channels not measured before
        self.spare_aerial = self.spare_earth = self.volts(self.terminal)[:0]
        self._imposed = list(network.ends(own))
        others = sorted({*network.coupled_to(own), *network.twins(own)})
        live = [each for each in others if network.circuit(each).state is CircuitState.IN_SERVICE]
        self._add_ends(ends, live)
        for circuit in others:
            earthed = network.circuit(circuit).state is CircuitState.EARTHED
            if circuit in live or (earthed and circuit in parallel):
                self._add_circuit(circuit, parallel.get(circuit), earthed)
        for side in network.remotes(self.terminal):
            if side != far:
                self._add_side(side, side in ends)
        self.bounds = np.array([*self._bounds, *line.bounds])
        self._solve()

    def volts(self, bay: Terminal) -> RealArray:
        return np.asarray(self._channels[self.network.terminals.index(bay), :3])

    def amperes(self, bay: Terminal) -> RealArray:
        return np.asarray(self._channels[self.network.terminals.index(bay), 3:])

    def infeed(self, end: Terminal) -> RealArray:
        """Gives the currents that an end's bus feeds into this circuit and its twins."""
        bays = [Terminal(end.bus, each) for each in self.network.twins(end.circuit)]
        return sum(
            (self.amperes(each) for each in bays if each in self._imposed), self.amperes(end)
        )

    def source(self, end: Terminal, ohms: Ohms) -> ComplexArray:
        """The equations of a bus that has these impedances behind it."""
        z1, z0 = (_NO_PATH_OHM if each is None else each for each in ohms)
        rows = self.volts(end) + (z1 * AERIAL.T @ AERIAL + z0 * EARTH.T @ EARTH) @ self.infeed(end)
        return np.asarray(rows, np.complex128)

    def thevenin(self, places: Sequence[Place]) -> Thevenin:
        return _thevenin(self._solver, tuple(places))

    def respond(self, at: Thevenin, behind: Mapping[Terminal, Ohms]) -> Response:
        """`behind` is for each end that was not measured, but for the one past the fault."""
        rows = np.concatenate([*self._rows, *(self.source(*each) for each in behind.items())])
        bays = self._bays.take(self._drives, axis=-1)
        settle = np.linalg.solve(rows @ bays, rows[None])
        drives = settle @ self.change
        # Places and phases make one axis, since one large product is far quicker than many small.
        by_place = *at.ohms.shape[:3], -1
        volts = at.volts.take(self._drives, axis=-1).reshape(len(bays), -1, len(self._drives))
        per_a = at.bays_per_a.reshape(*by_place[:2], -1, 3).mT.reshape(*volts.shape[:2], -1)
        drives_per_a = -per_a @ settle.mT
        healthy = self._drives_before.shape[-2]
        return Response(
            prefault_v=(volts[..., :healthy] @ self._drives_before).reshape(by_place),
            change_v=(volts @ drives).reshape(by_place),
            change_v_per_a=volts.reshape(by_place) @ drives_per_a.reshape(by_place).mT - at.ohms,
            mismatch=(bays @ drives - self.change)[:, None],
            mismatch_per_a=(drives_per_a @ bays.mT + per_a).reshape(by_place).mT,
        )

    def _solve(self) -> None:
        second, line = self._second, self.line
        self._solver = _solver(
            tuple(getattr(self.network, each.name) for each in fields(Network)),
            line.frequency_hz,
            line.charging,
            tuple(self._imposed),
            (second.place,) if second else (),
        )
        bays = self._solver.bays
        self._bays = bays.reshape(len(bays), -1, bays.shape[-1])
        # EMFs never enter, and before the fault there is no second one.
        healthy = list(range(1, 1 + 3 * len(self._imposed)))
        self._drives = healthy + [healthy[-1] + 1 + n for n in (second.phases if second else ())]
        self.measured_before, during = np.transpose(self._columns, (1, 2, 0))
        rows, bays = np.concatenate(self._rows_before), self._bays.take(healthy, axis=-1)
        self._drives_before = np.linalg.solve(rows @ bays, rows[None] @ self.measured_before)
        self.before = bays @ self._drives_before  # [variant, channel, column]
        self.change = during - self.measured_before - self._worked_out[:, None] * self.before

    def _add_error(self, before: Rows, during: Rows, bounds: Bounds) -> None:
        self._columns.append((before, during))
        self._bounds.append(bounds)

    def _add_to(self, column: int, before: Rows, during: Rows) -> None:
        self._columns[column] = self._columns[column][0] + before, self._columns[column][1] + during

    def _add_ends(self, ends: Mapping[Terminal, BayPhasors], live: list[int]) -> None:
        for end, bay in ends.items():
            place = np.vstack([self.volts(end), self.amperes(end)])
            # A circuit on other buses is given the local voltage, which only its charging needs.
            for other in (each for circuit in live for each in self.network.ends(circuit)):
                if other.bus == end.bus or (end == self.terminal and self._is_apart(other)):
                    place[:3] += self.volts(other)
            errors = bay_errors(bay)
            if end == self.terminal:
                self._columns.append((bay.before @ place, bay.during @ place))
            else:
                (none, drift, _), *errors = errors
                self._add_to(0, bay.before @ place, bay.during @ place)
                self._add_to(1, none @ place, drift @ place)
                errors += [(none, drift, _DRIFT_APART), (bay.before, bay.during, _ANY_CLOCK)]
            for before, during, bounds in errors:
                self._add_error(before @ place, during @ place, bounds)

    def _is_apart(self, bay: Terminal) -> bool:
        """Whether it lies on none of this circuit's buses."""
        return Terminal(bay.bus, self.terminal.circuit) not in self.network.terminals

    def _add_circuit(self, circuit: int, measured: ParallelCurrents | None, earthed: bool) -> None:
        bays = sorted(self.network.ends(circuit), key=lambda each: each.bus != self.terminal.bus)
        self._imposed += bays
        zeros = {}  # what is zero at each bay whose voltage is known
        for bay in bays:
            if earthed or bay.bus == self.terminal.bus:
                zeros[bay] = self.volts(bay)
            elif self._tied and not self._is_apart(bay):
                zeros[bay] = self.volts(Terminal(bay.bus, self.terminal.circuit)) - self.volts(bay)
        zeros = zeros or {bays[0]: self.volts(bays[0])}
        free = [each for each in bays if each not in zeros]
        near = self.amperes(bays[0])
        if measured:
            self._add_currents(near, measured)
        if measured and not free:
            self._add_spare(near, zeros.pop(bays[1]), measured)
        # An end with no known voltage takes the measured currents, or an unknown earth current.
        currents = [near if measured and not n else self.amperes(b) for n, b in enumerate(free)]
        for rows in currents[bool(measured) :]:
            shared = np.full(3, self.local.residual_a / 3) @ rows
            self._add_error(0 * shared, shared, _UNMEASURED_BOUNDS)
        for equations in (self._rows, self._rows_before):
            equations += [*zeros.values(), *currents]

    def _add_currents(self, amperes: RealArray, measured: ParallelCurrents) -> None:
        phases_a, prefault_a = measured.phases_a, measured.prefault_a
        before = _NONE if phases_a is None or prefault_a is None else prefault_a
        during = np.full(3, measured.residual_a / 3) if phases_a is None else phases_a
        self._add_to(0, before @ amperes, during @ amperes)
        for one in np.ones((1, 3)) if phases_a is None else np.eye(3):
            self._add_error(before * one @ amperes, during * one @ amperes, CHANNEL_BOUNDS)
            if measured.error:
                self._add_error(_NONE @ amperes, during * one @ amperes, (measured.error,) * 2)

    def _add_spare(self, amperes: RealArray, zero: RealArray, measured: ParallelCurrents) -> None:
        """A circuit whose far voltage is known: that finds its currents, or checks them."""
        if measured.phases_a is None or measured.prefault_a is None:
            self._rows_before.append(zero)
            self._worked_out += amperes.sum(axis=0)
        else:
            self._rows_before.append(amperes)
        if measured.phases_a is None:
            self._rows += [EARTH @ amperes, AERIAL @ zero]
        else:
            self._rows.append(amperes)
            self.spare_aerial = np.vstack([self.spare_aerial, AERIAL @ zero])
            if self._second and self._second.place.circuit == self._imposed[-1].circuit:
                self._rows.append(zero[list(self._second.phases)])
        self.spare_earth = np.vstack([self.spare_earth, EARTH @ zero])

    def _add_side(self, side: Terminal, measured: bool) -> None:
        """An end beyond the two that every circuit has."""
        amperes = self.amperes(side)
        if measured:
            self._rows.append(amperes)
        else:
            loads_a = self.local.prefault_a, self.local.prefault_v / _HEAVY_LOAD_OHM
            load_a = max(loads_a, key=np.linalg.norm) @ amperes
            self._add_error(load_a, load_a, (1.0, 0.3))
        ohms = None if measured or self.network.source(side.bus) else behind_ohm(self.network, side)
        self._rows_before.append(self.source(side, ohms) if ohms else amperes)


@functools.lru_cache(_KEPT)
def _solver(
    network_fields: tuple[Any, ...],
    frequency_hz: float,
    charging: float,
    imposed: tuple[Terminal, ...],
    drawn: tuple[Place, ...],
) -> PhasorSolver:
    """It holds no measurement, so the faults of one line share it. Networks have no equality."""
    network = Network(*network_fields)
    return PhasorSolver(
        replace(network, sources=(), adjacent_lines=()),
        imposed=imposed,
        drawn=drawn,
        frequency_hz=frequency_hz,
        line_model=LineVariants(network, frequency_hz, charging=charging),
    )


_thevenin = functools.lru_cache(_KEPT)(PhasorSolver.thevenin)


def behind_ohm(network: Network, end: Terminal) -> Ohms | None:
    """What lies behind an end's bus, if the line file says, and no other circuit runs there."""
    own = {end.circuit, *network.twins(end.circuit)}
    bays = [each for each in network.terminals if each.bus == end.bus]
    live = {b.circuit for b in bays if network.circuit(b.circuit).state is CircuitState.IN_SERVICE}
    loads = [each for each in network.transformers if each.place.bus == end.bus]
    if live - own or any(each.behind_vts for each in network.capacitors):
        return None
    if end.bus not in network.fed_buses and not (loads and network.tap(*end)):
        return None
    if (source := network.source(end.bus)) and not (loads or network.adjacent_lines):
        return source.z1_ohm, source.z0_ohm
    solver = PhasorSolver(network, poles=dict.fromkeys(bays, ()))
    return sequence_values(solver.thevenin([Place(bus=end.bus)]).ohms[0])
