"""Finding a fault in samples, and measuring its phasors."""

from dataclasses import replace

import numpy as np
import pytest

from linemath.errors import LineMathError
from linemath.signals.phasors import fit_phasors
from linemath.signals.timing.inception import find_inception
from linemath.signals.timing.window import find_fault
from linemath.signals.waveforms import Waveforms
from tests.support.faulted_lines import R1, S1, S2, calero, codes, fire

ROTATION = np.exp(-2j * np.pi / 3 * np.arange(3))
HEALTHY = np.concatenate([130e3 * ROTATION, 400 * np.exp(-0.2j) * ROTATION])
FAULTED = HEALTHY * [0.5, 1, 1, 0, 1, 1] + [0, 0, 0, 5000 * np.exp(-1.3j), 0, 0]
DEAD = np.zeros(6)


def staged(*stages, hz=50.0, rate_hz=4000, duration_s=0.3, noise=0.0):
    """Sinusoids that change at given times. Each current keeps its value by a decaying offset."""
    time_s = np.arange(round(duration_s * rate_hz)) / rate_hz
    channels, last = np.zeros((6, len(time_s))), stages[0][1]
    for start_s, phasors in stages:
        later = time_s >= start_s
        channels[:, later] = (
            np.sqrt(2) * np.outer(phasors, np.exp(2j * np.pi * hz * time_s[later])).real
        )
        if phasors is not DEAD:
            jump = np.sqrt(2) * ((last - phasors) * np.exp(2j * np.pi * hz * start_s)).real
            channels[3:, later] += np.outer(jump[3:], np.exp((start_s - time_s[later]) / 0.03))
        last = phasors
    channels += noise * abs(HEALTHY[:, None]) * np.random.default_rng(1).normal(size=channels.shape)
    return Waveforms(rate_hz, channels[:3], channels[3:])


@pytest.mark.parametrize("hz", [47.5, 50, 51.3])
@pytest.mark.parametrize("rate_hz", [1000, 4000, 12800])
def test_phasors_are_those_that_made_the_waveforms(hz, rate_hz):
    waveforms = staged((0, HEALTHY), (0.1031, FAULTED), hz=hz, rate_hz=rate_hz)
    window = find_fault(waveforms, 50)
    assert window.inception_s == pytest.approx(0.1031, abs=1 / rate_hz)
    assert window.frequency_hz == pytest.approx(hz, abs=1e-3)
    bay = fit_phasors(waveforms, window).turned(-2 * np.pi * hz * window.inception_s)
    assert [*bay.prefault_v, *bay.prefault_a] == pytest.approx(HEALTHY, rel=2e-4)
    assert [*bay.fault_v, *bay.fault_a] == pytest.approx(FAULTED, rel=2e-4)
    assert not bay.warnings


def test_noise_neither_starts_a_fault_nor_ends_its_window():
    window = find_fault(staged((0, HEALTHY), (0.1, FAULTED), noise=0.01), 50)
    assert window.inception_s == pytest.approx(0.1, abs=5e-4)
    assert window.end_s == pytest.approx(0.2, abs=1e-3)


def test_one_cycle_before_the_fault_is_enough():
    waveforms = staged((0, HEALTHY), (0.021, FAULTED))
    bay = fit_phasors(waveforms, find_fault(waveforms, 50))
    assert abs(bay.prefault_a) == pytest.approx([400] * 3, rel=1e-3)


def test_the_trip_picks_its_own_fault_from_a_buffer_with_a_past():
    waveforms = staged(
        (0, DEAD), (0.03, HEALTHY), (0.1, FAULTED), (0.16, HEALTHY), (0.4, FAULTED), duration_s=0.46
    )
    waveforms.volts[:, :50] = np.nan
    assert find_inception(waveforms, 50) == pytest.approx(0.1, abs=3e-4)
    assert find_inception(waveforms, 50, trip_s=0.41) == pytest.approx(0.4, abs=3e-4)


def test_a_late_trip_reaches_back_past_the_far_ends_opening():
    alone = FAULTED * [0.9, 1, 1, 1.3, 0.1, 0.1]
    waveforms = staged((0, HEALTHY), (0.1, FAULTED), (0.17, alone), duration_s=0.5)
    window = find_fault(waveforms, 50, trip_s=0.45)
    assert window.inception_s == pytest.approx(0.1, abs=3e-4)
    assert 0.155 < window.end_s <= 0.17


def test_one_pole_opening_and_reclosing_onto_the_fault_leaves_the_first_fault():
    pole_open = HEALTHY * [0.1, 1, 1, 0, 1, 1]
    stages = (0, HEALTHY), (0.1, FAULTED), (0.159, pole_open), (0.6, 1.2 * FAULTED), (0.66, DEAD)
    window = find_fault(staged(*stages, duration_s=0.8), 50)
    assert window.inception_s == pytest.approx(0.1, abs=3e-4)
    assert 0.145 < window.end_s <= 0.159


@pytest.mark.parametrize(
    ("stages", "code"),
    [
        ([(0, HEALTHY)], "no_fault"),
        ([(0, DEAD)], "no_fault"),
        ([(0, HEALTHY), (0.1, DEAD)], "no_fault"),
        ([(0, DEAD), (0.1, HEALTHY)], "no_fault"),
        ([(0, FAULTED)], "no_prefault"),
        ([(0, HEALTHY), (0.285, FAULTED)], "short_fault"),
    ],
)
def test_a_record_without_a_usable_fault_is_refused_by_its_cause(stages, code):
    with pytest.raises(LineMathError) as caught:
        find_fault(staged(*stages), 50)
    assert caught.value.code == code


def test_missing_samples_are_left_out_until_too_few_remain():
    waveforms = staged((0, HEALTHY), (0.1, FAULTED))
    waveforms.amperes[0, 520:526] = np.nan
    window = find_fault(waveforms, 50)
    assert abs(fit_phasors(waveforms, window).fault_a[0]) == pytest.approx(5000, rel=1e-3)
    waveforms.amperes[0, 500:] = np.nan
    with pytest.raises(LineMathError, match="Too few samples"):
        fit_phasors(waveforms, window)


@pytest.mark.parametrize("open_cycles", [(2.5, 4.0), (4.0, 2.5), (2.3, 2.3)])
def test_the_window_ends_with_the_first_pole_at_either_end(open_cycles):
    shot = fire(calero(), open_cycles)
    first_s = min(each for end in (S1, R1) for each in shot.simulated.poles[end])
    assert first_s - 0.45 / 60 < shot.window().end_s < first_s + 0.1 / 60


def test_a_buffer_that_ends_before_any_pole_opens_is_used_to_its_end():
    shot = fire(calero(), cycles=2.2)
    assert shot.window().end_s == shot.waveforms().duration_s
    assert shot.percent_off(shot.locate()) < 0.1


def test_both_bays_of_a_bus_find_one_inception():
    shot = fire(calero(distance_km=20, rf_ohm=30, inception_angle_deg=0))
    found_s = [find_inception(shot.waveforms(bay), 60) for bay in (S1, S2)]
    assert found_s[0] == pytest.approx(found_s[1], abs=1e-5)
    assert found_s[0] == pytest.approx(shot.simulated.inception_s, abs=1e-3)


@pytest.mark.parametrize(("delay_ms", "kind"), [(12, "ABG"), (20, "ABG"), (35, "AG"), (60, "AG")])
def test_an_evolving_fault_is_located_on_one_stage(delay_ms, kind):
    data = calero(rf_ohm=0)
    data["fault"] = [data["fault"], data["fault"] | {"type": "BG", "delay_ms": delay_ms}]
    shot = fire(data, (5, 5), cycles=7)
    found = shot.locate()
    assert (found.fault_type, codes(found)) == (kind, {"evolving_fault"})
    assert shot.percent_off(found) < 0.3


@pytest.mark.parametrize(
    ("first", "second", "kind"),
    [
        ({"type": "AG", "rf_ohm": 30}, {"type": "AG", "rf_ohm": 1, "delay_ms": 19}, "AG"),
        ({"type": "AG", "rf_ohm": 30}, {"type": "AG", "rf_ohm": 1, "delay_ms": 29}, "AG"),
        ({"type": "BC", "rf_ohm": 10}, {"type": "BG", "rf_ohm": 0, "delay_ms": 20}, "BCG"),
        ({"type": "BCG", "rf_ohm": 0}, {"type": "AG", "rf_ohm": 25, "delay_ms": 29}, "BCG"),
    ],
)
def test_a_step_in_the_fault_is_no_capacitor_and_no_saturation(first, second, kind):
    data = calero(distance_km=15, **first)
    data["fault"] = [data["fault"], data["fault"] | second]
    shot = fire(data, (4, 4), cycles=7)
    found = shot.locate(network=shot.scenario.network)
    assert (found.fault_type, codes(found)) == (kind, {"evolving_fault"})
    assert shot.is_held_by(found)


def test_a_phase_that_is_idle_until_it_joins_the_fault_has_not_opened():
    light = HEALTHY * [1, 1, 1, 0.1, 0.1, 0.1]
    first = light * [0.5, 1, 1, 0, 1, 1] + FAULTED * [0, 0, 0, 1, 0, 0]
    second = first * [1, 0.5, 1, 1, 0, 1] + [0, 0, 0, 0, FAULTED[3] * ROTATION[1], 0]
    window = find_fault(staged((0, light), (0.1, first), (0.126, second)), 50)
    assert (window.start_s > 0.126, codes(window)) == (True, {"evolving_fault"})


def test_a_ct_that_recovers_from_saturation_is_no_step_in_the_fault():
    waveforms = staged((0, HEALTHY), (0.1, FAULTED))
    waveforms.amperes[0, 400:490] *= 0.3
    assert "evolving_fault" not in codes(find_fault(waveforms, 50))


@pytest.mark.parametrize(
    ("instruments", "code"),
    [
        ({"ct": "saturating", "ct_saturation_v": 150}, "ct_saturation"),
        ({"vt": "cvt_active"}, "cvt_transient"),
    ],
)
def test_an_instruments_distortion_is_named_and_the_range_holds(instruments, code):
    shot = fire(
        calero(tables={"instruments": instruments}, distance_km=4, rf_ohm=0, inception_angle_deg=0)
    )
    found = shot.locate(on_line=True)
    assert code in codes(found)
    assert "series_capacitor" not in codes(found)
    assert shot.is_held_by(found)


def test_two_offsets_of_opposite_sign_are_no_swing():
    waveforms = staged((0, HEALTHY), (0.1, FAULTED), duration_s=0.16)
    after_s = waveforms.time_s[400:] - 0.1
    waveforms.amperes[0, 400:] += 12_000 * (np.exp(-after_s / 0.008) - np.exp(-after_s / 0.05))
    assert not find_fault(waveforms, 50).warnings


@pytest.mark.parametrize("hz", [12, 22, 30])
def test_a_subsynchronous_swing_is_put_down_to_a_series_capacitor(hz):
    waveforms = staged((0, HEALTHY), (0.1, FAULTED))
    after_s = np.maximum(waveforms.time_s - 0.1, 0)
    swing_a = 3000 * np.sin(2 * np.pi * hz * after_s) * np.exp(-after_s / 0.1)
    swinging = replace(waveforms, amperes=waveforms.amperes + np.outer([1, 0, 0], swing_a))
    assert codes(find_fault(swinging, 50)) == {"series_capacitor"}
