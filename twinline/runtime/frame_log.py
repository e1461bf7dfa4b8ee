"""A growing copy of frames, whose own buffers may be reused once they are in it."""

import numpy as np
from numpy.typing import NDArray

from processbus.codec.parser import kernel
from processbus.frames import LENGTH, NO_TCI, OFFSET, STAMP, TCI, Frames

_VLAN_TAG = 0x8100
_TYPE_AT = 12


class FrameLog:
    """Frames as they were on the wire: a tag that the kernel took out is put back."""

    def __init__(self) -> None:
        self._buffer = np.empty(1 << 20, np.uint8)
        self._table = np.empty((1 << 13, 4), np.int64)
        self._used = 0
        self.size = 0

    def append(self, frames: Frames) -> None:
        while True:
            used = _copy(*frames, self._buffer, self._table, self._used, self.size)
            if used >= 0:
                break
            self._grow()
        self._used = used
        self.size += frames.size

    def rows(self, start: int = 0, stop: int | None = None) -> Frames:
        """A view, not a copy."""
        stop = self.size if stop is None else stop
        return Frames(self._buffer[: self._used], self._table[start:stop])

    def clear(self) -> None:
        """Views taken earlier will be overwritten."""
        self._used = self.size = 0

    def forget(self, rows: int) -> None:
        """Drop the first `rows` frames. Views taken earlier stay good."""
        kept = self.rows(rows)
        self._buffer, self._table = np.empty_like(self._buffer), np.empty_like(self._table)
        self.clear()
        self.append(kept)

    def _grow(self) -> None:
        buffer = np.empty(2 * len(self._buffer), np.uint8)
        table = np.empty((2 * len(self._table), 4), np.int64)
        buffer[: self._used] = self._buffer[: self._used]
        table[: self.size] = self._table[: self.size]
        self._buffer, self._table = buffer, table


@kernel
def _copy(
    source: NDArray[np.uint8],
    rows: NDArray[np.int64],
    buffer: NDArray[np.uint8],
    table: NDArray[np.int64],
    used: int,
    size: int,
) -> int:
    """Returns how much of `buffer` is then used, or -1 if there is no room."""
    if size + len(rows) > len(table):
        return -1
    for row in range(len(rows)):
        frame = source[rows[row, OFFSET] : rows[row, OFFSET] + rows[row, LENGTH]]
        tci = rows[row, TCI]
        tag = 0 if tci == NO_TCI or len(frame) < _TYPE_AT else 4
        if used + len(frame) + tag > len(buffer):
            return -1
        copy = buffer[used + tag :]
        for at in range(len(frame)):
            copy[at] = frame[at]
        if tag:
            for at in range(_TYPE_AT):
                buffer[used + at] = frame[at]
            for at in range(4):
                buffer[used + _TYPE_AT + at] = (_VLAN_TAG << 16 | tci) >> (24 - 8 * at) & 0xFF
        table[size + row, OFFSET] = used
        table[size + row, LENGTH] = len(frame) + tag
        table[size + row, STAMP] = rows[row, STAMP]
        table[size + row, TCI] = NO_TCI
        used += len(frame) + tag
    return used
