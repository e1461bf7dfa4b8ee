"""Each way of learning the parallel circuit's 3I0, in closed loop."""

import pytest

from scl.signals import from_parallel
from tests.support.shots import calero, error_percent, find, shoot, shoot_with, warning_codes

UNCOMPENSATED_KM = 0.90003 * 40  # Calero's Table I, at 80 %
HARDSHIPS = {
    "none": {},
    "2-cycle breakers": {"breaker__open_cycles": 2},
    "unsynchronised": {"clock__smp_synch": 0},
    "10 ms of link delay": {"links__link_delay_ms": 10},
}
HARDSHIPS["all three"] = {key: value for each in HARDSHIPS.values() for key, value in each.items()}


def assert_uncompensated(shot, code):
    location = shot.ieds["S1"].location
    assert location["method"] == "takagi"
    assert location["distance_km"] == pytest.approx(UNCOMPENSATED_KM, abs=0.12)
    assert location["range_km"][0] <= 32 <= location["range_km"][1]
    assert code in warning_codes(location)


@pytest.mark.parametrize("hardship", HARDSHIPS)
@pytest.mark.parametrize(("distance_km", "rf_ohm"), [(32, 0), (12, 10), (38, 10)])
def test_by_request(hardship, distance_km, rf_ohm):
    shot = shoot(fault__distance_km=distance_km, fault__rf_ohm=rf_ohm, **HARDSHIPS[hardship])
    for name in ("S1", "R1"):
        assert shot.ieds[name].location["method"] == "mutual_difference"
        assert error_percent(shot, name) < 0.2


@pytest.mark.parametrize("hardship", HARDSHIPS)
@pytest.mark.parametrize("way", ["freeze", "published"])
def test_by_a_plain_3i0(way, hardship):
    shot = shoot(exchange__way=way, **HARDSHIPS[hardship])
    for name in ("S1", "R1"):
        assert error_percent(shot, name, "mutual") < 1
        assert error_percent(shot, name) < 1


def test_by_samples_with_the_neighbouring_relay_off():
    shot = shoot_with(calero(exchange__way="samples"), without=["S2", "R2"])
    assert max(error_percent(shot, name) for name in ("S1", "R1")) < 0.2


def test_unsynchronised_samples_are_not_used():
    assert_uncompensated(shoot(exchange__way="samples", clock__smp_synch=0), "no_parallel_samples")


def test_one_unsynchronised_bay_is_enough_to_fall_back_on_the_bus_voltage():
    shot = shoot(bay={"S2": {"clock": {"smp_synch": 0, "count_offset": 1234}}})
    assert error_percent(shot, "S1") < 0.2


def test_units_that_claim_one_clock_but_count_differently_fall_back_too():
    shot = shoot(bay={"S2": {"clock": {"smp_synch": 1, "count_offset": 1234}}})
    assert error_percent(shot, "S1") < 0.2


@pytest.mark.parametrize("way", ["request", "freeze"])
def test_with_the_neighbour_off(way):
    assert_uncompensated(shoot_with(calero(exchange__way=way), without=["S2"]), "no_reply")


def test_a_reply_that_comes_too_late_is_not_waited_for():
    shot = shoot(links__link_delay_ms=200, exchange__reply_timeout_ms=100)
    assert_uncompensated(shot, "no_reply")
    assert len(shot.ieds["S1"].locations) == 1


def test_a_3i0_frozen_after_the_poles_opened_is_stale():
    assert_uncompensated(shoot(exchange__way="freeze", exchange__freeze_delay_ms=90), "stale_reply")


def test_a_neighbour_with_invalid_samples_says_so():
    spoilt = {"kind": "bad_quality", "stream": "MU_S2", "start_ms": -50, "duration_ms": 300}
    assert_uncompensated(shoot(impairment=spoilt), "bad_reply")


def test_removing_the_subscription_from_the_scd_ends_the_compensation():
    def unsubscribe(root):
        for ext_ref in find(root, "s:IED[@name='S1']//s:ExtRef[@iedName='S2']"):
            ext_ref.getparent().remove(ext_ref)

    assert_uncompensated(shoot_with(calero(), unsubscribe), "no_reply")


def test_when_both_circuits_trip_every_relay_plays_both_parts():
    faults = [{"type": "AG", "circuit": n, "distance_km": 15, "rf_ohm": 5} for n in (1, 2)]
    shot = shoot(fault=faults)
    for name, outcome in shot.ieds.items():
        assert error_percent(shot, name, "mutual") < 1
        low_km, high_km = outcome.location["range_km"]
        assert low_km <= shot.true_km(name) <= high_km


@pytest.mark.parametrize("profile", ["9-2LE-256", "F4800S2", "F14400S6"])
@pytest.mark.parametrize("frequency_hz", [50, 60])
def test_on_other_sample_rates(profile, frequency_hz):
    shot = shoot(sample_profile=profile, line__frequency_hz=frequency_hz)
    assert max(error_percent(shot, name) for name in ("S1", "R1")) < 0.2


@pytest.mark.parametrize("actual_hz", [58.5, 61])
def test_off_nominal_frequency(actual_hz):
    assert error_percent(shoot(actual_frequency_hz=actual_hz), "S1") < 0.2


@pytest.mark.parametrize("hardship", ["none", "unsynchronised"])
@pytest.mark.parametrize("spoilt", [{"kind": "loss"}, {"kind": "delay", "amount": 0.3}])
def test_a_late_request_is_answered_though_the_neighbours_samples_have_stalled(
    hardship, spoilt, monkeypatch
):
    monkeypatch.setattr("twinline.runtime.virtual.JOB_DELAY_NS", 200_000_000)
    after_the_fault = {"stream": "MU_S2", "start_ms": 90, "duration_ms": 600}
    shot = shoot(impairment=spoilt | after_the_fault, **HARDSHIPS[hardship])
    assert shot.ieds["S1"].location["method"] == "mutual_difference"
    assert error_percent(shot, "S1") < 0.2


def test_a_reply_for_another_window_is_not_used():
    def swap_the_windows_ends(root):
        inputs = from_parallel(2).reply
        start, end = (
            find(root, f"s:IED[@name='S1']//s:ExtRef[@intAddr='{name}']")[0] for name in inputs[1:3]
        )
        start.set("intAddr", inputs[2])
        end.set("intAddr", inputs[1])

    assert_uncompensated(shoot_with(calero(), swap_the_windows_ends), "bad_reply")
