"""Shots that a relay once got wrong, and seeded variations of each kind."""

import pytest

from tests.support import hard_shots
from tests.support.hard_shots import CASES, FAULTED, variation
from tests.support.judge import Right, mistakes
from twinline.files.scenario import load_scenario, make_scenario
from twinline.lab.shot.virtual import run_virtual

RIGHT = {
    "all-fuses-on-light-load": Right(FAULTED, 20, "AG", fuse="S2", alarm=True),
    "cross-country": Right(FAULTED, 20 + 40),
    "fuse-then-bus-fault": Right(fuse="S1"),
    "fuse-then-line-fault": Right(FAULTED, 50, "AG", fuse="R1", alarm=True),
    "heavy-load-150-ohm": Right(FAULTED, 50, "AG"),
    "lossy-stream": Right(FAULTED, 40, "AG"),
    "one-lost-frame": Right(FAULTED, 17 + 2, "AG"),
    "reclose-onto-fault": Right(FAULTED, 20, "AG"),
    "short-line-resistive": Right(FAULTED, 40, "ABC"),
    "short-line-vt-errors": Right(),
    "small-cts": Right(),
    "switch-onto-fault": Right(frozenset({"S1"}), 100 + 25, "AG"),
    "unlike-clocks": Right(FAULTED, 20, "AG"),
}


@pytest.mark.parametrize("name", RIGHT)
def test_each_case_is_decided_rightly(name):
    assert mistakes(run_virtual(load_scenario(CASES / f"{name}.toml")), RIGHT[name]) == []


@pytest.mark.parametrize("count", [1, pytest.param(200, marks=pytest.mark.full)])
@pytest.mark.parametrize("kind", hard_shots.KINDS)
def test_so_is_each_variation(kind, count):
    wrong = {}
    for seed in range(count):
        data, right = variation(kind, seed)
        if found := mistakes(run_virtual(make_scenario(data)), right):
            wrong[seed] = found
    print(f"\n{kind.__name__}: {len(wrong)} wrong in {count}")
    assert wrong == {}


@pytest.mark.parametrize(
    ("kind", "seed"),
    [
        (hard_shots.cross_country, 34),
        (hard_shots.small_cts, 123),
        (hard_shots.small_cts, 166),
        (hard_shots.class_3p_vts, 175),
        (hard_shots.phases_named, 29),
        (hard_shots.phases_named, 51),
    ],
)
def test_so_are_those_that_once_went_wrong(kind, seed):
    data, right = variation(kind, seed)
    assert mistakes(run_virtual(make_scenario(data)), right) == []
