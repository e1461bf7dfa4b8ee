"""The inputs that one of our relays gets from other makers' devices."""

import math
from dataclasses import dataclass, field, replace

from scl import signals
from scl.binding.choosing import choose, matching
from scl.binding.options import RelayBinding
from scl.binding.residual import ensure_sent, find_residual
from scl.binding.sources import (
    Phases,
    Sent,
    is_earthing_switch,
    link,
    sent_objects,
    three_phase_sets,
)
from scl.building.addresses import AddressBook
from scl.building.device import InputBinding
from scl.config import ExchangeMode, ExchangeSettings
from scl.errors import SclError
from scl.reading.document import Document, Ied
from scl.reading.elements import attribute
from scl.reading.streams import goose_stream, sv_stream
from scl.settings.relay import RelaySettings

_PLAIN_MODES = (ExchangeMode.PUBLISHED, ExchangeMode.FREEZE)


@dataclass
class BoundRelay:
    name: str
    settings: RelaySettings
    currents: Phases
    simulation: bool
    links: list[InputBinding] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def set_exchange(self, exchange: ExchangeSettings) -> None:
        self.settings = replace(self.settings, exchange=exchange)

    def has(self, int_addr: str) -> bool:
        return any(each.int_addr == int_addr for each in self.links)


def bind_relay(
    document: Document, name: str, settings: RelaySettings, options: RelayBinding, book: AddressBook
) -> BoundRelay:
    currents = _choose_currents(document, options.samples, f"--relay {options.relay}=")
    relay = BoundRelay(name, settings, currents, options.simulation)
    relay.links += _choose_voltages(document, options, currents).links(signals.CHANNELS[:3])
    relay.links += currents.links(signals.CHANNELS[3:])
    _bind_breaker(document, relay, options)
    if options.parallel or options.neighbour or options.parallel_breaker or options.parallel_earth:
        neighbours = settings.network.neighbours(settings.terminal)
        if not neighbours:
            raise SclError(
                "no_neighbour",
                f"{options.relay} has no parallel circuit at its bus. Give the line one (z0m_ohm), "
                "or leave out the options that name it.",
            )
        inputs = signals.from_parallel(neighbours[0].circuit)
        senders = []
        if options.parallel:
            others = _choose_currents(document, options.parallel, f"--parallel {options.relay}=")
            relay.links += others.links(inputs.currents)
            relay.set_exchange(replace(settings.exchange, way=ExchangeMode.SAMPLES))
            senders.append(others.block.ied)
        if options.neighbour:
            senders.append(_bind_neighbour(document, relay, options, inputs, book))
        bind_parallel_switches(
            relay, inputs, senders, options.parallel_breaker, options.parallel_earth
        )
    _check_senders(document, relay)
    return relay


def _check_senders(document: Document, relay: BoundRelay) -> None:
    """Check them now: later, an error would name a line of a file that is never written."""
    for sender in (each.sender for each in relay.links):
        block = document.ieds[sender.ied].blocks_by_name.get((sender.ld_inst, sender.block))
        if block and block.kind == "sv":
            sv_stream(block, relay.settings.network.frequency_hz)
        elif block:
            goose_stream(block)


def _choose_currents(document: Document, wanted: str, option: str) -> Phases:
    candidates = three_phase_sets(document, "I")
    return choose(document, candidates, wanted, "SV stream with three phase currents", option)


def _choose_voltages(document: Document, options: RelayBinding, currents: Phases) -> Phases:
    candidates = three_phase_sets(document, "V")
    if not options.voltages and currents.block.label in candidates:
        return candidates[currents.block.label]
    what, option = "SV stream with three phase voltages", f"--voltages {options.relay}="
    return choose(document, candidates, options.voltages, what, option)


def _bind_breaker(document: Document, relay: BoundRelay, options: RelayBinding) -> None:
    breakers = sent_objects(document, "XCBR", "Pos", "stVal")
    wanted = options.breaker or relay.currents.block.ied.name
    option = f"--breaker {options.relay}="
    if options.breaker or len(found := matching(breakers, wanted)) == 1:
        sent = choose(document, breakers, wanted, "breaker position sent by GOOSE", option)
        relay.links.append(link(signals.OWN_POSITION, *sent))
    else:
        remedy = f"Give one, such as {option}{(found or list(breakers))[0]}." if breakers else ""
        relay.notes.append(f"{relay.name} is not told its breaker's position. {remedy}".strip())


def bind_parallel_switches(
    relay: BoundRelay,
    inputs: signals.ParallelInputs,
    senders: list[Ied],
    breaker: str = "",
    earth: str = "",
) -> None:
    """Those that are named, or else the only ones of the devices in the parallel circuit's bay."""
    own = relay.currents.block.ied
    document, name = own.document, relay.settings.terminal.name
    samplers = (
        attribute(each, "iedName")
        for ied in senders
        for each in ied.ext_refs
        if attribute(each, "lnClass") == "TCTR"
    )
    bay = {*(each.name for each in senders), *samplers} - {own.name}
    switches = (
        (inputs.position, "XCBR", breaker, "breaker", "--parallel-breaker"),
        (inputs.earth_position, "XSWI", earth, "earthing switch", "--parallel-earth"),
    )
    for int_addr, ln_class, wanted, what, option in switches:
        sent = sent_objects(document, ln_class, "Pos", "stVal")
        found: list[Sent] = [
            each
            for each in sent.values()
            if each.block.ied.name in bay and (ln_class == "XCBR" or is_earthing_switch(each))
        ]
        if wanted:
            found = [choose(document, sent, wanted, f"{what} sent by GOOSE", f"{option} {name}=")]
        if len(found) == 1 and not relay.has(int_addr):
            relay.links.append(link(int_addr, *found[0]))


def _bind_neighbour(
    document: Document,
    relay: BoundRelay,
    options: RelayBinding,
    inputs: signals.ParallelInputs,
    book: AddressBook,
) -> Ied:
    residual = find_residual(document, options.neighbour, f"--neighbour {options.relay}=")
    exchange = _foreign_exchange(relay.settings.exchange, options, residual.scale)
    sent, change = ensure_sent(residual, book)
    relay.set_exchange(exchange)
    relay.links.append(link(inputs.residual, *sent))
    relay.notes += [change] if change else []
    relay.notes.append(
        f"{relay.name} takes {exchange.scale:g} times {residual.data_object} as 3I0, with its "
        f"angle from {exchange.reference}. Check both in the manual of {residual.ied.name}."
    )
    if exchange.way is ExchangeMode.FREEZE:
        trips = sent_objects(document, "PTRC", "Tr", "general")
        if len(found := matching(trips, residual.ied.name)) == 1:
            relay.links.append(link(inputs.trip, *trips[found[0]]))
        relay.notes.append(
            f"The logic of {residual.ied.name} must freeze that value "
            f"{1e3 * exchange.freeze_delay_s:g} ms after it hears the trip of {relay.name}, "
            "which --trip binds to one of its inputs."
        )
    return residual.ied


def _foreign_exchange(
    given: ExchangeSettings, options: RelayBinding, scale: float
) -> ExchangeSettings:
    """The options come first, then a scenario that is itself about a plain 3I0, then the file."""
    is_plain = given.way in _PLAIN_MODES
    way = options.way or (given.way if is_plain else ExchangeMode.PUBLISHED)
    if way not in _PLAIN_MODES:
        raise SclError(
            "bad_way", f"Another maker's relay has no {way} way. Use published or freeze."
        )
    if options.reference is None and not is_plain:
        raise SclError(
            "no_reference",
            "SCL does not say what the neighbour measures angles from, and the two customs can "
            "lie 20 degrees apart in a fault. Look it up in its manual, and give --reference VA "
            "(phase A's voltage) or --reference V1 (the positive sequence).",
        )
    if options.scale is not None:
        scale = options.scale
    elif is_plain and given.scale != ExchangeSettings.scale:
        scale = given.scale
    if not scale or not math.isfinite(scale):
        raise SclError(
            "bad_scale", f"The scale is {scale}. Give amperes of 3I0 for each unit sent."
        )
    scale = -scale if options.reversed_polarity else scale
    return replace(given, way=way, reference=options.reference or given.reference, scale=scale)
