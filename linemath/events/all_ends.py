"""One answer from the records of several ends, and from each one's own."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from linemath.events.measuring import End
from linemath.events.selection import seen_from, superseded, with_two_ended
from linemath.finding import Finding
from linemath.location.load_flow import load_flow_angle_rad
from linemath.location.loops import looks_behind
from linemath.location.result import LEG_UNKNOWN, Location, judge_width, not_on_line
from linemath.location.single_ended import CROSS_COUNTRY, locate
from linemath.location.two_ended import (
    UNDECLARED_TAP,
    UNSTEADY,
    locate_two_ended,
    unmeasured_sources,
)
from linemath.network import Network, Terminal
from linemath.paths import along_m
from linemath.signals.distortion import CAPACITOR_IN_LOOP, SERIES_CAPACITOR
from linemath.signals.phasors import BayPhasors

_IMPAIRED = 0.02  # an end's current error


def from_all_ends(network: Network, ends: Sequence[End], alone: Sequence[Location]) -> Location:
    """`alone` holds each end's own answer, from its own bus."""
    local, *remotes = ends
    answers, far_warnings = [alone[0]], []
    for end, own in zip(remotes, alone[1:], strict=True):
        theirs = [each for each in end.phasors.warnings if each not in alone[0].warnings]
        far_warnings += [Finding(code, f"At {end.terminal.name}: {text}") for code, text in theirs]
        kept = tuple(each for each in own.warnings if each not in end.phasors.warnings)
        answers.append(seen_from(network, local.terminal, replace(own, warnings=kept)))
    if any(each.phasors.was_dead for each in ends):
        if (phase := _reclosed_phase(ends)) is None:  # no load flow links their angles
            return min(answers, key=lambda each: each.width_m).warned(*far_warnings)
        local, *remotes = ends = [
            replace(each, phasors=each.phasors.healthy_before(phase), parallel={}) for each in ends
        ]
    phasors = {each.terminal: each.phasors for each in remotes}
    best = locate_two_ended(network, local.terminal, local.phasors, phasors, local.parallel)
    circuit, lacking = (
        local.terminal.circuit,
        unmeasured_sources(network, [local.terminal, *phasors]),
    )
    # A capacitor behind the VTs makes a fault ahead look reverse.
    plain = (each.phasors for each in ends if SERIES_CAPACITOR not in each.phasors.warnings)
    behind = any(looks_behind(each, network.z1_ohm(circuit)) for each in plain)
    # Infeed that nobody measured looks like a fault, as do the errors of unsteady currents.
    if behind and (lacking or {UNDECLARED_TAP, UNSTEADY} & {*best.warnings}):
        best = best.refused(not_on_line("it lies behind one of its ends"))
    elif UNDECLARED_TAP in best.warnings:
        best = _beside_undeclared_tap(best, answers)
    elif lacking and not best.has("not_on_line"):
        best = _with_unmeasured_legs(network, ends, lacking, best, answers)
    elif not (network.taps_of(circuit) or network.is_compensated(circuit)):
        best = _against_each_end(network, ends, best, answers)
    best = replace(best, fault_type=best.fault_type or alone[0].fault_type)
    return superseded(alone[0], best).warned(*far_warnings)


def _reclosed_phase(ends: Sequence[End]) -> int | None:
    """The one pole that has closed onto the fault at every end, while the others carried load."""
    phase = int(abs(ends[0].phasors.fault_a).argmax())
    for bay in (each.phasors for each in ends):
        others_a = np.delete(abs(bay.prefault_a), phase).min()
        if not abs(bay.prefault_a[phase]) < others_a / 2 < abs(bay.fault_a[phase]):
            return None
    return phase


def _against_each_end(
    network: Network, ends: Sequence[End], both: Location, answers: Sequence[Location]
) -> Location:
    sound = []
    for end, answer, other_end_m in zip(ends, answers, (both.length_m, 0.0), strict=True):
        if CAPACITOR_IN_LOOP in end.phasors.warnings and not network.capacitors:
            both = both.widened(other_end_m)  # the fault looks nearer that end than it is
        elif end.phasors.current_error < _IMPAIRED:
            sound.append(answer)
    if both.has("ends_disagree") and (apart := [e for e in sound if CROSS_COUNTRY in e.warnings]):
        return with_two_ended(both, sorted(apart, key=lambda each: each.width_m), impaired=True)
    return with_two_ended(both, sound, impaired=len(sound) == 1)


def _beside_undeclared_tap(found: Location, answers: Sequence[Location]) -> Location:
    """Infeed only makes a fault look further from each end, so their own answers enclose it."""
    near, *others = answers
    lows_m = (each.range_m[0] if each.range_m else 0.0 for each in others)
    found = found.widened(near.range_m[1] if near.range_m else math.inf, *lows_m)
    return found if found.has("wide_range") else judge_width(found, on_line=True)


def _with_unmeasured_legs(
    network: Network,
    ends: Sequence[End],
    lacking: Sequence[Terminal],
    found: Location,
    answers: Sequence[Location],
) -> Location:
    """Infeed that nobody measured makes a fault look further from its tee than it is, and one on
    its leg look as if at the tee."""
    local, *remotes = ends
    near = local.terminal
    # Each end's own answer holds too, and it carries over to this end if it stops short of a tee.
    own = [answers[0], *(each for each in answers[1:] if not each.has(LEG_UNKNOWN.code))]
    if found.range_m and found.towards:
        tees_m = [along_m(network, near, found.towards, network.place_of(e)) for e in lacking]
        if not any(found.range_m[0] <= each <= found.range_m[1] for each in tees_m):
            own.append(found.widened(*tees_m))
        else:
            sides = {each.terminal: _on_one_clock(network, local, each) for each in remotes}
            on_leg = locate(
                network, near, local.phasors, local.parallel, on_line=False, sides=sides
            )
            own.append(on_leg.widened(*found.range_m).warned(LEG_UNKNOWN))
    return superseded(found, min(own, key=lambda each: each.width_m))


def _on_one_clock(network: Network, local: End, far: End) -> BayPhasors:
    turn_rad = load_flow_angle_rad(
        network, local.terminal, local.phasors, far.terminal, far.phasors
    )
    return far.phasors.turned(turn_rad)
