"""The wrong decisions in a shot, found from its scenario and its plant alone."""

import math
from typing import NamedTuple

import numpy as np

from linemath.solver.faults import fault_siemens
from linemath.solver.graph import nodes_of
from linemath.solver.phasors import PhasorSolver
from merging_unit.events import BreakerEvent, PolesEvent, SourceBreakerEvent
from merging_unit.plant.switchgear import Switchgear

MUST_CLEAR_A = 300
_FEEDING_A = 10


class Wrong(NamedTuple):
    kind: str
    relay: str
    element: str | None = None
    time_ms: float | None = None

    def __str__(self):
        by = f" by {self.element} at {self.time_ms} ms" if self.element else ""
        return f"{self.kind} at {self.relay}{by}"


def wrong_decisions(shot):
    return [*false_trips(shot), *missed_faults(shot)]


def false_trips(shot):
    """A relay may trip only once a fault has struck its own circuit."""
    for name, outcome, struck_ms in _tripped(shot):
        if outcome.trip_ms < struck_ms:
            yield Wrong("false trip", name, outcome.element, outcome.trip_ms)


def missed_faults(shot):
    """Once a lasting fault on a circuit has drawn over 300 A, no end may be left feeding it."""
    lasting = [
        each
        for each in shot.scenario.faults
        if each.circuit and each.duration_s is None and not each.transient
    ]
    last = lasting and _solved(shot, lasting, math.inf)
    for fault in lasting:
        feeding = [
            bay.name
            for bay, phasors in zip(shot.scenario.network.terminals, last.bays, strict=True)
            if bay.circuit == fault.circuit
            and (abs(phasors[3:, 0][list(fault.type.phases)]) > _FEEDING_A).sum()
            >= (1 if fault.type.to_earth else 2)
        ]
        if feeding:
            first = _solved(shot, [fault], 1e3 * fault.delay_s)
            if max(_drawn_a(each, fault) for each in (first, last)) > MUST_CLEAR_A:
                yield from (Wrong("missed fault", name) for name in feeding)


def trip_times_ms(shot):
    """Of each relay that tripped rightly, from the first fault on its circuit."""
    times_ms = (outcome.trip_ms - struck_ms for _, outcome, struck_ms in _tripped(shot))
    return [round(each, 1) for each in times_ms if each >= 0]


def closed_poles(shot, at_ms=math.inf):
    """By bay and by bus, as the plant has reported them."""
    network = shot.scenario.network
    poles = dict(Switchgear(network, shot.scenario.plant).closed_poles)
    bays = {each.name: each for each in network.terminals}
    for event in sorted(shot.events, key=lambda each: each.time_ns):
        if shot.ms_at(event.time_ns) > at_ms:
            break
        match event:
            case BreakerEvent(terminal=name, closed=closed):
                poles[bays[name]] = [0, 1, 2] * closed
            case SourceBreakerEvent(bus=bus, closed=closed):
                poles[bus] = [0, 1, 2] * closed
            case PolesEvent(terminal=name, open_poles=opened):
                poles[bays[name]] = [n for n, pole in enumerate("ABC") if pole not in opened]
    return poles


def _tripped(shot):
    """Each such relay, its outcome, and when the first fault struck its circuit."""
    circuits = {relay.name: relay.terminal.circuit for relay in shot.station.relays}
    for name, outcome in shot.ieds.items():
        if outcome.tripped:
            own = (each for each in shot.scenario.faults if each.circuit == circuits[name])
            yield name, outcome, min((1e3 * each.delay_s for each in own), default=math.inf)


def _solved(shot, faults, at_ms):
    return PhasorSolver(shot.scenario.network, faults, poles=closed_poles(shot, at_ms))


def _drawn_a(solver, fault):
    volts = solver.volts[nodes_of(solver.graph.point(fault.place)), 0]
    return np.abs(fault_siemens(fault) @ volts).max()
