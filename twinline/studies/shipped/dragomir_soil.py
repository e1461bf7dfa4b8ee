"""Dragomir and Dragomir (2017): what the soil, and heat, do to one- and two-end fault location.

The system is theirs. Their tower is only a drawing, so this is a usual flat one for 400 kV with
their twin 450 mm² conductors, and their sources, given only in MVA, have X/R = 10 and Z0 = Z1.
"""

import cmath
import functools
import math
from collections.abc import Sequence
from typing import Any

from linemath.constants.phasing import fully_transposed
from linemath.constants.tower import Conductor, TowerGeometry, resistance_at
from linemath.location.lumped import dragomir_one_end_m, dragomir_two_end_m
from linemath.network import Fault, FaultType, Network, Section, Source
from merging_unit.options import PlantOptions
from twinline.studies.model import Case, Plot, Row, Study, Table
from twinline.studies.shipped._open_loop import ENDS, phasors_of, single_line

_LENGTH_KM, _FREQUENCY_HZ, _NOMINAL_V = 100, 50.0, 400e3
_AS_SET = (100, 20)  # ohm-metres and °C
_SOILS = {20: "wet loam", 50: "chernozem", 80: "clay", 200: "loess", 300: "sand"}
_CONDITIONS = (_AS_SET, *((soil, 20) for soil in _SOILS), (100, -20), (100, 80))
_METHODS = {"one_end": "One end (10)", "two_end": "Two ends (13)"}


def study() -> Study:
    cases = [
        {"soil_ohm_m": soil, "temperature_c": temperature, "distance_km": distance}
        for soil, temperature in _CONDITIONS
        for distance in range(0, _LENGTH_KM + 1, 10)
    ]
    description = (
        "Bolted earth faults on a 400 kV, 100 km line, located with settings for 100 Ω·m and 20 °C "
        "while the soil or the temperature is another. As in Dragomir's equation 14, the error is "
        "the answer under the set conditions less the answer under these."
    )
    return Study("dragomir-soil", description, cases, _shoot, _tabulate, _draw)


@functools.cache
def _network(soil_ohm_m: float, temperature_c: float) -> Network:
    r_ohm_per_m = resistance_at(0.0643e-3, temperature_c)
    phases = [
        Conductor(1, phase, 11.5 * (phase - 1), 15.0, 0.0146, 0.0118, r_ohm_per_m, 2, 0.4)
        for phase in range(3)
    ]
    earth_wires = [Conductor(None, 0, x_m, 23.0, 0.0063, 0.0005, 1.9e-3) for x_m in (-7.5, 7.5)]
    tower = TowerGeometry((*phases, *earth_wires))
    z = fully_transposed(tower.z_ohm_per_m(_FREQUENCY_HZ, soil_ohm_m))
    c = fully_transposed(tower.c_f_per_m()).real
    z_s, z_r = (cmath.rect(_NOMINAL_V**2 / va, math.atan(10)) for va in (3000e6, 1000e6))
    sources = Source("S", z_s, z_s), Source("R", z_r, z_r)
    return single_line(_FREQUENCY_HZ, _NOMINAL_V, Section((1,), 1e3 * _LENGTH_KM, z, c), sources)


def _shoot(case: Case) -> dict[str, Any]:
    real, settings = _network(case["soil_ohm_m"], case["temperature_c"]), _network(*_AS_SET)
    fault = Fault(FaultType.AG, 1, 1e3 * case["distance_km"], inception_angle_rad=math.pi / 4)
    near, far = phasors_of(real, fault, PlantOptions(), cleared_after_cycles=4)
    found_m = {
        "one_end": dragomir_one_end_m(settings, ENDS[0], near, FaultType.AG),
        "two_end": dragomir_two_end_m(settings, ENDS[0], near, far),
    }
    z1, z0 = real.z1_ohm(1), real.z0_ohm(1)
    line = {"r1_ohm": z1.real, "x1_ohm": z1.imag, "r0_ohm": z0.real, "x0_ohm": z0.imag}
    return line | {f"{name}_km": None if m is None else m / 1e3 for name, m in found_m.items()}


def _under(rows: Sequence[Row], condition: tuple[int, int]) -> dict[int, Row]:
    return {
        row["case"]["distance_km"]: row
        for row in rows
        if (row["case"]["soil_ohm_m"], row["case"]["temperature_c"]) == condition
    }


def _errors_percent(
    rows: Sequence[Row], condition: tuple[int, int], method: str
) -> dict[int, float]:
    as_set, key = _under(rows, _AS_SET), f"{method}_km"
    return {
        km: 100 * (as_set[km][key] - row[key]) / _LENGTH_KM
        for km, row in _under(rows, condition).items()
        if km in as_set
    }


def _label(condition: tuple[int, int]) -> str:
    soil, temperature = condition
    return f"{soil} Ω·m, {_SOILS[soil]}" if soil in _SOILS else f"{soil} Ω·m, {temperature} °C"


def _tabulate(rows: Sequence[Row]) -> list[Table]:
    table = []
    for condition in _CONDITIONS:
        if line := next(iter(_under(rows, condition).values()), None):
            errors = (_errors_percent(rows, condition, method).values() for method in _METHODS)
            ohms = (f"{line[f'{key}_ohm']:.2f}" for key in ("r1", "x1", "r0", "x0"))
            worst = (f"{max(each, key=abs):z.3f}" if each else None for each in errors)
            table.append([_label(condition), *ohms, *worst])
    headings = ["Conditions", "R1", "X1", "R0", "X0", *_METHODS.values()]
    return [Table("The line in ohms, and the worst error in % of its length", headings, table)]


def _draw(rows: Sequence[Row]) -> list[Plot]:
    from twinline.reports.plots import figure

    plots = []
    for name, caption, conditions in (
        ("soil", "Error caused by the soil (Figs. 7 and 8)", _CONDITIONS[1:-2]),
        ("temperature", "Error caused by the conductors' temperature", _CONDITIONS[-2:]),
    ):
        drawing, panels = figure(height=3.4, columns=2)
        panels[1].sharey(panels[0])
        for axes, (method, title) in zip(panels, _METHODS.items(), strict=True):
            for condition, marker in zip(conditions, "os^vD", strict=False):
                errors = _errors_percent(rows, condition, method)
                axes.plot(
                    list(errors),
                    list(errors.values()),
                    marker=marker,
                    markersize=4,
                    label=_label(condition),
                )
            axes.set(title=title, xlabel="km from S", ylabel="% of the line")
        panels[1].legend(fontsize="small")
        plots.append(Plot(name, caption, drawing))
    return plots
