"""The phasors of every bay, for each fault in the records, in one window and on one time base."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np

from linemath.errors import LineMathError
from linemath.events.alignment import Alignment, align
from linemath.events.recording import EndRecordings, Recording
from linemath.finding import Finding
from linemath.location.parallel import ParallelCurrents
from linemath.network import CircuitState, Network, Terminal
from linemath.signals.distortion import SERIES_CAPACITOR
from linemath.signals.phasors import BayPhasors, fit_phasors
from linemath.signals.swing import POWER_SWING
from linemath.signals.timing.inception import find_inceptions, no_fault_error
from linemath.signals.timing.window import (
    GROWING_FAULT,
    SHORTEST_CYCLES,
    FaultWindow,
    checked_length,
    differential_stage,
    growing_fault,
    is_long_enough,
    pole_openings_s,
    saturates,
    window_after,
)
from linemath.signals.waveforms import Waveforms

_MOST_FAULTS = 8
_OF_BOTH_ENDS = (SERIES_CAPACITOR, GROWING_FAULT, POWER_SWING)
_BY_CLOCK_ERROR = 0.02
_QUESTIONABLE_ERROR = 0.1  # the composite error of a class 10P CT
_FEW_SAMPLES = 0.2


@dataclass(frozen=True, eq=False)
class End:
    """`window` is in the time of this end's own record."""

    terminal: Terminal
    window: FaultWindow
    phasors: BayPhasors
    parallel: dict[int, ParallelCurrents] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class RecordedFault:
    """The local end, and perhaps the others. All angles have one reference."""

    ends: tuple[End, ...]
    alignments: Mapping[Terminal, Alignment]
    warnings: tuple[Finding, ...]


def measure_faults(
    network: Network, ends: list[EndRecordings], window_s: tuple[float, float] | None = None
) -> Iterator[RecordedFault]:
    """At least one, in their order. Each end needs its `power` record.

    `window_s` replaces the window that is found, and counts from the inception.
    """
    powers = {end.terminal: _power(end) for end in ends}
    bays = powers | {bay: each for end in ends for bay, each in end.by_bay().items()}
    inceptions_s = {bay: _inceptions_s(each, network.frequency_hz) for bay, each in powers.items()}
    own_windows = [_own_windows(network, bay, powers[bay], inceptions_s[bay]) for bay in powers]
    for bay, found in zip(powers, own_windows, strict=True):
        if found and GROWING_FAULT in found[0].warnings:
            inceptions_s[bay] = []  # each end notices other steps in its growth
    alignments = align(network, bays, inceptions_s)
    for terminal, found in zip(powers, own_windows, strict=True):
        if terminal not in alignments or not any(own_windows):
            lacking = next((t for t, w in zip(powers, own_windows, strict=True) if not w), terminal)
            with powers[lacking].named():
                raise _unusable(powers[lacking], network.frequency_hz, found)
    timed = [(each.waveforms, alignments[bay].start_s) for bay, each in powers.items()]
    for count, windows in enumerate(_common_windows(timed, own_windows)):
        if window_s:
            windows = _moved(windows, timed, *window_s)
        try:
            yield _measure(network, ends, windows, alignments)
        except LineMathError:
            if not count:
                raise


def _power(end: EndRecordings) -> Recording:
    if end.power is None:
        name = end.wave.name if end.wave else end.terminal.name
        raise LineMathError(
            "no_phasors",
            f"{name}: holds only travelling waves. Phasors need voltages and currents from a "
            "cycle before the fault until it is cleared: give that record of this end.",
        )
    return end.power


def _inceptions_s(recording: Recording, frequency_hz: float) -> list[float]:
    with recording.named():
        return find_inceptions(recording.waveforms, frequency_hz)[:_MOST_FAULTS]


def _own_windows(
    network: Network, bay: Terminal, recording: Recording, inceptions_s: list[float]
) -> list[FaultWindow]:
    waveforms, frequency_hz = recording.waveforms, network.frequency_hz
    compensated = network.is_compensated(bay.circuit)
    windows = [window_after(waveforms, frequency_hz, s, None, compensated) for s in inceptions_s]
    growing = growing_fault(waveforms, frequency_hz)
    if growing and all(each.end_s < growing.end_s for each in windows):
        return [growing]  # any start that was seen is only a step in its growth
    return windows or ([growing] if growing else [])


def _unusable(recording: Recording, frequency_hz: float, found: list[FaultWindow]) -> LineMathError:
    if not found or recording.empty_channels():
        return no_fault_error(recording.waveforms, frequency_hz)
    return LineMathError(
        "no_prefault",
        "It cannot be aligned with the other end's record. Each needs a cycle before the fault.",
    )


def _common_windows(
    timed: list[tuple[Waveforms, float]], own_windows: list[list[FaultWindow]]
) -> Iterator[list[FaultWindow]]:
    """For each fault, each end's window in its own time, cut to what is steady at both."""
    found = [
        (index, each.shifted(timed[index][1]))
        for index, windows in enumerate(own_windows)
        for each in windows
    ]
    first = None
    while found:
        earliest = min(found, key=lambda each: each[1].inception_s)[1]
        seen = {index: each for index, each in found[::-1] if each.inception_s < earliest.end_s}
        seen = seen or {found[0][0]: found[0][1]}
        found = [each for each in found if each[1] is not seen.get(each[0])]
        # A CT that saturates cuts its end's window short, though the network stays as it is.
        sound = [i for i in seen if not saturates(timed[i][0], seen[i].shifted(-timed[i][1]))]
        common = _common_window(timed, [seen[index] for index in sorted(sound or seen)])
        first = first or common
        shared = [each for w in seen.values() for each in w.warnings if each in _OF_BOTH_ENDS]
        yield [
            replace(
                common.shifted(-start_s),
                warnings=tuple(
                    dict.fromkeys([*(seen[index].warnings if index in seen else ()), *shared])
                ),
            )
            for index, (_, start_s) in enumerate(timed)
        ]
    if first and len(timed) > 1 and (stage := differential_stage(timed, first)):
        stage = _common_window(timed, [stage])
        yield [stage.shifted(-start_s) for _, start_s in timed]


def _common_window(timed: list[tuple[Waveforms, float]], seen: list[FaultWindow]) -> FaultWindow:
    """In the local record's time, and at its frequency."""
    common = replace(
        seen[0], start_s=max(each.start_s for each in seen), end_s=min(each.end_s for each in seen)
    )
    if not is_long_enough(common):  # the ends chose different stages
        common = next(filter(is_long_enough, seen), common)
    for waveforms, start_s in timed:
        covered_s = start_s + 1.1 / common.frequency_hz
        own = replace(common, inception_s=common.start_s - 0.5 / common.frequency_hz)
        until_s = common.end_s + 1 / common.frequency_hz - start_s
        opened_s = min(
            *pole_openings_s(waveforms, own.shifted(-start_s), until_s), waveforms.duration_s
        )
        common = replace(common, end_s=min(common.end_s, opened_s + start_s))
        if common.inception_s < covered_s < common.start_s - 1 / common.frequency_hz:
            common = replace(common, inception_s=covered_s + 1 / common.frequency_hz)
    return common


def _moved(
    windows: list[FaultWindow], timed: list[tuple[Waveforms, float]], start_s: float, end_s: float
) -> list[FaultWindow]:
    recorded_s = min(
        each.duration_s - window.inception_s
        for (each, _), window in zip(timed, windows, strict=True)
    )
    hz, steady_s = windows[0].frequency_hz, windows[0].end_s - windows[0].inception_s
    shortest_s = SHORTEST_CYCLES / hz
    if not 0 <= start_s <= end_s - shortest_s <= recorded_s - shortest_s:
        raise LineMathError(
            "bad_window",
            f"The window from {start_s * 1e3:g} to {end_s * 1e3:g} ms cannot be used. It counts "
            f"from the inception, must last {shortest_s * 1e3:.0f} ms or more, and must end "
            f"within the {recorded_s * 1e3:.0f} ms that are recorded.",
        )
    message = f"The window runs past {steady_s * 1e3:.0f} ms, as far as the fault is steady."
    overrun = (Finding("window_overruns", message),) if end_s > steady_s + 0.25 / hz else ()
    return [
        replace(
            each,
            start_s=each.inception_s + start_s,
            end_s=each.inception_s + end_s,
            warnings=each.warnings + overrun,
        )
        for each in windows
    ]


def _measure(
    network: Network,
    ends: list[EndRecordings],
    windows: list[FaultWindow],
    alignments: Mapping[Terminal, Alignment],
) -> RecordedFault:
    measured, warnings = [], []
    for end, window in zip(ends, windows, strict=True):
        own, parallel = _power(end), {}
        with own.named():
            phasors = _fit(own, checked_length(window))
        for circuit, other in end.parallel.items():
            with suppress(LineMathError):
                if placed := alignments.get(Terminal(end.terminal.bus, circuit)):
                    shift_s = alignments[end.terminal].start_s - placed.start_s
                    unchecked = placed.by == "clock" and other.sampler != own.sampler
                    parallel[circuit] = _currents(other, window.shifted(shift_s), unchecked)
            if (
                circuit not in parallel
                and network.circuit(circuit).state is CircuitState.IN_SERVICE
            ):
                warnings.append(_unaligned(other))
        measured.append(End(end.terminal, window, phasors, parallel))
    return RecordedFault(tuple(measured), alignments, tuple(warnings))


def _currents(recording: Recording, window: FaultWindow, unchecked: bool) -> ParallelCurrents:
    currents = ParallelCurrents.of(_fit(recording, window))
    if "IA" not in recording.channels:
        currents = ParallelCurrents(currents.residual_a)
    return replace(currents, error=max(currents.error, unchecked * _BY_CLOCK_ERROR))


def _fit(recording: Recording, window: FaultWindow) -> BayPhasors:
    """A few questionable samples are left out. Any widen their channel's error."""
    waveforms, flagged = recording.waveforms, recording.questionable
    if flagged is None:
        return fit_phasors(waveforms, window)
    spans = [
        flagged[:, (waveforms.time_s >= start_s) & (waveforms.time_s <= end_s)]
        for start_s, end_s in (window.prefault_s, (window.start_s, window.end_s))
    ]
    if max(each.any(axis=0).mean() for each in spans) < _FEW_SAMPLES:
        channels = np.where(flagged, np.nan, np.vstack([waveforms.volts, waveforms.amperes]))
        waveforms = Waveforms(waveforms.rate_hz, channels[:3], channels[3:])
    shares = np.max([each.mean(axis=1) for each in spans], axis=0)
    bounds = _QUESTIONABLE_ERROR * np.minimum(shares / _FEW_SAMPLES, 1)
    bay = fit_phasors(waveforms, window)
    bay = replace(bay, error_a=bay.error_a + bounds[3:] * bay.fault_a)
    return bay.with_ratio_errors(*(each for each in np.diag(bounds)[:3] if each.any()))


def _unaligned(other: Recording) -> Finding:
    if cause := other.empty_channels():
        return Finding("parallel_unaligned", f"{cause.message} It was not used.")
    return Finding(
        "parallel_unaligned",
        f"{other.name} was not used. It must show this fault, and share either the bus's "
        "voltages or the clock with its neighbour's record.",
    )
