"""The Parallel Redundancy Protocol's trailer (IEC 62439-3), for sending on two LANs."""

import struct

from processbus.codec.link import MIN_FRAME, PRP_SUFFIX, PRP_TRAILER, VLAN_TYPE
from processbus.frames import Frames, pack

_TRAILER = struct.Struct(">HHH")
_VLAN = VLAN_TYPE.to_bytes(2)


class PrpSender:
    """Numbers the frames of each source address, as one node would."""

    def __init__(self) -> None:
        self._sequences: dict[bytes, int] = {}

    def tag(self, frames: Frames) -> tuple[Frames, Frames]:
        """The copies for LAN A and LAN B."""
        lans: dict[int, list[tuple[int, bytes]]] = {0xA: [], 0xB: []}
        for stamp_ns, frame in frames.stamped():
            source = frame[6:12]
            sequence = self._sequences[source] = (self._sequences.get(source, -1) + 1) & 0xFFFF
            tag = 4 if frame[12:14] == _VLAN else 0
            # Padded first, so that the trailer stays last even if a switch removes the tag.
            padded = frame.ljust(MIN_FRAME + tag, b"\0")
            size = len(padded) - 14 - tag + PRP_TRAILER
            for lan, copies in lans.items():
                trailer = _TRAILER.pack(sequence, lan << 12 | size, PRP_SUFFIX)
                copies.append((stamp_ns, padded + trailer))
        return pack(lans[0xA]), pack(lans[0xB])
