"""Receive through a memory-mapped TPACKET_V2 ring: no system call and no copy for a frame.

V3 would pack frames more tightly, but before Linux 6.18 its block timeout counts jiffies.
"""

import mmap
import socket
import struct

import numpy as np
from numba import njit
from numpy.typing import NDArray

from processbus.frames import LENGTH, NO_TCI, OFFSET, STAMP, TCI, Frames
from twinline.errors import TwinlineError
from twinline.runtime.clock import Clock
from twinline.runtime.priority import holding_a_core
from twinline.runtime.wire.libc import fence, monotonic_ns, prefetch
from twinline.runtime.wire.selection import SOL_PACKET

_RX_RING, _STATISTICS, _VERSION, _TPACKET_V2 = 5, 6, 10, 1
# An odd number of cache lines. At 2048 octets, all frames would compete for a 32nd of each cache.
_LINE_BYTES, _SLOT_LINES = 64, 31
_SLOT_BYTES, _BLOCK_BYTES = _SLOT_LINES * _LINE_BYTES, _SLOT_LINES * mmap.PAGESIZE
_SLOTS_PER_BLOCK, _SLOT_WORDS = _BLOCK_BYTES // _SLOT_BYTES, _SLOT_BYTES // 4
_FEWEST_SLOTS, _MOST_SLOTS = 2048, 153_600  # half a second of 64 streams

# struct tpacket2_hdr, in 32-bit words of a little-endian machine, and its status bits.
_STATUS, _SNAPLEN, _MAC, _SECONDS, _NANOSECONDS, _VLAN = 0, 2, 3, 4, 5, 6
_FILLED, _VLAN_VALID = 0x1, 0x10

# What one read leaves for the next.
_FIRST_HELD, _HELD, _READ_AT = range(3)


class Ring:
    """Holds `frames` frames within limits: 4 to 305 MB."""

    def __init__(self, raw: socket.socket, frames: int, clock: Clock) -> None:
        blocks = min(max(frames, _FEWEST_SLOTS), _MOST_SLOTS) // _SLOTS_PER_BLOCK
        slots = blocks * _SLOTS_PER_BLOCK
        try:
            raw.setsockopt(SOL_PACKET, _VERSION, _TPACKET_V2)
            request = struct.pack("4I", _BLOCK_BYTES, blocks, _SLOT_BYTES, slots)
            with holding_a_core():  # a virtual machine may take 0.3 s to clear the pages
                raw.setsockopt(SOL_PACKET, _RX_RING, request)
                memory = mmap.mmap(raw.fileno(), blocks * _BLOCK_BYTES)
        except OSError as error:
            raise TwinlineError(
                "no_ring",
                f"the kernel refused a receive ring of {blocks * _BLOCK_BYTES >> 20} MB "
                f"({error.strerror}). Free some memory, or use a full Linux kernel.",
            ) from error
        self._raw, self._clock = raw, clock
        self._bytes = np.frombuffer(memory, np.uint8)
        self._slots = self._bytes.view(np.uint32).reshape(slots, _SLOT_WORDS)
        self._table = np.empty((slots, 4), np.int64)
        self._state = np.zeros(3, np.int64)
        self._timespec = np.zeros(2, np.int64)
        self._dropped = 0
        self.size = slots
        self.read()  # which loads both kernels now, and not on the first frame
        self.release()

    def read(self) -> Frames:
        """All that has arrived. It lies in the ring, and is valid until the next read."""
        clock = self._clock
        count = _walk(
            self._slots,
            self._table,
            self._state,
            self._timespec,
            clock.offset_ns,
            clock.wall_ahead_ns,
        )
        return Frames(self._bytes, self._table[:count])

    def release(self) -> None:
        """Give the last read's slots back to the kernel now, and not at the next."""
        _release(self._slots, self._state)

    def dropped(self) -> int:
        """How many frames have found the ring full."""
        _, drops = struct.unpack("2I", self._raw.getsockopt(SOL_PACKET, _STATISTICS, 8))
        self._dropped += int(drops)
        return self._dropped


def compile_ring() -> None:
    """For where no socket can be had, as while an image is built."""
    numbers, slots = np.zeros(3, np.int64), np.zeros((1, _SLOT_WORDS), np.uint32)
    _release(slots, numbers)
    _walk(slots, np.zeros((1, 4), np.int64), numbers, numbers, 0, 0)


@njit(cache=True)
def _release(slots: NDArray[np.uint32], state: NDArray[np.int64]) -> None:
    slot = state[_FIRST_HELD]
    fence()
    for _ in range(state[_HELD]):
        slots[slot, _STATUS] = 0
        slot = slot + 1 if slot + 1 < len(slots) else 0
    state[_FIRST_HELD], state[_HELD] = slot, 0


@njit(cache=True)
def _walk(
    slots: NDArray[np.uint32],
    table: NDArray[np.int64],
    state: NDArray[np.int64],
    timespec: NDArray[np.int64],
    offset_ns: int,
    wall_ahead_ns: int,
) -> int:
    _release(slots, state)
    slot, count = state[_FIRST_HELD], 0
    while count < len(slots) and slots[slot, _STATUS] & _FILLED:
        fence()
        wall_ns = np.int64(slots[slot, _SECONDS]) * 1_000_000_000 + slots[slot, _NANOSECONDS]
        tagged = slots[slot, _STATUS] & _VLAN_VALID
        table[count, OFFSET] = slot * _SLOT_BYTES + (slots[slot, _MAC] & 0xFFFF)
        table[count, LENGTH] = slots[slot, _SNAPLEN]
        table[count, STAMP] = wall_ns - wall_ahead_ns
        table[count, TCI] = slots[slot, _VLAN] & 0xFFFF if tagged else NO_TCI
        for line in range(1, 4):
            prefetch(np.int64(slots.ctypes.data) + slot * _SLOT_BYTES + line * _LINE_BYTES)
        slot = slot + 1 if slot + 1 < len(slots) else 0
        count += 1
    state[_HELD] = count

    # The kernel stamps by the wall clock. Whatever that does, these frames came in this order,
    # and since the last read.
    earliest_ns = state[_READ_AT]
    state[_READ_AT] = monotonic_ns(timespec) + offset_ns
    for row in range(count):
        earliest_ns = min(max(table[row, STAMP], earliest_ns), state[_READ_AT])
        table[row, STAMP] = earliest_ns
    return count
