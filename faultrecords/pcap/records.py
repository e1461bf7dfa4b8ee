"""Kernels that walk the records of a pcap file, or the blocks of a pcapng file, in a buffer."""

import numpy as np
from numba import njit
from numba.extending import register_jitable
from numpy.typing import NDArray

Octets = NDArray[np.uint8]
Ints = NDArray[np.int64]

ETHERNET, COOKED, COOKED_2 = 1, 113, 276
MAX_FRAME = 262144
MAX_BLOCK = 1 << 20

SECTION_BLOCK, INTERFACE_BLOCK = 0x0A0D0D0A, 1
_OLD_PACKET_BLOCK, _SIMPLE_PACKET_BLOCK, _PACKET_BLOCK = 2, 3, 6

# Why a walk stopped.
NEEDS_MORE, DAMAGED, AT_HEADER_BLOCK = range(3)
# Columns of the table of interfaces.
LINK_TYPE, TICKS_PER_SECOND, OFFSET_S = range(3)

_SECOND = 1_000_000_000
_LAST_SECOND = 0xFFFF_FFFF


@register_jitable(_nrt=False)
def _number(buffer: Octets, at: int, size: int, big_endian: bool) -> int:
    value = 0
    for octet in range(size):
        shift = 8 * (size - 1 - octet if big_endian else octet)
        value |= np.int64(buffer[at + octet]) << shift  # type: ignore[assignment]
    return value


@register_jitable(_nrt=False)
def _add_frame(
    buffer: Octets, at: int, size: int, stamp: int, link_type: int, table: Ints, row: int
) -> None:
    """A cooked header is rewritten in place as an Ethernet header with no destination.

    Frames of other link types keep their row, with nothing in it.
    """
    if link_type == COOKED and size >= 16:
        for octet in range(5, -1, -1):
            buffer[at + 8 + octet] = buffer[at + 6 + octet]
        at, size = at + 2, size - 2
    elif link_type == COOKED_2 and size >= 20:
        buffer[at + 18], buffer[at + 19] = buffer[at], buffer[at + 1]
        at, size = at + 6, size - 6
    elif link_type != ETHERNET:
        size = 0
    if link_type != ETHERNET and size > 0:
        for octet in range(6):
            buffer[at + octet] = 0
    table[row, 0] = at
    table[row, 1] = size
    table[row, 2] = stamp
    table[row, 3] = -1


@njit(cache=True, _nrt=False)
def walk_records(
    buffer: Octets,
    at: int,
    end: int,
    big_endian: bool,
    header: int,
    tick_ns: int,
    link_type: int,
    table: Ints,
) -> tuple[int, int, int]:
    """Where it stopped, the number of rows, and why."""
    rows = 0
    while at + header <= end:
        size = _number(buffer, at + 8, 4, big_endian)
        ns = _number(buffer, at + 4, 4, big_endian) * tick_ns
        # A record of zeros is what a crash leaves at the end of a file.
        if size > MAX_FRAME or (size == 0 and _number(buffer, at + 12, 4, big_endian) == 0):
            return at, rows, DAMAGED
        if at + header + size > end:
            break
        stamp = _number(buffer, at, 4, big_endian) * _SECOND + ns
        _add_frame(buffer, at + header, size, stamp, link_type, table, rows)
        at, rows = at + header + size, rows + 1
    return at, rows, NEEDS_MORE


@njit(cache=True, _nrt=False)
def walk_blocks(
    buffer: Octets, at: int, end: int, big_endian: bool, interfaces: Ints, table: Ints, rows: int
) -> tuple[int, int, int]:
    """As `walk_records`, adding to `rows`. Section and interface blocks are left to the caller."""
    while at + 12 <= end:
        kind, size = _number(buffer, at, 4, big_endian), _number(buffer, at + 4, 4, big_endian)
        if kind in (SECTION_BLOCK, INTERFACE_BLOCK):
            return at, rows, AT_HEADER_BLOCK
        if size < 12 or size % 4 or size > MAX_BLOCK:
            return at, rows, DAMAGED
        if at + size > end:
            break
        if _number(buffer, at + size - 4, 4, big_endian) != size:
            return at, rows, DAMAGED
        if kind == _SIMPLE_PACKET_BLOCK:
            if size < 16 or len(interfaces) == 0:
                return at, rows, DAMAGED
            length = min(_number(buffer, at + 8, 4, big_endian), size - 16)
            _add_frame(buffer, at + 12, length, 0, interfaces[0, LINK_TYPE], table, rows)
            rows += 1
        elif kind in (_PACKET_BLOCK, _OLD_PACKET_BLOCK):
            if size < 32:
                return at, rows, DAMAGED
            port = _number(buffer, at + 8, 4 if kind == _PACKET_BLOCK else 2, big_endian)
            length = _number(buffer, at + 20, 4, big_endian)
            if port >= len(interfaces) or length > size - 32:
                return at, rows, DAMAGED
            high = _number(buffer, at + 12, 4, big_endian) & 0x7FFF_FFFF
            stamp = _stamp(high << 32 | _number(buffer, at + 16, 4, big_endian), interfaces, port)
            _add_frame(buffer, at + 28, length, stamp, interfaces[port, LINK_TYPE], table, rows)
            rows += 1
        at += size
    return at, rows, NEEDS_MORE


@register_jitable(_nrt=False)
def _stamp(ticks: int, interfaces: Ints, port: int) -> int:
    per_second = interfaces[port, TICKS_PER_SECOND]
    seconds = min(ticks // per_second, 2 * _LAST_SECOND) + interfaces[port, OFFSET_S]
    ns = int(ticks % per_second * (_SECOND / per_second))
    return int(min(max(seconds, 0), _LAST_SECOND) * _SECOND + ns)
