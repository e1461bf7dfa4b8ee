"""A CT circuit that opens or is shorted under load trips nothing."""

import numpy as np
import pytest

from merging_unit.plant.instruments import InstrumentBank
from tests.support import systems
from tests.support.hard_shots import FUSES
from tests.support.random_faults import pick
from tests.support.shots import calero, decisions, tripped
from twinline.files.scenario import make_scenario

LOADED = {"load_angle_deg": 20}


@pytest.fixture(autouse=True)
def _cts_fail_in_place_of_fuses(monkeypatch):
    blow = InstrumentBank.blow_fuse
    monkeypatch.setattr(InstrumentBank, "blow_fuse", lambda self, channel: blow(self, channel + 3))


def failing(phases, delay_ms, name="S1"):
    return {name: {"instruments": {"blown_fuses": phases, "fuse_delay_ms": delay_ms}}}


def alarms(shot):
    return {(name, each["code"]) for name, end in shot.ieds.items() for each in end.alarms}


@pytest.mark.parametrize(
    ("phases", "protection"),
    [("B", {"differential": True}), ("CA", {"pilot": "blocking"}), ("ABC", {"differential": True})],
)
def test_nothing_trips_and_the_relays_say_why(phases, protection):
    shot = decisions(calero(bay=failing(phases, 3), protection=protection, fault=[], **LOADED))
    expected = {("S1", "ct_failure")} if phases != "ABC" else set()
    if "differential" in protection:
        expected |= {(name, "differential_ct_failure") for name in ("S1", "R1")}
    assert not tripped(shot)
    assert {each for each in alarms(shot) if each[1] != "differential_standing"} == expected


@pytest.mark.parametrize("kind", ["AG", "AB"])
@pytest.mark.parametrize(
    ("place", "trip"),
    [({"bus": "S"}, set()), ({"bus": "R"}, set()), ({"distance_km": 20}, {"S1", "R1"})],
)
def test_a_later_fault_is_still_decided_rightly(kind, place, trip):
    keys = {"fault": {"type": kind, **place}, "protection": {"differential": True}}
    assert tripped(decisions(calero(bay=failing("A", -100), **keys, **LOADED))) == trip


@pytest.mark.parametrize("count", [1, pytest.param(100, marks=pytest.mark.full)])
def test_nor_on_any_line(count):
    wrong = {}
    for seed in range(count):
        rng = np.random.default_rng([87, seed])
        data = pick(rng, [systems.system, systems.equipped, systems.tapped])(rng)
        data["protection"]["differential"] = rng.random() < 0.7
        data["bay"] = failing(pick(rng, FUSES), rng.uniform(0, 20), pick(rng, ["S1", "R1"]))
        shot = decisions(make_scenario(data | {"fault": []}))
        if names := tripped(shot):
            wrong[seed] = {name: shot.ieds[name].element for name in names}
    assert wrong == {}
