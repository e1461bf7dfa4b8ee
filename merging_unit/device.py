"""The device that hosts a signal source and the merging units that publish it.

It computes ahead of the wire, but never as far as the quickest input can act. An order or a
command therefore always concerns samples not yet made, whenever the device is woken.
"""

import functools
import math
from bisect import insort
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from linemath.network import Network
from merging_unit.commands import COMMAND_DELAY_NS, Fire, Show, Synchronise
from merging_unit.cycle import Cycle, Timer
from merging_unit.errors import PlantError
from merging_unit.events import (
    PLANT,
    HeardEvent,
    PlantMeasurementsEvent,
    PositionEvent,
    WaveRecordEvent,
    WaveTriggerEvent,
)
from merging_unit.options import PlantOptions
from merging_unit.plant.checks import check_faults
from merging_unit.plant.plant import Plant
from merging_unit.source import LEAD_S, NS, SignalSource
from merging_unit.unit import Unit
from merging_unit.waves.recorder import WaveRecords, load
from processbus.device import Job, Output
from processbus.events import AlarmEvent, Event, ReadyEvent
from processbus.frames import NO_FRAMES, Frames
from processbus.streams import Stream
from processbus.subscribe.subscriber import Subscriber
from processbus.wiring import Binding, Signal
from scl.config import UnitConfig
from scl.signals import SYNC_VOLTAGE, TRIP_COIL

MAX_RATE_HZ = 250_000  # of the source, which must be a multiple of every stream's rate
_STALE_NS = 100_000_000  # samples this late are left out
_MOST_COUNT_OFFSET = 3200  # of the smpCnt of a unit that is not synchronised
_STATUS_NS = 500_000_000
_SLACK_NS = round(LEAD_S * NS) + 1_000_000


class MergingUnits:
    name = PLANT
    prelude_ns = 0  # a shot is scheduled at least this much later, for what must precede it
    live = True  # whether the wire's clock runs on while samples are computed

    def __init__(
        self,
        source: SignalSource,
        units: Sequence[UnitConfig],
        options: PlantOptions | None = None,
        cycle: Cycle | None = None,
        simulate: bool = True,
    ) -> None:
        self._source, self._configs = source, tuple(units)
        self._options, self._cycle, self._simulate = options or PlantOptions(), cycle, simulate
        self._columns = [_column(source, config) for config in units]
        self._rate_hz = _common_rate_hz(units)
        self.published: tuple[Stream, ...] = (
            *(output.stream for config in units for output in config.samples),
            *(block.stream for config in units for block in config.publications),
        )
        self._ahead_ns = self._safe_lookahead_ns()
        self._connect()
        self.subscribed = tuple(
            dict.fromkeys(s for each, _ in self._subscribers for s in each.streams)
        )
        self._started = False
        self._compute_ns = self._status_ns = 0
        self._timer: Timer | None = None
        self._jobs: list[Job] = []
        waves = any(self._options.bay(each.terminal).instruments.wave_rate_hz for each in units)
        self.warm_up_job = load if waves else None
        self._events: list[tuple[int, Event]] = []  # each with when it is given out
        self._publications: list[PositionEvent | Show] = []  # still to be published

    @property
    def unheard(self) -> tuple[str, ...]:
        """The gocbRef of each subscription from which nothing has come yet."""
        statuses = (
            pair for subscriber, _ in self._subscribers for pair in subscriber.status().items()
        )
        return tuple(dict.fromkeys(name for name, status in statuses if not status.frames))

    def count_offset(self, unit: int) -> int:
        """What the unit at this position adds to smpCnt."""
        return self._units[unit].count_offset

    def warm_up(self) -> None:
        """Compile the kernels, by a step that the first real one forgets."""
        self.step(NS, NO_FRAMES)
        self._connect()
        self._started = False

    def step(self, now_ns: int, frames: Frames, messages: Sequence[object] = ()) -> Output:
        sent: list[Frames] = []
        if not self._started:
            self._start(now_ns, sent)
        if frames.size or now_ns >= self._compute_ns:
            self._listen(now_ns, frames)
        for message in messages:
            if isinstance(message, Synchronise):
                self._synchronise(message.globally)
            elif isinstance(message, Show):
                self._queue_publication(
                    replace(message, time_ns=max(message.time_ns, now_ns + COMMAND_DELAY_NS))
                )
            elif isinstance(message, WaveRecords):
                self._upload_wave_records(now_ns, message)
            else:
                self._timer = self._cycle = None  # whoever sent it has taken over
                self._execute(now_ns, message)
        if self._timer and now_ns >= self._timer.due_ns:
            for action in self._timer.poll(now_ns, self.unheard):
                self._execute(now_ns, action)
        if now_ns >= self._compute_ns:
            self._compute_ahead(now_ns, sent)
        due_ns = min(self._compute_ns, self._timer.due_ns) if self._timer else self._compute_ns
        jobs, self._jobs = self._jobs, []
        if not self._events:
            return Output(due_ns, sent, (), jobs)
        events = [event for at_ns, event in self._events if at_ns <= now_ns]
        self._events = [pair for pair in self._events if pair[0] > now_ns]
        return Output(min([due_ns, *(at_ns for at_ns, _ in self._events)]), sent, events, jobs)

    def _connect(self) -> None:
        random = np.random.default_rng(self._options.seed)
        offsets = random.integers(1, _MOST_COUNT_OFFSET, len(self._source.terminals)).tolist()
        self._units = []
        for config, column in zip(self._configs, self._columns, strict=True):
            clock = self._options.bay(config.terminal).clock
            unsynchronised_offset = offsets[column] if clock.smp_synch == 0 else 0
            offset = unsynchronised_offset if clock.count_offset is None else clock.count_offset
            self._units.append(Unit(config, clock, offset, self._simulate))
        modes: dict[tuple[bool, bool], list[Unit]] = {}
        for unit in self._units:
            modes.setdefault((unit.config.accept_simulated, unit.in_test), []).append(unit)
        self._subscribers = [(_subscriber(units, *mode), units) for mode, units in modes.items()]

    def _start(self, now_ns: int, sent: list[Frames]) -> None:
        self._started, self._events, self._publications = True, [], []
        self._queue_event(ReadyEvent(PLANT, now_ns, [each.name for each in self._configs]))
        self._origin_ns = now_ns - now_ns % NS
        self._index = self._first_index_from(now_ns)
        self._source.start(self._origin_ns, self._rate_hz, self._index)
        self._compute_ns = self._status_ns = now_ns
        self._all_heard = False
        self._timer = Timer(self._cycle, now_ns) if self._cycle else None
        for unit in self._units:
            sent += unit.start(now_ns, self._source.position(unit.config.terminal))

    def _listen(self, now_ns: int, frames: Frames) -> None:
        may_have_heard = now_ns >= self._compute_ns
        for subscriber, units in self._subscribers:
            _, updates, alarms = subscriber.receive(now_ns, frames)
            may_have_heard |= bool(updates)
            for stamp_ns, name, signal in updates:
                position, _, input_name = name.partition(" ")
                self._apply_input(stamp_ns, units[int(position)], input_name, signal)
            for alarm in alarms:
                self._queue_event(alarm)
        if may_have_heard and not self._all_heard and not self.unheard:
            self._all_heard = True
            self._queue_event(HeardEvent(PLANT, now_ns))
            if self._timer:
                self._timer.all_heard(now_ns)

    def _apply_input(self, stamp_ns: int, unit: Unit, name: str, signal: Signal) -> None:
        terminal, tripped = unit.config.terminal, unit.tripped_poles
        order = unit.order(name, signal)
        if order and order.whole_bus:
            self._source.trip_bus(terminal.bus, stamp_ns)
        elif order:
            self._source.operate(terminal, order.close, stamp_ns, order.poles)
        if unit.tripped_poles != tripped:
            self._source.hold_open(terminal, unit.tripped_poles, stamp_ns)
            self._queue_publication(
                Show(unit.config.name, TRIP_COIL, unit.trip_coil, stamp_ns + COMMAND_DELAY_NS)
            )

    def _upload_wave_records(self, now_ns: int, made: WaveRecords) -> None:
        for unit in self._units:
            if record := made.records.get(terminal := unit.config.terminal):
                unit.upload.send(record, made.trigger_ns, self._stamp_ns(self._index))
                self._queue_event(
                    WaveRecordEvent(PLANT, max(now_ns, made.trigger_ns), terminal.name, record)
                )

    def _synchronise(self, globally: bool) -> None:
        for unit in self._units:
            unit.synchronise(globally)

    def _execute(self, now_ns: int, message: object) -> None:
        if isinstance(message, Fire):
            earliest_ns = now_ns + COMMAND_DELAY_NS + self.prelude_ns
            message = replace(message, not_before_ns=max(message.not_before_ns, earliest_ns))
        try:
            if isinstance(message, Event):
                self._queue_event(message)
            else:
                self._source.execute(message, now_ns + COMMAND_DELAY_NS)
        except PlantError as error:
            self._alarm(now_ns, error.code, str(error))
        self._take_events(now_ns)

    def _compute_ahead(self, now_ns: int, sent: list[Frames]) -> None:
        if now_ns - self._stamp_ns(self._index) > _STALE_NS:
            self._skip(now_ns, sent)
        first = self._index
        self._index = max(first, self._first_index_from(now_ns + self._ahead_ns))
        block = self._source.read(self._index - first)
        seconds, within = divmod(first, self._rate_hz)
        offsets_ns = np.arange(within, within + len(block)) * NS // self._rate_hz
        stamps_ns = offsets_ns + (self._origin_ns + seconds * NS)
        for unit, column in zip(self._units, self._columns, strict=True):
            sent += unit.sample_frames(first, self._rate_hz, block[:, column], stamps_ns)
        self._publish_events(sent)
        # Live, the topologies of several opening poles must be built before the sender runs dry.
        self._compute_ns = now_ns + self._ahead_ns * (1 if self.live else 3) // 4
        if now_ns >= self._status_ns:
            self._status_ns = now_ns + _STATUS_NS
            bays = {unit.config.terminal.name: unit.position.to_json() for unit in self._units}
            self._queue_event(PlantMeasurementsEvent(PLANT, now_ns, bays, self._timer is not None))

    def _publish_events(self, sent: list[Frames]) -> None:
        """The source runs a little ahead of its samples: what lies beyond them waits its turn."""
        until_ns = self._stamp_ns(self._index - 1)
        self._take_events()
        while self._publications and self._publications[0].time_ns <= until_ns:
            move = self._publications.pop(0)
            for unit in self._units:
                if isinstance(move, PositionEvent) and move.terminal == unit.config.terminal:
                    sent += unit.show(move.time_ns, move.position)
                elif isinstance(move, Show) and move.unit == unit.config.name:
                    sent += unit.publish(move.time_ns, {move.name: move.signal})
        for unit in self._units:
            sent += unit.repeats(until_ns)

    def _queue_publication(self, move: PositionEvent | Show) -> None:
        insort(self._publications, move, key=lambda each: each.time_ns)

    def _skip(self, now_ns: int, sent: list[Frames]) -> None:
        lost_ms = (now_ns - self._stamp_ns(self._index)) / 1e6
        message = (
            f"The plant stalled, and left out {lost_ms:.0f} ms of samples. Give it real-time "
            "priority, a quieter machine or a line of fewer sections."
        )
        self._alarm(now_ns, "plant_stalled", message)
        self._index = self._first_index_from(now_ns)
        self._source.skip_to(self._index)
        for unit in self._units:
            sent += unit.repeats(now_ns, not_before_ns=now_ns)

    def _alarm(self, now_ns: int, code: str, message: str) -> None:
        self._queue_event(AlarmEvent(PLANT, now_ns, code, message))

    def _take_events(self, release_ns: int | None = None) -> None:
        for event in self._source.events():
            if isinstance(event, PositionEvent):
                self._queue_publication(event)
            elif isinstance(event, WaveTriggerEvent):
                self._jobs.append(event.job)
                for unit in self._units:
                    if self._options.bay(unit.config.terminal).instruments.wave_rate_hz:
                        unit.upload.trigger(event.time_ns)
            else:
                self._queue_event(event, release_ns)

    def _queue_event(self, event: Event, release_ns: int | None = None) -> None:
        """An event is given out when its time comes, unless `release_ns` says otherwise."""
        self._events.append((release_ns or event.time_ns, event))

    def _safe_lookahead_ns(self) -> int:
        breakers = [self._options.bay(terminal).breaker for terminal in self._source.terminals]
        breakers.append(self._options.breaker)  # the sources'
        cycles = min(min(each.open_cycles, each.close_cycles) for each in breakers)
        if cycles < 1:
            raise PlantError(
                "breaker_too_fast", "A breaker takes at least a cycle. Give 1 or more."
            )
        return min(round(cycles * NS / self._source.frequency_hz), COMMAND_DELAY_NS) - _SLACK_NS

    def _first_index_from(self, time_ns: int) -> int:
        return -((self._origin_ns - time_ns) * self._rate_hz // NS)

    def _stamp_ns(self, index: int) -> int:
        return self._origin_ns + index * NS // self._rate_hz


def plant_device(
    network: Network,
    options: PlantOptions,
    units: Sequence[UnitConfig],
    *,
    cycle: Cycle | None = None,
    simulate: bool = True,
) -> MergingUnits:
    for faults in cycle.shots if cycle else ():
        check_faults(network, faults)
    syncs = any(SYNC_VOLTAGE in output.quantities for unit in units for output in unit.samples)
    return MergingUnits(Plant(network, options, syncs), units, options, cycle, simulate)


def _column(source: SignalSource, config: UnitConfig) -> int:
    if config.terminal not in source.terminals:
        known = ", ".join(each.name for each in source.terminals)
        raise PlantError(
            "unknown_bay",
            f"{config.name} stands in bay {config.terminal.name}, but there are signals only for "
            f"{known}. Build the SCD from this scenario, or leave that unit out.",
        )
    return source.terminals.index(config.terminal)


def _common_rate_hz(units: Sequence[UnitConfig]) -> int:
    rates = sorted({output.stream.rate_hz for config in units for output in config.samples})
    if not rates:
        raise PlantError(
            "no_streams", "No merging unit has a Sampled Values stream. Check the SCD."
        )
    if math.lcm(*rates) > MAX_RATE_HZ:
        raise PlantError(
            "unlike_rates",
            f"Streams of {', '.join(map(str, rates))} samples a second have no common multiple "
            f"under {MAX_RATE_HZ}. Give them fewer different rates.",
        )
    return math.lcm(*rates)


def _subscriber(units: Sequence[Unit], accept_simulated: bool, in_test: bool) -> Subscriber:
    """One for several units, since each costs a pass over the frames."""
    bindings = _bindings(tuple(each.config for each in units))
    subscriber = Subscriber((), bindings, accept_simulated, device=PLANT)
    subscriber.accept_test = in_test
    return subscriber


@functools.lru_cache(8)  # each shot of a study builds its devices anew
def _bindings(units: tuple[UnitConfig, ...]) -> tuple[Binding, ...]:
    """Each signal's name begins with its unit's position."""
    return tuple(
        replace(binding, signal=f"{position} {binding.signal}")
        for position, unit in enumerate(units)
        for binding in unit.bindings
    )
