"""The comparison of the size of the ends' currents, on two relays that are fed by formula."""

import numpy as np
import pytest

from tests.support.relay_bench import ROTATION, load, three_phase_fault, trips_of_both_ends, waves
from tests.support.shots import shoot, tripped

RADIAL = {"line__parallel_state": "none", "source_r": None, "load_angle_deg": None}
OTHER_END = [1, 1, 1, -1, -1, -1, 1]


def trips(near, far, heard_cycles=np.inf):
    return trips_of_both_ends("current_balance", near, far, heard_cycles)


def without_memory(amperes):
    """Samples are lost as all three voltages collapse, so the relay has no direction."""
    samples = waves((load(300), 10), (np.r_[0 * ROTATION, amperes * ROTATION], 14))
    samples[790:1000] = np.nan
    return samples


@pytest.mark.parametrize(("far_a", "near_trip"), [(0, True), (2500, True), (3500, False)])
def test_an_end_that_carries_much_more_than_the_other_trips(far_a, near_trip):
    assert trips(without_memory(5000), without_memory(far_a)) == [
        "Current balance" if near_trip else None,
        None,
    ]


@pytest.mark.parametrize("heard_cycles", [np.inf, 19])
def test_a_current_that_passes_through_and_stops_trips_nothing(heard_cycles):
    near = np.r_[without_memory(5000), waves((load(300), 10))]
    assert trips(near, near * OTHER_END, heard_cycles) == [None, None]


def test_nor_does_one_that_a_saturated_ct_cuts_short():
    near = without_memory(5000)
    far = near * OTHER_END
    amperes = far[1000:, 3:6]
    amperes *= (abs(amperes) < 5000) & (amperes * np.gradient(amperes, axis=0) > 0)
    assert trips(near, far) == [None, None]


def test_nor_a_fault_behind_while_the_far_cts_are_shorted():
    near = waves((load(0), 10), (three_phase_fault(-2 - 8j), 12))
    assert trips(near, near * [1, 1, 1, 0, 0, 0, 1]) == [None, None]


def test_nor_a_fault_past_far_cts_of_the_wrong_ratio():
    near = waves((load(0), 10), (three_phase_fault(6 + 40j), 12))
    far = waves((load(0), 10), (three_phase_fault(-2 - 8j, 52j), 12))
    assert trips(near, far * [1, 1, 1, 0.5, 0.5, 0.5, 1]) == [None, None]


def test_nor_a_fault_elsewhere_that_shrinks_while_the_correction_is_lost():
    bolted = {"type": "ABC", "bus": "R", "duration_ms": 120}
    faults = [bolted, bolted | {"rf_ohm": 50, "duration_ms": 300, "delay_ms": 1}]
    lost = {"kind": "loss", "stream": "S1", "start_ms": 115, "duration_ms": 100}
    assert not tripped(shoot(**RADIAL, fault=faults, impairment=lost))


def test_nor_a_test_set_that_feeds_one_end_alone():
    assert trips(without_memory(5000), waves((load(0), 24))) == [None, None]


@pytest.mark.parametrize("balance", [True, False])
def test_it_clears_a_radial_line_whose_samples_were_lost_as_its_voltage_went(balance):
    lost = {"kind": "loss", "stream": "MU_S1", "start_ms": -1, "duration_ms": 60}
    shot = shoot(
        **RADIAL,
        fault={"type": "ABC", "distance_km": 0.1},
        impairment=lost,
        protection={"current_balance": balance, "overcurrent": False},
    )
    assert shot.ieds["S1"].element == ("Current balance" if balance else None)
