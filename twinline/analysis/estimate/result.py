"""What `estimate` returns, as data and as words."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from linemath.estimation.correction import Reach
from linemath.estimation.estimate import (
    LABELS,
    EstimatedImpedance,
    EventFit,
    figures_json,
    ohm_pair,
)
from linemath.finding import Finding
from twinline.reports.impedance import polar, rectangular

_FORMS = {
    "z1_prefault": "Z1 from before the fault (7)",
    "z1_faulted_network": "Z1 from the faulted network (13)",
    "z0_incremental": "Z0 from incremental quantities (12)",
    "z0_faulted_network": "Z0 from the faulted network (14)",
}
_DISTANCE_BY = {
    "user": "starting from the distance given",
    "travelling_wave": "starting from travelling waves",
    "two_ended": "from both ends' phasors alone",
}


def _percent(share: float | None) -> float | None:
    return None if share is None else 100 * share


@dataclass(frozen=True)
class EventUsed:
    fit: EventFit
    distance_by: str
    coupled: bool  # the paper's equations then measure the two circuits together
    channels: Mapping[str, str]  # for each end's record, the channels that were used

    def to_json(self) -> dict[str, object]:
        fit = self.fit
        distance_m, margin_m = fit.distance_m, fit.distance_uncertainty_m
        return {
            "distance_km": None if distance_m is None else distance_m / 1e3,
            "distance_uncertainty_km": None if margin_m is None else margin_m / 1e3,
            "distance_by": self.distance_by,
            "line_angle_deg": math.degrees(fit.line_angle_rad),
            "synchronised": fit.clock_error_s is None,
            "methods": {f"{name}_ohm": ohm_pair(fit.closed_forms.get(name)) for name in _FORMS},
            "channels": dict(self.channels),
        }

    def sentence(self) -> str:
        fit = self.fit
        load = f"{abs(math.degrees(fit.line_angle_rad)):.1f}° across the line before it"
        if fit.distance_m is None or fit.distance_uncertainty_m is None:
            return f"The fault was not placed on this circuit; {load}."
        place = f"{fit.distance_m / 1e3:.2f} ± {fit.distance_uncertainty_m / 1e3:.2f} km"
        return f"Fault at {place}, {_DISTANCE_BY[self.distance_by]}; {load}."

    def form_rows(self) -> list[list[str]]:
        found = ((label, self.fit.closed_forms.get(name)) for name, label in _FORMS.items())
        caution = ", blind to the coupling" if self.coupled else ""
        return [[label + caution, rectangular(ohm), polar(ohm)] for label, ohm in found if ohm]


@dataclass(frozen=True)
class LineEstimate:
    """Impedances are the whole line's in primary ohms, and None where the events cannot show them.

    The mappings have the keys z1, z0, z0m and z0_plus_z0m.
    """

    figures: Mapping[str, EstimatedImpedance]
    settings_ohm: Mapping[str, complex]  # what the line file says
    corrected_ohm: Mapping[str, complex]  # what the corrected one says instead
    zone1: Reach
    events: tuple[EventUsed, ...]
    warnings: tuple[Finding, ...]
    files: tuple[Path, ...] = ()

    @property
    def z1_ohm(self) -> complex | None:
        return self._ohm("z1")

    @property
    def z0_ohm(self) -> complex | None:
        return self._ohm("z0")

    @property
    def z0m_ohm(self) -> complex | None:
        return self._ohm("z0m")

    def _ohm(self, name: str) -> complex | None:
        return self.figures[name].ohm if name in self.figures else None

    def to_json(self) -> dict[str, object]:
        return {
            "schema": 1,
            **figures_json(self.figures),
            "settings": {f"{name}_ohm": ohm_pair(self.settings_ohm.get(name)) for name in LABELS},
            "corrected": {f"{name}_ohm": ohm_pair(ohm) for name, ohm in self.corrected_ohm.items()},
            "zone1_reach_percent": {k: _percent(v) for k, v in self.zone1._asdict().items()},
            "events": [event.to_json() for event in self.events],
            "warnings": [warning.to_json() for warning in self.warnings],
        }

    def table(self) -> tuple[list[str], list[list[str]]]:
        headings = ["", "Estimate, Ω", "", "Uncertainty", "Line file, Ω", "The line file is"]
        rows = []
        for name, label in LABELS.items():
            figure, setting = self.figures.get(name), self.settings_ohm.get(name)
            told = "not given" if setting is None else polar(setting)
            if figure:
                uncertainty = f"± {100 * figure.uncertainty:.1f} %"
                ohm = rectangular(figure.ohm), polar(figure.ohm)
                rows.append([label, *ohm, uncertainty, told, _verdict(setting, figure)])
            elif name in ("z1", "z0") or setting is not None:
                rows.append([label, "not shown", "", "", told, ""])
        return headings, rows

    def reach_sentence(self) -> str | None:
        intended, phase, earth = self.zone1
        loops = (("phase", phase), ("earth", earth))
        ends = [f"{100 * share:.1f} % for {kind} faults" for kind, share in loops if share]
        if not ends:
            return None
        return (
            f"A zone 1 set to {100 * intended:.0f} % from the line file ends at "
            f"{' and '.join(ends)}. Setting it from the corrected values removes that error."
        )


def _verdict(setting: complex | None, figure: EstimatedImpedance) -> str:
    if setting is None:
        return ""
    off = abs(setting / figure.ohm - 1)
    return f"{100 * off:.1f} % off: {'wrong' if off > figure.uncertainty else 'consistent'}"
