"""The tester's equipment: merging units, breakers, a script and subscribers. It decides nothing."""

from collections.abc import Sequence
from concurrent.futures import Future
from dataclasses import replace
from functools import partial
from typing import Protocol

from merging_unit.device import MergingUnits
from merging_unit.events import BreakerEvent
from merging_unit.mixer import Mixer, Select
from merging_unit.options import PlantOptions
from merging_unit.playback import SignalPlayer
from merging_unit.source import ALL_POLES
from merging_unit.waveforms import State
from processbus.device import Device, Output
from processbus.events import AlarmEvent, Event
from processbus.frames import NO_FRAMES, Frames
from processbus.impaired import Impaired
from processbus.wiring import Binding
from scl.devices.watched import Served
from scl.signals import Mode
from twinline.files.schema.plan.bench import BUS_TRIP, CLOSE, PHASE_SUFFIXES, TRIP
from twinline.lab.channel import PlayedRelay
from twinline.runtime.mms.client import Sample
from twinline.testing.preparing.bench import Bench, whole_of
from twinline.testing.preparing.shots import PlannedShot, SignalledSwitching
from twinline.testing.preparing.systems import System, is_another_line
from twinline.testing.running.mms import at_once
from twinline.testing.running.script import Script
from twinline.testing.running.watching import Departures, SignalChange, Watcher


class Server(Protocol):
    def read(self, served: Served) -> Future[Sample]: ...

    def poll(self) -> None: ...


class Rig:
    """The test set's devices. After each step, `events` and `changes` hold what happened in it."""

    server: Server | None = None  # of the values that no GOOSE carries

    def __init__(
        self,
        bench: Bench,
        idle: State,
        systems: Sequence[System],
        options: PlantOptions,
        simulate: bool,
        played: Sequence[PlayedRelay] = (),
    ) -> None:
        """The first of `systems`, if there is a line, is the plan's own."""
        self.bench, self.played = bench, played
        base = self._system = systems[0] if systems else None
        plant = base.plant(0) if base else None
        positions = {bay: plant.position(bay) for bay in plant.terminals} if plant else None
        breaker = options.bay(bench.terminal).breaker
        self._playback = Select(
            partial(SignalPlayer, bench.frequency_hz, idle, (), breaker, positions),
            idle.frequency_hz or bench.frequency_hz,
        )
        self._source = Mixer(self._selection(base))
        # The units compute only as far ahead as the quickest breaker of any shot allows.
        breakers = [s.options.bay(bay).breaker for s in systems for bay in s.network.terminals]
        breakers += [options.breaker, *(each.options.breaker for each in systems)]
        quickest = min(breakers, key=lambda each: min(each.open_cycles, each.close_cycles))
        options = replace(options, breaker=quickest)
        self._units = MergingUnits(self._source, bench.units, options, simulate=simulate)
        self._script = Script(bench, simulate, bench.units[0].mode == Mode.TEST)
        self._sender: Device = self._units
        self._script_sender: Device = self._script
        self._commands: list[object] = []
        self._orders: Sequence[SignalledSwitching] = ()
        self.published = [*self._units.published, *self._script.published]
        by_goose = [e.source for e in bench.values.values() if isinstance(e.source, Binding)]
        self.watcher = Watcher(bench.signals, by_goose)
        self.subscribed = [
            *self._units.subscribed,
            *(e.stream for e in (*bench.signals, *by_goose)),
        ]
        self.departures = Departures(
            bench.timed_stream, bench.units[0].source_mac, self._units.count_offset(0)
        )
        self.breaker_obeys = False
        self.reopened = False  # a breaker that has closed since `reset` has opened again
        self._closed: set[str] = set()
        self.now_ns = 0
        self._alarm: AlarmEvent | None = None
        self.events: Sequence[Event] = ()
        self.changes: Sequence[SignalChange] = ()

    def warm_up(self) -> None:
        self._units.warm_up()
        Watcher(self.bench.signals).receive(0, NO_FRAMES)

    def send_command(self, command: object) -> None:
        """Queue a command, which the merging units get at the next step."""
        self._commands.append(command)

    def select(self, system: System | None) -> bool:
        """Switch to `system`, or to playing states if None. True if the relay must settle again."""
        before, self._system = self._system, system
        if system is not before:
            self.send_command(self._selection(system))
        return is_another_line(before, system)

    def begin(self, shot: PlannedShot, inception_ns: int) -> None:
        self._sender, self._script_sender = (
            Impaired(each, shot.impairments, inception_ns) for each in (self._units, self._script)
        )
        for relay in self.played:
            relay.impair(shot.impairments, inception_ns, shot.channel_delay_s)
        self._script.begin(shot.sends, inception_ns)
        self._orders = shot.orders

    def reset(self) -> None:
        self._sender, self._script_sender, self._orders = self._units, self._script, ()
        for relay in self.played:
            relay.impair((), 0)
        self._script.reset()
        self.reopened, self._closed = False, set()

    def read(self, name: str) -> Future[Sample]:
        source = self.bench.values[name].source
        if isinstance(source, Binding):
            return at_once(self.watcher.sample(name))
        assert self.server is not None
        return self.server.read(source)

    def alarm_since(self, time_ns: int) -> str | None:
        """The units' last alarm since `time_ns`, such as that they left samples out."""
        alarm = self._alarm
        return alarm.message if alarm and alarm.time_ns >= time_ns else None

    def step(self, now_ns: int, frames: Frames, messages: Sequence[object]) -> Output:
        self.now_ns, self.changes = now_ns, self.watcher.receive(now_ns, frames)
        for change in self.changes:
            if change.on and change.good:
                self._work_breakers(change)
        if self.server:
            self.server.poll()
        commands, self._commands, scripted = [*self._commands, *messages], [], None
        if self.bench.inputs:
            scripted = self._script_sender.step(now_ns, NO_FRAMES, self.changes)
            self.changes = [*self.changes, *self._script.changes]
            commands += self._script.unit_commands
        output = self._sender.step(
            now_ns, frames if self._units.subscribed else NO_FRAMES, commands
        )
        self.events = output.events
        for event in self.events:
            # Neither another relay's stream nor its standing trip is a fault of the tester's.
            if isinstance(event, AlarmEvent) and not event.stream and event.code != "trip_stands":
                self._alarm = event
            elif isinstance(event, BreakerEvent) and event.closed:
                self._closed.add(event.terminal)
            elif isinstance(event, BreakerEvent):
                self.reopened |= event.terminal in self._closed
        if scripted is None:
            return output
        due_ns = min(output.due_ns, scripted.due_ns)
        return output._replace(due_ns=due_ns, frames=[*scripted.frames, *output.frames])

    def _selection(self, system: System | None) -> Select:
        return self._playback if system is None else Select(system.plant, system.running_hz)

    def _work_breakers(self, rise: SignalChange) -> None:
        source, bay = self._source, self.bench.terminal
        for on, delay_ns, terminal, close, poles in self._orders:
            if on == rise.signal:
                source.operate(terminal, close, rise.time_ns + delay_ns, poles)
        if not self.breaker_obeys:
            return
        if rise.signal == BUS_TRIP:
            source.trip_bus(bay.bus, rise.time_ns)
        elif (whole := whole_of(rise.signal)) in (TRIP, CLOSE):
            named = [n for n, each in enumerate(PHASE_SUFFIXES) if self.watcher.is_on(whole + each)]
            if self.bench.by_pole and rise.signal != whole:
                source.operate(bay, whole == CLOSE, rise.time_ns, named)
            elif rise.signal == whole and not (self.bench.by_pole and named):
                source.operate(bay, whole == CLOSE, rise.time_ns, ALL_POLES)
