"""The distance to a fault by travelling waves, from both ends or from one."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from linemath.finding import Finding
from linemath.location.result import LEG_UNKNOWN, Location, Span, not_on_line
from linemath.network import FaultType, Network, Terminal
from linemath.paths import along_m, furthest_end, path_length_m, path_network
from linemath.signals.waveforms import Waveforms
from linemath.waves.fronts import Front, smoothed_change
from linemath.waves.travel import TIMING_S, Travel, travel_from

METHOD = "travelling_wave"
_SAMPLE_S = 1e-6  # the sample period that TIMING_S allows for
_LINE_DATA_ERROR = (
    0.03  # of the transit time: what an error in the length or the velocity may explain
)
_SLOW_FRONT_S = 15e-6
_SAG = 0.003  # of the distance from the nearer end: conductors are not evenly longer than the route
_IMPEDANCE_ERROR = 0.12  # of the line: the error of an impedance from a few milliseconds
_SURELY_BEYOND = 1.5  # the line rings longest, and misleads most, with the fault far away

_ASSUMED_VELOCITY = Finding(
    "velocity_assumed",
    "The line has no velocity_km_per_s, so that of a typical overhead line was assumed. "
    "`twinline velocity` measures it.",
)
_UNLOCKED = Finding(
    "wave_clocks_differ",
    "A recorder states that its clock is too far off to time the two fronts against each other.",
)


def locate_by_both_fronts(
    network: Network,
    terminal: Terminal,
    near: Front,
    far: Front,
    lead_s: float,
    clock_error_s: float,
    polarised: bool,
) -> Location:
    """Shrestha and Mutha (2022), equation 1. The far record starts `lead_s` after the near one.

    Fronts are `polarised` if they are known to be of currents that flow into the line.
    """
    travel = travel_from(network, terminal)
    earlier_s = near.arrival_s - far.arrival_s - lead_s
    to_fault_s = (travel.whole_s + earlier_s) / 2
    margin_s = (_timing_s(near, far) + clock_error_s + travel.tolerance * abs(earlier_s)) / 2
    location = Location(None, terminal, network.length_m(terminal.circuit))
    if clock_error_s > travel.whole_s / 2:
        return location.refused(_UNLOCKED)
    overrun_s = abs(earlier_s) - travel.whole_s
    # A fault on the line draws current in at both ends. One outside pushes it through.
    passes_through = polarised and near.direction @ far.direction < -0.5
    most_s = (
        0.1 * travel.whole_s if passes_through else 2 * margin_s + _LINE_DATA_ERROR * travel.whole_s
    )
    if overrun_s > most_s:
        return location.refused(_clocks_differ(earlier_s, travel))
    location = replace(location, methods_m={METHOD: travel.distance_m(to_fault_s)})
    if passes_through and overrun_s > -_LINE_DATA_ERROR * travel.whole_s:
        return location.refused(not_on_line("its wave enters one end and leaves the other"))
    if overrun_s > 2 * margin_s:
        location = location.warned(_overrun(earlier_s, travel))
    # The answer is off by half of any overrun at least, so the range reaches as far into the line.
    margin_s += max(overrun_s, 0.0)
    rise_skew_s = ((near.steepest_s - near.arrival_s) - (far.steepest_s - far.arrival_s)) / 2
    if abs(rise_skew_s) < max(near.sample_s, far.sample_s):
        rise_skew_s = 0.0
    elif 2 * abs(rise_skew_s) > _SLOW_FRONT_S:
        location = location.warned(_slow_front(2 * abs(rise_skew_s)))
    span_s = (
        to_fault_s + min(rise_skew_s, 0) - margin_s,
        to_fault_s + max(rise_skew_s, 0) + margin_s,
    )
    return _answered(network, location, travel, to_fault_s, span_s)


def locate_by_all_fronts(
    network: Network, terminal: Terminal, fronts: Mapping[Terminal, Front]
) -> Location:
    """From the front at every end of the circuit, all on one time base."""
    pairs = {
        far: locate_by_both_fronts(
            path_network(network, terminal, far),
            terminal,
            fronts[terminal],
            fronts[far],
            0,
            0,
            True,
        )
        for far in network.remotes(terminal)
    }
    return by_furthest_pair(network, pairs)


def by_furthest_pair(network: Network, pairs: Mapping[Terminal, Location]) -> Location:
    """From what one end's front gives with each other end's. The range takes in a leg with none."""
    if refused := [each for each in pairs.values() if each.distance_m is None]:
        return refused[0]
    near = next(iter(pairs.values())).terminal
    far = furthest_end(network, near, {end: each.distance_m or 0.0 for end, each in pairs.items()})
    best, whole = pairs[far], Location.unplaced(network, near)
    assert best.distance_m is not None and best.range_m
    found = replace(whole, methods_m=best.methods_m, warnings=best.warnings)
    found = found.answered(network, METHOD, best.distance_m, best.range_m, far)
    for end in set(network.remotes(near)) - set(pairs):
        if best.range_m[0] < along_m(network, near, far, network.place_of(end)) < best.range_m[1]:
            found = found.widened(path_length_m(network, near, end)).warned(LEG_UNKNOWN)
    return found


def checked_by_echoes(network: Network, by_clocks: Location, near: Front, far: Front) -> Location:
    """The fault's echoes at the two ends add up to one round trip of the line, on any clocks.

    Where two clear echoes do that, but not where the clocks put the fault, the clocks are off.
    """
    travel = travel_from(network, by_clocks.terminal)
    round_trip_s = 2 * travel.whole_s
    slack_s = _timing_s(near, far) + travel.tolerance * round_trip_s
    nears, fars = (each.clear_echoes(round_trip_s) for each in (near, far))
    pairs = [
        (min(one, other), travel.whole_s * one_s / (one_s + other_s))
        for one_s, one in nears
        for other_s, other in fars
        if abs(one_s + other_s - round_trip_s) < slack_s
    ]
    by_chance = len(nears) * len(fars) * 2 * slack_s / round_trip_s
    if not pairs or by_chance > 0.5 or by_clocks.has("not_on_line", "slow_front"):
        return by_clocks
    low_s, high_s = map(travel.time_s, by_clocks.range_m or (np.nan, np.nan))
    confirmed = [each for each in pairs if low_s <= each[1] <= high_s]
    if confirmed and high_s - low_s < 2 * slack_s:
        return by_clocks
    pairs = confirmed or pairs
    to_fault_s = max(pairs)[1]
    distance_m = travel.distance_m(to_fault_s)
    location = replace(by_clocks, methods_m={METHOD: distance_m})
    candidates_s = [at_s for _, at_s in pairs]
    span_s = (min(candidates_s) - slack_s / 2, max(candidates_s) + slack_s / 2)
    location = _answered(network, location, travel, to_fault_s, span_s)
    if confirmed or by_clocks.distance_m is None:
        return location
    message = (
        f"The clocks put the fault at {by_clocks.distance_m / 1e3:.1f} km and the echoes at "
        f"{distance_m / 1e3:.1f} km. The answer is the echoes', and the range reaches to both. "
        "Check that both recorders' clocks are locked to one source."
    )
    return location.widened(*by_clocks.range_m or ()).warned(Finding("wave_clocks_differ", message))


def locate_by_echo(network: Network, terminal: Terminal, front: Front, within_m: Span) -> Location:
    """By the first front's return from the fault, sought where the impedance puts that."""
    travel = travel_from(network, terminal)
    location = Location(None, terminal, network.length_m(terminal.circuit))
    earliest_s, latest_s = (2 * travel.time_s(each) for each in within_m)
    echoes = front.echoes(earliest_s * (1 - travel.tolerance), latest_s * (1 + travel.tolerance))
    # Behind a cable the front rings, and any ripple would pass for the echo.
    if not echoes or front.steepest_s - front.arrival_s > 2 * _SLOW_FRONT_S:
        message = "No echo from the fault stands out where the impedance puts it."
        return location.refused(Finding("no_echo", message))
    strongest_a = max(size_a for _, size_a in echoes)
    delays_s = [delay_s for delay_s, size_a in echoes if size_a > strongest_a / 2]
    # An echo repeats at multiples of its delay. Any other strong front may be it too.
    candidates_s = [
        each
        for each in delays_s
        if abs(each / delays_s[0] - round(each / delays_s[0])) > 0.1
        or round(each / delays_s[0]) == 1
    ]
    margin_s = _timing_s(front) + travel.tolerance * delays_s[0] / 2
    location = replace(location, methods_m={METHOD: travel.distance_m(delays_s[0] / 2)})
    span_s = (delays_s[0] / 2 - margin_s, candidates_s[-1] / 2 + margin_s)
    return _answered(network, location, travel, delays_s[0] / 2, span_s)


def rough_range_m(
    network: Network, terminal: Terminal, waveforms: Waveforms, front: Front, fault_type: FaultType
) -> Span | None:
    """Where the impedance puts the fault, if on the line, from a record too short for phasors.

    Fits v = m·(R·i + L·di/dt) + Rf·Δi to the faulted loop, smoothed to lose the waves.
    """
    z1_ohm, z0_ohm = network.z1_ohm(terminal.circuit), network.z0_ohm(terminal.circuit)
    rate_hz, length_m = waveforms.rate_hz, network.length_m(terminal.circuit)
    block = round(20e-6 * rate_hz)
    change_a = smoothed_change(waveforms.amperes, rate_hz, front.arrival_s, block / rate_hz)
    first = int(front.arrival_s * rate_hz) - round(10e-6 * rate_hz)
    volts, amperes = (
        np.nan_to_num(each[:, first : first + block * change_a.shape[1]])
        .reshape(3, -1, block)
        .mean(axis=2)
        for each in (waveforms.volts, waveforms.amperes)
    )
    drop = z1_ohm * amperes + (z0_ohm - z1_ohm) * amperes.mean(axis=0)
    slope = np.gradient(drop.imag, block / rate_hz, axis=1)
    drop_v = drop.real + slope / (2 * np.pi * network.frequency_hz)
    phases = fault_type.phases
    loops = np.eye(3)[list(phases)]
    if len(phases) > 1:
        loops = loops - np.roll(loops, 1, axis=0)
    kernel = np.hanning(max(3, change_a.shape[1] * 2 // 3))
    measured, *terms = (
        np.concatenate([np.convolve(row, kernel, "valid") for row in loops @ each])
        for each in (volts, drop_v, change_a)
    )
    share = float(np.linalg.lstsq(np.array(terms).T, measured)[0][0])
    if not -_IMPEDANCE_ERROR < share < _SURELY_BEYOND:
        return None
    share = min(max(share, 0.0), 1.0)
    return (
        max(0.0, share - _IMPEDANCE_ERROR) * length_m,
        min(1.0, share + _IMPEDANCE_ERROR) * length_m,
    )


def _timing_s(*fronts: Front) -> float:
    """A sharp front may lie anywhere between two samples."""
    return TIMING_S + max(0.0, *(each.sample_s - _SAMPLE_S for each in fronts))


def _answered(
    network: Network, location: Location, travel: Travel, to_fault_s: float, span_s: Span
) -> Location:
    distance_m = travel.distance_m(to_fault_s)
    sag_m = _SAG * max(0.0, min(distance_m, location.length_m - distance_m))
    range_m = (travel.distance_m(span_s[0]) - sag_m, travel.distance_m(span_s[1]) + sag_m)
    location = location.answered(network, METHOD, distance_m, range_m)
    return location.warned(_ASSUMED_VELOCITY) if travel.assumed else location


def _clocks_differ(earlier_s: float, travel: Travel) -> Finding:
    return Finding(
        "wave_clocks_differ",
        f"By their clocks the two fronts are {abs(earlier_s) * 1e6:.0f} µs apart, but a wave "
        f"crosses the line in {travel.whole_s * 1e6:.0f} µs. The recorders are not on one clock, "
        "or the line's length or velocity is wrong.",
    )


def _overrun(earlier_s: float, travel: Travel) -> Finding:
    return Finding(
        "waves_overrun",
        f"The two fronts are {abs(earlier_s) * 1e6:.1f} µs apart, but a wave crosses the line in "
        f"{travel.whole_s * 1e6:.1f} µs. The fault is near one end, and the range is widened. "
        "Check the length, the velocity and the clocks.",
    )


def _slow_front(by_s: float) -> Finding:
    return Finding(
        "slow_front",
        f"One end's front is steepest {by_s * 1e6:.0f} µs after it begins, as behind a cable. "
        "The answer times its beginning, and the range reaches to its steepest point.",
    )
