"""Locate a fault from all ends: the place whose fault current explains every end's changes.

The far end's currents give the fault current at each trial place, and the aerial voltages then
pick the place, so no source enters. On a transposed line this is Dragomir and Dragomir's equation
13 in long-line form. Two more things are known: the ends agree before the fault, and a fault takes
no reactive power. All are weighted by the errors that they share, so an event that shows Z1 narrows
its own range, and one that contradicts itself widens it.

With a series capacitor between the VTs, or in a power swing, the same is done on the waveforms.
"""

import math
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from linemath.finding import Finding
from linemath.location.equations import Equations, behind_ohm
from linemath.location.load_flow import charging_share, load_flow_angle_rad, to_meeting_ohm
from linemath.location.loops import (
    classify_fault_current,
    fault_resistance_ohm,
    loop_weights,
    smouldering_phase,
)
from linemath.location.lumped import dragomir_two_end_m
from linemath.location.parallel import CROSS_CIRCUIT, ParallelCurrents, check_parallel
from linemath.location.result import Location, judge_width, not_on_line
from linemath.location.single_ended import check_terminal
from linemath.location.time_domain.all_ends import best_agreement
from linemath.location.tolerances import COVERAGE, LEAST_MARGIN, LineVariants, sensitivities
from linemath.location.unbalance import UNTRANSPOSED_BOUND, unmodelled_unbalance
from linemath.network import ComplexArray, FaultType, Network, RealArray, Terminal
from linemath.paths import furthest_end, nodes_m, path_length_m, places_along
from linemath.signals.components import AERIAL
from linemath.signals.distortion import SERIES_CAPACITOR
from linemath.signals.phasors import BayPhasors
from linemath.signals.swing import POWER_SWING
from linemath.signals.timing.inception import LEAST_LOAD_OHM

_THROUGH = 0.3  # a fault on the line draws more than this of the larger end's change in current
_TRACE = 0.01  # of the change in current: all else is an earth current, induced from outside
_NODES = 9
# What the model leaves out: of the largest voltage change, and of the fault's own voltage.
_LEAST_ERROR, _FAULT_REACTANCE = 0.001, 0.05
_USUAL_CHI_SQUARED, _MOST_CHI_SQUARED = 1.0, 4.5  # for each equation that is to spare
# More than instruments' errors make of the load, and of the fault's current in a healthy phase.
_KEPT, _LEAST_KEPT_A, _LEAK = 0.04, 5.0, 0.02
_MOST_MISFIT = 0.1  # of the line, in the time domain


class _Fit(NamedTuple):
    method: str
    far: Terminal
    distance_m: float
    margin_m: float
    misfit: float  # as a share of the most that errors explain
    fault_v: ComplexArray
    fault_a: ComplexArray
    rivals_m: tuple[float, ...] = ()
    tapped: bool = False  # current leaves the line where the line file has no tap


class _Trial(NamedTuple):
    """Indexed [variant, place, row, column]."""

    aerial_v: ComplexArray  # at the far ends, as worked out less as measured
    fault_v: ComplexArray
    fault_a: ComplexArray
    earth_error_v: float  # a bound on that of the fault's voltages, at the first place


def locate_two_ended(
    network: Network,
    terminal: Terminal,
    local: BayPhasors,
    remotes: Mapping[Terminal, BayPhasors],
    parallel: Mapping[int, ParallelCurrents],
) -> Location:
    """`remotes` may have any angle references. `parallel` is the local end's, and may be empty.

    An end that is left out feeds what the line file has behind it, or else nothing.
    """
    check_terminal(network, terminal)
    location, ends = Location.unplaced(network, terminal), {terminal: local, **remotes}
    changes_a = [bay.fault_a - bay.prefault_a for bay in ends.values()]
    aerial_a = max(np.linalg.norm(AERIAL @ each) for each in changes_a)
    if aerial_a <= _TRACE * np.linalg.norm(changes_a):
        return location.refused(not_on_line("neither end feeds it"))
    for phase in {smouldering_phase(bay) for bay in ends.values()}:
        if phase is not None:
            ends = {end: bay.healthy_before(phase) for end, bay in ends.items()}
            parallel = {n: each.healthy_before(phase) for n, each in parallel.items()}
    local = ends[terminal]
    for far in remotes:
        ends[far] = ends[far].turned(load_flow_angle_rad(network, terminal, local, far, ends[far]))
    checked = check_parallel(network, terminal, local, parallel)
    unbalance = unmodelled_unbalance(checked.network, terminal, local)
    near_capacitor = any(SERIES_CAPACITOR in bay.warnings for bay in ends.values())
    near_capacitor |= bool(network.capacitors)
    charging = charging_share(network, ends)
    line = LineVariants(checked.network, local.frequency_hz, near_capacitor, charging)
    if network.is_compensated(terminal.circuit) or POWER_SWING in local.warnings:
        fit = _by_waveforms(line, ends)
    else:
        # A line long enough for a bank is transposed only as a whole, and not up to a fault.
        # Nor does a faulted twin carry its current all the way.
        uneven = near_capacitor or CROSS_CIRCUIT in checked.warnings
        bound = max(unbalance.bound, uneven * UNTRANSPOSED_BOUND)
        fit = _AllEnds(line, ends, checked.usable, bound).solve()

    if np.linalg.norm(AERIAL @ fit.fault_a) <= _THROUGH * aerial_a:
        return location.refused(not_on_line("the current that enters one end leaves the other"))
    if np.linalg.norm(fit.fault_a) < np.linalg.norm(sum(bay.drift_a for bay in ends.values())):
        return location.refused(UNSTEADY)
    fault_type = classify_fault_current(fit.fault_a)
    weights, found_m = loop_weights(fault_type, local), {fit.method: fit.distance_m}
    if not network.between_vts(terminal.circuit):
        lumped_m = dragomir_two_end_m(network, terminal, local, ends[fit.far])
        found_m |= {"two_ended_lumped": lumped_m} if lumped_m is not None else {}
    location = location.with_methods(found_m)
    resistance_ohm = fault_resistance_ohm(
        fault_type, complex(weights @ fit.fault_v), complex(weights @ fit.fault_a)
    )
    if fault_type is FaultType.ABC and resistance_ohm > 2 * LEAST_LOAD_OHM:
        return location.refused(not_on_line("its three phases lose no more than a load would take"))
    location = replace(location, fault_type=fault_type, resistance_ohm=resistance_ohm)
    current_error = max(bay.current_error for bay in ends.values())
    if fit.tapped and current_error < _LEAK:
        location = location.warned(UNDECLARED_TAP)
    return _with_range(location.warned(*unbalance.warnings), line, fit, current_error, ends)


def unmeasured_sources(network: Network, measured: Collection[Terminal]) -> list[Terminal]:
    """The circuit's other ends, but for those that the line file gives only a load."""
    ends = (each for each in network.ends(next(iter(measured)).circuit) if each not in measured)
    return [each for each in ends if each.bus in network.fed_buses or not behind_ohm(network, each)]


def _with_range(
    location: Location,
    line: LineVariants,
    fit: _Fit,
    current_error: float,
    measured: Collection[Terminal],
) -> Location:
    network, distance_m = line.network, fit.distance_m
    length_m = path_length_m(network, location.terminal, fit.far)
    if fit.misfit > 1:
        location = location.warned(_MISFIT)
    # Nor need Z1 be wrong alike on both sides of the fault.
    uneven_m = max(network.z1_tolerance, 0.02) * distance_m * (1 - distance_m / length_m)
    # The weights rest on the measured currents, which a deeply saturated CT falsifies.
    saturated_m = 0.2 * current_error * length_m
    reach_m = math.hypot(fit.margin_m, uneven_m, saturated_m, line.further_share * length_m)
    reach_m += LEAST_MARGIN * length_m
    past_m = max(0.0, abs(distance_m - length_m / 2) - length_m / 2)
    if past_m > reach_m or (reach_m > length_m / 2 and fit.misfit > 1):
        return location.refused(_NO_PLACE)
    range_m = (distance_m - reach_m - 2 * past_m, distance_m + reach_m + 2 * past_m)
    location = location.answered(network, fit.method, distance_m, range_m, fit.far)
    location = location.widened(*(m + side for m in fit.rivals_m for side in (-reach_m, reach_m)))
    if location.width_m >= length_m:
        return location.refused(_ANYWHERE)
    # Without its own record, a load's bus cannot be told from the last of its leg.
    return judge_width(location, on_line=fit.far in measured)


def _by_waveforms(line: LineVariants, ends: Mapping[Terminal, BayPhasors]) -> _Fit:
    far, found = best_agreement(line.network, ends, z1_tolerance=line.bounds[0][0])
    misfit = found.misfit_m / (_MOST_MISFIT * line.network.length_m(far.circuit))
    distance_m, margin_m, _, fault_v, fault_a, rivals_m = found
    return _Fit("time_domain", far, distance_m, margin_m, misfit, fault_v, fault_a, rivals_m)


class _AllEnds:
    def __init__(
        self,
        line: LineVariants,
        ends: Mapping[Terminal, BayPhasors],
        parallel: Mapping[int, ParallelCurrents],
        unbalance: float,
    ) -> None:
        self.network = network = line.network
        self.near, *self.remotes = ends
        self.equations = equations = Equations(line, ends, self.remotes[0], parallel)
        self.changes_a = {end: bay.fault_a - bay.prefault_a for end, bay in ends.items()}
        self.z1_ohm, self.unbalance = network.z1_ohm(self.near.circuit), unbalance
        unmeasured = (each for each in network.remotes(self.near) if each not in ends)
        self.behind = {end: behind_ohm(network, end) or (None, None) for end in unmeasured}
        self.load_a = max(abs(bay.prefault_a).max() for bay in ends.values())
        self.lacking = unmeasured_sources(network, ends)
        # That the fault takes no reactive power rests on Z0, and on all of its current.
        self.resistive = not ("z0_ohm" in network.missing or self.lacking)
        self.aerial = np.vstack([AERIAL @ equations.volts(each) for each in self.remotes])
        self.load_flow_v = np.stack([self._load_flow_v(each) for each in self.remotes], axis=1)

    def solve(self) -> _Fit:
        fit, kept_a = self._best(), np.median(self._kept_a())
        # A tap takes part of the load, and shares the sequences out unlike the fault.
        healthy_a, _, faulted_a = np.sort(abs(fit.fault_a))
        leaks = max(_LEAK * faulted_a, _LEAST_KEPT_A) < healthy_a
        leaks &= classify_fault_current(fit.fault_a) is not FaultType.ABC
        tapped = leaks or abs(kept_a) > max(_KEPT * self.load_a, _LEAST_KEPT_A)
        if self.behind or self.network.transformers or not tapped:
            return fit
        self.resistive = False
        return self._best()._replace(tapped=True)

    def _best(self) -> _Fit:
        ends = (each for each in self.network.remotes(self.near) if each not in self.lacking)
        fits = {far: self._towards(far) for far in ends}
        least = min(fits.values(), key=lambda each: each.misfit)
        # Short of a tee every way gives the same place, which then counts towards the first end.
        found_m = dict.fromkeys(fits, -np.inf) | {least.far: least.distance_m}
        return least._replace(far=furthest_end(self.network, self.near, found_m))

    def _towards(self, far: Terminal) -> _Fit:
        length_m = path_length_m(self.network, self.near, far)
        places_m = nodes_m(self.network, self.near, far, (0, length_m), _NODES)
        aerial_v = self._at(far, places_m).aerial_v[0, :, :, 0]
        # The mismatch is all but straight between neighbouring places.
        slopes = np.diff(aerial_v, axis=0)
        shares = -np.vecdot(slopes, aerial_v[:-1]).real / (np.vecdot(slopes, slopes).real + 1e-12)
        shares = shares.clip(0, 1)
        best = np.linalg.norm(aerial_v[:-1] + shares[:, None] * slopes, axis=1).argmin()
        distance_m = float(places_m[best] + shares[best] * np.diff(places_m)[best])
        for _ in range(3):
            at_m = min(max(distance_m, 0.0), length_m - 1.0)
            trial = self._at(far, np.array([at_m, at_m + 1.0]))
            equations = self._weighed(far, at_m / length_m, trial)
            step_m, variance_m2, chi_squared = _best_step(*equations)
            distance_m = at_m + step_m
            if abs(step_m) < 1e-3 * length_m:
                break
        margin_m, misfit = COVERAGE * math.sqrt(variance_m2), chi_squared / _MOST_CHI_SQUARED
        volts, amperes = trial.fault_v[0, 0, :, 0], trial.fault_a[0, 0, :, 0]
        return _Fit("two_ended", far, distance_m, margin_m, misfit, volts, amperes)

    def _at(self, far: Terminal, places_m: RealArray) -> _Trial:
        equations, first = self.equations, self.remotes[0]
        at = equations.thevenin(places_along(self.network, self.near, far, places_m.tolist()))
        response, amperes = equations.respond(at, self.behind), equations.amperes(first)
        lost_a = -amperes @ response.mismatch
        fault_a = np.linalg.solve(amperes @ response.mismatch_per_a, lost_a).astype(complex)
        mismatch = response.mismatch + response.mismatch_per_a @ fault_a
        fault_v = response.prefault_v + response.change_v + response.change_v_per_a @ fault_a
        # The earth mode's mismatch builds up along the line, as an unknown circuit would induce it.
        earth_v = equations.volts(far if far in self.remotes else first).mean(axis=0) @ mismatch
        shares = (places_m / path_length_m(self.network, self.near, far))[:, None, None]
        # A fault on that circuit would bend its course.
        bent_v = float(abs(earth_v[0, 0, 0] * shares[0, 0, 0] * (1 - shares[0, 0, 0])))
        return _Trial(
            self.aerial @ mismatch, fault_v - shares * earth_v[..., None, :], fault_a, bent_v
        )

    def _weighed(self, far: Terminal, share: float, trial: _Trial) -> tuple[RealArray, RealArray]:
        """Real residuals in volts at each place, and their covariance at the first."""
        aerial_v, fault_v, fault_a, earth_error_v = trial
        volts, amperes = fault_v[0, :, :, 0], fault_a[0, :, :, 0]
        size_a = np.linalg.norm(amperes[0]) or 1.0
        residuals = np.column_stack(
            [
                aerial_v[0, :, :, 0].real,
                aerial_v[0, :, :, 0].imag,
                np.tile(self.load_flow_v[0, :, 0].imag, (len(volts), 1)),
                (volts * amperes.conj()).sum(axis=1).imag / size_a,
            ]
        )
        moved_v = sensitivities(aerial_v)[0]
        moved_var = amperes[0].conj() @ sensitivities(fault_v)[0]
        moved_var -= volts[0].conj() @ sensitivities(fault_a)[0]
        imaginary = np.vstack([moved_v, sensitivities(self.load_flow_v), moved_var / size_a])
        moved = np.vstack([moved_v, -1j * imaginary])
        sizes, angles = self.equations.bounds.T
        errors = np.hstack([moved.real * sizes, -moved.imag * angles])
        near_a, far_a = self.changes_a[self.near], self.changes_a.get(far, 0 * amperes[0])
        drops_v = abs(self.z1_ohm) * np.array([share * near_a, (share - 1) * far_a])
        # The drops on the fault's two sides oppose, so unbalance acts only on their difference.
        least_v = math.hypot(
            self.unbalance * np.linalg.norm(drops_v.sum(axis=0)),
            _LEAST_ERROR * abs(self.z1_ohm) * np.linalg.norm([near_a, far_a]),
        )
        resistive_v = abs(np.vdot(amperes[0], volts[0]).real) / size_a
        reactive_v = math.hypot(
            least_v,
            earth_error_v * abs(amperes[0].sum()) / size_a,
            self.unbalance * np.linalg.norm(drops_v),
            _FAULT_REACTANCE * resistive_v
            + self.equations.line.earth_path_v(resistive_v, abs(amperes[0].sum()) ** 2 / size_a),
        )
        unexplained_v = abs(self._kept_a().sum() * self.z1_ohm) / math.sqrt(12) + 1.0
        further_v = [least_v] * 2 * len(moved_v) + [unexplained_v] * len(self.remotes)
        covariance = (errors @ errors.T + np.diag([*further_v, reactive_v]) ** 2) / 3
        # Only the last rests on Z0, and on all of the fault's current.
        kept = slice(None if self.resistive else -1)
        return residuals[:, kept], covariance[kept, kept]

    def _load_flow_v(self, far: Terminal) -> ComplexArray:
        """Two ends' mismatch before the fault, where they meet and along the voltage there."""
        equations = self.equations
        far_ohm = to_meeting_ohm(self.network, far, self.near)
        rows = equations.volts(far) - far_ohm * equations.amperes(far)
        worked_out_v, measured_v = rows @ equations.before, rows @ equations.measured_before
        along = measured_v[:, 0].conj() / (np.linalg.norm(measured_v[:, 0]) or 1.0)
        return np.asarray(along @ (worked_out_v - measured_v))

    def _kept_a(self) -> RealArray:
        """The active current that each phase seems to keep before the fault."""
        equations, far = self.equations, self.remotes[0]
        measured = equations.measured_before[:, 0]
        kept_a = equations.amperes(far) @ (measured - equations.before[0, :, 0])
        return np.asarray((kept_a * np.exp(-1j * np.angle(equations.volts(far) @ measured))).real)


def _best_step(residuals: RealArray, covariance: RealArray) -> tuple[float, float, float]:
    """The weighted least squares' step from the first of two places a metre apart, its variance,
    and the misfit.

    What the stated errors cannot explain is a further error in every equation, as large as it must
    be (Paule and Mandel). So a misfit widens the range, and takes the trust out of the weights.
    """
    variances, axes = np.linalg.eigh(covariance)
    left, slope = residuals[0] @ axes, (residuals[1] - residuals[0]) @ axes
    further = np.append(0, variances.min() * 1.5 ** np.arange(-4, 70))[:, None]
    weights = 1 / (variances + further)
    variances_m2 = 1 / (weights @ slope**2 + 1e-30)
    steps_m = -variances_m2 * (weights @ (slope * left))
    chi_squared = (weights * (left + steps_m[:, None] * slope) ** 2).sum(axis=1)
    chi_squared /= 4 * (len(left) // 5)
    enough = np.argmax(np.append(chi_squared[:-1] <= _USUAL_CHI_SQUARED, True))
    return float(steps_m[enough]), float(variances_m2[enough]), float(chi_squared[0])


_NO_PLACE = Finding(
    "no_place_fits",
    "No place on the line fits both ends' records. Check the line's data, the ratios, and that "
    "the records are of one fault.",
)

UNDECLARED_TAP = Finding(
    "undeclared_tap",
    "Current enters or leaves the line away from the fault, as by a tap that the line file lacks. "
    "The range spans each end's own answer, and may run along the tap. Or a CT ratio is wrong.",
)
UNSTEADY = Finding(
    "range_too_wide",
    "The currents never settle, so what the ends feed into the line cannot be measured.",
)
_ANYWHERE = Finding(
    "range_too_wide",
    "The fault is on this line, but its drop along it is lost in the records' errors.",
)
_MISFIT = Finding(
    "ends_disagree",
    "The two ends' records miss each other by more than their errors, and the range is widened for "
    "it. Check Z1, the ratios, and for taps or reactors.",
)
