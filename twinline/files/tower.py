"""Tower files: where the conductors hang, and the soil beneath them."""

import math
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path
from typing import Annotated, Literal, NamedTuple

import numpy as np
from pydantic import BeforeValidator, Field

from linemath.constants import tower
from linemath.constants.carson import EarthModel
from linemath.constants.tower import Conductor, TowerGeometry
from twinline.files.syntax.documents import Refusal, Table, read_document, under

MAX_CIRCUITS = 8
MAX_CONDUCTORS = 40
MAX_SECTIONS = 100
_LEAST_GMR = 0.02  # of the radius; stranded conductors have ten times that or more

_Soil = Annotated[float, Field(ge=0.01, le=1e6)]
_Length = Annotated[float, Field(ge=0.001, le=5000)]
_Height = Annotated[float, Field(gt=0, le=500)]
_Phasing = Annotated[
    Literal["ABC", "ACB", "BAC", "BCA", "CAB", "CBA"],
    BeforeValidator(lambda text: str(text).upper()),
]


class _Conductor(Table):
    circuit: Annotated[int, Field(ge=0, le=MAX_CIRCUITS)] | None = None
    phase: Literal["A", "B", "C", "earth"]
    """An earth wire has no circuit."""
    x_m: Annotated[float, Field(ge=-2000, le=2000)]
    height_m: _Height
    """Its place at the tower."""
    midspan_height_m: _Height | None = None
    """The mean height is then this plus a third of the sag."""
    diameter_mm: Annotated[float, Field(ge=1, le=500)]
    gmr_mm: Annotated[float, Field(gt=0)] | None = None
    """Of one subconductor. If left out, the GMR is a solid wire's: 0.7788 of the radius."""
    r_ohm_per_km: Annotated[float, Field(ge=0, le=1000)]
    """Of one subconductor, at 20 °C and the line's frequency."""
    temperature_coefficient_per_k: Annotated[float, Field(ge=0, le=0.01)] = tower.ALUMINIUM_PER_K
    """The default is aluminium's."""
    bundle: Annotated[int, Field(ge=1, le=12)] = 1
    bundle_spacing_m: Annotated[float, Field(ge=0, le=3)] | None = None
    """A regular polygon with a level top, so a twin is horizontal."""


class _Section(Table):
    name: str = ""
    length_km: _Length
    soil_ohm_m: _Soil | None = None
    """The section's own. The soil is the file's, if left out."""
    phasing: Annotated[list[_Phasing], Field(max_length=MAX_CIRCUITS)] | None = None
    """For each circuit, the phases that hang where A, B and C are listed: `["BCA", "ABC"]`."""


class _TowerFile(Table):
    frequency_hz: Annotated[float, Field(ge=10, le=1000)]
    """Nominal."""
    soil_ohm_m: _Soil | None = None
    """Needed, unless every section has its own."""
    length_km: _Length | None = None
    nominal_kv: Annotated[float, Field(gt=0, le=1500)] | None = None
    """For the line file, which needs a length."""
    earth_model: EarthModel = EarthModel.CARSON
    """Carson's whole integral, or its leading terms."""
    temperature_c: Annotated[float, Field(ge=-60, le=300)] = 20.0
    """Of the phase conductors. Earth wires stay at 20 °C."""
    transposed: bool = False
    """Averages each circuit's phases, which leaves only zero-sequence coupling."""
    conductor: Annotated[list[_Conductor], Field(max_length=MAX_CONDUCTORS)]
    """Each phase and earth wire."""
    section: Annotated[tuple[_Section, ...], Field(max_length=MAX_SECTIONS)] = ()
    """Stretches with their own soil or phasing, from bus S."""


class TowerSection(NamedTuple):
    name: str
    length_m: float
    soil_ohm_m: float
    phasing: list[str]  # for each circuit


@dataclass(frozen=True)
class TowerLine:
    tower: TowerGeometry
    frequency_hz: float
    nominal_v: float | None
    earth_model: EarthModel
    transposed: bool
    stretches: tuple[TowerSection, ...]
    length_known: bool  # if not, there is one stretch of a kilometre


def load_tower(path: str | Path, *, needs_length: bool = False) -> TowerLine:
    document = read_document(path)
    given = document.validate(_TowerFile)
    with document.refusing():
        conductors = []
        for index, table in enumerate(given.conductor):
            with under("conductor", index):
                conductors.append(_conductor(table, given.temperature_c))
        _check_circuits(conductors)
        _check_clearances(conductors)
        geometry = TowerGeometry(tuple(conductors))
        length_known = bool(given.length_km or given.section)
        if needs_length and not length_known:
            raise Refusal("length_km", "is missing, and a line file needs it. Add it at the top.")
        return TowerLine(
            geometry,
            given.frequency_hz,
            given.nominal_kv and 1e3 * given.nominal_kv,
            given.earth_model,
            given.transposed,
            _stretches(given, len(geometry.circuits)),
            length_known,
        )


def _conductor(given: _Conductor, temperature_c: float) -> Conductor:
    is_earth = given.phase == "earth"
    radius_m = given.diameter_mm / 2e3
    if not is_earth and not given.circuit:
        raise Refusal("circuit", "must be given for a phase conductor. Number circuits from 1.")
    if given.gmr_mm and not 1e-30 < given.gmr_mm <= given.diameter_mm / 2:
        raise Refusal("gmr_mm", "must be less than the radius. Check that both are in millimetres.")
    # A steel earth wire's may be as small as it likes: it stands for the flux inside the steel.
    if given.gmr_mm and not is_earth and given.gmr_mm < _LEAST_GMR * given.diameter_mm / 2:
        raise Refusal("gmr_mm", "is far too small for its diameter. Give it in millimetres.")
    if given.bundle > 1 and (given.bundle_spacing_m or 0) <= 2 * radius_m:
        raise Refusal("bundle_spacing_m", "must be given for a bundle, and exceed the diameter.")
    midspan_m = given.midspan_height_m or given.height_m
    if midspan_m > given.height_m:
        raise Refusal("midspan_height_m", "is above height_m. Give the height at the lowest point.")
    # Load heats the phases, and not the earth wires.
    r_ohm_per_km = tower.resistance_at(
        given.r_ohm_per_km, 20 if is_earth else temperature_c, given.temperature_coefficient_per_k
    )
    conductor = Conductor(
        None if is_earth else given.circuit,
        0 if is_earth else "ABC".index(given.phase),
        given.x_m,
        tower.mean_height_m(given.height_m, midspan_m),
        radius_m,
        given.gmr_mm / 1e3 if given.gmr_mm else tower.SOLID_GMR * radius_m,
        r_ohm_per_km / 1e3,
        given.bundle,
        given.bundle_spacing_m or 0.0,
    )
    if conductor.height_m <= conductor.bundle_radius_m + radius_m:
        raise Refusal("height_m", "puts the conductor in the ground. Give it in metres.")
    return conductor


def _check_circuits(conductors: list[Conductor]) -> None:
    seen = set()
    for index, each in enumerate(conductors):
        if each.circuit and (each.circuit, each.phase) in seen:
            raise Refusal(
                ("conductor", index, "phase"),
                f"repeats phase {'ABC'[each.phase]} of circuit {each.circuit}. Correct it, or "
                "describe a bundle in one table, with bundle and bundle_spacing_m.",
            )
        seen.add((each.circuit, each.phase))
    for circuit in sorted({each.circuit for each in conductors if each.circuit}) or [1]:
        for phase, letter in enumerate("ABC"):
            if (circuit, phase) not in seen:
                message = f"has no phase {letter} of circuit {circuit}. Add a [[conductor]] for it."
                raise Refusal("conductor", message)


def _check_clearances(conductors: list[Conductor]) -> None:
    for (first, a), (second, b) in combinations(enumerate(conductors), 2):
        if np.abs(np.subtract.outer(a.places_m(), b.places_m())).min() <= a.radius_m + b.radius_m:
            raise Refusal(
                ("conductor", second, "x_m"),
                f"and height_m make it touch conductor {first + 1}. Correct the place of either.",
            )


def _stretches(given: _TowerFile, circuits: int) -> tuple[TowerSection, ...]:
    sections = given.section or [_Section(length_km=given.length_km or 1.0)]
    total_km = sum(section.length_km for section in sections)
    if given.length_km and not math.isclose(given.length_km, total_km, rel_tol=1e-3):
        raise Refusal("length_km", f"is not the sections' {total_km:g} km. Correct or remove it.")
    stretches = []
    for index, section in enumerate(sections):
        soil_ohm_m = section.soil_ohm_m or given.soil_ohm_m
        if soil_ohm_m is None:
            raise Refusal("soil_ohm_m", "is missing. Add it at the top; 100 is usual if unknown.")
        phasing: list[str] = list(section.phasing or ["ABC"] * circuits)
        if len(phasing) != circuits:
            message = f'needs an entry for each of the {circuits} circuit(s), such as "BCA".'
            raise Refusal(("section", index, "phasing"), message)
        stretches.append(TowerSection(section.name, 1e3 * section.length_km, soil_ohm_m, phasing))
    return tuple(stretches)
