"""One shot of each kind, on a line of any size. The campaign draws many."""

import pytest

from tests.support import wide_shots
from tests.support.hard_shots import variation
from tests.support.judge import mistakes
from tests.support.shots import decisions
from twinline.files.scenario import make_scenario
from twinline.lab.shot.virtual import run_virtual


@pytest.mark.parametrize("kind", wide_shots.KINDS)
def test_the_right_relays_trip(kind):
    data, right = variation(kind, 0)
    shot = run_virtual(make_scenario(data))
    trips = {name: each.trip_ms for name, each in shot.ieds.items() if each.tripped}
    assert trips.keys() == right.trip and min(trips.values(), default=0) >= 0


@pytest.mark.parametrize(
    ("kind", "seed"), [(wide_shots.fault_elsewhere, 89), (wide_shots.two_faults_elsewhere, 53)]
)
def test_an_earthed_transformer_makes_no_sound_phase_look_faulted(kind, seed):
    data, _ = variation(kind, seed)
    assert data["line"]["transformer"][0]["earthed"] and data["fault"][0]["bus"] == "R"
    assert not any(each.tripped for each in run_virtual(make_scenario(data)).ieds.values())


@pytest.mark.parametrize("seed", [128, 208])
def test_a_swing_that_has_only_begun_misleads_no_relay_in_a_fault(seed):
    data, right = variation(wide_shots.fault_in_a_swing, seed)
    assert mistakes(decisions(make_scenario(data)), right._replace(within_ms=250)) == []
