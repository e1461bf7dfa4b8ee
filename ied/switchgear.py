"""The state of the parallel circuits, from the positions that their switches publish."""

from collections import deque

from ied.bay import Bay
from ied.events import SettingsGroupEvent
from linemath.network import CircuitState, Network
from linemath.settings.model import parallel_state
from processbus.wiring import CLOSED, INTERMEDIATE, OPEN, Signal
from scl import signals

# A circuit that has just opened at one end may still be feeding its fault from the other.
_SETTLE_S = 0.5
_REMEMBERED_CHANGES = 32


class ParallelCircuits:
    """Follows each coupled circuit's state, and moves protection to the matching settings group.

    A circuit whose positions are unknown keeps its last state, at first the SCD's.
    """

    def __init__(self, bay: Bay) -> None:
        self._bay = bay
        network = bay.config.network
        coupled = network.coupled_to(bay.config.terminal.circuit)
        self._inputs = {circuit: signals.from_parallel(circuit) for circuit in coupled}
        self._positions: dict[str, Signal] = {}
        self._changes = deque([(0, network)], maxlen=_REMEMBERED_CHANGES)
        self.watched = {
            name: circuit
            for circuit, inputs in self._inputs.items()
            for name in (inputs.position, inputs.remote_position, inputs.earth_position)
        }

    def hear(self, name: str, signal: Signal) -> None:
        self._positions[name] = signal
        between = Signal(INTERMEDIATE) in self._positions.values()
        self._bay.protection.relay.open_pole.parallel_between = between
        if not signal.good:
            return  # a unit that falls silent has moved no switch
        circuit, network = self.watched[name], self._changes[-1][1]
        before = network.circuit(circuit).state
        if (state := self._state(self._inputs[circuit], before)) is not before:
            clock = self._bay.clock
            self._changes.append((clock.index, network.with_states({circuit: state})))
            clock.after(clock.seconds(_SETTLE_S), self._select_group)

    def network_at(self, index: int) -> Network:
        earlier = (network for since, network in reversed(self._changes) if since <= index)
        return next(earlier, self._changes[0][1])

    def _state(self, inputs: signals.ParallelInputs, before: CircuitState) -> CircuitState:
        near, far, earth = (
            signal.value if (signal := self._positions.get(name)) and signal.good else None
            for name in (inputs.position, inputs.remote_position, inputs.earth_position)
        )
        if earth == CLOSED:
            return CircuitState.EARTHED
        if before is CircuitState.EARTHED and earth is None and CLOSED not in (near, far):
            return before  # open breakers do not say that the earths are off
        if OPEN in (near, far):
            return CircuitState.OPEN
        return CircuitState.IN_SERVICE if near == CLOSED else before

    def _select_group(self) -> None:
        protection = self._bay.protection
        before = protection.group
        protection.select_group(
            parallel_state(self._changes[-1][1], self._bay.config.terminal.circuit)
        )
        if protection.group != before:
            self._bay.outbox.event(SettingsGroupEvent, group=str(protection.group))
