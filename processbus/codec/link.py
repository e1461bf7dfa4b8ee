"""What SV and GOOSE frames share: Ethernet, 802.1Q, HSR and PRP, and the APPID header."""

import struct
from typing import NamedTuple

from processbus.codec.ber import extent, malformed
from processbus.errors import ProcessBusError
from processbus.streams import Address

GOOSE_TYPE = 0x88B8
SV_TYPE = 0x88BA
VLAN_TYPE = 0x8100
SERVICE_VLAN_TYPE = 0x88A8
HSR_TYPE = 0x892F
PRP_SUFFIX = 0x88FB
SIMULATE = 0x8000

APPID_HEADER = 8  # APPID, Length, Reserved1, Reserved2
PRP_TRAILER = 6
MIN_FRAME = 60
MAX_PAYLOAD = 1500

_APPID_HEADER = struct.Struct(">HHHHH")


class LinkHeader(NamedTuple):
    address: Address
    source: bytes
    simulate: bool = False
    redundancy_sequence: int | None = None  # of a received frame's HSR tag or PRP trailer


def format_mac(mac: bytes) -> str:
    """As SCL writes it."""
    return mac.hex("-").upper()


def join_frame(link: LinkHeader, ether_type: int, pdu: bytes) -> bytes:
    address = link.address
    length = APPID_HEADER + len(pdu)
    if length > MAX_PAYLOAD:
        raise ProcessBusError(
            "frame_too_large",
            f"APPID {address.appid:04X}: a frame would carry {length} octets, and Ethernet takes "
            f"{MAX_PAYLOAD}. Make the data set smaller, or send fewer ASDUs in a frame.",
        )
    tag = b""
    if address.vlan_id is not None:
        tag = struct.pack(">HH", VLAN_TYPE, address.vlan_priority << 13 | address.vlan_id)
    header = _APPID_HEADER.pack(ether_type, address.appid, length, SIMULATE * link.simulate, 0)
    return b"".join((address.mac, link.source, tag, header, pdu)).ljust(MIN_FRAME, b"\0")


def split_frame(frame: bytes) -> tuple[LinkHeader, int, bytes]:
    """The link fields, the EtherType and the PDU of an SV or GOOSE frame.

    The PDU's own length counts, since some publishers miscount Length.
    """
    at, tci, sequence = 12, None, None
    while (ether_type := int.from_bytes(frame[at : at + 2])) not in (SV_TYPE, GOOSE_TYPE):
        if ether_type in (VLAN_TYPE, SERVICE_VLAN_TYPE):
            tci = int.from_bytes(frame[at + 2 : at + 4])
            at += 4
        elif ether_type == HSR_TYPE:
            sequence = int.from_bytes(frame[at + 4 : at + 6])
            at += 6
        else:
            raise ProcessBusError("other_protocol", "the frame is neither SV nor GOOSE")
    if at + _APPID_HEADER.size > len(frame):
        raise malformed("the header is cut short")
    _, appid, _, reserved, _ = _APPID_HEADER.unpack_from(frame, at)
    start = at + _APPID_HEADER.size
    end = start + extent(frame[start:])
    if end > len(frame):
        raise malformed(f"its PDU lacks the last {end - len(frame)} octets")
    if end + PRP_TRAILER <= len(frame) and int.from_bytes(frame[-2:]) == PRP_SUFFIX:
        sequence = int.from_bytes(frame[-6:-4])
    vlan = (None, 0) if tci is None else (tci & 0xFFF, tci >> 13)
    link = LinkHeader(
        Address(frame[:6], appid, *vlan), frame[6:12], bool(reserved & SIMULATE), sequence
    )
    return link, ether_type, frame[start:end]
