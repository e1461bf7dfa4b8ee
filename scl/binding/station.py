"""Add our relays to another maker's SCD, leaving all else in it as it was."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from ipaddress import IPv4Interface
from itertools import count

from linemath.network import Terminal
from processbus.streams import GooseStream
from scl import signals
from scl.binding.editing import insert
from scl.binding.options import RelayBinding
from scl.binding.peers import bind_peers
from scl.binding.relay import BoundRelay, bind_relay
from scl.binding.trips import bind_to_trip
from scl.building.addresses import EXAMPLE_SUBNET, AddressBook
from scl.building.device import InputBinding, ied_element
from scl.building.relay import relay_device
from scl.building.types import TYPE_PREFIX, templates
from scl.checks.subscriptions import input_errors
from scl.devices.groups import unsupervised_groups, with_safe_reaches
from scl.devices.identity import ied_names
from scl.devices.relay import read_relay
from scl.errors import SclError
from scl.markup import E, serialised
from scl.reading.document import Document, parse_scl
from scl.reading.elements import attribute, child, choices, text
from scl.reading.streams import address_parameters, all_streams, readable_address
from scl.settings.relay import RelaySettings


@dataclass(frozen=True)
class BoundStation:
    content: bytes
    inputs: Mapping[str, Mapping[str, str]]  # each relay's, by intAddr: where it comes from
    notes: tuple[str, ...]


def bind_relays(
    document: Document, settings: Iterable[RelaySettings], relay_options: Sequence[RelayBinding]
) -> BoundStation:
    """`settings` covers every end of the corridor, and `relay_options` says which get a relay.

    The document's tree is changed, so read the file afresh for any further use.
    """
    book = _address_book(document, len(relay_options))
    relays: dict[Terminal, BoundRelay] = {}
    for options, own in zip(
        relay_options, _settings_of(document, settings, relay_options), strict=True
    ):
        relays[own.terminal] = bind_relay(
            document, _free_name(document, options.relay), own, options, book
        )
    bind_peers(relays)
    for relay, options in zip(relays.values(), relay_options, strict=True):
        _apply_safe_reaches(relay)
        if not relay.simulation:
            relay.notes.append(
                f"{relay.name} has LPHD.Sim off, so it ignores simulated frames. For a test with "
                "`twinline merging-unit` or `replay`, give --sim."
            )
        if relay.name != options.relay:
            relay.notes.append(f"The name {options.relay} is taken, so the relay is {relay.name}.")
        for wanted in options.trips:
            bound = bind_to_trip(document, relay.name, wanted, f"--trip {options.relay}=")
            relay.notes.append(
                f"Bound {bound} to the trip of {relay.name}. Load the new file into that IED."
            )
    _add(document, list(relays.values()), book)
    content = serialised(document.root).replace(b"\n", b"\r\n" if document.crlf else b"\n")
    written = parse_scl(content, f"{document.name}, with our relays added")
    for relay in relays.values():
        read_relay(written, relay.name, relay.settings.elements)
    inputs = {r.name: {each.int_addr: _source(each) for each in r.links} for r in relays.values()}
    notes = [note for relay in relays.values() for note in relay.notes]
    # Such as a neighbour that sends on another SubNetwork than the samples.
    errors = (error for name in inputs for error in input_errors(written.ieds[name]))
    notes += map(str, errors)
    if document.edition != "2.1":
        notes.append(
            f"The file is of Edition {document.edition} and our relays of Edition 2.1. "
            "A tool for the older one may warn of attributes that it does not know."
        )
    return BoundStation(content, inputs, tuple(notes))


def _settings_of(
    document: Document, settings: Iterable[RelaySettings], relay_options: Sequence[RelayBinding]
) -> list[RelaySettings]:
    by_name = {each.terminal.name: each for each in settings}
    ours = ied_names(document)
    for name, times in Counter(options.relay for options in relay_options).items():
        if name not in by_name:
            raise SclError(
                "unknown_relay", f"The line has no end {name!r}. Use one of: {choices(by_name)}."
            )
        if times > 1 or name in ours:
            raise SclError(
                "duplicate_name",
                f"{document.name}: relay {name} would be there twice. Start from the file without "
                "our relays, and name each of them once.",
            )
    return [by_name[options.relay] for options in relay_options]


def _address_book(document: Document, relays: int) -> AddressBook:
    """Our relays join the VLAN of most of the station's GOOSE, and most of its devices' subnet."""
    streams = (each for each in all_streams(document) if isinstance(each, GooseStream))
    vlans = Counter(each.address.vlan_id or 0 for each in streams)
    taken = [readable_address(each) for some in document.addresses.values() for each in some]
    hosts = list(_hosts(document))
    subnets = Counter(each.network for each in hosts)
    roomy = (net for net, used in subnets.most_common() if net.num_addresses - used > 2 + relays)
    vlan_id = max(vlans, key=lambda v: vlans[v], default=0)
    return AddressBook(taken, vlan_id, next(roomy, EXAMPLE_SUBNET), {each.ip for each in hosts})


def _hosts(document: Document) -> Iterator[IPv4Interface]:
    """Each device and gateway whose address can be read."""
    for point in (each for some in document.access_points.values() for each in some):
        given = {name: text(each) for name, each in address_parameters(point).items()}
        for name in ("IP", "IP-GATEWAY"):
            with suppress(KeyError, ValueError):
                host = IPv4Interface(f"{given[name]}/{given['IP-SUBNET']}")
                if not host.ip.is_unspecified:
                    yield host


def _free_name(document: Document, wanted: str) -> str:
    taken = {*document.ieds, *document.access_points}
    taken |= {attribute(each, "iedName") for ied in document.all_ieds for each in ied.ext_refs}
    devices = {node.ld_name for ied in document.all_ieds for node in ied.all_nodes}
    names = (f"{wanted}_{number}" if number > 1 else wanted for number in count(1))
    return next(n for n in names if n not in taken and n + signals.IED_LD not in devices)


def _apply_safe_reaches(relay: BoundRelay) -> None:
    settings = relay.settings
    unsupervised = unsupervised_groups(
        settings.network, settings.terminal, [e.int_addr for e in relay.links]
    )
    if unsupervised and settings.protection.initial.line.groups_follow:
        relay.settings = replace(
            settings, protection=with_safe_reaches(settings.protection, unsupervised)
        )
        relay.notes.append(
            f"{relay.name} cannot tell when the parallel circuit is earthed, so it uses the "
            "shortest zone 1 and the longest zone 2 of all that circuit's states. Give "
            f"{'--parallel-breaker and ' * (len(unsupervised) > 1)}--parallel-earth."
        )


def _add(document: Document, relays: list[BoundRelay], book: AddressBook) -> None:
    taken = [type_id for _, type_id in document.templates.definitions]
    prefixes = (f"{TYPE_PREFIX}{number}_" if number > 1 else TYPE_PREFIX for number in count(1))
    prefix = next(each for each in prefixes if not any(name.startswith(each) for name in taken))
    devices = [
        replace(relay_device(r.settings, r.links, r.simulation), name=r.name) for r in relays
    ]
    for device, relay, point in zip(devices, relays, book.access_points(devices), strict=True):
        insert(document.root, ied_element(device, prefix))
        _, subnetwork, *_ = relay.currents.block.addresses[0].iterancestors()
        insert(subnetwork, point)
    section = child(document.root, "DataTypeTemplates")
    if section is None:
        insert(document.root, section := E.DataTypeTemplates())
    insert(section, *templates(devices, prefix))


def _source(link: InputBinding) -> str:
    sender = link.sender
    return f"{sender.ied}/{link.ld_inst}/{''.join(link.node)}.{link.data_object} in {sender.block}"
