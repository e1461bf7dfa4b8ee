"""Which records make one event, under clocks of every kind. No file is read."""

from functools import cache
from pathlib import Path

import numpy as np
import pytest

from linemath.events.recording import ROLES, Recording
from linemath.events.signature import NO_SIGNATURE, signature
from linemath.signals.timing.inception import find_inception
from tests.support.faulted_lines import EPOCH_NS, R1, S1
from tests.support.storm import clock, line_and_shots
from twinline.analysis.events.grouping import group_records
from twinline.analysis.events.survey import BayRecord

HOUR_S = 3600


@cache
def line(number=0):
    """A network, and for each of six faults each bay's signature."""
    _, shots = line_and_shots(number, np.random.default_rng(number))
    network = shots[0].network

    def of(shot, bay):
        recording = Recording("", shot.waveforms(bay), 0, dict(zip(ROLES, ROLES, strict=True)))
        inception_s = find_inception(recording.waveforms, network.frequency_hz)
        return signature(network, bay, recording, inception_s)

    return network, [{bay: of(shot, bay) for bay in network.terminals} for shot in shots]


def wrongly_grouped(events, number=0):
    """Each event is its fault's number, or None for no fault, and each bay's time."""
    network, signatures = line(number)
    truth = [
        frozenset(
            BayRecord(
                *(Path(f"{index}-{bay.name}"), Path(), bay, "relay"),
                *(EPOCH_NS + round(time_s * 1e9), 0.2, 4000, 0.1, fault is not None),
                *(True, False, False, NO_SIGNATURE if fault is None else signatures[fault][bay]),
            )
            for bay, time_s in times_s.items()
        )
        for index, (fault, times_s) in enumerate(events)
        if times_s
    ]
    found = group_records(network, [each for event in truth for each in event])
    return len(set(truth) - set(map(frozenset, found)))


@pytest.mark.parametrize("ahead_s", [0, 3 * HOUR_S, -5.75 * HOUR_S, 0.7, -41, HOUR_S + 200])
def test_one_fault_is_paired_across_time_zones_and_drift(ahead_s):
    assert wrongly_grouped([(0, {S1: 0, R1: ahead_s})]) == 0


@pytest.mark.parametrize("later_s", [4, 40, HOUR_S])
def test_two_faults_that_one_end_each_recorded_stay_apart(later_s):
    assert wrongly_grouped([(0, {S1: 0}), (1, {R1: later_s})]) == 0


@pytest.mark.parametrize("later_s", [1000, 24 * HOUR_S, 400 * HOUR_S])
def test_the_same_fault_on_another_occasion_stays_apart(later_s):
    assert wrongly_grouped([(0, {S1: 0}), (0, {R1: later_s})]) == 0


def test_faults_seconds_apart_are_paired_though_a_clock_is_off_by_as_much():
    times_s = [0, 3, 5.5, 12]
    assert wrongly_grouped([(0, {S1: each, R1: each + 3}) for each in times_s]) == 0
    assert wrongly_grouped([(0, {S1: 0, R1: 3}), (1, {S1: 3, R1: 6})]) == 0


def test_the_other_faults_give_the_offset_of_an_event_without_one():
    events = [(0, 0), (1, 500), (None, 700), (None, 9000)]
    assert wrongly_grouped([(n, {S1: at, R1: at + 7277}) for n, at in events]) == 0


def test_a_clock_that_is_set_right_in_the_midst_of_the_storm():
    times_s = np.cumsum(np.random.default_rng(1).uniform(2, 400, 30))
    events = [(n % 2, {S1: at, R1: at + 1234.5 * (n < 17)}) for n, at in enumerate(times_s)]
    assert wrongly_grouped(events) == 0


def test_clocks_whose_zone_or_error_changes_from_one_fault_to_the_next():
    for offsets_s in ([0, 0, -3 * HOUR_S, 0, 5 * HOUR_S], [2.5, -1, 0, 7, -20]):
        events = [(n, {S1: 1111 * n, R1: 1111 * n + each}) for n, each in enumerate(offsets_s)]
        assert wrongly_grouped(events) == 0


def storm(seed, count, faults, times, clocks, lost):
    rng, number = np.random.default_rng(seed), seed % 2
    bays = line(number)[0].terminals
    times_s = {
        "random": np.cumsum(1.5 + rng.exponential(12 * HOUR_S / count, count)),
        "bursts": np.cumsum(1.5 + rng.exponential(rng.choice([4, 3000], count, p=[0.7, 0.3]))),
        "days apart": np.cumsum(rng.uniform(0.2, 5, count) * 24 * HOUR_S),
        "regular": np.arange(count) * rng.choice([60, 600, HOUR_S]),
    }[times]
    own = {bay: clock(rng) for bay in bays}
    zones_s = dict(zip(bays, rng.choice([0, -3, 2], len(bays)) * HOUR_S, strict=True))

    def shown_s(bay, time_s):
        return (
            rng.normal(0, 5e-4)
            + {
                "drifting": own[bay](time_s),
                "unsteady": time_s + zones_s[bay] + rng.uniform(-3, 3),
                "zones": time_s + zones_s[bay],
                "changing zones": time_s + rng.choice([0, 0, 0, -3, 5]) * HOUR_S,
            }[clocks]
        )

    events = [
        (rng.integers(faults), {bay: shown_s(bay, at) for bay in bays if rng.random() >= lost})
        for at in times_s
    ]
    return wrongly_grouped(events, number)


STORMS = [
    (50, 6, "random", "drifting", 0.1),
    (50, 1, "random", "drifting", 0.1),
    (50, 6, "bursts", "drifting", 0.1),
    (8, 6, "bursts", "drifting", 0.1),
    (20, 6, "days apart", "drifting", 0.1),
    (50, 1, "regular", "zones", 0),
]
# Here neither the times nor the recurring waveforms can always tell.
AMBIGUOUS = [
    (50, 6, "regular", "zones", 0.1),
    (50, 6, "random", "changing zones", 0.1),
    (50, 6, "random", "unsteady", 0),
]


@pytest.mark.parametrize("seeds", [2, pytest.param(100, marks=pytest.mark.full)])
@pytest.mark.parametrize("kind", STORMS, ids=str)
def test_every_event_of_a_storm(kind, seeds):
    assert {seed: wrong for seed in range(seeds) if (wrong := storm(seed, *kind))} == {}


@pytest.mark.full
@pytest.mark.parametrize("kind", AMBIGUOUS, ids=str)
def test_nearly_every_event_where_the_clocks_tell_little(kind):
    wrong = sum(storm(seed, *kind) for seed in range(100))
    print(f"{kind}: {wrong} of 5000 events grouped wrongly")
    assert wrong <= 10
