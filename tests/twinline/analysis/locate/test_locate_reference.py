"""`locate` on ngspice's records and on real relays' records."""

import cmath
import math

import pytest

from faultrecords.channels.bay import select_bay
from tests.support.data import fault_cases, need_data, truth
from tests.support.faulted_lines import codes, write_line_file, write_waveforms
from twinline.analysis.locate.job import locate
from twinline.analysis.locate.recordings import recording_of
from twinline.files.records.storage import open_record

# Calero (2015), Table I, without compensation: per cent of the line at 10 to 90 %, by fault ohms.
CALERO = {
    0: [9.384, 18.941, 28.831, 39.163, 50.100, 61.913, 75.025, 90.003, 109.021],
    10: [9.426, 18.972, 28.840, 39.133, 50.095, 61.714, 74.651, 89.540, 107.797],
}


def off(case, found_km):
    known = truth(case)
    return 100 * abs(found_km - known["distance_km"]) / known["length_km"]


def resampled(case, name, folder, **changes):
    record = open_record(case / f"{name}.cfg")
    bay = select_bay(record)
    return write_waveforms(
        folder / name, recording_of(record, bay).waveforms, bay.frequency_hz, **changes
    )


@pytest.mark.parametrize("case", fault_cases("double"))
def test_caleros_table(case):
    known = truth(case)
    found = locate(case / "line.toml", case / "S1.cfg", parallel=case / "S2.cfg")
    assert off(case, found.distance_km) < 0.2
    if known["distance_km"] <= 36:
        printed = CALERO[known["rf_ohm"]][round(known["distance_km"] / 4) - 1]
        assert found.methods_km["takagi"] / 0.4 == pytest.approx(printed, abs=0.3)
        assert off(case, found.methods_km["mutual"]) < (1.3 if known["rf_ohm"] else 0.2)


@pytest.mark.parametrize("case", fault_cases("double-hard"))
def test_single_ended_on_hard_lines(case):
    known = truth(case)
    blind, told = (
        locate(case / line, case / "S1.cfg", parallel=case / "S2.cfg")
        for line in ("line.toml", "scenario.toml")
    )
    assert off(case, (blind if known["parallel_state"] == "in_service" else told).distance_km) < 0.2
    assert blind.fault_type == known["fault_type"]
    if "range_too_wide" not in codes(blind):
        assert blind.range_km[0] < known["distance_km"] < blind.range_km[1]


@pytest.mark.parametrize("case", fault_cases("double", "double-hard", "estimate"))
def test_two_ended(case, tmp_path):
    slow = resampled(case, "R1", tmp_path, every=4, skip=53, ahead_s=-437.2519)
    for far, bound in ((case / "R1.cfg", 0.1), (slow, 0.5)):
        found = locate(case / "line.toml", case / "S1.cfg", remote=far)
        assert (found.method, found.fault_type) == ("two_ended", truth(case)["fault_type"])
        assert off(case, found.distance_km) < bound
        assert not found.warnings


@pytest.mark.parametrize("case", fault_cases("double"))
def test_a_parallel_record_at_20_samples_a_cycle_in_secondary_amperes(case, tmp_path):
    gains = [1, 1, 1, *[1 / 240] * 3]
    slow = resampled(case, "S2", tmp_path, every=4, skip=21, ahead_s=93.0041, gains=gains)
    found = locate(
        case / "line.toml",
        case / "S1.cfg",
        parallel=slow,
        parallel_channels="values=secondary; ct=1200/5; vt=1",
    )
    assert found.method == "mutual_difference"
    assert off(case, found.distance_km) < 1


@pytest.mark.parametrize("case", fault_cases("wave"))
def test_travelling_waves(case):
    known = truth(case)
    for options in ({"remote": case / "R1.cfg"}, {}):
        found = locate(case / "line.toml", case / "S1.cfg", **options)
        assert (found.method, found.fault_type) == ("travelling_wave", known["fault_type"])
        assert found.distance_km == pytest.approx(known["distance_km"], abs=0.075)


def polar(ohm, degrees, primary_per_secondary):
    z = cmath.rect(ohm * primary_per_secondary, math.radians(degrees))
    return [z.real, z.imag]


def field(tmp_path, case, line, local, remote=None):
    folder = need_data(f"public/comtrade/{case}")
    far = remote and folder / f"{remote}.CFG"
    end = "S" if local.startswith("A") else "R"
    return locate(write_line_file(tmp_path, line), folder / f"{local}.CFG", remote=far, end=end)


def assert_holds(found, km, widest=0.25):
    low_km, high_km = found.range_km
    assert low_km < km < high_km
    assert high_km - low_km < widest * found.location.length_m / 1e3


SHEET_500 = {"length_km": 367.9, "z1_ohm": [7.148, 108.009], "z0_ohm": [148.336, 504.74]}
SETTINGS_500 = SHEET_500 | {
    "z1_ohm": polar(47.83, 86.28, 45 / 22),
    "z0_ohm": polar(234.4, 74.28, 45 / 22),
}


@pytest.mark.parametrize("line", [SHEET_500, SETTINGS_500])
@pytest.mark.parametrize(
    ("local", "remote", "km"),
    [("A", None, 61.3), ("A", "B", 61.3), ("B", "A", 306.6), ("B", None, 306.6)],
)
def test_the_series_compensated_500_kv_line(tmp_path, line, local, remote, km):
    found = field(tmp_path, "line500kv_2019_sel421", line, local, remote)
    assert (found.fault_type, "series_capacitor" in codes(found)) == ("CAG", True)
    # From B alone the fault is at 83 %, where Z1's tolerance by itself spans a quarter of the line.
    assert_holds(found, km, widest=0.4 if (local, remote) == ("B", None) else 0.25)


def test_the_220_kv_line_with_a_cable(tmp_path):
    """No crew's finding is known. The relays' waves say 24.33 km of 198.4, timed mid-front."""
    line = {"length_km": 198.4, "velocity_km_per_s": 295_628}
    waves = field(tmp_path, "line220kv_2020_sel411l", line, "A_TW", "B_TW")
    assert (waves.fault_type, codes(waves)) == ("AG", {"slow_front"})
    assert_holds(waves, 24.33)
    # The 2.3 km of cable at A count as 9.85 km. With that, waves and impedance must agree.
    sections = [
        {"length_km": 2.3, "velocity_km_per_s": 295_628 * 2.3 / 9.85},
        {"length_km": 188.47, "velocity_km_per_s": 295_628},
    ]
    for each in sections:
        share = 2.5 * each["length_km"] / 190.77
        each |= {"z1_ohm": polar(33.12, 78.3, share), "z0_ohm": polar(92.42, 78.83, share)}
    found = field(tmp_path, "line220kv_2020_sel411l", {"section": sections}, "A", "B")
    assert found.methods_km["travelling_wave"] == pytest.approx(
        found.methods_km["two_ended"], abs=1.5
    )


def test_the_230_kv_line_by_its_waves(tmp_path):
    found = field(tmp_path, "line230kv_2025_tw", {"length_km": 181.3}, "A_TW", "B_TW")
    assert (found.fault_type, found.distance_km) == ("CG", pytest.approx(146.9, abs=1.5))
    assert_holds(found, 146.9)


@pytest.mark.parametrize(("local", "remote"), [("A", None), ("B", None), ("A", "B"), ("B", "A")])
def test_the_healthy_parallel_line_is_refused(tmp_path, local, remote):
    line = {
        "length_km": 265,
        "z1_ohm": polar(55.5, 86, 45 / 35),
        "z0_ohm": polar(193.6, 76.5, 45 / 35),
    }
    found = field(tmp_path, "parallel_line_t400l", line, local, remote)
    assert (found.distance_km, "not_on_line" in codes(found)) == (None, True)
