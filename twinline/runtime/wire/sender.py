"""Send frames when they are due.

What is due now leaves at once, from the caller's thread. The rest waits in a queue of plain
arrays for a thread that never takes the GIL, so nothing that Python does can make it late.
"""

import socket
import threading
from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from processbus.frames import LENGTH, NO_FRAMES, OFFSET, STAMP, Frames
from twinline.runtime import priority
from twinline.runtime.clock import Clock
from twinline.runtime.wire.lateness import LATE_NS, Lateness, note_lateness
from twinline.runtime.wire.libc import (
    ADDRESS,
    SIZE,
    fence,
    message_table,
    monotonic_ns,
    send_many,
    sleep_until,
)

_SLOTS, _SLOT_BYTES = 16384, 1536
_BATCH = 64
_IDLE_NS = 1_000_000
# After a stall, frames leave at most this many times faster than they were due, in bursts of at
# most _BURST_NS of them. Those older than _STALE_NS are dropped: smpCnt would soon be ambiguous.
_CATCH_UP = 3
_BURST_NS = 1_000_000
_STALE_NS = 500_000_000

# Counters that the two threads share. Each has one writer: the caller the first three.
_QUEUED, _STOP, _REJECTED, _FREED, _SENT, _LOST, _LATE, _WORST_NS = range(8)
# Columns of the queue's table. A length of 0 marks a frame that has left.
_DUE, _LENGTH = range(2)


class SendCounts(NamedTuple):
    sent: int
    lost: int  # too stale, too long, or refused by a full queue or a dead link
    late: int  # by more than LATE_NS
    worst_lateness_ns: int


class Sender:
    def __init__(self, raw: socket.socket, clock: Clock, lateness: Lateness | None = None) -> None:
        self._raw, self._clock = raw, clock
        self._lateness = lateness or Lateness()
        self._slots = np.zeros((_SLOTS, _SLOT_BYTES), np.uint8)
        self._queue = np.zeros((_SLOTS, 2), np.int64)
        self._shared = np.zeros(8, np.int64)
        self._messages = message_table(_BATCH)
        self._sent_at_once = self._refused = 0
        self._pacer: threading.Thread | None = None
        self._warm_up()

    def send(self, frames: Frames, now_ns: int) -> None:
        # Once frames are being paced, an overdue one is part of a backlog and must keep its turn.
        if _all_due(frames.table, now_ns if self._pacer else 0, now_ns):
            refused = _send_now(self._raw.fileno(), *frames, *self._messages)
            self._sent_at_once += frames.size - refused
            self._refused += refused
            return
        _enqueue(*frames, self._slots, self._queue, self._shared)
        self.start_pacing()

    def start_pacing(self) -> None:
        """Best done beforehand: a new thread has normal priority until it has run."""
        if self._pacer is None:
            if not self.waiting:
                self._slots.fill(0)  # takes the page faults now, and not among the samples
            self._pacer = threading.Thread(target=self._pace_in_real_time, daemon=True)
            self._pacer.start()

    @property
    def waiting(self) -> int:
        return int(self._shared[_QUEUED] - self._shared[_FREED])

    def behind_ns(self, to_ns: int) -> int:
        """How late, so far, the oldest frame is that was due by `to_ns` and has not left."""
        now_ns = self._clock.now_ns()
        due_ns = self._queue[self._queue[:, _LENGTH] > 0, _DUE]
        return now_ns - int(due_ns[due_ns <= to_ns].min(initial=now_ns))

    def counts(self) -> SendCounts:
        shared = self._shared.tolist()
        lost = shared[_LOST] + shared[_REJECTED] + self._refused
        return SendCounts(shared[_SENT] + self._sent_at_once, lost, *shared[_LATE:])

    def close(self) -> None:
        """What is still waiting is never sent."""
        self._shared[_STOP] = 1
        if self._pacer is not None and self._pacer.is_alive():
            self._pacer.join()

    def _warm_up(self) -> None:
        self.send(NO_FRAMES, 0)
        _enqueue(*NO_FRAMES, self._slots, self._queue, self._shared)
        self._shared[_STOP] = 1
        self._pace()
        self._shared[_STOP] = 0

    def _pace_in_real_time(self) -> None:
        priority.ask_for_real_time(priority.SENDER)
        self._pace()

    def _pace(self) -> None:
        _pace(
            self._raw.fileno(),
            self._clock.offset_ns,
            self._slots,
            self._queue,
            self._shared,
            self._lateness.buckets,
            *message_table(_BATCH),
            np.zeros(_SLOTS, np.int64),
            np.zeros(2, np.int64),
        )


@njit(cache=True)
def _all_due(table: NDArray[np.int64], from_ns: int, to_ns: int) -> bool:
    due = 0
    for row in range(len(table)):
        due += from_ns <= table[row, STAMP] <= to_ns
    return due == len(table)


@njit(cache=True)
def _send_now(
    descriptor: int,
    buffer: NDArray[np.uint8],
    table: NDArray[np.int64],
    headers: NDArray[np.int64],
    vectors: NDArray[np.int64],
) -> int:
    refused = 0
    for first in range(0, len(table), _BATCH):
        count = min(_BATCH, len(table) - first)
        for at in range(count):
            vectors[at, ADDRESS] = np.int64(buffer.ctypes.data) + table[first + at, OFFSET]
            vectors[at, SIZE] = table[first + at, LENGTH]
        refused += send_many(descriptor, headers, count)
    return refused


@njit(cache=True)
def _enqueue(
    buffer: NDArray[np.uint8],
    table: NDArray[np.int64],
    slots: NDArray[np.uint8],
    queue: NDArray[np.int64],
    shared: NDArray[np.int64],
) -> None:
    queued, freed = shared[_QUEUED], shared[_FREED]
    fence()
    for row in range(len(table)):
        frame = buffer[table[row, OFFSET] : table[row, OFFSET] + table[row, LENGTH]]
        if queued - freed == _SLOTS or not 0 < len(frame) <= _SLOT_BYTES:
            shared[_REJECTED] += 1
            continue
        slot = queued % _SLOTS
        for at in range(len(frame)):
            slots[slot, at] = frame[at]
        queue[slot, _DUE] = table[row, STAMP]
        queue[slot, _LENGTH] = len(frame)
        queued += 1
    fence()
    shared[_QUEUED] = queued


@njit(cache=True, nogil=True)
def _pace(
    descriptor: int,
    offset_ns: int,
    slots: NDArray[np.uint8],
    queue: NDArray[np.int64],
    shared: NDArray[np.int64],
    lateness: NDArray[np.int64],
    headers: NDArray[np.int64],
    vectors: NDArray[np.int64],
    turns: NDArray[np.int64],
    timespec: NDArray[np.int64],
) -> None:
    """`turns` is a circle of slots in the order of their due times, from `first` up to `end`."""
    first = end = previous_due_ns = np.int64(0)
    credit_ns = _BURST_NS  # how much of the schedule may be sent right now
    now_ns = monotonic_ns(timespec) + offset_ns
    while not shared[_STOP]:
        elapsed_ns = monotonic_ns(timespec) + offset_ns - now_ns
        now_ns += elapsed_ns
        credit_ns = min(credit_ns + _CATCH_UP * elapsed_ns, _BURST_NS)
        wake_ns = now_ns + _IDLE_NS
        count = 0
        while first < end:
            slot = turns[first % _SLOTS]
            due_ns = queue[slot, _DUE]
            stale = now_ns - due_ns > _STALE_NS
            cost_ns = 0 if stale else min(max(due_ns - previous_due_ns, 0), _BURST_NS)
            ready_ns = max(due_ns, now_ns - (credit_ns - cost_ns) // _CATCH_UP)
            if ready_ns > now_ns or count == _BATCH:
                wake_ns = min(wake_ns, ready_ns)
                break
            if stale:
                shared[_LOST] += 1
            else:
                vectors[count, ADDRESS] = np.int64(slots.ctypes.data) + slot * _SLOT_BYTES
                vectors[count, SIZE] = queue[slot, _LENGTH]
                count += 1
            note_lateness(lateness, previous_due_ns, due_ns, now_ns)
            shared[_LATE] += now_ns - due_ns > LATE_NS
            shared[_WORST_NS] = max(shared[_WORST_NS], now_ns - due_ns)
            queue[slot, _LENGTH] = 0
            credit_ns -= cost_ns
            previous_due_ns = max(previous_due_ns, due_ns)
            first += 1
        refused = send_many(descriptor, headers, count)
        shared[_SENT] += count - refused
        shared[_LOST] += refused
        if count:  # a stall may as well fall within the call
            sent_ns = monotonic_ns(timespec) + offset_ns
            note_lateness(lateness, previous_due_ns, previous_due_ns, sent_ns)
        _free_slots(queue, shared, end)
        # New frames are sorted in only now, so that this work never delays one that is due.
        if end < shared[_QUEUED]:
            end = _take_turns(queue, shared, turns, first, end)
        else:
            sleep_until(timespec, wake_ns - offset_ns)


@njit(cache=True, nogil=True)
def _take_turns(
    queue: NDArray[np.int64],
    shared: NDArray[np.int64],
    turns: NDArray[np.int64],
    first: int,
    end: int,
) -> int:
    """Sort newly queued frames in. They come nearly in order, so insertion is cheap."""
    queued: int = shared[_QUEUED]
    fence()
    for number in range(end, queued):
        slot, at = number % _SLOTS, number
        while at > first and queue[turns[(at - 1) % _SLOTS], _DUE] > queue[slot, _DUE]:
            turns[at % _SLOTS] = turns[(at - 1) % _SLOTS]
            at -= 1
        turns[at % _SLOTS] = slot
    return queued


@njit(cache=True, nogil=True)
def _free_slots(queue: NDArray[np.int64], shared: NDArray[np.int64], end: int) -> None:
    freed = shared[_FREED]
    while freed < end and queue[freed % _SLOTS, _LENGTH] == 0:
        freed += 1
    fence()
    shared[_FREED] = freed
