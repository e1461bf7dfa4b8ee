"""The SCD of a corridor: a relay and a merging unit at each end of each circuit."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from ipaddress import IPv4Network

from linemath.network import Network, Terminal
from linemath.settings.model import ProtectionSettings
from scl.building import links, waves
from scl.building.addresses import EXAMPLE_SUBNET, AddressBook
from scl.building.device import IedDraft, ied_element
from scl.building.relay import relay_device
from scl.building.substation import overhead_lines, substations
from scl.building.types import TYPE_PREFIX, templates
from scl.building.unit import SAMPLING, BayInstruments, unit_device
from scl.config import ExchangeSettings, RecloseSettings, SampleProfile
from scl.declarations import ProtectionElement
from scl.errors import SclError
from scl.link_delays import NO_DELAYS, LinkDelays, write_link_delays
from scl.markup import E, indent, serialised
from scl.settings.relay import RelaySettings


def build_scd(
    network: Network,
    elements: Sequence[ProtectionElement],
    protection: Mapping[Terminal, ProtectionSettings],
    exchange: ExchangeSettings = ExchangeSettings(),  # noqa: B008  (frozen)
    reclose: RecloseSettings = RecloseSettings(),  # noqa: B008
    *,
    tell_sources: bool = False,
    profile: SampleProfile = SampleProfile.LE_80,
    instruments: Mapping[Terminal, BayInstruments] | None = None,
    link_delays: LinkDelays = NO_DELAYS,
    subnet: IPv4Network = EXAMPLE_SUBNET,
) -> bytes:
    """An Edition 2.1 SCD. The same arguments always give the same bytes."""
    known = network if tell_sources else replace(network, sources=())
    fitted = defaultdict(BayInstruments, instruments or {})
    own = {
        bay: [e for e in elements if e.name in vars(protection[bay].initial)] for bay in protection
    }
    devices = []
    for terminal in network.terminals:
        chosen, bay = protection[terminal].initial, fitted[terminal]
        if reclose.enabled and chosen.synchronism.enabled:
            fitted[terminal] = bay = bay._replace(sync_vt=True)
        inputs = [
            *links.links_to_units(
                network, terminal, SAMPLING[profile].block, bay.sync_vt, chosen.differential.enabled
            ),
            *(link for _, link in links.element_links(network, terminal, own)),
        ]
        inputs.sort(key=lambda each: each.sender.ied != links.unit_name(terminal))
        for neighbour in network.neighbours(terminal):
            inputs += links.exchange_links(terminal, neighbour, exchange.way)
        settings = RelaySettings(
            terminal, known, own[terminal], protection[terminal], exchange, reclose
        )
        by_waves = all(fitted[end].wave_recorder for end in network.ends(terminal.circuit))
        inputs += waves.wave_links(network, terminal) if by_waves else ()
        relay = relay_device(settings, inputs)
        if by_waves:
            relay.nodes += waves.NODES
            relay.blocks.append(waves.arrival_block())
        single_pole = chosen.trip.tripping == "single_pole"
        devices += [relay, unit_device(terminal, network, profile, bay, single_pole)]
    _check_names(devices)
    return _document(network, fitted, devices, link_delays, subnet)


def _document(
    network: Network,
    fitted: Mapping[Terminal, BayInstruments],
    devices: list[IedDraft],
    link_delays: LinkDelays,
    subnet: IPv4Network,
) -> bytes:
    points = AddressBook(subnet=subnet).access_points(devices)
    root = E.SCL(
        *write_link_delays(link_delays),
        E.Header(id="twinline", toolID="twinline", nameStructure="IEDName"),
        *substations(network, fitted),
        E.Communication(E.SubNetwork(*points, name="ProcessBus", type="8-MMS")),
        *(ied_element(device, TYPE_PREFIX) for device in devices),
        E.DataTypeTemplates(*templates(devices, TYPE_PREFIX)),
        *overhead_lines(network),
        version="2007",
        revision="B",
        release="4",
    )
    indent(root)
    return serialised(root)


def _check_names(devices: list[IedDraft]) -> None:
    name, count = Counter(device.name for device in devices).most_common(1)[0]
    if count > 1:
        raise SclError("bad_name", f"Two devices would be named {name}. Rename one of the buses.")
