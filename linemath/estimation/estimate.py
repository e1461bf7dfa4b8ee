"""Line impedances from one or several events, each with its uncertainty or a refusal."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from linemath.errors import LineMathError
from linemath.estimation import closed_form, line_model
from linemath.estimation.equations import EventModel, shows_parallel_current
from linemath.estimation.least_squares import FitEquations, FitSolution, Values, solve
from linemath.estimation.line_model import as_complex
from linemath.estimation.observation import KnownLine, Observation
from linemath.finding import Finding
from linemath.network import CircuitState, ComplexArray

MAX_EVENTS = 12
COVERAGE = 2.5  # standard deviations in an uncertainty, which then holds 95 % of complex errors
ROUGH = 0.1  # a figure that is less certain than this comes with a warning
MOST_UNCERTAIN = 0.5  # and past this it is refused
MOST_SENSITIVE = 40.0  # likewise a Z0 that moves by more than this many times the distance
SMALL_ANGLE_RAD = math.radians(2)
_CLOCK_EVIDENCE = 14.0  # the fall in chi-squared that shows a clock to be wrong: 3.7 deviations
_HOPELESS_MISFIT = 12.0  # per equation

_Quantity = Callable[[Values], ComplexArray]
_QUANTITIES: dict[str, _Quantity] = {
    "z1": lambda values: as_complex(values["z1"]),
    "z0": lambda values: as_complex(values["z0"]),
    "z0m": lambda values: as_complex(values["z0"]) * as_complex(values["coupling"]),
    "z0_plus_z0m": lambda values: as_complex(values["z0"]) * (1 + as_complex(values["coupling"])),
}
LABELS = {"z1": "Z1", "z0": "Z0", "z0m": "Z0m", "z0_plus_z0m": "Z0 + Z0m"}


class EstimatedImpedance(NamedTuple):
    ohm: complex
    uncertainty: float  # bounds |error| / |ohm|, so the magnitude and, in radians, the angle


@dataclass(frozen=True)
class EventFit:
    distance_m: float | None  # None: the fault was not on this circuit, or its place is unclear
    distance_uncertainty_m: float | None
    line_angle_rad: float
    clock_error_s: float | None  # how far the remote phasors were turned, if they had to be
    closed_forms: dict[str, complex | None]


@dataclass(frozen=True)
class Estimate:
    figures: dict[str, EstimatedImpedance]  # by the keys of LABELS; those refused are absent
    events: tuple[EventFit, ...]
    warnings: tuple[Finding, ...]

    def to_json(self) -> dict[str, object]:
        """With the paper's closed forms for the first event."""
        forms = self.events[0].closed_forms
        return {
            **figures_json(self.figures),
            "methods": {f"{name}_ohm": ohm_pair(ohm) for name, ohm in forms.items()},
            "warnings": [each.to_json() for each in self.warnings],
        }


def figures_json(figures: Mapping[str, EstimatedImpedance]) -> dict[str, object]:
    found = {f"{name}_ohm": figures.get(name) for name in LABELS}
    percents = {key: each and 100 * each.uncertainty for key, each in found.items()}
    ohms = {key: each and ohm_pair(each.ohm) for key, each in found.items()}
    return {**ohms, "uncertainty_percent": percents}


def ohm_pair(ohm: complex | None) -> list[float] | None:
    return None if ohm is None else [ohm.real, ohm.imag]


def estimate_impedances(line: KnownLine, events: Sequence[Observation]) -> Estimate:
    """Fit one uniform line, transposed or not, to every event at once."""
    if not 1 <= len(events) <= MAX_EVENTS:
        message = f"There are {len(events)} events. Give from 1 to {MAX_EVENTS}."
        raise LineMathError("event_count", message)
    models, solution = _fit_with_clocks_checked(line, list(events))
    fits = tuple(_event_fit(model, solution) for model in models)
    warnings = [w for m, fit in zip(models, fits, strict=True) for w in _event_warnings(m, fit)]
    misfit = solution.misfit / solution.equations
    if misfit > 1:
        warnings.append(_poor_fit(misfit))
    if misfit > _HOPELESS_MISFIT:
        unplaced = (replace(fit, distance_m=None, distance_uncertainty_m=None) for fit in fits)
        return Estimate({}, tuple(unplaced), tuple(warnings))
    wanted, refusals = _within_reach(models, solution)
    figures = {}
    for name in wanted:
        figure = _figure(solution, _QUANTITIES[name], widening=math.sqrt(max(1, misfit)))
        if refusal := _refusal(name, figure):
            refusals.append(refusal)
        else:
            figures[name] = figure
    if rough := [LABELS[name] for name, figure in figures.items() if figure.uncertainty > ROUGH]:
        message = f"These events give {' and '.join(rough)} only roughly. More events would help."
        warnings.append(Finding("rough_estimate", message))
    return Estimate(figures, fits, (*warnings, *refusals))


def _fit(line: KnownLine, events: Sequence[Observation]) -> tuple[list[EventModel], FitSolution]:
    models = [
        EventModel(line, event, f"Observation {n}") for n, event in enumerate(events, start=1)
    ]
    circuits = 2 if any(event.parallel_state for event in events) else 1
    priors = line_model.line_priors(line, circuits, _separates_z0m(events))
    for model in models:
        priors |= model.priors()
    return models, solve(priors, [model.equations() for model in models])


def _fit_with_clocks_checked(
    line: KnownLine, events: list[Observation]
) -> tuple[list[EventModel], FitSolution]:
    best = _fit(line, events)
    for index, event in enumerate(events):
        if event.synchronised and best[1].misfit > _CLOCK_EVIDENCE:
            freed = [*events[:index], replace(event, synchronised=False), *events[index + 1 :]]
            trial = _fit(line, freed)
            if trial[1].misfit < best[1].misfit - _CLOCK_EVIDENCE:
                best, events[index] = trial, freed[index]
    return best


def _has_earth_current(event: Observation) -> bool:
    zero = closed_form.change(event, 0)
    largest_a = max(
        np.abs(bay.fault_a - bay.prefault_a).max() for bay in (event.local, event.remote)
    )
    return bool(max(abs(zero.local_a), abs(zero.remote_a)) > 0.03 * largest_a)


def _separates_z0m(events: Sequence[Observation]) -> bool:
    """Each state of the parallel circuit shows one combination, and its earth current another."""
    earth_faults = [event for event in events if _has_earth_current(event)]
    return len({event.parallel_state for event in earth_faults}) > 1 or any(
        event.parallel_state == CircuitState.EARTHED and shows_parallel_current(event, bay)
        for event in earth_faults
        for bay in (event.local_parallel, event.remote_parallel)
    )


def _within_reach(
    models: list[EventModel], solution: FitSolution
) -> tuple[list[str], list[Finding]]:
    """The figures that these events can show at all, and why not the others."""
    earth_faults = [model for model in models if _has_earth_current(model.event)]
    if not earth_faults:
        message = "Z0 is not given: no current flowed to earth. It takes an earth fault."
        return ["z1"], [Finding("no_earth_fault", message)]
    telling = [m.event for m in earth_faults if _sensitivity(m, solution) <= MOST_SENSITIVE]
    if not telling:
        message = (
            "Z0 is not given: the fault lies where both buses see the same zero-sequence voltage, "
            "so the line shows no drop to measure. It takes a fault at another place."
        )
        return ["z1"], [Finding("z0_unobservable", message)]
    state = telling[0].parallel_state
    if _separates_z0m(telling):
        return list(LABELS), []
    if state is None:
        return ["z1", "z0"], []
    names, message = {
        CircuitState.OPEN: (["z1", "z0"], "Z0m is not given: the parallel circuit was open."),
        CircuitState.IN_SERVICE: (
            ["z1", "z0_plus_z0m"],
            "Between common buses a fault shows only the sum of Z0 and Z0m. Telling them apart "
            "takes another earth fault, with the parallel circuit open or earthed.",
        ),
        CircuitState.EARTHED: (
            ["z1"],
            "Z0 and Z0m are not given: it takes the current in the earthed parallel circuit, or "
            "another earth fault with that circuit in service or open.",
        ),
    }[state]
    return names, [Finding("z0m_not_separable", message)]


def _sensitivity(model: EventModel, solution: FitSolution) -> float:
    event = model.event
    m = float(solution.value(model.key("distance")))
    given = m if event.distance_m is None else event.distance_m / model.line.length_m
    return max(closed_form.z0_sensitivity(_on_one_clock(model, solution), at) for at in (m, given))


def _on_one_clock(model: EventModel, solution: FitSolution) -> Observation:
    turned = model.event.remote.turned(float(solution.value(model.key("clock"))))
    return model.event if model.event.synchronised else replace(model.event, remote=turned)


def _figure(solution: FitSolution, quantity: _Quantity, widening: float) -> EstimatedImpedance:
    pair, deviation = solution.derived(
        FitEquations(
            ("z1", "z0", "coupling"), lambda values: quantity(values)[:, None].view(np.float64)
        )
    )
    ohm = complex(*pair)
    return EstimatedImpedance(ohm, COVERAGE * widening * deviation / abs(ohm))


def _refusal(name: str, figure: EstimatedImpedance) -> Finding | None:
    label = LABELS[name]
    if figure.uncertainty > MOST_UNCERTAIN:
        percent = f"{figure.uncertainty:.0%}" if figure.uncertainty < 1 else "over 100%"
        return Finding(
            f"{name}_too_uncertain",
            f"{label} is not given: it would be uncertain by {percent.replace('%', ' %')}. A known "
            "distance, more load or a fault nearer to one end would narrow that.",
        )
    if figure.ohm.imag <= 0 or figure.ohm.real < -figure.uncertainty * abs(figure.ohm):
        return Finding(
            f"{name}_implausible",
            f"{label} is not given: {figure.ohm:.3g} ohm is not the impedance of a line. Check "
            "the distance, the clocks, and each end's ratios and polarity.",
        )
    return None


def _event_fit(model: EventModel, solution: FitSolution) -> EventFit:
    line, event, key = model.line, _on_one_clock(model, solution), model.key("distance")
    (m,), deviation = solution.derived(FitEquations([key], lambda values: values[key][:, None]))
    placed = bool(event.faulted_phases().any()) and COVERAGE * deviation < ROUGH
    omega = 2 * math.pi * event.local.frequency_hz
    y1 = 1j * omega * line.length_m * float(solution.value("c1"))
    y0 = y1 * float(solution.value("c0_share"))
    forms = {"z1_prefault": closed_form.prefault_z1_ohm(event)}
    at = m if event.distance_m is None else event.distance_m / line.length_m
    if placed and _has_earth_current(event):
        forms["z0_incremental"] = closed_form.incremental_z0_ohm(event, y0, at)
        forms["z0_faulted_network"] = closed_form.faulted_network_ohm(event, 0, y0, at)
    if placed and not event.faulted_phases().all():
        forms["z1_faulted_network"] = closed_form.faulted_network_ohm(event, 2, y1, at)
    return EventFit(
        float(m) * line.length_m if placed else None,
        COVERAGE * deviation * line.length_m if placed else None,
        closed_form.line_angle_rad(event),
        None if event.synchronised else float(solution.value(model.key("clock"))) / omega,
        {
            name: ohm and complex(ohm.real, ohm.imag / model.frequency_pu)
            for name, ohm in forms.items()
        },
    )


def _event_warnings(model: EventModel, fit: EventFit) -> list[Finding]:
    warnings = []
    if abs(fit.line_angle_rad) < SMALL_ANGLE_RAD:
        message = (
            f"{model.name}: the load put only {abs(math.degrees(fit.line_angle_rad)):.1f}° across "
            "the line, where a VT's error counts for more than the line does. Z1 from before the "
            "fault cannot be trusted, so any Z1 given rests on the fault and its distance."
        )
        warnings.append(Finding("small_load_angle", message))
    if fit.clock_error_s is not None:
        message = (
            f"{model.name}: the ends' clocks disagree, so the angle between them had to be fitted "
            "too, which widens every uncertainty. A wrong c1_nf_per_km can look the same."
        )
        warnings.append(Finding("clocks_unsynchronised", message))
    if not model.event.faulted_phases().any():
        message = f"{model.name}: the fault was not on this circuit, so no distance was used."
        warnings.append(Finding("external_fault", message))
    return warnings


def _poor_fit(misfit: float) -> Finding:
    outcome = "Nothing is given" if misfit > _HOPELESS_MISFIT else "The uncertainties were widened"
    return Finding(
        "poor_fit",
        f"The records miss every uniform line by {math.sqrt(misfit):.1f} times their expected "
        f"error. {outcome}. Check the distance, ratios and polarity, and whether the line has a "
        "series capacitor, a reactor, a cable or a tap.",
    )
