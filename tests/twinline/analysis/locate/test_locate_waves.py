"""Travelling waves, on currents built from a lattice diagram."""

import numpy as np
import pytest

from linemath.errors import LineMathError
from linemath.signals.waveforms import Waveforms
from linemath.waves.fronts import first_front
from tests.support.cli import twinline_json
from tests.support.data import need_data, truth
from tests.support.faulted_lines import (
    CHANNELS,
    R1,
    calero,
    codes,
    fire,
    write_line_file,
    write_waveforms,
)
from twinline.analysis.locate.job import locate
from twinline.analysis.velocity import measure_velocity
from twinline.errors import TwinlineError

RATE_HZ = 1e6
KM_PER_S = 295_000
HEAD = {"frequency_hz": 60, "nominal_kv": 230}
IMPEDANCES = {"z1_ohm": [2.425, 19.362], "z0_ohm": [12.16, 50.425]}
LINE = HEAD | IMPEDANCES | {"length_km": 40, "velocity_km_per_s": KM_PER_S}


def fronts(stem, *steps, phases=(1, -0.2, -0.2), ahead_s=0.0, every=1):
    """A record of currents alone. Each step is (seconds after the first millisecond, amperes)."""
    time_s = np.arange(4000) / RATE_HZ - 1e-3
    wave = sum(size * (1 + np.tanh((time_s - at_s) / 1e-6)) / 2 for at_s, size in steps)
    amperes = np.outer(phases, wave) + np.random.default_rng(2).normal(0, 1, (3, 4000))
    names = ("", "", "", *CHANNELS[3:])
    return write_waveforms(
        stem, Waveforms(RATE_HZ, 0 * amperes, amperes), 60, every, names=names, ahead_s=ahead_s
    )


def lattice(km, other_km):
    """The first front, its echoes from the fault, and the far end's, which comes back reversed."""
    one_s, other_s = km / KM_PER_S, other_km / KM_PER_S
    return (one_s, 400), (3 * one_s, 200), (5 * one_s, 100), (one_s + 2 * other_s, -150)


@pytest.mark.parametrize("km", [1.0, 13.37, 32.0])
def test_double_ended_from_currents_alone(tmp_path, km):
    near, far = (
        fronts(tmp_path / "s", *lattice(km, 40 - km)),
        fronts(tmp_path / "r", *lattice(40 - km, km)),
    )
    line = write_line_file(tmp_path, {"length_km": 40, "velocity_km_per_s": KM_PER_S})
    found = locate(line, near, remote=far, out=tmp_path)
    assert (found.method, found.fault_type, found.warnings) == ("travelling_wave", "AG", ())
    assert found.distance_km == pytest.approx(km, abs=0.03)
    assert "Travelling waves" in found.report.read_text()


def test_each_section_has_its_own_velocity(tmp_path):
    sections = [
        {"length_km": 5, "velocity_km_per_s": 150_000},
        {"length_km": 35, "velocity_km_per_s": KM_PER_S},
    ]
    near = fronts(tmp_path / "s", (5 / 150_000 + 7 / KM_PER_S, 400))
    far = fronts(tmp_path / "r", (28 / KM_PER_S, 400))
    line = write_line_file(tmp_path, HEAD | {"section": sections})
    assert locate(line, near, remote=far).distance_km == pytest.approx(12, abs=0.03)
    assert locate(line, far, remote=near, end="R").distance_km == pytest.approx(28, abs=0.03)


def test_the_impedance_answer_chooses_the_echo_from_a_companion_record(tmp_path):
    record = fire(calero() | {"line": HEAD | IMPEDANCES | {"length_km": 40}}).write(tmp_path)
    behind = (32 / KM_PER_S + 90e-6, 350)  # from a shorter line on the same bus, and stronger
    waves = fronts(tmp_path / "S1_TW", *lattice(32, 8), behind)
    line = write_line_file(tmp_path, LINE)
    found = locate(line, record)
    assert (found.method, found.distance_km) == ("travelling_wave", pytest.approx(32, abs=0.03))
    assert codes(locate(line, waves)) == {"no_impedance_answer"}


@pytest.mark.parametrize(
    ("ahead_s", "code", "method"),
    [(60e-6, "wave_clocks_differ", "two_ended"), (0.5, "wave_clocks_differ", "travelling_wave")],
)
def test_a_wrong_clock_does_not_move_the_answer(tmp_path, ahead_s, code, method):
    shot = fire(calero() | {"line": HEAD | IMPEDANCES | {"length_km": 40}})
    fronts(tmp_path / "S1_TW", *lattice(32, 8))
    fronts(tmp_path / "R1_TW", *lattice(8, 32), ahead_s=ahead_s)
    found = locate(
        write_line_file(tmp_path, LINE), shot.write(tmp_path), remote=shot.write(tmp_path, R1)
    )
    assert (found.method, codes(found)) == (method, {code})
    assert found.distance_km == pytest.approx(32, abs=0.04)


def test_a_wave_that_passes_through_is_refused_and_gives_the_velocity(tmp_path):
    line = write_line_file(tmp_path, LINE)
    near, far = fronts(tmp_path / "s", (0, 400)), fronts(tmp_path / "r", (40 / 291_000, -300))
    assert codes(locate(line, near, remote=far)) == {"not_on_line"}
    assert measure_velocity(line, near, remote=far).velocity_km_per_s == pytest.approx(
        291_000, rel=1e-3
    )
    with pytest.raises(TwinlineError, match="outside the line"):
        measure_velocity(line, near, remote=fronts(tmp_path / "r", (20e-6, 300)))


def test_the_velocity_from_an_energisation(tmp_path):
    line = write_line_file(tmp_path, LINE)
    record = fronts(tmp_path / "s", (0, 400), (100e-6, -500), (80 / 297_000, -600))
    found = twinline_json("velocity", "--line", line, record)
    assert found["velocity_km_per_s"] == pytest.approx(297_000, rel=1e-3)
    with pytest.raises(TwinlineError, match="No reversed front"):
        measure_velocity(line, fronts(tmp_path / "s", (0, 400)))


def test_noise_alone_is_no_wave(tmp_path):
    with pytest.raises(TwinlineError, match=r"s\.cfg: No wave front"):
        locate(write_line_file(tmp_path, LINE), fronts(tmp_path / "s", (0, 0)))


@pytest.mark.parametrize("left_us", range(1, 30, 2))
def test_a_record_that_ends_at_the_front_is_timed_or_refused(left_us):
    time_s = np.arange(1000 + left_us) / RATE_HZ - 1e-3
    amperes = np.outer((1, -0.2, -0.2), 200 * (1 + np.tanh(time_s / 1e-6)))
    amperes += np.random.default_rng(2).normal(0, 1, amperes.shape)
    try:
        front = first_front(Waveforms(RATE_HZ, 0 * amperes, amperes))
    except LineMathError as error:
        assert error.code == "no_wave" and left_us < 20
    else:
        assert front.arrival_s == pytest.approx(1e-3, abs=2e-6)


def test_one_end_needs_z0_only_for_a_fault_of_one_phase(tmp_path):
    def without_z0(case):
        line = {key: truth(case)[key] for key in ("length_km", "z1_ohm")}
        line["velocity_km_per_s"] = truth(case)["aerial_velocity_km_per_s"]
        return locate(write_line_file(tmp_path, line), case / "S1")

    for case in sorted(need_data("faults/wave").iterdir()):
        found, known = without_z0(case), truth(case)
        if known["fault_type"] in ("AG", "BG", "CG"):
            assert (found.distance_km, codes(found)) == (None, {"z0_unknown"})
        else:
            assert found.distance_km == pytest.approx(known["distance_km"], abs=0.075)


def test_fronts_further_apart_than_the_line_is_long(tmp_path):
    """A wave crosses the 40 km in 135.6 µs, and 4.4 µs more would move the answer by 0.65 km."""
    line, near = write_line_file(tmp_path, LINE), fronts(tmp_path / "s", (0, 400))
    within, slightly, far = (
        locate(line, near, remote=fronts(tmp_path / "r", (us * 1e-6, 400)))
        for us in (137, 140, 147)
    )
    assert (within.distance_km, codes(within)) == (0, set())
    assert (slightly.distance_km, codes(slightly)) == (0, {"waves_overrun"})
    assert 0.65 < slightly.range_km[1] < 1.3
    assert far.distance_km is None
    assert "wave_clocks_differ" in codes(far)


@pytest.mark.parametrize("far_every", [1, 5])
def test_the_range_holds_at_200_khz(tmp_path, far_every):
    line = write_line_file(tmp_path, LINE)
    for km in np.linspace(12, 13.5, 11):
        near = fronts(tmp_path / "s", (km / KM_PER_S, 400), every=5)
        far = fronts(tmp_path / "r", ((40 - km) / KM_PER_S, 400), every=far_every)
        low_km, high_km = locate(line, near, remote=far).range_km
        assert low_km < km < high_km < low_km + 2


@pytest.mark.parametrize("transit_s", [126e-6, 131e-6])
def test_no_velocity_above_lights(tmp_path, transit_s):
    """Light takes 133.4 µs over 40 km."""
    line, near = write_line_file(tmp_path, LINE), fronts(tmp_path / "s", (0, 400))
    with pytest.raises(TwinlineError, match=r"light takes 133\.4.*length.*clocks"):
        measure_velocity(line, near, remote=fronts(tmp_path / "r", (transit_s, -300)))
    with pytest.raises(TwinlineError, match=r"light takes 133\.4.*length"):
        measure_velocity(line, fronts(tmp_path / "s", (0, 400), (2 * transit_s, -600)))


def test_a_microsecond_too_fast_is_put_down_to_timing(tmp_path):
    line, near = write_line_file(tmp_path, LINE), fronts(tmp_path / "s", (0, 400))
    found = measure_velocity(line, near, remote=fronts(tmp_path / "r", (132.4e-6, -300)))
    assert found.of_light == pytest.approx(1)


@pytest.mark.parametrize(("quality", "widest_km"), [("0", 1), ("5", 4), ("7", None), ("F", None)])
def test_a_clocks_stated_error_enters_the_range(tmp_path, quality, widest_km):
    """COMTRADE 2013's code 5 is 10 µs, or 1.5 km each way, and 7 is a millisecond."""
    late_s = 0 if quality == "0" else 9e-6
    near = fronts(tmp_path / "s", (12 / KM_PER_S, 400))
    far = fronts(tmp_path / "r", (28 / KM_PER_S, 400), ahead_s=late_s)
    far.write_text(far.read_text().replace(",1999", ",2013") + f"0,0\n{quality},0\n")
    found = locate(write_line_file(tmp_path, LINE), near, remote=far)
    if widest_km:
        assert found.range_km[0] < 12 < found.range_km[1] < found.range_km[0] + widest_km
    else:
        assert (found.range_km, "wave_clocks_differ" in codes(found)) == (None, True)
