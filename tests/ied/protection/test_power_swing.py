"""Power swings and series capacitors: the two ways into a zone with no fault in it."""

import pytest

from tests.support.shots import shoot, tripped

ENDS = {"S1", "R1"}
SINGLE = {"line__parallel_state": "none", "load_angle_deg": 20}
SLIP = {"slip_hz": 4, "ramp_ms": 100, "duration_ms": 450}
BANK = [{"distance_km": 40, "x_ohm": 9}]


def swing(fault=None, **changes):
    return shoot(**SINGLE | {"fault": fault, "swing": [SLIP]} | changes)


@pytest.mark.parametrize(("blocking", "ends"), [(True, set()), (False, ENDS)])
def test_a_slip_trips_only_without_blocking(blocking, ends):
    assert tripped(swing(protection__power_swing=blocking)) == ends


@pytest.mark.parametrize("slips", [1, 2])
def test_out_of_step_tripping_waits_until_the_sources_are_back_within_90_degrees(slips):
    shot = swing(protection={"out_of_step": True, "out_of_step_slips": slips})
    due_ms = 50 + 250 * (360 * slips - 90 - 20) / 360  # half the ramp, and 250 ms a turn
    assert [shot.ieds[name].element for name in ENDS] == ["78", "78"]
    assert all(due_ms < shot.ieds[name].trip_ms < due_ms + 25 for name in ENDS)


@pytest.mark.parametrize(("kind", "within_ms"), [("AG", 100), ("ABC", 200)])
def test_a_fault_in_a_swing_releases_the_zones(kind, within_ms):
    fault = {"type": kind, "circuit": 1, "distance_km": 30}
    shot = swing(fault, swing=[SLIP | {"delay_ms": -220}], protection__incremental=False)
    assert all(0 < shot.ieds[name].trip_ms < within_ms for name in ENDS)


@pytest.mark.parametrize(
    ("margin", "overreaches"), [({}, False), ({"series_capacitor_ohm": 0}, True)]
)
def test_zone_1_does_not_reach_through_a_bank(margin, overreaches):
    fault = {"type": "ABC", "bus": "R"}
    shot = shoot(**SINGLE, line__capacitor=BANK, fault=fault, protection=margin)
    assert shot.ieds["S1"].tripped == overreaches
