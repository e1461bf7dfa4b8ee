"""Which poles, bypasses and fault legs are closed, and which are waiting for a current zero."""

from collections.abc import Collection, Iterable, Mapping

from linemath.network import Capacitor, CircuitState, Fault, Network, Terminal
from linemath.solver.nodal import Poles
from merging_unit.options import PlantOptions
from merging_unit.plant.electrical.mesh import Contact
from merging_unit.plant.electrical.topology import Switches
from merging_unit.source import ALL_POLES, Position

Owner = Terminal | str | Capacitor | Fault


class Switchgear:
    """It starts as `positions`, the options and the network say, in that order, with no fault."""

    def __init__(
        self,
        network: Network,
        options: PlantOptions,
        positions: Mapping[Terminal, bool] | None = None,
    ) -> None:
        terminals = network.terminals
        self._breakers: tuple[Terminal | str, ...] = (*terminals, *network.fed_buses)
        states = {each: network.circuit(each.circuit).state for each in terminals}
        self._earthed = frozenset(t for t in terminals if states[t] is CircuitState.EARTHED)
        self._line_side_vts = frozenset(
            each for each in terminals if options.bay(each).instruments.vt_on_line_side
        )
        self._stuck = {Contact(t, pole) for t in terminals for pole in options.bay(t).breaker.stuck}
        self._closed: set[Contact] = set()
        self._source_breaker_moved = False
        self.opening: list[Contact] = []
        for terminal in terminals:
            closed = (positions or {}).get(terminal, options.bay(terminal).breaker.closed)
            if closed is None:
                closed = states[terminal] is CircuitState.IN_SERVICE
            if closed and terminal not in self._earthed:
                self.close(terminal)
        for bus in network.fed_buses:
            self.close(bus)
        for capacitor in network.capacitors:
            if capacitor.bypassed:
                self.close(capacitor)

    @property
    def switches(self) -> Switches:
        closed = frozenset(self._closed)
        return Switches(closed, self._earthed, self._line_side_vts, self._source_breaker_moved)

    @property
    def closed_poles(self) -> Poles:
        return {b: [p for p in ALL_POLES if Contact(b, p) in self._closed] for b in self._breakers}

    @property
    def faults(self) -> list[Fault]:
        owners = {contact.owner for contact in self._closed}
        return sorted((each for each in owners if isinstance(each, Fault)), key=repr)

    def close(self, owner: Owner, phases: Collection[int] = ALL_POLES) -> None:
        contacts = _contacts(owner, phases)
        self._closed.update(contacts)
        self.opening = [contact for contact in self.opening if contact not in contacts]

    def part(self, owner: Owner, phases: Collection[int] = ALL_POLES) -> None:
        """Each of its contacts goes on conducting until its current passes zero."""
        self._source_breaker_moved |= isinstance(owner, str)
        self.opening += self.movable(owner, phases, close=False)

    def movable(self, owner: Owner, phases: Collection[int], close: bool) -> list[Contact]:
        """The contacts that an order would move."""
        contacts = _contacts(owner, phases)
        made = [each for each in contacts if each in self._closed and each not in self.opening]
        if close:
            return [each for each in contacts if each not in made]
        return [each for each in made if each not in self._stuck]

    def is_parting(self, owner: Owner) -> bool:
        return any(contact.owner == owner for contact in self.opening)

    def interrupt(self, contacts: Iterable[Contact]) -> None:
        self._closed.difference_update(contacts)
        self.opening = [contact for contact in self.opening if contact in self._closed]

    def position(self, breaker: Terminal | str) -> Position:
        poles = tuple(pole for pole in ALL_POLES if Contact(breaker, pole) not in self._closed)
        return Position.of(poles, breaker in self._earthed)


def _contacts(owner: Owner, phases: Collection[int]) -> list[Contact]:
    own = owner.type.phases if isinstance(owner, Fault) else ALL_POLES
    return [Contact(owner, phase) for phase in own if phase in phases]
