"""Location from records that their recorders, or what they saw, make untidy."""

from dataclasses import replace

import numpy as np
import pytest

from linemath.events.disturbance import Disturbance, disturbance_in
from linemath.signals.waveforms import Waveforms
from tests.support.faulted_lines import (
    CALERO_LINE,
    R1,
    calero,
    codes,
    fire,
    write_line_file,
    write_waveforms,
)
from tests.support.random_faults import log_uniform, random_fault, random_system
from twinline.analysis.locate.job import locate

ALONE = {"parallel_state": "none"}
SINGLE = {key: value for key, value in CALERO_LINE.items() if "0m" not in key} | ALONE
HZ, RATE_HZ = 60, 4800


def fired(line=None, **fault):
    return fire(calero(**fault) | {"line": SINGLE | (line or {})})


@pytest.fixture(scope="module")
def shot():
    return fired(rf_ohm=0, distance_km=20)


def located(folder, waveforms):
    return locate(write_line_file(folder, SINGLE), write_waveforms(folder / "S1", waveforms, HZ))


def test_scattered_missing_samples_are_bridged(tmp_path, shot):
    waveforms = shot.waveforms()
    waveforms.volts[:, 5::20] = waveforms.amperes[:, 5::20] = np.nan
    assert located(tmp_path, waveforms).distance_km == pytest.approx(20, abs=0.05)


def test_clipped_currents_are_restored(tmp_path, shot):
    waveforms = shot.waveforms()
    limit_a = 0.55 * abs(waveforms.amperes).max()
    found = located(tmp_path, replace(waveforms, amperes=waveforms.amperes.clip(-limit_a, limit_a)))
    assert found.distance_km == pytest.approx(20, abs=0.2) and "clipped" in codes(found)


@pytest.mark.parametrize("ahead_s", [-0.0031, 0.0031])
def test_a_clock_that_is_a_fifth_of_a_cycle_off_on_a_compensated_line(tmp_path, ahead_s):
    bank = {"capacitor": [{"distance_km": 10, "x_ohm": 6}]}
    shot = fired(bank, distance_km=30)
    far = shot.write(tmp_path, R1, every=4, ahead_s=ahead_s)
    found = locate(write_line_file(tmp_path, SINGLE | bank), shot.write(tmp_path), remote=far)
    assert found.distance_km == pytest.approx(30, abs=0.3)


def test_a_fault_past_an_undeclared_tap_is_not_said_to_lie_elsewhere(tmp_path):
    leg = {"bus": "T", "distance_km": 15, "length_km": 2, "z1_ohm": [0.1, 1], "z0_ohm": [0.6, 2.5]}
    source = {"source_t": {"z1_ohm": [0.4, 6], "z0_ohm": [0.4, 6]}}
    shot = fire(calero(tables=source, rf_ohm=0) | {"line": SINGLE | {"tap": [leg]}})
    found = located(tmp_path, shot.waveforms())
    assert found.range_km is None and codes(found) == {"undeclared_tap"}


def test_a_light_load_that_flows_on_is_no_trip(tmp_path):
    data = calero(bus="R", rf_ohm=0, duration_ms=60) | {"line": SINGLE, "load_angle_deg": 0.8}
    found = located(tmp_path, fire(data, open_cycles=(), cycles=9).waveforms())
    assert found.range_km is None and "not_on_line" in codes(found)


def test_the_range_allows_for_a_capacitor_vt_behind_a_weak_source():
    rng = np.random.default_rng([98, 32])
    sirs = [log_uniform(rng, 2, 30) for _ in "SR"]
    data = random_system(rng, "none", sirs, transposed=True, longest_km=60)
    data["fault"] = random_fault(rng, 0.5, circuit=1, distance_pu=rng.uniform(0.01, 0.99))
    shot = fire(data | {"instruments": {"vt": "cvt_active"}}, rng.uniform(1.2, 3.5, 2))
    found = shot.locate(network=replace(shot.network, z1_tolerance=0.1, z0_tolerance=0.15))
    assert shot.is_held_by(found) and "cvt_transient" in codes(found)


def loaded_line(added_a):
    """230 kV behind 15 ohms, with 300 A of load and whatever `added_a` gives of the angles."""
    cycles = np.arange(20 * RATE_HZ // HZ) * HZ / RATE_HZ
    angles = 2 * np.pi * (cycles - np.arange(3)[:, None] / 3)
    change_a = added_a(angles, (cycles - 4).clip(0)) * (cycles > 4)
    drop_v = 15 * np.gradient(change_a, angles[0], axis=1)
    return Waveforms(RATE_HZ, 188e3 * np.sin(angles) - drop_v, 425 * np.sin(angles) + change_a)


def test_a_transformers_inrush_is_switching_and_no_fault(tmp_path):
    def inrush_a(angles, cycles):
        pulses = (-np.cos(angles) - 0.2).clip(0) ** 2
        return np.array([[3000], [0], [0]]) * pulses * np.exp(-cycles / 30)

    waveforms = loaded_line(inrush_a)
    assert codes(located(tmp_path, waveforms)) == {"no_fault"}
    assert disturbance_in(waveforms, HZ) is Disturbance.SWITCHING


@pytest.mark.parametrize(("ringing", "kind"), [(0, Disturbance.LOAD), (1, Disturbance.SWITCHING)])
def test_a_step_that_rings_past_its_new_value_is_no_load_step(ringing, kind):
    def step_a(angles, cycles):
        swing = np.sin(angles - 2 * np.pi * 0.3 * cycles) * np.exp(-cycles / 2.5)
        return 300 * (np.sin(angles) * (1 - (1 - ringing) * np.exp(-cycles)) - ringing * swing)

    assert disturbance_in(loaded_line(step_a), HZ) is kind
