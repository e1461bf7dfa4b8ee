"""Relays' locations in shots that once gave a confident, wrong one."""

import pytest

from tests.support.data import ROOT
from tests.support.shots import error_percent, shoot
from twinline.files.scenario import load_scenario
from twinline.lab.shot.virtual import run_virtual


def locations(case, name):
    shot = run_virtual(load_scenario(ROOT / "tests" / "cases" / "shots" / f"{case}.toml"))
    return [shot.to_json()["ieds"][each]["locations"] for each in name.split()]


def assert_holds(location, fault_type, km):
    low_km, high_km = location["range_km"]
    assert (location["fault_type"], low_km <= km <= high_km) == (fault_type, True)


def test_a_fault_on_the_line_during_one_on_the_bus():
    for (location,) in locations("cross-country", "S1 R1"):
        assert_holds(location, "BG", 3)
        assert location["distance_km"] == pytest.approx(3, abs=0.1)


def test_reclosing_onto_the_fault():
    """The end that leads finds the fault still there, and so the other does not close."""
    leader, follower = locations("reclose-onto-fault", "S1 R1")
    assert (len(leader), len(follower)) == (2, 1)
    for found, km in ((leader, 162), (follower, 18)):
        for location in found:
            assert_holds(location, "AG", km)


def test_switching_onto_a_fault():
    assert_holds(locations("switch-onto-fault", "S1")[0][0], "AG", 178.2)


def test_150_ohms_under_heavy_load():
    for found, km in zip(locations("heavy-load-150-ohm", "S1 R1"), (178.2, 1.8), strict=True):
        assert_holds(found[0], "AG", km)
        assert found[0]["distance_km"] == pytest.approx(km, abs=3.6)


def test_a_neighbour_on_a_local_clock_beside_a_global_one():
    assert locations("unlike-clocks", "S1")[0][0]["distance_km"] == pytest.approx(32, abs=0.02)


@pytest.mark.parametrize(("own", "neighbours", "samples"), [(1, 2, 1), (2, 1, 1), (1, 1, 20)])
def test_other_unlike_clocks(own, neighbours, samples):
    shot = shoot(
        clock__smp_synch=own,
        bay__S2__clock__smp_synch=neighbours,
        bay__S2__clock__count_offset=samples,
    )
    assert error_percent(shot, "S1") < 0.2
