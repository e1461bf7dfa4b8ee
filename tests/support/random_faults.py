"""Seeded random lines and faults, as scenario data, for measuring the protection."""

import cmath
import math

import numpy as np

from linemath.constants.phasing import fully_transposed
from linemath.constants.tower import Conductor, TowerGeometry
from linemath.network import FaultType, sequence_values

TYPES = [each.value for each in FaultType]
STATES = ["in_service", "open", "earthed", "none"]
ZONE1_REACH = 0.8
# By kV: half the distance between circuits, the phases' spacing, subconductors and their ohm/km.
_TOWERS = {132: (3.2, 3.8, 1, 0.12), 230: (4.5, 6.0, 1, 0.06), 400: (7.0, 8.5, 2, 0.06)}


def log_uniform(rng, least, most):
    return float(np.exp(rng.uniform(np.log(least), np.log(most))))


def pick(rng, choices):
    return choices[rng.integers(len(choices))]


def random_line(rng, state, transposed=True, longest_km=150):
    """A `[line]` table for a double-circuit tower, and the line's Z1."""
    kv, hz = pick(rng, list(_TOWERS)), pick(rng, [50, 60])
    length_km = log_uniform(rng, 15, longest_km)
    across, apart, bundle, r = _TOWERS[kv]
    orders = [(0, 1, 2), pick(rng, [(0, 1, 2), (2, 1, 0)])][: 1 if state == "none" else 2]
    conductors = tuple(
        Conductor(
            n + 1,
            phase,
            (2 * n - 1) * across,
            15 + level * apart,
            0.015,
            0.012,
            r / 1e3,
            bundle,
            0.45,
        )
        for n, order in enumerate(orders)
        for phase, level in enumerate(order)
    )
    tower = TowerGeometry(conductors)
    z, c = 1e3 * tower.z_ohm_per_m(hz, log_uniform(rng, 30, 1000)), 1e12 * tower.c_f_per_m()
    if transposed:
        z, c = fully_transposed(z), fully_transposed(c).real
    line = {"frequency_hz": hz, "nominal_kv": kv, "length_km": length_km, "parallel_state": state}
    line |= {
        "r_ohm_per_km": z.real.tolist(),
        "x_ohm_per_km": z.imag.tolist(),
        "c_nf_per_km": c.tolist(),
    }
    return line, sequence_values(z[:3, :3])[0] * length_km


def random_source(rng, line_ohm, sir):
    z1 = cmath.rect(sir * abs(line_ohm), math.radians(rng.uniform(75, 88)))
    z0 = cmath.rect(rng.uniform(0.8, 3) * abs(z1), math.radians(rng.uniform(70, 86)))
    return {"z1_ohm": [z1.real, z1.imag], "z0_ohm": [z0.real, z0.imag]}


def random_system(rng, state, sirs, equal=False, **line_options):
    """Lines and sources. Charging is kept from raising the voltage by more than about a tenth."""
    while True:
        line, z1 = random_line(rng, state, **line_options)
        susceptance = 2 * math.pi * line["frequency_hz"] * 12e-9 * line["length_km"]
        if min(sirs) * abs(z1) * susceptance < 0.1 and max(sirs) * abs(z1) * susceptance < 0.3:
            break
    near = random_source(rng, z1, sirs[0])
    far = near if equal else random_source(rng, z1, sirs[1])
    # No more than 3 kA flows, however strong the sources.
    most_deg = min(
        20, math.degrees(3 * abs(z1) * (1 + 2 * sum(sirs)) / (line["nominal_kv"] / 1.73))
    )
    data = {"line": line, "source_s": near, "source_r": far}
    return data | {"load_angle_deg": rng.uniform(-most_deg, most_deg)}


def random_fault(rng, most_ohm=0.0, **place):
    kind = pick(rng, TYPES)
    resistive = most_ohm > 0 and rng.random() < 0.6
    earth_ohm, phase_ohm = (
        resistive * rng.uniform(0, most_ohm),
        resistive * rng.uniform(0, most_ohm / 5),
    )
    fault = {"type": kind, "inception_angle_deg": rng.uniform(0, 360), **place}
    fault["rf_ohm"] = earth_ohm if kind.endswith("G") else phase_ohm
    return fault | ({"rf_phase_ohm": phase_ohm} if len(kind) == 3 and kind != "ABC" else {})


def zone1_alone(data, vt):
    """With no pilot, what trips first at S1 is zone 1 or nothing."""
    return data | {"instruments": {"vt": vt}, "protection": {"pilot": "none"}}


def speed_case(seed, vt):
    """Bolted, at 70 % of zone 1's reach, between sources of SIR 1."""
    rng = np.random.default_rng([1, seed])
    data = random_system(rng, pick(rng, ["in_service", "none"]), (1, 1))
    data["fault"] = random_fault(rng, circuit=1, distance_pu=0.7 * ZONE1_REACH)
    return zone1_alone(data, vt)


def reach_case(seed, vt):
    """Bolted, at 80 % of zone 1's reach, with SIR up to 10 and in any parallel state."""
    rng = np.random.default_rng([2, seed])
    sirs = (pick(rng, [10, log_uniform(rng, 0.1, 10)]), log_uniform(rng, 0.1, 10))
    equal = rng.random() < 0.5
    data = random_system(rng, pick(rng, STATES), (sirs[0], sirs[0]) if equal else sirs, equal)
    data["fault"] = random_fault(rng, circuit=1, distance_pu=0.8 * ZONE1_REACH)
    return zone1_alone(data, vt)


def overreach_case(seed, vt):
    """At 105 % of zone 1's reach, on a single circuit or between equal sources; SIR 0.1 to 30."""
    rng = np.random.default_rng([3, seed])
    state, sirs = pick(rng, STATES), [log_uniform(rng, 0.1, 30) for _ in "SR"]
    equal = state != "none"
    data = random_system(rng, state, (sirs[0], sirs[0]) if equal else sirs, equal)
    data["fault"] = random_fault(rng, 40, circuit=1, distance_pu=1.05 * ZONE1_REACH)
    return zone1_alone(data, vt)


def far_bus_case(seed, vt):
    """At the far bus, in any parallel state; SIR 0.1 to 30 at each end."""
    rng = np.random.default_rng([4, seed])
    sirs = [log_uniform(rng, 0.1, 30) for _ in "SR"]
    data = random_system(rng, pick(rng, STATES), sirs, transposed=rng.random() < 0.7)
    data["fault"] = random_fault(rng, 40, bus="R")
    return zone1_alone(data, vt)


def security_case(seed):
    """On circuit 2 or at a bus, with capacitor VTs and CTs that saturate.

    A CT saturates at 1 to 16 times the symmetrical current of a fault at the far end of its
    circuit, and starts with up to 80 % of remanence.
    """
    rng = np.random.default_rng([5, seed])
    at_bus = rng.random() < 0.35
    sirs = [log_uniform(rng, 0.1, 30) for _ in "SR"]
    state = pick(rng, STATES) if at_bus else "in_service"
    data = random_system(rng, state, sirs, transposed=rng.random() < 0.7, longest_km=190)
    place = (
        {"bus": pick(rng, "SR")}
        if at_bus
        else {"circuit": 2, "distance_pu": rng.uniform(0.01, 0.99)}
    )
    data["fault"] = random_fault(rng, 40, **place)
    line = data["line"]
    line_ohm = (line["x_ohm_per_km"][0][0] - line["x_ohm_per_km"][0][1]) * line["length_km"]
    through_a = 1e3 * line["nominal_kv"] / math.sqrt(3) / (line_ohm * (1 + min(sirs)))
    data["bay"] = {}
    for name in ("S1", "R1") if state == "none" else ("S1", "R1", "S2", "R2"):
        saturation_v = min(log_uniform(rng, 1, 16) * through_a / 400 * 2, 10_000)
        data["bay"][name] = {
            "instruments": {"ct_saturation_v": max(saturation_v, 30)},
            "breaker": {"open_cycles": rng.uniform(2, 4)},
        }
    data["instruments"] = {
        "vt": pick(rng, ["cvt", "cvt_active"]),
        "ct": "saturating",
        "ct_remanence_bound": 0.8,
        "ratio_error_bound_percent": 0.5,
        "angle_error_bound_deg": 0.3,
    }
    return data | {"seed": seed}


def internal_case(seed):
    """Anywhere on circuit 1, through up to 45 ohms, in any parallel state; SIR 0.1 to 5."""
    rng = np.random.default_rng([6, seed])
    sirs = [log_uniform(rng, 0.1, 5) for _ in "SR"]
    data = random_system(
        rng, pick(rng, STATES), sirs, transposed=rng.random() < 0.7, longest_km=190
    )
    return data | {"fault": random_fault(rng, 45, circuit=1, distance_pu=rng.uniform(0.01, 0.99))}
