"""`locate` on records written from the plant: alignment, polarity, options and bad input."""

import json

import numpy as np
import pytest

from faultrecords.record import Record
from tests.support.cli import refusal, twinline, twinline_json
from tests.support.faulted_lines import (
    CALERO_LINE,
    CHANNELS,
    EPOCH_NS,
    R1,
    R2,
    S1,
    S2,
    calero,
    codes,
    fire,
    random_case,
    write_line_file,
)
from tests.support.random_faults import STATES
from twinline.analysis.locate.job import locate
from twinline.errors import TwinlineError
from twinline.files.line_writer import write_line
from twinline.files.records.storage import write_record
from twinline.files.scenario import demo_scenario

REVERSED = [1, 1, 1, -1, -1, -1]
SINGLE = {key: value for key, value in CALERO_LINE.items() if "0m" not in key} | {
    "parallel_state": "none"
}


@pytest.fixture(scope="module")
def shot():
    return fire(calero())


@pytest.fixture
def line(tmp_path):
    return write_line_file(tmp_path)


@pytest.fixture
def records(shot, tmp_path):
    return {bay: shot.write(tmp_path, bay) for bay in (S1, S2, R1, R2)}


def used(result, bay):
    return next(each for each in result.records if each.bay == bay.name)


def test_the_command_prints_a_location(line, records):
    found = twinline_json("locate", "--line", line, records[S1], "--parallel", records[S2])
    assert (found["schema"], found["fault_type"], found["from_bus"], found["circuit"]) == (
        1,
        "AG",
        "S",
        1,
    )
    assert (found["method"], found["warnings"]) == ("mutual_difference", [])
    assert found["range_km"][0] < found["distance_km"] == pytest.approx(32, abs=0.02)
    assert found["methods"]["takagi"] == pytest.approx(36, abs=0.5)
    assert found["methods"]["mutual"] == pytest.approx(32, abs=0.3)
    assert found["rf_ohm"] == pytest.approx(5, abs=0.1)
    assert found["distance_mi"] == pytest.approx(19.884, abs=0.02)


def test_both_ends_in_miles_with_towers_and_a_report(line, records, tmp_path):
    towers = tmp_path / "towers.csv"
    towers.write_text("tower,km\n" + "".join(f"<T{n}>,{n * 0.39:.2f}\n" for n in range(101)))
    done = twinline(
        *("locate", "--line", line, records[R1], "--parallel", records[R2], "--end", "r"),
        *("--remote", records[S1], "--remote-parallel", records[S2]),
        *("--miles", "--towers", towers, "--out", tmp_path / "out"),
    )
    assert done.returncode == 0, done.stderr
    assert "4.97 mi from R (20.0% of the line), by two_ended" in done.stdout
    assert "S1 alone: 19.88 mi from S" in done.stdout
    assert "Nearest tower: <T80>" in done.stdout
    page = (tmp_path / "out" / "report.html").read_text()
    assert page.count('<svg role="img"') == 4
    assert "&lt;T80&gt;" in page
    assert "mi from R" in page
    assert json.loads((tmp_path / "out" / "result.json").read_text())["tower"]["name"] == "<T80>"


@pytest.mark.parametrize("ahead_s", [0.0, 0.0007, -187.3456])
def test_a_slower_record_on_another_clock_is_aligned(shot, line, records, tmp_path, ahead_s):
    slow = {bay: shot.write(tmp_path, bay, every=4, skip=37, ahead_s=ahead_s) for bay in (S2, R1)}
    found = locate(line, records[S1], parallel=slow[S2], remote=slow[R1])
    assert found.methods_km["mutual_difference"] == pytest.approx(32, abs=0.1)
    assert found.distance_km == pytest.approx(32, abs=0.04)
    assert used(found, S2).offset_s == pytest.approx(ahead_s, abs=2e-6)
    assert used(found, R1).offset_s == pytest.approx(ahead_s, abs=5e-6)


@pytest.mark.parametrize("count", [4, pytest.param(50, marks=pytest.mark.full)])
@pytest.mark.parametrize("state", STATES)
def test_two_ended_on_random_lines_whatever_the_clocks(state, count, tmp_path):
    errors = []
    for seed in range(count):
        shot = fire(random_case(100 + seed, state), (2.5, 3.2))
        write_line(tmp_path / "line.toml", shot.network)
        far = shot.write(tmp_path, R1, skip=11 * seed % 90, ahead_s=61.7 * seed)
        found = locate(tmp_path / "line.toml", shot.write(tmp_path), remote=far)
        assert (found.method, found.fault_type) == ("two_ended", shot.fault.type)
        errors.append(shot.percent_off(found.location))
    print(f"{state}: mean {np.mean(errors):.3f} %, worst {max(errors):.3f} %")
    assert max(errors) < 0.1


@pytest.mark.parametrize("bay", [S1, S2, R1])
@pytest.mark.parametrize("gains", [REVERSED, [1, 1, 1, -1, 1, 1]])
def test_reversed_cts_are_named_and_corrected(shot, line, records, tmp_path, bay, gains):
    records[bay] = shot.write(tmp_path, bay, gains=gains)
    found = locate(line, records[S1], parallel=records[S2], remote=records[R1])
    (warning,) = found.warnings
    assert warning.code == "reversed_ct"
    assert f"of {bay.name} to be reversed" in warning.message
    assert found.distance_km == pytest.approx(32, abs=0.02)
    assert found.methods_km["mutual_difference"] == pytest.approx(32, abs=0.02)


def test_one_record_with_reversed_cts_is_refused_until_the_user_says_so(tmp_path):
    line = write_line_file(tmp_path, SINGLE)
    record = fire(calero(rf_ohm=0) | {"line": SINGLE}).write(tmp_path, gains=REVERSED)
    (warning,) = locate(line, record).warnings
    assert "reversed" in warning.message
    assert locate(line, record, channels="polarity=reversed").distance_km == pytest.approx(
        32, abs=0.05
    )


@pytest.mark.parametrize(
    ("own", "other", "options"),
    [
        (("Line 1 IA", "Line 1 IB", "Line 1 IC"), ("Line 2 IA", "Line 2 IB", "Line 2 IC"), {}),
        (
            ("IAW", "IBW", "ICW"),
            ("IAX", "IBX", "ICX"),
            {"channels": "i=IAW,IBW,ICW", "parallel_channels": "i=IAX,IBX,ICX"},
        ),
    ],
)
def test_one_record_may_hold_both_circuits(shot, line, tmp_path, own, other, options):
    rows = [*shot.waveforms().volts, *shot.waveforms().amperes, *shot.waveforms(S2).amperes]
    names = [*CHANNELS[:3], *own, *other]
    analog = {name: ("VAA"[k // 3], rows[k]) for k, name in enumerate(names)}
    record = Record.uniform("S", "DFR", 60, 4800, EPOCH_NS, EPOCH_NS, analog=analog, status={})
    found = locate(line, write_record(tmp_path / "both", record), **options)
    assert (found.method, found.distance_km) == ("mutual_difference", pytest.approx(32, abs=0.02))


def test_a_parallel_record_without_voltages_needs_the_same_clock(shot, line, records, tmp_path):
    names = ("", "", "", *CHANNELS[3:])
    found = locate(line, records[S1], parallel=shot.write(tmp_path, S2, names=names))
    assert found.methods_km["mutual_difference"] == pytest.approx(32, abs=0.02)
    found = locate(line, records[S1], parallel=shot.write(tmp_path, S2, names=names, ahead_s=9))
    assert (found.method, "parallel_unaligned" in codes(found)) == ("takagi", True)


@pytest.mark.parametrize(
    "place",
    [
        {"bus": "S"},
        {"bus": "R"},
        {"circuit": 2, "distance_km": 8},
        {"circuit": 2, "distance_km": 36},
    ],
)
def test_a_fault_elsewhere_is_refused_with_any_set_of_records(line, tmp_path, place):
    shot = fire(calero(duration_ms=60, **place), cycles=8)
    s1, s2, r1 = (shot.write(tmp_path, bay) for bay in (S1, S2, R1))
    for options in ({}, {"parallel": s2}, {"remote": r1}):
        found = locate(line, s1, **options).to_json()
        assert (found["distance_km"], found["range_km"]) == (None, None)
        assert "not_on_line" in {each["code"] for each in found["warnings"]}


def test_the_record_of_an_open_far_end_is_not_used(line, tmp_path):
    shot = fire(calero(tables={"bay": {"R1": {"breaker": {"closed": False}}}}))
    s1, s2, r1 = (shot.write(tmp_path, bay) for bay in (S1, S2, R1))
    found = locate(line, s1, parallel=s2, remote=r1)
    assert codes(found) == {"far_end_open", "remote_no_current"}
    assert found.distance_km == pytest.approx(32, abs=0.05)


def test_the_window_can_be_moved(line, records):
    found = locate(line, records[S1], parallel=records[S2], window_ms=(15, 45))
    assert found.to_json()["window"]["start_ms"] == 15
    assert found.distance_km == pytest.approx(32, abs=0.05)
    assert "window_overruns" in codes(locate(line, records[S1], window_ms=(15, 80)))


def test_a_capture_of_the_process_bus_serves_as_the_records(tmp_path):
    twinline_json("run", demo_scenario(), "--out", tmp_path)
    found = locate(demo_scenario(), tmp_path / "bus.pcap")
    assert (found.method, found.distance_km) == ("mutual_difference", pytest.approx(32, abs=0.08))
    found = locate(demo_scenario(), tmp_path / "bus.pcap", remote=tmp_path / "bus.pcap")
    assert (found.method, found.distance_km) == ("two_ended", pytest.approx(32, abs=0.04))


def test_a_record_with_no_fault_is_named_with_the_cause(line, tmp_path):
    shot = fire(calero(), cycles=0.001)
    message = refusal("locate", "--line", line, shot.write(tmp_path))
    assert "S1.cfg" in message
    assert "No fault is seen" in message


@pytest.mark.parametrize(
    ("options", "code"),
    [
        ({"end": "T"}, "unknown_end"),
        ({"circuit": 5}, "unknown_circuit"),
        ({"window_ms": (30, 20)}, "bad_window"),
        ({"window_ms": (10, 5000)}, "bad_window"),
        ({"window_ms": (float("nan"), 40)}, "bad_window"),
        ({"parallel": [S1]}, "same_bay"),
        ({"parallel": [S2, R2]}, "too_many_parallel"),
        ({"remote": S1}, "same_bay"),
        ({"remote_parallel": [R2]}, "no_remote"),
        ({"tap_channels": "i=IA,IB,IC"}, "no_tap"),
        ({"channels": "v=none"}, "no_voltages"),
        ({"channels": "hz=50"}, "frequency_differs"),
        ({"wave": S2}, "rate_too_low"),
    ],
)
def test_bad_input_is_refused_by_its_cause(line, records, options, code):
    for key in {"parallel", "remote_parallel"} & set(options):
        options = options | {key: [records[each] for each in options[key]]}
    for key in {"remote", "wave"} & set(options):
        options = options | {key: records[options[key]]}
    with pytest.raises(TwinlineError) as caught:
        locate(line, records[S1], **options)
    assert caught.value.code == code
