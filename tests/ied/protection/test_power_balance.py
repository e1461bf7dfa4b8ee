"""The comparison of the ends' active power, on two relays that are fed by formula."""

import numpy as np
import pytest

from tests.support.relay_bench import load, trips_of_both_ends, waves


def trips(near, far, heard_cycles=np.inf):
    return trips_of_both_ends("power_balance", near, far, heard_cycles)


def stepped(before_a, after_a):
    return waves((load(before_a), 12), (load(after_a), 12))


@pytest.mark.parametrize(("near_a", "far_a"), [(1100, -500), (400, 400), (800, -50)])
def test_power_that_does_not_come_out_trips_both_ends(near_a, far_a):
    through_a = max(-2 * far_a, 0)
    ends = stepped(through_a + 100, near_a + 100), stepped(-through_a - 100, far_a - 100)
    assert trips(*ends) == ["Power balance"] * 2


@pytest.mark.parametrize("heard_cycles", [np.inf, 11])
def test_a_step_of_load_trips_nothing_even_with_stale_values(heard_cycles):
    near, far = stepped(300, 1700), stepped(-300, -1700)
    assert trips(near * 1.04, far * 0.96, heard_cycles) == [None, None]


def test_power_that_swings_trips_nothing():
    near = waves((load(1700), 40))
    near[960:, 3:6] *= np.cos(np.arange(len(near) - 960) / 500)[:, None]
    assert trips(near, near * [1, 1, 1, -1, -1, -1, 1]) == [None, None]


def test_a_reversed_ct_or_an_undeclared_load_trips_nothing():
    assert trips(stepped(500, 900), stepped(500, 900)) == [None, None]
    assert trips(stepped(500, 1400), stepped(-100, -700)) == [None, None]


def test_nor_do_cts_that_are_shorted_under_load():
    assert trips(stepped(1200, 1200), stepped(-1200, 0)) == [None, None]
