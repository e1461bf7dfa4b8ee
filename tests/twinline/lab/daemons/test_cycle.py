import pytest

from merging_unit.cycle import Cycle, Timer
from tests.support.shots import calero
from twinline.errors import TwinlineError
from twinline.files.scenario import make_scenario
from twinline.lab.daemons.units import faults_in_turn, period_notices


def test_a_period_that_would_cancel_the_fault_is_noted_with_one_that_will_do():
    scenario = calero(instruments={"blown_fuses": "A", "fuse_delay_ms": -1000})
    (notice,) = period_notices(scenario, 2)
    assert "--period-s 3 or more" in notice.message
    assert not period_notices(scenario, 2.5)
    assert period_notices(calero(fault__duration_ms=1500), 2)
    assert not period_notices(calero(), 2)


def with_random(**keys):
    return make_scenario({**calero().document.data, "random": {"shots": 5, **keys}})


def test_the_plant_fires_the_faults_that_a_study_would():
    scenario = with_random(**{"fault.distance_km": {"from": 1, "to": 39}})
    places_km = [faults[0].distance_m / 1000 for faults in faults_in_turn(scenario)]
    assert places_km == pytest.approx([case["fault.distance_km"] for case in scenario.cases])
    assert len(set(places_km)) == 5


def test_a_drawn_key_that_a_running_plant_cannot_change_is_refused():
    with pytest.raises(TwinlineError, match="load_angle_deg cannot change"):
        faults_in_turn(with_random(load_angle_deg=[0, 10]))


def test_the_timer_fires_each_shot_in_turn_and_then_begins_again():
    first, second = calero().faults, calero(fault__type="BC").faults
    timer = Timer(Cycle([first, second]), 0)
    timer.all_heard(0)
    actions = [action for _ in range(6) for action in timer.poll(timer.due_ns, ())]
    assert [each.faults for each in actions[::2]] == [first, second, first]
