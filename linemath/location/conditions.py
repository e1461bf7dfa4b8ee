"""The conditions at the far end by which one end places a fault, tried on each part of the circuit.

A part is a span between series capacitors, or a leg past a tee.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from linemath.location.equations import Equations, SecondFault, behind_ohm
from linemath.location.parallel import ParallelCheck, ParallelCurrents, is_idle, unlike_faults
from linemath.location.profile import Search, Solution, search
from linemath.location.result import Span
from linemath.location.time_domain.one_end import sides_of_banks
from linemath.location.tolerances import LineVariants
from linemath.network import SAME_PLACE_M, ComplexArray, FaultType, Network, Terminal
from linemath.paths import along_m, place_along
from linemath.signals.components import AERIAL
from linemath.signals.distortion import SERIES_CAPACITOR
from linemath.signals.phasors import BayPhasors
from linemath.solver.adjacent import Ohms

_SOURCE_ANGLES_DEG = (70, 88)
_SOURCE_ERROR = [size * np.exp(1j * np.radians(turn)) for size in (0.7, 1.3) for turn in (-5, 5)]
_ANY_SOURCE = [
    size * np.exp(1j * np.radians(turn)) for size in (0.1, 1, 10) for turn in _SOURCE_ANGLES_DEG
]
_ANY_SOURCE_RAD = np.radians([55, 90])
_MOST_UNEXPLAINED = 0.3  # of what this end feeds to two faults
_NO_SOURCE = 1e3  # times the line
_USUAL_TAP = 3.0  # its source, likewise
# How far the fault current's angle may differ from that worked out: where the far breaker may be
# closed after all, where load may then pass unseen, and where a capacitor brings resonance near.
_UNSURE_BREAKER_RAD, _UNSEEN_LOAD_RAD, _NEAR_CAPACITOR_RAD = np.radians([12, 30, 30])


def solve(
    terminal: Terminal,
    local: BayPhasors,
    fault_type: FaultType,
    checked: ParallelCheck,
    unbalance: float,
    sides: Mapping[Terminal, BayPhasors],
) -> dict[str, Solution]:
    """By each method that applies."""
    network = checked.network
    near_capacitor = bool(network.capacitors) or SERIES_CAPACITOR in local.warnings
    fed_alone = checked.far_end_open or local.was_dead
    # A bank's voltage lies between the two circuits' far ends, and an open pole's too.
    tied = not (fed_alone or network.capacitors)
    tied &= local.open_phase is None or _all_phases_known(network, terminal, checked)
    # A bank in the loop is taken out of the measurements, and one past the fault is an infeed's.
    plain = replace(network, capacitors=()) if network.capacitors else network
    line = LineVariants(plain, local.frequency_hz, near_capacitor, unbalance=unbalance)
    found: dict[str, list[Solution]] = {}
    for far, span_m, bay in _parts(network, terminal, local, fault_type, sides):
        # With the far end open, what flowed before says nothing of it now.
        ends = {terminal: bay.without_prefault() if fed_alone else bay, **sides}
        equations = Equations(line, ends, far, checked.usable, tied)
        unmeasured = [each for each in network.remotes(terminal) if each not in (far, *sides)]
        behind = _behind_sides(network, unmeasured)
        error_rad = near_capacitor * _NEAR_CAPACITOR_RAD
        trials = search(equations, far, span_m, behind, fault_type, error_rad)
        for method, solution in _by_each_condition(network, trials, checked, fed_alone):
            if network.capacitors:  # no margin carries a range across one
                low_m, high_m = (min(max(e, span_m[0]), span_m[1]) for e in solution.range_m)
                solution = solution._replace(range_m=(low_m, high_m))
            found.setdefault(method, []).append(solution)
    return {method: _together(each) for method, each in found.items()}


def solve_beside_second_fault(
    terminal: Terminal, local: BayPhasors, checked: ParallelCheck
) -> tuple[FaultType, Solution] | None:
    """Where this circuit and its twin each have one phase to earth, and not the same one.

    The two circuits' difference then shows each fault's current in its own phase. The nearer fault
    is placed as if it were alone, and the further one with the nearer one's current known. A
    solution that does not fit shows that further phases are faulted.
    """
    network, twins = checked.network, checked.network.twins(terminal.circuit)
    plain = len(twins) == 1 and not (network.capacitors or network.taps or local.was_dead)
    if not (plain and checked.tied and twins[0] in checked.usable):
        return None
    if (phases := unlike_faults(local, twin := checked.usable[twins[0]])) is None:
        return None
    assert twin.phases_a is not None and twin.prefault_a is not None
    beside = Terminal(terminal.bus, twins[0])
    bays = {
        terminal: local,
        beside: replace(local, fault_a=twin.phases_a, prefault_a=twin.prefault_a),
    }
    types = {bay: FaultType(f"{'ABC'[n]}G") for bay, n in zip(bays, phases, strict=True)}

    def placed(own: Terminal, other: Terminal, other_m: float) -> Solution:
        length_m, far = network.length_m(other.circuit), network.remote(own)
        other_m = min(max(other_m, 0.0), 0.99 * length_m)
        place = place_along(network, other, network.remote(other), other_m)
        equations = Equations(
            LineVariants(network, local.frequency_hz),
            {own: bays[own]},
            far,
            {other.circuit: twin if other == beside else ParallelCurrents.of(local)},
            second=SecondFault(place, types[other].phases),
        )
        trials = search(equations, far, (0, network.length_m(own.circuit)), [{}], types[own])
        found = trials.far_bus(types[own].phases)
        assert found
        return found

    other = placed(beside, terminal, np.inf)
    if other.distance_m is None:
        return None
    found = [placed(terminal, beside, each) for each in (other.distance_m, *other.range_m)]
    if found[0].distance_m is None or not found[0].fits:
        return None
    both = {terminal: found[0], beside: placed(beside, terminal, found[0].distance_m)}
    misfit = _far_source_misfit(network, bays, types, both)
    return types[terminal], found[0]._replace(range_m=_spanning(found), misfit=misfit)


def _far_source_misfit(
    network: Network,
    bays: Mapping[Terminal, BayPhasors],
    types: Mapping[Terminal, FaultType],
    found: Mapping[Terminal, Solution],
) -> float:
    """What is left of two faults' currents must come from one source, in both aerial modes.

    It does not if a phase is faulted on both circuits, which their difference hides.
    """
    (own, bay), _ = bays.items()
    faults_a = {n: AERIAL[:, types[n].phases[0]] * each.loop_a for n, each in found.items()}
    fed_a = {n: AERIAL @ (each.fault_a - each.prefault_a) for n, each in bays.items()}
    beyond = 1 - (found[own].distance_m or 0.0) / network.length_m(own.circuit)
    z1_ohm = network.z1_ohm(own.circuit)
    far_v = AERIAL @ (bay.fault_v - bay.prefault_v) - z1_ohm * (fed_a[own] - beyond * faults_a[own])
    infeed_a = sum(faults_a.values()) - sum(fed_a.values())
    best_ohm = -np.vdot(infeed_a, far_v) / np.vdot(infeed_a, infeed_a)
    source_ohm = abs(best_ohm) * np.exp(1j * np.clip(np.angle(best_ohm), *_ANY_SOURCE_RAD))
    left_a = np.linalg.norm(far_v + source_ohm * infeed_a) / abs(source_ohm + z1_ohm / 2)
    return float(left_a / (_MOST_UNEXPLAINED * np.linalg.norm([*fed_a.values()])))


def _all_phases_known(network: Network, terminal: Terminal, checked: ParallelCheck) -> bool:
    twins = (checked.usable.get(each) for each in network.twins(terminal.circuit))
    return all(each and each.prefault_a is not None for each in twins)


def _parts(
    network: Network,
    terminal: Terminal,
    local: BayPhasors,
    fault_type: FaultType,
    sides: Mapping[Terminal, BayPhasors],
) -> Iterator[tuple[Terminal, Span, BayPhasors]]:
    """The way to each end is searched from where it leaves those before it."""
    done = list(sides)
    for far in (each for each in network.remotes(terminal) if each not in sides):
        from_m = max(
            (along_m(network, terminal, far, network.place_of(e)) for e in done), default=0
        )
        for span_m, bay in sides_of_banks(network, terminal, far, local, fault_type):
            if span_m[1] > from_m + SAME_PLACE_M:
                yield far, (max(from_m, span_m[0]), span_m[1]), bay
        done.append(far)


def _behind_sides(network: Network, sides: list[Terminal]) -> list[dict[Terminal, Ohms]]:
    """What is likely behind the ends that feed a tee from its side, then what may be."""
    trials: dict[Terminal, list[Ohms]] = {}
    for end in sides:
        line_ohm = network.z1_ohm(end.circuit)
        if ohms := behind_ohm(network, end):
            factors = (1, *_SOURCE_ERROR)
            trials[end] = [(ohms[0] and k * ohms[0], ohms[1] and k * ohms[1]) for k in factors]
        else:
            likely = line_ohm * (_USUAL_TAP if network.tap(*end) else 1)
            stiff, none = 0.1 * line_ohm, _NO_SOURCE * line_ohm
            trials[end] = [
                (likely, likely),
                (stiff, stiff),
                (none, none),
                (none, stiff),
                (stiff, none),
            ]
    return [
        dict(zip(trials, each, strict=True)) for each in zip(*trials.values(), strict=True)
    ] or [{}]


def _by_each_condition(
    network: Network, trials: Search, checked: ParallelCheck, fed_alone: bool
) -> Iterator[tuple[str, Solution]]:
    terminal, local = trials.equations.terminal, trials.equations.local
    if fed_alone:
        # Beside a loaded circuit, a closed far breaker would load the healthy phases, if any.
        unsure_rad = 0.0 if checked.far_end_open else _UNSURE_BREAKER_RAD
        unsure_rad = _UNSEEN_LOAD_RAD if trials.fault_type is FaultType.ABC else unsure_rad
        yield "open_far_end", trials.open_far_end(unsure_rad)
        return
    z1_ohm = network.z1_ohm(terminal.circuit)
    corners_ohm = []
    if source_ohm := (behind_ohm(network, trials.far) or (None,))[0]:
        corners_ohm += [source_ohm * each for each in _SOURCE_ERROR]
    if not source_ohm or is_learnt(network, trials.far):
        corners_ohm += [abs(z1_ohm) * each for each in _ANY_SOURCE]
    source_ohm = source_ohm or _likely_source_ohm(local, trials.weights, z1_ohm)
    if is_idle(network, terminal, local):  # the far breaker may be open
        corners_ohm.append(_NO_SOURCE * z1_ohm)
    yield "remote_source", trials.remote_source(source_ohm, corners_ohm)
    closed = [each for each in range(3) if each != local.open_phase]
    # A tap's infeed, or a bank's voltage, parts the circuits' far voltages as a fault does.
    tied = checked.tied and not (network.capacitors or network.taps_of(terminal.circuit))
    if tied and (by_bus := trials.far_bus(closed)):
        yield "mutual_difference", by_bus


def is_learnt(network: Network, end: Terminal) -> bool:
    source = network.source(end.bus)
    return bool(source and source.learnt)


def _likely_source_ohm(local: BayPhasors, weights: ComplexArray, z1_ohm: complex) -> complex:
    """Of the line's size, at an angle between the line's and that of the source behind this end."""
    change_v = weights @ (local.fault_v - local.prefault_v)
    behind_rad = np.angle(-change_v * np.conj(weights @ (local.fault_a - local.prefault_a)))
    angle_rad = np.clip([behind_rad, np.angle(z1_ohm)], *np.radians(_SOURCE_ANGLES_DEG)).mean()
    return complex(abs(z1_ohm) * np.exp(1j * angle_rad))


def _together(parts: list[Solution]) -> Solution:
    """The first part that holds its own answer, with a range that spans all that fit."""
    fitting = [each for each in parts if each.fits] or [min(parts, key=lambda each: each.misfit)]
    best = min(fitting, key=_outside_m)
    other_legs = any(each.far != best.far for each in fitting)
    return best._replace(range_m=_spanning(fitting), other_legs=other_legs)


def _outside_m(solution: Solution) -> float:
    at_m, (low_m, high_m) = solution.distance_m, solution.range_m
    return np.inf if at_m is None else max(low_m - at_m, at_m - high_m, 0.0)


def _spanning(solutions: list[Solution]) -> Span:
    return min(each.range_m[0] for each in solutions), max(each.range_m[1] for each in solutions)
