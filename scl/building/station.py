"""The SCD of a corridor: a relay and a merging unit at each end of each circuit."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace

from linemath.network import Network, Terminal
from linemath.settings.model import ProtectionSettings
from scl.building import links
from scl.building.addresses import AddressBook
from scl.building.device import Device, ied_element
from scl.building.relay import relay_device
from scl.building.substation import overhead_lines, substations
from scl.building.types import TYPE_PREFIX, templates
from scl.building.unit import SAMPLING, unit_device
from scl.config import ExchangeSettings, RecloseSettings, SampleProfile
from scl.errors import SclError
from scl.markup import nested
from scl.reading.elements import SCL_NAMESPACE
from scl.settings.relay import RelaySettings


def build_scd(
    network: Network,
    protection: Mapping[Terminal, ProtectionSettings],
    exchange: ExchangeSettings = ExchangeSettings(),  # noqa: B008  (frozen)
    reclose: RecloseSettings = RecloseSettings(),  # noqa: B008
    *,
    tell_sources: bool = False,
    profile: SampleProfile = SampleProfile.LE_80,
) -> bytes:
    """An Edition 2.1 SCD. The same arguments always give the same bytes."""
    known = network if tell_sources else replace(network, sources=())
    devices = []
    for terminal in network.terminals:
        inputs = [
            *links.links_to_units(network, terminal, SAMPLING[profile].block),
            *links.pilot_links(network.remote(terminal)),
        ]
        for neighbour in network.neighbours(terminal):
            inputs += links.exchange_links(terminal, neighbour, exchange.way)
        settings = RelaySettings(terminal, known, protection[terminal], exchange, reclose)
        devices += [
            relay_device(settings, inputs),
            unit_device(terminal, network.frequency_hz, profile),
        ]
    _check_names(devices)
    book = AddressBook()
    points = (line for device in devices for line in book.access_point(device))
    content = [
        '<Header id="twinline" toolID="twinline" nameStructure="IEDName"/>',
        *substations(network),
        *nested("Communication", nested('SubNetwork name="ProcessBus" type="8-MMS"', points)),
        *(line for device in devices for line in ied_element(device, TYPE_PREFIX)),
        *nested("DataTypeTemplates", templates(node_types(devices), TYPE_PREFIX)),
        *overhead_lines(network),
    ]
    root = nested(f'SCL xmlns="{SCL_NAMESPACE}" version="2007" revision="B" release="4"', content)
    return "\n".join(['<?xml version="1.0" encoding="UTF-8"?>', *root, ""]).encode()


def node_types(devices: Iterable[Device]) -> frozenset[str]:
    return frozenset({"LLN0"} | {node.type for device in devices for node in device.nodes})


def _check_names(devices: list[Device]) -> None:
    name, count = Counter(device.name for device in devices).most_common(1)[0]
    if count > 1:
        raise SclError("bad_name", f"Two devices would be named {name}. Rename one of the buses.")
