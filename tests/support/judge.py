"""The one judge of shots.

`wrong_decisions` needs only the scenario and the plant. `mistakes` adds what a kind of shot asks.
"""

import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from linemath.solver.faults import fault_siemens
from linemath.solver.graph import nodes_of
from linemath.solver.phasors import PhasorSolver
from merging_unit.events import BreakerEvent, PolesEvent, SourceBreakerEvent
from merging_unit.plant.switchgear import Switchgear

MUST_CLEAR_A = 300


class Wrong(NamedTuple):
    kind: str
    relay: str
    element: str | None = None
    time_ms: float | None = None

    def __str__(self):
        by = f" by {self.element} at {self.time_ms} ms" if self.element else ""
        return f"{self.kind} at {self.relay}{by}"


class Right(NamedTuple):
    trip: frozenset[str] = frozenset()  # these relays and no others
    within_ms: float = math.inf
    phases: str | None = None  # that each trip names
    fuse: str | None = None  # the relay with a blown fuse: no other may say that it has one
    alarm: bool = False  # and it must
    poles: dict[str, list[str]] | None = None  # of each trip, by the circuit's number
    closed: bool | None = None  # each tripped breaker, in the end
    cleared_ms: float | None = None  # by when no source feeds a fault; else no breaker may fail


def mistakes(shot, right):
    found = [str(each) for each in wrong_decisions(shot)]
    for name, outcome in shot.ieds.items():
        if name in right.trip and not outcome.tripped:
            found.append(f"{name} did not trip")
        elif outcome.tripped and name not in right.trip:
            found.append(f"{name} tripped by {outcome.element} at {outcome.trip_ms} ms")
        elif outcome.tripped and outcome.trip_ms > right.within_ms:
            found.append(f"{name} took {outcome.trip_ms} ms, by {outcome.element}")
        for trip in outcome.trips if right.phases else ():
            if trip["fault_type"].removesuffix("G") != right.phases.removesuffix("G"):
                found.append(f"{name} named {trip['fault_type']}, by {trip['element']}")
        alarmed = any(each["code"] == "fuse_failure" for each in outcome.alarms)
        if name == right.fuse and right.alarm and not alarmed:
            found.append(f"{name} missed its fuse")
        if alarmed and name != right.fuse:
            found.append(f"{name} blamed a fuse")
        poles = [trip["poles"] for trip in outcome.trips]
        if right.poles and poles and poles != right.poles.get(name[-1]):
            told = (f"{t['poles']} by {t['element']} at {t['time_ms']}" for t in outcome.trips)
            found.append(f"{name} opened {', '.join(told)}")
        if right.closed is not None and poles and (not open_poles(shot)[name]) != right.closed:
            found.append(f"{name} has {open_poles(shot)[name]!r} open: {outcome.reclose[-1:]}")
    if right.cleared_ms and is_fed(shot, right.cleared_ms):
        found.append(f"the fault is still fed at {right.cleared_ms} ms")
    return found


def wrong_decisions(shot):
    return [*false_trips(shot), *missed_faults(shot)]


def false_trips(shot):
    """A relay may trip only once a fault has struck its own circuit, and its bus only if its
    breaker is stuck."""
    for name, outcome, struck_ms in _tripped(shot):
        if outcome.trip_ms < struck_ms:
            yield Wrong("false trip", name, outcome.element, outcome.trip_ms)
    outcomes = shot.ieds
    for relay in shot.station.relays:
        stuck = shot.scenario.plant.bay(relay.terminal).breaker.stuck
        for alarm in () if stuck else outcomes[relay.name].alarms:
            if alarm["code"] == "breaker_failure":
                yield Wrong("false trip", relay.name, "Breaker failure", alarm["time_ms"])


def missed_faults(shot):
    """Once a lasting fault on a circuit has drawn over 300 A, no end may be left feeding it."""
    lasting = [
        each
        for each in shot.scenario.faults
        if each.circuit and each.duration_s is None and not each.transient
    ]
    for fault in (each for each in lasting if _is_fed(shot, each, math.inf)):
        at_first = _drawn_a(shot, fault, [fault], 1e3 * fault.delay_s)
        if max(at_first, _drawn_a(shot, fault, lasting, math.inf)) > MUST_CLEAR_A:
            closed = _closed_poles(shot, math.inf)
            for bay in shot.scenario.network.ends(fault.circuit):
                if set(closed[bay]) & set(fault.type.phases):
                    yield Wrong("missed fault", bay.name)


def trip_times_ms(shot):
    """Of each relay that tripped rightly, from the first fault on its circuit."""
    times_ms = (outcome.trip_ms - struck_ms for _, outcome, struck_ms in _tripped(shot))
    return [round(each, 1) for each in times_ms if each >= 0]


def open_poles(shot, at_ms=math.inf):
    """Of each bay and bus whose breaker the plant has reported moving."""
    found = defaultdict(str)
    for event in sorted(shot.events, key=lambda each: each.time_ns):
        if shot.ms_at(event.time_ns) > at_ms:
            break
        match event:
            case BreakerEvent(terminal=name) | SourceBreakerEvent(bus=name):
                found[name] = "" if event.closed else "ABC"
            case PolesEvent(terminal=name):
                found[name] = event.open_poles
    return found


def _closed_poles(shot, at_ms):
    """Of every breaker, as the phasor solver takes them."""
    closed = dict(Switchgear(shot.scenario.network, shot.scenario.plant).closed_poles)
    moved = open_poles(shot, at_ms)
    for breaker in closed:
        if (name := getattr(breaker, "name", breaker)) in moved:
            closed[breaker] = [n for n, pole in enumerate("ABC") if pole not in moved[name]]
    return closed


def is_fed(shot, at_ms):
    return any(_is_fed(shot, each, at_ms) for each in shot.scenario.faults)


def _is_fed(shot, fault, at_ms):
    """Whether closed poles lead from any source to enough phases for its current."""
    network, closed, fed = shot.scenario.network, _closed_poles(shot, at_ms), 0
    for pole in fault.type.phases:
        live = {bus for bus in network.fed_buses if pole in closed[bus]}
        for bay in network.terminals * len(network.terminals):
            if pole in closed[bay] and live & set(bay):
                live |= set(bay)
        fed += fault.circuit in live
    return fed > (0 if fault.type.to_earth else 1)


def _tripped(shot):
    """Each such relay, its outcome, and when the first fault struck its circuit."""
    circuits = {relay.name: relay.terminal.circuit for relay in shot.station.relays}
    for name, outcome in shot.ieds.items():
        if outcome.tripped:
            own = (each for each in shot.scenario.faults if each.circuit == circuits[name])
            yield name, outcome, min((1e3 * each.delay_s for each in own), default=math.inf)


def _drawn_a(shot, fault, standing, at_ms):
    solver = PhasorSolver(shot.scenario.network, standing, poles=_closed_poles(shot, at_ms))
    volts = solver.volts[nodes_of(solver.graph.point(fault.place)), 0]
    return np.abs(fault_siemens(fault) @ volts).max()
