"""Directional comparison on incremental quantities, and for high-resistance earth faults."""

import numpy as np
import pytest

from tests.support.relay_bench import ever, load, play, relay, signal, three_phase_fault, waves
from tests.support.shots import calero, find, shoot, shoot_with, tripped

ENDS = {"S1", "R1"}
SENT = sum(signal(f"Send incremental permissive {phase}") for phase in "ABC")


@pytest.mark.parametrize("per_cycle", [80, 96, 256])
@pytest.mark.parametrize("ohm", [1 + 10j, -1 - 10j])
def test_it_knows_the_direction_within_2_ms_at_any_rate(per_cycle, ohm):
    samples = waves((load(0), 6), (three_phase_fault(ohm), 0.12), per_cycle=per_cycle)
    samples[6 * per_cycle :, 3:6] -= samples[6 * per_cycle, 3:6]  # the offset: no current jumps
    samples[:, 3:6] += waves((load(300), 6.12), per_cycle=per_cycle)[:, 3:6]
    outputs = play(relay(per_cycle), samples)
    assert ever(outputs, SENT) == (ohm.imag > 0)
    assert ever(outputs, signal("Incremental reverse")) == (ohm.imag < 0)


def test_a_ct_that_collapses_keys_nothing():
    lost = load(2000) * [1, 1, 1, 0, 1, 1]
    assert not ever(play(relay(), waves((load(2000), 6), (lost, 1))), SENT)


@pytest.mark.parametrize("count", [4, pytest.param(100, marks=pytest.mark.full)])
def test_bolted_faults_trip_both_ends_in_5_ms_with_capacitor_vts(count):
    rng, times_ms = np.random.default_rng(14), []
    for n in range(count):
        kind = str(rng.choice(["AG", "BG", "CG", "AB", "BC", "CA", "ABG", "BCG", "CAG", "ABC"]))
        fault = {"type": kind, "circuit": 1, "distance_km": rng.uniform(0, 40)}
        fault["inception_angle_deg"] = rng.uniform(0, 360)
        shot = shoot(fault=fault, instruments__vt=("cvt", "cvt_active")[n % 2])
        assert tripped(shot) == ENDS, fault
        times_ms.append(max(shot.ieds[name].trip_ms for name in ENDS))
    print(f"\nBoth ends: median {np.median(times_ms):.1f} ms, worst {max(times_ms):.1f}")
    assert np.median(times_ms) < 5 and max(times_ms) < 25


def test_switched_off_at_one_end_it_leaves_the_fault_to_the_zones():
    def switch_off(root):
        for node in find(root, "s:IED[@name='R1']//s:LN[@prefix='Inc']"):
            find(node, "s:DOI[@name='Mod']/s:DAI/s:Val")[0].text = "off"

    shot = shoot_with(calero(), switch_off)
    assert tripped(shot) == ENDS
    assert all(shot.ieds[name].element != "POTT incremental" for name in ENDS)


@pytest.mark.parametrize(
    ("place", "ends"), [({"circuit": 1, "distance_km": 20}, ENDS), ({"bus": "R"}, set())]
)
def test_an_earth_fault_of_165_a_trips_only_its_own_line(place, ends):
    shot = shoot(fault={"type": "BG", "rf_ohm": 800, "duration_ms": 300} | place)
    assert tripped(shot) == ends
    for name in ends:
        assert shot.ieds[name].element == "POTT earth fault"
        assert shot.ieds[name].trips[0]["fault_type"] == "BG"
