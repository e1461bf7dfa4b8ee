"""Relays that get wave records late, swap arrival times, locate by them and estimate the line."""

import numpy as np
import pytest
from pytest import approx

from linemath.network import FaultType
from scl.wave_blocks import Assembler, WaveCurrents, to_blocks
from tests.support.data import fault_cases
from tests.support.plant import BANK, TAP, Z0, Z0M, Z1, calero
from tests.support.reference_cases import scenario_of
from tests.support.shots import shoot_with, tripped, warning_codes
from twinline.lab.shot.virtual import run_virtual

WAVES = {"instruments.wave_rate_hz": 1e6}
SINGLE = {"line.parallel_state": "none"}
LEG = TAP | {"c1_nf_per_km": 9}


def errors_m(shot, *names):
    found = {name: shot.ieds[name].location for name in names}
    assert {each["method"] for each in found.values()} == {"travelling_wave"}
    return [1e3 * abs(found[name]["distance_km"] - shot.true_km(name)) for name in names]


def test_a_record_comes_through_its_blocks_unless_one_is_lost():
    amperes = np.random.default_rng(0).normal(0, 900, (3, 100))
    blocks = list(to_blocks(WaveCurrents(7, 123, 10**6, amperes)))
    *waiting, whole = map(Assembler().add, blocks)
    assert waiting == [None, None] and whole[:3] == (7, 123, 10**6)
    np.testing.assert_allclose(whole.amperes, amperes[:, :96], atol=0.1)
    assert not any(map(Assembler().add, blocks[::2]))


def test_a_record_with_no_rate_is_dropped():
    blocks = to_blocks(WaveCurrents(7, 123, 0, np.ones((3, 100))))
    assert not any(map(Assembler().add, blocks))


@pytest.mark.parametrize("case", fault_cases("wave"))
def test_the_reference_faults_are_located_within_100_m(case):
    found = errors_m(run_virtual(scenario_of(case, WAVES)), "S1", "R1")
    print(f"{case.name}: {max(found):.0f} m")
    assert max(found) < 100


def test_a_single_circuits_z1_and_z0_come_from_the_fault_and_not_from_the_settings():
    def misset(root):
        for value in root.iterfind(".//{*}DOI[@name='XZer']//{*}Val"):
            value.text = "60"

    shot = shoot_with(calero(WAVES, SINGLE, {"load_angle_deg": 15}), misset)
    for name in ("S1", "R1"):
        estimate = shot.ieds[name].estimate
        assert complex(*estimate["z1_ohm"]) == approx(Z1, rel=0.01)
        assert complex(*estimate["z0_ohm"]) == approx(Z0, rel=0.02)
        assert complex(*estimate["methods"]["z0_incremental_ohm"]) == approx(Z0, rel=0.02)


def test_a_double_circuit_shows_only_the_sum_of_z0_and_z0m():
    shot = run_virtual(calero(WAVES, {"load_angle_deg": 15}))
    assert max(errors_m(shot, "S1", "R1")) < 100
    estimate = shot.to_json()["ieds"]["S1"]["estimate"]
    assert estimate["z0_ohm"] is None
    assert complex(*estimate["z0_plus_z0m_ohm"]) == approx(Z0 + Z0M, rel=0.02)


@pytest.mark.parametrize(("km", "leg"), [(12, None), (31, "T"), (31, None)])
def test_three_ends_name_the_leg(km, leg):
    changes = {"line.tap": [LEG], "source_t.sir": 1, "fault.distance_km": km, "fault.leg": leg}
    shot = run_virtual(calero(WAVES, SINGLE, changes))
    assert max(errors_m(shot, "S1", "R1", "T1")) < 100
    assert {each.location["leg"] for each in shot.ieds.values()} == {leg}


def test_waves_pass_a_series_capacitor():
    shot = run_virtual(calero(WAVES, SINGLE, {"line.capacitor": [BANK]}))
    assert max(errors_m(shot, "S1", "R1")) < 100
    assert shot.ieds["S1"].estimate is None


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"bay.R1.clock.smp_synch": 0}, "wave_clocks_differ"),
        ({"bay.R1.clock.error_us": 60}, "waves_rejected"),
        (
            {
                "impairment": {
                    "kind": "loss",
                    "stream": "MU_R1MU01/LLN0$GO$WaveRecord",
                    "amount": 0.5,
                }
            },
            "no_wave_timing",
        ),
    ],
)
def test_without_the_far_ends_true_time_the_impedance_stands(changes, code):
    shot = run_virtual(calero(WAVES, changes))
    location = shot.ieds["S1"].location
    assert shot.valid and code in warning_codes(location)
    assert (location["method"], location["distance_km"]) == (
        "mutual_difference",
        approx(32, abs=0.1),
    )


def test_a_second_trip_does_not_wait_for_a_record_that_never_triggered():
    shot = run_virtual(calero(WAVES, {"reclose.enabled": True}))
    first, second = shot.ieds["S1"].locations
    assert first["location"]["method"] == "travelling_wave" != second["location"]["method"]
    assert second["time_ms"] - shot.ieds["S1"].trips[1]["time_ms"] < 200


def test_a_clock_that_is_a_microsecond_out_moves_it_by_150_m():
    shot = run_virtual(calero(WAVES, {"bay.R1.clock.error_us": -1}))
    assert shot.ieds["S1"].location["distance_km"] == approx(32.146, abs=0.03)


@pytest.mark.parametrize("count", [2, pytest.param(200, marks=pytest.mark.full)])
def test_random_faults_are_located_within_100_m(count):
    random, found = np.random.default_rng(1), []
    for _ in range(count):
        km = random.uniform(20, 300)
        line = {
            f"line.{k}_ohm": [z.real * km / 40, z.imag * km / 40] for k, z in IMPEDANCES.items()
        }
        fault = {"type": str(random.choice(list(FaultType))), "distance_pu": random.uniform(0, 1)}
        fault |= {"rf_ohm": random.uniform(0, 10), "inception_angle_deg": random.uniform(0, 360)}
        changes = {
            "line.length_km": km,
            "line.parallel_state": str(random.choice(["none", "in_service", "open", "earthed"])),
            "load_angle_deg": random.uniform(-15, 15),
            **{f"source_{bus}": {"sir": 10 ** random.uniform(-0.7, 0.5)} for bus in "sr"},
        }
        shot = run_virtual(calero(WAVES, line, changes, {"fault": fault}))
        assert tripped(shot) == {"S1", "R1"}
        location = shot.ieds["S1"].location
        assert location["range_km"][0] <= shot.true_km("S1") <= location["range_km"][1]
        found.append(1e3 * abs(location["distance_km"] - shot.true_km("S1")))
        if found[-1] > 60 or location["method"] != "travelling_wave":
            print(
                round(km),
                fault,
                changes["line.parallel_state"],
                found[-1],
                location["method"],
                location["methods"],
                warning_codes(location),
            )
    print(f"{count} faults: median {np.median(found):.0f} m, worst {max(found):.0f} m")
    assert max(found) < 100


IMPEDANCES = {"z1": Z1, "z0": Z0, "z0m": Z0M}
