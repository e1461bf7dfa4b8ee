"""Make captured frames fit to be sent again."""

import numpy as np
from numpy.typing import NDArray

from processbus.codec import parser
from processbus.codec.link import GOOSE_TYPE, SIMULATE
from processbus.frames import LENGTH, OFFSET, Frames


def mark_for_sending(frames: Frames, simulate: bool) -> Frames:
    """The sound SV and GOOSE frames that have a destination, set in place to `simulate`."""
    keep = np.zeros(frames.size, np.bool_)
    _mark(*frames, parser.new_spans(), simulate, keep)
    return Frames(frames.buffer, frames.table[keep])


@parser.kernel
def _mark(
    buffer: parser.Octets,
    table: parser.Ints,
    spans: parser.Ints,
    simulate: bool,
    keep: NDArray[np.bool_],
) -> None:
    for row in range(len(table)):
        start = table[row, OFFSET]
        end = start + table[row, LENGTH]
        ether_type, at, _, _ = parser.parse_link(buffer, start, end)
        if not ether_type or not parser.mac(buffer, start):  # a cooked capture has lost it
            continue
        if parser.parse_pdu(buffer, at, end, ether_type, spans) == parser.MALFORMED:
            continue
        keep[row] = True
        reserved = parser.u16(buffer, at + 4) & ~SIMULATE | SIMULATE * simulate
        buffer[at + 4] = reserved >> 8
        if ether_type == GOOSE_TYPE:
            flag = spans[0, parser.SIMULATION, parser.START]
            for octet in range(spans[0, parser.SIMULATION, parser.SIZE]):
                buffer[flag + octet] = simulate
