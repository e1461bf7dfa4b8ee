"""Read pcap and pcapng files in chunks, so that memory does not grow with the file."""

import gzip
import io
import struct
import zlib
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from faultrecords.errors import RecordError
from faultrecords.pcap import records
from faultrecords.pcap.formats import GZIP, PCAP_FORMS, PCAPNG
from faultrecords.pcap.records import Ints, Octets

MAX_INTERFACES = 4096
_CHUNK = 2 * records.MAX_BLOCK
_SMALLEST_RECORD = 16
_LINK_TYPES = (records.ETHERNET, records.COOKED, records.COOKED_2)
_BYTE_ORDERS = {b"\x1a\x2b\x3c\x4d": ">", b"\x4d\x3c\x2b\x1a": "<"}
_RESOLUTION_OPTION, _OFFSET_OPTION = 9, 14


class CaptureReader:
    """Iterates over `(buffer, table)`; the next chunk overwrites both.

    A row of `table` is a frame's offset in `buffer`, its length, its Unix time in nanoseconds,
    and -1. Reading ends where the file is cut or damaged, and `findings` then says so.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self.findings: list[tuple[str, str]] = []

    def __iter__(self) -> Iterator[tuple[Octets, Ints]]:
        try:
            with open(self.path, "rb") as stream:
                if stream.peek(2).startswith(GZIP):
                    yield from self.chunks(gzip.GzipFile(fileobj=stream))
                else:
                    yield from self.chunks(stream)
        except OSError as error:
            raise RecordError(
                "unreadable", f"{self.path}: cannot be read ({error.strerror}). Check the path."
            ) from error

    def chunks(self, stream: io.BufferedIOBase) -> Iterator[tuple[Octets, Ints]]:
        self.findings = []
        buffer = np.empty(_CHUNK, np.uint8)
        table = np.empty((_CHUNK // _SMALLEST_RECORD, 4), np.int64)
        end, broken = _fill(stream, buffer, 0)
        form = self._form(buffer[: min(end, 24)].tobytes())
        at, passed, frames = form.first, 0, 0
        while True:
            at, rows, damaged = form.walk(buffer, at, end, table)
            frames += rows
            if rows:
                yield buffer, table[:rows]
            if damaged or broken or end < _CHUNK:
                break
            buffer[: end - at] = buffer[at:end]
            end, broken = _fill(stream, buffer, end - at)
            at, passed = 0, passed + at
        place = f"at byte {passed + at}, after frame {frames}. What came before was read."
        if damaged:
            self.findings.append(("capture_damaged", f"The file is damaged {place}"))
        elif broken or at < end:
            self.findings.append(("capture_cut", f"The file is cut short {place}"))
        for link_type in sorted(form.link_types.difference(_LINK_TYPES)):
            message = (
                f"Frames of link type {link_type} are counted but not read. "
                "Capture on an Ethernet port."
            )
            self.findings.append(("link_type", message))

    def _form(self, head: bytes) -> "_Pcap | _Pcapng":
        if head[:4] == PCAPNG:
            return _Pcapng()
        if head[:4] not in PCAP_FORMS:
            raise RecordError(
                "not_a_capture",
                f"{self.path}: is not a pcap or pcapng file. Save it as one with Wireshark.",
            )
        if len(head) < 24:
            raise RecordError(
                "not_a_capture", f"{self.path}: ends inside its header. Copy or capture it again."
            )
        return _Pcap(head)


def _fill(stream: io.BufferedIOBase, buffer: Octets, end: int) -> tuple[int, bool]:
    """How much of the buffer is filled, and whether a compressed stream broke off."""
    try:
        while end < len(buffer) and (count := stream.readinto1(buffer.data[end:])):
            end += count
    except (EOFError, zlib.error, gzip.BadGzipFile):
        return end, True
    return end, False


class _Pcap:
    first = 24

    def __init__(self, head: bytes) -> None:
        order, header, tick_ns = PCAP_FORMS[head[:4]]
        link_type = struct.unpack_from(order + "I", head, 20)[0] & 0xFFFF  # the rest is FCS size
        self.link_types = {link_type}
        self._layout = (order == ">", header, tick_ns, link_type)

    def walk(self, buffer: Octets, at: int, end: int, table: Ints) -> tuple[int, int, bool]:
        at, rows, stop = records.walk_records(buffer, at, end, *self._layout, table)
        return at, rows, stop == records.DAMAGED


class _Pcapng:
    first = 0

    def __init__(self) -> None:
        self.link_types: set[int] = set()
        self._order = "<"
        self._interfaces = np.empty((MAX_INTERFACES, 3), np.int64)
        self._count = 0

    def walk(self, buffer: Octets, at: int, end: int, table: Ints) -> tuple[int, int, bool]:
        rows = 0
        while True:
            at, rows, stop = records.walk_blocks(
                buffer, at, end, self._order == ">", self._interfaces[: self._count], table, rows
            )
            if stop != records.AT_HEADER_BLOCK:
                return at, rows, stop == records.DAMAGED
            head = buffer[at : at + 12].tobytes()
            if section := head.startswith(PCAPNG):
                if head[8:] not in _BYTE_ORDERS:
                    return at, rows, True
                self._order, self._count = _BYTE_ORDERS[head[8:]], 0
            (size,) = struct.unpack_from(self._order + "I", head, 4)
            if not 20 <= size <= records.MAX_BLOCK or size % 4 or self._count == MAX_INTERFACES:
                return at, rows, True
            if at + size > end:
                return at, rows, False
            if not section:
                self._add_interface(buffer[at + 8 : at + size - 4].tobytes())
            at += size

    def _add_interface(self, body: bytes) -> None:
        (link_type,) = struct.unpack_from(self._order + "H", body)
        ticks_per_second, offset_s, at = 1_000_000, 0, 8
        while at + 4 <= len(body):
            code, size = struct.unpack_from(self._order + "HH", body, at)
            value = body[at + 4 : at + 4 + size]
            if code == _RESOLUTION_OPTION and len(value) == 1:
                ticks_per_second = min((2 if value[0] & 0x80 else 10) ** (value[0] & 0x7F), 2**62)
            elif code == _OFFSET_OPTION and len(value) == 8:
                offset_s = min(struct.unpack(self._order + "q", value)[0], 2**32)
            at += 4 + size + -size % 4
        self._interfaces[self._count] = link_type, ticks_per_second, offset_s
        self._count += 1
        self.link_types.add(link_type)
