"""Phasors and frequency, and what the relay makes of streams that start, stop, jump or fail."""

import numpy as np
import pytest

from ied.errors import IedError
from ied.protection.core import Protection
from ied.protection.signal_map import BUILT_IN
from tests.support.relay_bench import (
    ANY_START,
    element,
    ever,
    load,
    play,
    relay,
    settings_for,
    signal,
    three_phase_fault,
    waves,
)

LINE_OHM = 2.425 + 19.362j
INSIDE = three_phase_fault(0.5 * LINE_OHM)
DEAD = np.zeros(6)


@pytest.mark.parametrize("per_cycle", [80, 96, 240, 256, 288])
@pytest.mark.parametrize("hz", [55.0, 59.7, 60.0, 62.0])
def test_phasors_and_frequency_are_exact_off_nominal(per_cycle, hz):
    protection, truth = relay(per_cycle), load() * [1, 1.02, 0.99, 1, 0.9, 1.05]
    samples = waves((truth, 12), per_cycle=per_cycle, hz=hz)
    outputs = play(protection, samples)
    turned = truth * np.exp(2j * np.pi * hz * (len(samples) - 1) / (60 * per_cycle))
    assert protection.phasors() == pytest.approx(turned, rel=1e-3)
    assert protection.frequency_hz == pytest.approx(hz, abs=0.01)
    assert not ever(outputs, ANY_START | signal("Disturbance"))


def test_a_dc_offset_and_harmonics_leave_the_phasor_alone():
    protection, samples = relay(), waves((load(), 2))
    angle = 2 * np.pi * np.arange(len(samples)) / 80
    samples[:, 3] += 1100 * np.exp(-angle * LINE_OHM.real / LINE_OHM.imag) + 200 * np.sin(5 * angle)
    play(protection, samples)
    assert abs(protection.phasors()[3]) == pytest.approx(800, rel=1e-3)


@pytest.mark.parametrize("per_cycle", [80, 96, 240, 256, 288])
@pytest.mark.parametrize("hz", [57.0, 60.0, 62.5])
def test_the_fast_zone_is_ready_within_five_cycles_at_any_rate(per_cycle, hz):
    protection = relay(per_cycle)
    outputs = play(protection, waves((load(0), 4.8), (INSIDE, 1), per_cycle=per_cycle, hz=hz))
    assert (element(protection), protection.fault_type) == ("Z1 fast", "ABC")
    assert 4.8 < np.argmax(outputs & signal("Trip")) / per_cycle < 5.3


def test_batching_changes_no_decision():
    samples = waves((load(), 6), (INSIDE, 3), (load(0), 8))
    whole = play(relay(), samples)
    assert ever(whole, signal("Trip"))
    for batch in (1, 5, 77):
        assert (play(relay(), samples, batch=batch) == whole).all()


def test_the_trip_is_sealed_in_until_the_current_has_gone():
    outputs = play(relay(), waves((load(), 6), (INSIDE, 1), (load(), 12), (load(0), 2)))
    tripped = np.flatnonzero(outputs & signal("Trip"))
    assert len(tripped) == tripped[-1] - tripped[0] + 1
    assert 19 < tripped[-1] / 80 < 20


@pytest.mark.parametrize("pause_cycles", [0, 0.3, 3, 20])
@pytest.mark.parametrize(("before_a", "after_a"), [(0, 0), (0, 1500), (1500, 1500), (1500, 200)])
def test_joined_recordings_never_trip_and_the_next_fault_does(pause_cycles, before_a, after_a):
    for angle_rad in np.radians(np.arange(0, 360, 9)):
        protection = relay()
        states = (load(before_a), 6.1), (DEAD, pause_cycles), (load(after_a, angle_rad), 5)
        fault = INSIDE * np.exp(1j * angle_rad)
        outputs = play(protection, waves(*states, (fault, 1.6)))
        inception = len(waves(*states))
        assert not ever(outputs[:inception], signal("Trip") | signal("Send permissive")), angle_rad
        assert element(protection).startswith("Z1"), angle_rad


@pytest.mark.parametrize("bad", [np.nan, np.inf, 1e30])
@pytest.mark.parametrize("cycles", [1 / 80, 0.7, 9])
@pytest.mark.parametrize("channel", [0, 4, slice(0, 6)])
def test_bad_samples_block_and_the_relay_recovers(bad, cycles, channel):
    protection = relay()
    samples = waves((load(), 6 + cycles + 4), (INSIDE, 0.5), hz=60.4)
    samples[480 : 480 + round(80 * cycles), channel] = bad
    outputs = play(protection, samples)
    assert not outputs[480] & signal("Measuring")
    assert not ever(outputs[:-40], ANY_START | signal("Trip"))
    assert element(protection) == "Z1 fast"


def test_a_fault_seen_through_missing_samples_does_not_trip():
    samples = waves((load(), 6), (INSIDE, 4))
    samples[480::40, 1] = np.nan
    assert not ever(play(relay(), samples), signal("Trip"))


def test_after_a_restart_the_old_angle_is_forgotten():
    protection = relay()
    play(protection, waves((load(), 6)))
    protection.restart()
    outputs = play(protection, waves((load(1500, 2.5), 5)))
    assert not outputs[0] & signal("Measuring")
    assert [name for name, mask in BUILT_IN.channels.items() if outputs[-1] & mask] == ["Measuring"]


def test_a_fault_that_is_there_from_the_first_sample_trips():
    protection = relay()
    play(protection, waves((INSIDE, 4)))
    assert element(protection) == "Z1"


def test_noise_neither_starts_an_event_nor_slows_the_trip():
    protection, samples = relay(), waves((load(), 60), (INSIDE, 0.5))
    samples[:, :6] += np.random.default_rng(1).normal(size=(len(samples), 6)) * (
        [500] * 3 + [5] * 3
    )
    assert not ever(play(protection, samples)[:-40], signal("Disturbance"))
    assert element(protection) == "Z1 fast"


@pytest.mark.parametrize("seed", range(5))
def test_noise_of_a_fifth_of_the_least_current_still_leaves_a_past_to_compare_with(seed):
    protection, samples = relay(), waves((load(60), 20), (INSIDE, 0.5))
    samples[:, 3:6] += np.random.default_rng(seed).normal(0, 20, size=(len(samples), 3))
    assert not ever(play(protection, samples)[:-40], ANY_START)
    assert element(protection) == "Z1 fast"


@pytest.mark.parametrize("hz_per_s", [-15, -5, 5, 15])
def test_a_ramping_frequency_is_followed_and_the_fast_zone_stays_ready(hz_per_s):
    protection, phasors = relay(), np.r_[np.tile(load(), (80 * 26, 1)), np.tile(INSIDE, (48, 1))]
    hz = 60 + hz_per_s * (np.arange(len(phasors)) / 4800 - 0.1).clip(0)
    samples = np.sqrt(2) * (phasors * np.exp(2j * np.pi * hz.cumsum() / 4800)[:, None]).real
    outputs = play(protection, np.c_[samples, np.full(len(samples), np.nan)])
    assert protection.frequency_hz == pytest.approx(hz[-1], abs=0.35)
    assert not ever(outputs[:-48], ANY_START) and element(protection) == "Z1 fast"


@pytest.mark.parametrize("rate_hz", [4000, 600, 600_000])
def test_an_unusable_rate_is_refused(rate_hz):
    with pytest.raises(IedError, match="whole number of samples per cycle"):
        Protection(settings_for(), 60, rate_hz, 230e3)
