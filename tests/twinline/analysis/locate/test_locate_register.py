"""[[recorder]] tables tie records to bays, and keep other lines' records off this one."""

from dataclasses import replace

import pytest
import tomlkit

import twinline
from tests.support.faulted_lines import CALERO_LINE, R1, S1, S2, calero, codes, fire
from tests.support.sel import SETTINGS_400, cev
from twinline.errors import TwinlineError
from twinline.files.records.storage import open_record

RECORDERS = [
    {"bay": "S1", "station": "North", "device": "main 1"},
    {"bay": "s2", "station": "North", "device": 4711},
    {"bay": "R1", "station": "South"},
]


@pytest.fixture(scope="module")
def shot():
    return fire(calero(rf_ohm=0, distance_km=20.5))


@pytest.fixture
def record(shot, tmp_path):
    def made(bay, station, device, **changes):
        plain = open_record(shot.write(tmp_path, bay, **changes))
        return replace(plain, station=station, device=device, source=f"{station}.cfg")

    return made


def line(folder, recorders=RECORDERS, name="line.toml", **keys):
    folder.mkdir(exist_ok=True)
    (folder / name).write_text(tomlkit.dumps(CALERO_LINE | keys | {"recorder": recorders}))
    return folder / name


def place(found):
    return found.location.terminal.name, pytest.approx(found.distance_km, abs=0.2)


def test_a_record_is_located_from_its_recorders_end(record, tmp_path):
    near, far = record(S1, " NORTH", "Main  1"), record(R1, "South", "any")
    found = twinline.locate(line(tmp_path), far, remote=near)
    assert (place(found), found.warnings) == (("R1", 19.5), ())
    found = twinline.locate(line(tmp_path), near, parallel=record(S2, "North", "4711"))
    assert (place(found), found.warnings) == (("S1", 20.5), ())


def test_a_folder_of_lines_gives_the_line(record, tmp_path):
    line(tmp_path / "lines", name="north-south.toml")
    line(tmp_path / "lines", [{"bay": "S1", "station": "East"}], "other.toml", length_km=44)
    (tmp_path / "lines" / "broken.toml").write_text("length_km =")
    found = twinline.locate(tmp_path / "lines", record(R1, "South", ""))
    assert found.to_json()["line"]["name"] == "north-south"
    with pytest.raises(TwinlineError, match=r'no line file .* station = "West".*broken.toml'):
        twinline.locate(tmp_path / "lines", record(R1, "West", ""))


def test_a_recorders_channel_maps_give_both_circuits_of_one_record(record, tmp_path):
    own = record(S1, "North", "DFR", names=("U1", "U2", "U3", "P", "Q", "W"))
    other = record(S2, "North", "DFR", names=("", "", "", "X", "Y", "Z"))
    both = replace(own, analog=own.analog + other.analog)
    maps = {"S1": "i=P,Q,W", "S2": "i=X,Y,Z"}
    recorders = [{"bay": bay, "device": "DFR", "channels": text} for bay, text in maps.items()]
    found = twinline.locate(line(tmp_path, recorders), both)
    assert (place(found), found.method) == (("S1", 20.5), "mutual_difference")
    played = twinline.playback(line(tmp_path, recorders), {"S1": both, "S2": both})
    assert played.ieds["S1"].location["distance_km"] == pytest.approx(20.5, abs=0.2)


@pytest.mark.parametrize(
    ("local", "options", "code"),
    [
        (("East", "main 1"), {}, "other_line"),
        (("North", "to East"), {"end": "S"}, "other_line"),
        (("North", "main 1"), {"remote": ("East", "")}, "other_line"),
        (("North", "main 1"), {"parallel": ("South", "")}, "other_bay"),
        (("North", "main 1"), {"end": "R"}, "other_bay"),
    ],
)
def test_a_record_that_is_not_the_bays_is_refused(local, options, code, record, tmp_path):
    given = {k: v if k == "end" else record(R1, *v) for k, v in options.items()}
    with pytest.raises(TwinlineError) as refused:
        twinline.locate(line(tmp_path), record(S1, *local), **given)
    assert refused.value.code == code


def test_a_bay_with_no_recorder_takes_the_record_that_it_is_given(record, tmp_path):
    only_s, far = line(tmp_path, RECORDERS[:1]), record(R1, "South", "")
    assert place(twinline.locate(only_s, far, end="R"))[0] == "R1"
    assert place(twinline.locate(only_s, record(S1, "North", "main 1"), remote=far)) == ("S1", 20.5)


@pytest.mark.parametrize("kilovolts", [138, 345, 500])
def test_a_record_of_another_voltage_gets_no_place(kilovolts, record, tmp_path):
    near, far = record(S1, "North", "main 1"), record(R1, "South", "", gains=kilovolts / 230)
    for found in (twinline.locate(line(tmp_path), far, remote=each) for each in (None, near)):
        assert (found.distance_km, found.methods_km, codes(found)) == (None, {}, {"other_voltage"})


def test_a_relay_that_is_set_for_another_line_is_refused(shot, tmp_path):
    (near := tmp_path / "S1.cev").write_text(cev(shot.waveforms(S1)))
    wrong_z1 = line(tmp_path, [], z1_ohm=[3, 25])
    assert "relay_settings_differ" in codes(twinline.locate(wrong_z1, near))
    with pytest.raises(TwinlineError, match=r"set for Z1 19.5 Ω, length 40 km, .* another line"):
        twinline.locate(line(tmp_path, [], z1_ohm=[3, 28], length_km=58), near)


def test_a_relay_is_known_after_new_firmware_and_beside_its_twin(shot, tmp_path):
    device = "FID=SEL-421-R130-V0-Z020004-D20231207"
    rids = {"S1": "OTHER CIRCUIT", "S2": "LINE TO SOUTH"}
    recorders = [{"bay": bay, "device": device, "rid": rid} for bay, rid in rids.items()]
    (near := tmp_path / "a.cev").write_text(cev(shot.waveforms(S1), settings=SETTINGS_400))
    assert place(twinline.locate(line(tmp_path, recorders), near))[0] == "S2"


@pytest.mark.parametrize(
    ("recorder", "message"),
    [
        ({"bay": "T1", "station": "North"}, "recorder.1.bay is"),
        ({"bay": "S1"}, "recorder.1.station is missing"),
        ({"bay": "S1", "station": "North", "channels": "i=IA"}, "name three channels"),
    ],
)
def test_a_mistake_in_a_recorder_is_named(recorder, message, record, tmp_path):
    with pytest.raises(TwinlineError, match=rf"line.toml:\d+: .*{message}"):
        twinline.locate(line(tmp_path, [recorder]), record(S1, "North", ""))
