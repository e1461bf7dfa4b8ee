"""Write frames as a pcap file with nanosecond stamps."""

import struct
from typing import BinaryIO

import numpy as np
from numpy.typing import NDArray

_FILE_HEADER = struct.pack("<IHHiIII", 0xA1B23C4D, 2, 4, 0, 0, 262144, 1)
_RECORD_HEADER = struct.Struct("<IIII")


class PcapWriter:
    def __init__(self, stream: BinaryIO) -> None:
        self._stream = stream
        stream.write(_FILE_HEADER)

    def write(self, buffer: NDArray[np.uint8], table: NDArray[np.int64]) -> None:
        """A row of `table` is a frame's offset in `buffer`, its length, its stamp and a TCI.

        A TCI other than -1 is an 802.1Q tag that the kernel took out, and is put back.
        """
        octets = buffer.data
        records = bytearray()
        for offset, length, stamp_ns, tci in table.tolist():
            size = length if tci < 0 else length + 4
            records += _RECORD_HEADER.pack(*divmod(stamp_ns, 1_000_000_000), size, size)
            if tci < 0:
                records += octets[offset : offset + length]
            else:
                records += octets[offset : offset + 12]
                records += struct.pack(">HH", 0x8100, tci)
                records += octets[offset + 12 : offset + length]
        self._stream.write(records)
