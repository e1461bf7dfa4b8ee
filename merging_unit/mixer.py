"""A signal source that is one plant or playback after another, in one unbroken stream."""

import math
from collections.abc import Callable, Collection
from dataclasses import dataclass

import numpy as np

from linemath.network import RealArray, Terminal
from merging_unit.events import PLANT, PositionEvent
from merging_unit.playback import SignalPlayer
from merging_unit.source import ALL_POLES, NS, Position, SignalSource
from processbus.events import Event

# A step from one load to another could be taken for a fault.
FADE_S = 0.2


@dataclass(frozen=True)
class Select:
    """A command, for when the source is at rest and no fade is under way.

    `make` gives the next source, with all its phasors turned forward by an angle in radians.
    """

    make: Callable[[float], SignalSource]
    running_hz: float


class Mixer:
    """Commands and orders go to the source that was selected last."""

    def __init__(self, first: Select) -> None:
        self._selected, self._running_hz, self._lead_rad = first.make(0), first.running_hz, 0.0
        self._fading: SignalSource | None = None
        self._moves: list[Event] = []
        self.terminals, self.frequency_hz = self._selected.terminals, self._selected.frequency_hz

    def position(self, terminal: Terminal) -> Position:
        return self._selected.position(terminal)

    def events(self) -> list[Event]:
        moves, self._moves = self._moves, []
        return moves + self._selected.events()

    def start(self, origin_ns: int, rate_hz: int, index: int) -> None:
        self._origin_ns, self._rate_hz, self._index = origin_ns, rate_hz, index
        self._fading = None
        self._selected.start(origin_ns, rate_hz, index)

    def skip_to(self, index: int) -> None:
        self._index = index
        for source in filter(None, (self._selected, self._fading)):
            source.skip_to(index)

    def read(self, count: int) -> RealArray:
        self._index += count
        new = self._selected.read(count)
        if self._fading is None:
            return new
        old = self._fading.read(count)
        channels = np.arange(max(old.shape[-1], new.shape[-1]))
        old, new = (each[..., channels % each.shape[-1]] for each in (old, new))  # VA stands for VS
        times_s = np.arange(self._index - count, self._index) / self._rate_hz
        share = np.clip((times_s - self._selected_s) / FADE_S, 0, 1)[:, None, None]
        if share.max(initial=0) == 1:
            self._fading = None
        return old + share * (new - old)

    def execute(self, command: object, at_ns: int) -> None:
        if not isinstance(command, Select):
            self._selected.execute(command, at_ns)
            return
        old = self._fading = self._selected
        self._selected_s = (at_ns - self._origin_ns) / NS
        # Halfway through the fade the two are in phase, whatever their frequencies.
        halfway_s = self._selected_s + FADE_S / 2
        lead_rad = old.lead_rad if isinstance(old, SignalPlayer) else self._lead_rad
        lead_rad += math.tau * (self._running_hz - command.running_hz) * halfway_s
        self._lead_rad, self._running_hz = lead_rad % math.tau, command.running_hz
        new = self._selected = command.make(self._lead_rad)
        new.start(self._origin_ns, self._rate_hz, self._index)
        self._moves += [
            PositionEvent(PLANT, at_ns + round(NS * FADE_S / 2), bay, new.position(bay))
            for bay in self.terminals
            if new.position(bay) != old.position(bay)
        ]

    def operate(
        self,
        terminal: Terminal,
        close: bool,
        ordered_ns: int,
        poles: Collection[int] = ALL_POLES,
    ) -> None:
        self._selected.operate(terminal, close, ordered_ns, poles)

    def trip_bus(self, bus: str, ordered_ns: int) -> None:
        self._selected.trip_bus(bus, ordered_ns)

    def hold_open(self, terminal: Terminal, poles: Collection[int], since_ns: int) -> None:
        self._selected.hold_open(terminal, poles, since_ns)
