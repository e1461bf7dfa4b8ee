"""A location on a line of three ends, where one distance can mean two places."""

from dataclasses import replace

import pytest

from linemath.events.selection import seen_from
from linemath.location.result import LEG_UNKNOWN, Location, touches_no_reclose
from linemath.network import Area, Terminal
from tests.support.faulted_lines import R1, S1, line_of

T1 = Terminal("T", 1)
PER_KM = {"z1_ohm_per_km": [0.06, 0.49], "z0_ohm_per_km": [0.33, 1.37]}
# The tee is 30 km from S, 50 km from R and 20 km from T.
TAP = PER_KM | {"bus": "T", "distance_km": 30, "length_km": 20}
LINE = line_of(PER_KM | {"frequency_hz": 50, "nominal_kv": 230, "length_km": 80, "tap": [TAP]})


def answer(near, towards, km, range_km, network=LINE):
    range_m = tuple(1e3 * each for each in range_km)
    return Location.unplaced(network, near).answered(network, "any", 1e3 * km, range_m, towards)


@pytest.mark.parametrize(
    ("near", "towards", "km", "name"),
    [(T1, S1, 40, "near S"), (T1, R1, 40, "near R"), (S1, T1, 49, "tee"), (R1, T1, 69, "tee")],
)
def test_the_nearest_area_is_the_nearest_along_the_conductors(near, towards, km, name):
    spans_km = {"near S": (11, 13), "tee": (29, 31), "near R": (48, 52)}
    areas = tuple(Area(k, 1e3 * a, 1e3 * b, fault_prone=True) for k, (a, b) in spans_km.items())
    assert answer(near, towards, km, (km, km), replace(LINE, areas=areas)).area.name == name


def test_without_a_range_no_area_is_ruled_out_from_any_end():
    network = replace(LINE, areas=(Area("cable", 70e3, 75e3, no_reclose=True),))
    for end in (S1, R1, T1):
        assert touches_no_reclose(network, Location.unplaced(network, end)) == network.areas[0]


def test_a_range_on_either_of_two_legs_covers_both_from_another_end():
    """58 to 66 km from R is 14 to 22 km from S on the main line, and 38 to 46 km on the leg."""
    found = answer(R1, S1, 60, (58, 66))
    assert seen_from(LINE, S1, found).range_m == pytest.approx((14e3, 22e3))
    assert seen_from(LINE, S1, found.warned(LEG_UNKNOWN)).range_m == pytest.approx((14e3, 46e3))


def test_a_range_across_the_tee_keeps_its_near_part_from_another_end():
    """It starts 35 km from R, which is 45 km from S."""
    moved = seen_from(LINE, S1, answer(R1, T1, 52, (35, 55)))
    assert (moved.leg, moved.distance_m) == ("T", pytest.approx(32e3))
    assert moved.range_m[0] <= 30e3 < 45e3 <= moved.range_m[1]
