"""How capture files begin."""

import zlib
from typing import NamedTuple

GZIP = b"\x1f\x8b"
PCAPNG = b"\x0a\x0d\x0d\x0a"


class PcapForm(NamedTuple):
    byte_order: str
    record_header: int
    tick_ns: int


HEAD_OCTETS = 8192  # enough to reach the content of a compressed file
PCAP_FORMS = {
    bytes.fromhex(magic)[::step]: PcapForm(order, header, tick_ns)
    for magic, header, tick_ns in (
        ("a1b2c3d4", 16, 1000),
        ("a1b23c4d", 16, 1),
        ("a1b2cd34", 24, 1000),  # "modified" pcap
    )
    for order, step in ((">", 1), ("<", -1))
}


def is_capture(head: bytes) -> bool:
    """Whether a file whose first `HEAD_OCTETS` are these is a capture."""
    if head.startswith(GZIP):
        try:
            head = zlib.decompressobj(wbits=31).decompress(head, 4)
        except zlib.error:
            return False
    return head[:4] == PCAPNG or head[:4] in PCAP_FORMS
