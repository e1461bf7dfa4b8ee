"""Seeded power systems of every size, as scenario data: 2 to 400 km, and SIR 0.1 to 50."""

import math

from tests.support import random_faults
from tests.support.random_faults import log_uniform, pick, random_source


def _line(rng, state, least_km, most_km):
    """Its table, its Z1 and its susceptance. Only a long line is sure to be transposed."""
    length_km = log_uniform(rng, least_km, most_km)
    while True:
        transposed = length_km > 150 or rng.random() < 0.6
        line, z1 = random_faults.random_line(rng, state, transposed)
        if length_km < 1.1 * line["nominal_kv"]:
            break
    z1 *= length_km / line["length_km"]
    susceptance = 2 * math.pi * line["frequency_hz"] * 12e-9 * length_km
    return line | {"length_km": length_km}, z1, susceptance


def _instruments(rng, line):
    return {
        "vt": pick(rng, ["ideal", "cvt", "cvt_active"]),
        "vt_side": pick(rng, ["bus", "line"]),
        "ratio_error_bound_percent": 1.0,
        "angle_error_bound_deg": 0.6,
        "noise_v": pick(rng, [0, 1]) * line["nominal_kv"],
        "noise_a": pick(rng, [0, 3]),
    }


def system(rng, state="in_service", km=(2, 400), sir=(0.1, 50), most_a=1500):
    """Scenario data with no fault. The sources can hold the voltage, and feed 1 kA at least."""
    while True:
        line, z1, susceptance = _line(rng, state, *km)
        ohms = [abs(z1) * log_uniform(rng, *sir) for _ in "SR"]
        phase_v = 1e3 * line["nominal_kv"] / math.sqrt(3)
        if min(ohms) > 1 and max(ohms) * susceptance < 0.1 and max(ohms) < phase_v / 1000:
            break
    near, far = (random_source(rng, z1, each / abs(z1)) for each in ohms)
    circuits = 2 if state == "in_service" else 1
    most_deg = min(30, math.degrees(most_a * (abs(z1) + circuits * sum(ohms)) / phase_v))
    return {
        "line": line,
        "source_s": near,
        "source_r": far,
        "load_angle_deg": rng.uniform(-most_deg, most_deg) * pick(rng, [0.02, 1, 1]),
        "instruments": _instruments(rng, line),
        "actual_frequency_hz": line["frequency_hz"] + pick(rng, [0, 0.2, 2]) * rng.uniform(-1, 1),
        "links": {"pilot_delay_ms": pick(rng, [0, 0, 3, 10])},
        "protection": {"pilot": pick(rng, ["pott", "pott", "pott", "blocking"])},
    }


def _x1_ohm(line):
    x = line["x_ohm_per_km"]
    return (x[0][0] - (x[0][1] + x[0][2] + x[1][2]) / 3) * line["length_km"]


def equipped(rng, state="in_service"):
    """As `system`, and at times with reactors, a tapped transformer, or no source at R."""
    data, draw = system(rng, state), rng.random()
    line = data["line"]
    if draw < 0.3 and line["length_km"] > 100:
        mvar = 0.3 * line["nominal_kv"] ** 2 * 4e-6 * line["length_km"]
        line["reactor"] = [{"distance_pu": end, "mvar": mvar} for end in (0, 1)]
    elif 0.3 < draw < 0.45:
        mva = line["nominal_kv"] * rng.uniform(0.2, 0.6)
        fitted = {"mva": mva, "load_mw": mva * rng.uniform(0, 0.9), "earthed": rng.random() < 0.5}
        line["transformer"] = [fitted | {"circuit": 1, "distance_pu": rng.uniform(0.1, 0.9)}]
    elif draw > 0.9 and line["length_km"] < 200:
        del data["source_r"]
    return data


def compensated(rng, state="in_service"):
    """A bank of 25 to 70 % in each circuit, at an end or between, with a varistor."""
    data = system(rng, state, km=(150, 400), sir=(0.1, 1.5), most_a=700)
    line, place = data["line"], pick(rng, [0, 1, rng.uniform(0.3, 0.7)])
    x_ohm = rng.uniform(0.25, 0.7) * _x1_ohm(line)
    bank = {"distance_pu": place, "x_ohm": x_ohm, "varistor_kv": x_ohm * rng.uniform(3.5, 7)}
    if place in (0, 1):
        bank["behind_vts"] = rng.random() < 0.5
    if rng.random() < 0.4:
        bank |= {"bypass_ka": rng.uniform(1, 6), "bypass_delay_ms": rng.uniform(1, 30)}
    line["capacitor"] = [bank]
    return data | {"load_angle_deg": data["load_angle_deg"] / 2}


def tapped(rng, state="none"):
    """With a third end, T, which mostly has a source."""
    data = system(rng, state, km=(10, 200), sir=(0.1, 5), most_a=800)
    line = data["line"]
    leg = {"z1_ohm_per_km": [0.05, 0.4], "z0_ohm_per_km": [0.3, 1.2], "c1_nf_per_km": 9.0}
    place = {"bus": "T", "distance_km": rng.uniform(0.1, 0.9) * line["length_km"]}
    length_km = rng.uniform(0.05, 0.6) * line["length_km"]
    line["tap"] = [leg | place | {"length_km": length_km, "c0_nf_per_km": 6.0}]
    if rng.random() < 0.8:
        lag_deg = data["load_angle_deg"] * rng.uniform(0, 1)
        data["source_t"] = data[pick(rng, ["source_s", "source_r"])] | {"lag_behind_s_deg": lag_deg}
    return data
