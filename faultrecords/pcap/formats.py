"""How capture files begin."""

import zlib
from typing import NamedTuple

GZIP = b"\x1f\x8b"
PCAPNG = b"\x0a\x0d\x0d\x0a"


class PcapForm(NamedTuple):
    byte_order: str
    record_header: int
    tick_ns: int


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
    """Whether a file that starts like this is a capture. Give 1 kB, in case it is compressed."""
    if head.startswith(GZIP):
        try:
            head = zlib.decompressobj(wbits=31).decompress(head, 4)
        except zlib.error:
            return False
    return head[:4] == PCAPNG or head[:4] in PCAP_FORMS
