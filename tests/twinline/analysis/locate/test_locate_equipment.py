"""Location beside series capacitors and taps, and with saturated CTs: by `locate` and the relay."""

import numpy as np
import pytest

from linemath.events.locating import locate_event
from tests.support.data import fault_cases, truth
from tests.support.faulted_lines import (
    CALERO_LINE,
    S1,
    calero,
    codes,
    fire,
    random_case,
    recordings,
)
from tests.support.random_faults import STATES, pick
from tests.support.shots import warning_codes
from twinline.analysis.locate.job import locate
from twinline.files.scenario import make_scenario
from twinline.lab.shot.virtual import run_virtual


def records(case, bus, option=""):
    twin = case / f"{bus}2.cfg"
    return {f"{option}parallel": twin} if twin.exists() else {}


def from_all_ends(case):
    tap = {"tap": case / "T1.cfg"} if (case / "T1.cfg").exists() else {}
    return locate(case / "line.toml", case / "S1.cfg", remote=case / "R1.cfg", **tap)


@pytest.mark.parametrize("case", fault_cases("series", "tap"))
def test_from_all_ends(case):
    known, found = truth(case), from_all_ends(case)
    error = 100 * abs(found.distance_km - known["distance_km"]) / known["length_km"]
    print(f"{case.parent.name}/{case.name}: {error:.3f} %")
    assert error < 0.5
    assert found.range_km[0] <= known["distance_km"] <= found.range_km[1]
    assert (found.fault_type, found.leg) == (known["fault_type"], known.get("leg"))
    if bank := known.get("capacitor"):
        either = found.range_km[0] < bank["distance_km"] < found.range_km[1]
        past = None if either else known["distance_km"] > bank["distance_km"]
        assert found.location.past_capacitor == past


def true_km(known, bus):
    """Along the way from that end."""
    km, tee_km = known["distance_km"], known.get("tap", {}).get("distance_km", 0)
    past_tee_km = abs(km - tee_km)
    if bus == "T":
        return known["tap"]["length_km"] + (-past_tee_km if known["leg"] else past_tee_km)
    if bus == "R":
        return known["length_km"] - (tee_km - past_tee_km if known.get("leg") else km)
    return km


@pytest.mark.full
@pytest.mark.parametrize("case", fault_cases("series", "tap"))
def test_from_each_end_the_range_holds(case):
    known = truth(case)
    for bus in "SRT" if "tap" in known else "SR":
        for twin in {(): {}, tuple(records(case, bus)): records(case, bus)}.values():
            found = locate(case / "line.toml", case / f"{bus}1.cfg", end=bus, **twin)
            width = 100 * found.location.width_m / found.location.length_m
            print(f"{case.parent.name}/{case.name} from {bus}: width {width:.0f} %", codes(found))
            assert found.range_km, codes(found)
            assert found.range_km[0] <= true_km(known, bus) <= found.range_km[1]


@pytest.mark.full
@pytest.mark.parametrize("case", fault_cases("tap"))
def test_with_no_tap_declared_the_range_holds_or_a_tap_is_named(case, tmp_path):
    line = tmp_path / "line.toml"
    line.write_text((case / "line.toml").read_text().split("[[tap]]")[0])
    for bus in "SR":
        found = locate(line, case / f"{bus}1.cfg", end=bus)
        if found.range_km:
            assert found.range_km[0] <= true_km(truth(case), bus) <= found.range_km[1]
        else:
            assert "undeclared_tap" in codes(found)


def saturated_shot(seed):
    """S's CTs reach their knee a quarter of a cycle to a cycle into the fault."""
    rng = np.random.default_rng([10, seed])
    data, opening = random_case(9000 + seed, pick(rng, STATES), most_ohm=15), rng.uniform(2.5, 4, 2)
    ideal = fire(data, opening)
    waveforms, hz = ideal.waveforms(), ideal.network.frequency_hz
    first = round(ideal.simulated.inception_s * waveforms.rate_hz)
    flux = np.cumsum(waveforms.amperes, axis=1) / waveforms.rate_hz
    flux -= flux[:, first - 81 : first - 1].mean(axis=1, keepdims=True)
    knee = abs(flux[:, first : first + round(80 * rng.uniform(0.25, 1))]).max()
    knee = max(knee, 2 * abs(flux[:, first - 80 : first - 1]).max())
    ct = {"ct": "saturating", "ct_saturation_v": max(1, knee * 2**1.5 * np.pi * hz / 400)}
    bays = [bay.name for bay in ideal.network.terminals if bay.bus == "S"]
    shot = fire(data | {"bay": {bay: {"instruments": ct} for bay in bays}}, opening)
    lost_a = abs(shot.waveforms().amperes - waveforms.amperes).max()
    return shot, lost_a / abs(waveforms.amperes).max()


@pytest.mark.parametrize("count", [4, pytest.param(200, marks=pytest.mark.full)])
def test_saturated_currents_are_restored(count):
    """From one end, given the far source, so that the error is the currents' alone."""
    errors, losses = [], []
    for seed in range(count):
        shot, lost = saturated_shot(seed)
        found = locate_event(shot.scenario.network, recordings(shot, S1)).location
        assert found.range_m is None or shot.is_held_by(found), seed
        errors.append(shot.percent_off(found) if found.range_m else np.inf)
        losses.append(lost)
    within = np.mean(np.array(errors) < 1)
    print(f"{within:.1%} within 1 %, the worst {np.sort(errors)[-12:].round(1)}")
    print(f"the CTs lose {np.median(losses):.0%} of the peak, at the median")
    assert within >= 0.95 and np.median(losses) > 0.3


def relays(line, **fault):
    tables = {"source_t": {"z1_ohm": [3, 40], "z0_ohm": [6, 60]}} if "tap" in line else {}
    data = calero(line, tables, **fault)
    data["line"] = {key: value for key, value in data["line"].items() if value is not None}
    return {name: each.location for name, each in run_virtual(make_scenario(data)).ieds.items()}


@pytest.mark.parametrize(("km", "past"), [(8, False), (33, True)])
def test_the_relay_names_the_side_of_a_capacitor(km, past):
    bank = {"distance_km": 20, "x_ohm": 6, "varistor_kv": 60}
    found = relays({"capacitor": [bank]}, distance_km=km, rf_ohm=1)
    assert (found["S1"]["past_capacitor"], found["R1"]["past_capacitor"]) == (past, not past)


@pytest.mark.parametrize(("leg", "km"), [("T", 30), (None, 30), (None, 8)])
def test_the_relays_name_the_leg_of_a_tap(leg, km):
    tap = {"bus": "T", "distance_km": 20, "length_km": 20, "z1_ohm": [1, 9], "z0_ohm": [6, 26]}
    found = relays({"tap": [tap]}, distance_km=km, rf_ohm=1, **({"leg": leg} if leg else {}))
    nearest = found["T1" if leg else "R1" if km > 20 else "S1"]
    assert (nearest["leg"], "leg_unknown" in warning_codes(nearest)) == (leg, False)
    for each in (found[name] for name in ("S1", "R1", "T1")):
        assert each["leg"] == leg or "leg_unknown" in warning_codes(each)


def test_the_relay_names_the_section():
    whole = ("length_km", "z1_ohm", "z0_ohm", "z0m_ohm")
    half = {key: (np.array(CALERO_LINE[key]) / 2).tolist() for key in whole}
    per_km = {key: value for key, value in CALERO_LINE.items() if key.endswith("per_km")}
    sections = [half | per_km | {"name": name} for name in ("Valley", "Ridge")]
    found = relays(dict.fromkeys([*whole, *per_km]) | {"section": sections})
    assert found["S1"]["section"] == found["R1"]["section"] == "Ridge"
