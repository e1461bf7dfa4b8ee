"""Put the records of several bays on one time base, whatever their clocks say.

The faults' inceptions, or else the clocks, settle the whole cycles. The voltages before the fault
settle the rest: bays of one bus share them, and the load flow links those of a line's two ends.
"""

from collections.abc import Mapping
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from linemath.errors import LineMathError
from linemath.events.recording import Recording
from linemath.location.load_flow import load_flow_angle_rad
from linemath.network import Network, Terminal
from linemath.signals.phasors import BayPhasors, fit_prefault
from linemath.signals.timing.inception import find_inceptions, measure_frequency
from linemath.signals.timing.window import FaultWindow
from linemath.waves.travel import LIGHT_M_PER_S

_ZONE_STEP_NS = 900 * 10**9  # time zones differ by whole quarters of an hour
_SAME_INCEPTION_CYCLES, _LATE_CYCLES = 0.1, 0.5
_VT_ERRORS_RAD = np.radians(0.7)
_OTHER_PHASES_CYCLES = 1 / 6  # far more than an inception's error


class Alignment(NamedTuple):
    start_s: float  # of the first sample, from the reference's first
    offset_s: float  # how far its clock is ahead of the reference's
    by: str  # what shows that offset: "shared_voltage", "load_flow", or nothing but the "clock"
    synchronised: bool  # the clocks proved right, time zones apart, and `start_s` rests on them


def lead_s(first: Recording, second: Recording) -> float:
    """How much later the second starts, by the two clocks, each in whatever time zone."""
    half_ns = _ZONE_STEP_NS // 2
    return ((second.start_ns - first.start_ns + half_ns) % _ZONE_STEP_NS - half_ns) * 1e-9


def align(
    network: Network,
    recordings: Mapping[Terminal, Recording],
    inceptions_s: Mapping[Terminal, list[float]] | None = None,
) -> dict[Terminal, Alignment]:
    """The first recording is the reference. One that cannot be placed is left out.

    Each is set against an earlier one: of its own bus, or else of its circuit's other end.
    Those `inceptions_s` that are not given are found here.
    """
    reference, *others = recordings
    placed = {reference: Alignment(0.0, 0.0, "clock", True)}
    for bay in others:
        base = min(placed, key=lambda each: (each.bus != bay.bus, each.circuit != bay.circuit))
        with suppress(LineMathError):
            times_s = [
                inceptions_s[each]
                if inceptions_s and each in inceptions_s
                else find_inceptions(recordings[each].waveforms, network.frequency_hz)
                for each in (base, bay)
            ]
            if found := _place(network, base, recordings[base], bay, recordings[bay], *times_s):
                placed[bay] = found._replace(
                    start_s=found.start_s + placed[base].start_s,
                    offset_s=found.offset_s + placed[base].offset_s,
                )
    return placed


def _place(
    network: Network,
    base: Terminal,
    first: Recording,
    bay: Terminal,
    second: Recording,
    firsts_s: list[float],
    seconds_s: list[float],
) -> Alignment | None:
    hz = network.frequency_hz
    clock_s = lead_s(first, second)
    slack_s = _SAME_INCEPTION_CYCLES / hz + 1.5 / min(
        first.waveforms.rate_hz, second.waveforms.rate_hz
    )
    slack_s += (bay.bus != base.bus) * network.length_m(base.circuit) / LIGHT_M_PER_S
    one_sampler = first.sampler is not None and first.sampler == second.sampler
    locked = all(each.clock_error_s == 0 for each in (first, second))
    overlap = -second.waveforms.duration_s < clock_s < first.waveforms.duration_s
    met = [(a, a - b) for a in firsts_s for b in seconds_s if abs(a - b - clock_s) < slack_s]
    met_s = [each for each, _ in met]
    # An end that hardly feeds a fault may notice it late. The load flow must then prove the clocks.
    late_s = slack_s if bay.bus == base.bus else max(slack_s, _LATE_CYCLES / hz)
    near_s = [
        min(a, b + clock_s) for a in firsts_s for b in seconds_s if abs(a - b - clock_s) < late_s
    ]

    trials = []  # the second's start, and a time before which both are steady
    if near_s or (overlap and (one_sampler or locked or not (firsts_s and seconds_s))):
        covered_s = max(clock_s, 0) + 2.1 / hz
        trials.append((clock_s, (met_s or near_s or [covered_s])[0]))
    if firsts_s and seconds_s and not met_s:
        trials.append((firsts_s[0] - seconds_s[0], firsts_s[0]))
    for start_s, before_s in trials:
        by_clock = start_s == clock_s
        bays = _before(first, second, start_s, before_s, hz)
        turn_rad, allowed_rad, by = _turn(network, base, bay, *bays)
        proved = by_clock and abs(turn_rad) < allowed_rad
        if not proved and start_s != trials[-1][0]:
            continue
        if by == "clock" and bay.bus == base.bus and not (met_s or one_sampler):
            return None
        turned_s = start_s - turn_rad / (2 * np.pi * bays[0].frequency_hz)
        starts_s = [start_s, *(by_inception_s for _, by_inception_s in met)]
        if min(abs(turned_s - each) for each in starts_s) > _OTHER_PHASES_CYCLES / hz:
            turned_s = start_s
        offset_s = (second.start_ns - first.start_ns) * 1e-9 - turned_s
        # One bus's voltage is a finer measure than two devices' clocks.
        synchronised = bool(proved and (one_sampler or by != "shared_voltage"))
        return Alignment(start_s if synchronised else turned_s, offset_s, by, synchronised)
    return None


def _before(
    first: Recording, second: Recording, start_s: float, before_s: float, nominal_hz: float
) -> list[BayPhasors]:
    _, healthy = first.waveforms.between(before_s - 4 / nominal_hz, before_s - 0.1 / nominal_hz)
    hz = measure_frequency(healthy[:3], first.waveforms.rate_hz, nominal_hz)
    window, bays = FaultWindow(before_s, before_s, before_s, hz), []
    for each, at in ((first, window), (second, window.shifted(-start_s))):
        volts, amperes = np.split(fit_prefault(each.waveforms, at), 2)
        bays.append(BayPhasors(volts, amperes, volts, amperes, hz))
    return bays


def _turn(
    network: Network, base: Terminal, bay: Terminal, near: BayPhasors, far: BayPhasors
) -> tuple[float, float, str]:
    """How far the second's phasors lag where they belong, how far they may, and what shows it."""
    least_v, most_v = sorted(np.linalg.norm(each.prefault_v) for each in (near, far))
    if least_v <= 0.5 * most_v or (bay.bus != base.bus and bay.circuit != base.circuit):
        return 0.0, np.inf, "clock"
    if bay.bus == base.bus:
        turn_rad = float(np.angle(np.vdot(far.prefault_v, near.prefault_v)))
        return turn_rad, _VT_ERRORS_RAD, "shared_voltage"
    pairs = [(near, far)]
    half_ohm = network.z1_ohm(base.circuit) / 2
    watts = [
        np.vdot(b.prefault_a, b.prefault_v - half_ohm * b.prefault_a).real for b in (near, far)
    ]
    if np.prod(watts) > 0 and not network.has_taps(base.circuit):
        # One end's CTs are reversed, and which is not yet known.
        pairs = [(near, far.with_currents_times(-1)), (near.with_currents_times(-1), far)]
    turn_rad = min((load_flow_angle_rad(network, base, a, bay, b) for a, b in pairs), key=abs)
    # A wrong Z1 misplaces the far end by a share of the load angle. More than that is the clocks.
    drop_v = np.linalg.norm(near.prefault_a) * abs(network.z1_ohm(base.circuit))
    allowed_rad = np.inf if "z1_ohm" in network.missing else _VT_ERRORS_RAD + 0.5 * drop_v / most_v
    return turn_rad, float(allowed_rad), "load_flow"
