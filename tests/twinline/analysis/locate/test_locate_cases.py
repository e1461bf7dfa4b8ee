"""`locate` on inputs that once gave a confident, wrong answer."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from faultrecords.comtrade.reader import read_comtrade
from tests.support.cli import twinline
from tests.support.data import ROOT, need_data, truth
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
)
from twinline import locate, run
from twinline.files.records.storage import write_record

CASES = Path(__file__).parents[1] / "cases"


def holds(found, km):
    return found.range_km[0] <= km <= found.range_km[1]


def message(found, code):
    return next(each.message for each in found.warnings if each.code == code)


def rewritten(path, folder, change=lambda channel: channel, **changes):
    record = read_comtrade(path)
    record = replace(record, analog=tuple(map(change, record.analog)), **changes)
    return write_record(folder / f"changed-{Path(path).stem}", record)


@pytest.fixture(scope="module")
def plant(tmp_path_factory):
    """Calero's line and its four records of A to earth at 32 km."""
    folder, shot = tmp_path_factory.mktemp("plant"), fire(calero())
    return write_line_file(folder), {bay: shot.write(folder, bay) for bay in (S1, S2, R1, R2)}


def test_a_wrong_line_angle_makes_no_sliver():
    record = need_data("faults/estimate/open-37/S1.cfg")
    assert holds(locate(CASES / "line-z1-angle-off.toml", record), 80)


def test_the_negative_resistance_that_it_needs_widens_even_an_exact_lines_range(tmp_path):
    exact = "z1_tolerance_percent = 0\nz0_tolerance_percent = 0\n"
    (tmp_path / "line.toml").write_text(exact + (CASES / "line-z1-angle-off.toml").read_text())
    assert holds(locate(tmp_path / "line.toml", need_data("faults/estimate/open-37/S1.cfg")), 80)


def test_swapped_phases_are_named_and_corrected():
    case = need_data("faults/estimate/open-24")
    found = locate(case / "line.toml", case / "S1.cfg", channels="i=IA,IC,IB")
    assert "B and C swapped" in message(found, "phase_order")
    assert (found.fault_type, found.distance_km) == ("CAG", pytest.approx(80, abs=0.1))


def test_a_wrong_ct_ratio_shows_in_the_ends_loads():
    case = need_data("faults/estimate/open-01")
    found = locate(case / "line.toml", case / "S1.cfg", remote=case / "R1.cfg", channels="ct=0.8")
    assert "CT ratios" in message(found, "ratio_mismatch")
    assert holds(found, 30)


def test_k0_given_for_z0_over_z1():
    found = locate(CASES / "line-z0-below-z1.toml", need_data("faults/estimate/open-01/S1.cfg"))
    assert "K0" in message(found, "unusual_impedance")
    assert holds(found, 30)


def test_the_end_and_the_circuit_are_those_that_the_record_names(plant, tmp_path):
    case = need_data("faults/double/open-15")
    found = locate(case / "line.toml", case / "R1.cfg", parallel=case / "R2.cfg").to_json()
    assert (found["from_bus"], found["distance_km"]) == ("R", pytest.approx(8, abs=0.02))
    line, records = plant
    assert locate(line, records[R2], parallel=records[R1]).location.terminal == R2
    assert codes(locate(line, records[R1], parallel=records[R2], end="S")) == {"end_differs"}


def test_an_end_that_no_record_names_is_said_to_be_assumed(plant, tmp_path):
    line, records = plant
    record = replace(read_comtrade(records[R1]), device="relay")
    unnamed = write_record(tmp_path / "event", record)
    assert "--end R" in message(locate(line, unnamed), "end_assumed")
    found = locate(line, unnamed, remote=records[S1])
    assert (found.location.terminal, codes(found)) == (R1, set())


def test_the_command_shows_the_line_the_stations_and_the_time(plant):
    line, records = plant
    text = twinline("locate", "--line", line, records[S1]).stdout
    assert "Line S to R: 40.00 km; 230 kV; Z1 2.425 + j19.36 Ω ± 10 %" in text
    assert "Time: 2026-01-15 12:00:00.1" in text
    assert "(station Test)" in text


def test_closing_onto_a_fault():
    found = locate(CASES / "line-100km.toml", CASES / "closing-onto-fault.cfg", end="S")
    assert (found.fault_type, found.distance_km) == ("AG", pytest.approx(40, abs=0.1))


@pytest.mark.parametrize("closing", [["S1"], ["S1", "R1"]])
@pytest.mark.parametrize("vt_side", ["bus", "line"])
@pytest.mark.parametrize("kind", ["BG", "CA", "ABG", "ABC"])
def test_closing_with_the_far_breaker_open_or_closing_too(kind, vt_side, closing):
    tables = {
        "instruments": {"vt_side": vt_side},
        "bay": {bay: {"breaker": {"closed": False}} for bay in ("S1", "R1")},
        "switching": [{"bay": bay, "action": "close", "delay_ms": 20} for bay in closing],
    }
    shot = fire(calero(tables=tables, type=kind, distance_km=25, rf_ohm=2), (6, 6))
    found = shot.locate()
    assert (found.fault_type, shot.is_held_by(found)) == (kind, True)
    assert shot.percent_off(found) < (0.1 if closing == ["S1"] else 3)


def test_a_line_without_load_is_not_taken_to_be_open():
    shot = fire(calero(tables={"load_angle_deg": 0}, rf_ohm=20))
    found = shot.locate()
    assert (found.method, codes(found)) == ("mutual_difference", set())


def test_a_load_step_is_no_fault():
    found = locate(CASES / "line-100km.toml", CASES / "load-step.cfg", end="S")
    assert (found.fault_type, found.distance_km, codes(found)) == (None, None, {"no_fault"})


def test_the_end_whose_ct_saturates_gives_way_to_the_other():
    line, near, far = (
        CASES / name for name in ("line-saturated.toml", "saturated-S", "saturated-R")
    )
    assert locate(line, near, remote=far).distance_km == pytest.approx(16, abs=0.05)
    assert locate(line, far, remote=near).distance_km == pytest.approx(24, abs=0.05)


def test_both_ends_show_z1_and_so_narrow_their_own_range(tmp_path):
    shot = fire(calero(type="BC", distance_km=4))
    near, far = shot.write(tmp_path, S1), shot.write(tmp_path, R1)
    line = write_line_file(tmp_path, CALERO_LINE | {"z1_ohm": [2.18, 17.43]})
    found = locate(line, near, remote=far)
    assert found.methods_km["two_ended_lumped"] < 3.6
    assert found.distance_km == pytest.approx(4, abs=0.15)
    assert holds(found, 4)
    assert np.ptp(found.range_km) < 1.5


def test_an_outside_fault_does_not_hide_the_one_on_the_line_that_follows(tmp_path):
    data = calero(bus="R", duration_ms=50)
    data["fault"] = [data["fault"], calero(type="BC", distance_km=12, delay_ms=150)["fault"]]
    shot = fire(data, cycles=13)
    near, far = shot.write(tmp_path, S1), shot.write(tmp_path, R1)
    for options in ({}, {"remote": far}):
        found = locate(write_line_file(tmp_path), near, **options)
        assert (found.fault_type, holds(found, 12)) == ("BC", True)


@pytest.mark.parametrize("late_us", [10, 60, 100, -60])
def test_the_echoes_contradict_a_wrong_clock(tmp_path, late_us):
    case = need_data("faults/wave/open-01")
    start_ns = read_comtrade(case / "R1").start_ns + 1000 * late_us
    found = locate(
        case / "line.toml", case / "S1", remote=rewritten(case / "R1", tmp_path, start_ns=start_ns)
    )
    assert found.distance_km == pytest.approx(24.583, abs=0.075)
    assert codes(found) == {"wave_clocks_differ"}


def test_wave_records_with_high_pass_voltages_and_clocks_in_two_time_zones(tmp_path):
    def filtered(channel):
        steps = np.diff(channel.values, prepend=channel.values[0])
        return replace(channel, values=steps) if channel.id[0] == "V" else channel

    case = need_data("faults/wave/open-01")
    start_ns = read_comtrade(case / "R1").start_ns + 3 * 3600 * 10**9
    near = rewritten(case / "S1", tmp_path, filtered)
    far = rewritten(case / "R1", tmp_path, filtered, start_ns=start_ns, trigger_ns=start_ns)
    found = locate(case / "line.toml", near, remote=far)
    assert (found.distance_km, codes(found)) == (pytest.approx(24.583, abs=0.075), set())


def test_wave_channels_in_per_unit_need_no_map(tmp_path):
    case, paths = need_data("faults/wave/open-02"), []
    for name in ("S1", "R1"):
        record = read_comtrade(case / name)
        analog = tuple(
            replace(each, id=f"TW{each.id[1]}", unit="PU", values=np.gradient(each.values) / 1e3)
            for each in record.analog[3:]
        )
        paths.append(write_record(tmp_path / name, replace(record, analog=analog)))
    found = locate(case / "line.toml", paths[0], remote=paths[1])
    assert found.distance_km == pytest.approx(88.807, abs=0.15)


def test_questionable_samples_are_named_and_allowed_for(plant, tmp_path):
    def spoilt(flagged, factor):
        def change(channel):
            flags = flagged(np.arange(len(channel.values)))
            values = np.where(flags, factor * channel.values, channel.values)
            return (
                replace(channel, values=values, questionable=flags)
                if channel.id == "VA"
                else channel
            )

        return rewritten(records[S1], tmp_path, change)

    records = plant[1]
    line = write_line_file(
        tmp_path, CALERO_LINE | {"z1_tolerance_percent": 1, "z0_tolerance_percent": 1}
    )
    assert locate(line, records[S1], parallel=records[S2]).range_km[0] > 31
    found = locate(line, spoilt(lambda n: n >= 0, 0.92), parallel=records[S2])
    assert ("questionable_quality" in codes(found), holds(found, 32)) == (True, True)
    found = locate(line, spoilt(lambda n: abs(n - 650) < 4, 3), parallel=records[S2])
    assert found.distance_km == pytest.approx(32, abs=0.1)


def test_a_tower_list_that_ends_short(plant, tmp_path):
    line, records = plant
    towers = tmp_path / "towers.csv"
    towers.write_text("tower,km\n" + "".join(f"T{n},{n * 0.4:.1f}\n" for n in range(95)))
    found = locate(line, records[S1], remote=records[R1], towers=towers)
    assert "2.4 km short" in message(found, "towers_end_short")
    assert int(found.patrol.first.name[1:]) <= 80 <= int(found.patrol.last.name[1:])


def test_a_fault_in_a_power_swing():
    case = need_data("faults/swing/open-08")
    found = locate(case / "line.toml", case / "S1", remote=case / "R1")
    assert (found.fault_type, found.distance_km) == ("BC", pytest.approx(14.129, abs=0.005 * 143.1))


@pytest.mark.parametrize("name", ["open-02", "open-05", "open-08"])
def test_a_capacitor_that_nobody_declared_is_named_and_the_range_holds(name, tmp_path):
    case = need_data(f"faults/series/{name}")
    line = tmp_path / "line.toml"
    line.write_text((case / "line.toml").read_text().partition("[[capacitor]]")[0])
    found = locate(line, case / "S1", remote=case / "R1")
    assert "capacitor_in_loop" in codes(found)
    assert holds(found, truth(case)["distance_km"])


def test_streams_on_unlike_clocks_are_aligned_by_their_voltages(tmp_path):
    scenario = ROOT / "tests" / "cases" / "shots" / "unlike-clocks.toml"
    run(scenario, out=tmp_path)
    found = locate(scenario, tmp_path / "bus.pcap", end="S")
    assert (found.method, found.distance_km) == ("mutual_difference", pytest.approx(32, abs=0.08))
