"""Give every device and control block addresses that nothing else in the file has."""

from collections.abc import Collection, Iterator, Sequence
from ipaddress import IPv4Address, IPv4Network
from itertools import chain, islice
from typing import TypeVar

from processbus.codec.link import format_mac
from processbus.ranges import GOOSE_APPIDS, MAC_PREFIXES, SV_APPIDS, TRIP_APPIDS
from scl.building.device import ACCESS_POINT, Block, IedDraft
from scl.building.links import PROTECTION
from scl.errors import SclError
from scl.markup import E
from scl.reading.elements import Element

T = TypeVar("T")

EXAMPLE_SUBNET = IPv4Network("192.0.2.0/24")  # RFC 5737's, so that no real device has them
_LEFT_FOR_ROUTERS = 10  # a subnet's first addresses, which are given last
_SELECTORS = {"OSI-PSEL": "00000001", "OSI-SSEL": "0001", "OSI-TSEL": "0001"}
_MILLISECONDS = {"unit": "s", "multiplier": "m"}


class AddressBook:
    def __init__(
        self,
        taken: Sequence[tuple[bytes | None, int | None]] = (),
        vlan_id: int = 0,
        subnet: IPv4Network = EXAMPLE_SUBNET,
        hosts: Collection[IPv4Address] = (),
    ) -> None:
        taken_macs, taken_appids = {mac for mac, _ in taken}, {appid for _, appid in taken}
        self._vlan_id, self._subnet = vlan_id, subnet
        first = islice(subnet.hosts(), _LEFT_FOR_ROUTERS)
        in_turn = chain(islice(subnet.hosts(), _LEFT_FOR_ROUTERS, None), first)
        self._hosts = (each for each in in_turn if each not in hosts)
        # Each range's first value is left alone: it is what unconfigured devices send.
        self._appids = {
            span: (appid for appid in span[1:] if appid not in taken_appids)
            for span in (GOOSE_APPIDS, SV_APPIDS, TRIP_APPIDS)
        }
        self._macs = {kind: _macs(prefix, taken_macs) for kind, prefix in MAC_PREFIXES.items()}

    def access_points(self, devices: Sequence[IedDraft]) -> list[Element]:
        """Protection blocks come last, so that the others keep the first release's addresses."""
        points = [E.ConnectedAP(self._host(), iedName=d.name, apName=ACCESS_POINT) for d in devices]
        for last in (False, True):
            for point, device in zip(points, devices, strict=True):
                blocks = (each for each in device.blocks if (each.name == PROTECTION) == last)
                for block in sorted(blocks, key=lambda each: each.kind == "sv"):
                    point.append(self.entry(device.ld_inst, block))
        return points

    def _host(self) -> Element:
        if (host := next(self._hosts, None)) is None:
            message = f"{self._subnet} has too few free IP addresses. Use a larger subnet."
            raise SclError("no_address", message)
        values = {"IP": str(host), "IP-SUBNET": str(self._subnet.netmask)} | _SELECTORS
        return E.Address(*(E.P(value, type=kind) for kind, value in values.items()))

    def entry(self, ld_inst: str, block: Block) -> Element:
        if block.kind == "sv":
            return E.SMV(self._address(block), ldInst=ld_inst, cbName=block.name)
        times = E.MinTime("2", _MILLISECONDS), E.MaxTime(str(block.max_time_ms), _MILLISECONDS)
        return E.GSE(self._address(block), *times, ldInst=ld_inst, cbName=block.name)

    def _address(self, block: Block) -> Element:
        span = SV_APPIDS if block.kind == "sv" else TRIP_APPIDS if block.trips else GOOSE_APPIDS
        values = {
            "MAC-Address": format_mac(_next_free(self._macs[block.kind], "destination")),
            "APPID": f"{_next_free(self._appids[span], 'APPID'):04X}",
            "VLAN-ID": f"{self._vlan_id:03X}",
            "VLAN-PRIORITY": "4",
        }
        return E.Address(*(E.P(value, type=kind) for kind, value in values.items()))


def _macs(prefix: bytes, taken: set[bytes | None]) -> Iterator[bytes]:
    return (mac for n in range(1, 0x10000) if (mac := prefix + n.to_bytes(2)) not in taken)


def _next_free(values: Iterator[T], what: str) -> T:
    for value in values:
        return value
    raise SclError("no_address", f"Every {what} is taken. Remove control blocks that are unused.")
