import pytest

from tests.support.shots import calero, find, shoot, shoot_with
from twinline.lab.shot.station import station_for
from twinline.lab.shot.virtual import run_virtual

RECLOSE = {"enabled": True, "dead_time_ms": 300}


def states(shot, name):
    return [each["state"] for each in shot.ieds[name].reclose]


def closed_at_the_end(shot):
    return {each["terminal"]: each["closed"] for each in shot.to_json()["breakers"]}


def cable(from_km, to_km):
    return [{"name": "the cable", "from_km": from_km, "to_km": to_km, "no_reclose": True}]


def test_a_transient_fault_is_reclosed_after_the_dead_time():
    shot = shoot(reclose=RECLOSE, fault__transient=True, line__area=cable(2, 6))
    assert closed_at_the_end(shot) == {"S1": True, "R1": True}
    for name in ("S1", "R1"):
        outcome = shot.ieds[name]
        assert states(shot, name) == ["started", "closing"]
        assert len(outcome.trips) == 1
    leader, follower = (shot.ieds[name].reclose[1]["time_ms"] for name in ("S1", "R1"))
    assert leader - shot.ieds["S1"].trip_ms == pytest.approx(300, abs=10)
    live_ms = next(each["time_ms"] for each in shot.to_json()["breakers"] if each["closed"])
    assert live_ms < follower < live_ms + 70


def test_a_shot_waits_for_a_reclosure_that_only_the_scd_knows_of():
    shot = run_virtual(calero(fault__transient=True), station=station_for(calero(reclose=RECLOSE)))
    assert closed_at_the_end(shot) == {"S1": True, "R1": True}


def test_the_records_hold_the_fault_though_the_dead_time_outlasts_a_relays_memory():
    slow = RECLOSE | {"dead_time_ms": 4000}
    shot = run_virtual(calero(reclose=slow, fault__transient=True), keep_frames=True)
    assert closed_at_the_end(shot) == {"S1": True, "R1": True}
    starts_ms = [shot.ms_at(record.start_ns) for record in shot.records.values()]
    assert starts_ms == pytest.approx([-140] * 4, abs=1)


def test_a_permanent_fault_trips_again_and_locks_out():
    shot = shoot(reclose=RECLOSE)
    assert closed_at_the_end(shot) == {"S1": False, "R1": False}
    assert states(shot, "S1") == ["started", "closing", "blocked"]
    assert not shot.ieds["S2"].tripped and not shot.ieds["R2"].tripped
    assert shot.ieds["S1"].locations
    for again in shot.ieds["S1"].locations:
        span = again["location"]["range_km"]
        assert span is None or span[0] <= 32 <= span[1]


@pytest.mark.parametrize("area_km", [(30, 34), (32.2, 36)], ids=["inside", "touched by the range"])
def test_a_forbidden_section_blocks_both_ends(area_km):
    shot = shoot(reclose=RECLOSE, fault__transient=True, line__area=cable(*area_km))
    assert closed_at_the_end(shot) == {"S1": False, "R1": False}
    for name in ("S1", "R1"):
        assert states(shot, name) == ["started", "blocked"]
        assert "the cable" in shot.ieds[name].reclose[-1]["message"]


def test_a_time_delayed_trip_is_not_reclosed():
    shot = shoot(reclose=RECLOSE, protection__pilot="none", fault__distance_km=38)
    assert shot.ieds["S1"].element.startswith(("Z2", "67"))
    assert states(shot, "S1") == ["blocked"]


def test_the_nearest_fault_prone_area_is_named():
    areas = [
        {"name": name, "from_km": km, "to_km": km + 1, "fault_prone": True}
        for name, km in (("ridge", 7), ("forest", 34))
    ]
    shot = shoot(line__area=areas)
    assert {shot.ieds[name].location["area"]["name"] for name in ("S1", "R1")} == {"forest"}


def test_a_dead_time_shorter_than_the_trip_waits_for_its_end():
    short = RECLOSE | {"dead_time_ms": 100}
    shot = shoot(reclose=short, fault__duration_ms=50, line__frequency_hz=50)
    assert closed_at_the_end(shot) == {"S1": True, "R1": True}


def test_a_breaker_that_does_not_close_is_no_success():
    def cut_the_wire(root):
        for ext_ref in find(root, "s:IED[@name='MU_S1']//s:ExtRef[@intAddr='Close']"):
            ext_ref.getparent().remove(ext_ref)

    quick = RECLOSE | {"reclaim_time_ms": 200}
    waiting = {"kind": "duplicate", "stream": "R2", "start_ms": 700, "duration_ms": 1}
    shot = shoot_with(
        calero(reclose=quick, fault__transient=True, impairment=waiting), cut_the_wire
    )
    assert states(shot, "S1") == ["started", "closing", "blocked"]
    assert states(shot, "R1") == ["started", "closing", "successful"]
