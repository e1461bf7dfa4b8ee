"""The keys that say where on the network a fault or a piece of equipment lies."""

from typing import Annotated

from pydantic import AfterValidator, Field

from linemath.network import Network, Place
from twinline.files.schema.impedances import metres, one_of
from twinline.files.syntax.documents import Refusal, Table, suggest

PLACE_KEYS = ("distance_km", "distance_miles", "distance_pu", "bus")
_ROUNDING = 1 + 1e-6  # of lengths that were summed, or written to nine digits


def _bus_name(name: str) -> str:
    """A bus's name begins its IEDs' names, so it must be valid in SCL and have no digits."""
    name = name.strip().upper()
    if not (name.isascii() and name.isalpha() and len(name) <= 8):
        raise ValueError('Name a bus with one to eight letters, such as "S"')
    return name


BusName = Annotated[str, AfterValidator(_bus_name)]
Distance = Annotated[float, Field(ge=0, le=10_000)]


class PlaceTable(Table):
    circuit: int | None = None
    """The first, if left out."""
    distance_km: Distance | None = None
    distance_miles: Distance | None = None
    distance_pu: float | None = Field(default=None, ge=0)
    """From the circuit's first bus. On a tap it runs by way of the tee."""
    bus: BusName | None = None
    """In place of a distance: at this bus."""
    beyond_km: Distance | None = None
    beyond_miles: Distance | None = None
    """With `bus`: so far along its first adjacent line."""
    leg: BusName | None = None
    """The bus of the tap that it lies on, or the far bus of another adjacent line."""

    def place(self, network: Network, is_fault: bool = False) -> Place:
        """The place on the network. Only a fault may lie past a bus with no [[adjacent]]."""
        key = one_of({key: getattr(self, key) for key in PLACE_KEYS if key != "bus"})
        if key and self.bus:
            raise Refusal("bus", f"and {key} both give the place. Keep one.")
        beyond_m = metres(self, "beyond")
        beyond_key = "beyond_km" if self.beyond_miles is None else "beyond_miles"
        if key:
            if beyond_m is not None:
                raise Refusal(beyond_key, f'counts from a bus. Give bus = "R" in place of {key}.')
            return self._on_circuit(network, key, is_fault)
        if not self.bus:
            raise Refusal("distance_km", 'is missing. Add it, or bus = "S" for a place at a bus.')
        buses = [each.name for each in network.buses]
        if self.bus not in buses:
            raise Refusal("bus", f"is no bus of this line. {suggest('', buses)}")
        if beyond_m is None and self.leg is None:
            return Place(bus=self.bus)
        return self._beyond(network, self.bus, beyond_m or 0.0, beyond_key, is_fault)

    def _on_circuit(self, network: Network, key: str, is_fault: bool) -> Place:
        tapped = [each.circuit for each in network.taps if each.bus == self.leg]
        circuit = circuit_number(
            network, min(tapped, default=None) if self.circuit is None else self.circuit
        )
        if not (tap := network.tap(self.leg, circuit)) and tapped:
            raise Refusal("leg", f"is a tap of circuit {tapped[0]}. Give that circuit.")
        first_m, last_m, end = 0.0, network.length_m(circuit), network.circuit(circuit).to_bus
        if tap:
            first_m, last_m, end = tap.distance_m, tap.distance_m + tap.length_m, tap.bus
        distance_m = metres(self, "distance")
        if distance_m is None:
            distance_m = (self.distance_pu or 0.0) * last_m
        if first_m / _ROUNDING <= distance_m <= last_m * _ROUNDING:
            if self.leg and not tap:
                taps = [each.bus for each in network.taps]
                remedy = suggest("", taps) if taps else "Remove it."
                raise Refusal("leg", f"is no tap of this line. {remedy}")
            return Place(circuit, min(max(distance_m, first_m), last_m), leg=self.leg)
        span = f"Give {first_m / 1000:g} to {last_m / 1000:g} km"
        if distance_m < first_m:
            raise Refusal(key, f"lies before the tee of tap {end}. {span}, or remove leg.")
        if not is_fault:
            raise Refusal(key, f"lies past the end of circuit {circuit}. {span}.")
        if distance_m > 2 * last_m * _ROUNDING:
            raise Refusal(
                key,
                f"lies over a line's length past the end of circuit {circuit}. {span}, or up to "
                f"{last_m / 500:g} km for a fault beyond bus {end}.",
            )
        return self._beyond(network, end, distance_m - last_m, key, is_fault)

    def _beyond(
        self, network: Network, bus: str, beyond_m: float, key: str, is_fault: bool
    ) -> Place:
        lines = {each.bus: each for each in network.adjacent_lines if each.from_bus == bus}
        named = None if self.leg == bus else self.leg
        if named and named not in lines:
            remedy = suggest("", lines) if lines else "Remove it."
            raise Refusal("leg", f"is no line out of bus {bus}. {remedy}")
        if not lines:
            if not (is_fault and any(each.bus == bus for each in network.terminals)):
                raise Refusal(key, f"needs a line out of bus {bus}. Add an [[adjacent]] table.")
            return Place(None, beyond_m, bus)
        line = lines[named or next(iter(lines))]
        if beyond_m > line.length_m * _ROUNDING:
            raise Refusal(
                key,
                f"lies past bus {line.bus}, which is {line.length_m / 1000:g} km beyond {bus}. "
                "Give less.",
            )
        return Place(None, min(beyond_m, line.length_m), bus, line.bus)


def circuit_number(network: Network, given: int | None) -> int:
    numbers = [circuit.number for circuit in network.circuits]
    if given is not None and given not in numbers:
        raise Refusal(
            "circuit", f"is {given}, which this line lacks. {suggest('', map(str, numbers))}"
        )
    return given or numbers[0]
