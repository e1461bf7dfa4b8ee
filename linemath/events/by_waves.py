"""Time each end's first front, and better with the waves what phasors say of a fault."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from linemath.errors import LineMathError
from linemath.events.alignment import lead_s
from linemath.events.line_data import NO_Z0
from linemath.events.recording import EndRecordings, Recording
from linemath.events.selection import with_waves
from linemath.finding import Finding
from linemath.location.result import Location, Span, not_on_line
from linemath.network import FaultType, Network, Terminal
from linemath.paths import path_network
from linemath.waves.fronts import Front, classify_waves, first_front
from linemath.waves.locating import (
    by_furthest_pair,
    checked_by_echoes,
    locate_by_both_fronts,
    locate_by_echo,
    rough_range_m,
)

_NO_GUIDE = Finding(
    "no_impedance_answer",
    "One end's waves need an impedance answer to tell the fault's echo from the others. Give the "
    "far end's waves, or this end's power-frequency record with these as --wave.",
)


class Wave(NamedTuple):
    recording: Recording
    front: Front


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


def by_waves(network: Network, known: Location, timed: Mapping[Terminal, Wave]) -> Location:
    """`known` is what phasors say, which may be nothing."""
    waves = [each for each in timed.values() if not each.recording.per_unit]
    if waves and not known.fault_type:
        seen = [(each.recording.waveforms, each.front) for each in waves]
        known = replace(known, fault_type=classify_waves(seen))
    terminal, near = known.terminal, timed[known.terminal]
    if network.taps_of(terminal.circuit):
        return _with_taps(network, known, timed)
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


def _with_taps(network: Network, known: Location, timed: Mapping[Terminal, Wave]) -> Location:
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
        return NO_Z0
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
