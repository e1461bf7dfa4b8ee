"""What each of our devices subscribes to, unless it is told otherwise."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from linemath.network import Network, Terminal
from scl import signals
from scl.building.device import InputBinding, SourceBlock
from scl.config import ExchangeMode
from scl.declarations import PHASES, Peer, ProtectionElement
from scl.reading.nodes import split_name

# The names of our GOOSE control blocks.
TRIP, PILOT, REQUEST, POSITION = "Trip", "Pilot", "Request", "Position"
PROTECTION = "Protection"  # for test sets and recorders: none of our devices subscribes to it
WAVE_RECORD, ARRIVAL = "WaveRecord", "Arrival"
# The block that carries an element's output to each kind of peer.
BLOCKS = {Peer.BREAKER: TRIP, Peer.NEIGHBOURS: TRIP, Peer.FAR_ENDS: PILOT}
# For the ways in which a plain 3I0 is sent: its control block and its data object.
RESIDUALS = {
    ExchangeMode.FREEZE: ("Frozen3I0", signals.FROZEN_RESIDUAL),
    ExchangeMode.PUBLISHED: ("Measured3I0", signals.MEASURED_RESIDUAL),
}
# The data object of each quantity, in the order of 9-2LE's PhsMeas1.
SAMPLES = {
    f"{letter}{phase}": f"{ln_class}{inst}.{data_object}"
    for letter, ln_class, data_object in (("I", "TCTR", "AmpSv"), ("V", "TVTR", "VolSv"))
    for inst, phase in enumerate("ABCN", 1)
}


def reply_block(circuit: int) -> str:
    return f"ReplyTo{circuit}"


def unit_name(terminal: Terminal) -> str:
    return f"MU_{terminal.name}"


def unit_links(terminal: Terminal, single_pole: bool) -> Iterator[InputBinding]:
    """The retrip works the second trip coil."""
    poles = dict(zip("ABC", PHASES, strict=True)) if single_pole else {"": ""}
    for coil, output in (("", signals.TRIP), ("2", signals.RETRIP)):
        for pole, phase in poles.items():
            (link,) = from_relay(terminal, TRIP, [(signals.TRIP_INPUT + pole + coil, output)])
            yield link._replace(attribute=phase)
    others = ((signals.CLOSE_INPUT, signals.RECLOSE), (signals.BUS_TRIP_INPUT, signals.BUS_TRIP))
    yield from from_relay(terminal, TRIP, others)


def links_to_units(
    network: Network, terminal: Terminal, sv_block: str, sync_vt: bool, differential: bool
) -> Iterator[InputBinding]:
    """A relay's samples, and the positions of the parallel circuits' switches."""

    def samples(bay: Terminal, pairs: Iterable[tuple[str, str]]) -> Iterator[InputBinding]:
        sender = _sender(unit_name(bay), signals.UNIT_LD, sv_block)._replace(kind="sv")
        return _links(sender, ((name, SAMPLES[quantity]) for name, quantity in pairs))

    def position(bay: Terminal, name: str, switch: str) -> Iterator[InputBinding]:
        return from_unit(bay, POSITION, [(name, switch)])

    yield from samples(terminal, zip(signals.CHANNELS, signals.CHANNELS, strict=True))
    if sync_vt:
        (link,) = samples(terminal, [(signals.SYNC_VOLTAGE, "VN")])
        yield link._replace(node=(signals.SYNC_VT_PREFIX, *link.node[1:]))
    for bay in network.neighbours(terminal):
        currents = signals.from_parallel(bay.circuit).currents
        yield from samples(bay, zip(currents, signals.CHANNELS[3:], strict=True))
    for end, bay in Peer.FAR_ENDS.of(network, terminal).items() if differential else ():
        yield from samples(bay, zip(signals.far_channels(end), signals.CHANNELS, strict=True))
    at_start = terminal.bus == network.circuit(terminal.circuit).from_bus
    for number in network.coupled_to(terminal.circuit):
        circuit, inputs = network.circuit(number), signals.from_parallel(number)
        near = Terminal(circuit.from_bus if at_start else circuit.to_bus, number)
        yield from position(near, inputs.position, signals.BREAKER_POSITION)
        yield from position(near, inputs.earth_position, signals.EARTH_SWITCH_POSITION)
        yield from position(network.remote(near), inputs.remote_position, signals.BREAKER_POSITION)


def element_links(
    network: Network, terminal: Terminal, elements: Mapping[Terminal, Sequence[ProtectionElement]]
) -> Iterator[tuple[Terminal, InputBinding]]:
    """The inputs of one relay's elements that another of these relays, or its unit, sends."""
    for element in elements[terminal]:
        for int_addr, name, bay, phase in element.int_addrs(network, terminal):
            wanted = element.inputs[name]
            if wanted.peer is Peer.BREAKER:
                sender = _sender(unit_name(bay), signals.UNIT_LD, POSITION)
            elif block := _block_with(wanted.source, elements.get(bay, ())):
                sender = _sender(bay.name, signals.IED_LD, block)
            else:
                continue
            yield (
                bay,
                InputBinding(int_addr, sender, sender.ld_inst, *split_name(wanted.source), phase),
            )


def _block_with(data_object: str, elements: Sequence[ProtectionElement]) -> str | None:
    outputs = (each for element in elements for each in element.outputs.values())
    sent = (BLOCKS[o.sent_to] for o in outputs if o.sent_to and o.shown.split()[0] == data_object)
    return next(sent, None)


def exchange_links(
    terminal: Terminal, neighbour: Terminal, way: ExchangeMode
) -> Iterator[InputBinding]:
    inputs = signals.from_parallel(neighbour.circuit)
    if way is ExchangeMode.REQUEST:
        yield from from_relay(neighbour, REQUEST, zip(inputs.request, signals.REQUEST, strict=True))
        reply = zip(inputs.reply, signals.reply_to(terminal.circuit), strict=True)
        yield from from_relay(neighbour, reply_block(terminal.circuit), reply)
    if way is not ExchangeMode.NONE:  # to freeze on, and to know when both circuits are faulted
        yield from from_relay(neighbour, TRIP, [(inputs.trip, signals.TRIP)])
    if way in RESIDUALS:
        block, data_object = RESIDUALS[way]
        yield from from_relay(neighbour, block, [(inputs.residual, data_object)])


def from_relay(
    bay: Terminal, block: str, pairs: Iterable[tuple[str, str]]
) -> Iterator[InputBinding]:
    return _links(_sender(bay.name, signals.IED_LD, block), pairs)


def from_unit(
    bay: Terminal, block: str, pairs: Iterable[tuple[str, str]]
) -> Iterator[InputBinding]:
    return _links(_sender(unit_name(bay), signals.UNIT_LD, block), pairs)


def _sender(ied: str, ld_inst: str, block: str) -> SourceBlock:
    return SourceBlock(ied, ld_inst, ied + ld_inst, block, "goose")


def _links(sender: SourceBlock, pairs: Iterable[tuple[str, str]]) -> Iterator[InputBinding]:
    return (
        InputBinding(name, sender, sender.ld_inst, *split_name(output)) for name, output in pairs
    )
