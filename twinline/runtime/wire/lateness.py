"""How late a sender's frames left, by the millisecond in which they were due."""

import mmap

import numpy as np
from numba import njit
from numpy.typing import NDArray

LATE_NS = 2_000_000  # IEC 61869-9 allows a merging unit this long for protection samples
_BUCKET_NS = 1_000_000
_BUCKETS = 1 << 17  # two minutes
_NUMBER, _WORST_NS = range(2)
RECORD_BYTES = _BUCKETS * 2 * 8


class Lateness:
    """With a descriptor, it lies in that file, where another process can read it."""

    def __init__(self, descriptor: int = -1) -> None:
        self.buckets = np.frombuffer(mmap.mmap(descriptor, RECORD_BYTES), np.int64).reshape(-1, 2)

    def worst_ns(self, from_ns: int, to_ns: int) -> int:
        """Of the frames due in that span that have left."""
        numbers, worst_ns = self.buckets.T.copy()
        within = (from_ns // _BUCKET_NS <= numbers) & (numbers <= to_ns // _BUCKET_NS)
        return int(worst_ns[within].max(initial=0))

    def behind_ns(self, to_ns: int, now_ns: int) -> int:
        """How late, so far, is a sender that never pauses on purpose and is short of `to_ns`."""
        reached_ns = (int(self.buckets[:, _NUMBER].max()) + 1) * _BUCKET_NS
        return now_ns - reached_ns if _BUCKET_NS < reached_ns < to_ns else 0


@njit(cache=True, nogil=True)
def note_lateness(buckets: NDArray[np.int64], previous_ns: int, due_ns: int, sent_ns: int) -> None:
    """A late frame also answers for the gap before it, which a stalled device may have skipped."""
    last = due_ns // _BUCKET_NS
    first = last
    if sent_ns - due_ns > LATE_NS and previous_ns > 0:
        first = max(min(previous_ns // _BUCKET_NS + 1, last), last - _BUCKETS + 1)
    for number in range(first, last + 1):
        at = number % _BUCKETS
        if buckets[at, _NUMBER] != number:
            buckets[at, _WORST_NS] = 0
            buckets[at, _NUMBER] = number
        buckets[at, _WORST_NS] = max(buckets[at, _WORST_NS], sent_ns - due_ns)
