"""`locate` with a line file or a record that is readable, but scant or not the right one."""

from dataclasses import replace

import numpy as np
import pytest

from faultrecords.comtrade.reader import read_comtrade
from tests.support.data import need_data
from tests.support.faulted_lines import (
    CALERO_LINE,
    R1,
    R2,
    S1,
    S2,
    calero,
    codes,
    fire,
    write_line_file,
    write_waveforms,
)
from twinline.analysis.locate.job import locate
from twinline.errors import TwinlineError
from twinline.files.records.storage import write_record


def records_of(folder, data):
    shot = fire(data)
    return {bay: shot.write(folder, bay) for bay in (S1, S2, R1, R2)}


@pytest.fixture(scope="module")
def records(tmp_path_factory):
    return records_of(tmp_path_factory.mktemp("records"), calero(distance_km=16))


@pytest.fixture
def line_with(tmp_path):
    return lambda **changes: write_line_file(tmp_path, CALERO_LINE | changes)


def test_both_ends_need_only_the_length_and_z1(records, tmp_path):
    line = write_line_file(tmp_path, {key: CALERO_LINE[key] for key in ("length_km", "z1_ohm")})
    found = locate(line, records[S1], remote=records[R1], out=tmp_path)
    assert (found.fault_type, found.distance_km) == ("AG", pytest.approx(16, abs=0.04))
    assert (set(found.methods_km), codes(found)) == ({"two_ended", "two_ended_lumped"}, set())
    with pytest.raises(TwinlineError, match="z0_ohm is missing"):
        locate(line, records[S1])


@pytest.mark.parametrize("z1_ohm", [[19.362, 2.425], [19.5, 82.9], [0.0606, 0.484]])
def test_an_impedance_in_another_form_is_warned_of(records, line_with, z1_ohm):
    assert "unusual_impedance" in codes(locate(line_with(z1_ohm=z1_ohm), records[S1]))


@pytest.mark.parametrize("state", ["open", "earthed"])
def test_a_loaded_parallel_circuit_is_in_service_whatever_the_file_says(records, line_with, state):
    found = locate(line_with(parallel_state=state), records[S1], parallel=records[S2])
    assert (found.distance_km, codes(found)) == (pytest.approx(16, abs=0.02), {"state_differs"})


def test_a_clear_fault_on_a_circuit_said_to_be_open_is_located_with_a_warning(records, line_with):
    found = locate(line_with(parallel_state="open"), records[S1], remote=records[R1], circuit=2)
    assert (found.distance_km, codes(found)) == (pytest.approx(16, abs=0.04), {"state_differs"})


@pytest.mark.parametrize("state", ["open", "earthed"])
@pytest.mark.parametrize("fault", [{"distance_km": 27, "rf_ohm": 26}, {"type": "CAG"}])
def test_a_circuit_out_of_service_is_not_given_its_neighbours_fault(
    tmp_path, line_with, state, fault
):
    records = records_of(tmp_path, calero({"parallel_state": state}, **fault))
    for options in ({}, {"remote": records[S2]}):
        found = locate(line_with(parallel_state=state), records[R2], end="R", circuit=2, **options)
        assert (found.distance_km, found.range_km) == (None, None)


@pytest.mark.parametrize("state", ["open", "earthed"])
@pytest.mark.parametrize("fault_type", ["AG", "BCG"])
def test_a_method_that_is_singular_is_left_out(tmp_path, line_with, state, fault_type):
    records = records_of(tmp_path, calero({"parallel_state": state}, type=fault_type))
    found = locate(line_with(parallel_state=state), records[S2], remote=records[R2], circuit=2)
    assert codes(found) == {"not_on_line"}
    assert not {"two_ended", "two_ended_lumped", "remote_source"} & set(found.methods_km)


@pytest.mark.parametrize("wrong", [S2, R2])
def test_another_bays_record_given_as_the_far_ends_is_warned_of(records, line_with, wrong):
    found = locate(line_with(), records[S1], remote=records[wrong])
    assert "ends_disagree" in codes(found)
    assert found.range_km[0] < 16 < found.range_km[1]


@pytest.mark.parametrize("duration_ms", [4, 10])
def test_a_fault_that_goes_out_at_once_is_too_short_to_place(tmp_path, line_with, duration_ms):
    records = records_of(tmp_path, calero(duration_ms=duration_ms, inception_angle_deg=90))
    found = locate(line_with(), records[S1], parallel=records[S2], out=tmp_path)
    assert (found.distance_km, codes(found)) == (None, {"short_fault"})


@pytest.mark.parametrize("fault_type", ["AG", "BCG", "ABC"])
def test_a_fault_that_goes_out_after_a_cycle_is_placed(tmp_path, line_with, fault_type):
    records = records_of(tmp_path, calero(type=fault_type, duration_ms=22, inception_angle_deg=10))
    found = locate(line_with(), records[S1], parallel=records[S2])
    assert (found.fault_type, found.distance_km) == (fault_type, pytest.approx(32, abs=0.6))
    assert found.range_km[0] < 32 < found.range_km[1]


def test_a_key_without_its_unit_is_completed(records, line_with):
    with pytest.raises(TwinlineError, match="Did you mean z0m_ohm"):
        locate(line_with(z0m=[1, 2]), records[S1])


def emptied(path, channel, folder):
    record = read_comtrade(path)
    analog = tuple(
        replace(each, values=np.nan * each.values) if each.id == channel else each
        for each in record.analog
    )
    return write_record(folder / "emptied", replace(record, analog=analog))


@pytest.mark.parametrize("channel", ["VA", "VC", "IA", "IB"])
def test_a_channel_with_no_values_is_named(records, line_with, tmp_path, channel):
    named = f"emptied.cfg: every sample is missing from {channel}"
    with pytest.raises(TwinlineError, match=named):
        locate(line_with(), emptied(records[S1], channel, tmp_path))
    with pytest.raises(TwinlineError, match=named):
        locate(line_with(), records[S1], remote=emptied(records[R1], channel, tmp_path))
    found = locate(line_with(), records[S1], parallel=emptied(records[S2], channel, tmp_path))
    assert any(named in each.message for each in found.warnings)


@pytest.mark.parametrize("noise_v", [0, 30])
@pytest.mark.parametrize("load_angle_deg", [0, 10])
def test_three_dead_vts_are_not_taken_for_a_fault_at_the_bus(tmp_path, load_angle_deg, noise_v):
    """Without nominal_kv, the reader has nothing to hold the voltages against."""
    line = write_line_file(tmp_path, {k: v for k, v in CALERO_LINE.items() if k != "nominal_kv"})
    shot = fire(calero(tables={"load_angle_deg": load_angle_deg}))
    dead = {}
    for bay in (S1, R1):
        true = shot.waveforms(bay)
        volts = np.random.default_rng(1).normal(0, noise_v, true.volts.shape)
        dead[bay] = write_waveforms(tmp_path / f"dead-{bay.bus}", replace(true, volts=volts), 60)
    for local, remote in ((dead[S1], None), (shot.write(tmp_path), dead[R1])):
        found = locate(line, local, remote=remote)
        assert (found.distance_km, codes(found)) == (None, {"miswired"})


def test_a_reversed_vt_is_corrected_when_a_pole_closes_onto_the_fault(tmp_path, line_with):
    shot = fire(calero({"parallel_state": "open"}, rf_ohm=1))
    waveforms = shot.waveforms()
    waveforms.amperes[0, waveforms.time_s < shot.window().inception_s] = 0
    record = write_waveforms(tmp_path / "S1", waveforms, 60, gains=[-1, 1, 1, 1, 1, 1])
    found = locate(line_with(parallel_state="open"), record)
    assert codes(found) == {"closed_onto_fault", "reversed_vt"}
    assert found.range_km[0] < 32 < found.range_km[1]


def test_waves_need_their_voltages_only_from_one_end(tmp_path):
    case = need_data("faults/wave/open-01")
    near = emptied(case / "S1", "VA", tmp_path)
    both = locate(case / "line.toml", near, remote=case / "R1")
    assert (both.distance_km, codes(both)) == (pytest.approx(24.583, abs=0.075), set())
    assert "missing from VA" in locate(case / "line.toml", near).warnings[0].message


def test_an_open_circuit_that_carried_fault_current_was_in_service(line_with):
    """The load is too light to show it."""
    case = need_data("faults/double/open-15")
    found = locate(line_with(parallel_state="open"), case / "S1", parallel=case / "S2")
    assert "state_differs" in codes(found)
    assert found.distance_km == pytest.approx(32, abs=0.4)
