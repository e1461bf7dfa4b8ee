"""What acts when a breaker, a voltage or the far relay has failed, and the synchronism check."""

import pytest

from tests.support.data import ROOT
from tests.support.hard_shots import CASES
from tests.support.judge import is_fed, open_poles
from tests.support.shots import calero, shoot, tripped
from twinline.files.scenario import load_scenario
from twinline.lab.shot.station import read_station
from twinline.lab.shot.virtual import run_virtual

STUCK = {"S1": {"breaker": {"stuck": "ABC"}}}
NO_VOLTAGE = {"S1": {"instruments": {"blown_fuses": "ABC", "fuse_delay_ms": -100}}}


def alarms(shot, name):
    return [each["code"] for each in shot.ieds[name].alarms]


@pytest.mark.parametrize("hz", [50, 60])
def test_a_stuck_breaker_trips_its_bus_and_nothing_recloses(hz):
    shot = shoot(bay=STUCK, line__frequency_hz=hz, reclose={"enabled": True})
    assert is_fed(shot, 100) and not is_fed(shot, 250)
    assert open_poles(shot) == {"S": "ABC", "S2": "ABC", "R1": "ABC"}
    assert alarms(shot, "S1") == ["breaker_failure"]
    assert [shot.ieds[name].reclose[-1]["state"] for name in ("S1", "R1")] == ["blocked"] * 2


def test_without_breaker_failure_the_fault_stays():
    assert is_fed(shoot(bay=STUCK, protection__breaker_failure=False), 300)


def test_a_stuck_pole_sends_a_transfer_trip_for_the_far_ends_other_two():
    shot = shoot(bay=STUCK, protection__tripping="single_pole")
    assert [each["poles"] for each in shot.ieds["R1"].trips] == ["A", "ABC"]
    assert shot.ieds["R1"].trips[1]["element"] == "Transfer trip"
    assert not is_fed(shot, 250)


@pytest.mark.parametrize("stream", ["MU_R1MU0101", "MU_R1"])  # the samples, or the position too
def test_late_samples_are_not_taken_for_a_stuck_breaker(stream):
    late = {"kind": "delay", "stream": stream, "start_ms": -1000, "amount": 0.15}
    shot = shoot(impairment=late | {"duration_ms": 1700})
    assert open_poles(shot) == {"S1": "ABC", "R1": "ABC"}
    assert "breaker_failure" not in alarms(shot, "R1")


def test_a_stuck_breaker_is_still_found_with_late_samples():
    late = {"kind": "delay", "stream": "MU_R1", "start_ms": -300, "amount": 0.05}
    shot = shoot(impairment=late | {"duration_ms": 1000}, bay__R1__breaker__stuck="ABC")
    assert "breaker_failure" in alarms(shot, "R1")


@pytest.mark.parametrize(("stuck", "bus_trips"), [("", False), ("ABC", True)])
def test_a_breaker_gets_its_time_from_when_the_trip_reached_it(stuck, bus_trips):
    lost = {"kind": "loss", "stream": "S1", "start_ms": -1, "duration_ms": 100}
    shot = shoot(impairment=lost, **({"bay": STUCK} if stuck else {}))
    assert ("breaker_failure" in alarms(shot, "S1")) == bus_trips
    assert is_fed(shot, 150) and not is_fed(shot, 400)


def test_a_stuck_breaker_goes_before_zone_2_even_if_its_unit_is_not_heard():
    lost = {"kind": "loss", "stream": "MU_S1MU01/LLN0$GO$Position", "start_ms": -50}
    shot = shoot(bay=STUCK, impairment=lost, fault__distance_km=5)
    assert tripped(shot) == {"S1", "R1"} and not is_fed(shot, 300)


def test_a_dead_bus_that_is_energised_on_to_a_fault_at_the_vts_trips_at_once():
    source = [{"source": "S", "action": "open", "delay_ms": -400}]
    shot = shoot(
        line__parallel_state="none",
        source_r=None,
        load_angle_deg=None,
        fault={"type": "ABC", "distance_km": 0.1},
        switching=[*source, {"source": "S", "action": "close", "delay_ms": 300}],
    )
    assert shot.ieds["S1"].element == "SOTF" and shot.ieds["S1"].trip_ms < 330


def test_a_slow_breaker_is_waited_for():
    shot = shoot(breaker__open_cycles=6)
    assert open_poles(shot) == {"S1": "ABC", "R1": "ABC"}
    assert alarms(shot, "S1") == []


@pytest.mark.parametrize(
    ("fault", "intertrip", "element"),
    [("AG", True, "Intertrip"), ("AG", False, "51"), ("ABC", False, "51")],
)
def test_an_end_with_no_voltage_and_no_pilot_still_trips(fault, intertrip, element):
    protection = {"pilot": "none", "intertrip": intertrip}
    shot = shoot(bay=NO_VOLTAGE, protection=protection, fault__type=fault, fault__distance_km=30)
    assert tripped(shot) == {"S1", "R1"}
    assert shot.ieds["S1"].element.startswith(element)


def test_overcurrent_outwaits_the_other_circuits_zone_2():
    shot = shoot(bay=NO_VOLTAGE, fault={"type": "ABC", "bus": "R", "duration_ms": 400})
    assert (tripped(shot), shot.ieds["S2"].element) == ({"S2"}, "Z2")


@pytest.mark.parametrize("start_ms", [-100, -20, -1])
def test_a_blocking_scheme_misses_a_dead_relay_in_time(start_ms):
    dead = {"kind": "loss", "stream": "R1LD0/LLN0$GO$Pilot", "start_ms": start_ms}
    fault = {"type": "AG", "bus": "R"}
    shot = shoot(protection__pilot="blocking", fault=fault, impairment=dead | {"duration_ms": 400})
    assert not tripped(shot)
    assert shot.ieds["S1"].alarms[0]["time_ms"] - start_ms < 20


def test_the_second_end_does_not_close_across_80_degrees():
    shot = run_virtual(load_scenario(CASES / "reclose-across-80-degrees.toml"))
    assert open_poles(shot) == {"S1": "", "R1": "ABC"}
    last = shot.ieds["R1"].reclose[-1]
    assert last["state"] == "blocked" and "synchronism" in last["message"]


@pytest.mark.parametrize(
    "change", [{"load_angle_deg": 30}, {"protection.synchronism_check": False}]
)
def test_it_closes_across_30_or_with_the_check_off(change):
    scenario = load_scenario(CASES / "reclose-across-80-degrees.toml").varied(change)
    assert open_poles(run_virtual(scenario)) == {"S1": "", "R1": ""}


def test_a_stored_scd_runs_without_the_back_up_and_says_so():
    stored = ROOT / "tests" / "formats" / "1" / "station.scd"
    shot = run_virtual(calero(), station=read_station(stored.read_bytes(), stored.name))
    assert tripped(shot) == {"S1", "R1"}
    (alarm,) = shot.ieds["S1"].alarms
    assert alarm["code"] == "element_absent" and "Breaker failure" in alarm["message"]
