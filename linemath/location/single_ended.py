"""Locate a fault from one end: run every method that applies, and weigh them."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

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
from linemath.location.result import LEG_UNKNOWN, Location, judge_width, not_on_line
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
    measured_twins = [parallel[n] for n in network.twins(terminal.circuit) if n in parallel]
    exact = max([local.current_error, *(each.error for each in measured_twins)]) < _SLIGHT_ERROR
    if exact and checked.tied and measured_twins and CROSS_CIRCUIT not in checked.warnings:
        fault_type = type_on_this_circuit(local, measured_twins[0], fault_type)

    # To earth the tolerance of Z0 covers an untransposed line, and on three phases it averages out.
    between_two = len(fault_type.phases) == 2
    unbalance = unmodelled_unbalance(network, terminal, local) if between_two else Unbalance(0.0)
    solutions = solve(terminal, local, fault_type, checked, unbalance.bound, sides)
    found_m = _printed_methods(network, terminal, local, fault_type, parallel)
    found_m |= {name: each.distance_m for name, each in solutions.items()}
    location = replace(location, fault_type=fault_type).with_methods(found_m)

    by_twins = solutions.get("mutual_difference") if measured_twins else None
    if on_line and _lies_on_twin(by_twins):
        location = location.warned(CROSS_CIRCUIT)
    if not on_line and CROSS_CIRCUIT not in checked.warnings:
        on_one_circuit = by_twins is not None and by_twins.current_error < 1
        if fault_type is FaultType.ABC and looks_like_load(local) and not on_one_circuit:
            return Location.unplaced(network, terminal).refused(_LOAD_STEP)
        if outside := _outside(network, terminal, local, by_twins, solutions, exact):
            return location.refused(outside)

    method = _best(solutions, prefer_bus=by_twins is not None and exact)
    best, methods_m = solutions[method], location.methods_m
    low_m, high_m = min(solutions.values(), key=lambda each: each.width_m).range_m
    # The printed formulas know a plain line only.
    plain = not network.between_vts(terminal.circuit)
    learnt = is_learnt(network, best.far)
    guessed = plain and (learnt or behind_ohm(network, best.far) is None)
    if plain and checked.missing and not parallel and "takagi" in methods_m:
        method = "takagi"
    elif by_twins and not exact and guessed and "mutual" in methods_m:
        # A rough current spoils the difference as the far bus nears. It hardly moves equation 28.
        faded = by_twins.width_m > _FADED * solutions["remote_source"].width_m
        method = "mutual" if faded and low_m < methods_m["mutual"] < high_m else method
    # The two circuits' difference, and so the fault current that it gives, vanishes at the far bus.
    past_pole = best is by_twins and methods_m.get(method, np.inf) >= location.length_m
    if best.current_error < 1 and not past_pole:
        resistance_ohm = fault_resistance_ohm(fault_type, best.loop_v, best.loop_a)
        location = replace(location, resistance_ohm=resistance_ohm)
    distance_m = methods_m.get(method, (low_m + high_m) / 2)
    location = location.answered(network, method, distance_m, (low_m, high_m), best.far)
    location = location.widened(low_m, high_m).warned(*unbalance.warnings)
    location = _widened_by_disagreement(location, solutions, best)
    for other_type in other_types(local, fault_type, measured_twins):
        others = solve(terminal, local, other_type, checked, 0.0, sides)
        if (other_m := others[_best(others, prefer_bus=False)].distance_m) is not None:
            location = location.widened(other_m, 2 * distance_m - other_m)

    remedy, length_m = None, location.length_m
    well_in_m = AT_FAR_BUS * length_m
    if CAPACITOR_IN_LOOP in local.warnings:
        location, remedy = location.widened(np.inf), "Use the far end's record."
    elif SERIES_CAPACITOR in local.warnings and distance_m < -_BEHIND * length_m:
        remedy = "Beside a capacitor it may also lie behind this end. Use the far end's record."
    elif location.has(CROSS_CIRCUIT.code):
        location = location.anywhere()
    elif (method == "remote_source" and guessed and not (learnt and distance_m < well_in_m)) and (
        location.width_m > _WIDEST_RANGE * length_m
        or best.infeed_span_m > _WIDEST_BY_INFEED * length_m
    ):
        remedy = "The far end's record, or its source impedance, would narrow that."
    unsurveyed = network.z1_tolerance > _SURVEYED and SERIES_CAPACITOR not in local.warnings
    if unsurveyed and guessed and not (on_line or best is by_twins) and high_m >= length_m:
        # One record cannot show a tap that the line file lacks. Its infeed piles faults up here.
        location = location.widened((min(distance_m, length_m) + _EARLY_TEE * length_m) / 2)
    more_a = max(
        (abs(each.phases_a).max() for each in measured_twins if each.phases_a is not None),
        default=0,
    )
    if not (on_line or by_twins or plain) and more_a > abs(local.fault_a).max():
        location = location.widened(np.inf)  # it may come by way of the far bus
    location = location.warned(*[LEG_UNKNOWN] * best.other_legs)
    return judge_width(location, on_line=on_line or checked.far_end_open, remedy=remedy)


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


def _outside(
    network: Network,
    terminal: Terminal,
    local: BayPhasors,
    by_twins: Solution | None,
    solutions: Mapping[str, Solution],
    exact: bool,
) -> Finding | None:
    if _lies_on_twin(by_twins):
        return not_on_line("the parallel circuit carries more of its current, so it lies there")
    # A capacitor behind the VTs can make the source look capacitive, and the fault look reverse.
    all_ahead = network.capacitors and not any(each.behind_vts for each in network.capacitors)
    directional = not local.was_dead and (all_ahead or SERIES_CAPACITOR not in local.warnings)
    if directional and looks_behind(local, network.z1_ohm(terminal.circuit)):
        return not_on_line("it lies behind this end, unless these CTs are reversed")
    if by_twins and by_twins.current_error >= 1 and exact:
        return not_on_line("both circuits carry it alike, so it lies at the far bus or beyond")
    if (
        not any(each.fits for each in solutions.values())
        and CAPACITOR_IN_LOOP not in local.warnings
    ):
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
