"""Seeded variations of each kind of shot in tests/cases/shots, and what is right for each.

A kind takes a generator, and gives scenario data with its `Right`.
"""

import math
import tomllib
from pathlib import Path

import numpy as np

from tests.support import random_faults
from tests.support.judge import Right
from tests.support.random_faults import TYPES, log_uniform, pick, random_fault

CASES = Path(__file__).parents[1] / "cases" / "shots"
FAULTED = frozenset({"S1", "R1"})
FUSES = ["A", "B", "C", "AB", "BC", "CA", "ABC"]


def variation(kind, seed):
    data, right = kind(np.random.default_rng([sum(kind.__name__.encode()), seed]))
    return data | {"seed": seed}, right


def _case(name):
    data = tomllib.loads((CASES / f"{name}.toml").read_text())
    return {key: data[key] for key in data if key not in ("fault", "bay")}


def _long_line(rng):
    return _case("heavy-load-150-ohm") | {"load_angle_deg": rng.uniform(-40, 40)}


def _short_line(rng):
    sources = {f"source_{end}": {"sir": log_uniform(rng, 5, 40)} for end in "sr"}
    return _case("short-line-resistive") | sources | {"load_angle_deg": rng.uniform(-20, 20)}


def _any_line(rng):
    """The long line, the short one, or a random tower, with each one's instruments."""
    if (draw := rng.random()) < 0.5:
        data = _long_line(rng) if draw < 0.3 else _short_line(rng)
    else:
        data = random_faults.random_system(
            rng, "in_service", [log_uniform(rng, 0.2, 10) for _ in "SR"]
        )
        data["load_angle_deg"] *= pick(rng, [0, 0.05, 1, 1])
        data["links"] = {"pilot_delay_ms": pick(rng, [0, 8])}
        data["instruments"] = {"ratio_error_bound_percent": 0.5, "angle_error_bound_deg": 0.3}
    data["instruments"] |= {
        "vt": pick(rng, ["ideal", "cvt", "cvt_active"]),
        "vt_side": pick(rng, ["bus", "line"]),
    }
    return data


def _on(rng, circuit):
    return {"circuit": circuit, "distance_pu": pick(rng, [0.02, 0.98, *rng.uniform(0, 1, 3)])}


def _elsewhere(rng, most_ohm=10):
    """A fault off circuit 1, and who trips for it."""
    if rng.random() < 0.6:
        place = {"bus": pick(rng, "SR"), "duration_ms": pick(rng, [100, 250])}
        return random_fault(rng, most_ohm, **place), frozenset()
    return random_fault(rng, most_ohm, **_on(rng, 2)), frozenset({"S2", "R2"})


def _blown(rng):
    name, delay_ms = pick(rng, ["S1", "R1"]), pick(rng, [-10, -30, -100, -500, -1000])
    instruments = {"blown_fuses": pick(rng, FUSES), "fuse_delay_ms": delay_ms - rng.uniform(-5, 0)}
    return name, {"bay": {name: {"instruments": instruments}}}, delay_ms == -1000


def fuse_then_fault_elsewhere(rng):
    (name, bay, early), (fault, trip) = _blown(rng), _elsewhere(rng)
    return _any_line(rng) | bay | {"fault": fault}, Right(trip, fuse=name, alarm=early)


def fuse_then_line_fault(rng):
    name, bay, early = _blown(rng)
    fault = random_fault(rng, 10, **_on(rng, 1))
    return _any_line(rng) | bay | {"fault": fault}, Right(FAULTED, 100, fuse=name, alarm=early)


def no_fuse(rng):
    """What changes the voltage and hardly the current, with every fuse whole."""
    data, kind = _any_line(rng), rng.integers(4)
    if kind == 0:
        hz = data["line"]["frequency_hz"] * rng.uniform(0.9, 1.1)
        return data | {"actual_frequency_hz": hz, "fault": []}, Right()
    if kind == 1:
        ends = [{"bay": f"{e}1", "action": "open", "delay_ms": rng.uniform(0, 40)} for e in "SR"]
        return data | {"switching": ends}, Right()
    if kind == 2:
        data["source_r"] = data["source_s"]
        fault = random_fault(rng, 5, circuit=1, distance_pu=0.5)
        return data | {"fault": fault}, Right(FAULTED, 100)
    del data["source_r"]
    fault, trip = _elsewhere(rng)
    return data | {"fault": fault, "load_angle_deg": 0}, Right(trip)


def switching(rng):
    """One breaker opens or closes, with no fault, and perhaps with a fuse blown."""
    bay, action = pick(rng, ["S1", "R1", "S2", "R2"]), pick(rng, ["open", "close"])
    name, blown, _ = _blown(rng) if rng.random() < 0.4 else (None, {"bay": {}}, False)
    blown["bay"].setdefault(bay, {})["breaker"] = {"closed": action == "open"}
    operation = {"bay": bay, "action": action, "delay_ms": rng.uniform(0, 20)}
    return _any_line(rng) | blown | {"switching": [operation]}, Right(fuse=name)


def phases_named(rng):
    fault = random_fault(rng, 10, **_on(rng, 1))
    return _any_line(rng) | {"fault": fault}, Right(FAULTED, 100, fault["type"])


def switch_onto_fault(rng):
    fault, name = random_fault(rng, 5, **_on(rng, 1)), pick(rng, ["S1", "R1"])
    data = _any_line(rng) | {
        "fault": fault,
        "switching": [{"bay": name, "action": "close", "delay_ms": rng.uniform(100, 120)}],
        "bay": {each: {"breaker": {"closed": False}} for each in sorted(FAULTED)},
    }
    return data, Right(frozenset({name}), 120 + 80, fault["type"])


def reclose_onto_fault(rng):
    fault = random_fault(rng, 5, **_on(rng, 1))
    data = _any_line(rng) | {"fault": fault, "reclose": {"enabled": True}}
    return data, Right(FAULTED, 100, fault["type"])


def class_3p_vts(rng):
    """Each VT at a limit of its class, and a fault at the far bus behind any source."""
    sirs = [log_uniform(rng, 0.1, 50) for _ in "SR"]
    data = random_faults.random_system(rng, pick(rng, random_faults.STATES), sirs)
    if rng.random() < 0.4:
        data = _short_line(rng) | {f"source_{e}": {"sir": log_uniform(rng, 5, 100)} for e in "sr"}
    errors = {
        "vt": pick(rng, ["ideal", "cvt", "cvt_active"]),
        "ratio_error_percent": [*rng.choice([-3.0, 3.0], 3), 0, 0, 0],
        "angle_error_deg": [*rng.choice([-2.0, 2.0], 3), 0, 0, 0],
    }
    fault = random_fault(rng, 20, bus="R", duration_ms=250)
    return data | {"bay": {"S1": {"instruments": errors}}, "fault": fault}, Right()


def small_cts(rng):
    """Circuit 1's CTs saturate at a small part of the current of a fault elsewhere."""
    sirs = [log_uniform(rng, 0.1, 3) for _ in "SR"]
    data, (fault, trip) = random_faults.random_system(rng, "in_service", sirs), _elsewhere(rng, 5)
    data["instruments"] = {"vt": pick(rng, ["ideal", "cvt"])}
    data["bay"] = {
        name: {
            "instruments": {
                "ct": "saturating",
                "ct_saturation_v": log_uniform(rng, 2, 200),
                "ct_remanence": rng.choice([-0.8, 0.8, rng.uniform(-0.8, 0.8)], 3).tolist(),
            }
        }
        for name in pick(rng, [["S1"], ["R1"], ["S1", "R1"], ["S1", "R1"]])
    }
    return data | {"fault": fault}, Right(trip)


def lossy_stream(rng):
    """A twentieth of one unit's frames is lost, in a bolted fault on the line or off it."""
    on_line = random_fault(rng, 0, **_on(rng, 1)), FAULTED
    fault, trip = on_line if rng.random() < 0.6 else _elsewhere(rng)
    loss = {"kind": "loss", "stream": f"MU_{pick(rng, 'SR')}1MU0101", "amount": 0.05}
    data = _any_line(rng) | {"impairment": [loss | {"start_ms": -rng.uniform(100, 200)}]}
    return data | {"fault": fault}, Right(trip, 40 if trip == FAULTED else math.inf)


def heavy_load_high_resistance(rng):
    fault = {"type": pick(rng, TYPES[:3]), "rf_ohm": rng.uniform(100, 150), **_on(rng, 1)}
    fault["inception_angle_deg"] = rng.uniform(0, 360)
    data = _long_line(rng) | {"load_angle_deg": pick(rng, [-1, 1]) * rng.uniform(25, 40)}
    return data | {"fault": fault}, Right(FAULTED, 50, fault["type"])


def short_line_resistive(rng):
    fault = random_fault(rng, **_on(rng, 1)) | {"rf_ohm": rng.uniform(2, 15)}
    return _short_line(rng) | {"fault": fault}, Right(FAULTED, 100, fault["type"])


def _two_earth_faults(rng, second_place):
    first, second = rng.permutation(["AG", "BG", "CG"])[:2].tolist()
    delay_ms, angle_deg = rng.uniform(5, 60), rng.uniform(0, 360)
    faults = [
        {"type": first, "bus": pick(rng, "SR"), "inception_angle_deg": angle_deg},
        {"type": second, "delay_ms": delay_ms, **second_place},
    ]
    return {"fault": faults}, delay_ms


def cross_country_on_a_short_line(rng):
    faults, delay_ms = _two_earth_faults(rng, _on(rng, 1))
    return _short_line(rng) | faults, Right(FAULTED, delay_ms + 40)


def cross_country(rng):
    """An end that hardly feeds the second fault may have to wait until the first is cleared."""
    return _any_line(rng) | _two_earth_faults(rng, _on(rng, 1))[0], Right(FAULTED, 250)


def cross_country_elsewhere(rng):
    return _any_line(rng) | _two_earth_faults(rng, {"bus": pick(rng, "SR")})[0], Right()


def phases_named_by_back_up(rng):
    fault = random_fault(rng, circuit=1, distance_pu=rng.uniform(0.85, 0.98))
    data = _long_line(rng) | {"fault": fault, "protection": {"pilot": "none"}}
    return data, Right(FAULTED, 400, fault["type"])


KINDS = (
    fuse_then_fault_elsewhere,
    fuse_then_line_fault,
    no_fuse,
    switching,
    phases_named,
    phases_named_by_back_up,
    switch_onto_fault,
    reclose_onto_fault,
    class_3p_vts,
    small_cts,
    lossy_stream,
    heavy_load_high_resistance,
    short_line_resistive,
    cross_country_on_a_short_line,
    cross_country,
    cross_country_elsewhere,
)
