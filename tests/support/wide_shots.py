"""Seeded kinds of shot on lines of every size: 2 to 400 km, SIR 0.1 to 50, with any equipment.

They take and give what those of `hard_shots` do.
"""

import math

from tests.support.hard_shots import FAULTED
from tests.support.judge import Right
from tests.support.random_faults import TYPES, log_uniform, pick, random_fault
from tests.support.systems import compensated, equipped, system

OTHER = frozenset({"S2", "R2"})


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
