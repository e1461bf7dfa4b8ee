"""The SCL commands, as a user runs them."""

import pytest

from ied.config import ied_config
from merging_unit.options import VtKind
from scl.binding.options import RelayBinding
from scl.reading.document import parse_scl, read_scl
from scl.stations import calero_scd
from tests.support.cli import refusal, twinline, twinline_json
from tests.support.data import need_data, public_files
from tests.support.stations import FOREIGN, schema_errors
from twinline.analysis.inspection.scl import inspect_scl
from twinline.engineering.binding import bind_scd
from twinline.engineering.settings import settings_sheet
from twinline.engineering.wireshark import write_wireshark_plugin
from twinline.errors import TwinlineError
from twinline.files.scenario import demo_scenario, load_scenario
from twinline.lab.station_file import build_scd, scd_for

LINE = """
frequency_hz = 50
nominal_kv = 400
length_km = 80
z1_ohm = [2, 24]
z0_ohm = [16, 72]
z0m_ohm = [12, 40]
"""


def test_the_shipped_station_is_current():
    assert calero_scd().read_bytes() == scd_for(load_scenario(demo_scenario())), (
        "rebuild it: twinline scl build twinline/files/scenarios/calero.toml "
        "-o scl/stations/calero.scd"
    )


def test_the_shipped_station_is_valid():
    assert schema_errors(calero_scd().read_bytes()) == []


def test_build_inspect_and_wireshark(tmp_path):
    scd = tmp_path / "station.scd"
    built = twinline_json("scl", "build", demo_scenario(), "-o", scd)
    assert (built["ieds"], built["merging_units"][0]) == (["S1", "S2", "R1", "R2"], "MU_S1")
    seen = twinline_json("inspect", scd, "--strict", "--out", tmp_path)
    assert (seen["kind"], len(seen["ieds"]), seen["findings"]) == ("scl", 8, [])
    assert seen["control_blocks"][0]["subscribers"] == [
        {"ied": "MU_S1", "inputs": ["Trip", "Trip2", "Close", "BusTrip"]},
        {"ied": "S2", "inputs": ["Parallel1.BusTrip", "Parallel1.Trip"]},
    ]
    assert "<svg" in (tmp_path / "dataflow.html").read_text()
    plugin = twinline_json("scl", "wireshark", scd, "-o", tmp_path / "names.lua")
    assert plugin["control_blocks"] == 24


def test_bind_with_a_line_file(tmp_path):
    line, output = tmp_path / "line.toml", tmp_path / "bound.scd"
    line.write_text(LINE)
    command = ("scl", "bind", FOREIGN, "--line", line, "-o", output)
    assert "--relay S1=UnitA/MU/Samples" in refusal(*command)
    assert not output.exists()
    done = twinline(*command, "--relay", "S1=UnitA", "--neighbour", "RelayB", "--reference", "va")
    assert "RelayB/Prot/MMXU1.A.neut in Out" in done.stdout, done.stderr
    config = ied_config(read_scl(output), "S1")
    assert (config.exchange.way, config.exchange.reference) == ("published", "VA")
    assert config.network.z0m_ohm(1, 2) == pytest.approx(12 + 40j)


def test_bind_sets_a_tapped_line_as_the_settings_sheet_does(tmp_path):
    line, output = tmp_path / "line.toml", tmp_path / "bound.scd"
    tap = 'bus = "T"\ndistance_km = 50\nlength_km = 20\nz1_ohm = [0.5, 6]\nz0_ohm = [4, 18]\n'
    line.write_text(f"{LINE}\n[[tap]]\n{tap}")
    bind_scd(FOREIGN, line, output, [RelayBinding(samples="UnitA")])
    config = ied_config(read_scl(output), "S1")
    shown = settings_sheet(line).relays["S1"].settings.initial.zone2.reach_ohm
    assert config.protection.initial.zone2.reach_ohm == pytest.approx(shown, rel=1e-4)
    assert shown > 1.5 * 24  # for the tap's infeed
    assert config.network.sources == ()


@pytest.mark.parametrize(
    ("job", "source"), [(build_scd, demo_scenario()), (write_wireshark_plugin, FOREIGN)]
)
def test_an_input_is_never_overwritten(tmp_path, job, source):
    copy = tmp_path / source.name
    copy.write_bytes(source.read_bytes())
    with pytest.raises(TwinlineError, match="Give another"):
        job(copy, copy)
    assert copy.read_bytes() == source.read_bytes()


def test_names_stay_text_on_the_page(tmp_path):
    scd = tmp_path / "a.scd"
    scd.write_bytes(FOREIGN.read_bytes().replace(b"UnitA", b"&lt;script&gt;"))
    page = inspect_scl(scd, tmp_path).page.read_text()
    assert "&lt;script&gt;" in page
    assert "<script" not in page


@pytest.mark.parametrize("entry", public_files("scl"))
def test_real_files_read_as_an_independent_reader_found(entry):
    found = inspect_scl(need_data("public") / entry["path"]).to_json()
    expected = entry["expected"]
    assert found["ieds"] == expected["ied_names"]
    assert [
        {key: value for key, value in block.items() if key != "subscribers"}
        for block in found["control_blocks"]
    ] == [
        {
            "kind": "goose" if block["kind"] == "GSEControl" else "sv",
            "ied": block["ied"],
            "ld": block["ldInst"],
            "name": block["name"],
            "appid": block["appid"] and int(block["appid"], 16),
            "mac": block["mac"] and block["mac"].upper(),
            "members": block["dataset_size"] or 0,
        }
        for block in expected["control_blocks"]
        if block.get("type") != "GSSE"
    ]
    codes = {finding["code"] for finding in found["findings"]}
    assert ("absent_ied" in codes) == bool(expected["extrefs_to_absent_ied"])
    unbound = expected["extref_count"] - expected["extrefs_with_iedName"]
    assert ("unbound_input" in codes) == bool(unbound)


@pytest.mark.parametrize("kind", VtKind)
def test_relays_allow_for_every_kind_of_capacitor_vt(kind):
    content = scd_for(load_scenario(demo_scenario()).varied({"instruments.vt": kind.value}))
    assert ied_config(parse_scl(content), "S1").protection.initial.line.capacitor_vt == (
        "cvt" in kind
    )
