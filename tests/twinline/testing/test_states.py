"""What ramps, impedances, harmonics and sweeps put on the wire, and what they find."""

import cmath
import csv
import json
import math

import numpy as np
import pytest

from tests.support.plans import OURS, Sent, run, shots_of, written

K0 = "settings = { angle_deg = 80, k0 = { magnitude = 0.7, angle_deg = -10 } }\n"


@pytest.fixture(scope="module")
def applied(tmp_path_factory):
    folder = tmp_path_factory.mktemp("states")
    plan = """
        [[shot]]
        state = { impedance_ohm = 40, impedance_deg = 30, current_a = 1000, duration_ms = 40 }
        sweep."state.loop" = ["BG", "CA", "ABC"]
        expect.min_ms = 0
        [[shot]]
        state = { current_a = 100, current_harmonics = { 2 = 20 }, voltage_harmonics.5 = 6, duration_ms = 40 }
        expect.min_ms = 0
        [[shot]]
        state = { loop = "AG", r_ohm = 100, x_ohm = 300, current_a = 5000, duration_ms = 40 }
        expect.min_ms = 0
        [[shot]]
        state = { frequency_hz = 59, duration_ms = 480 }
        expect.off = true
        [[shot]]
        system.actual_frequency_hz = 61.3
        fault = { type = "AG", bus = "S", rf_ohm = 1e6 }
        expect.off = true
        [[shot]]
        duration_ms = 10
        expect.off = true
    """  # noqa: E501
    return run(folder, OURS + K0 + plan, out=folder).shots, Sent(folder / "bus.pcap")


def test_each_loop_measures_the_impedance_that_was_asked_for(applied):
    (earth, between, all_three, *_), sent = applied
    wanted, k0 = cmath.rect(40, math.radians(30)), cmath.rect(0.7, math.radians(-10))
    i, v = sent.phasors(earth, 10)
    assert v[1] / (i[1] + k0 * i.sum()) == pytest.approx(wanted, rel=1e-4)
    assert abs(i) == pytest.approx([0, 1000, 0], abs=0.01)
    assert cmath.phase(v[1] / v[0]) == pytest.approx(-math.tau / 3, abs=1e-4)
    i, v = sent.phasors(between, 10)
    assert (v[2] - v[0]) / (i[2] - i[0]) == pytest.approx(wanted, rel=1e-4)
    assert abs(v.sum()) < 1 and abs(i) == pytest.approx([1000, 0, 1000], abs=0.01)
    i, v = sent.phasors(all_three, 10)
    assert v / i == pytest.approx([wanted] * 3, rel=1e-4)


def test_the_test_current_gives_way_before_the_voltage_passes_90_percent(applied):
    shots, sent = applied
    i, v = sent.phasors(shots[4], 10)
    assert abs(v[0] / v[1]) == pytest.approx(0.9, rel=1e-4) and abs(i[0]) < 300


def test_harmonics_are_shares_of_each_phase_and_keep_their_sequence(applied):
    shots, sent = applied
    (i, v), (i2, v2), (i5, v5) = (sent.phasors(shots[3], 10, order) for order in (1, 2, 5))
    assert abs(i2 / i) == pytest.approx([0.2] * 3, rel=1e-3) and abs(v2).max() < 1
    assert abs(v5 / v) == pytest.approx([0.06] * 3, rel=1e-3) and abs(i5).max() < 0.01
    assert cmath.phase(v5[1] / v5[0]) == pytest.approx(math.tau / 3, abs=1e-3)  # negative


def test_the_voltage_neither_steps_nor_dips_from_one_frequency_to_another(applied):
    shots, sent = applied
    volts = sent.volts[sent.index(shots[5], 1) :]
    turning = volts @ np.exp(2j * np.pi * np.arange(3) / 3)
    assert abs(turning).min() > 0.97 * abs(turning).max()
    hz = np.diff(np.unwrap(np.angle(turning))) * 4800 / math.tau
    assert hz.min() > 58.8 and 61.2 < hz.max() < 62  # a step of 1° would show as 13 Hz more


def test_a_ramp_and_a_search_in_ohms_find_the_reach_that_is_set(tmp_path):
    plan = """
        system.protection.zone1_reach = 0.5
        [[shot]]
        state = { loop = "BC", current_a = 4000 }
        ramp = { quantity = "impedance_ohm", from = 10.2, to = 9.2, step = 0.1, step_ms = 100, reset_ms = 250, setting = 10.4 }
        [[shot]]
        state = { loop = "AG", current_a = 4000 }
        search = { quantity = "impedance_ohm", from = 8, to = 12, resolution_percent = 2 }
        expect.max_ms = 100
    """  # noqa: E501
    ramped, searched = run(tmp_path, OURS + plan).shots
    set_ohm = 0.5 * abs(2.425 + 19.362j)
    assert ramped.readings[0].measured == pytest.approx(set_ohm - 0.05, abs=0.1)
    assert ramped.verdict == "failed" and "not 9.88 to 10.92 Ω" in ramped.reason
    assert searched.readings[0].measured == pytest.approx(set_ohm, rel=0.015)
    assert abs(searched.point.z_ohm) == pytest.approx(searched.readings[0].measured)


def test_zones_give_each_shot_its_time_and_catch_a_relay_that_is_set_otherwise(tmp_path):
    plan = """
        zone = [{ reach_ohm = 15.6 }, { reach_ohm = 25.4, delay_ms = 300 }]
        system.protection.zone1_reach = 0.7
        [[shot]]
        state = { loop = "BC", duration_ms = 400, until = "trip" }
        sweep."state.impedance_ohm" = [5, 14.5, 16, 20, 25, 30]
        expect.zones = true
    """
    shots = run(tmp_path, OURS + plan).shots
    windows = [(0, 50), (0, 50), (0, 365), (285, 365), (285, math.inf), None]
    assert [shot.checks[0].window_ms for shot in shots] == windows
    assert [shot.name for shot in shots if shot.verdict == "failed"] == ["Shot 1 (14.5 Ω)"]


def test_a_boundary_follows_a_polygon_in_secondary_ohms(tmp_path):
    plan = """
        settings = { ct_ratio = "1000/1", vt_ratio = 2000, angle_deg = 90 }
        [[zone]]
        corners_secondary_ohm = [[0, 0], [4, 0], [4, 3], [-3, 3]]
        earth_corners_ohm = [[0, 0], [20, 0], [20, 6], [-6, 6]]
        [[shot]]
        boundary = "z1"
    """
    shots = shots_of(written(tmp_path, OURS + plan))
    points = [shot.search.stimulus_at(100).point for shot in shots]
    assert len(points) == 18 and min(each.r_ohm for each in points) < -5
    for loop, r_ohm, x_ohm, _ in points:
        assert max(r_ohm / (20 if loop == "AG" else 8), x_ohm / 6) == pytest.approx(1)


def test_a_plans_sweep_goes_over_the_shots_that_it_fits_and_repeats_turn_the_inception(tmp_path):
    plan = """
        [sweep]
        fault.type = ["AG", "BC"]
        [[shot]]
        fault.distance_km = 4
        repeat = 3
        expect.max_ms = 40
        [[shot]]
        fault = { distance_km = 4, inception_angle_deg = 10 }
        sweep.fault.type = ["CG"]
        repeat = 2
        expect.max_ms = 40
        [[shot]]
        state = [{ duration_ms = 10 }, { name = "Fault", duration_ms = 10 }]
        sweep.cases = [{ state.current_a = 7, expect.off = true }, { state.current_a = 9, expect.max_ms = 5 }]
    """  # noqa: E501
    *faults, low, high = shots_of(written(tmp_path, OURS + plan))
    given = [
        (f.type, round(math.degrees(f.inception_angle_rad)))
        for s in faults
        for f in s.stimulus.action
    ]
    assert given == [(t, a) for t in ("AG", "BC") for a in (90, 150, 30)] + [("CG", 10)] * 2
    assert (low.name, high.case) == ("Shot 3 (7 A)", {"state.current_a": 9})
    assert (low.expectations[0].window_ms, high.expectations[0].window_ms) == (None, (0, 5))
    assert "Fault: 9 A" in high.description


def test_a_sweep_has_the_least_mean_and_greatest_of_the_times_that_it_lists(tmp_path):
    plan = """
        capture = false
        [[shot]]
        radial = true
        fault = { type = "AG", reach_percent = 50 }
        sweep = { sir = [1, 20], inception_angle_deg = [0, 45, 90] }
        until = "trip"
        expect.max_ms = 20
    """
    run(tmp_path, OURS + plan, out=tmp_path)
    rows = list(csv.DictReader((tmp_path / "shots.csv").read_text().splitlines()))
    (group,) = json.loads((tmp_path / "result.json").read_text())["groups"]
    assert [each["case"] for each in group["statistics"]] == [{"sir": 1}, {"sir": 20}]
    for each in group["statistics"]:
        own = [row for row in rows if row["sir"] == str(each["case"]["sir"])]
        times = [float(row["measured"]) for row in own]
        assert len(set(times)) == each["shots"] == 3
        assert each["failed"] == sum(time > 20 for time in times)
        wanted = [min(times), np.mean(times), max(times)]
        assert [each["least"], each["mean"], each["greatest"]] == pytest.approx(wanted)
    assert not (tmp_path / "bus.pcap").exists()


def test_sir_is_the_source_over_the_reach(tmp_path):
    plan = """
        [[shot]]
        radial = true
        sir = 4
        fault = { type = "ABC", reach_percent = 100 }
        duration_ms = 150
        expect.min_ms = 0
    """
    (shot,) = run(tmp_path, OURS + plan, out=tmp_path).shots
    sent = Sent(tmp_path / "bus.pcap")
    (load, before), (_, during) = sent.phasors(shot, -20), sent.phasors(shot, 120)
    assert abs(load).max() < 0.1 and abs(before) == pytest.approx([230e3 / 3**0.5] * 3, rel=2e-3)
    assert abs(during / before) == pytest.approx([1 / (1 + 4)] * 3, rel=2e-3)


def test_our_relay_keeps_its_circle_between_phases_past_90_degrees(tmp_path):
    """There one phase's current looks backwards, as that of a second fault would."""
    plan = """
        [[shot]]
        state = { loop = "BC", zone = "Z1", impedance_percent = 95, duration_ms = 80 }
        sweep."state.impedance_deg" = [113, 128]
        expect.max_ms = 60
    """
    assert [shot.verdict for shot in run(tmp_path, OURS + plan).shots] == ["passed"] * 2
