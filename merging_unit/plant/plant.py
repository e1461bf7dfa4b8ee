"""The plant as a signal source: it schedules faults and breakers, and runs the solver between."""

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import partial
from typing import Concatenate, ParamSpec

import numpy as np

from linemath.network import Capacitor, Fault, Network, RealArray, Terminal
from merging_unit.commands import ChangeNetwork, Fire, Operate, Restore
from merging_unit.errors import PlantError
from merging_unit.events import (
    PLANT,
    BreakerEvent,
    BypassEvent,
    FaultEvent,
    PolesEvent,
    PositionEvent,
    RestoredEvent,
    ShotEvent,
    SourceBreakerEvent,
    WaveTriggerEvent,
)
from merging_unit.options import Breaker, PlantOptions
from merging_unit.plant.checks import check_change, check_faults, check_network
from merging_unit.plant.electrical.mesh import Contact
from merging_unit.plant.electrical.solver import Solver
from merging_unit.plant.electrical.stepping import TICKS
from merging_unit.plant.electrical.swings import swing_rad, swing_row
from merging_unit.plant.electrical.varistors import MOST_A, MOST_J, fresh_row
from merging_unit.plant.instruments import InstrumentBank
from merging_unit.plant.schedule import Schedule
from merging_unit.plant.secondary_arc import GAP_M_PER_V, SecondaryArcs
from merging_unit.plant.switchgear import Switchgear
from merging_unit.source import ALL_POLES, Position
from merging_unit.waves.recorder import WaveJob
from processbus.events import AlarmEvent, Event
from processbus.wiring import CLOSED, INTERMEDIATE, OPEN

_LEAST_STEP_RATE_HZ = 16_000
_DEIONISING_CYCLES = 2  # a transient fault starts to go out this long after its phases are dead
_ARCING_CYCLES = 3  # by when a pole has found a current zero, if it soon will
# The stages of a restore.
_CLEARING_CYCLES = 3  # for faults to go out
_RAMP_CYCLES = 10  # for the load to return, with a time constant of one cycle
_RESETTING_CYCLES = 25  # for a relay to reset a trip that load has sealed in
_MESH_BANDWIDTH_HZ = 1000  # what the usual number of π sections follows
_MOST_REFINEMENT = 4  # times that number, for wider filters
P = ParamSpec("P")


class Plant:
    """With `sync_vts` each bay has a seventh channel, VS."""

    def __init__(self, network: Network, options: PlantOptions, sync_vts: bool = False) -> None:
        check_network(network)
        self._network, self._options, self._channels = network, options, 6 + sync_vts
        self.terminals = network.terminals
        self.frequency_hz = network.frequency_hz
        self._switchgear = Switchgear(network, options)
        self._events: list[Event] = []
        self.last_zeros_ns: dict[Contact, int] = {}  # when each pole last interrupted

    def position(self, terminal: Terminal) -> Position:
        return self._switchgear.position(terminal)

    def events(self) -> list[Event]:
        events = self._events.copy()
        self._events.clear()
        return events

    def start(self, origin_ns: int, rate_hz: int, index: int) -> None:
        self._rate_hz, self._steps_per_sample = rate_hz, math.ceil(_LEAST_STEP_RATE_HZ / rate_hz)
        step_hz = rate_hz * self._steps_per_sample
        self._schedule = Schedule(origin_ns, step_hz * TICKS, self.frequency_hz)
        outputs = len(self.terminals), self._channels
        self._solver = Solver(1 / step_hz, *outputs, self._options.swings)
        self._shot_faults: list[Fault] = []  # those that the mesh must have a node for
        self._arcs = SecondaryArcs(self._solver, self._schedule, self._events.append)
        self._blown: set[int] = set()
        self._held_open: dict[Terminal, Collection[int]] = {}  # the poles at which a trip stands
        self._orders_ignored_until = self._restored_at = 0
        self._switchgear = Switchgear(self._network, self._options)
        self._configure()
        self._instruments = self._new_instruments()
        self.skip_to(index)

    def skip_to(self, index: int) -> None:
        """Transients are lost, and what was due meanwhile happens at once."""
        solver = self._solver
        solver.jump_to(self._tick_for_sample(index - 1))
        outputs = solver.steady_outputs(self._switchgear.switches)
        self._instruments.settle(solver.tick // TICKS, outputs, solver.omega)
        for channel in self._blown:
            self._instruments.blow_fuse(channel)
        was_awake = solver.awake
        solver.rest(outputs)
        if was_awake:
            self._switch()
        self._index = index

    def read(self, count: int) -> RealArray:
        self._index += count
        solver, end_tick = self._solver, self._tick_for_sample(self._index - 1)
        blocks = [np.empty((0, self._channels * len(self.terminals)))]
        while solver.tick < end_tick:
            means, zero, overloaded = solver.run(self._schedule.run(solver.tick, end_tick))
            blocks.append(self._instruments.measure(means))
            if zero is not None:
                self._interrupt(zero)
            elif overloaded is not None:
                self._order_bypass(overloaded)
        return np.concatenate(blocks).reshape(count, len(self.terminals), self._channels)

    def execute(self, command: object, at_ns: int) -> None:
        match command:
            case Fire(faults, not_before_ns):
                self.fire(faults, at_ns, not_before_ns)
            case Operate(terminal, close):
                self.operate(terminal, close, max(at_ns, self._schedule.ns(self._restored_at + 1)))
            case Restore(positions):
                self._plan_restore(self._schedule.tick(at_ns), None, dict(positions))
            case ChangeNetwork(network, positions):
                check_network(network)
                check_change(self._network, network)
                self._plan_restore(self._schedule.tick(at_ns), command, dict(positions))
            case _:
                message = f"The plant cannot carry out {type(command).__name__}. Send it a Fire."
                raise PlantError("unknown_command", message)

    def operate(
        self,
        terminal: Terminal,
        close: bool,
        ordered_ns: int,
        poles: Collection[int] = ALL_POLES,
    ) -> None:
        if terminal not in self.terminals:
            raise PlantError("unknown_bay", f"The plant has no bay {terminal.name}.")
        move = partial(self._move_breaker, terminal, close, poles)
        self._order(self._options.bay(terminal).breaker, close, ordered_ns, move)

    def trip_bus(self, bus: str, ordered_ns: int) -> None:
        for terminal in self.terminals:
            if terminal.bus == bus:
                self.operate(terminal, False, ordered_ns)
        self._order(
            self._options.breaker, False, ordered_ns, partial(self._move_breaker, bus, False)
        )

    def _order(
        self, breaker: Breaker, close: bool, ordered_ns: int, move: Callable[[], None]
    ) -> None:
        if (tick := self._schedule.tick(ordered_ns)) >= self._orders_ignored_until:
            cycles = breaker.close_cycles if close else breaker.open_cycles
            self._schedule.at(tick + self._schedule.cycles(cycles), move)

    def hold_open(self, terminal: Terminal, poles: Collection[int], since_ns: int) -> None:
        tick = self._schedule.tick(since_ns) + self._opening_ticks(terminal)
        self._schedule.at(
            tick, partial(self._held_open.update, {terminal: poles}), survives_restore=True
        )

    def fire(self, faults: Sequence[Fault], at_ns: int, not_before_ns: int) -> int:
        """Schedule a shot, of which nothing happens before `at_ns`. Returns its inception."""
        check_faults(self._network, faults)
        timed = self._shot_actions(faults)
        lead = -min([0, *(offset for offset, _ in timed)])
        tick = max(self._schedule.tick(at_ns), self._restored_at + 1) + lead
        tick = max(tick, self._schedule.tick(not_before_ns))
        if faults:
            present = self._solver.angle_rad(tick) + self._lead_at_inception_rad()
            # The margin keeps rounding from costing a whole cycle.
            wait_rad = (faults[0].inception_angle_rad - present + 1e-6) % math.tau
            tick += self._schedule.seconds(wait_rad / self._solver.omega)
        self._schedule.at(tick - lead, partial(self._begin_shot, faults))
        for offset, action in timed:
            self._schedule.at(tick + offset, action)
        inception_ns = self._schedule.ns(tick)
        described = [_described(each) for each in faults]
        self._events.append(
            FaultEvent(PLANT, inception_ns, described) if faults else ShotEvent(PLANT, inception_ns)
        )
        return inception_ns

    def _lead_at_inception_rad(self) -> float:
        source = self._network.sources[0]
        swings = (each for each in self._options.swings if each.bus == source.bus)
        rows = (np.array(swing_row(each, each.delay_s), np.float64) for each in swings)
        return source.angle_rad + sum(swing_rad(row, 0.0) for row in rows)

    def _shot_actions(self, faults: Sequence[Fault]) -> list[tuple[int, Callable[[], None]]]:
        """What a shot does, and how many ticks after its inception."""
        timed: list[tuple[float, Callable[[], None]]] = []
        first = tuple(each for each in faults if not each.delay_s)
        if first and any(self._options.bay(t).instruments.wave_rate_hz for t in self.terminals):
            timed.append((0, partial(self._trigger_recorders, first)))
        for fault in faults:
            timed.append((fault.delay_s, partial(self._strike, fault)))
            if fault.duration_s is not None:
                timed.append((fault.delay_s + fault.duration_s, partial(self._extinguish, fault)))
        for breaker, delay_s, close, poles in self._options.switchings:
            timed.append((delay_s, partial(self._move_breaker, breaker, close, poles)))
        for index, swing in enumerate(self._options.swings):
            start = partial(self._solver.start_swing, index)
            timed.append((swing.delay_s, partial(self._switch, start)))
        for index, terminal in enumerate(self.terminals):
            given = self._options.bay(terminal).instruments
            for phase in given.blown_fuses:
                channel = self._channels * index + phase
                timed.append((given.fuse_delay_s, partial(self._blow_fuse, channel)))
        return [(self._schedule.seconds(delay_s), action) for delay_s, action in timed]

    def _begin_shot(self, faults: Sequence[Fault]) -> None:
        arcing = (fault for fault, _ in self._arcs.burning)
        self._shot_faults = [*self._switchgear.faults, *arcing, *faults]

    def _trigger_recorders(self, faults: tuple[Fault, ...]) -> None:
        solver, switchgear, network = self._solver, self._switchgear, self._network
        turned = dict(zip((s.bus for s in self._options.swings), solver.swings_rad, strict=True))
        sources = (
            replace(s, angle_rad=s.angle_rad + turned.get(s.bus, 0)) for s in network.sources
        )
        job = WaveJob(
            replace(network, sources=tuple(sources)),
            self._options,
            switchgear.closed_poles,
            tuple(switchgear.faults),
            faults,
            self._schedule.ns(solver.tick),
            solver.angle_rad(solver.tick),
        )
        self._events.append(WaveTriggerEvent(PLANT, job.trigger_ns, job))

    def _strike(self, fault: Fault) -> None:
        if fault not in self._shot_faults:  # a later shot has begun meanwhile
            self._shot_faults.append(fault)
        self._switch(partial(self._switchgear.close, fault))
        self._deionise(fault.circuit)

    def _dead_phases(self, circuit: int) -> set[int]:
        ends = [self.position(each) for each in self._network.ends(circuit)]
        return {phase for phase in ALL_POLES if all(end.pole(phase) == OPEN for end in ends)}

    def _deionise(self, circuit: int | None) -> None:
        """A transient fault loses its power arc once its phases are dead."""
        for fault in self._switchgear.faults:
            on_it = fault.transient and fault.circuit == circuit
            if circuit and on_it and self._dead_phases(circuit) >= set(fault.type.phases):
                tick = self._solver.tick + self._schedule.cycles(_DEIONISING_CYCLES)
                self._schedule.at(tick, partial(self._lose_power_arc, fault, circuit))

    def _lose_power_arc(self, fault: Fault, circuit: int) -> None:
        dead = self._dead_phases(circuit)
        if not dead >= set(fault.type.phases):
            return
        if len(dead) == 3 or not fault.type.to_earth:
            self._extinguish(fault)
            return
        length_m = fault.arc_length_m or GAP_M_PER_V * self._network.nominal_v_at(fault.place)
        contacts = self._switchgear.movable(fault, ALL_POLES, close=False)
        self._switch()
        for contact in contacts:
            self._arcs.strike(contact, length_m)
        self._switch(
            partial(self._switchgear.interrupt, contacts)
        )  # the arcs take over their currents

    def _extinguish(self, fault: Fault) -> None:
        if fault in self._switchgear.faults:
            self._switch(partial(self._switchgear.part, fault))

    def _order_bypass(self, contact: Contact) -> None:
        capacitor = contact.owner
        assert isinstance(capacitor, Capacitor)
        self._solver.varistor(contact)[[MOST_J, MOST_A]] = math.inf
        tick = self._solver.tick + self._schedule.seconds(capacitor.bypass_delay_s)
        self._schedule.at(tick, partial(self._move_bypass, capacitor, contact.phase, True))
        if capacitor.reinsert_s:
            tick += self._schedule.seconds(capacitor.reinsert_s)
            self._schedule.at(tick, partial(self._move_bypass, capacitor, contact.phase, False))

    def _move_bypass(self, capacitor: Capacitor, phase: int, close: bool) -> None:
        if capacitor not in self._network.capacitors:  # the network has been changed since
            return
        self._switch(
            partial(self._switchgear.close if close else self._switchgear.part, capacitor, [phase])
        )
        if not close:
            self._solver.varistor(Contact(capacitor, phase))[:] = fresh_row(capacitor)
        self._emit(BypassEvent, capacitor.place.as_keys(), "ABC"[phase], close)

    def _blow_fuse(self, channel: int) -> None:
        self._blown.add(channel)
        self._instruments.blow_fuse(channel)

    def _move_breaker(
        self, breaker: Terminal | str, close: bool, poles: Collection[int] = ALL_POLES
    ) -> None:
        before = self._switchgear.position(breaker)
        if isinstance(breaker, Terminal) and close and before.earthed:
            message = (
                f"{breaker.name} is interlocked while its circuit is earthed. Unearth it first."
            )
            self._emit(AlarmEvent, code="interlocked", message=message)
        elif self._switchgear.movable(breaker, poles, close):
            self._switch(
                partial(self._switchgear.close if close else self._switchgear.part, breaker, poles)
            )
            self._report(breaker, before)
            if close and isinstance(breaker, Terminal):
                self._restrike(breaker.circuit, poles)
                tick = self._solver.tick + self._opening_ticks(breaker)
                self._schedule.at(tick, partial(self._reopen_if_tripped, breaker))
            elif isinstance(breaker, Terminal):
                tick = self._solver.tick + self._schedule.cycles(_ARCING_CYCLES)
                self._schedule.at(tick, partial(self._report_arcing, breaker))

    def _restrike(self, circuit: int, poles: Collection[int]) -> None:
        """Closing onto a secondary arc makes a fault of it again."""
        for fault, phase in self._arcs.burning:
            if fault.circuit == circuit and phase in poles:
                self._arcs.quench(Contact(fault, phase))
                self._switch(partial(self._switchgear.close, fault, [phase]))

    def _reopen_if_tripped(self, terminal: Terminal) -> None:
        poles = self._held_open.get(terminal, ())
        if self._switchgear.movable(terminal, poles, close=False):
            message = f"{terminal.name} opens again, for its trip stands. Reset the relay."
            self._emit(AlarmEvent, code="trip_stands", message=message)
            self._move_breaker(terminal, False, poles)

    def _switch(self, change: Callable[[], None] = lambda: None) -> None:
        """Make a change to the switchgear, and have the solver go on from its present state."""
        self._solver.wake(self._switchgear.switches, self._shot_faults)
        change()
        self._solver.switch(self._switchgear.switches, self._switchgear.opening)

    def _interrupt(self, contact: Contact) -> None:
        breaker = contact.owner if isinstance(contact.owner, Terminal | str) else None
        before = self._switchgear.position(breaker) if breaker else None
        self._switchgear.interrupt([contact])
        self._solver.switch(self._switchgear.switches, self._switchgear.opening)
        if breaker is None or before is None:
            return
        self.last_zeros_ns[contact] = self._schedule.ns(self._solver.tick)
        self._report(breaker, before)
        if isinstance(breaker, Terminal):
            self._deionise(breaker.circuit)

    def _report(self, breaker: Terminal | str, before: Position) -> None:
        position = self._switchgear.position(breaker)
        if position == before:
            return
        closed, settled = position.breaker == CLOSED, position.breaker != INTERMEDIATE
        if isinstance(breaker, Terminal):
            self._emit(PositionEvent, breaker, position)
            if settled:
                self._emit(BreakerEvent, breaker.name, closed)
            elif not self._switchgear.is_parting(breaker):
                self._report_poles(breaker)
        elif settled:
            self._emit(SourceBreakerEvent, breaker, closed)

    def _report_arcing(self, terminal: Terminal) -> None:
        """A reactor's offset can keep one pole from a zero for seconds."""
        if self._switchgear.is_parting(terminal):
            self._report_poles(terminal)

    def _report_poles(self, terminal: Terminal) -> None:
        if poles := self._switchgear.position(terminal).open_poles:
            self._emit(PolesEvent, terminal.name, "".join("ABC"[p] for p in poles))

    def _plan_restore(
        self, tick: int, change: ChangeNetwork | None, positions: dict[Terminal, bool]
    ) -> None:
        """What was scheduled is dropped, faults go out, and then the load ramps back."""
        self._schedule.cancel_from(tick)
        tick = max(tick, self._restored_at + 1)
        self._orders_ignored_until = ramp = tick + self._schedule.cycles(_CLEARING_CYCLES)
        self._restored_at = ramp + self._schedule.cycles(_RAMP_CYCLES)
        self._schedule.at(tick, self._clear_faults, survives_restore=True)
        self._schedule.at(
            ramp, partial(self._ramp_to_load, change, positions), survives_restore=True
        )
        self._schedule.at(
            self._restored_at, partial(self._finish_restore, change), survives_restore=True
        )
        for terminal in self.terminals:
            reset = tick + self._schedule.cycles(_RESETTING_CYCLES) + self._opening_ticks(terminal)
            self._schedule.at(reset, partial(self._reopen_if_tripped, terminal))

    def _clear_faults(self) -> None:
        self._arcs.quench_all()
        for fault in self._switchgear.faults:
            self._extinguish(fault)

    def _ramp_to_load(self, change: ChangeNetwork | None, positions: dict[Terminal, bool]) -> None:
        """Closing in one go would step the load, which a fast relay can take for a fault."""
        solver, before = self._solver, self._switchgear
        self._arcs.quench_all()
        old = solver.steady_outputs(before.switches)
        solver.rest(old)
        solver.stop_swings()
        if change is not None:
            self._network = change.network
            self._configure()
        self._switchgear, self._shot_faults = (
            Switchgear(self._network, self._options, positions),
            [],
        )
        new = solver.steady_outputs(self._switchgear.switches)
        solver.rest(new, old - new, 1 / self.frequency_hz)
        self._blown.clear()
        self._instruments.renew(new, solver.omega)
        for terminal in self.terminals:
            self._report(terminal, before.position(terminal))
        for bus in self._network.fed_buses:
            self._report(bus, before.position(bus))

    def _finish_restore(self, change: ChangeNetwork | None) -> None:
        solver = self._solver
        outputs = solver.steady_outputs(self._switchgear.switches)
        if not solver.awake:
            solver.rest(outputs)
        if change is not None:
            self._instruments = self._new_instruments()
        # Slow tails in CTs and CVTs would make this shot's result depend on the last one's.
        step, ticks = divmod(solver.tick, TICKS)
        at_step = outputs * np.exp(-1j * solver.omega * ticks * solver.tick_s)
        self._instruments.settle(step, at_step, solver.omega)
        self._emit(RestoredEvent)

    def _configure(self) -> None:
        options = self._options
        filters_hz = [options.bay(each).instruments.anti_alias_hz for each in self.terminals]
        passed_hz = min(max(each or math.inf for each in filters_hz), self._rate_hz / 2)
        refinement = min(max(passed_hz / _MESH_BANDWIDTH_HZ, 1), _MOST_REFINEMENT)
        self._solver.configure(self._network, options.frequency_hz or self.frequency_hz, refinement)

    def _new_instruments(self) -> InstrumentBank:
        rates = self._rate_hz, self._steps_per_sample, self._channels
        return InstrumentBank(self.terminals, self._options, self.frequency_hz, *rates)

    def _emit(
        self, kind: Callable[Concatenate[str, int, P], Event], *args: P.args, **fields: P.kwargs
    ) -> None:
        self._events.append(kind(PLANT, self._schedule.ns(self._solver.tick), *args, **fields))

    def _tick_for_sample(self, index: int) -> int:
        """How far the solver must have run for the instruments to give this sample."""
        return (index * self._steps_per_sample + self._instruments.lead_steps) * TICKS

    def _opening_ticks(self, terminal: Terminal) -> int:
        return self._schedule.cycles(self._options.bay(terminal).breaker.open_cycles)


def _described(fault: Fault) -> dict[str, object]:
    return {
        "type": fault.type.value,
        **fault.place.as_keys(),
        "rf_ohm": fault.rf_ohm,
        "inception_angle_deg": round(math.degrees(fault.inception_angle_rad), 6),
        "delay_ms": round(1e3 * fault.delay_s, 6),
        "duration_ms": fault.duration_s and round(1e3 * fault.duration_s, 6),
    }
