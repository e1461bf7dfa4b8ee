"""Bind those of our relays that are added together to each other."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from linemath.network import Terminal
from scl import signals
from scl.binding.relay import BoundRelay, bind_parallel_switches
from scl.building import links
from scl.building.device import InputBinding
from scl.config import ExchangeMode
from scl.declarations import Peer

Relays = Mapping[Terminal, BoundRelay]


def bind_peers(relays: Relays) -> None:
    """Give each its pilot channel, its far ends' samples and its 3I0 exchange."""
    # Taken first, since binding gives them all such inputs.
    with_foreign_neighbour = {
        terminal
        for terminal, relay in relays.items()
        if any(each.int_addr.startswith(Peer.NEIGHBOURS.value) for each in relay.links)
    }
    for relay in relays.values():
        _bind_element_inputs(relay, relays)
        if relay.settings.protection.initial.differential.enabled:
            _bind_far_ends(relay, relays)
        _bind_neighbours(relay, relays, with_foreign_neighbour)


def _bind_element_inputs(relay: BoundRelay, relays: Relays) -> None:
    network, terminal = relay.settings.network, relay.settings.terminal
    elements = {bay: each.settings.elements for bay, each in relays.items()}
    has_pilot = relays.keys() >= set(network.remotes(terminal))
    for bay, link in links.element_links(network, terminal, elements):
        if bay != terminal and (has_pilot or bay.bus == terminal.bus):
            relay.links += _renamed([link], relays[bay].name)
    if not has_pilot:
        relay.notes.append(f"{relay.name} has no pilot channel, so its zone 2 trips on time.")


def _bind_far_ends(relay: BoundRelay, relays: Relays) -> None:
    """The line differential takes the samples that the far ends' relays take."""
    for end, bay in Peer.FAR_ENDS.of(relay.settings.network, relay.settings.terminal).items():
        if bay not in relays:
            relay.notes.append(
                f"{relay.name} is not told the currents of {bay.name}, so it runs without its line "
                f"differential. Give --relay {bay.name}= too."
            )
            continue
        names = dict(zip(signals.CHANNELS, signals.far_channels(end), strict=True))
        own = (each for each in relays[bay].links if each.int_addr in names)
        relay.links += [each._replace(int_addr=names[each.int_addr]) for each in own]


def _bind_neighbours(
    relay: BoundRelay, relays: Relays, with_foreign_neighbour: set[Terminal]
) -> None:
    """A relay whose options name another maker's neighbour keeps the exchange that they gave it."""
    network, terminal = relay.settings.network, relay.settings.terminal
    exchange, keeps_exchange = relay.settings.exchange, terminal in with_foreign_neighbour
    way = exchange.way if keeps_exchange else ExchangeMode.NONE
    for bay in (each for each in network.neighbours(terminal) if each in relays):
        other, inputs = relays[bay], signals.from_parallel(bay.circuit)
        if not relay.has(inputs.currents[0]):
            relay.links += other.currents.links(inputs.currents)
        far = relays.get(network.remote(bay))
        for name, end in ((inputs.position, other), (inputs.remote_position, far)):
            if end and not relay.has(name):
                own = (each for each in end.links if each.int_addr == signals.OWN_POSITION)
                relay.links += [each._replace(int_addr=name) for each in own]
        bind_parallel_switches(relay, inputs, [other.currents.block.ied])
        if not keeps_exchange:
            way = ExchangeMode.SAMPLES if bay in with_foreign_neighbour else exchange.way
            relay.links += _renamed(links.exchange_links(terminal, bay, way), other.name)
    relay.set_exchange(replace(exchange, way=way))
    if way is ExchangeMode.NONE and network.neighbours(terminal):
        relay.notes.append(
            f"{relay.name} is not told the parallel circuit's current, so its locations are "
            "uncompensated. Give --neighbour or --parallel."
        )


def _renamed(found: Iterable[InputBinding], name: str) -> list[InputBinding]:
    ld_name = name + signals.IED_LD
    return [each._replace(sender=each.sender._replace(ied=name, ld_name=ld_name)) for each in found]
