"""Pilot schemes and supervision, in closed loop on the shipped line."""

import pytest

from linemath.network import FaultType
from tests.support.shots import shoot, tripped

FAULTED = {"S1", "R1"}
WEAK_FAR_END = {"source_r": None, "line__parallel_state": "none"}


def elements(shot):
    return {name: outcome.element for name, outcome in shot.ieds.items() if outcome.tripped}


def alarms(shot, name):
    return {each["code"] for each in shot.ieds[name].alarms}


@pytest.mark.parametrize("kind", list(FaultType))
def test_every_fault_type_trips_both_ends(kind):
    shot = shoot(fault__type=kind.value, fault__distance_km=36, fault__rf_ohm=2)
    assert elements(shot).keys() == FAULTED
    assert max(shot.ieds[name].trip_ms for name in FAULTED) < 25


@pytest.mark.parametrize(("pilot", "element"), [("pott", "POTT"), ("blocking", "DCB")])
@pytest.mark.parametrize("delay_ms", [0, 10, 30])
def test_a_pilot_clears_the_line_end_over_a_slow_channel(pilot, element, delay_ms):
    protection = {"pilot": pilot, "incremental": False}
    shot = shoot(protection=protection, links__pilot_delay_ms=delay_ms, fault__distance_km=39)
    assert elements(shot).keys() == FAULTED and elements(shot)["S1"] == element
    assert elements(shot)["R1"].startswith("Z1")
    assert delay_ms < shot.ieds["S1"].trip_ms < delay_ms + 30


@pytest.mark.parametrize("pilot", ["pott", "blocking"])
@pytest.mark.parametrize("delay_ms", [0, 25])
@pytest.mark.parametrize("kind", ["AG", "BC", "ABC"])
def test_the_healthy_circuit_rides_through_a_current_reversal(pilot, delay_ms, kind):
    shot = shoot(
        protection__pilot=pilot,
        links__pilot_delay_ms=delay_ms,
        fault__type=kind,
        fault__distance_km=38,
        bay__S1__breaker__open_cycles=12,
        load_angle_deg=15,
    )
    assert tripped(shot) == FAULTED


def test_with_no_pilot_the_line_end_waits_for_zone_2_though_the_load_is_shed():
    shot = shoot(
        protection__pilot="none",
        fault__distance_km=38,
        load_angle_deg=25,
        line__parallel_state="none",
    )
    assert elements(shot) == {"S1": "Z2", "R1": "Z1 fast"}
    assert 300 < shot.ieds["S1"].trip_ms < 330


@pytest.mark.parametrize("distance_km", [2, 28, 38])
def test_67_backs_up_the_zones_and_the_healthy_circuit_outwaits_it(distance_km):
    shot = shoot(protection__pilot="none", fault__rf_ohm=100, fault__distance_km=distance_km)
    assert elements(shot) == {"S1": "67", "R1": "67"}
    # The nearer end carries 7 to 13 times the pickup: 600 ms · (1 + ln(100 / multiple) / 4).
    assert 900 < min(shot.ieds[name].trip_ms for name in FAULTED) < 1020


@pytest.mark.parametrize(("kind", "distance_km", "name"), [("BC", 36, "S1"), ("ABC", 0, "R1")])
def test_a_strong_end_is_not_called_weak(kind, distance_km, name):
    shot = shoot(fault__type=kind, fault__distance_km=distance_km, protection__incremental=False)
    assert shot.ieds[name].element == "POTT"


def test_an_end_with_no_infeed_echoes_and_trips():
    shot = shoot(**WEAK_FAR_END, fault__distance_km=38)
    assert elements(shot) == {"S1": "POTT", "R1": "POTT weak infeed"}
    assert shot.ieds["S1"].trip_ms < 40
    unechoed = WEAK_FAR_END | {"fault__distance_km": 38, "protection__echo": False}
    assert shoot(**unechoed).ieds["S1"].element == "Current balance"
    assert shoot(**unechoed, protection__current_balance=False).ieds["S1"].element == "Z2"


def test_an_open_breaker_echoes_and_does_not_trip():
    shot = shoot(bay__R1__breaker__closed=False, fault__distance_km=39, line__parallel_state="none")
    assert elements(shot) == {"S1": "POTT"}


@pytest.mark.parametrize("pilot", ["pott", "blocking"])
@pytest.mark.parametrize("vt_side", ["bus", "line"])
@pytest.mark.parametrize("action", ["open", "close"])
def test_switching_a_loaded_line_trips_nothing(action, vt_side, pilot):
    shot = shoot(
        fault=None,
        load_angle_deg=25,
        protection__pilot=pilot,
        instruments__vt_side=vt_side,
        bay__R1__breaker__closed=action == "open",
        switching=[{"bay": "R1", "action": action}],
    )
    assert tripped(shot) == set()


@pytest.mark.parametrize(("vt_side", "distance_km"), [("bus", 39), ("line", 39), ("line", 0.01)])
def test_closing_onto_a_fault_trips_at_once(vt_side, distance_km):
    shot = shoot(
        fault__type="ABC",
        fault__distance_km=distance_km,
        protection__pilot="none",
        instruments__vt_side=vt_side,
        bay__S1__breaker__closed=False,
        bay__R1__breaker__closed=False,
        switching=[{"bay": "S1", "action": "close", "delay_ms": 20}],
    )
    assert elements(shot) == {"S1": "SOTF"}
    assert shot.ieds["S1"].trip_ms < 20 + 50


@pytest.mark.parametrize("fuses", ["A", "BC", "ABC"])
def test_a_blown_fuse_raises_an_alarm_and_keeps_a_fault_elsewhere_from_tripping(fuses):
    blown = {
        "load_angle_deg": 20,
        "bay__S2__instruments__blown_fuses": fuses,
        "bay__S2__instruments__fuse_delay_ms": -400,
        "fault__distance_km": 39,
    }
    shot = shoot(**blown)
    assert tripped(shot) == FAULTED
    assert "fuse_failure" in alarms(shot, "S2")
    assert "fuse_failure" not in alarms(shot, "R2")


def test_without_the_supervision_a_blown_fuse_does_trip():
    blown = {"bay__S2__instruments__blown_fuses": "A", "bay__S2__instruments__fuse_delay_ms": -400}
    shot = shoot(**blown, load_angle_deg=20, fault__distance_km=39, protection__fuse_failure=False)
    assert "S2" in tripped(shot)


@pytest.mark.parametrize("distance_km", [2, 20, 38])
def test_a_fault_that_spreads_to_the_other_circuit_trips_that_too(distance_km):
    place = {"distance_km": distance_km}
    faults = [
        {"type": "AG", "circuit": 1, **place},
        {"type": "BG", "circuit": 2, "delay_ms": 20, **place},
    ]
    shot = shoot(fault=faults)
    assert tripped(shot) == {"S1", "R1", "S2", "R2"}
    assert max(outcome.trip_ms for outcome in shot.ieds.values()) < 200


@pytest.mark.parametrize("delay_ms", [2, 4, 7, 12, 30])
@pytest.mark.parametrize("first_ohm", [0, 300])
def test_an_evolving_bus_fault_trips_nothing(delay_ms, first_ohm):
    faults = [
        {"type": "AG", "bus": "R", "rf_ohm": first_ohm},
        {"type": "ABG", "bus": "R", "delay_ms": delay_ms},
    ]
    assert tripped(shoot(fault=faults, instruments__vt="cvt")) == set()
