"""Where along the line a fault would be purely resistive.

For each trial place, the fault current is fitted to a condition at the far bus. The voltage there
then has a part in quadrature with that current, which falls through zero at the fault. The range
spans every place at which that part is zero within its margin. Whatever the best place
leaves unexplained is added to that margin.
"""

import functools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from linemath.location.equations import Equations, Response, Rows
from linemath.location.loops import loop_weights
from linemath.location.result import Span
from linemath.location.tolerances import LEAST_MARGIN, margin, sensitivities
from linemath.network import ComplexArray, FaultType, Network, Place, RealArray, Terminal
from linemath.paths import nodes_m, path_length_m, places_along
from linemath.signals.components import AERIAL, EARTH
from linemath.solver.adjacent import Ohms

_NODES = 25
_FINE = 1001
_LEAST_MISFIT = 0.02  # of the drop along the line


class Solution(NamedTuple):
    far: Terminal  # the end towards which distances run
    distance_m: float | None  # None where no place, on the line or past it, fits
    range_m: Span
    misfit: float  # what the best place leaves unexplained, as a share of what errors may
    infeed_span_m: float  # how far the unknown infeed alone can move the answer
    loop_v: complex
    loop_a: complex
    prefault_v: complex  # of the loop, at the same place
    current_error: float  # of `loop_a`, relative
    other_legs: bool = False  # the way to another end fits too

    @property
    def width_m(self) -> float:
        return self.range_m[1] - self.range_m[0]

    @property
    def fits(self) -> bool:
        return self.misfit <= 1


@dataclass(frozen=True, eq=False)
class Search:
    equations: Equations
    far: Terminal
    fault_type: FaultType
    weights: ComplexArray
    places_m: RealArray
    responses: Sequence[Response]  # with what is likely behind the other ends, and what may be
    infeed_error_rad: float = 0.0  # how far the fault current's angle may be off besides

    @property
    def response(self) -> Response:
        return self.responses[0]

    def far_bus(self, phases: Sequence[int] = (0, 1, 2)) -> Solution | None:
        """By the far voltage that a measured parallel circuit shares, or by its earth there.

        On like circuits this makes the difference of their currents the polarising quantity.
        """
        rows, earth = self.equations.spare_aerial, self.equations.spare_earth
        if len(phases) < 3:
            if len(rows) != 2 * len(earth) or not len(rows):
                return None
            rows = (AERIAL.T @ rows[:2] + EARTH.T @ earth[:1])[list(phases)]
        elif len(self.fault_type.phases) == 1:
            rows = np.vstack([rows, earth])
        return self._solve(rows, []) if len(rows) else None

    def remote_source(self, z1_ohm: complex, corners_ohm: list[complex]) -> Solution:
        """By the source behind the far bus, in the aerial modes, so that its Z0 does not enter."""
        volts, amperes = self.equations.volts(self.far), self.equations.infeed(self.far)
        modes = AERIAL
        if (open_phase := self.equations.local.open_phase) is not None:
            modes = np.roll(AERIAL[1:], open_phase, axis=1)
        centre, *corners = (modes @ (volts + each * amperes) for each in (z1_ohm, *corners_ohm))
        return self._solve(centre, corners)

    def open_far_end(self, infeed_error_rad: float) -> Solution:
        """As if this end alone fed the fault.

        A far breaker that is closed after all shows by the load that the healthy phases carry on.
        """
        rows = self.equations.amperes(self.far)
        far_a = abs(rows @ self.response.mismatch[0, 0, :, 0])
        healthy_a = np.delete(far_a, self.fault_type.phases).max(initial=0)
        error_rad = infeed_error_rad + np.arcsin(min(0.9, 1.5 * healthy_a / far_a.max()))
        return replace(self, infeed_error_rad=self.infeed_error_rad + error_rad)._solve(rows, [])

    def _solve(self, rows: Rows, corners: list[Rows]) -> Solution:
        bounds = self.equations.bounds
        loop_v, loop_a = self._loop(self.response, rows, self.weights)
        volts, amperes = loop_v[0, :, 0], loop_a[0, :, 0]
        seen_v = _along(volts, amperes)
        relative_a = sensitivities(loop_a) / amperes[:, None]
        moved_v = _along(sensitivities(loop_v), amperes[:, None])
        margin_v = margin(1j * (moved_v - seen_v.real[:, None] * relative_a), bounds)
        margin_v = np.hypot(margin_v, self.equations.line.further_share * self._drop_v)
        assumed_v = [self._seen_v(each, [rows, *corners]) for each in self.responses]
        turns = np.exp(1j * self.infeed_error_rad * np.array([[-1], [1]]))
        all_v = np.concatenate(
            [*assumed_v, [seen_v + self._unfitted_v(rows, seen_v, amperes)], seen_v * turns]
        )
        distance_m = self._zero_m(volts, amperes, seen_v)
        resistive_v = all_v.real.max(axis=0) + margin(moved_v, bounds)
        range_m, misfit, infeed_span_m = self._range(all_v.imag, resistive_v, margin_v, distance_m)
        at_m = self.places_m[-1] if distance_m is None else distance_m
        current_error = np.hypot(*(margin(k * relative_a, bounds) for k in (1, 1j)))
        prefault_v = self.response.prefault_v[0, :, :, 0] @ self.weights
        return Solution(
            self.far,
            distance_m,
            range_m,
            misfit,
            infeed_span_m,
            complex(np.interp(at_m, self.places_m, volts)),
            # Towards the far bus the current has a pole, and its inverse is straight.
            1 / complex(np.interp(at_m, self.places_m, 1 / amperes)),
            complex(np.interp(at_m, self.places_m, prefault_v)),
            float(np.interp(at_m, self.places_m, current_error)),
        )

    def _range(
        self,
        reactive_v: RealArray,
        resistive_v: RealArray,
        margin_v: RealArray,
        distance_m: float | None,
    ) -> tuple[Span, float, float]:
        """`reactive_v` has a row for each assumption. `resistive_v` is the most that it can be."""
        from_m, to_m = self.places_m[0], self.places_m[-1]
        places_m = _finely_m(from_m, to_m)
        if distance_m is not None:  # a range may be narrower than the steps in which it is sought
            at_m = min(max(distance_m, from_m), to_m)
            after = places_m.searchsorted(at_m)
            places_m = np.concatenate([places_m[:after], [at_m], places_m[after:]])
        least_v, most_v, resistive_v, margin_v = (
            np.interp(places_m, self.places_m, each)
            for each in (reactive_v.min(axis=0), reactive_v.max(axis=0), resistive_v, margin_v)
        )
        off_v = np.maximum(np.maximum(least_v, -most_v), 0)
        # No arc has a negative resistance. Needing one shows an error, which may be reactive too.
        misfit_v = np.hypot(off_v, np.minimum(resistive_v, 0))
        best = int(np.argmin(np.where(off_v <= margin_v, misfit_v, misfit_v + misfit_v.max())))
        misfit = misfit_v[best] / (margin_v[best] + _LEAST_MISFIT * self._drop_v)
        within = off_v <= margin_v + 2 * misfit_v[best]
        # A stretch that fits only by a negative resistance is another root, and no fault.
        stretches = np.cumsum(~within)
        kept = within & (misfit_v <= 2 * (margin_v + misfit_v[best]) + _LEAST_MISFIT * self._drop_v)
        found_m = places_m[within & (np.bincount(stretches, kept) > 0)[stretches]]
        least_m = LEAST_MARGIN * self._length_m
        range_m = (float(found_m[0] - least_m), float(found_m[-1] + least_m))
        return range_m, float(misfit), float((off_v == 0).sum() / len(off_v) * (to_m - from_m))

    @cached_property
    def _length_m(self) -> float:
        return path_length_m(self.equations.network, self.equations.terminal, self.far)

    @cached_property
    def _drop_v(self) -> float:
        """Along the whole line."""
        change_v = self.response.change_v[0, :, :, 0] @ self.weights
        return float(abs(change_v[-1] - change_v[0]) * self._length_m / np.ptp(self.places_m))

    def _seen_v(self, response: Response, rows: list[Rows]) -> ComplexArray:
        """The loop's voltage against its current, by each set of rows, with no errors."""
        return _along(
            *self._exact_loop(response, np.array(rows, np.complex128)[:, None], self.weights)
        )

    def _unfitted_v(self, rows: Rows, seen_v: ComplexArray, loop_a: ComplexArray) -> ComplexArray:
        """What the parts of the fault outside its loop may add to `seen_v`."""
        if len(self.fault_type.phases) == 2 and self.fault_type.to_earth:
            return self._earth_path_v(rows, loop_a)
        if self.fault_type is FaultType.ABC:
            return self._unbalance_v(rows, loop_a)
        earth_v = self.equations.line.earth_path_v(seen_v.real, np.abs(loop_a))
        return np.asarray(-1j * earth_v * self.fault_type.to_earth)

    def _earth_path_v(self, rows: Rows, loop_a: ComplexArray) -> ComplexArray:
        """What the path to earth adds to the power of a fault on two phases, per loop ampere.

        The loop alone is resistive only if both phases reach earth alike. The whole always is.
        """
        volts, amperes = self._exact_loop(self.response, rows, np.abs(self.weights) + 0j)
        added_v: ComplexArray = volts * amperes.conj() / abs(loop_a)
        return added_v

    def _unbalance_v(self, rows: Rows, loop_a: ComplexArray) -> ComplexArray:
        """What the other two sequences add to the power of a fault on three phases, likewise.

        Its current to earth is not fitted. Of that, this end is taken to feed half its usual share.
        """
        volts, amperes = self._exact_loop(self.response, rows, self.weights.conj())
        fed_a = self.equations.local.fault_a - self.equations.local.prefault_a
        zero_a = 2 * fed_a.mean() * abs(loop_a / (self.weights @ fed_a))
        zero_v = self.response.change_v[0, :, :, 0].mean(axis=1)
        added_v: ComplexArray = (volts * amperes.conj() + zero_v * zero_a.conj()) / abs(loop_a)
        return added_v

    def _exact_loop(
        self, response: Response, rows: Rows, weights: ComplexArray
    ) -> tuple[ComplexArray, ComplexArray]:
        volts, amperes = self._loop(response.exact(), rows, weights)
        return volts[..., 0], amperes[..., 0]

    def _loop(
        self, response: Response, rows: Rows, weights: ComplexArray
    ) -> tuple[ComplexArray, ComplexArray]:
        """The loop's voltage and fault current, indexed [variant, place, column]."""
        paths = fault_paths(self.fault_type, self.equations.local.open_phase is not None)
        effect = rows @ response.mismatch_per_a @ paths
        adjoint = effect.conj().mT
        fitted = np.linalg.solve(adjoint @ effect, adjoint) @ (-rows @ response.mismatch)
        volts = weights @ (response.prefault_v + response.change_v)
        per_a = weights @ response.change_v_per_a @ paths
        return volts + (per_a[..., None] * fitted).sum(axis=-2), weights @ paths @ fitted

    def _zero_m(
        self, volts: ComplexArray, amperes: ComplexArray, seen_v: ComplexArray
    ) -> float | None:
        places_m, reactive_v = self.places_m, seen_v.imag
        falling = np.flatnonzero((reactive_v[:-1] >= 0) & (reactive_v[1:] < 0))
        if len(falling):
            return _root_m(places_m, reactive_v, int(falling[np.argmax(seen_v.real[falling] > 0)]))
        # Past an end, the voltage runs on and the fault current keeps the angle that it has there.
        end, inner = (
            (0, 1) if reactive_v[0] < 0 and abs(reactive_v[0]) < abs(reactive_v[-1]) else (-1, -2)
        )
        step_v = _along(volts[[end]] - volts[inner], amperes[[end]])[0].imag
        if not step_v:
            return None
        found_m = places_m[end] - reactive_v[end] * (places_m[end] - places_m[inner]) / step_v
        return (
            float(found_m)
            if (found_m - places_m[end]) * (places_m[end] - places_m[inner]) >= 0
            else None
        )


def search(
    equations: Equations,
    far: Terminal,
    span_m: Span,
    behind: Sequence[Mapping[Terminal, Ohms]],
    fault_type: FaultType,
    infeed_error_rad: float = 0.0,
) -> Search:
    """Over a span of the way to `far`. `behind` other ends: what is likely, then what may be."""
    places_m, places = _nodes(equations.network, equations.terminal, far, span_m)
    at = equations.thevenin(places)
    responses = [equations.respond(at, each) for each in behind]
    weights = loop_weights(fault_type, equations.local)
    return Search(equations, far, fault_type, weights, places_m, responses, infeed_error_rad)


@functools.lru_cache(16)  # the faults of one line share them
def _nodes(
    network: Network, near: Terminal, far: Terminal, span_m: Span
) -> tuple[RealArray, Sequence[Place]]:
    places_m = nodes_m(network, near, far, span_m, _NODES)
    return places_m, places_along(network, near, far, places_m.tolist())


@functools.lru_cache(16)
def _finely_m(from_m: float, to_m: float) -> RealArray:
    return np.linspace(from_m, to_m, _FINE)


@functools.cache
def fault_paths(fault_type: FaultType, one_mode: bool = False) -> RealArray:
    """Columns for the currents that a fault of this type may draw."""
    phases = fault_type.phases
    if len(phases) == 3:
        return np.asarray(AERIAL.T)
    paths = np.eye(3)[:, phases]
    return paths @ [[1], [-1]] if one_mode and len(phases) == 2 else paths


def _along(volts: ComplexArray, amperes: ComplexArray) -> ComplexArray:
    turned: ComplexArray = volts * np.exp(-1j * np.angle(amperes))
    return turned


def _root_m(places_m: RealArray, values: RealArray, before: int) -> float:
    """The zero between two places, on the smoother of the parabolas through them and a third.

    The other may span a joint between sections, where the slope breaks.
    """
    slopes = np.diff(values) / np.diff(places_m)
    bends = (np.diff(slopes) / (places_m[2:] - places_m[:-2]))[max(0, before - 1) : before + 1]
    bend = bends[np.argmin(abs(bends))]
    low_m, high_m = places_m[before : before + 2]
    found_m = low_m
    for _ in range(4):
        found_m = low_m - values[before] / (slopes[before] + bend * (found_m - high_m))
        found_m = min(max(found_m, low_m), high_m)
    return float(found_m)
