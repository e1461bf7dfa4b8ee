"""Seeded shots on lines of every size, in closed loop."""

import pytest

from tests.support import wide_shots
from tests.support.hard_shots import variation
from twinline.files.scenario import make_scenario
from twinline.lab.shot.virtual import run_virtual


@pytest.mark.parametrize("count", [1, pytest.param(30, marks=pytest.mark.full)])
@pytest.mark.parametrize("kind", wide_shots.KINDS)
def test_the_right_relays_trip(kind, count):
    wrong = {}
    for seed in range(count):
        data, right = variation(kind, seed)
        shot = run_virtual(make_scenario(data))
        trips = {name: each.trip_ms for name, each in shot.ieds.items() if each.tripped}
        if trips.keys() != right.trip or min(trips.values(), default=0) < 0:
            wrong[seed] = trips
    assert not wrong
