"""The slow work of locating by waves, and of estimating the line from the same fault."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ied.location.jobs import PARALLEL_TRIPPED, LocationResult
from linemath.errors import LineMathError
from linemath.estimation.network import estimate_circuit
from linemath.estimation.observation import Observation
from linemath.events.selection import with_waves
from linemath.finding import Finding
from linemath.location.parallel import ParallelCurrents
from linemath.location.result import Location
from linemath.network import Network, Terminal
from linemath.signals.phasors import BayPhasors
from linemath.signals.waveforms import Waveforms
from linemath.waves.fronts import Front, first_front
from linemath.waves.locating import METHOD, locate_by_all_fronts
from processbus.events import Json
from scl.wave_blocks import UNSYNCHRONISED, WaveCurrents

_NS = 1_000_000_000
_NO_FRONT = -2
_SAME_FAULT_S = 0.01


class Arrival(NamedTuple):
    record: int
    arrival_ns: int  # past the top of the second; or UNSYNCHRONISED, or _NO_FRONT
    rise_ns: int  # from there to the front's steepest point
    rate_hz: int
    direction_rad: float  # of its step, in the plane of the aerial modes


class TimedPhasors(NamedTuple):
    inception_us: int  # that the angles refer to, as a request gives it
    phasors: BayPhasors


class Measurements(NamedTuple):
    """What the estimate needs, beyond the distance."""

    own: TimedPhasors
    far: TimedPhasors
    parallel: Mapping[int, ParallelCurrents]


def time_front(currents: WaveCurrents) -> Arrival:
    number, start_ns, rate_hz, amperes = currents
    if start_ns == UNSYNCHRONISED:
        return Arrival(number, UNSYNCHRONISED, 0, rate_hz, 0.0)
    try:
        front = first_front(Waveforms(rate_hz, np.zeros_like(amperes), amperes))
    except LineMathError:
        return Arrival(number, _NO_FRONT, 0, rate_hz, 0.0)
    arrival_ns = (start_ns + round(front.arrival_s * _NS)) % _NS
    rise_ns = round((front.steepest_s - front.arrival_s) * _NS)
    return Arrival(number, arrival_ns, rise_ns, rate_hz, math.atan2(*front.direction[::-1]))


def refine(
    counter: int,
    network: Network,
    by_phasors: Location,
    arrivals: Mapping[Terminal, Arrival | None],
    measurements: Measurements | None,
) -> LocationResult:
    """The location with what the waves add, and the line as that fault shows it."""
    terminal = by_phasors.terminal
    if lacking := [why for end, each in arrivals.items() if (why := _why_unusable(end, each))]:
        return LocationResult(counter, by_phasors.warned(*lacking))
    timed = {end: each for end, each in arrivals.items() if each}
    fronts = {end: _front(each, timed[terminal].arrival_ns) for end, each in timed.items()}
    by_waves = locate_by_all_fronts(network, terminal, fronts)
    location = with_waves(by_phasors, by_waves)
    if PARALLEL_TRIPPED in location.warnings:
        return LocationResult(counter, location.anywhere())
    estimate = None
    if measurements and by_waves.range_m and METHOD in location.methods_m:
        with suppress(LineMathError):
            estimate = _estimate(network, by_waves, measurements)
    return LocationResult(counter, location, estimate)


def _why_unusable(end: Terminal, arrival: Arrival | None) -> Finding | None:
    if arrival is None:
        return Finding("no_wave_timing", f"The time of the first wave at {end.name} did not come.")
    if arrival.arrival_ns == UNSYNCHRONISED:
        message = f"The wave recorder at {end.name} is not synchronised, so it was not used."
        return Finding("wave_clocks_differ", message)
    if arrival.arrival_ns < 0 or arrival.rate_hz <= 0:
        return Finding("no_wave", f"No wave front stands out at {end.name}.")
    return None


def _front(arrival: Arrival, origin_ns: int) -> Front:
    arrival_s = math.remainder(arrival.arrival_ns - origin_ns, _NS) / _NS
    direction = np.array([math.cos(arrival.direction_rad), math.sin(arrival.direction_rad)])
    return Front.reported(arrival_s, arrival_s + arrival.rise_ns / _NS, direction, arrival.rate_hz)


def _estimate(network: Network, by_waves: Location, measured: Measurements) -> Json | None:
    (own_us, own), (far_us, far), circuit = measured.own, measured.far, by_waves.terminal.circuit
    lead_s = math.remainder(own_us - far_us, 1e6) / 1e6
    # Each inception also names its clock, by its whole seconds.
    one_clock = own_us >= 0 and own_us // 10**6 == far_us // 10**6 and abs(lead_s) < _SAME_FAULT_S
    if not one_clock:
        return None
    other = next(iter(network.coupled_to(circuit)), None)
    beside, neighbour = measured.parallel.get(other or 0), None
    if beside and beside.phases_a is not None and beside.prefault_a is not None:
        neighbour = replace(own, prefault_a=beside.prefault_a, fault_a=beside.phases_a)
    observation = Observation(
        own,
        far.turned(math.tau * own.frequency_hz * lead_s),
        network.circuit(other).state if other else None,
        neighbour,
        distance_m=by_waves.distance_m,
        distance_error_m=by_waves.width_m / 2,
    )
    return estimate_circuit(network, by_waves.terminal, [observation]).to_json()


def load() -> None:
    """The first job of a worker. To run it, the worker imports all that the others need."""
    import numpy.ma  # noqa: F401  (else np.unique would, during the first fault)
