"""The inputs that one of our relays gets from other makers' devices."""

import math
from dataclasses import dataclass, field, replace

from scl import signals
from scl.binding.choosing import choose, matching
from scl.binding.residual import ensure_sent, find_residual
from scl.binding.sources import Phases, link, sent_objects, three_phase_sets
from scl.binding.wishes import RelayBinding
from scl.building.addresses import AddressBook
from scl.building.device import Link
from scl.config import ExchangeSettings, Way
from scl.errors import SclError
from scl.reading.document import Document
from scl.reading.streams import goose_stream, sv_stream
from scl.settings.relay import RelaySettings

_PLAIN_WAYS = (Way.PUBLISHED, Way.FREEZE)


@dataclass
class BoundRelay:
    name: str
    settings: RelaySettings
    currents: Phases
    links: list[Link] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def set_exchange(self, exchange: ExchangeSettings) -> None:
        self.settings = replace(self.settings, exchange=exchange)

    def has(self, int_addr: str) -> bool:
        return any(each.int_addr == int_addr for each in self.links)


def bind_relay(
    document: Document, name: str, settings: RelaySettings, wish: RelayBinding, book: AddressBook
) -> BoundRelay:
    currents = _choose_currents(document, wish.samples, f"--relay {wish.relay}=")
    relay = BoundRelay(name, settings, currents)
    relay.links += _choose_voltages(document, wish, currents).links(signals.CHANNELS[:3])
    relay.links += currents.links(signals.CHANNELS[3:])
    _bind_breaker(document, relay, wish)
    if wish.parallel or wish.neighbour:
        neighbours = settings.network.neighbours(settings.terminal)
        if not neighbours:
            raise SclError(
                "no_neighbour",
                f"{wish.relay} has no parallel circuit at its bus. Give the line one (z0m_ohm), "
                "or leave out --neighbour and --parallel.",
            )
        inputs = signals.from_parallel(neighbours[0].circuit)
        if wish.parallel:
            others = _choose_currents(document, wish.parallel, f"--parallel {wish.relay}=")
            relay.links += others.links(inputs.currents)
            relay.set_exchange(replace(settings.exchange, way=Way.SAMPLES))
        if wish.neighbour:
            _bind_neighbour(document, relay, wish, inputs, book)
    _check_senders(document, relay)
    return relay


def _check_senders(document: Document, relay: BoundRelay) -> None:
    """Found later, a mistake would be told by its line in a file that is never written."""
    for sender in (each.sender for each in relay.links):
        block = document.ieds[sender.ied].blocks_by_name.get((sender.ld_inst, sender.block))
        if block and block.kind == "sv":
            sv_stream(block, relay.settings.network.frequency_hz)
        elif block:
            goose_stream(block)


def _choose_currents(document: Document, wanted: str, option: str) -> Phases:
    candidates = three_phase_sets(document, "I")
    return choose(document, candidates, wanted, "SV stream with three phase currents", option)


def _choose_voltages(document: Document, wish: RelayBinding, currents: Phases) -> Phases:
    candidates = three_phase_sets(document, "V")
    if not wish.voltages and currents.block.label in candidates:
        return candidates[currents.block.label]
    what, option = "SV stream with three phase voltages", f"--voltages {wish.relay}="
    return choose(document, candidates, wish.voltages, what, option)


def _bind_breaker(document: Document, relay: BoundRelay, wish: RelayBinding) -> None:
    breakers = sent_objects(document, "XCBR", "Pos", "stVal")
    wanted = wish.breaker or relay.currents.block.ied.name
    option = f"--breaker {wish.relay}="
    if wish.breaker or len(found := matching(breakers, wanted)) == 1:
        sent = choose(document, breakers, wanted, "breaker position sent by GOOSE", option)
        relay.links.append(link(signals.OWN_POSITION, *sent))
    else:
        remedy = f"Give one, such as {option}{(found or list(breakers))[0]}." if breakers else ""
        relay.notes.append(f"{relay.name} is not told its breaker's position. {remedy}".strip())


def _bind_neighbour(
    document: Document,
    relay: BoundRelay,
    wish: RelayBinding,
    inputs: signals.ParallelInputs,
    book: AddressBook,
) -> None:
    residual = find_residual(document, wish.neighbour, f"--neighbour {wish.relay}=")
    exchange = _foreign_exchange(relay.settings.exchange, wish, residual.scale)
    sent, change = ensure_sent(residual, book)
    relay.set_exchange(exchange)
    relay.links.append(link(inputs.residual, *sent))
    relay.notes += [change] if change else []
    relay.notes.append(
        f"{relay.name} takes {exchange.scale:g} times {residual.data_object} as 3I0, with its "
        f"angle from {exchange.reference}. Check both in the manual of {residual.ied.name}."
    )
    if exchange.way is Way.FREEZE:
        trips = sent_objects(document, "PTRC", "Tr", "general")
        if len(found := matching(trips, residual.ied.name)) == 1:
            relay.links.append(link(inputs.trip, *trips[found[0]]))
        relay.notes.append(
            f"The logic of {residual.ied.name} must freeze that value "
            f"{1e3 * exchange.freeze_delay_s:g} ms after it hears the trip of {relay.name}, "
            "which --trip binds to one of its inputs."
        )


def _foreign_exchange(
    given: ExchangeSettings, wish: RelayBinding, scale: float
) -> ExchangeSettings:
    """The wish comes first, then a scenario that is itself about a plain 3I0, then the file."""
    is_plain = given.way in _PLAIN_WAYS
    way = wish.way or (given.way if is_plain else Way.PUBLISHED)
    if way not in _PLAIN_WAYS:
        raise SclError(
            "bad_way", f"Another maker's relay has no {way} way. Use published or freeze."
        )
    if wish.reference is None and not is_plain:
        raise SclError(
            "no_reference",
            "SCL does not say what the neighbour measures angles from, and the two customs can "
            "lie 20 degrees apart in a fault. Look it up in its manual, and give --reference VA "
            "(phase A's voltage) or --reference V1 (the positive sequence).",
        )
    if wish.scale is not None:
        scale = wish.scale
    elif is_plain and given.scale != ExchangeSettings.scale:
        scale = given.scale
    if not scale or not math.isfinite(scale):
        raise SclError(
            "bad_scale", f"The scale is {scale}. Give amperes of 3I0 for each unit sent."
        )
    scale = -scale if wish.reversed_polarity else scale
    return replace(given, way=way, reference=wish.reference or given.reference, scale=scale)
