"""Locate a fault from one end: run every method that applies, and weigh them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from linemath.errors import LineMathError
from linemath.finding import Finding
from linemath.location.conditions import is_learnt, solve, solve_beside_second_fault
from linemath.location.equations import behind_ohm
from linemath.location.loops import (
    classify,
    classify_closing,
    drawn_va,
    fault_resistance_ohm,
    has_capacitive_source,
    looks_behind,
    looks_induced,
    looks_like_load,
    loop_weights,
    smouldering_phase,
)
from linemath.location.lumped import calero_m, dragomir_one_end_m
from linemath.location.parallel import (
    CROSS_CIRCUIT,
    ParallelCheck,
    ParallelCurrents,
    check_parallel,
    other_types,
    type_on_this_circuit,
    was_open,
)
from linemath.location.profile import Solution
from linemath.location.result import LEG_UNKNOWN, Location, Span, judge_width, not_on_line
from linemath.location.unbalance import Unbalance, unmodelled_unbalance
from linemath.network import CircuitState, FaultType, Network, Terminal
from linemath.paths import path_network
from linemath.signals.distortion import CAPACITOR_IN_LOOP, SERIES_CAPACITOR
from linemath.signals.phasors import BayPhasors
from linemath.signals.swing import POWER_SWING

AT_FAR_BUS = 0.97  # of the line
_SLIGHT_ERROR = 0.01
_BEHIND = 0.03  # of the line
_FADED = 0.6
_SURVEYED = 0.05  # a line whose Z1 is known this well has no tap that its file lacks
_EARLY_TEE = 1 / 3  # of the line: where one that feeds as much as this end is allowed for
# Of the line: the widest range worth giving, and how much of it the far source may account for.
_WIDEST_RANGE, _WIDEST_BY_INFEED = 0.6, 0.25

CROSS_COUNTRY = Finding(
    "cross_country",
    "Another phase of the parallel circuit is faulted too. The two faults were placed together.",
)
LIES_ELSEWHERE = not_on_line(
    "no place on it fits, so it lies elsewhere, unless the line's data are wrong or lack a tap"
)
_OPEN_POLE = Finding("open_pole", "A pole was open, so only the other two phases were used.")
_CLOSED_ONTO_FAULT = Finding(
    "closed_onto_fault",
    "The line was dead before, so a breaker closed onto this fault. The answer takes this end "
    "alone to feed it, and the range allows for the far end too.",
)
_LOAD_STEP = Finding(
    "no_fault",
    "No fault is seen: the three currents change together, under a sound voltage and at the angle "
    "of a load.",
)
_NO_PLACE = Finding(
    "no_place_fits",
    "No place on the line fits the measurements within their errors. The range is widened for it.",
)
_DISAGREE = Finding(
    "methods_disagree",
    "The methods disagree by more than their errors, and the range spans them all. "
    "Check the line's data, the parallel circuit's state and the CT ratios.",
)


@dataclass(frozen=True, eq=False)
class _Evidence:
    """What one end measured, and where each method puts the fault."""

    network: Network
    terminal: Terminal
    local: BayPhasors
    twins: list[ParallelCurrents]  # of those that were measured
    exact: bool  # whether all those currents are
    on_line: bool
    solutions: Mapping[str, Solution]

    @property
    def by_twins(self) -> Solution | None:
        return self.solutions.get("mutual_difference") if self.twins else None

    @cached_property
    def best_method(self) -> str:
        return _best(self.solutions, prefer_bus=self.by_twins is not None and self.exact)

    @property
    def best(self) -> Solution:
        return self.solutions[self.best_method]

    @property
    def range_m(self) -> Span:
        """The narrowest."""
        return min(self.solutions.values(), key=lambda each: each.width_m).range_m

    @cached_property
    def plain(self) -> bool:
        """Whether nothing lies between the VTs. The printed formulas know no other line."""
        return not self.network.between_vts(self.terminal.circuit)

    @cached_property
    def guessed(self) -> bool:
        """Whether a plain line's file leaves the far source open."""
        network, far = self.network, self.best.far
        return self.plain and (is_learnt(network, far) or behind_ohm(network, far) is None)


def locate(
    network: Network,
    terminal: Terminal,
    local: BayPhasors,
    parallel: Mapping[int, ParallelCurrents],
    *,
    on_line: bool,
    warnings: Iterable[Finding] = (),
    sides: Mapping[Terminal, BayPhasors] | None = None,
) -> Location:
    """The fault's distance from `terminal`, with its range.

    `parallel` holds what is known of other circuits, by number. `on_line` says that protection
    has proved the fault to be on this circuit, so that the answer is kept within it. `sides` are
    further ends of a tapped circuit, on the same angle reference; the fault is then sought only on
    the legs to the others.
    """
    check_terminal(network, terminal)
    location = Location.unplaced(network, terminal).warned(*warnings, *local.warnings)
    z1_ohm = network.z1_ohm(terminal.circuit)
    if not np.any(local.fault_a - local.prefault_a):
        return location.refused(Finding("no_infeed", "No fault current flows at this end."))
    if local.was_dead or was_open(network, terminal, local, parallel):
        location, fault_type = location.warned(_CLOSED_ONTO_FAULT), classify_closing(local)
        local = local.without_prefault()
    elif looks_induced(local, z1_ohm):
        return location.refused(
            not_on_line("it shows only as an earth current, induced from outside")
        )
    else:
        local, parallel = _as_without_the_fault(local, parallel)
        fault_type = classify(local, z1_ohm)
        if has_capacitive_source(local, loop_weights(fault_type, local), z1_ohm):
            local = replace(local, warnings=(*local.warnings, SERIES_CAPACITOR))
    checked = check_parallel(network, terminal, local, parallel)
    location = location.warned(*local.warnings, *[_OPEN_POLE] * (local.open_phase is not None))
    if found := solve_beside_second_fault(terminal, local, checked):
        kept = [each for each in checked.warnings if each is not CROSS_CIRCUIT]
        if found[1].fits:
            return _beside_second_fault(location.warned(*kept), checked.network, *found)
        checked = checked._replace(warnings=[*kept, CROSS_CIRCUIT])
    location = location.warned(*checked.warnings)
    return _placed(location, local, fault_type, checked, on_line, sides or {})


def _as_without_the_fault(
    local: BayPhasors, parallel: Mapping[int, ParallelCurrents]
) -> tuple[BayPhasors, Mapping[int, ParallelCurrents]]:
    """The changes must be the fault's alone, and all of it."""
    if POWER_SWING in local.warnings:
        swung = local.with_swing_continued()
        step_a = swung.prefault_a - local.prefault_a  # like circuits swing alike
        return swung, {
            n: each
            if each.prefault_a is None
            else replace(each, prefault_a=each.prefault_a + step_a)
            for n, each in parallel.items()
        }
    if (phase := smouldering_phase(local)) is not None:
        return local.healthy_before(phase), {
            n: e.healthy_before(phase) for n, e in parallel.items()
        }
    return local, parallel


def _placed(
    location: Location,
    local: BayPhasors,
    fault_type: FaultType,
    checked: ParallelCheck,
    on_line: bool,
    sides: Mapping[Terminal, BayPhasors],
) -> Location:
    network, parallel, terminal = checked.network, checked.usable, location.terminal
    twins = [parallel[n] for n in network.twins(terminal.circuit) if n in parallel]
    exact = max([local.current_error, *(each.error for each in twins)]) < _SLIGHT_ERROR
    if exact and checked.tied and twins and CROSS_CIRCUIT not in checked.warnings:
        fault_type = type_on_this_circuit(local, twins[0], fault_type)

    # To earth the tolerance of Z0 covers an untransposed line, and on three phases it averages out.
    between_two = len(fault_type.phases) == 2
    unbalance = unmodelled_unbalance(network, terminal, local) if between_two else Unbalance(0.0)
    solutions = solve(terminal, local, fault_type, checked, unbalance.bound, sides)
    found_m = _printed_methods(network, terminal, local, fault_type, parallel)
    found_m |= {name: each.distance_m for name, each in solutions.items()}
    location = replace(location, fault_type=fault_type).with_methods(found_m)
    evidence = _Evidence(network, terminal, local, twins, exact, on_line, solutions)

    if on_line and _lies_on_twin(evidence.by_twins):
        location = location.warned(CROSS_CIRCUIT)
    if not on_line and CROSS_CIRCUIT not in checked.warnings:
        if fault_type is FaultType.ABC and _is_load_step(evidence):
            return Location.unplaced(network, terminal).refused(_LOAD_STEP)
        if outside := _outside(evidence):
            return location.refused(outside)

    method = _method(evidence, location.methods_m, uncompensated=checked.missing and not parallel)
    distance_m = location.methods_m.get(method, sum(evidence.range_m) / 2)
    location = _answered(location, evidence, fault_type, method, distance_m)
    location = location.warned(*unbalance.warnings)
    location = _widened_by_disagreement(location, solutions, evidence.best)
    for other_type in other_types(local, fault_type, twins):
        others = solve(terminal, local, other_type, checked, 0.0, sides)
        if (other_m := others[_best(others, prefer_bus=False)].distance_m) is not None:
            location = location.widened(other_m, 2 * distance_m - other_m)

    location, remedy = _with_remedy(location, evidence, distance_m)
    location = _widened_by_unseen_paths(location, evidence, distance_m)
    location = location.warned(*[LEG_UNKNOWN] * evidence.best.other_legs)
    return judge_width(location, on_line=on_line or checked.far_end_open, remedy=remedy)


def _method(evidence: _Evidence, methods_m: Mapping[str, float], uncompensated: bool) -> str:
    """The one whose distance is the answer."""
    if evidence.plain and uncompensated and "takagi" in methods_m:
        return "takagi"
    by_twins, (low_m, high_m) = evidence.by_twins, evidence.range_m
    if by_twins and not evidence.exact and evidence.guessed and "mutual" in methods_m:
        # A rough current spoils the difference as the far bus nears. It hardly moves equation 28.
        faded = by_twins.width_m > _FADED * evidence.solutions["remote_source"].width_m
        if faded and low_m < methods_m["mutual"] < high_m:
            return "mutual"
    return evidence.best_method


def _answered(
    location: Location, evidence: _Evidence, fault_type: FaultType, method: str, distance_m: float
) -> Location:
    best, range_m = evidence.best, evidence.range_m
    # The two circuits' difference, and so the fault current that it gives, vanishes at the far bus.
    at_far_bus = location.methods_m.get(method, np.inf) >= location.length_m
    if best.current_error < 1 and not (best is evidence.by_twins and at_far_bus):
        resistance_ohm = fault_resistance_ohm(fault_type, best.loop_v, best.loop_a)
        location = replace(location, resistance_ohm=resistance_ohm)
    location = location.answered(evidence.network, method, distance_m, range_m, best.far)
    return location.widened(*range_m)


def _with_remedy(
    location: Location, evidence: _Evidence, distance_m: float
) -> tuple[Location, str | None]:
    """Where one end cannot settle it: the range that is left, and what would narrow it."""
    warnings, best, length_m = evidence.local.warnings, evidence.best, location.length_m
    if CAPACITOR_IN_LOOP in warnings:
        return location.widened(np.inf), "Use the far end's record."
    if SERIES_CAPACITOR in warnings and distance_m < -_BEHIND * length_m:
        remedy = "Beside a capacitor it may also lie behind this end. Use the far end's record."
        return location, remedy
    if location.has(CROSS_CIRCUIT.code):
        return location.anywhere(), None
    by_guess = location.method == "remote_source" and evidence.guessed
    borne_out = is_learnt(evidence.network, best.far) and distance_m < AT_FAR_BUS * length_m
    too_wide = (
        location.width_m > _WIDEST_RANGE * length_m
        or best.infeed_span_m > _WIDEST_BY_INFEED * length_m
    )
    if by_guess and too_wide and not borne_out:
        return location, "The far end's record, or its source impedance, would narrow that."
    return location, None


def _widened_by_unseen_paths(
    location: Location, evidence: _Evidence, distance_m: float
) -> Location:
    """For a fault that protection has not proved to be on the line."""
    if evidence.on_line:
        return location
    local, by_twins, length_m = evidence.local, evidence.by_twins, location.length_m
    unsurveyed = (
        evidence.network.z1_tolerance > _SURVEYED and SERIES_CAPACITOR not in local.warnings
    )
    to_far_bus = evidence.best is not by_twins and evidence.range_m[1] >= length_m
    if unsurveyed and evidence.guessed and to_far_bus:
        # One record cannot show a tap that the line file lacks. Its infeed piles faults up here.
        location = location.widened((min(distance_m, length_m) + _EARLY_TEE * length_m) / 2)
    twins_a = (abs(each.phases_a).max() for each in evidence.twins if each.phases_a is not None)
    if not (by_twins or evidence.plain) and max(twins_a, default=0) > abs(local.fault_a).max():
        location = location.widened(np.inf)  # it may come by way of the far bus
    return location


def _beside_second_fault(
    location: Location, network: Network, fault_type: FaultType, found: Solution
) -> Location:
    assert found.distance_m is not None
    resistance_ohm = fault_resistance_ohm(fault_type, found.loop_v, found.loop_a)
    location = replace(location, fault_type=fault_type, resistance_ohm=resistance_ohm)
    location = location.with_methods({"mutual_difference": found.distance_m})
    location = location.answered(network, "mutual_difference", found.distance_m, found.range_m)
    return judge_width(location.warned(CROSS_COUNTRY), on_line=True)


def check_terminal(network: Network, terminal: Terminal) -> None:
    number = network.circuit(terminal.circuit).number
    if terminal not in network.ends(number):
        buses = " or ".join(each.bus for each in network.ends(number))
        message = f"Circuit {number} has no end {terminal.bus}. Use {buses}."
        raise LineMathError("unknown_end", message)


def _printed_methods(
    network: Network,
    terminal: Terminal,
    local: BayPhasors,
    fault_type: FaultType,
    parallel: Mapping[int, ParallelCurrents],
) -> dict[str, float | None]:
    network = path_network(network, terminal, network.remote(terminal))
    found = {
        "takagi": calero_m(network, terminal, local, fault_type, {}),
        "takagi_incremental": dragomir_one_end_m(network, terminal, local, fault_type),
    }
    coupled = network.coupled_to(terminal.circuit)
    residuals_a = {each: parallel[each].residual_a for each in coupled if each in parallel}
    states = [network.circuit(each).state for each in coupled if each not in parallel]
    if residuals_a and CircuitState.IN_SERVICE not in states and network.z0m_known:
        found["mutual"] = calero_m(network, terminal, local, fault_type, residuals_a)
    return found


def _lies_on_twin(by_twins: Solution | None) -> bool:
    """In the two circuits' difference, the twin's fault current looks reversed."""
    if by_twins is None or by_twins.current_error >= 1:
        return False
    return bool(drawn_va(by_twins.loop_a, by_twins.prefault_v) < 0)


def _is_load_step(evidence: _Evidence) -> bool:
    on_one_circuit = evidence.by_twins is not None and evidence.by_twins.current_error < 1
    return looks_like_load(evidence.local) and not on_one_circuit


def _outside(evidence: _Evidence) -> Finding | None:
    network, local, by_twins = evidence.network, evidence.local, evidence.by_twins
    if _lies_on_twin(by_twins):
        return not_on_line("the parallel circuit carries more of its current, so it lies there")
    # A capacitor behind the VTs can make the source look capacitive, and the fault look reverse.
    all_ahead = network.capacitors and not any(each.behind_vts for each in network.capacitors)
    directional = not local.was_dead and (all_ahead or SERIES_CAPACITOR not in local.warnings)
    if directional and looks_behind(local, network.z1_ohm(evidence.terminal.circuit)):
        return not_on_line("it lies behind this end, unless these CTs are reversed")
    if by_twins and by_twins.current_error >= 1 and evidence.exact:
        return not_on_line("both circuits carry it alike, so it lies at the far bus or beyond")
    fits = any(each.fits for each in evidence.solutions.values())
    if not fits and CAPACITOR_IN_LOOP not in local.warnings:
        return LIES_ELSEWHERE
    return None


def _best(solutions: Mapping[str, Solution], prefer_bus: bool) -> str:
    """With the parallel circuit in service its far bus assumes nothing. Else the narrower wins."""
    solved = [name for name, each in solutions.items() if each.distance_m is not None]
    if (
        prefer_bus
        and "mutual_difference" in solved
        and solutions["mutual_difference"].current_error < 1
    ):
        return "mutual_difference"
    return min(solved or solutions, key=lambda name: solutions[name].width_m)


def _widened_by_disagreement(
    location: Location, solutions: Mapping[str, Solution], best: Solution
) -> Location:
    """The narrowest method's range stands only while every other one bears it out."""
    assert location.distance_m is not None
    if not any(each.fits for each in solutions.values()):
        location = location.warned(_NO_PLACE)
    narrowest = min(solutions.values(), key=lambda each: each.width_m)
    lows_m, highs_m = zip(*(each.range_m for each in solutions.values()), strict=True)
    if max(lows_m) > min(highs_m):
        return location.widened(*lows_m, *highs_m).warned(_DISAGREE)
    # An answer outside that range shows it to be too narrow by as much again.
    at_m = min(max(best.distance_m or 0.0, 0.0), location.length_m)
    nearest_m = min(max(at_m, narrowest.range_m[0]), narrowest.range_m[1])
    return location.widened(2 * at_m - nearest_m) if best.distance_m is not None else location
