"""Run the locators that the records allow, and settle on one answer."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from linemath.errors import LineMathError
from linemath.estimation.earlier_fault import EarlierFault
from linemath.estimation.far_source import needs_far_source, with_learnt_source
from linemath.events.alignment import lead_s
from linemath.events.all_ends import from_all_ends
from linemath.events.disturbance import is_inrush
from linemath.events.line_data import judged_by_line_data, with_states_shown
from linemath.events.measuring import End, RecordedFault, measure_faults
from linemath.events.recording import EndRecordings, Recording
from linemath.events.selection import from_filtered_end, with_waves
from linemath.events.wiring import CORRECTED, MISWIRED, as_rewired, check_wiring
from linemath.finding import Finding
from linemath.location.reclosure import with_far_pole_closed
from linemath.location.result import MAY_BE_BEYOND, Location, Span, not_on_line
from linemath.location.single_ended import LIES_ELSEWHERE, locate
from linemath.network import FaultType, Network, Terminal
from linemath.paths import path_network
from linemath.signals.timing.window import breaker_opened, cleared_elsewhere
from linemath.signals.waveforms import Waveforms
from linemath.waves.fronts import Front, classify_waves, first_front
from linemath.waves.locating import (
    by_furthest_pair,
    checked_by_echoes,
    locate_by_both_fronts,
    locate_by_echo,
    rough_range_m,
)

_AT_FAR_BUS = 0.95  # of the line
_CLEARING_S = 0.15
_NO_GUIDE = Finding(
    "no_impedance_answer",
    "One end's waves need an impedance answer to tell the fault's echo from the others. Give the "
    "far end's waves, or this end's power-frequency record with these as --wave.",
)
_FAR_END_IDLE = Finding(
    "remote_no_current",
    "The far end's record shows no current. With its breaker open its voltages need not be the "
    "line's, so it was not used.",
)
_TRIPPED_FOR_IT = Finding(
    "undeclared_tap",
    "No place on the line fits the fault, yet this breaker opened without delay. A tap that the "
    "line file lacks may feed it, or the line's data are wrong, or the relay overreached. Use the "
    "far end's record.",
)
_INRUSH = Finding(
    "no_fault",
    "No fault is seen: the current that sets in keeps a large second harmonic, as when a "
    "transformer is switched in.",
)
_NO_Z0 = Finding("z0_unknown", "One end alone cannot place it without z0_ohm in the line file.")


class Wave(NamedTuple):
    recording: Recording
    front: Front


class LocatedEvent(NamedTuple):
    location: Location
    alone: Sequence[Location] = ()  # each end's own answer, from its own bus
    fault: RecordedFault | None = None  # None without phasors
    waves: Sequence[Wave | None] = ()
    later: Sequence["LocatedEvent"] = ()  # further faults on the line, as in and after a dead time
    shown: Sequence[EarlierFault] = ()  # what it shows of the sources, for faults to come
    needs_source: bool = False  # earlier faults can better its answer


def locate_event(
    network: Network,
    ends: list[EndRecordings],
    window_s: tuple[float, float] | None = None,
    earlier: Sequence[EarlierFault] = (),
) -> LocatedEvent:
    """The first fault on the line, measured from the first end; or else why there is none."""
    found = LocatedEvent(Location.unplaced(network, ends[0].terminal))
    if ends[0].power:
        with_phasors = [each for each in ends if each.power or not ends[0].wave]
        found = _each_by_phasors(network, with_phasors, window_s, earlier)
        # The mistakes also misled the choice of the window, and the records' alignment.
        if found.fault and (rewired := as_rewired(with_phasors, found.fault)):
            corrections = tuple(each for each in found.fault.warnings if each.code in CORRECTED)
            found = _each_by_phasors(network, rewired, window_s, earlier, corrections)
    waves, warnings = find_waves(ends)
    location = found.location
    if waves[0]:
        timed = {end.terminal: wave for end, wave in zip(ends, waves, strict=True) if wave}
        location = _by_waves(network, location, timed)
    return found._replace(location=location.warned(*warnings), waves=waves)


def _each_by_phasors(
    network: Network,
    ends: list[EndRecordings],
    window_s: tuple[float, float] | None,
    earlier: Sequence[EarlierFault],
    corrections: tuple[Finding, ...] = (),
) -> LocatedEvent:
    found = LocatedEvent(Location.unplaced(network, ends[0].terminal))
    later: list[LocatedEvent] = []
    try:
        for fault in measure_faults(network, ends, window_s):
            fault = replace(fault, warnings=(*corrections, *fault.warnings))
            trial = _by_phasors(network, fault, earlier, found.fault)
            if _is_on_line(found):
                later += [trial] if _follows(trial, [found, *later][-1]) else []
            elif found.fault is None or _is_better(trial, found):
                found = trial
    except LineMathError as error:
        if error.code != "short_fault":
            raise
        found = LocatedEvent(found.location.refused(Finding(error.code, str(error))))
    return found._replace(later=later)


def _is_on_line(event: LocatedEvent) -> bool:
    if event.fault is None or event.location.range_m is None:
        return False
    return not event.location.has(MAY_BE_BEYOND.code) or _tripped(event.fault.ends[0])


def _samples(end: End) -> Waveforms:
    assert end.phasors.waveforms
    return end.phasors.waveforms


def _tripped(end: End) -> bool:
    """Whether its breaker opened for the fault, with no back-up's delay."""
    return breaker_opened(_samples(end), end.window, end.window.inception_s + _CLEARING_S)


def _is_better(later: LocatedEvent, first: LocatedEvent) -> bool:
    if first.location.has("no_fault"):  # a load step came first
        return True
    sure = not (first.location.range_m and later.location.has(MAY_BE_BEYOND.code))
    return later.location.range_m is not None and sure and _wired_alike(later, first)


def _follows(later: LocatedEvent, last: LocatedEvent) -> bool:
    assert later.fault and last.fault
    is_after = later.fault.ends[0].window.inception_s > last.fault.ends[0].window.end_s
    is_ahead = later.location.range_m is not None or later.location.has("range_too_wide")
    return is_after and is_ahead and _wired_alike(later, last)


def _wired_alike(later: LocatedEvent, first: LocatedEvent) -> bool:
    """Wiring does not change. If it seems to, the later fault had no steady state before it."""
    assert later.fault and first.fault
    known = {"voltage_level", *(each.code for each in first.fault.warnings)}
    return all(each.code in known for each in later.fault.warnings)


def _by_phasors(
    network: Network,
    fault: RecordedFault,
    earlier: Sequence[EarlierFault],
    first: RecordedFault | None,
) -> LocatedEvent:
    if all(is_inrush(_samples(e), e.window.inception_s, e.window.frequency_hz) for e in fault.ends):
        unplaced = Location.unplaced(network, fault.ends[0].terminal)
        return LocatedEvent(unplaced.refused(_INRUSH), fault=fault)
    network, switched = with_states_shown(network, fault.ends[0])
    if len(fault.ends) == 2 and _carries_nothing(fault.ends[1], fault.ends[0]):
        fault = replace(fault, ends=fault.ends[:1], warnings=(*fault.warnings, _FAR_END_IDLE))
    fault = check_wiring(network, fault)
    if first and len(fault.ends) == 1:
        then, now = ((each.ends[0].phasors, each.ends[0].parallel) for each in (first, fault))
        phasors, parallel = with_far_pole_closed(then, now)
        end = replace(fault.ends[0], phasors=phasors, parallel=dict(parallel))
        fault = replace(fault, ends=(end,))
    alone = [_single_ended(network, each) for each in fault.ends]
    shown = [
        EarlierFault.of(
            network, own.warned(*fault.warnings), end.phasors, end.parallel, _tripped(end)
        )
        for end, own in zip(fault.ends, alone, strict=True)
    ]
    needs_source = len(fault.ends) == 1 and needs_far_source(network, alone[0])
    if len(fault.ends) == 1:
        waveforms = _samples(fault.ends[0])
        again = partial(_single_ended, end=fault.ends[0])
        location = alone[0] = with_learnt_source(network, alone[0], again, earlier, shown[0])
        location = from_filtered_end(location) if waveforms.filter_s else location
        unsure = location.has("range_too_wide", MAY_BE_BEYOND.code)
        if unsure and cleared_elsewhere(waveforms, fault.ends[0].window):
            location = _cleared_elsewhere(location)
        elif LIES_ELSEWHERE in location.warnings and _tripped(fault.ends[0]):
            kept = (each for each in location.warnings if each != LIES_ELSEWHERE)
            location = replace(location, warnings=(*kept, _TRIPPED_FOR_IT))
    else:
        location = from_all_ends(network, fault.ends, alone)
    location = location.warned(*fault.warnings, *switched)
    for each in fault.warnings:
        if each.code == MISWIRED:
            location = replace(location, warnings=fault.warnings).refused(each)
    location = judged_by_line_data(network, location)
    # Once the other end, or the breaker, has shown it to lie elsewhere, no end's own place holds.
    elsewhere = location.has("not_on_line", "ends_disagree", "undeclared_tap")
    shows = [each for each in shown if each and not (elsewhere and each.fault_type)]
    return LocatedEvent(location, alone, fault, shown=shows, needs_source=needs_source)


def _cleared_elsewhere(location: Location) -> Location:
    """That settles a fault at the far bus. One well within the line may have gone out by itself."""
    why = "it was cleared while this breaker stayed closed"
    shares = [each / location.length_m for each in location.methods_m.values()]
    if shares and all(0 < each < _AT_FAR_BUS for each in shares):
        message = f"The fault went out by itself, or else lies elsewhere: {why}."
        return location.warned(Finding("cleared_elsewhere", message))
    kept = tuple(each for each in location.warnings if each is not MAY_BE_BEYOND)
    return replace(location, warnings=kept).refused(not_on_line(why))


def _carries_nothing(far: End, near: End) -> bool:
    far_a = max(abs(far.phasors.fault_a).max(), abs(far.phasors.prefault_a).max())
    near_a = abs(near.phasors.fault_a).max()
    return bool(far_a < min(max(1.0, 1e-3 * near_a), 0.01 * near_a))


def _single_ended(network: Network, end: End) -> Location:
    found = locate(network, end.terminal, end.phasors, end.parallel, on_line=False)
    if "z0_ohm" in network.missing:
        unplaced = replace(found, methods_m={}, warnings=end.phasors.warnings)
        return unplaced.refused(_NO_Z0)
    return found


def find_waves(ends: list[EndRecordings]) -> tuple[list[Wave | None], list[Finding]]:
    """Each end's first front. An end that has phasors can do without one."""
    waves: list[Wave | None] = []
    warnings = []
    for end in ends:
        waves.append(None)
        if end.wave:
            if empty := end.wave.empty_channels(volts=False):
                warnings.append(empty)
            with end.wave.named(volts=False):
                try:
                    waves[-1] = Wave(end.wave, first_front(end.wave.waveforms))
                except LineMathError as error:
                    if end.power is None:
                        raise
                    warnings.append(Finding(error.code, f"{end.wave.name}: {error}"))
    return waves, warnings


def locate_by_clocks(network: Network, terminal: Terminal, near: Wave, far: Wave) -> Location:
    """Within the errors that they state."""
    return locate_by_both_fronts(
        network,
        terminal,
        near.front,
        far.front,
        lead_s(near.recording, far.recording),
        sum(each.recording.clock_error_s or 0.0 for each in (near, far)),
        polarised=not (near.recording.per_unit or far.recording.per_unit),
    )


def _by_waves(network: Network, known: Location, timed: Mapping[Terminal, Wave]) -> Location:
    """`known` is what phasors say, which may be nothing."""
    waves = [each for each in timed.values() if not each.recording.per_unit]
    if waves and not known.fault_type:
        seen = [(each.recording.waveforms, each.front) for each in waves]
        known = replace(known, fault_type=classify_waves(seen))
    terminal, near = known.terminal, timed[known.terminal]
    if network.taps_of(terminal.circuit):
        return _by_waves_with_taps(network, known, timed)
    rough = None if known.methods_m else _rough_range(network, terminal, near, known.fault_type)
    if far := timed.get(network.remote(terminal)):
        both = locate_by_clocks(network, terminal, near, far)
        both = checked_by_echoes(network, both, near.front, far.front)
        if both.methods_m:
            unchecked = both.range_m and not both.has("wave_clocks_differ")
            if unchecked and rough and not isinstance(rough, Finding):
                both = _checked_by_impedance(both, rough)
            return with_waves(known, both)
        known = known.warned(*both.warnings)
    within_m = known.range_m or rough
    if isinstance(within_m, Finding):
        return known.refused(within_m)
    if within_m is None or near.recording.per_unit:  # the sign of such an echo is not known
        return known if known.methods_m else known.refused(_NO_GUIDE)
    return with_waves(known, locate_by_echo(network, known.terminal, near.front, within_m))


def _by_waves_with_taps(
    network: Network, known: Location, timed: Mapping[Terminal, Wave]
) -> Location:
    """By the clocks alone, since every tee sends back echoes of its own."""
    terminal, near = known.terminal, timed[known.terminal]
    pairs = {
        end: locate_by_clocks(path_network(network, terminal, end), terminal, near, far)
        for end, far in timed.items()
        if end != terminal
    }
    if not pairs:
        return known if known.methods_m else known.refused(_NO_GUIDE)
    return with_waves(known, by_furthest_pair(network, pairs))


def _rough_range(
    network: Network, terminal: Terminal, wave: Wave, fault_type: FaultType | None
) -> Span | Finding:
    """Where the impedance in a wave record puts the fault, or why it cannot."""
    if not wave.recording.has_voltages or "z1_ohm" in network.missing or not fault_type:
        return _NO_GUIDE
    if empty := wave.recording.empty_channels():
        return empty
    # Z0 drops out of a loop between phases.
    if len(fault_type.phases) == 1 and "z0_ohm" in network.missing:
        return _NO_Z0
    found = rough_range_m(network, terminal, wave.recording.waveforms, wave.front, fault_type)
    return found or not_on_line("it lies behind this end, or beyond the far one")


def _checked_by_impedance(waves: Location, rough_m: Span) -> Location:
    assert waves.distance_m is not None
    slack_m = (rough_m[1] - rough_m[0]) / 2
    if rough_m[0] - slack_m < waves.distance_m < rough_m[1] + slack_m:
        return waves
    message = (
        "The impedance in the wave record puts the fault far from where the clocks do, and the "
        "range reaches there. Check that both recorders' clocks are locked to one source."
    )
    return waves.widened(*rough_m).warned(Finding("methods_disagree", message))
