"""`run --out`, read by programs that are not ours."""

import cmath
import json
import os
import re
import subprocess

import comtrade
import numpy as np
import pytest

from tests.support.cli import refusal, twinline, twinline_json
from tests.support.data import ROOT, need_data, truth
from tests.support.needs import need_program
from twinline import TwinlineError, run
from twinline.files.scenario import demo_scenario

NAMES = ("S1", "S2", "R1", "R2")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("shot")
    printed = twinline_json("run", demo_scenario(), "--out", folder)
    assert json.loads((folder / "result.json").read_text()) == printed
    return folder


def tshark(folder, display_filter, *fields):
    command = [need_program("tshark"), "-r", folder / "bus.pcap", "-Y", display_filter]
    command += ["-o", "sv.decode_data_as_phsmeas:TRUE", "-T", "fields", *(f"-e{f}" for f in fields)]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    return [line.split("\t") for line in lines]


def test_the_folder_and_the_result_are_as_promised(folder):
    records = {f"{name}.{kind}" for name in NAMES for kind in ("cfg", "dat")}
    others = {"result.json", "bus.pcap", "station.scd", "report.html"}
    assert {each.name for each in folder.glob("[!.]*")} == records | others
    result = json.loads((folder / "result.json").read_text())
    assert {"schema": 1, "mode": "virtual", "valid": True}.items() <= result.items()
    assert {"type": "AG", "circuit": 1, "distance_km": 32}.items() <= result["fault"].items()
    nothing = {"tripped": False, "trip_ms": None, "element": None, "location": None}
    assert nothing.items() <= result["ieds"]["S2"].items()


@pytest.mark.parametrize("name", NAMES)
def test_records_open_elsewhere_with_five_cycles_before_the_fault(folder, name):
    record = comtrade.load(str(folder / f"{name}.cfg"))
    assert record.analog_channel_ids == ["VA", "VB", "VC", "IA", "IB", "IC"]
    assert np.abs(record.analog[0][:80]).max() == pytest.approx(230e3 * (2 / 3) ** 0.5, rel=0.01)
    faulted = np.flatnonzero(np.abs(record.analog[3]) > 200)[0]
    assert faulted >= 5 * 80
    assert faulted / 4800 == pytest.approx(record.trigger_time, abs=0.003)


def test_the_records_locate_the_fault_again(folder):
    records = (folder / "S1.cfg", "--parallel", folder / "S2.cfg")
    location = twinline_json("locate", "--line", demo_scenario(), *records)
    assert location["distance_km"] == pytest.approx(32, abs=0.08)


def test_tshark_finds_nothing_malformed_and_no_gap(folder):
    assert tshark(folder, "_ws.malformed || _ws.expert || !(sv || goose)", "frame.number") == []
    counts = {}
    for sv_id, count in tshark(folder, "sv", "sv.svID", "sv.smpCnt"):
        counts.setdefault(sv_id, []).append(int(count))
    assert len(counts) == 4
    assert all(set(np.diff(each) % 4800) == {1} for each in counts.values())


def test_the_3i0_on_the_wire_is_that_of_ngspices_record(folder):
    case = need_data("faults/double/open-15")
    record = comtrade.load(str(case / "S2.cfg"))
    window = round(truth(case)["inception_s"] * 4800) + 70 + np.arange(160)
    residual = np.sum(record.analog[3:], axis=0)[window]
    angle = np.arange(160) * 2 * np.pi / 80
    wave_and_offset = np.column_stack([np.cos(angle), np.sin(angle), np.vander(angle, 4)])
    expected_a = np.hypot(*np.linalg.lstsq(wave_and_offset, residual)[0][:2]) / 2**0.5

    replies = tshark(folder, 'goose.gocbRef == "S2LD0/LLN0$GO$ReplyTo1"', "goose.float_value")
    floats = [float(each) for each in replies[-1][0].split(",")]
    residual_a, *phases_a = (cmath.rect(floats[n], np.radians(floats[n + 1])) for n in (0, 2, 4, 6))
    assert abs(residual_a) == pytest.approx(expected_a, rel=0.005)
    # tshark prints six digits, so each side may be turned by 0.0005°, which is 9e-6 of it.
    assert residual_a == pytest.approx(sum(phases_a), rel=2e-5)


def test_every_display_filter_in_the_manual_works(folder):
    rows = re.findall(
        r"^\| `(.+?)` \| (.+) \|$", (ROOT / "docs/how-to/watch-the-bus.md").read_text(), re.M
    )
    assert len(rows) > 5
    for display_filter, meaning in rows:
        shown = tshark(folder, display_filter.replace("\\|", "|"), "frame.number")
        assert bool(shown) != meaning.startswith("Nothing"), display_filter


def test_the_report_stands_alone(folder):
    page = (folder / "report.html").read_text()
    assert not re.search(r'<script|<link|(src|href)="(?!#)', page)
    for shown in ("Without compensation: 36.0", "request 1 for 3I0", "reply 1: 3I0", "S1, loop of"):
        assert shown in page


def test_the_timeline_has_the_permissive_that_the_first_trip_waited_for(folder):
    page = (folder / "report.html").read_text()
    assert page.index("<td>incremental permissive for A") < page.index("<td>trip")


def test_a_name_with_markup_stays_text(tmp_path):
    scenario = tmp_path / "marked.toml"
    scenario.write_text(re.sub(r"(?m)^name = .*", 'name = "<i>x</i>"', demo_scenario().read_text()))
    assert twinline("run", scenario, "--out", tmp_path).returncode == 0
    assert "&lt;i&gt;x&lt;/i&gt;" in (tmp_path / "report.html").read_text()


def test_an_edited_scd_is_obeyed_or_its_mistake_named(folder, tmp_path):
    scd = tmp_path / "edited.scd"
    text = (folder / "station.scd").read_text()
    scd.write_text(re.sub(r'.*intAddr="(Trip2?|BusTrip)" iedName="R1".*', "", text))
    opened = twinline_json("run", demo_scenario(), "--scd", scd)["breakers"]
    assert "R1" not in {each["terminal"] for each in opened}
    scd.write_text(text.replace('datSet="Trip"', 'datSet="Trap"', 1))
    assert re.search(r"edited.scd:\d+.*Trap", refusal("run", demo_scenario(), "--scd", scd))


def test_a_folder_used_again_loses_only_the_earlier_shots_own_records(tmp_path):
    run(demo_scenario(), out=tmp_path)
    for name in ("R2.dat", "Field.cfg"):
        (tmp_path / name).write_text("the user's")
    with pytest.raises(TwinlineError, match=r"R2\.dat: is not replaced"):
        run(demo_scenario(), out=tmp_path)
    run(demo_scenario(), out=tmp_path, overrides={"line.parallel_state": "none"})
    assert {each.stem for each in tmp_path.glob("*.cfg")} == {"S1", "R1", "R2", "Field"}
    assert {each.stem for each in tmp_path.glob("*.dat")} == {"S1", "R1", "R2"}


def test_an_edited_scd_runs_in_its_own_folder_and_is_never_replaced(tmp_path):
    run(demo_scenario(), out=tmp_path)
    scd = tmp_path / "station.scd"
    edited = scd.read_text().replace('"S1"', '"../x"')
    scd.write_text(edited)
    assert run(demo_scenario(), out=tmp_path, scd=scd).ieds["../x"].tripped
    assert len(list(tmp_path.glob("*.cfg"))) == 4 and not (tmp_path.parent / "x.cfg").exists()
    with pytest.raises(TwinlineError, match=r"station\.scd: is not replaced"):
        run(demo_scenario(), out=tmp_path)
    assert scd.read_text() == edited


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"source_s.emf_pu": 1.3, "source_r.emf_pu": 1.3}, "130 % of nominal at bus S and 130 %"),
        ({"load_angle_deg": 120}, "57 % of nominal at bus S"),
        ({"load_angle_deg": 30, "instruments.vt_side": "line", "breaker.closed": False}, None),
    ],
)
def test_a_voltage_far_from_nominal_is_noted(changes, words):
    notes = run(demo_scenario(), overrides=changes).to_json()["notes"]
    assert words in notes[0] if words else not notes


@pytest.mark.parametrize("time", [{"duration_ms": 3.6e6}, {"start_ms": 7e4}, {"start_ms": -3.6e6}])
def test_an_impairment_of_an_hour_is_refused(time):
    impairment = [{"kind": "loss", "stream": "MU_S1", **time}]
    with pytest.raises(TwinlineError, match=f"impairment.*{next(iter(time))}"):
        run(demo_scenario(), overrides={"impairment": impairment})


def test_a_wrong_key_is_refused_before_anything_is_written(tmp_path):
    scenario = tmp_path / "wrong.toml"
    scenario.write_text(demo_scenario().read_text().replace("distance_km", "distanse_km"))
    message = refusal("run", scenario, "--out", tmp_path / "out")
    assert "wrong.toml" in message and "distance_km" in message
    assert not (tmp_path / "out").exists()


def test_a_name_prints_in_an_ascii_locale(tmp_path):
    scenario = tmp_path / "área.toml"
    area = '[[line.area]]\nname = "Río"\nfrom_km = 30\nto_km = 34\nno_reclose = true\n'
    scenario.write_text(f"{demo_scenario().read_text()}\n{area}[reclose]\nenabled = true\n")
    done = twinline("run", scenario, env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert done.returncode == 0, done.stderr
    assert "R\\xedo" in done.stdout
