"""A signal source that plays sequences of phasor states, and recorded samples."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from linemath.network import RealArray, Terminal
from merging_unit.commands import Fire, Operate, Restore
from merging_unit.errors import PlantError
from merging_unit.events import (
    PLANT,
    BreakerEvent,
    FaultEvent,
    PlayedEvent,
    PositionEvent,
    RestoredEvent,
    StateEvent,
)
from merging_unit.options import Breaker
from merging_unit.source import ALL_POLES, NS, Position
from merging_unit.waveforms import (
    RecordedSignals,
    State,
    Waveform,
    recorded,
    steady,
    steady_state,
    with_offset,
)
from processbus.events import Event
from processbus.wiring import CLOSED, INTERMEDIATE, OPEN


@dataclass(frozen=True)
class Play:
    """A command: play these in turn, starting when the phasors have turned to `angle_rad`.

    The last state holds until a `Restore`. After a recording, its last cycle repeats.
    """

    items: tuple[State | RecordedSignals, ...]
    not_before_ns: int = 0
    angle_rad: float = 0.0


@dataclass(frozen=True)
class Cut:
    """A command: end item `number`, counted from 1, early. It is ignored once that has ended."""

    number: int
    not_before_ns: int = 0


class _Segment(NamedTuple):
    start_s: float
    omega: float
    angle_rad: float  # at the start
    values: Waveform


class SignalPlayer:
    """Gives `idle` until it is told to `Play`; a `Fire` plays `items`.

    Breakers follow their orders and publish their position, but do not change the signals. At rest
    they are closed, unless `positions` says otherwise. `lead_rad` is the angle that the idle
    phasors would have had at the origin.
    """

    _end_s: float  # of what is playing

    def __init__(
        self,
        frequency_hz: float,
        idle: State,
        items: Sequence[State | RecordedSignals] = (),
        breaker: Breaker | None = None,
        positions: Mapping[Terminal, Position] | None = None,
        lead_rad: float = 0.0,
    ) -> None:
        self.frequency_hz, self.terminals = frequency_hz, tuple(idle.phasors)
        self._idle, self._items = replace(idle, duration_s=math.inf), tuple(items)
        self._breaker = breaker or Breaker()
        self._events: list[Event] = []
        self._at_rest = dict(positions or dict.fromkeys(self.terminals, Position(CLOSED)))
        self._positions, self.lead_rad = dict(self._at_rest), lead_rad
        self._check((idle, *items))

    @classmethod
    def of_recording(cls, frequency_hz: float, recording: RecordedSignals) -> "SignalPlayer":
        """Repeats the recording's first cycle until it is fired, and runs into it smoothly."""
        return cls(frequency_hz, steady_state(recording, frequency_hz), [recording])

    def position(self, terminal: Terminal) -> Position:
        return self._positions[terminal]

    def events(self) -> list[Event]:
        events, self._events = self._events, []
        return events

    def start(self, origin_ns: int, rate_hz: int, index: int) -> None:
        self._origin_ns, self._rate_hz, self._index = origin_ns, rate_hz, index
        self._positions = dict(self._at_rest)
        self._rest()
        # What follows: its start, or None for when the one before ends; and how it is announced.
        self._queue: list[tuple[float | None, State | RecordedSignals, str]] = []
        self._number = 0
        self._moves: list[tuple[float, Terminal, bool, Collection[int]]] = []

    def skip_to(self, index: int) -> None:
        self._index = index

    def read(self, count: int) -> RealArray:
        times_s = np.arange(self._index, self._index + count) / self._rate_hz
        self._index += count
        block, done = np.empty((count, len(self.terminals), 6)), 0
        while done < count:
            change_s = self._next_change_s()
            upto = max(done, int(np.searchsorted(times_s, change_s - 1e-9)))
            block[done:upto] = self._now.values(times_s[done:upto] - self._now.start_s)
            if (done := upto) < count:
                self._change(change_s)
        return block

    def execute(self, command: object, at_ns: int) -> None:
        at_s = self._seconds(at_ns)
        match command:
            case Fire(not_before_ns=not_before_ns):
                self._play(Play(self._items, not_before_ns), at_s)
            case Play():
                self._play(command, at_s)
            case Cut(number, not_before_ns):
                if number == self._number and self._end_s < math.inf:
                    self._end_s = min(self._end_s, max(at_s, self._seconds(not_before_ns)))
            case Operate(terminal, close):
                self.operate(terminal, close, at_ns)
            case Restore():
                self._keep_until(at_s)
                self._queue.append((at_s, self._idle, "restored"))
                self._moves = [move for move in self._moves if move[0] < at_s]
                for terminal, position in self._at_rest.items():
                    self._moves.append((at_s, terminal, position.breaker == CLOSED, ALL_POLES))
            case _:
                message = f"{type(command).__name__} needs the plant. Give it a scenario."
                raise PlantError("no_plant", message)

    def operate(
        self,
        terminal: Terminal,
        close: bool,
        ordered_ns: int,
        poles: Collection[int] = ALL_POLES,
    ) -> None:
        if terminal not in self.terminals:
            raise PlantError("unknown_bay", f"There are no signals for bay {terminal.name}.")
        cycles = self._breaker.close_cycles if close else self._breaker.open_cycles
        moved_s = self._seconds(ordered_ns) + cycles / self.frequency_hz
        self._moves.append((moved_s, terminal, close, poles))
        self._moves.sort(key=lambda move: move[0])

    def trip_bus(self, bus: str, ordered_ns: int) -> None:
        for terminal in self.terminals:
            if terminal.bus == bus:
                self.operate(terminal, False, ordered_ns)

    def hold_open(self, terminal: Terminal, poles: Collection[int], since_ns: int) -> None:
        """These breakers only report their position, so there is nothing to hold."""

    def _rest(self) -> None:
        turning = self._omega(self._idle), self.lead_rad
        self._now = _Segment(0.0, *turning, steady(self._idle, self.terminals, *turning))
        self._end_s = math.inf

    def _play(self, play: Play, at_s: float) -> None:
        if not play.items:
            raise PlantError(
                "nothing_to_play", "There is nothing to play. Give at least one state."
            )
        self._check(play.items)
        now, start_s = self._now, max(at_s + 1 / self._rate_hz, self._seconds(play.not_before_ns))
        turned_rad = now.angle_rad + now.omega * (start_s - now.start_s)
        start_s += ((play.angle_rad - turned_rad + 1e-6) % math.tau - 1e-6) / now.omega
        first = play.items[0]
        if isinstance(first, RecordedSignals):
            # On a sample, so that at the same rate each is sent as it is.
            start_s = round(start_s * self._rate_hz) / self._rate_hz
        self._keep_until(start_s)
        self._queue += [
            (start_s, first, "first"),
            *((None, each, "next") for each in play.items[1:]),
        ]
        inception_s = start_s + (first.inception_s if isinstance(first, RecordedSignals) else 0)
        self._events.append(FaultEvent(PLANT, self._ns(inception_s)))

    def _keep_until(self, time_s: float) -> None:
        """Drop the shots that would start later. One that is playing is cut short when due."""
        late = (
            n
            for n, (start_s, _, _) in enumerate(self._queue)
            if start_s is not None and start_s > time_s
        )
        del self._queue[next(late, len(self._queue)) :]

    def _next_change_s(self) -> float:
        timed = next((start_s for start_s, _, _ in self._queue if start_s is not None), math.inf)
        return min(timed, self._end_s, self._moves[0][0] if self._moves else math.inf)

    def _change(self, time_s: float) -> None:
        if self._moves and self._moves[0][0] == time_s:
            self._move(*self._moves.pop(0))
            return
        due = next((n for n, each in enumerate(self._queue) if each[0] == time_s), None)
        if due is None and not (self._queue and self._queue[0][0] is None):
            self._end_s = math.inf
            self._events.append(PlayedEvent(PLANT, self._ns(time_s)))
            return
        _, item, how = self._queue[due or 0]
        del self._queue[: (due or 0) + 1]
        self._number = self._number + 1 if how == "next" else 1
        if how == "restored":
            # A state at another frequency has gained an angle, which a step must not take back.
            now = self._now
            turned_rad = now.angle_rad + now.omega * (time_s - now.start_s)
            self.lead_rad = (turned_rad - self._omega(self._idle) * time_s) % math.tau
            self._rest()
            self._events.append(RestoredEvent(PLANT, self._ns(time_s)))
        else:
            self._enter(item, time_s)
            self._events.append(StateEvent(PLANT, self._ns(time_s), self._number))

    def _move(self, time_s: float, terminal: Terminal, close: bool, poles: Collection[int]) -> None:
        before = self._positions[terminal]
        opened = [p for p in ALL_POLES if (not close if p in poles else before.pole(p) == OPEN)]
        after = Position.of(opened, before.earthed)
        if after != before:
            self._positions[terminal] = after
            self._events.append(PositionEvent(PLANT, self._ns(time_s), terminal, after))
            if after.breaker != INTERMEDIATE:
                self._events.append(BreakerEvent(PLANT, self._ns(time_s), terminal.name, close))

    def _enter(self, item: State | RecordedSignals, start_s: float) -> None:
        before = self._now
        angle_rad = (before.angle_rad + before.omega * (start_s - before.start_s)) % math.tau
        if isinstance(item, RecordedSignals):
            values = recorded(item, self.terminals, self.frequency_hz)
            self._now = _Segment(start_s, math.tau * self.frequency_hz, angle_rad, values)
            self._end_s = start_s + item.length / item.rate_hz
            return
        values = steady(item, self.terminals, self._omega(item), angle_rad)
        if item.dc_time_constant_s:
            step = before.values(np.array([start_s - before.start_s])) - values(np.zeros(1))
            step[..., :3] = 0
            values = with_offset(values, np.nan_to_num(step), item.dc_time_constant_s)
        self._now = _Segment(start_s, self._omega(item), angle_rad, values)
        self._end_s = start_s + item.duration_s

    def _check(self, items: Sequence[State | RecordedSignals]) -> None:
        for item in items:
            if isinstance(item, State):
                bays = set(item.phasors)
                fit = item.duration_s > 0 and all(len(each) == 6 for each in item.phasors.values())
            else:
                bays = set(item.samples)
                fit = item.length >= max(4, item.rate_hz / self.frequency_hz) and all(
                    each.shape == (item.length, 6) for each in item.samples.values()
                )
            if not (fit and bays <= set(self.terminals)):
                raise PlantError(
                    "unplayable",
                    "A state needs a duration above 0 and a recording a whole cycle, each with six "
                    f"channels for any of {', '.join(each.name for each in self.terminals)}.",
                )

    def _omega(self, state: State) -> float:
        return math.tau * (state.frequency_hz or self.frequency_hz)

    def _seconds(self, time_ns: int) -> float:
        return (time_ns - self._origin_ns) / NS

    def _ns(self, time_s: float) -> int:
        return self._origin_ns + round(time_s * NS)


class FixedPlayer(SignalPlayer):
    """Plays one recording from its first step on, with every switch fixed."""

    def __init__(
        self,
        frequency_hz: float,
        recording: RecordedSignals,
        positions: Mapping[Terminal, Position],
    ) -> None:
        dead = State(dict.fromkeys(positions, (0,) * 6))
        super().__init__(frequency_hz, dead, [recording], positions=positions)

    def position(self, terminal: Terminal) -> Position:
        return self._at_rest[terminal]

    def start(self, origin_ns: int, rate_hz: int, index: int) -> None:
        super().start(origin_ns, rate_hz, index)
        self._enter(self._items[0], index / rate_hz)
