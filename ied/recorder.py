"""The disturbance recorder: a COMTRADE record of each fault that the relay saw."""

from collections import deque
from dataclasses import replace

import numpy as np

from faultrecords.record import Record, StatusChannel
from ied.bay import Bay
from ied.commands import MakeRecord
from ied.events import RecordEvent
from ied.protection.signal_map import FAULT_SEEN
from ied.sampling.history import DEPTH_S, Excerpt
from processbus.wiring import Signal
from scl.signals import CHANNELS

_BEFORE_CYCLES = 10
_AFTER_CYCLES = 4
_LONGEST_S = 3.0
_MOST_CHANGES = 4096


class Recorder:
    """Records from before an element starts until after the last has reset."""

    def __init__(self, bay: Bay) -> None:
        self._bay = bay
        self._changes = deque([(0, 0)], maxlen=_MOST_CHANGES)  # index, signals
        self._trigger_index: int | None = None
        self._number = 0

    def note(self, index: int, signals: int) -> None:
        """The core's outputs and inputs from sample `index` on."""
        were_active = self._changes[-1][1] & FAULT_SEEN
        changes, clock = self._changes, self._bay.clock
        changes.append((index, signals))
        while changes[1][0] < index - clock.seconds(DEPTH_S):  # no record can reach back so far
            changes.popleft()
        if signals & FAULT_SEEN:
            clock.cancel(self._quiet)
            if self._trigger_index is None and not were_active:
                self._trigger_index = index
                clock.after(clock.seconds(_LONGEST_S), self.finish)
                self._bay.outbox.publish({"RDRE1.RcdMade": Signal(False)})
        elif were_active:
            clock.after(clock.cycles(_AFTER_CYCLES), self._quiet)

    def finish(self) -> None:
        """End the record in hand, if there is one."""
        clock = self._bay.clock
        clock.cancel(self.finish)
        if self._trigger_index is not None:
            excerpt = self._bay.since(self._trigger_index - clock.cycles(_BEFORE_CYCLES))
            trigger_s = excerpt.seconds_at(self._trigger_index)
            self._trigger_index = None
            self._emit(excerpt, excerpt.start_ns + round(trigger_s * 1e9))

    def make(self, command: MakeRecord) -> None:
        clock = self._bay.clock
        length = clock.seconds((self._bay.outbox.now_ns - command.since_ns) / 1e9)
        if clock.index and length > 0:
            self._emit(self._bay.since(clock.index - length), command.trigger_ns, asked=True)

    def _quiet(self) -> None:
        """A method of its own, because the clock keeps one timer for each action."""
        self.finish()

    def _emit(self, excerpt: Excerpt, trigger_ns: int, asked: bool = False) -> None:
        config = self._bay.config
        record = Record.uniform(
            f"BUS_{config.terminal.bus}",
            config.name,
            config.network.frequency_hz,
            excerpt.rate_hz,
            excerpt.start_ns,
            trigger_ns,
            analog={
                name: ("V" if name.startswith("V") else "A", values)
                for name, values in zip(CHANNELS, excerpt.values, strict=False)
            },
        )
        record = replace(record, status=self._status(excerpt))
        self._number += 1
        self._bay.outbox.event(RecordEvent, self._number, asked, record)
        self._bay.outbox.publish(
            {"RDRE1.RcdMade": Signal(True), "RDRE1.FltNum": Signal(self._number)}
        )

    def _status(self, excerpt: Excerpt) -> tuple[StatusChannel, ...]:
        """Eight to an array, since it is on the sample path that they are made and sent."""
        since, states = zip(*self._changes, strict=True)
        indices = excerpt.first_index + np.arange(excerpt.values.shape[1])
        in_force = np.maximum(np.searchsorted(since, indices, "right") - 1, 0)
        masks = self._bay.protection.signal_map.channels
        flags = [[each & mask != 0 for each in states] for mask in masks.values()]
        octets = list(np.packbits(flags, axis=0, bitorder="little").take(in_force, axis=1))
        return tuple(
            StatusChannel(label, octets[n // 8], 1 << n % 8) for n, label in enumerate(masks)
        )
