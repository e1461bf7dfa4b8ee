"""Currents whose stops and starts are known, as recorders and CTs spoil them."""

import numpy as np
import pytest

from linemath.signals.sliding import sliding_phasors
from linemath.signals.timing.interruptions import find_interruptions
from linemath.signals.timing.overcurrent import find_overcurrents
from linemath.signals.waveforms import Waveforms

HZ = 50
STOP_S, START_S = 0.26, 0.703  # the first is a zero of phase A


def bay(rms_a, rate_hz=4000, noise_a=0.0, hz=HZ, tail_a=0.0, lost=slice(0)):
    """`rms_a` gives phase A's current against time. The others carry 300 A."""
    time_s = np.arange(rate_hz) / rate_hz
    sines = np.sqrt(2) * np.sin(2 * np.pi * (hz * (time_s - STOP_S) - np.arange(3)[:, None] / 3))
    amperes = sines * np.array([rms_a(time_s), *np.full((2, rate_hz), 300)])
    amperes[0] += tail_a * np.exp(-abs(time_s - STOP_S) / 0.03) * (time_s > STOP_S)
    amperes += np.random.default_rng(1).normal(0, noise_a, amperes.shape)
    amperes[:, lost] = np.nan
    return sliding_phasors(Waveforms(rate_hz, 130e3 * sines, amperes), HZ)


def reclosing(time_s):
    return np.select([time_s < 0.2, time_s < STOP_S, time_s < START_S], [300, 8000, 0], 300)


@pytest.mark.parametrize(
    "spoilt",
    [
        {},
        {"rate_hz": 600},
        {"rate_hz": 15360, "noise_a": 8},
        {"hz": 48.5},
        {"tail_a": 600, "noise_a": 1},
        {"lost": slice(7, None, 53)},
        {"lost": slice(1500, 2300)},
    ],
    ids=str,
)
def test_a_pole_is_timed_to_a_sample_or_two(spoilt):
    (found,) = find_interruptions(bay(reclosing, **spoilt))
    within_s = max(0.001, 1.5 / spoilt.get("rate_hz", 4000))
    assert (found.phase, found.starts_abruptly) == (0, True)
    assert (found.stops_s, found.starts_s) == pytest.approx((STOP_S, START_S), abs=within_s)


def test_a_current_that_returns_within_a_gap_has_no_time_of_closing():
    (found,) = find_interruptions(bay(reclosing, lost=slice(2600, 3000)))
    assert not found.starts_abruptly


@pytest.mark.parametrize("amperes_per_s", [20, 100, 500, 5000])
def test_a_load_that_passes_through_zero_is_no_opening(amperes_per_s):
    assert find_interruptions(bay(lambda time_s: amperes_per_s * (time_s - 0.5))) == []


def test_the_charging_current_of_a_short_line_is_still_a_current():
    far_end_opens = bay(lambda time_s: np.where(time_s < STOP_S, 300, 6), noise_a=2)
    assert find_interruptions(far_end_opens) == []


def test_missing_samples_are_no_opening():
    assert find_interruptions(bay(lambda time_s: 300 + 0 * time_s, lost=slice(900, 2000))) == []


def test_a_fault_is_an_overcurrent_and_reclosing_onto_load_is_not():
    (found,) = find_overcurrents(bay(reclosing), 300, 130e3)
    assert (found.phases, round(found.amperes, -2)) == ((0,), 8000)
    assert found.start_s == pytest.approx(0.2, abs=0.001)
    assert STOP_S < found.fallen_s < STOP_S + 0.025
