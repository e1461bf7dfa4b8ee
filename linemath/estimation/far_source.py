"""Learn the source behind the far bus from the faults that a line's bays have measured.

The far end's own record shows that source directly, and so does a fault behind this bay. So does
one on the line, while a parallel circuit's currents place it. Without those, an earth fault still
shows how the zero and the negative sequence are shared out at its place, and faults at several
places then give both impedances.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from linemath.estimation import least_squares
from linemath.estimation.earlier_fault import EarlierFault, lacks_far_source, latest
from linemath.estimation.least_squares import Prior, Values
from linemath.finding import Finding
from linemath.location.equations import Equations
from linemath.location.parallel import check_parallel
from linemath.location.profile import fault_paths
from linemath.location.result import Location
from linemath.location.tolerances import CHANNEL_BOUNDS, LineVariants, sensitivities
from linemath.network import ComplexArray, Network, RealArray, Source, Terminal
from linemath.paths import places_along
from linemath.signals.components import AERIAL, EARTH

_NODES = 17
_FLOOR = 0.001  # of a change in current: what two faults' measurements do not share
_EXACT, _QUIET = 0.01, 0.2  # of the usual errors, and of what two faults do not share
_MOST_MISFIT = 9.0  # for each fault; past it, the oldest is of a system that has changed since
_MOST_DEVIATION = 0.9  # of the logarithm of its size: more is no better than a guess
# Of an `Equations`' errors, all faults share the bay's six channels, which follow its drift, and
# the line's four variants, which come last.
_SHARED = [*range(1, 7), *range(-4, 0)]
# A stiff source and a weak one: the logarithm of its size over the line's, and its angle.
_PRIORS = [
    {
        "z1": Prior([size, np.radians(80)], [1.3, np.radians(6)]),
        "z0": Prior([size - 0.5, np.radians(78)], [1.6, np.radians(10)]),
    }
    for size in (-1.5, 0.5)
]


def needs_far_source(network: Network, found: Location) -> bool:
    """Whether one end's answer rests on a guess of it."""
    tied = found.method == "mutual_difference" and network.twins(found.terminal.circuit)
    placed = found.range_m or found.has("range_too_wide")
    if tied or not placed or found.method == "open_far_end":
        return False
    return lacks_far_source(network, found.terminal)


def with_learnt_source(
    network: Network,
    found: Location,
    locate: Callable[[Network], Location],
    earlier: Sequence[EarlierFault],
    present: EarlierFault | None,
) -> Location:
    """`found` is what `locate` gives on `network`. It stands unless earlier faults better it."""
    faults = [each for each in latest(earlier) if each.shows_source_for(network, found.terminal)]
    if not (faults and needs_far_source(network, found)):
        return found
    if not (fit := _best_fit(network, found.terminal, faults, present)):
        return found
    z1_ohm = complex(_ohm(network.z1_ohm(found.terminal.circuit), fit.value("z1")))
    source = Source(network.remote(found.terminal).bus, z1_ohm, None, learnt=True)
    again = locate(replace(network, sources=(*network.sources, source)))
    if (range_m := again.range_m) is None or not (present or "remote_source" in again.methods_m):
        return found
    if present and again.method == "remote_source":
        # The fit knows the source's Z0 too, which steadies a place that its Z1 alone leaves loose.
        at_m = float(fit.value(f"place {len(faults)}")) * again.length_m
        if not -0.1 < at_m / again.length_m < 1.1:
            return found
        again = again.with_methods({**again.methods_m, "learnt_source": at_m})
        again = again.answered(network, "learnt_source", at_m, range_m)
    message = (
        f"The source at {source.bus} was taken to be {z1_ohm.real:.3g} + j{z1_ohm.imag:.3g} ohms, "
        "as earlier faults show it. The range allows for any other."
    )
    return again.warned(Finding("source_learnt", message))


def _best_fit(
    network: Network,
    terminal: Terminal,
    earlier: Sequence[EarlierFault],
    present: EarlierFault | None,
) -> least_squares.FitSolution | None:
    """To the present fault and the latest ones that agree with it, if they show the source."""
    models = [
        _SeenFromHere(network, each, str(n))
        if each.terminal == terminal
        else _SeenFromThere(network, each)
        for n, each in enumerate([*earlier, present] if present else earlier)
    ]
    while len(models) > bool(present):
        fits = [fit for source in _PRIORS for fit in _fits(models, source)]
        if min(each.misfit for _, each in fits) < _MOST_MISFIT * len(models):
            break
        del models[0]
    else:
        return None
    _, best = min(fits, key=lambda each: each[0])
    _, deviation = best.derived(least_squares.FitEquations(["z1"], lambda values: values["z1"]))
    return best if deviation < _MOST_DEVIATION else None


def _fits(
    models: Sequence["_SeenFromHere | _SeenFromThere"], source: Mapping[str, Prior]
) -> Iterator[tuple[float, least_squares.FitSolution]]:
    """With the errors that the line's data and the records may have, and then with far less.

    Each comes after its improbability.
    """
    solution = None
    for share, noise in ((1, 1), (_EXACT, _QUIET)):
        priors, problem = dict(source), []
        for each in models:
            priors |= each.places
            priors |= {name: Prior(0, share * it / np.sqrt(3)) for name, it in each.bounds.items()}
            unknowns = [*source, *each.places, *each.bounds]
            problem.append(least_squares.FitEquations(unknowns, partial(each.residuals, noise)))
        solution = least_squares.solve(priors, problem, solution)
        spare = sum(each.equations for each in models)
        yield solution.improbability + 2 * spare * np.log(noise), solution


def _ohm(line_ohm: complex, value: RealArray) -> ComplexArray:
    return np.asarray(abs(line_ohm) * np.exp(value[..., 0] + 1j * value[..., 1]))


class _SeenFromThere:
    """The far bus's change of voltage, against that of the current which it feeds to the line."""

    def __init__(self, network: Network, fault: EarlierFault) -> None:
        self.equations = 4
        self.places: dict[str, Prior] = {}
        self.bounds = {"far errors": np.tile(CHANNEL_BOUNDS, (6, 1))}
        self._line_ohm, bay = network.z1_ohm(fault.terminal.circuit), fault.bay
        self._change = np.concatenate([bay.fault_v - bay.prefault_v, fault.infeed_a(network)])
        self._error_a = _FLOOR * np.linalg.norm(self._change[3:]) + fault.drift_a

    def residuals(self, noise: float, values: Values) -> RealArray:
        z1_ohm = _ohm(self._line_ohm, values["z1"])[:, None]
        volts, amperes = np.hsplit(self._change * (1 + values["far errors"] @ [1, 1j]), 2)
        left_a = (volts + z1_ohm * amperes) @ AERIAL.T / (z1_ohm + self._line_ohm)
        return np.asarray(np.hstack([left_a.real, left_a.imag]) / (noise * self._error_a))


class _SeenFromHere:
    """One fault's equations, as straight lines between some places and in each error."""

    def __init__(self, network: Network, fault: EarlierFault, name: str) -> None:
        near, bay, far = fault.terminal, fault.bay, network.remote(fault.terminal)
        self._name = name
        self._z1_ohm, self._z0_ohm = network.z1_ohm(near.circuit), network.z0_ohm(near.circuit)
        self._paths = fault_paths(fault.fault_type) if fault.fault_type else np.zeros((3, 0))
        self._error_a = _FLOOR * np.linalg.norm(bay.fault_a - bay.prefault_a) + fault.drift_a
        network = network.with_states(fault.states)
        checked = check_parallel(network, near, bay, fault.parallel_currents)
        line = LineVariants(network, bay.frequency_hz)
        equations = Equations(line, {near: bay}, far, checked.usable, checked.tied)
        places_m = np.linspace(0, network.length_m(near.circuit), _NODES).tolist()
        at = equations.thevenin(places_along(network, near, far, places_m))
        response = equations.respond(at, {})

        modes = np.vstack([AERIAL, EARTH])
        spare = equations.spare_aerial / self._z1_ohm, equations.spare_earth / self._z0_ohm
        rows = np.vstack([modes @ equations.volts(far), modes @ equations.infeed(far), *spare])
        # The rows are the fault's three voltages, and then those of the far bus.
        volts = response.prefault_v + response.change_v
        measured = np.concatenate([volts, (rows @ response.mismatch).repeat(_NODES, 1)], axis=2)
        per_a = np.concatenate([response.change_v_per_a, rows @ response.mismatch_per_a], axis=2)
        per_a = (per_a @ self._paths)[..., None] * np.eye(measured.shape[-1])[0]
        # [variant, place, row, the measurements and then each path of the fault's current, column]
        terms = np.concatenate([measured[..., None, :], per_a], axis=3)
        self._terms, slopes = terms[0, ..., 0], sensitivities(terms)
        own = list(range(7, len(equations.bounds) - 4))
        self.equations = 2 * (len(rows) - 3 - self._paths.shape[1]) + bool(fault.fault_type)
        self._slopes = slopes[..., _SHARED + own]
        self.places = {f"place {name}": Prior(fault.share, 0.3)}
        self.bounds = {"errors": equations.bounds[_SHARED], f"errors {name}": equations.bounds[own]}

    def residuals(self, noise: float, values: Values) -> RealArray:
        position = values[f"place {self._name}"] * (_NODES - 1)
        errors = np.hstack([values["errors"], values[f"errors {self._name}"]]) @ [1, 1j]
        first = position.astype(int).clip(0, _NODES - 2)
        before, after = (
            self._terms[node] + np.einsum("trpe,te->trp", self._slopes[node], errors)
            for node in (first, first + 1)
        )
        terms = before + (position - first)[:, None, None] * (after - before)
        volts, far_v, far_a, spare_a = np.split(terms, [3, 6, 9], axis=1)
        z1_ohm, z0_ohm = _ohm(self._z1_ohm, values["z1"]), _ohm(self._z0_ohm, values["z0"])
        sources_ohm = np.column_stack([z1_ohm, z1_ohm, z0_ohm])[..., None]
        loops_ohm = sources_ohm + np.array([[self._z1_ohm], [self._z1_ohm], [self._z0_ohm]])
        rows_a = np.concatenate([(far_v + sources_ohm * far_a) / loops_ohm, spare_a], axis=1)
        fitted_a = -np.linalg.pinv(rows_a[..., 1:]) @ rows_a[..., :1]
        columns = np.concatenate([np.ones((len(terms), 1, 1)), fitted_a], axis=1)
        left_a, fault_v, fault_a = rows_a @ columns, volts @ columns, self._paths @ fitted_a
        reactive_a = (fault_v * fault_a.conj()).sum(axis=1).imag / abs(self._z1_ohm)
        reactive_a /= np.linalg.norm(fault_a, axis=1) + 1e-9
        found_a = np.hstack([left_a[..., 0].real, left_a[..., 0].imag, reactive_a])
        return np.asarray(found_a / (noise * self._error_a))
