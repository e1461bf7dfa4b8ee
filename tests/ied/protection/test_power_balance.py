"""The comparison of the ends' active power, on two relays that are fed by formula."""

import numpy as np
import pytest

from ied.protection.catalogue import ELEMENTS
from processbus.wiring import Signal
from tests.support.relay_bench import load, relay, waves

(BALANCE,) = (each for each in ELEMENTS if each.name == "power_balance")
HEARD = {"PwrPSCH1.TxPrm": "permissive", "PwrGGIO1.AnIn1": "far_power"}
HALF_CYCLE = 40


def trips(near, far, heard_cycles=np.inf):
    """What trips each end, given its samples. After `heard_cycles` no message gets through."""
    ends = relay(), relay()
    for end in ends:
        for source, name in HEARD.items():
            end.bind(BALANCE, name, f"Remote.{source}")
    for first in range(0, len(near), HALF_CYCLE):
        for end, samples, other in zip(ends, (near, far), ends[::-1], strict=True):
            done = first
            while done < first + HALF_CYCLE:
                done += end.run(samples[done : first + HALF_CYCLE])
            shown = end.data_objects(end.signals, -1, True)
            for source in HEARD if first < 2 * HALF_CYCLE * heard_cycles else ():
                other.hear(f"Remote.{source}", Signal(shown[source].value))
    return [end.cause and end.cause.label for end in ends]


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
