"""Hand each of a host's devices the frames that it subscribes to.

If every device passed over every frame, the cost would grow with the square of their number.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from processbus.codec.parser import Ints, Octets, kernel, part, u16
from processbus.device import Device
from processbus.frames import LENGTH, NO_FRAMES, OFFSET, TCI, Frames

_KEYS = 1 << 16  # a destination's last two octets. The subscriber looks at the rest


class Router:
    def __init__(self, devices: Sequence[Device]) -> None:
        wanted = {
            (int.from_bytes(stream.address.mac[-2:]), number)
            for number, device in enumerate(devices)
            for stream in device.subscribed
        }
        keys, self._takers = np.array(sorted(wanted), np.int64).reshape(-1, 2).T.copy()
        self._first_taker = keys.searchsorted(np.arange(_KEYS + 1))
        self._ends = np.zeros(len(devices), np.int64)
        self._rows = NO_FRAMES.table
        self(NO_FRAMES)

    def __call__(self, frames: Frames) -> list[Frames]:
        """A batch for each device, in the order of arrival. They are valid until the next call."""
        while not _route(*frames, self._first_taker, self._takers, self._ends, self._rows):
            self._rows = np.empty((2 * self._ends.sum(), TCI + 1), np.int64)
        bounds = pairwise([0, *self._ends.tolist()])
        return [Frames(frames.buffer, self._rows[start:end]) for start, end in bounds]


@kernel
def _route(
    buffer: Octets, table: Ints, first_taker: Ints, takers: Ints, ends: Ints, rows: Ints
) -> bool:
    """A counting sort into `rows`. If they are too few, `ends` is left with each device's count."""
    for device in range(len(ends)):
        ends[device] = 0
    for frame in range(len(table)):
        for taker in range(*_takers_of(buffer, table, frame, first_taker)):
            ends[takers[taker]] += 1
    if ends.sum() > len(rows):
        return False
    start = 0
    for device in range(len(ends)):
        ends[device], start = start, start + ends[device]
    for frame in range(len(table)):
        for taker in range(*_takers_of(buffer, table, frame, first_taker)):
            for column in range(TCI + 1):
                rows[ends[takers[taker]], column] = table[frame, column]
            ends[takers[taker]] += 1
    return True


@part
def _takers_of(buffer: Octets, table: Ints, frame: int, first_taker: Ints) -> tuple[int, int]:
    if table[frame, LENGTH] < 6:
        return 0, 0
    key = u16(buffer, table[frame, OFFSET] + 4)
    return first_taker[key], first_taker[key + 1]
