"""Ethernet frames in bulk, in the form that rings, captures and kernels all share."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

# Columns of `Frames.table`.
OFFSET, LENGTH, STAMP, TCI = range(4)
NO_TCI = -1


class Frames(NamedTuple):
    """Whole frames that lie anywhere in one buffer, and a table with a row for each.

    STAMP is Unix time in nanoseconds: when a received frame arrived, or when one to be sent is
    due. TCI is the 802.1Q tag that the kernel took out of a received frame, else NO_TCI.
    Received frames may lie in the socket's ring, and are then valid only until the next read.
    """

    buffer: NDArray[np.uint8]
    table: NDArray[np.int64]

    @property
    def size(self) -> int:
        return len(self.table)

    def frame(self, row: int) -> bytes:
        offset = self.table[row, OFFSET]
        return self.buffer[offset : offset + self.table[row, LENGTH]].tobytes()

    def stamped(self) -> Iterator[tuple[int, bytes]]:
        for offset, length, stamp_ns, _ in self.table.tolist():
            yield stamp_ns, self.buffer[offset : offset + length].tobytes()


def pack(stamped: Iterable[tuple[int, bytes]]) -> Frames:
    content = bytearray()
    rows: list[int] = []
    for stamp_ns, frame in stamped:
        rows += len(content), len(frame), stamp_ns, NO_TCI
        content += frame
    return Frames(np.frombuffer(content, np.uint8), np.array(rows, np.int64).reshape(-1, 4))


def merge(batches: Sequence[Frames]) -> Frames:
    """One batch in the order of the stamps. It copies the whole of each buffer."""
    if not batches:
        return NO_FRAMES
    table = np.concatenate([batch.table for batch in batches])
    starts = np.cumsum([0] + [len(batch.buffer) for batch in batches[:-1]])
    table[:, OFFSET] += np.repeat(starts, [batch.size for batch in batches])
    buffer = np.concatenate([batch.buffer for batch in batches])
    return Frames(buffer, table[np.argsort(table[:, STAMP], kind="stable")])


NO_FRAMES = pack([])
