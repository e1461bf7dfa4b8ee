"""Seeded kinds of shot on lines of every size: 2 to 400 km, SIR 0.1 to 50, with any equipment.

They take and give what those of `hard_shots` do.
"""

import math

from tests.support import random_faults
from tests.support.hard_shots import FAULTED, Right
from tests.support.random_faults import TYPES, log_uniform, pick, random_fault, random_source

OTHER = frozenset({"S2", "R2"})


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


def _on(rng, circuit):
    return {"circuit": circuit, "distance_pu": pick(rng, [0.01, 0.99, *rng.uniform(0, 1, 4)])}


def _elsewhere(rng, data, most_ohm=30):
    """With a fault off circuit 1, which breakers of unlike speeds clear. Also who trips."""
    data["bay"] = {name: {"breaker": {"open_cycles": rng.uniform(2, 4)}} for name in sorted(OTHER)}
    if data["line"]["parallel_state"] == "in_service" and rng.random() < 0.6:
        return data | {"fault": [random_fault(rng, most_ohm, **_on(rng, 2))]}, OTHER
    place = {"bus": pick(rng, "SR"), "duration_ms": rng.uniform(40, 200)}
    if rng.random() < 0.3:
        place["beyond_km"] = rng.uniform(0, 0.5) * data["line"]["length_km"]
    del data["bay"]
    return data | {"fault": [random_fault(rng, most_ohm, **place)]}, frozenset()


def _any_state(rng):
    return pick(rng, ["in_service", "in_service", "none"])


def fault_on_the_line(rng):
    data, fault = equipped(rng, _any_state(rng)), random_fault(rng, 15, **_on(rng, 1))
    if "source_r" not in data:
        return data | {"fault": [fault], "protection": {}}, Right(FAULTED, 150)
    return data | {"fault": [fault]}, Right(FAULTED, 150, fault["type"])


def fault_elsewhere(rng):
    data, trip = _elsewhere(rng, equipped(rng, _any_state(rng)))
    return data, Right(trip)


def near_the_balance_point(rng):
    """Where a fault on circuit 2 pulls both buses alike, circuit 1 only charges and rings."""
    data = system(rng, km=(30, 400), sir=(0.1, 5))
    near, far = (math.hypot(*data[f"source_{end}"]["z1_ohm"]) for end in "sr")
    place = min(max(near / (near + far) + rng.normal(0, 0.03), 0.01), 0.99)
    return data | {"fault": [random_fault(rng, 10, circuit=2, distance_pu=place)]}, Right(OTHER)


def two_faults_elsewhere(rng):
    """The second strikes within two cycles, and often at the other end."""
    data = equipped(rng)
    first, second = (random_fault(rng, 10, bus=pick(rng, "SR")) for _ in "12")
    del second["inception_angle_deg"]
    second["delay_ms"] = log_uniform(rng, 0.2, 40)
    return data | {"fault": [first, second]}, Right()


def saturating_cts(rng):
    data, trip = _elsewhere(rng, system(rng, _any_state(rng), sir=(0.1, 3)), 5)
    cts = {"ct": "saturating", "ct_remanence_bound": 0.8}
    for name in pick(rng, [["S1"], ["R1"], ["S1", "R1"]]):
        instruments = cts | {"ct_saturation_v": log_uniform(rng, 20, 400)}
        data.setdefault("bay", {})[name] = {"instruments": instruments}
    return data, Right(trip)


def any_switching(rng):
    """A breaker opens or closes, the line is energised, or a source is lost."""
    data = compensated(rng) if rng.random() < 0.25 else equipped(rng)
    bay, action = pick(rng, ["S1", "R1", "S1", "R1", "S2"]), pick(rng, ["open", "close"])
    operation = {"action": action, "delay_ms": rng.uniform(0, 20)}
    if "source_r" in data and data["line"]["length_km"] < 150 and rng.random() < 0.15:
        return data | {"switching": [operation | {"action": "open", "source": "R"}]}, Right()
    both = action == "close" and rng.random() < 0.5
    opened = [f"{end}{bay[1]}" for end in "SR"] if both else [bay] * (action == "close")
    data["bay"] = {name: {"breaker": {"closed": False}} for name in opened}
    return data | {"switching": [operation | {"bay": bay}]}, Right()


def series_fault_on_the_line(rng):
    fault = random_fault(rng, 15, **_on(rng, 1))
    return compensated(rng, _any_state(rng)) | {"fault": [fault]}, Right(FAULTED, 150)


def series_fault_elsewhere(rng):
    data, trip = _elsewhere(rng, compensated(rng, _any_state(rng)), 10)
    return data, Right(trip)


def high_resistance(rng):
    """To earth, drawing 300 to 800 A."""
    data = system(rng, _any_state(rng), km=(2, 200), sir=(0.1, 10)) | {"protection": {}}
    rf_ohm = 1e3 * data["line"]["nominal_kv"] / math.sqrt(3) / rng.uniform(330, 800)
    fault = random_fault(rng, **_on(rng, 1)) | {"type": pick(rng, TYPES[:3]), "rf_ohm": rf_ohm}
    return data | {"fault": [fault]}, Right(FAULTED, 200, fault["type"])


def _light_between_phases(rng, data, place):
    rf_ohm = 1e3 * data["line"]["nominal_kv"] / log_uniform(rng, 600, 3000)
    fault = random_fault(rng, **place) | {"type": pick(rng, TYPES[3:6]), "rf_ohm": rf_ohm}
    return data | {"fault": [fault]}


def resistive_between_phases(rng):
    """Drawing 600 to 3,000 A."""
    data = system(rng, _any_state(rng), km=(2, 200), sir=(0.1, 10))
    return _light_between_phases(rng, data, _on(rng, 1)), Right(FAULTED, 200)


def resistive_between_phases_elsewhere(rng):
    if rng.random() < 0.5:
        return _light_between_phases(rng, system(rng, sir=(0.1, 10)), _on(rng, 2)), Right(OTHER)
    place = {"bus": pick(rng, "SR"), "duration_ms": rng.uniform(40, 400)}
    return _light_between_phases(rng, equipped(rng), place), Right()


def _swinging(rng):
    """S slips at up to 7 Hz, or swings out to as much as 180° and back. Also for how long."""
    state = _any_state(rng)
    plain = rng.random() < 0.85
    data = system(rng, state, km=(20, 300), sir=(0.1, 3)) if plain else compensated(rng, state)
    for bank in data["line"].get("capacitor", ()):
        bank.pop("bypass_ka", None)
    data["load_angle_deg"] = abs(data["load_angle_deg"])
    if rng.random() < 0.6:
        slip_hz = log_uniform(rng, 0.3, 7)
        swing = {"slip_hz": slip_hz * pick(rng, [1, -1]), "ramp_ms": pick(rng, [100, 200, 400])}
        swing["duration_ms"] = min(400 + 1500 / slip_hz, 3000)
    else:
        swing = {"peak_deg": rng.uniform(90, 180) - data["load_angle_deg"]}
        swing["duration_ms"] = rng.uniform(500, 2000)
    return data | {"swing": [swing]}, swing


def swing(rng):
    return _swinging(rng)[0], Right()


def fault_in_a_swing(rng):
    data, swing = _swinging(rng)
    swing["delay_ms"] = -rng.uniform(0.15, 0.8) * swing["duration_ms"]
    fault = random_fault(rng, 5, **_on(rng, 1))
    return data | {"fault": [fault]}, Right(FAULTED, 200 if fault["type"] == "ABC" else 100)


def fault_elsewhere_in_a_swing(rng):
    data, swing = _swinging(rng)
    swing["delay_ms"] = -rng.uniform(0.15, 0.8) * swing["duration_ms"]
    data, trip = _elsewhere(rng, data, 5)
    return data, Right(trip)


def swing_after_a_fault(rng):
    """The usual way: the machines draw apart in a fault elsewhere, and go on once it has gone."""
    data, swing = _swinging(rng)
    swing["delay_ms"] = rng.uniform(0, 100)
    data, trip = _elsewhere(rng, data, 5)
    return data, Right(trip)


KINDS = (
    fault_on_the_line,
    fault_elsewhere,
    near_the_balance_point,
    two_faults_elsewhere,
    saturating_cts,
    any_switching,
    series_fault_on_the_line,
    series_fault_elsewhere,
    high_resistance,
    resistive_between_phases,
    resistive_between_phases_elsewhere,
    swing,
    fault_in_a_swing,
    fault_elsewhere_in_a_swing,
    swing_after_a_fault,
)
