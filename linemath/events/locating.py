"""Run the locators that the records allow, and settle on one answer."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from linemath.errors import LineMathError
from linemath.estimation.earlier_fault import EarlierFault
from linemath.estimation.far_source import needs_far_source, with_learnt_source
from linemath.events.all_ends import from_all_ends
from linemath.events.by_waves import Wave, by_waves, find_waves
from linemath.events.disturbance import is_inrush
from linemath.events.line_data import NO_Z0, judged_by_line_data, with_states_shown
from linemath.events.measuring import End, RecordedFault, measure_faults
from linemath.events.recording import EndRecordings
from linemath.events.selection import from_filtered_end
from linemath.events.wiring import CORRECTED, MISWIRED, as_rewired, check_wiring
from linemath.finding import Finding
from linemath.location.reclosure import with_far_pole_closed
from linemath.location.result import MAY_BE_BEYOND, Location, not_on_line
from linemath.location.single_ended import LIES_ELSEWHERE, locate
from linemath.network import Network
from linemath.signals.timing.window import breaker_opened, cleared_elsewhere
from linemath.signals.waveforms import Waveforms

_AT_FAR_BUS = 0.95  # of the line
_CLEARING_S = 0.15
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
        location = by_waves(network, location, timed)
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
        return unplaced.refused(NO_Z0)
    return found
