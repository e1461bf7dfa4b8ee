"""The commands, on records as devices save them: filtered reports and archives."""

import zipfile

import pytest

import twinline
from faultrecords.channels.bay import select_bay
from linemath.signals.waveforms import Waveforms
from tests.support.data import need_data
from tests.support.faulted_lines import R1, S1, calero, fire, write_line_file
from tests.support.sel import cev
from twinline.errors import TwinlineError


@pytest.fixture(scope="module")
def shot():
    return fire(calero({"parallel_state": "open"}, rf_ohm=0))


@pytest.fixture
def line(tmp_path):
    return write_line_file(tmp_path, calero({"parallel_state": "open"})["line"])


def report(folder, shot, bay, **form):
    (path := folder / f"{bay.name}.CEV").write_text(cev(shot.waveforms(bay), **form))
    return path


@pytest.mark.parametrize("per_cycle", [4, 8, 16])
def test_a_filtered_report_is_located_alone_and_with_a_raw_far_end(per_cycle, shot, line, tmp_path):
    near = report(tmp_path, shot, S1, per_cycle=per_cycle)
    for far in (None, shot.write(tmp_path, R1)):
        found = twinline.locate(line, near, remote=far)
        assert (found.fault_type, found.distance_km) == ("AG", pytest.approx(32, abs=0.1))


def test_a_filtered_report_of_a_fault_beyond_a_capacitor_gets_no_sure_place(tmp_path):
    case = need_data("field/tested/case-19a")
    bay = select_bay(twinline.read_record(case / "S1.CFG"))
    (near := tmp_path / "S1.CEV").write_text(
        cev(Waveforms(bay.rate_hz, bay.volts, bay.amperes), settings="none")
    )
    found = twinline.locate(case / "line-without-capacitor.toml", near)
    assert found.range_km is None or found.range_km[1] == 265


@pytest.mark.parametrize("per_cycle", [4, 16])
def test_a_filtered_report_is_played_with_a_note_but_never_sent(per_cycle, shot, line, tmp_path):
    reports = {bay.name: report(tmp_path, shot, bay, per_cycle=per_cycle) for bay in (S1, R1)}
    played = twinline.playback(line, reports)
    assert [each.trips[0]["fault_type"] for each in played.ieds.values()] == ["AG", "AG"]
    assert "S1.CEV" in played.notes[0] and "filtered record's" in played.notes[0]
    with pytest.raises(TwinlineError, match=r"S1.CEV: .* one-cycle filter.*CEV R"):
        twinline.replay(reports["S1"], ["lo"])


def test_a_raw_report_is_played_as_it_is(shot, line, tmp_path):
    raw = report(tmp_path, shot, R1, per_cycle=32, filtered=False)
    played = twinline.playback(line, {"R1": raw})
    assert played.ieds["R1"].element == "Z1 fast" and not played.notes


def test_an_archive_is_inspected_and_located(shot, line, tmp_path):
    cfg = shot.write(tmp_path, R1)
    with zipfile.ZipFile(archive := tmp_path / "fault.zip", "w") as packed:
        for each in (cfg, cfg.with_suffix(".dat")):
            packed.write(each, each.name)
    assert twinline.inspect_file(archive).to_json() == twinline.inspect_file(cfg).to_json()
    assert twinline.locate(line, archive).distance_km == pytest.approx(8, abs=0.1)


def test_filtered_reports_of_a_fault_beyond_a_capacitor_are_aligned_and_trip_nothing(tmp_path):
    case, reports = need_data("field/tested/case-23a"), {}
    for name in ("S1", "R1"):
        bay = select_bay(twinline.read_record(case / f"{name}.CFG"))
        reports[name] = tmp_path / f"{name}.CEV"
        reports[name].write_text(
            cev(Waveforms(bay.rate_hz, bay.volts, bay.amperes), settings="none")
        )
    near, far = twinline.playback(case / "line.toml", reports).ieds.values()
    assert near.inception_s == pytest.approx(far.inception_s, abs=0.008)
    assert not (near.tripped or far.tripped)
